"""What the user made of the items, as data. The keys are spelt out: they are the file's format."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from seqdiv_gui.model.composing.pool import Aims
from seqdiv_gui.model.composition.composition import Composition, Rows, Session, Skipped
from seqdiv_gui.model.library.columns import Column
from seqdiv_gui.model.library.domain import DOMAINS
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.model.library.taste import is_rating
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.project.archive import Damaged, JsonObject

_RECIPE: dict[str, type] = {
    **dict.fromkeys(["intra", "inter", "method", "pick", "missing", "order"], str),
    **dict.fromkeys(["k", "l", "seed", "shuffle"], int),
    **dict.fromkeys(["lengths", "where", "at_most"], list),
    "slack": float,
    "spacing": bool,
}
_CORRECTIONS: dict[str, type] = {
    **dict.fromkeys(["encoding", "separator", "decimal", "date_order", "sheet", "domain"], str),
    "header_row": int,
}


def library_data(library: Library) -> dict[str, Any]:
    read_options = library.read_options
    return {
        "name": library.name,
        "domain": library.domain.name,
        "count": len(library),
        "columns": len(library.columns),
        "warnings": library.warnings,
        "corrections": {key: getattr(read_options, key) for key in _CORRECTIONS},
        # As pairs, since a later role overrides an earlier one.
        "kinds": [{"column": name, "word": word} for name, word in read_options.kinds.items()],
        "roles": [{"column": name, "word": word} for name, word in read_options.roles.items()],
        "read_as": dict(library.read_as),
        "sheets": library.sheets,
        "ratings": dict(library.ratings),
        "also_read": list(map(str, library.also_read)),
        "has_records": library.records is not None,
        "non_songs": [
            {"reason": reason, "rows": rows} for reason, rows in library.non_songs_by_reason.items()
        ],
    }


def migrated(library: JsonObject, version: int) -> JsonObject:
    """The data of a library from an older format, as the current one has it."""
    return (
        library.with_values(has_records=False, non_songs=[], also_read=[])
        if version < 2
        else library
    )


def item_count(library: JsonObject, composition: JsonObject) -> int:
    """Checked against the places, so that a false count cannot make us unpack huge columns."""
    groups = [*composition.parts("sessions"), *composition.parts("skipped")]
    places = len(composition.one("unused", list)) + sum(len(g.one("rows", list)) for g in groups)
    count = library.one("count", int)
    return count if 0 < count <= places else library.refuse("count")


def read_library(fields: JsonObject, columns: Sequence[Column], sources: Sequence[Path]) -> Library:
    def words(key: str) -> dict[str, str]:
        return {own.one("column", str): own.one("word", str) for own in fields.parts(key)}

    names = {column.name for column in columns}
    if len(names) < len(columns) or all(column.header is None for column in columns):
        fields.refuse("columns")
    if not all(map(is_rating, (ratings := fields.named("ratings", float, int)).values())):
        fields.refuse("ratings")
    return Library(
        name=fields.one("name", str),
        domain=fields.choice("domain", DOMAINS),
        columns=tuple(columns),
        sources=tuple(sources),
        warnings=tuple(fields.many("warnings", str)),
        read_options=ReadOptions(
            kinds=words("kinds"),
            roles=words("roles"),
            **_given(fields.part("corrections"), _CORRECTIONS),
        ),
        read_as=fields.named("read_as", str, int),
        sheets=tuple(fields.many("sheets", str)),
        ratings=ratings,
        also_read=tuple(map(Path, fields.many("also_read", str))),
        non_songs={
            row: group.one("reason", str)
            for group in fields.parts("non_songs")
            for row in group.indexes("rows", len(columns[0].cells)).tolist()
        },
    )


def composition_data(composition: Composition) -> dict[str, Any]:
    recipe = {key: getattr(composition.recipe, key) for key in _RECIPE}
    return {
        "recipe": recipe | {"slack": float(recipe["slack"]), "spacing": bool(recipe["spacing"])},
        "sessions": [
            {"rows": own.rows, "name": own.name, "locked": own.locked}
            for own in composition.sessions
        ],
        "unused": composition.unused,
        "skipped": [{"reason": own.reason, "rows": own.rows} for own in composition.skipped],
        "composed": composition.composed.tolist(),
        "pinned": sorted(composition.pinned),
        "edited": composition.edited,
        "notes": composition.notes,
    }


def read_composition(fields: JsonObject, library: Library) -> Composition:
    def rows(own: JsonObject, key: str = "rows") -> Rows:
        return tuple(own.indexes(key, len(library)).tolist())

    sessions = tuple(
        Session(key, rows(own), own.one("name", str), own.one("locked", bool))
        for key, own in enumerate(fields.parts("sessions"))
    )
    skipped = tuple(Skipped(own.one("reason", str), rows(own)) for own in fields.parts("skipped"))
    placed, unused = [row for own in sessions for row in own.rows], rows(fields, "unused")
    pool = np.sort(np.array([*placed, *unused], np.intp))
    places = np.bincount([*pool.tolist(), *(row for own in skipped for row in own.rows)] or [0])
    if len(places) != len(library) or (places != 1).any() or not len(pool):
        raise Damaged("an item is in two places, or in none")
    if not (pinned := frozenset(rows(fields, "pinned"))).issubset(placed):
        fields.refuse("pinned")

    recipe = Recipe(**_given(fields.part("recipe"), _RECIPE))
    aims = Aims(library, recipe)
    if any(column.missing[pool].any() for column in aims.columns):
        raise Damaged("an item lacks a value that its place needs")
    return Composition(
        library,
        recipe,
        *aims.criteria(pool),
        sessions=sessions,
        unused=unused,
        skipped=skipped,
        composed=fields.indexes("composed", len(library)),
        pinned=pinned,
        edited=fields.one("edited", bool),
        notes=tuple(fields.many("notes", str)),
    )


def _given(fields: JsonObject, kinds: dict[str, type]) -> dict[str, Any]:
    values: dict[str, Any] = {key: fields.optional(key, kind) for key, kind in kinds.items()}
    return {key: value for key, value in values.items() if value is not None}
