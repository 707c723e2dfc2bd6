"""Finds the songs that are yet to be measured, and measures them on all cores."""

from collections.abc import Mapping
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import partial
from time import monotonic

import numpy as np

from seqdiv_gui.errors import SeqDivError
from seqdiv_gui.model.library.columns import NumberColumn, Role
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.library import Library, matching_column
from seqdiv_gui.model.library.overrides import (
    MEASURABLE,
    copies_loudness,
    unmeasured,
    with_measured,
)
from seqdiv_gui.model.recipe.parsed import wanted_columns
from seqdiv_gui.model.recipe.recipe import Recipe
from seqdiv_gui.progress import Progress, Stopped
from seqdiv_gui.sources.audio import cache
from seqdiv_gui.sources.audio.measurement import Measurement, measure
from seqdiv_gui.util import worker_process
from seqdiv_gui.util.paths import is_local
from seqdiv_gui.util.text import one_line, roughly

PATIENCE = 30
"""The seconds for which a decoder may give no sound."""
# The seconds of work that are expected.
_COST_OF_A_SECOND, _COST_OF_A_FILE, _COST_OF_STARTING = 0.0035, 0.06, 1
_USUAL_SECONDS = 240
_SHARE_WORTH_MEASURING = 0.1

Found = Mapping[str, Measurement]


@dataclass(frozen=True)
class Workload:
    """The files to measure."""

    costs: dict[str, float]
    """For each file, the seconds that one core is expected to take."""

    @property
    def time(self) -> str:
        """The expected time, in words."""
        return roughly(_COST_OF_STARTING + sum(self.costs.values()) / _processes(len(self.costs)))


def _processes(files: int) -> int:
    return max(min(worker_process.cores(), files), 1)


def workload_for(library: Library, progress: Progress) -> Workload:
    """Return the files on this computer whose songs are yet to be measured."""
    durations, costs = library.by_role(Role.DURATION), {}
    for done, (row, path) in enumerate((lacking := _lacking(library)).items()):
        progress("Looking for the files", done, len(lacking))
        if is_local(path) and cache.stamp(path):
            seconds = durations.numbers[row] if isinstance(durations, NumberColumn) else np.nan
            seconds = float(seconds if seconds > 0 else _USUAL_SECONDS)
            costs[path] = _COST_OF_A_FILE + _COST_OF_A_SECOND * seconds
    return Workload(costs)


def advice(library: Library, recipe: Recipe, progress: Progress) -> str:
    """Say what measuring would bring and how long it would take, if it is worth it."""
    roles = worth_measuring(library, recipe)
    if not roles or not (workload := workload_for(library, progress)).costs:
        return ""
    lacking = MUSIC.item.count(max(roles.values()))
    them = "it" if len(workload.costs) == 1 else "them"
    has = "has" if max(roles.values()) == 1 else "have"
    names = ["value for sound" if role is Role.SOUND else role for role in roles]
    return (
        f"{lacking} {has} no {' or no '.join(names)}. SeqDiv can measure {them} in {workload.time}."
    )


def analyze(workload: Workload, progress: Progress) -> Found:
    """Measure the files, or those reached before a stop.

    Each is cached at once, for a later run.
    """
    found = cache.recall(list(workload.costs))
    paths = [path for path in workload.costs if path not in found]
    earlier = cache.recall_version_1(paths)
    stamps = list(map(cache.stamp, paths))
    total, done, started = sum(workload.costs[path] for path in paths), 0.0, monotonic()

    def report() -> None:
        expected = total / _processes(len(paths))
        # The estimate counts as much as a few seconds of what is seen.
        pace = (monotonic() - started + 3) / (done / total * expected + 3)
        left = roughly(pace * expected * (1 - done / total))
        progress(
            f"Measuring {len(found):,} of {len(workload.costs):,}, {left} left",
            round(10 * done),
            round(10 * total),
        )

    calls = [partial(measure, path) for path in paths]
    outcomes = worker_process.each(
        calls, report, processes=worker_process.cores(), patience=PATIENCE
    )
    with suppress(Stopped), closing(outcomes):
        for index, outcome in outcomes:
            path, done = paths[index], done + workload.costs[paths[index]]
            if isinstance(outcome, Measurement):
                found[path] = outcome.keeping(earlier.get(path, outcome))
                cache.remember(path, stamps[index], found[path])
            else:  # a lack of memory or a slow disk may be the cause, so it is not remembered
                found[path] = Measurement(fault=_why(outcome))
    return found


def with_found(library: Library, found: Found, *, is_complete: bool = True) -> Library:
    """Return the library with these measurements, and a warning for each file that failed.

    With `is_complete` false, a value that they lack counts as yet to be measured, not as unheard.
    """
    paths = {row: path for row, path in _lacking(library).items() if path in found} if found else {}
    for role in MEASURABLE:
        values = {row: getattr(found[path], role) for row, path in paths.items()}
        if not is_complete:
            values = {row: value for row, value in values.items() if value is not None}
        library = with_measured(library, role, values)
    faults = [
        one_line(f"Could not measure {path}: {found[path].fault}.")
        for path in paths.values()
        if found[path].fault
    ]
    if not faults:
        return library
    return replace(library, warnings=tuple(dict.fromkeys([*library.warnings, *faults])))


def with_cached(library: Library) -> Library:
    """Return the library with what the cache has for its files."""
    if not cache.exists():
        return library
    paths = list(_lacking(library).values())
    found = cache.recall(paths)
    earlier = cache.recall_version_1([path for path in paths if path not in found])
    return with_found(with_found(library, earlier, is_complete=False), found)


def _lacking(library: Library) -> dict[int, str]:
    """Return the paths of the songs that are yet to be measured, by row."""
    if not (paths := library.by_role(Role.PATH)):
        return {}
    rows = np.flatnonzero(np.any([unmeasured(library, role) for role in MEASURABLE], axis=0))
    return {row: str(paths.value(row)) for row in rows.tolist()}


def _why(failure: worker_process.Crashed | SeqDivError) -> str:
    if isinstance(failure, worker_process.Hung):
        return f"the decoder gave no sound for {PATIENCE} seconds"
    return (
        "the decoder crashed on it" if isinstance(failure, worker_process.Crashed) else str(failure)
    )


def worth_measuring(library: Library, recipe: Recipe) -> dict[Role, int]:
    """Return, for each measurable role that the recipe uses, how many songs lack it, if many do."""
    roles = set()
    for name in wanted_columns(recipe, library):
        column = matching_column(library.columns, name)
        role = column.role if column else name.strip().lower()
        if role == Role.POPULARITY and (column is None or column.is_stand_in):
            by_loudness = (
                column is None or column.missing.mean() > 0.5 or copies_loudness(library, column)
            )
            role = Role.LOUDNESS if by_loudness else None
        roles.add(role)
    lacking = {role: _count_lacking(library, role) for role in MEASURABLE if role in roles}
    least = _SHARE_WORTH_MEASURING * len(library)
    return {role: count for role, count in lacking.items() if count > least}


def _count_lacking(library: Library, role: Role) -> int:
    column = library.by_role(role)
    return int((unmeasured(library, role) & (column.missing if column else True)).sum())
