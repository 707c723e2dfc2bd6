"""The entry point, and the one place that knows both fronts."""

import sys

from seqdiv_gui import desktop
from seqdiv_gui.cli.main import run


def main() -> int:
    return run(sys.argv[1:], _open_window)


def _open_window(sources: list[str]) -> int:
    desktop.check()
    from seqdiv_gui.ui.app import run_window  # only now is it safe to import Qt

    return run_window(sources)


if __name__ == "__main__":
    sys.exit(main())
