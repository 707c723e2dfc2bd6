"""Reads values from the text of cells. What cannot be read becomes NaN, never 0."""

import math
import re
import unicodedata

import numpy as np
import pandas as pd

from seqdiv_gui.engine.arrays import Floats, Ints, Mask
from seqdiv_gui.model.columns import Texts

# Among numbers only: a song may well be called "None".
_NO_NUMBER = {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—", "?", "unknown"}
_NUMBER = re.compile(r"([+-]?)[$€£¥]?\s?([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s?[$€£¥%]?")
_PLAIN_SIGNS = str.maketrans("−\uff0d\uff0b\uff0e", "--+.")  # the true minus, and full-width forms
_CLOCK = re.compile(r"(?:(\d{1,6}):(?=\d\d?:))?(\d{1,6}):([0-5]\d(?:\.\d+)?)")


def distinct(cells: Texts) -> tuple[Texts, Ints]:
    """Each different text without its outer spaces, and which of them every cell holds."""
    which, texts = pd.factorize(cells)
    return np.array([text.strip() for text in texts], dtype=object), which


def says_missing(texts: Texts) -> Mask:
    return np.array([text.lower() in _NO_NUMBER for text in texts], bool)


def number(text: str) -> float:
    match = _NUMBER.fullmatch(text if text.isascii() else text.translate(_PLAIN_SIGNS))
    value = float(match[2]) * (-1 if match[1] == "-" else 1) if match else math.nan
    return value if math.isfinite(value) else math.nan


def clock_seconds(text: str) -> float:
    """From `m:ss` or `h:mm:ss`."""
    match = _CLOCK.fullmatch(text)
    return int(match[1] or 0) * 3600 + int(match[2]) * 60 + float(match[3]) if match else math.nan


def numbers(texts: Texts) -> Floats:
    return np.fromiter(map(number, texts), float, len(texts))


def durations(texts: Texts, seconds_per_unit: float) -> Floats:
    clocks = np.fromiter(map(clock_seconds, texts), float, len(texts))
    seconds = np.where(np.isnan(clocks), np.round(numbers(texts) * seconds_per_unit, 9), clocks)
    return np.where(np.isfinite(seconds) & (seconds >= 0), seconds, np.nan)


def labels(texts: Texts) -> tuple[tuple[str, ...], Ints]:
    """The labels as first spelt, and each text's place among them, or -1 for an empty one."""
    keys = [unicodedata.normalize("NFC", text).casefold() or None for text in texts]
    codes = pd.factorize(np.array(keys, dtype=object))[0]
    found, firsts = np.unique(codes, return_index=True)
    return tuple(texts[firsts[found >= 0]]), codes
