"""The fast path for delimited text: pandas, which is several times as fast as `csv`.

pandas gives no line numbers, and silently repairs bad quotes and long rows. So it gets only text
that is shown to be regular, and the lines and widths are counted here.
"""

import io

import numpy as np
import pandas as pd

from seqdiv_gui.sources import limits
from seqdiv_gui.sources.reader import File
from seqdiv_gui.sources.tables.grid import Grid, check_widths
from seqdiv_gui.util.arrays import Ints

_CELLS_PER_CHUNK = 500_000
_QUOTE, _NEWLINE = b'"\n'


def split_with_pandas(file: File, text: str, separator: str) -> Grid | None:
    """Split regular text into a grid, or return None so that the `csv` module is used.

    In regular text, lines end in LF or CRLF, and every quote opens or closes a cell or is doubled.
    """
    if not separator or not separator.isascii() or "\0" in text or "\ufeff" in text[:1]:
        return None
    data = text.encode(errors="surrogatepass")
    if b"\r" in data and data.count(b"\r") != data.count(b"\r\n"):
        return None
    octets = np.frombuffer(data, np.uint8)
    quotes = np.flatnonzero(octets == _QUOTE) if b'"' in data else np.zeros(0, np.intp)
    neighbours = np.concatenate([quotes[::2] - 1, quotes[1::2] + 1])
    neighbours = neighbours[(neighbours >= 0) & (neighbours < len(data))]
    if len(quotes) % 2 or not np.isin(octets[neighbours], list(f'"\r\n{separator}'.encode())).all():
        return None

    file.report()
    breaks = np.flatnonzero(octets[:-1] == _NEWLINE)
    ending = np.flatnonzero(np.searchsorted(quotes, breaks) % 2 == 0)
    bounds = np.concatenate([[0], breaks[ending] + 1, [len(data)]])
    if np.diff(bounds).max() > limits.CELL_LENGTH:
        return None
    lines = np.concatenate([[1], ending + 2])
    widths = _row_widths(np.flatnonzero(octets == ord(separator)), quotes, bounds)
    check_widths(file.path, widths, lines)

    width, done = int(widths.max()), 0
    cells = np.empty((width, len(lines)), object)
    # A first row of the full width, because pandas takes the number of columns from there.
    stream = io.BytesIO(separator.join("x" * width).encode() + b"\n" + data)
    try:
        with pd.read_csv(
            stream,
            sep=separator,
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            chunksize=_CELLS_PER_CHUNK // width,
        ) as chunks:
            for chunk in chunks:
                cells[:, done : done + len(chunk)] = chunk.to_numpy().T
                done += len(chunk)
                file.report(done, len(lines))
    except ValueError:  # its tokenizer gives up on some runs of short rows
        return None
    return Grid(list(cells), lines, widths) if done == len(lines) else None


def _row_widths(separators: Ints, quotes: Ints, bounds: Ints) -> Ints:
    """Count each row's cells from the byte offsets of the separators, quotes and row bounds."""
    passed = np.searchsorted(separators, quotes)
    quoted = np.concatenate([[0], np.cumsum(passed[1::2] - passed[::2])])
    before = np.searchsorted(separators, bounds) - quoted[np.searchsorted(quotes[::2], bounds)]
    return np.asarray(np.diff(before) + 1)
