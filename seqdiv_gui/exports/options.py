"""What a user can say about an export, the same in every front."""

from dataclasses import dataclass

from seqdiv_gui.errors import ExportError

PATH_STYLES = ("relative", "absolute")


@dataclass(frozen=True, kw_only=True)
class ExportOptions:
    format: str | None = None
    """None leaves it to the file's ending."""
    split: bool = False
    paths: str = "relative"
    replace_root: tuple[str, str] | None = None
    """The songs' folder here, and what another device calls it."""
    leftovers: bool = False

    def __post_init__(self) -> None:
        if self.paths not in PATH_STYLES:
            styles = " or ".join(PATH_STYLES)
            raise ExportError(f"'{self.paths}' is no way to write paths. Choose {styles}.")
        if (roots := self.replace_root) is None:
            return
        if isinstance(roots, str) or len(roots) != 2 or not roots[0]:
            raise ExportError("To replace the root, give the songs' folder and its new name.")
        if any(sign in root for root in roots for sign in "\r\n\0"):
            raise ExportError("A playlist cannot hold a root with a line break. Remove it.")
