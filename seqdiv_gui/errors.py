"""Failures that a user can mend. Each front shows their message, never a traceback."""

import os
from typing import Literal

RecipePart = Literal["preset", "intra", "inter", "shape", "options"]


class SeqDivError(Exception):
    """An expected failure, whose message names the cause and the remedy."""


class SourceError(SeqDivError):
    """A folder or file cannot be opened as a library."""


class LayoutError(SourceError):
    """A file cannot be read, but another encoding, separator or header row may mend that."""


class ColumnError(SeqDivError):
    """No column goes by the name that was given."""


class RecipeError(SeqDivError):
    """A recipe cannot be met. `part` lets the window put the message beside its control."""

    def __init__(self, message: str, part: RecipePart = "options") -> None:
        super().__init__(message)
        self.part = part


class RecipeTypeError(RecipeError, TypeError):
    """A program gave a recipe a value of the wrong type. It may catch this as either error."""


class ExportError(SeqDivError):
    """A composition cannot be written as asked."""


class ProjectError(SeqDivError):
    """A saved project cannot be opened."""


class DesktopError(SeqDivError):
    """This computer cannot show the window."""


def reason(error: BaseException) -> str:
    """Return why something failed, without the error number and path that `OSError` adds."""
    text = error.strerror if isinstance(error, OSError) and error.strerror else str(error)
    return text.rstrip(".") or type(error).__name__


def could_not_open(path: os.PathLike[str], error: OSError) -> str:
    """Return the message for a file or folder that cannot be read."""
    advice = remedy(path, error, "check that you may read it")
    return f"Could not open {path}: {reason(error)}. {advice}"


def remedy(path: os.PathLike[str], error: Exception, usual: str) -> str:
    """Return the `usual` remedy as a sentence, after that for a file which Windows has locked."""
    if os.name == "nt" and isinstance(error, PermissionError) and os.path.isfile(path):
        return f"If it is open elsewhere, as in Excel, close it in the other program. Or {usual}."
    return f"{usual.capitalize()}."
