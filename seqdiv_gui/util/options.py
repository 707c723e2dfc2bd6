"""Options that are declared once, as the fields of a dataclass.

A field's name, annotation, default and help give its command-line flag, its key in a project file
and the check of what a Python program passes.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import MISSING, dataclass, field, fields
from numbers import Integral, Real
from types import NoneType, UnionType
from typing import Any, NamedTuple, get_args

import numpy as np

SWITCH_TYPES = Integral, np.bool_, NoneType
"""What a program may pass for a yes or a no."""


class ValueType(NamedTuple):
    """How values with one annotation are checked and stored."""

    description: str
    accepted: tuple[type, ...]
    """The Python types that a program may pass."""
    stored: type
    """The type that the value has in JSON."""


_VALUE_TYPES: dict[object, ValueType] = {
    str: ValueType("a string", (str,), str),
    int: ValueType("a whole number", (Integral,), int),
    float: ValueType("a number", (Real,), float),
    bool: ValueType("True or False", SWITCH_TYPES, bool),
    Sequence[str]: ValueType("a list of strings", (Iterable,), list),
    Sequence[int]: ValueType("a list of numbers", (Iterable,), list),
    Mapping[str, str]: ValueType("a mapping from columns to words", (Mapping,), dict),
    tuple[str, str]: ValueType("two strings", (Sequence,), list),
}


@dataclass(frozen=True)
class Option:
    """One declared option. `option` describes the fields after `is_optional`."""

    name: str
    annotation: Any
    """The field's type, without `| None`."""
    default: object
    is_optional: bool
    help: str
    metavar: str | tuple[str, ...] | None
    choices: Collection[str] | None
    parse: Callable[[str], object] | None
    flag: str

    @property
    def value_type(self) -> ValueType:
        return _VALUE_TYPES[self.annotation]


def option(
    default: object,
    help: str,
    metavar: str | tuple[str, ...] | None = None,
    *,
    choices: Collection[str] | None = None,
    parse: Callable[[str], object] | None = None,
    flag: str | None = None,
) -> Any:
    """Declare a dataclass field as an option.

    `help`, `metavar` and `choices` mean what they do in argparse. `parse` converts the flag's text
    where the annotation cannot, and `flag` replaces the spelling that follows from the name.
    """
    details = {"help": help, "metavar": metavar, "choices": choices, "parse": parse, "flag": flag}
    if isinstance(default, dict):
        return field(default_factory=default.copy, metadata=details)
    return field(default=default, metadata=details)


def options_of(declaring: type) -> tuple[Option, ...]:
    """Return the options of a dataclass, in the order of its fields."""
    found = []
    for declared in fields(declaring):
        if declared.metadata:
            is_optional = isinstance(declared.type, UnionType)
            annotation = get_args(declared.type)[0] if is_optional else declared.type
            default = None if declared.default is MISSING else declared.default
            name, details = declared.name, dict(declared.metadata)
            usual_flag = f"-{name}" if len(name) == 1 else f"--{name.replace('_', '-')}"
            details["flag"] = details["flag"] or usual_flag
            found.append(Option(name, annotation, default, is_optional, **details))
    return tuple(found)


def check_types(options: object, error: Callable[[str], Exception] = TypeError) -> None:
    """Raise `error`, naming the option, if one has a value of the wrong type."""
    for declared in options_of(type(options)):
        name, value = declared.name, getattr(options, declared.name)
        if value is None and declared.is_optional:
            continue
        description, accepted, _ = declared.value_type
        check_type(name, value, description, accepted, error)
        if declared.annotation in (Mapping[str, str], tuple[str, str]):
            for text in (*value, *value.values()) if isinstance(value, Mapping) else value:
                check_type(f"Each part of {name}", text, "a string", (str,), error)


def check_type(
    name: str,
    value: object,
    description: str,
    accepted: tuple[type, ...],
    error: Callable[[str], Exception] = TypeError,
) -> None:
    if not isinstance(value, accepted):
        raise error(f"{name} must be {description}, not {type(value).__name__}.")
