"""Finds a font for each letter: the one that SeqDiv ships, or else one of this computer's."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby
from pathlib import Path

from PIL.ImageFont import FreeTypeFont

from seqdiv_gui.util.app_dirs import FONT

TEXT_SIZE = 12.5

_FOLDERS = (
    *("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts"),
    *("/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts"),
    *("%WINDIR%/Fonts", "%LOCALAPPDATA%/Microsoft/Windows/Fonts"),
)
_NOT_REGULAR = re.compile("bold|italic|oblique|light|thin|black|serif|mono", re.IGNORECASE)
_NO_LETTER = "\U0010ffff"
"""No font has this, so it gives the box that a font draws for any letter that it lacks."""


class Fonts:
    """The fonts for one picture, at `scale` times the size of its text."""

    def __init__(self, scale: int) -> None:
        self._scale = scale
        self._usual = FreeTypeFont(FONT, TEXT_SIZE * scale)
        self._by_letter: dict[str, FreeTypeFont | None] = {}

    @property
    def lacking(self) -> str:
        """The letters so far for which no font was found."""
        return "".join(sorted(letter for letter, font in self._by_letter.items() if not font))

    def runs(self, text: str) -> Iterator[tuple[FreeTypeFont, str]]:
        """Yield the parts of the text that one font can write, each with that font."""
        self._find(set(text) - self._by_letter.keys())
        for font, letters in groupby(text, lambda letter: self._by_letter[letter] or self._usual):
            yield font, "".join(letters)

    def width(self, text: str) -> float:
        return sum(font.getlength(run) for font, run in self.runs(text)) / self._scale

    def _find(self, letters: set[str]) -> None:
        self._by_letter |= dict.fromkeys(letters)
        fonts = self._candidates()
        while letters and (font := next(fonts, None)):
            with suppress(OSError):  # a damaged font
                box = _shape(font, _NO_LETTER)
                found = {letter for letter in letters if _shape(font, letter) != box}
                self._by_letter |= dict.fromkeys(found, font)
                letters -= found

    def _candidates(self) -> Iterator[FreeTypeFont]:
        """Yield the fonts in use, and then the installed ones, the plainest first."""
        yield from dict.fromkeys([self._usual, *filter(None, self._by_letter.values())])
        folders = (Path(os.path.expanduser(os.path.expandvars(folder))) for folder in _FOLDERS)
        files = (file for folder in folders for file in folder.rglob("*.[oOtT][tT][cCfF]"))
        for file in sorted(files, key=lambda file: (bool(_NOT_REGULAR.search(file.stem)), file)):
            # Apple's last resort has a placeholder for every letter.
            if file.stem != "LastResort":
                with suppress(OSError):  # damaged, or a bitmap of another size
                    yield FreeTypeFont(file, self._usual.size)


def _shape(font: FreeTypeFont, letter: str) -> tuple[object, ...]:
    return font.getbbox(letter), bytes(font.getmask(letter))
