"""Where the icon and the samples are: inside the installed package, or beside it in a checkout."""

from pathlib import Path

_INSTALLED = Path(__file__).with_name("bundled")
_FOLDER = _INSTALLED if _INSTALLED.is_dir() else Path(__file__).parents[1] / "resources"

ICON = _FOLDER / "icon.svg"
SAMPLES = {f"sample:{name}": _FOLDER / "samples" / f"{name}.csv" for name in ("songs", "tasks")}
