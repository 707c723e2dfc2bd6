"""How long work says what it is doing, and how it is stopped."""

from typing import Protocol


class Stopped(Exception):
    """Raised by a `Progress` to end the work that called it."""


class Progress(Protocol):
    """Called often by long work. A `total` of 0 means that the end is not known."""

    def __call__(self, doing: str, done: int = 0, total: int = 0) -> None: ...


def silent(doing: str, done: int = 0, total: int = 0) -> None:
    """Ignore progress. It is the default `Progress`."""
