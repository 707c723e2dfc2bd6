"""Names for the numpy array types in use, and small array functions."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

_FEW = 5000

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]
Sliceable = TypeVar("Sliceable", bound=Sequence[Any] | NDArray[Any])


def any_of(masks: Iterable[Mask], length: int) -> Mask:
    """Return where at least one of the masks is true, which is nowhere if there are none."""
    return np.asarray(np.any([np.zeros(length, bool), *masks], axis=0))


def evenly_sampled(values: Sliceable, most: int) -> Sliceable:
    """Return at most about this many of the values, at equal steps from the first."""
    return cast(Sliceable, values[:: len(values) // most + 1])


def argsorted(values: Floats) -> Ints:
    """Return the same as a stable argsort, several times faster for many values.

    numpy sorts integers far faster than it argsorts. So each value's leading bits are sorted with
    its index below them, and the stable sort has only the last few swaps to make.
    """
    if len(values) < _FEW:
        return np.argsort(values, kind="stable")
    low = (1 << len(values).bit_length()) - 1
    keys = (values + 0.0).view(np.int64)  # the sum is a copy, and has no negative zero
    keys ^= (keys >> 63) & np.iinfo(np.int64).max  # negative floats count backwards
    keys &= ~low
    keys |= np.arange(len(values))
    keys.sort()
    keys &= low
    return keys[np.argsort(values[keys], kind="stable")]


def concatenated_ranges(starts: Ints, lengths: Ints) -> Ints:
    """Return the ranges from each `start` to `start + length`, concatenated."""
    shifts = starts - (np.cumsum(lengths) - lengths)
    return np.asarray(np.repeat(shifts, lengths) + np.arange(lengths.sum()))


def indices_by_value(values: Ints) -> list[Ints]:
    """Return, for each distinct value from the lowest, the indices that hold it."""
    order = np.argsort(values, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(values[order])) + 1)


def cumcount(values: Ints | Floats) -> Ints:
    """Return, for each value, how many equal ones come before it."""
    order = np.argsort(values, kind="stable")
    ranked, places = values[order], np.arange(len(values))
    firsts = places.copy()
    firsts[1:][ranked[1:] == ranked[:-1]] = 0
    counts = np.empty(len(values), np.intp)
    counts[order] = places - np.maximum.accumulate(firsts)
    return counts


def means_of_ties(keys: Floats, values: Floats) -> Floats:
    """Return, for each key, the mean of the values of all the keys that equal it."""
    which = np.unique(keys, return_inverse=True)[1]
    return np.asarray((np.bincount(which, values) / np.bincount(which))[which])


def index_of(values: Ints, among: Ints) -> Ints:
    """Return where each value stands in `among`, which has no repeats, or -1 if it is absent."""
    found = np.flatnonzero(np.isin(among, values))  # often few, so that little must be sorted
    if not len(found):
        return np.full(len(values), -1)
    found = found[np.argsort(among[found])]
    nearest = found[np.searchsorted(among[found], values) % len(found)]
    return np.where(among[nearest] == values, nearest, -1)
