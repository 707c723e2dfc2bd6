"""`ExportOptions`: what a user can say about an export, the same in every front."""

from collections.abc import Sequence
from dataclasses import dataclass

from seqdiv_gui.errors import ExportError
from seqdiv_gui.util.options import check_types, option

PATH_STYLES = ("relative", "absolute")


@dataclass(frozen=True, kw_only=True)
class ExportOptions:
    format: str | None = option(None, "one of: %(choices)s; default: by the ending of PATH", "NAME")
    split: bool = option(False, "a file for each set, or for each worker; PATH may be a folder")
    paths: str = option("relative", "how a playlist names its songs", choices=PATH_STYLES)
    replace_root: tuple[str, str] | None = option(
        None,
        "write the songs in the folder OLD as if they were in NEW, for a phone or a server",
        ("OLD", "NEW"),
    )
    leftovers: bool = option(False, "also a table of the unused and skipped items")
    copy_songs: bool = option(False, "copy the songs beside the playlist, as for a USB stick")
    hide: Sequence[str] = option((), "a column that workers must not see", "COLUMN")

    def __post_init__(self) -> None:
        check_types(self)
        names = [self.hide] if isinstance(self.hide, str) else self.hide
        object.__setattr__(self, "hide", tuple(map(str, names)))
        if self.paths not in PATH_STYLES:
            styles = " or ".join(PATH_STYLES)
            raise ExportError(f"'{self.paths}' is no way to write paths. Choose {styles}.")
        if (roots := self.replace_root) is None:
            return
        if isinstance(roots, str) or len(roots) != 2 or not roots[0]:
            raise ExportError("To replace the root, give the songs' folder and its new name.")
        if any(sign in root for root in roots for sign in "\r\n\0"):
            raise ExportError("A playlist cannot hold a root with a line break. Remove it.")
