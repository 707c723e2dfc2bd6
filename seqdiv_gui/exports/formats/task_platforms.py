"""Uploads for crowdsourcing and labelling: Turkle, Prolific, Toloka, Label Studio, JSON Lines."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from seqdiv_gui.exports.format import Format, Page, for_tasks
from seqdiv_gui.exports.formats.tables import (
    NESTED,
    POSITION,
    WORKER,
    Row,
    added_cells,
    added_names,
    free_names,
    long_rows,
    originals,
    plain_table,
    unchanged,
    visible,
)
from seqdiv_gui.exports.hiding import hidden_names
from seqdiv_gui.model.library.columns import Column
from seqdiv_gui.model.library.task_columns import PROLIFIC_GROUP
from seqdiv_gui.util.text import Noun

_MARKUP = re.compile("<[A-Za-z/!]")

_UNSEEN_ON_PROLIFIC = "META_"
_INPUT, _GOLDEN = "INPUT:", "GOLDEN:"
_TOLOKA_UPLOAD, _TOLOKA_RESULTS = (_INPUT, _GOLDEN, "HINT:"), ("OUTPUT:", "ASSIGNMENT:")


def _wide_rows(page: Page) -> Iterator[Row]:
    """Yield one row for each batch, with numbered columns, as Turkle's templates want it."""
    # A column's name is unique where its header may not be, and ours end in no number.
    columns, longest = visible(page), int(page.composition.solution.lengths.max())
    added = [name for name in added_names(page) if name != POSITION]
    yield free_names(page, added) + [
        f"{column.name}_{n}" for n in range(1, longest + 1) for column in columns
    ]
    for block in page.blocks:
        page.progress("Preparing", block.number - 1, len(page.composition.filled))
        cells = [column.cells[row] for row in block.rows for column in columns]
        for cell in filter(_MARKUP.search, cells):
            text = "Turkle will show {count} as HTML, such as '{example}'."
            page.warnings.add(text, example=cell)
        if padding := [""] * (longest * len(columns) - len(cells)):
            page.warnings.add("Empty cells fill up {count}.", page.library.domain.session)
        place = added_cells(page, block, 1)
        yield [str(place[name]) for name in added] + cells + padding


def _prolific(page: Page) -> bytes:
    """Write a dataset for Prolific's Task Builder, in which a group goes to one participant."""
    hidden, columns, taken = hidden_names(page.library, page.options.hide), [], {PROLIFIC_GROUP}

    def free(name: str) -> str:
        taken.add(name := free_names(page, [name], f"{_UNSEEN_ON_PROLIFIC}seqdiv_", taken)[0])
        return name

    for column in originals(page):
        header = column.header
        if _is_prolific_group(column):
            header = free(PROLIFIC_GROUP.replace("_", "_ORIGINAL_", 1))
            text = f"Prolific will group by the batches. Your {PROLIFIC_GROUP} is now {{example}}."
            page.warnings.add(text, example=header)
        elif column.name in hidden and not column.name.startswith(_UNSEEN_ON_PROLIFIC):
            header = free(_UNSEEN_ON_PROLIFIC + column.name)
        columns.append(replace(column, header=header))
    batch, *others = added_names(page)
    added = {batch: PROLIFIC_GROUP} | {name: free(_UNSEEN_ON_PROLIFIC + name) for name in others}
    return plain_table(page, long_rows(page, columns, added))


def _is_prolific_group(column: Column) -> bool:
    return (column.header or "").strip().upper() == PROLIFIC_GROUP


def _shown_on_prolific(page: Page) -> list[Column]:
    return [column for column in visible(page) if not column.name.startswith(_UNSEEN_ON_PROLIFIC)]


def _toloka(page: Page) -> bytes:
    """Write tasks for Toloka. It takes only a project's own fields, so no batch is named."""
    lengths = page.composition.solution.lengths
    if (lengths[:-1] == lengths[0]).all() and lengths[-1] <= lengths[0]:
        advice = f"Choose Set manually there, with {lengths[0]:,} tasks in a suite."
    elif page.options.split and not page.composition.has_workers:
        advice = "Upload each file with Set manually, as one suite."
    else:
        advice = (
            f"It cuts suites of one size, and these batches have {lengths.min():,} to"
            f" {lengths.max():,} tasks. Give both k and l, or upload a file for each batch."
        )
    page.warnings.add(f"This format is untried on Toloka. {advice}")
    headers = _toloka_headers(page)
    for column in visible(page):
        if column.name not in headers:
            text = "This leaves out {count} of results, such as '{example}'."
            page.warnings.add(text, Noun("column", "columns"), column.name)
    columns = [replace(c, header=headers[c.name]) for c in visible(page) if c.name in headers]
    worker = free_names(page, [WORKER], also_taken={h.partition(":")[2] for h in headers.values()})
    added = {WORKER: _INPUT + worker[0]} if page.composition.has_workers else {}
    return plain_table(page, long_rows(page, columns, added), "\t")


def _toloka_headers(page: Page) -> dict[str, str]:
    """Return each column's header, by its name. An answer that only checks have is their golden."""
    rows, headers = np.unique(page.composition.solution.items), {}
    is_check = page.composition.parsed.is_check[rows]
    for column in visible(page):
        if column.name.startswith(_TOLOKA_UPLOAD):
            headers[column.name] = column.name
        elif not column.name.startswith(_TOLOKA_RESULTS):
            is_golden = (
                page.library.task_columns.is_answer(column)
                and (column.missing[rows] != is_check).all()
            )
            headers[column.name] = (
                _GOLDEN if is_golden and is_check.any() else _INPUT
            ) + column.name
    return headers


def _shown_on_toloka(page: Page) -> list[Column]:
    headers = _toloka_headers(page)
    return [c for c in visible(page) if headers.get(c.name, "").startswith(_INPUT)]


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
    library, names = page.library, [column.name for column in visible(page)]
    hidden = [library.column(n).header or "" for n in hidden_names(library, page.options.hide)]
    if library.records is None and any("json" in path.suffix for path in library.sources):
        page.warnings.add(
            "This project holds its tasks only as text. Refresh it to keep their lists and types."
        )
    keys, cells = _unnested(names), long_rows(page)
    next(cells)  # the header
    tasks = []
    for (_, _, row), texts in zip(page.places(), unchanged(page, cells), strict=True):
        record = "" if library.records is None else library.records[row]
        tasks.append(
            _without(json.loads(record), hidden) if record else dict(zip(keys, texts, strict=False))
        )
    # A key that holds an object has no column of its name, and must not be overwritten either.
    objects = [*tasks, *(task["data"] for task in tasks if isinstance(task.get("data"), dict))]
    added = free_names(page, added_names(page), also_taken={key for o in objects for key in o})
    for (block, position, _), task in zip(page.places(), tasks, strict=True):
        yield task, dict(zip(added, added_cells(page, block, position).values(), strict=True))


def _without(task: Task, paths: list[str]) -> Task:
    """Return the object without the values at these paths, such as `data.gold`."""
    if not paths:
        return task
    kept = {key: value for key, value in task.items() if key not in paths}
    for key, value in kept.items():
        if isinstance(value, dict):
            within = [path[len(key) + 1 :] for path in paths if path.startswith(f"{key}.")]
            kept[key] = _without(value, within)
    return kept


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
        shown_to_workers=visible,
    ),
    Format(
        "prolific",
        "Prolific",
        f"For Task Builder. Rows with the same {PROLIFIC_GROUP} go to one participant, who"
        " sees no column that starts with META_.",
        ".csv",
        _prolific,
        offered=for_tasks,
        is_exact=True,
        shown_to_workers=_shown_on_prolific,
    ),
    Format(
        "toloka",
        "Toloka",
        "Rows in order, to be cut into suites by hand. It is untried on the platform.",
        ".tsv",
        _toloka,
        offered=for_tasks,
        is_exact=True,
        shown_to_workers=_shown_on_toloka,
    ),
    Format(
        "label-studio",
        "Label Studio",
        "A task for each row, in order, with its batch and position among the data.",
        ".json",
        _label_studio,
        offered=for_tasks,
        is_exact=True,
        shown_to_workers=visible,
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
