"""A library's items as data. Values are kept beside the cells, so no later reader changes them."""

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


def read_column(fields: JsonObject, count: int) -> Column:
    kind = fields.choice("kind", {own: own for own in Kind})
    common: dict[str, Any] = {
        "name": fields.one("name", str) or fields.refuse("name"),
        "header": fields.optional("header", str),
        "kind": kind,
        "role": fields.choice("role", {own: own for own in (*Role, None)}),
        "caveat": fields.one("caveat", str),
        "cells": texts(fields.many("cells", str, count=count)),
    }
    if kind in QUANTITIES:
        column = NumberColumn(**common, numbers=_numbers(fields, "numbers", count))
        if fields.optional("tried", list) is None:
            return column
        measured, typed = (_numbers(fields, key, count) for key in ("measured", "typed"))
        tried = np.array(fields.many("tried", bool, count=count))
        return column.layered(Layers(column.cells, column.numbers, measured, tried, typed))
    if kind is Kind.TEXT:
        return TextColumn(**common, texts=texts(fields.many("texts", str, count=count)))

    labels = tuple(fields.many("labels", str))
    if kind is Kind.KEY and not set(labels) <= set(CAMELOT):
        fields.refuse("labels")
    sizes = fields.indexes("sizes", len(labels) + 1 if kind is Kind.TAGS else 2, count)
    codes = fields.indexes("codes", len(labels), int(sizes.sum()))
    return LabelColumn(**common, labels=labels, codes=codes, sizes=sizes)


def read_records(fields: JsonObject, count: int) -> Texts:
    records = fields.many("records", str, count=count)
    for record in filter(None, records):
        JsonObject.parse(record, "a record")
    return texts(records)


def _listed(numbers: Floats) -> list[float | None]:
    values = numbers.astype(object)
    values[~np.isfinite(numbers)] = None
    return list(values.tolist())


def _numbers(fields: JsonObject, key: str, count: int) -> Floats:
    try:
        numbers = np.array(fields.many(key, float, int, type(None), count=count), float)
    except OverflowError:
        fields.refuse(key)
    return fields.refuse(key) if np.isinf(numbers).any() else numbers
