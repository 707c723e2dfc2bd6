"""Groups texts by how they are written.

A million dates have only a few layouts, such as `11/11/1111`. So a pattern is matched once for
each layout, and numpy reads the digits of all its texts at the places where the pattern found them.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from string import ascii_lowercase, ascii_uppercase, digits

import numpy as np
from numpy.typing import NDArray

from seqdiv_gui.util.arrays import Floats, Ints
from seqdiv_gui.util.factorize import factorized

_LONGEST_VALUE, _MOST_DIGITS = 200, 16
_TO_FORM = bytes.maketrans(
    (digits + ascii_uppercase).encode(), ("1" * 10 + ascii_lowercase).encode()
)
_PLAIN = {
    **{chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)},  # full-width forms
    **{chr(zero + n): str(n) for zero in (0x660, 0x6F0, 0x966) for n in range(10)},
    **dict.fromkeys("\xa0\u2009\u202f", " "),
    **dict.fromkeys("−–", "-"),
    "’": "'",
}
_NOT_PLAIN = re.compile(f"[{''.join(_PLAIN)}]")


@dataclass(frozen=True, eq=False)
class Layout:
    """The texts that are written alike, apart from their digits."""

    form: str
    """What they have in common: the text in lower case, with a 1 for every digit."""
    rows: Ints
    texts: NDArray[np.object_]

    def integers(self, span: tuple[int, int]) -> Ints:
        """Read the digits in this span of every text. An empty span gives zeros."""
        figures = self._characters[:, slice(*span)].astype(np.intp) - ord("0")
        return figures @ 10 ** np.arange(figures.shape[1])[::-1]

    def floats(self, span: tuple[int, int], decimal: str = ".,") -> Floats:
        """Read the number in this span of every text, ignoring marks that only group the digits."""
        part = self.form[slice(*span)]
        if len(part) < _MOST_DIGITS and not part.strip("1"):
            return self.integers(span).astype(float)
        if part == self.form and not part.strip("1e+-" + ("." if "." in decimal else "")):
            return self.texts.astype(float)
        kept = [span[0] + i for i, sign in enumerate(part) if sign in "1e+-" + decimal]
        characters = np.ascontiguousarray(self._characters[:, kept])
        characters[characters == ord(",")] = ord(".")
        with np.errstate(over="ignore", under="ignore"):
            return characters.view(f"S{len(kept)}").ravel().astype(float)

    @cached_property
    def _characters(self) -> NDArray[np.uint8]:
        joined = "".join(self.texts.tolist()).encode("ascii", "replace")
        return np.frombuffer(joined, np.uint8).reshape(len(self.rows), len(self.form))


class Layouts:
    """A list of texts, grouped by layout."""

    def __init__(self, texts: Sequence[str] | NDArray[np.object_]) -> None:
        cells = np.asarray(texts, object)
        self.count = len(cells)
        joined = "\n".join(cells.tolist())
        if joined.count("\n") >= len(cells) > 0 or (
            not joined.isascii() and _NOT_PLAIN.search(joined)
        ):
            joined = "\n".join([text.replace("\n", " ") for text in cells])
            joined = _NOT_PLAIN.sub(lambda match: _PLAIN[match[0]], joined)
            cells = np.array(joined.split("\n"), object)
        forms = joined.encode(errors="replace").translate(_TO_FORM).decode().split("\n")
        which, different = factorized(np.array(forms[: len(cells)], object))
        groups = np.split(np.argsort(which, kind="stable"), np.cumsum(np.bincount(which))[:-1])
        self.all = [
            Layout(form, rows, cells[rows])
            for form, rows in zip(different, groups, strict=False)
            if "1" in form and len(form) <= _LONGEST_VALUE
        ]

    def all_nan(self) -> Floats:
        """Return a NaN for each text, for a parser to fill in."""
        return np.full(self.count, np.nan)
