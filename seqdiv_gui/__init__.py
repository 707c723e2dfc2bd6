"""SeqDiv: sequences of sets that are similar or varied within, smooth or contrasting between.

Only the names in `__all__` and the command line are offered to other programs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from seqdiv_gui.version import __version__

__all__ = [
    "Composition",
    "Library",
    "Recipe",
    "SeqDivError",
    "__version__",
    "compose",
    "export",
    "load",
    "trade_off",
]

if TYPE_CHECKING:
    from seqdiv_gui.api import (
        Composition,
        Library,
        Recipe,
        SeqDivError,
        compose,
        export,
        load,
        trade_off,
    )
else:

    def __getattr__(name: str) -> object:
        # On first use, because run.py imports this package before numpy is installed.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("seqdiv_gui.api"), name)
