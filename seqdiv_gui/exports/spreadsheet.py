"""A CSV file for a spreadsheet: one row for each item, in order, with its original cells."""

import csv
import io
import re
from pathlib import Path

from seqdiv_gui.exports.format import Format, Rendered
from seqdiv_gui.model.composition import Composition
from seqdiv_gui.model.words import Noun

_FORMULA_STARTS = tuple("=+-@\t\r\n\uff1d\uff0b\uff0d\uff20")
_SIGNED_NUMBER = re.compile(r"[+-][$€£¥]?[\d.,]*\d([eE][+-]?\d+)?%?\s*")


def _render(composition: Composition, target: Path) -> Rendered:
    rows = _rows(composition)
    guarded = 0
    for row in rows:
        for index, cell in enumerate(row):
            if cell.startswith(_FORMULA_STARTS) and not _SIGNED_NUMBER.fullmatch(cell):
                row[index] = "'" + cell
                guarded += 1

    stream = io.StringIO(newline="")
    csv.writer(stream).writerows(rows)
    warning = (
        f"Put an apostrophe before {Noun('cell', 'cells').count(guarded)}"
        " that a spreadsheet would take for a formula."
    )
    # Excel reads UTF-8 only after a byte-order mark.
    return Rendered(stream.getvalue().encode("utf-8-sig", "replace"), (warning,) if guarded else ())


def _rows(composition: Composition) -> list[list[str]]:
    library = composition.library
    originals = [column for column in library.columns if column.header is not None]
    named = any(session.name for session in composition.sessions)
    noun, taken = library.domain.session.one, {column.name.casefold() for column in originals}
    added = [noun, "position", f"{noun}_name"][: 3 if named else 2]

    rows = [[column.header or "" for column in originals] + [_free(name, taken) for name in added]]
    for number, index in enumerate(composition.filled, 1):
        name = [composition.title(index)] if named else []
        for position, row in enumerate(composition.sessions[index].rows, 1):
            cells = [column.cells[row] for column in originals]
            rows.append([*cells, str(number), str(position), *name])
    return rows


def _free(name: str, taken: set[str]) -> str:
    while name in taken:
        name = f"seqdiv_{name}"
    return name


CSV = Format("csv", "Table", (".csv",), _render)
