"""Uploads for crowdsourcing and labelling platforms: Turkle, Prolific, Label Studio, JSON Lines."""

import json
import re
from collections.abc import Iterator
from typing import Any

from seqdiv_gui.exports.format import Format, Page, for_tasks
from seqdiv_gui.exports.formats.tables import (
    NESTED,
    Row,
    added_names,
    free_names,
    long_rows,
    originals,
    plain_table,
    unchanged,
)

_MARKUP = re.compile("<[A-Za-z/!]")

_GROUP = "META_TASK_GROUP_ID"


def _wide_rows(page: Page) -> Iterator[Row]:
    """Yield one row for each batch, with numbered columns, as Turkle's templates want it."""
    # A column's name is unique where its header may not be, and ours end in no number.
    columns, longest = originals(page), int(page.composition.solution.lengths.max())
    added = free_names(page, [name for name in added_names(page) if name != "position"])
    yield added + [f"{column.name}_{n}" for n in range(1, longest + 1) for column in columns]
    for block in page.blocks:
        page.progress("Preparing", block.number - 1, len(page.composition.filled))
        cells = [column.cells[row] for row in block.rows for column in columns]
        for cell in filter(_MARKUP.search, cells):
            text = "Turkle will show {count} as HTML, such as '{example}'."
            page.warnings.add(text, example=cell)
        if padding := [""] * (longest * len(columns) - len(cells)):
            page.warnings.add("Empty cells fill up {count}.", page.library.domain.session)
        yield [str(block.number), block.title][: len(added)] + cells + padding


def _prolific(page: Page) -> bytes:
    """Write a dataset for Prolific's Task Builder, in which a group goes to one participant."""
    # Participants see every column that does not start with META_.
    wanted = [_GROUP, *(f"META_{name}" for name in added_names(page)[1:])]
    added = free_names(page, wanted, "META_seqdiv_")
    if added[0] != _GROUP:
        page.warnings.add(
            f"Your table has its own {_GROUP}, and Prolific will group by that."
            f" To use the new groups, delete it and give its name to {added[0]}."
        )
    return plain_table(page, long_rows(page, added))


Task = dict[str, Any]


def _label_studio(page: Page) -> bytes:
    """Write JSON, because Label Studio's CSV import turns 007 into 7 and NA into nothing."""
    lines = []
    for task, place in _tasks(page):
        task = task if isinstance(task.get("data"), dict) else {"data": task}
        lines.append(_line(task | {"data": task["data"] | place}))
    return b"[\n" + b",\n".join(lines) + b"\n]\n"


def _lines(page: Page) -> bytes:
    return b"".join(_line(task | place) + b"\n" for task, place in _tasks(page))


def _tasks(page: Page) -> Iterator[tuple[Task, Task]]:
    """Yield each task, and the keys to add that say where it stands.

    A task that came as JSON leaves as it came. Any other has its cells as strings.
    """
    library, names = page.library, [column.name for column in originals(page)]
    if library.records is None and any("json" in path.suffix for path in library.sources):
        page.warnings.add(
            "This project holds its tasks only as text. Refresh it to keep their lists and types."
        )
    keys, cells = _unnested(names), long_rows(page)
    next(cells)  # the header
    tasks = []
    for (_, _, row), texts in zip(page.places(), unchanged(page, cells), strict=True):
        record = "" if library.records is None else library.records[row]
        tasks.append(json.loads(record) if record else dict(zip(keys, texts, strict=False)))
    # A key that holds an object has no column of its name, and must not be overwritten either.
    objects = [*tasks, *(task["data"] for task in tasks if isinstance(task.get("data"), dict))]
    added = free_names(page, added_names(page), also_taken={key for o in objects for key in o})
    for (block, position, _), task in zip(page.places(), tasks, strict=True):
        yield task, dict(zip(added, (block.number, position, block.title), strict=False))


def _unnested(names: list[str]) -> list[str]:
    taken = set(names)
    return [name if (short := name.removeprefix(NESTED)) in taken else short for name in names]


def _line(task: Task) -> bytes:
    text = json.dumps(task, ensure_ascii=False)
    # Some readers end a line at these three. Half an emoji exists only as an escape.
    for sign in "\x85\u2028\u2029":
        text = text.replace(sign, f"\\u{ord(sign):04x}")
    return text.encode(errors="backslashreplace")


FORMATS = [
    Format(
        "wide",
        "Turkle",
        "One row for each batch. A column such as text becomes text_1, text_2 and so on.",
        ".csv",
        lambda page: plain_table(page, _wide_rows(page)),
        offered=for_tasks,
        is_exact=True,
    ),
    Format(
        "prolific",
        "Prolific",
        f"For Task Builder. Rows with the same {_GROUP} go to one participant.",
        ".csv",
        _prolific,
        offered=for_tasks,
        is_exact=True,
    ),
    Format(
        "label-studio",
        "Label Studio",
        "A task for each row, in order, with its batch and position among the data.",
        ".json",
        _label_studio,
        offered=for_tasks,
        is_exact=True,
    ),
    Format(
        "jsonl",
        "JSON Lines",
        "An object on each line, with its batch and position. Tasks from JSON keep their types.",
        ".jsonl",
        _lines,
        offered=for_tasks,
        is_exact=True,
    ),
]
