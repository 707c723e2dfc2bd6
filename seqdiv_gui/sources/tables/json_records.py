"""Reader of JSON and JSON Lines. A nested object gives columns such as `data.text`."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np

from seqdiv_gui.errors import SourceError
from seqdiv_gui.sources import limits
from seqdiv_gui.sources.reader import File, Table, texts
from seqdiv_gui.sources.tables.cells import is_list, to_text
from seqdiv_gui.sources.tables.extract import extract_table
from seqdiv_gui.sources.tables.grid import Grid
from seqdiv_gui.util.text import examples

SUFFIXES = (".json", ".jsonl", ".ndjson")

# Between documents: space, comments, and the fence that comes with a copy from a web page.
_SPACE = re.compile(r"(?:\s|(?://|#|```)[^\r\n]*|/\*(?s:.*?)\*/)*+")
_SURROGATE = re.compile("[\ud800-\udfff]")


def claims(file: File) -> bool:
    start = r"[\[{]" if file.suffix in SUFFIXES else r'\[\s*[\[{]\s*"|\{\s*"'
    return file.starts_with(f"{_SPACE.pattern}(?:{start})")


def read(file: File) -> Table:
    _, encoding, warnings = file.decoded
    documents = list(_documents(file))
    by_line = file.suffix in SUFFIXES[1:] and all(
        isinstance(document, dict) for document in documents
    )
    whole = len(documents) == 1 and not by_line
    items, left_out = _find_items(documents[0]) if whole else (documents, [])
    if left_out:
        warnings += (f"{file.path.name}: left out what is beside the items: {examples(left_out)}.",)
    if items and all(isinstance(item, list) for item in items):
        rows = [[_cell_text(file, value, 1, n) for value in item] for n, item in enumerate(items)]
        grid = Grid.of(file.path, rows, range(1, len(rows) + 1))
        table = extract_table(file.path, grid, file.read_options.header_row, "row")
        items = _as_objects(items, table)
    else:
        items = [item if isinstance(item, dict) else {"text": item} for item in items]
        table = _table_from_objects(file, items)
    return replace(
        table,
        records=texts(map(json.dumps, items)),
        warnings=warnings + table.warnings,
        typed=True,
        read_as={"encoding": encoding, **table.read_as},
    )


def _documents(file: File) -> Iterator[Any]:
    """Yield each top-level JSON value in the file."""
    # Not strict: a raw line break or tab in a string can mean only itself.
    text, end = file.decoded.text, 0
    decoder = json.JSONDecoder(strict=False, object_pairs_hook=_object_with_unique_keys)
    while (start := next(_SPACE.finditer(text, end)).end()) < len(text):
        file.report(start, len(text))
        try:
            document, end = decoder.raw_decode(text, start)
        except RecursionError:
            raise limits.too_deep(file.path) from None
        except json.JSONDecodeError as error:
            raise SourceError(
                f"{file.path}, line {error.lineno}, column {error.colno}: this is not valid JSON"
                f" ({error.msg.removesuffix(' at')}). Mend it there, or export it again."
            ) from None
        except ValueError:
            raise SourceError(
                f"{file.path} has a number with thousands of digits. Put quotes around it."
            ) from None
        yield document


def _object_with_unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Build a JSON object in which a repeated key is numbered, as a repeated header is."""
    if len(plain := dict(pairs)) == len(pairs):
        return plain
    plain.clear()
    for place, (key, value) in enumerate(pairs, 1):
        plain[f"{key} ({place})" if key in plain else key] = value
    return plain


def _find_items(document: Any) -> tuple[list[Any], list[str]]:
    """Return the items of a whole document, and the keys of the other lists that are left out."""
    if not isinstance(document, dict):
        return document, []
    values = list(document.values())
    if isinstance(document.get("data"), dict) and document.keys() & {"predictions", "annotations"}:
        return [document], []  # one task of Label Studio's
    if isinstance(document.get("columns"), list) and isinstance(document.get("data"), list):
        return [document["columns"], *document["data"]], []
    if lists := dict(_lists_of_objects(document, "", 0)):
        longest = max(lists, key=lambda key: len(lists[key]))
        items = lists.pop(longest)
        songs = longest == "playlists" and list(_songs_of(items))
        return songs or items, [f"'{key}'" for key in lists]
    if all(isinstance(value, list) for value in values):  # a list for each column
        return [dict(zip(document, row, strict=True)) for row in zip_longest(*values)], []
    if not all(isinstance(value, dict) for value in values):
        return [document], []
    rows = dict.fromkeys(key for value in values for key in value)
    if all(map(str.isdecimal, rows)):  # as pandas writes a table: by column, then by row number
        return [{name: column.get(row) for name, column in document.items()} for row in rows], []
    name = "(id)" if "id" in rows else "id"
    return [{name: key, **value} for key, value in document.items()], []


def _as_objects(rows: list[list[Any]], table: Table) -> list[dict[str, Any]]:
    """Return the rows that became the table's items as objects, keyed by their headers."""
    assert table.lines is not None
    header = rows[int(line) - 1] if (line := table.read_as["header_row"]) else []
    return [
        _object_with_unique_keys(
            [
                (to_text(name) or f"column {place}", value)
                for place, (name, value) in enumerate(zip_longest(header, rows[line - 1]), 1)
                if name or value is not None
            ]
        )
        for line in table.lines.tolist()
    ]


def _lists_of_objects(tree: dict[str, Any], at: str, depth: int) -> Iterator[tuple[str, list[Any]]]:
    """Yield the dotted key and the value of each list of objects near the top of a document."""
    for key, value in tree.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            yield at + key, value
        # Among many objects, each is an item, and a list in it is one of its cells.
        elif isinstance(value, dict) and depth < 2 and _is_a_wrapper(tree):
            yield from _lists_of_objects(value, f"{at}{key}.", depth + 1)


def _songs_of(playlists: list[Any]) -> Iterator[Any]:
    """Yield the songs in the playlists of Spotify's account data, with their playlist's name."""
    for playlist in playlists:
        if isinstance(playlist, dict):
            for _, songs in _lists_of_objects(playlist, "", 0):
                named = {"playlist": playlist.get("name")}
                yield from (song | named if isinstance(song, dict) else song for song in songs)


def _is_a_wrapper(tree: dict[str, Any]) -> bool:
    """Return whether an object wraps the data, as opposed to mapping IDs to similar items."""
    first, *others = tree.values()
    alike = (isinstance(other, dict) and other.keys() & first.keys() for other in others)
    return not (others and isinstance(first, dict) and all(alike))


def _table_from_objects(file: File, items: list[Any]) -> Table:
    """Return a table with a row for each object and a column for each flattened key."""
    columns: defaultdict[str, Any] = defaultdict(lambda: np.full(len(items), "", object))
    lists = set()
    for row, item in enumerate(items):
        if row % 4096 == 0:
            file.report(row, len(items))
        for name, value, depth in _flatten(file, item):
            if name not in columns:
                limits.check_shape(file.path, len(items), len(columns) + 1)
            while columns[name][row]:  # "a.b" beside an "a" that holds a "b"
                name += "'"
            columns[name][row] = _cell_text(file, value, depth, row)
            if isinstance(value, list) and is_list(_unwrap_names(value)):
                lists.add(name)
    if not columns:
        raise SourceError(f"{file.path} holds no items. It needs an object for each song or task.")
    places = frozenset(index for index, name in enumerate(columns) if name in lists)
    return Table(
        file.path, list(map(_replace_surrogates, columns)), list(columns.values()), lists=places
    )


def _flatten(
    file: File, item: dict[str, Any], prefix: str = "", depth: int = 1
) -> Iterator[tuple[str, Any, int]]:
    """Yield the dotted name, the value and the depth of each field of a nested object."""
    if depth > limits.NESTING:
        raise limits.too_deep(file.path)
    for key, value in item.items():
        if isinstance(value, dict):
            yield from _flatten(file, value, f"{prefix}{key}.", depth + 1)
        else:
            yield prefix + key, value, depth


def _cell_text(file: File, value: Any, depth: int, row: int = 0) -> str:
    """Return a JSON value as text, refusing one that is too deep or too long."""
    level = [value]
    while level := [part for part in level if isinstance(part, list | dict)]:
        if (depth := depth + 1) > limits.NESTING:
            raise limits.too_deep(file.path)
        level = [x for part in level for x in (part.values() if isinstance(part, dict) else part)]
    text = json.dumps(value) if isinstance(value, bool) else to_text(_unwrap_names(value))
    if len(text) > limits.CELL_LENGTH:
        raise limits.too_long(f"{file.path}, item {row + 1}")
    return _replace_surrogates(text)


def _unwrap_names(value: Any) -> Any:
    """Reduce a list of named objects, as music services give artists or genres, to the names."""
    named = isinstance(value, list) and all(isinstance(x, dict) and "name" in x for x in value)
    return [part["name"] for part in value] if named else value


def _replace_surrogates(text: str) -> str:
    """Replace lone surrogates (half an emoji), which JSON can spell but no file can hold."""
    return text if text.isascii() else _SURROGATE.sub("\N{REPLACEMENT CHARACTER}", text)
