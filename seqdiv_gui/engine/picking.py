"""The most similar sessions that a pool larger than the shape can give."""

import heapq

import numpy as np

from seqdiv_gui.engine.arrays import Floats, Ints, Mask
from seqdiv_gui.engine.groups import Groups, by_value, runs
from seqdiv_gui.engine.points import Numbers, Points
from seqdiv_gui.progress import Progress, silent

_MOST_CELLS = 100_000_000  # of the recurrence's table, at one byte each


def most_similar(points: Points, lengths: Ints, progress: Progress = silent) -> Groups:
    line = points.line()
    values = np.unique(line, return_inverse=True)[1]
    groups = _from_equal_values(values, lengths)
    first_values = np.repeat(values[groups.items[groups.starts]], lengths)
    if isinstance(points, Numbers) and (values[groups.items] != first_values).any():
        return closest_runs(line, lengths, progress)
    return groups


def closest_runs(values: Floats, lengths: Ints, progress: Progress = silent) -> Groups:
    """The runs of the sorted values with the least Intra, when they lie in the order of `lengths`.

    A run is placed by how many items are passed over before it, which can only grow from one run
    to the next. Where the table would be too large, only evenly spaced counts are tried.
    """
    ranked = np.argsort(values, kind="stable")
    centred = values[ranked] - np.median(values)
    sums, squares = (np.concatenate([[0], np.cumsum(centred**power)]) for power in (1, 2))
    groups = Groups(ranked[: lengths.sum()], lengths)
    spare = len(values) - len(groups.items)
    stride = 1 + len(lengths) * spare // _MOST_CELLS

    least = np.zeros(spare // stride + 1)
    records: list[Mask] = []
    for start, length in zip(groups.starts, lengths, strict=True):
        progress("Choosing", len(records), len(lengths))
        begin, end = (slice(at, at + spare + 1, stride) for at in (start, start + length))
        cost = least + squares[end] - squares[begin] - (sums[end] - sums[begin]) ** 2 / length
        least = np.minimum.accumulate(cost)
        records.append(cost == least)

    passed = [len(least) - 1]
    for is_record in reversed(records):
        passed.append(int(np.flatnonzero(is_record[: passed[-1] + 1])[-1]))
    return Groups(ranked[runs(groups.starts + stride * np.array(passed[:0:-1]), lengths)], lengths)


def _from_equal_values(values: Ints, lengths: Ints) -> Groups:
    """Fill each session from as few values as it can, and use many values before one twice."""
    ranked = np.argsort(values, kind="stable")
    left = np.bincount(values)
    ends = np.cumsum(left)
    uses = np.zeros(len(left), np.intp)
    # No more values than items can be needed, and the commonest serve best.
    common = np.argsort(-left, kind="stable")[: lengths.sum()].tolist()
    parts: list[list[Ints]] = [[] for _ in lengths]

    def draw(session: int, value: int, wanted: int) -> int:
        count = min(wanted, int(left[value]))
        parts[session].append(ranked[ends[value] - left[value] :][:count])
        left[value] -= count
        return count

    mixed = []
    for sessions in reversed(by_value(lengths)):
        length = int(lengths[sessions[0]])
        ample = sorted((uses[v], -left[v], v) for v in common if left[v] >= length)
        for session in sessions.tolist():
            if not ample:
                mixed.append(session)
                continue
            *_, value = heapq.heappop(ample)
            draw(session, value, length)
            uses[value] += 1
            if left[value] >= length:
                heapq.heappush(ample, (uses[value], -left[value], value))

    rests = sorted((-left[value], value) for value in common if left[value])
    room = {session: int(lengths[session]) for session in mixed}
    # Round by round, so that every session gets a large rest before any is topped up.
    while room:
        for session in room:
            _, value = heapq.heappop(rests)
            room[session] -= draw(session, value, room[session])
            if left[value]:
                heapq.heappush(rests, (-left[value], value))
        room = {session: wanted for session, wanted in room.items() if wanted}
    return Groups(np.concatenate([part for own in parts for part in own]), lengths)
