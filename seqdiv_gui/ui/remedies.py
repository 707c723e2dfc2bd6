"""Messages name the flag that would help, in brackets. The window names its own control."""

import re
from dataclasses import fields

from seqdiv_gui.model.corrections import Corrections

_OPTION = "|".join(f"--{field.name.replace('_', '-')}" for field in fields(Corrections))
_CONTROLS = {
    re.compile(rf"\((?:{_OPTION})(?:, (?:{_OPTION}))*\)(?=\.)"): "under Reading options",
    re.compile(r"\(--(?:kind|role) '.*'\)(?=\.)"): "in the Library tab",
}


def with_controls(message: str) -> str:
    for flags, control in _CONTROLS.items():
        message = flags.sub(control, message)
    return message
