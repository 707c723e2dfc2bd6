"""The JSON that a project holds of a library and a composition, and its migrations."""

from base64 import b64decode, b64encode
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.composing.refresh import without_unusable
from seqdiv_gui.model.composition.composition import Composition, Session, Skipped
from seqdiv_gui.model.composition.places import COPY_LIMIT, Places, Rows, rows_of
from seqdiv_gui.model.library.columns import (
    Column,
    KeyColumn,
    Kind,
    LabelColumn,
    LayeredColumn,
    Layers,
    NumberColumn,
    Role,
    TextColumn,
    Texts,
)
from seqdiv_gui.model.library.domain import DOMAINS, MUSIC
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.model.library.sound import SoundColumn, is_packed
from seqdiv_gui.model.library.styles import with_style
from seqdiv_gui.model.library.taste import is_rating
from seqdiv_gui.model.library.topics import TopicColumn, topic_columns
from seqdiv_gui.model.library.vectors import EmbeddingColumn
from seqdiv_gui.model.parsing.embeddings import vectors
from seqdiv_gui.model.parsing.keys import CAMELOT
from seqdiv_gui.model.recipe.parsed import ParsedRecipe, parse_recipe
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.project.archive import Damaged, JsonObject
from seqdiv_gui.sources.columns.source_part import QUANTITIES
from seqdiv_gui.sources.reader import texts
from seqdiv_gui.util.arrays import Floats, Ints
from seqdiv_gui.util.options import options_of

VERSION = 2

T = TypeVar("T")


def migrated(project: JsonObject, version: int) -> JsonObject:
    """Return the content of `project.json` in an older format as the current format has it."""
    return _from_version_1(project) if version == 1 else project


def _from_version_1(project: JsonObject) -> JsonObject:
    """In format 1 a place was just its row, and the kinds and roles stood apart, as pairs."""
    library, composition = project.part("library"), project.part("composition")
    by_column = {
        key: {pair.one("column", str): pair.one("word", str) for pair in library.parts(key)}
        for key in ("kinds", "roles")
    }
    return project.with_values(
        library=library.with_values(
            read_options=library.part("corrections").with_values(**by_column),
            has_records=False,
            non_songs=[],
            also_read=[],
        ),
        composition=composition.with_values(
            sessions=[session.with_values(copies=[]) for session in composition.parts("sessions")],
            composed={"rows": composition.one("composed", list), "copies": []},
            pinned={"rows": composition.one("pinned", list), "copies": []},
        ),
    )


def library_data(library: Library) -> dict[str, Any]:
    """Return what is saved of a library, apart from its columns and sources."""
    return {
        "name": library.name,
        "domain": library.domain.name,
        "count": len(library),
        "columns": len(library.columns),
        "warnings": library.warnings,
        "read_options": _options_data(library.read_options),
        "read_as": dict(library.read_as),
        "sheets": library.sheets,
        "ratings": dict(library.ratings),
        "also_read": list(map(str, library.also_read)),
        "listed_in": [{"file": name, "rows": rows} for name, rows in library.listed_in.items()],
        "has_records": library.records is not None,
        "non_songs": [
            {"reason": reason, "rows": rows} for reason, rows in library.non_songs_by_reason.items()
        ],
    }


def item_count(library: JsonObject, composition: JsonObject) -> int:
    """Return the number of items, checked so that a false one cannot unpack huge columns."""
    groups = [*composition.parts("sessions"), *composition.parts("skipped")]
    places = len(composition.one("unused", list)) + sum(len(g.one("rows", list)) for g in groups)
    count = library.one("count", int)
    return count if 0 < count <= places else library.refuse("count")


def read_library(data: JsonObject, columns: Sequence[Column], sources: Sequence[Path]) -> Library:
    names = {column.name for column in columns}
    if len(names) < len(columns) or all(column.is_derived for column in columns):
        data.refuse("columns")
    if not all(map(is_rating, (ratings := data.named("ratings", float, int)).values())):
        data.refuse("ratings")
    domain = data.choice("domain", DOMAINS)
    if not any(isinstance(column, TopicColumn) for column in columns):  # as in format 1
        columns = [*columns, *topic_columns(columns, domain)]
    columns = with_style(columns) if domain is MUSIC else columns  # nor has that a style
    return Library(
        name=data.one("name", str),
        domain=domain,
        columns=tuple(columns),
        sources=tuple(sources),
        warnings=tuple(data.many("warnings", str)),
        read_options=_read_options(data.part("read_options"), ReadOptions),
        read_as=data.named("read_as", str, int),
        sheets=tuple(data.many("sheets", str)),
        ratings=ratings,
        also_read=tuple(map(Path, data.many("also_read", str))),
        listed_in={
            group.one("file", str): tuple(group.indexes("rows", len(columns[0].cells)).tolist())
            for group in (data.parts("listed_in") if data.optional("listed_in", list) else ())
        },
        non_songs={
            row: group.one("reason", str)
            for group in data.parts("non_songs")
            for row in group.indexes("rows", len(columns[0].cells)).tolist()
        },
    )


def composition_data(composition: Composition) -> dict[str, Any]:
    return {
        "recipe": _options_data(composition.recipe),
        "sessions": [
            _places_data(session.places)
            | {"name": session.name, "locked": session.locked, "worker": session.worker}
            for session in composition.sessions
        ],
        "unused": composition.unused,
        "skipped": [{"reason": group.reason, "rows": group.rows} for group in composition.skipped],
        "composed": _places_data(Places.from_keys(composition.composed)),
        "pinned": _places_data(Places.of(sorted(composition.pinned))),
        "edited": composition.edited,
        "notes": composition.notes,
    }


def read_composition(data: JsonObject, library: Library) -> Composition:
    def rows(part: JsonObject, key: str) -> Rows:
        return tuple(part.indexes(key, len(library)).tolist())

    def places(part: JsonObject) -> Places:
        found, copies = rows(part, "rows"), tuple(part.indexes("copies", COPY_LIMIT).tolist())
        if copies and len(copies) != len(found):
            part.refuse("copies")
        return Places(found, copies if any(copies) else ())

    sessions = tuple(
        Session(
            key,
            places(part),
            part.one("name", str),
            part.one("locked", bool),
            part.optional("worker", str),
        )
        for key, part in enumerate(data.parts("sessions"))
    )
    workers = [worker for worker, _ in groupby(session.worker for session in sessions)]
    if len(set(workers)) < len(workers) or (None in workers and workers[1:]):
        data.refuse("sessions")
    skipped = tuple(Skipped(p.one("reason", str), rows(p, "rows")) for p in data.parts("skipped"))
    unused, pinned = rows(data, "unused"), places(data.part("pinned"))
    placed = np.concatenate([Places().keys, *(session.places.keys for session in sessions)])
    pool = _checked_pool(len(library), placed, unused, skipped)
    if not np.isin(pinned.keys, placed).all():
        data.refuse("pinned")
    parsed, dropped = _parsed(_read_options(data.part("recipe"), Recipe), library)
    if any(column.missing[pool].any() for column in parsed.aim_columns):
        raise Damaged("an item lacks a value that its place needs")
    return Composition(
        library,
        parsed,
        *parsed.objectives(pool),
        sessions=sessions,
        unused=unused,
        skipped=skipped,
        composed=places(data.part("composed")).keys,
        pinned=frozenset(pinned),
        edited=data.one("edited", bool),
        notes=(*data.many("notes", str), *dropped),
    )


def _checked_pool(count: int, placed: Ints, unused: Rows, skipped: Sequence[Skipped]) -> Ints:
    """Return the placed and unused rows, after checking that each row is accounted for once."""
    in_pool = np.bincount(rows_of(placed), minlength=count).clip(max=1)
    in_pool += np.bincount(Places(unused).keys, minlength=count)
    listed = in_pool + sum(np.bincount(Places(g.rows).keys, minlength=count) for g in skipped)
    if (listed != 1).any() or not in_pool.any() or (np.diff(np.sort(placed)) == 0).any():
        raise Damaged("an item is in two places, or in none")
    return np.flatnonzero(in_pool)


def _parsed(recipe: Recipe, library: Library) -> tuple[ParsedRecipe, tuple[str, ...]]:
    """Parse a saved recipe. A filter or rule that fails is dropped, with a note."""
    try:
        return parse_recipe(recipe, library), ()
    except RecipeError:
        usable, notes = without_unusable(recipe, library)
        if (usable.intra, usable.inter) != (recipe.intra, recipe.inter):
            raise
        return parse_recipe(usable, library), notes


def _places_data(places: Places) -> dict[str, Any]:
    return {"rows": places.rows, "copies": places.copies}


def _options_data(options: Recipe | ReadOptions) -> dict[str, Any]:
    """Return each declared option under its name."""
    data = {}
    for option in options_of(type(options)):
        value = getattr(options, option.name)
        is_unset = value is None and option.is_optional
        data[option.name] = None if is_unset else option.value_type.stored(value)
    return data


def _read_options(data: JsonObject, declaring: type[T]) -> T:
    """Read declared options. One that is absent, as in an older project, takes its default."""
    given: dict[str, Any] = {}
    for name, stored in ((o.name, o.value_type.stored) for o in options_of(declaring)):
        if (value := data.optional(name, stored)) is not None:
            given[name] = data.named(name, str) if stored is dict else value
    return declaring(**given)


def column_data(column: Column) -> dict[str, Any]:
    if isinstance(column, SoundColumn):
        features = [b64encode(one or b"").decode() for one in column.features]
        return {"name": column.name, "sound": features, "tried": column.tried.tolist()}
    if isinstance(column, TopicColumn):
        return {"name": column.name, "topic_of": column.text_name}
    data: dict[str, Any] = {
        "name": column.name,
        "header": column.header,
        "kind": column.kind,
        "role": column.role,
        "caveat": column.caveat,
        "cells": column.cells.tolist(),
    }
    if isinstance(column, LayeredColumn) and (layers := column.layers):
        data |= {"cells": layers.cells.tolist(), "numbers": _listed(layers.read)}
        data |= {"measured": _listed(layers.measured), "typed": _listed(layers.typed)}
        return data | {"tried": layers.tried.tolist()}
    if isinstance(column, NumberColumn):
        return data | {"numbers": _listed(column.numbers)}
    if isinstance(column, LabelColumn):
        codes, sizes = column.codes.tolist(), column.sizes.tolist()
        return data | {"labels": list(column.labels), "codes": codes, "sizes": sizes}
    return data | {"texts": column.texts.tolist()} if isinstance(column, TextColumn) else data


def read_column(data: JsonObject, count: int, earlier: Sequence[Column]) -> Column:
    name = data.one("name", str) or data.refuse("name")
    if data.optional("sound", list) is not None:
        return _read_sound(data, name, count)
    if text_name := data.optional("topic_of", str):
        text = next((column for column in earlier if column.name == text_name), None)
        return TopicColumn.of(name, text or data.refuse("topic_of"))
    kind = data.choice("kind", {member: member for member in Kind})
    common: dict[str, Any] = {
        "name": name,
        "header": data.optional("header", str),
        "kind": kind,
        "role": data.choice("role", {member: member for member in (*Role, None)}),
        "caveat": data.one("caveat", str),
        "cells": texts(data.many("cells", str, count=count)),
    }
    if data.optional("tried", list) is not None:
        return _read_layered(data, common, count)
    if kind in QUANTITIES:
        return NumberColumn(**common, numbers=_numbers(data, "numbers", count))
    if kind is Kind.VECTOR:
        matrix, gaps = vectors(common["cells"])
        return EmbeddingColumn(**common, matrix=matrix, gaps=gaps)
    if kind is Kind.TEXT:
        return TextColumn(**common, texts=texts(data.many("texts", str, count=count)))

    labels = tuple(data.many("labels", str))
    if kind is Kind.KEY and not set(labels) <= set(CAMELOT):
        data.refuse("labels")
    sizes = data.indexes("sizes", len(labels) + 1 if kind is Kind.TAGS else 2, count)
    codes = data.indexes("codes", len(labels), int(sizes.sum()))
    labelled = KeyColumn if kind is Kind.KEY else LabelColumn
    return labelled(**common, labels=labels, codes=codes, sizes=sizes)


def _read_layered(data: JsonObject, common: dict[str, Any], count: int) -> Column:
    read, measured, typed = (_numbers(data, key, count) for key in ("numbers", "measured", "typed"))
    tried = np.array(data.many("tried", bool, count=count))
    layers = Layers(common["cells"], read, measured, tried, typed)
    if common["kind"] in QUANTITIES:
        return NumberColumn(**common, numbers=read).layered(layers)
    indexes = np.nan_to_num([read, measured, typed])
    if common["kind"] is not Kind.KEY or not np.isin(indexes, range(len(CAMELOT))).all():
        data.refuse("measured")
    return KeyColumn.empty(**common).layered(layers)


def _read_sound(data: JsonObject, name: str, count: int) -> Column:
    try:
        features = [b64decode(text) or None for text in data.many("sound", str, count=count)]
    except ValueError:
        data.refuse("sound")
    if not all(map(is_packed, filter(None, features))):
        data.refuse("sound")
    tried = np.array(data.many("tried", bool, count=count))
    return SoundColumn.of(name, np.array(features, object), tried)


def read_records(data: JsonObject, count: int) -> Texts:
    records = data.many("records", str, count=count)
    for record in filter(None, records):
        JsonObject.parse(record, "a record")
    return texts(records)


def _listed(numbers: Floats) -> list[float | None]:
    """Return the numbers as a list, with None for NaN."""
    values = numbers.astype(object)
    values[~np.isfinite(numbers)] = None
    return list(values.tolist())


def _numbers(data: JsonObject, key: str, count: int) -> Floats:
    try:
        numbers = np.array(data.many(key, float, int, type(None), count=count), float)
    except OverflowError:
        data.refuse(key)
    return data.refuse(key) if np.isinf(numbers).any() else numbers
