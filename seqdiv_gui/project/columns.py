"""A library's columns as JSON. Values are saved too, so that no later reader changes them."""

from typing import Any

import numpy as np

from seqdiv_gui.model.library.columns import (
    Column,
    Kind,
    LabelColumn,
    Layers,
    NumberColumn,
    Role,
    TextColumn,
    Texts,
)
from seqdiv_gui.model.parsing.keys import CAMELOT
from seqdiv_gui.project.archive import JsonObject
from seqdiv_gui.sources.columns.part import QUANTITIES
from seqdiv_gui.sources.table import texts
from seqdiv_gui.util.arrays import Floats


def column_data(column: Column) -> dict[str, Any]:
    data: dict[str, Any] = {
        "name": column.name,
        "header": column.header,
        "kind": column.kind,
        "role": column.role,
        "caveat": column.caveat,
        "cells": column.cells.tolist(),
    }
    if isinstance(column, NumberColumn):
        if not (layers := column.layers):
            return data | {"numbers": _listed(column.numbers)}
        data |= {"cells": layers.cells.tolist(), "numbers": _listed(layers.read)}
        data |= {"measured": _listed(layers.measured), "typed": _listed(layers.typed)}
        return data | {"tried": layers.tried.tolist()}
    if isinstance(column, LabelColumn):
        codes, sizes = column.codes.tolist(), column.sizes.tolist()
        return data | {"labels": list(column.labels), "codes": codes, "sizes": sizes}
    assert isinstance(column, TextColumn)
    return data | {"texts": column.texts.tolist()}


def read_column(data: JsonObject, count: int) -> Column:
    kind = data.choice("kind", {member: member for member in Kind})
    common: dict[str, Any] = {
        "name": data.one("name", str) or data.refuse("name"),
        "header": data.optional("header", str),
        "kind": kind,
        "role": data.choice("role", {member: member for member in (*Role, None)}),
        "caveat": data.one("caveat", str),
        "cells": texts(data.many("cells", str, count=count)),
    }
    if kind in QUANTITIES:
        column = NumberColumn(**common, numbers=_numbers(data, "numbers", count))
        if data.optional("tried", list) is None:
            return column
        measured, typed = (_numbers(data, key, count) for key in ("measured", "typed"))
        tried = np.array(data.many("tried", bool, count=count))
        return column.layered(Layers(column.cells, column.numbers, measured, tried, typed))
    if kind is Kind.TEXT:
        return TextColumn(**common, texts=texts(data.many("texts", str, count=count)))

    labels = tuple(data.many("labels", str))
    if kind is Kind.KEY and not set(labels) <= set(CAMELOT):
        data.refuse("labels")
    sizes = data.indexes("sizes", len(labels) + 1 if kind is Kind.TAGS else 2, count)
    codes = data.indexes("codes", len(labels), int(sizes.sum()))
    return LabelColumn(**common, labels=labels, codes=codes, sizes=sizes)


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
