"""Min-Intra on points of several dimensions: halves them again and again along their main axis."""

import numpy as np

from seqdiv_gui.engine.features import Points
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Floats, Ints, concatenated_ranges

_POWER_ROUNDS = 5


def clusters(points: Points, rows: Floats, lengths: Ints, progress: Progress) -> Solution:
    """Cluster points with the coordinates `rows`. Of too many clusters, keep the tightest."""
    size = int(lengths.max())
    is_choice = len(points) // size > len(lengths)
    sizes = np.full(len(points) // size, size) if is_choice else lengths
    rest = len(points) - int(sizes.sum())
    items = _bisected(rows, np.append(sizes, rest) if rest else sizes, progress)
    found = Solution(items[: len(points) - rest], sizes)
    if not is_choice:
        return found
    tightest = np.argsort(points.spreads(found), kind="stable")[: len(lengths)]
    return Solution(items[concatenated_ranges(found.starts[tightest], lengths)], lengths)


def _bisected(rows: Floats, sizes: Ints, progress: Progress) -> Ints:
    """Return the items in an order in which runs of these sizes lie close together.

    Each part is a range of the runs. All the parts of one level are split at once.
    """
    items, starts = np.arange(len(rows)), np.append(0, np.cumsum(sizes))
    cuts, random = np.array([0, len(sizes)]), np.random.default_rng(0)
    while len(cuts) <= len(sizes):
        progress("Composing")
        firsts, counts = starts[cuts[:-1]], np.diff(starts[cuts])
        part_of, centred = np.repeat(np.arange(len(counts)), counts), rows[items]
        centred -= (np.add.reduceat(centred, firsts) / counts[:, None])[part_of]
        along = centred @ random.standard_normal(rows.shape[1])
        for _ in range(_POWER_ROUNDS):
            axes = np.add.reduceat(centred * along[:, None], firsts)
            axes /= np.abs(axes).max(axis=1, keepdims=True).clip(1e-300)
            along = np.einsum("ij,ij->i", centred, axes[part_of])
        items = items[np.lexsort((along, part_of))]
        cuts = np.union1d(cuts, (cuts[:-1] + cuts[1:]) // 2)
    return items
