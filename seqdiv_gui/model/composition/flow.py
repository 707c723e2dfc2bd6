"""What makes one song lead well into the next: tempo, key, energy, sound and another artist."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from seqdiv_gui.engine.sequencing.flow import smooth_order
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.library.columns import KeyColumn, NumberColumn, Role, numbers_of
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.sound import SoundColumn
from seqdiv_gui.model.recipe.objectives import ColumnObjective
from seqdiv_gui.model.recipe.presets import energy_of
from seqdiv_gui.util.arrays import Floats, Ints, Mask

# The weight of each gap. A gap is about 1 between two songs at random, or with a missing value.
_TEMPO, _KEY, _ENERGY, _SOUND, _ALBUM, _ARTIST = 2, 0.7, 1, 1, 1, 20
_ALONG_THE_CURVE = 3

_Gaps = Callable[[Ints], Floats]


def flow_order(
    library: Library,
    sessions: Solution,
    movable: Mask,
    inter: ColumnObjective | None,
    workers: Ints,
    spacing: bool,
) -> Ints:
    """Return the permutation of `sessions.items` in which the songs flow best."""
    gaps = list(_weighted_gaps(library, sessions.items, inter, spacing))
    if not gaps:
        return np.arange(len(sessions.items))

    def costs(items: Ints) -> Floats:
        return np.asarray(sum(weight * np.nan_to_num(gap(items), nan=1) for weight, gap in gaps))

    return smooth_order(sessions.session_of, movable, costs, _pulls(sessions, inter, workers))


def _weighted_gaps(
    library: Library, rows: Ints, inter: ColumnObjective | None, spacing: bool
) -> Iterator[tuple[float, _Gaps]]:
    tempos = numbers_of(library.columns, Role.TEMPO)[rows]
    if (is_known := tempos > 0).any():
        yield _TEMPO, partial(_tempo_gaps, np.log2(np.where(is_known, tempos, np.nan)))
    if isinstance(keys := library.by_role(Role.KEY), KeyColumn) and not keys.missing[rows].all():
        yield _KEY, partial(_key_gaps, keys.identities[rows])
    on_the_curve = inter.columns[0] if inter and inter.curve else None
    numbers = {c.name: c for c in (energy_of(library), on_the_curve) if isinstance(c, NumberColumn)}
    for column in numbers.values():
        values = column.numbers[rows] / (column.spread or 1)
        yield _ENERGY, partial(lambda values, items: np.abs(_differences(values[items])), values)
    if isinstance(sound := library.by_role(Role.SOUND), SoundColumn) and not sound.missing.all():
        yield _SOUND, partial(_sound_gaps, sound.vectors()[rows])
    for weight, codes in ((_ARTIST, library.artist_of), (_ALBUM, library.album_of)):
        if spacing and codes.max() >= 0:
            yield weight, partial(_sameness, codes[rows])


def _pulls(sessions: Solution, inter: ColumnObjective | None, workers: Ints) -> Floats:
    """Return how much each song belongs at the end of its session, so as to follow the curve."""
    if not (inter and inter.curve):
        return np.zeros(len(sessions.items))
    by_session = np.zeros(len(sessions))
    for worker in np.unique(workers):  # each follows the whole curve, even in a single session
        count = int((theirs := workers == worker).sum())
        targets = inter.curve.targets(np.zeros(max(count, 2), np.intp))
        by_session[theirs] = np.sign(np.gradient(targets))[:count]
    slopes = by_session[sessions.session_of]
    values = inter.points.line()[sessions.items]
    values = values / (np.abs(values).max() or 1)  # or squares could overflow
    return np.asarray(_ALONG_THE_CURVE * slopes * values / (values.std() or 1))


def _differences(values: Floats) -> Floats:
    return values[:, :, None] - values[:, None, :]


def _tempo_gaps(octaves: Floats, items: Ints) -> Floats:
    """Half and double tempo are the same pace."""
    steps = _differences(octaves[items])
    return 4 * np.abs(steps - steps.round())


def _key_gaps(indexes: Floats, items: Ints) -> Floats:
    """Count steps on the Camelot wheel. Beyond three, keys clash alike."""
    hours, modes = (np.abs(_differences(part)) for part in np.divmod(indexes[items], 2))
    return np.asarray(np.minimum(np.minimum(hours, 12 - hours) + modes, 3) / 2.5)


def _sound_gaps(vectors: Floats, items: Ints) -> Floats:
    return np.asarray(1 - vectors[items] @ vectors[items].transpose(0, 2, 1))


def _sameness(codes: Ints, items: Ints) -> Floats:
    labels = codes[items]
    return np.asarray((labels[:, :, None] == labels[:, None, :]) & (labels[:, :, None] >= 0), float)
