"""Reader of a user's ratings: a table of two columns, a name and a number from 1 to 5."""

import math
import os

from seqdiv_gui.errors import LayoutError, SourceError
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.model.library.taste import BEST, WORST, is_rating
from seqdiv_gui.model.parsing.numbers import number
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.sources.catalogue import read_source
from seqdiv_gui.util.text import folded


def read_ratings(path: str | os.PathLike[str], progress: Progress = silent) -> dict[str, float]:
    """Return the rating of each name in a ratings file.

    The header is optional, either column may come first, and rows without a rating are skipped.
    """
    try:
        table = read_source(path, ReadOptions(header_row=0), progress)
    except LayoutError:  # a title may stand above the header
        table = read_source(path, ReadOptions(), progress)
    columns = [[cell.strip() for cell in column] for column in table.columns]
    columns = [column for column in columns if any(column)]
    if len(columns) != 2:
        raise SourceError(
            f"{table.source} needs two columns and has {len(columns)}. Write a genre, an artist or"
            f" a keyword on each line, then its rating from {WORST} to {BEST}, as in 'jazz,5'."
        )
    names, cells = sorted(
        columns, key=lambda column: sum(is_rating(_parse_rating(cell)) for cell in column)
    )

    ratings: dict[str, tuple[str, float]] = {}
    headers_allowed = 1
    for row, (name, cell) in enumerate(zip(names, cells, strict=True)):
        if not cell:
            continue
        if not ratings and headers_allowed and math.isnan(_parse_rating(cell)):
            headers_allowed -= 1
        elif not name or not is_rating(rating := _parse_rating(cell)):
            fault = f"'{name}' is rated '{cell}'" if name else f"the rating '{cell}' has no name"
            remedy = f"Write a name, and a number from {WORST} to {BEST}."
            raise SourceError(f"{table.place(row)}: {fault}. {remedy}")
        elif ratings.setdefault(folded(name), (name, rating))[1] != rating:
            raise SourceError(f"{table.place(row)}: '{name}' has two ratings. Remove one.")
    if not ratings:
        raise SourceError(f"{table.source} rates nothing. Write lines such as 'jazz,5'.")
    return dict(ratings.values())


def _parse_rating(cell: str) -> float:
    """Parse a rating written as stars, as `4/5` or as a number. Return NaN for other text."""
    if cell and not cell.strip("★☆*"):
        return len(cell.replace("☆", ""))
    return number(cell.removesuffix(f"/{BEST}").replace(",", "."))
