"""The orders that the items of a session can take, in words."""

from collections.abc import Iterable

from seqdiv_gui.model.columns import Column, NumberColumn
from seqdiv_gui.model.recipe import AS_COMPOSED, SHUFFLED


def orders(columns: Iterable[Column]) -> list[tuple[str, str]]:
    found = [("As composed", AS_COMPOSED), ("Shuffled", SHUFFLED)]
    for column in columns:
        if isinstance(column, NumberColumn):
            found.append((f"By {column.name}, rising", f"up:{column.name}"))
            found.append((f"By {column.name}, falling", f"down:{column.name}"))
        else:
            found.append((f"By {column.name}", f"up:{column.name}"))
    return found
