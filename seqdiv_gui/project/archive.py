"""Writes and reads the ZIP file of JSON that holds a project, trusting nothing in it."""

import io
import json
import zipfile
import zlib
from collections.abc import Callable
from typing import Any, NoReturn, TypeVar

import numpy as np

from seqdiv_gui.sources import limits
from seqdiv_gui.util.arrays import Ints

_MOST_BYTES = 4 * limits.BYTES
# At our level of compression even a column of one value shrinks by less than this.
_LEVEL, _MOST_SHRINKING = 3, 250
_BYTES_THAT_COST_LITTLE = 16 * 2**20
_BYTES_AT_ONCE = 13 * limits.CELL_LENGTH  # more than the longest cell takes, escaped
_VALUES_AT_ONCE = 2000

T = TypeVar("T")


class Damaged(Exception):
    """A file is not as SeqDiv writes it. The message says where and how."""


class JsonObject:
    """A JSON object whose values are checked as they are read. A wrong one raises `Damaged`."""

    def __init__(self, content: object, place: str) -> None:
        content = content._content if isinstance(content, JsonObject) else content
        if not isinstance(content, dict):
            raise Damaged(f"{place} is no JSON object")
        self._content: dict[str, Any] = content
        self._place = place

    @classmethod
    def parse(cls, data: str | bytes | bytearray, place: str) -> "JsonObject":
        try:
            # Python code in the midst of a long `loads` lets the window's thread have a turn.
            return cls(json.loads(data, parse_float=lambda text: float(text)), place)
        except (ValueError, RecursionError):
            raise Damaged(f"{place} is no JSON") from None

    def with_values(self, **values: object) -> "JsonObject":
        """Return a copy with these keys set."""
        return JsonObject(self._content | values, self._place)

    def refuse(self, key: str) -> NoReturn:
        raise Damaged(f"'{key}' in {self._place} is missing or wrong")

    def one(self, key: str, kind: type[T]) -> T:
        """Return a value of this type."""
        value = self.optional(key, kind)
        return self.refuse(key) if value is None else value

    def optional(self, key: str, kind: type[T]) -> T | None:
        """Return a value of this type, or None if it is null or absent."""
        value: Any = self._content.get(key)
        if kind is float and type(value) is int and abs(value) < 2**53:
            value = float(value)
        return value if value is None or type(value) is kind else self.refuse(key)

    def many(self, key: str, *kinds: type, count: int | None = None) -> list[Any]:
        """Return a list of values of these types, with `count` of them if that is given."""
        values = self.one(key, list)
        fitting = set(map(type, values)) <= set(kinds) and count in (None, len(values))
        return values if fitting else self.refuse(key)

    def named(self, key: str, *kinds: type) -> dict[str, Any]:
        """Return an object whose values are of these types."""
        values = self.one(key, dict)
        return values if set(map(type, values.values())) <= set(kinds) else self.refuse(key)

    def indexes(self, key: str, below: int, count: int | None = None) -> Ints:
        """Return a list of whole numbers from 0 to `below - 1`, as an array."""
        values = self.many(key, int, count=count)
        if values and not 0 <= min(values) <= max(values) < below:
            self.refuse(key)
        return np.array(values, np.intp)

    def choice(self, key: str, choices: dict[Any, T]) -> T:
        """Return what `choices` has for the key's word."""
        word = self.optional(key, str)
        return choices[word] if word in choices else self.refuse(key)

    def part(self, key: str) -> "JsonObject":
        """Return a nested object."""
        return JsonObject(self._content.get(key), f"'{key}'")

    def parts(self, key: str) -> list["JsonObject"]:
        """Return a list of nested objects."""
        return [JsonObject(content, f"'{key}'") for content in self.one(key, list)]


def add(archive: zipfile.ZipFile, name: str, content: object, report: Callable[[], None]) -> None:
    """Add a member to the archive, as JSON. `report` is called often meanwhile."""
    data = _json(content, report).encode()
    # Some builds of zlib pack tighter, and what they wrote would be refused as a bomb.
    is_dense = len(data) > 2**16 and not _is_plausible(data[: 2**20])
    method = zipfile.ZIP_STORED if is_dense else zipfile.ZIP_DEFLATED
    # With no date, so that the same work gives the same bytes.
    archive.writestr(zipfile.ZipInfo(name), data, method, _LEVEL)


def _is_plausible(data: bytes) -> bool:
    """Return whether the data compresses no better than `open_archive` allows."""
    return len(data) < _MOST_SHRINKING * len(zlib.compress(data, _LEVEL))


def _json(value: object, report: Callable[[], None]) -> str:
    """Encode in pieces, because the window stands still for as long as one `dumps` takes."""
    report()
    if isinstance(value, dict):
        pairs = (f"{json.dumps(key)}:{_json(part, report)}" for key, part in value.items())
        return "{" + ",".join(pairs) + "}"
    if isinstance(value, list | tuple) and len(value) > _VALUES_AT_ONCE:
        pieces = (value[n : n + _VALUES_AT_ONCE] for n in range(0, len(value), _VALUES_AT_ONCE))
        return "[" + ",".join(_json(piece, report)[1:-1] for piece in pieces) + "]"
    return json.dumps(value, allow_nan=False, separators=(",", ":"))


def open_archive(file: io.BufferedReader) -> zipfile.ZipFile:
    """Open the ZIP file, but refuse one that would unpack to more than a project can hold."""
    try:
        archive = zipfile.ZipFile(file)
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise Damaged("it is cut short, or has another format") from None
    packed, unpacked = file.seek(0, io.SEEK_END), sum(m.file_size for m in archive.infolist())
    if unpacked > min(_BYTES_THAT_COST_LITTLE + _MOST_SHRINKING * packed, _MOST_BYTES):
        raise Damaged(f"its {packed / 1e6:,.1f} MB would unpack to {unpacked / 1e6:,.0f} MB")
    return archive


def member(archive: zipfile.ZipFile, name: str) -> JsonObject:
    """Read a member of the archive, as a JSON object."""
    try:
        # The other methods cannot be unpacked a piece at a time.
        if archive.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError
        data = bytearray()
        # In pieces, or `read` would unpack it all before it found that its stated size is false.
        with archive.open(name) as file:
            while piece := file.read(_BYTES_AT_ONCE):
                if len(piece) == _BYTES_AT_ONCE and b"," not in piece:
                    raise Damaged(f"{name} in it holds a value that is far too long")
                data += piece
    except KeyError:
        raise Damaged(f"it lacks {name}") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
        raise Damaged(f"{name} in it cannot be unpacked") from None
    return JsonObject.parse(data, name)
