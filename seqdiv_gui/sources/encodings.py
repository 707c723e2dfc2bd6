"""Decoding of bytes to text. A guessed code page always gives a warning, and loses no byte."""

import codecs
import re
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from seqdiv_gui.errors import LayoutError

WESTERN = "windows-1252"
_LATIN = {
    WESTERN: "Western European",
    "windows-1250": "Central European",
    "windows-1254": "Turkish",
    "windows-1257": "Baltic",
}
_OTHER_SCRIPTS = {
    "windows-1251": "Cyrillic",
    "windows-1253": "Greek",
    "windows-1255": "Hebrew",
    "windows-1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "cp949": "Korean",
    "gb18030": "Simplified Chinese",
    "big5hkscs": "Traditional Chinese",
}
COMMON = {"utf-8": "Unicode", "utf-16": "Unicode", **_LATIN, **_OTHER_SCRIPTS, "mac-roman": "Mac"}
"""The encodings that the user is offered, each with the name of its script or region."""

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""")
_PHRASE = re.compile(rb"""[^,;"<>\t\r\n]{0,60}[\x80-\xff][^,;"<>\t\r\n]{0,60}""")
_MAX_PHRASES = 2000
# A few accents fit several code pages, so another one must clearly beat the commonest.
_MARGIN, _MIN_CONFIDENCE = 1.4, 0.01


def _decode_stray_byte(error: UnicodeError) -> tuple[str, int]:
    """Decode one invalid byte as Windows-1252, or as Latin-1 where that has no character."""
    assert isinstance(error, UnicodeDecodeError)
    byte = error.object[error.start : error.start + 1]
    return byte.decode(WESTERN, "ignore") or byte.decode("latin-1"), error.start + 1


KEEP_BYTES = "seqdiv-keep-bytes"
"""The name of the codec error handler that decodes invalid bytes instead of dropping them."""
codecs.register_error(KEEP_BYTES, _decode_stray_byte)


class Decoded(NamedTuple):
    """A file's text, the encoding it was read in, and a warning if that was a guess."""

    text: str
    encoding: str
    warnings: tuple[str, ...] = ()


def decode(path: Path, data: bytes, encoding: str | None = None) -> Decoded:
    """Decode a file with the given encoding, or else with a detected or guessed one."""
    if known := encoding or wide_encoding(data):
        try:
            return Decoded(data.decode(known).lstrip("\ufeff"), known)
        except UnicodeError as error:
            start = getattr(error, "start", 0)
            raise LayoutError(
                f"{path}, line {_line_after(data[:start].decode(known, 'ignore'))}: the text is not"
                f" {known}. Choose another encoding (--encoding), or save the file again."
            ) from None
    data = data.removeprefix(codecs.BOM_UTF8)
    declared = [match[1].decode()] if (match := _XML_ENCODING.match(data)) else []
    for name in ["utf-8", *(name for name in declared if not name.lower().startswith("utf"))]:
        with suppress(UnicodeError, LookupError):
            return Decoded(data.decode(name).lstrip("\ufeff"), name)
    return _decode_by_guessing(path, data)


def wide_encoding(data: bytes) -> str | None:
    """Detect UTF-16 or UTF-32 by its byte order mark, or UTF-16 by zeros in every other byte."""
    for mark, name in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return None if name == "utf-8" else name
    even, odd = data[:2000:2], data[1:2000:2]
    for name, zeros, letters in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if zeros.count(0) > max(len(zeros) / 4, 10 * letters.count(0), 2):
            return name
    return None


def guess_code_page(phrases: list[bytes]) -> str:
    """Return the likeliest Windows code page of some short texts."""
    import chardet  # its models load only for such files

    sample = b"\n".join(dict.fromkeys(phrases))
    words = b"".join(w for w in re.findall(rb"[A-Za-z\x80-\xff]+", sample) if not w.isascii())
    mostly_ascii = 2 * len(words.decode("ascii", "ignore")) > len(words)
    names = _LATIN if mostly_ascii else _LATIN | _OTHER_SCRIPTS
    by_codec = {codecs.lookup(name).name: name for name in names} | {"big5": "big5hkscs"}
    confidence = {WESTERN: 0.0}
    for guess in chardet.detect_all(sample, ignore_threshold=True, include_encodings=names):
        if guess["encoding"] and (name := by_codec.get(codecs.lookup(guess["encoding"]).name)):
            confidence[name] = guess["confidence"]
    confidence[WESTERN] = max(confidence[WESTERN] * _MARGIN, _MIN_CONFIDENCE)
    return max(confidence, key=confidence.__getitem__)


def _decode_by_guessing(path: Path, data: bytes) -> Decoded:
    """Decode invalid UTF-8, either as UTF-8 with stray bytes or in a guessed code page."""
    lines = islice((line for line in data.splitlines() if not line.isascii()), _MAX_PHRASES)
    phrases = [phrase for line in lines for phrase in _PHRASE.findall(line[:10_000])]
    escaped = data.decode(errors="surrogateescape")
    stray = len(data) - len(escaped.encode(errors="ignore"))
    valid = len(escaped) - len(escaped.encode("ascii", "ignore")) - stray
    name = "utf-8" if valid >= 2 * stray else guess_code_page(phrases)
    text = data.decode(name, KEEP_BYTES)

    # Up to the first stray byte, both readings have the same lines.
    first = next(re.finditer("[\udc80-\udcff]", escaped)).start()
    start = len(escaped[:first].encode())
    example = next(_PHRASE.finditer(data, max(start - 20, data.rfind(b"\n", 0, start) + 1)))[0]
    explanation = (
        f"a stray byte was read as {WESTERN}" if name == "utf-8" else f"it was read as {name}"
    )
    warning = (
        f"{path.name}, line {_line_after(escaped[:first])}: the text is not UTF-8, so"
        f" {explanation}, as in '{example.decode(name, KEEP_BYTES)[:40]}'."
        " If letters look wrong, choose the encoding (--encoding)."
    )
    return Decoded(text, name, (warning,))


def _line_after(before: str) -> int:
    """Return the number of the line on which the text after `before` starts."""
    return before.count("\n") + before.count("\r") - before.count("\r\n") + 1
