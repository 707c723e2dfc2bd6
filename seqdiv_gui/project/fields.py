"""Reads JSON that may hold anything. What is not as expected raises `Damaged`, with its place."""

import json
from typing import Any, NoReturn, TypeVar

import numpy as np

from seqdiv_gui.engine.arrays import Ints

T = TypeVar("T")


class Damaged(Exception):
    """Its text says where and how."""


class Fields:
    def __init__(self, content: object, place: str) -> None:
        if not isinstance(content, dict):
            raise Damaged(f"{place} is no JSON object")
        self._content, self._place = content, place

    @classmethod
    def parse(cls, data: str | bytes | bytearray, place: str) -> "Fields":
        try:
            return cls(json.loads(data), place)
        except (ValueError, RecursionError):
            raise Damaged(f"{place} is no JSON") from None

    def with_values(self, **values: object) -> "Fields":
        return Fields(self._content | values, self._place)

    def refuse(self, key: str) -> NoReturn:
        raise Damaged(f"'{key}' in {self._place} is missing or wrong")

    def one(self, key: str, kind: type[T]) -> T:
        value = self.optional(key, kind)
        return self.refuse(key) if value is None else value

    def optional(self, key: str, kind: type[T]) -> T | None:
        value: Any = self._content.get(key)
        if kind is float and type(value) is int and abs(value) < 2**53:
            value = float(value)
        return value if value is None or type(value) is kind else self.refuse(key)

    def many(self, key: str, *kinds: type, count: int | None = None) -> list[Any]:
        values = self.one(key, list)
        fitting = set(map(type, values)) <= set(kinds) and count in (None, len(values))
        return values if fitting else self.refuse(key)

    def named(self, key: str, *kinds: type) -> dict[str, Any]:
        values = self.one(key, dict)
        return values if set(map(type, values.values())) <= set(kinds) else self.refuse(key)

    def indexes(self, key: str, below: int, count: int | None = None) -> Ints:
        values = self.many(key, int, count=count)
        if values and not 0 <= min(values) <= max(values) < below:
            self.refuse(key)
        return np.array(values, np.intp)

    def choice(self, key: str, choices: dict[Any, T]) -> T:
        word = self.optional(key, str)
        return choices[word] if word in choices else self.refuse(key)

    def part(self, key: str) -> "Fields":
        return Fields(self._content.get(key), f"'{key}'")

    def parts(self, key: str) -> list["Fields"]:
        return [Fields(content, f"'{key}'") for content in self.one(key, list)]
