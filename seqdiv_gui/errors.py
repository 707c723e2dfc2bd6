"""Failures that a user can mend. Each front shows their message, never a traceback."""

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
