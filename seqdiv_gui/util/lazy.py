"""`Lazy`: a slow value that is computed when it is first needed."""

from collections.abc import Callable
from typing import Generic, TypeVar

from seqdiv_gui.progress import Progress, silent

T = TypeVar("T")


class Lazy(Generic[T]):
    """Unlike a cached property, it reports progress, and copies of its owner share it."""

    def __init__(self, compute: Callable[[Progress], T]) -> None:
        self._compute = compute
        self._value: T | None = None

    def get(self, progress: Progress = silent) -> T:
        """Return the value. If `progress` stops the work, the next call starts it again."""
        if self._value is None:
            self._value = self._compute(progress)
        return self._value
