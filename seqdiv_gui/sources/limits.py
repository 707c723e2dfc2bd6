"""Size limits, which keep a wrong or hostile source from filling the memory."""

from seqdiv_gui.errors import SourceError

BYTES = 1_000_000_000
COLUMNS = 5_000
CELLS = 50_000_000
CELL_LENGTH = 1_000_000
NESTING = 64


def check_size(where: object, size: int) -> None:
    """Refuse a source of more than `BYTES` bytes. `where` names it in the message."""
    if size > BYTES:
        raise SourceError(
            f"{where} holds {size / 1e6:,.0f} MB, and the limit is {BYTES / 1e6:,.0f} MB."
            " Split it, or remove columns that you do not need."
        )


def check_shape(where: object, rows: int, columns: int) -> None:
    """Refuse a table with too many columns or cells. `where` names it in the message."""
    if columns > COLUMNS:
        raise SourceError(
            f"{where} has {columns:,} columns, and the limit is {COLUMNS:,}."
            " Put each item in a row of its own, or remove columns."
        )
    if rows * columns > CELLS:
        raise SourceError(
            f"{where} has {columns:,} columns for {rows:,} rows, and the limit is {CELLS:,} cells."
            " Split it, or remove columns that you do not need."
        )


def too_long(where: object) -> SourceError:
    """Return the error for a cell longer than `CELL_LENGTH`."""
    return SourceError(
        f"{where}: a cell is longer than the limit of {CELL_LENGTH:,} characters."
        " Shorten it, or close a quote that was left open."
    )


def too_deep(where: object) -> SourceError:
    """Return the error for JSON or XML nested deeper than `NESTING`."""
    return SourceError(
        f"{where} is nested more than the limit of {NESTING} levels deep."
        " Export it as a flat list of items."
    )
