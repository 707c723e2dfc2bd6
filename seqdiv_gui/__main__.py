"""The entry point. It is the one module that imports both the command line and the window."""

import gc
import sys

from seqdiv_gui.cli.main import run
from seqdiv_gui.util import desktop

# Importing makes many objects and no garbage. Searching them took a fifth of a short command.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def main() -> int:
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)

    def open_window(sources: list[str]) -> int:
        desktop.check()
        from seqdiv_gui.ui.app import run_window  # only now is it safe to import Qt

        gc.freeze()
        gc.set_threshold(*usual)
        return run_window(sources)

    try:
        return run(sys.argv[1:], open_window)
    finally:
        gc.freeze()  # or Python searches them once more as it ends


if __name__ == "__main__":
    sys.exit(main())
