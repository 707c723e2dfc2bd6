"""Reads a pandas DataFrame as the CSV file that it could have been."""

from datetime import timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from seqdiv_gui.errors import SourceError
from seqdiv_gui.sources.table import Table


def read_frame(frame: pd.DataFrame) -> Table:
    if frame.empty:
        raise SourceError("The DataFrame is empty. It needs a row for each song or task.")
    cells = np.empty(frame.shape, object)
    for index, (_, series) in enumerate(frame.items()):
        cells[:, index] = [_text(value) for value in series.tolist()]
        cells[series.isna().to_numpy(), index] = ""
    # Its relative paths count from the working folder.
    return Table(Path.cwd() / "DataFrame", tuple(map(str, frame.columns)), cells)


def _text(value: object) -> str:
    if isinstance(value, float):
        return str(value).removesuffix(".0")  # one gap makes pandas store a year as 1987.0
    if isinstance(value, list | tuple | set | np.ndarray):
        return "; ".join(sorted(map(str, value)) if isinstance(value, set) else map(str, value))
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes:.0f}:{seconds:09.6f}".rstrip("0").rstrip(".")
    return str(value)
