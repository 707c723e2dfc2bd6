"""The presets: aims that name roles, so that one preset serves any library."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from seqdiv_gui.engine.problem import Goal, Trend
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import Dimension, LabelColumn, NumberColumn, Role
from seqdiv_gui.model.library.domain import MUSIC, TASKS, Domain
from seqdiv_gui.model.library.filters import parse_filter
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.oddities import SPEECHINESS
from seqdiv_gui.model.library.overrides import (
    MEASURABLE,
    copies_loudness,
    override_column,
    unmeasured,
)
from seqdiv_gui.util.arrays import Mask

OFF = "off"
MIN, MAX = Goal.MIN, Goal.MAX
_MADE_FROM = {Role.DECADE: Role.YEAR}
_NAME_IN_MESSAGES = {**_MADE_FROM, Role.CREATED: "creation date"}
_MIN_SHARE, _MIN_SHARE_FOR_A_DECADE = 0.65, 0.5
"""The share of the songs that must have a value in a column for SeqDiv to choose it."""
_FEWEST_STYLES = 3
_MIN_PREFERRED_SHARE, _MIN_PREFERRED_SONGS = 0.1, 100
_NEARLY_ALL = 0.8
AIM_PARTS = "intra", "inter"

_ENERGY_OR_LOUDNESS = Role.ENERGY, Role.LOUDNESS
_ENERGY = *_ENERGY_OR_LOUDNESS, Role.TEMPO
_STYLE = Role.STYLE, Role.GENRE, Role.SOUND, Role.DECADE, *_ENERGY
_SOUND = Role.SOUND, Role.STYLE, Role.GENRE, Role.DECADE, *_ENERGY


class RoleAim(NamedTuple):
    """A preset's aim: a goal, and the roles to try for its column, best first."""

    goal: Goal | Trend
    roles: tuple[Role, ...]


class Preference(NamedTuple):
    """Prefers the songs on one side of a percentile, in the first usable column of `names`.

    If there is none, it prefers the songs of these `styles`.
    """

    names: tuple[str, ...]
    sign: Literal["<", ">"]
    percentile: int
    styles: tuple[str, ...] = ()


@dataclass(frozen=True)
class Preset:
    """A named pair of aims, and optionally the songs to prefer."""

    title: str
    domain: Domain
    intra: RoleAim
    inter: RoleAim
    preferred: tuple[Preference, ...] = ()
    """Which songs it prefers, the most important preference first."""
    preference_label: str = ""
    """The preferred songs in words, such as "calmer"."""

    @property
    def name(self) -> str:
        return preset_name(self.title)

    def lacks(self, library: Library) -> str:
        """Name the roles that this preset needs and the library lacks, or return an empty text."""
        unmet = (aim for aim in (self.intra, self.inter) if not _column_for(aim, library))
        return " and ".join(_NAME_IN_MESSAGES.get(aim.roles[0], aim.roles[0]) for aim in unmet)

    @property
    def implies_rules(self) -> bool:
        """Whether a recipe keeps its name, because it implies more than aims and preferences."""
        return False

    def fields(self, library: Library) -> dict[str, Any]:
        """Return the keywords of `Recipe` that it stands for, or raise `RecipeError`."""
        aims = {part: self.aim(library, part) for part in AIM_PARTS}
        name = self.name if self.implies_rules else None
        return {**aims, "prefer": self.preferences(library), "preset": name}

    def aim(self, library: Library, part: str) -> str:
        """Return the aim for "intra" or "inter" as a recipe writes it.

        Without a usable column, an aim with fall-back roles is off, and any other is refused.
        """
        goal, (role, *fall_backs) = aim = getattr(self, part)
        if column := _column_for(aim, library):
            return f"{goal}:{column.name}"
        if fall_backs:
            return OFF
        measured = {Role.TEMPO: Role.TEMPO, Role.POPULARITY: Role.LOUDNESS}.get(role)
        given = _MADE_FROM.get(role, role)
        remedy = (
            "Measure the songs, or choose another preset."
            if measured and unmeasured(library, measured).any()
            else f"Choose your own columns, or say which holds it (--role 'COLUMN={given}')."
        )
        lack = f"{self.lacks(library)}, which no {library.domain.item} here has"
        raise RecipeError(f"{self.title} needs {lack}. {remedy}", "preset")

    def notes(self, library: Library, parts: Iterable[str] = AIM_PARTS) -> list[str]:
        """Return a note for each aim that is off because none of its roles has a usable column."""
        notes = []
        for part in (part for part in parts if self.aim(library, part) == OFF):
            *others, last = getattr(self, part).roles
            where = "within a channel" if part == "intra" else "between channels"
            result = (
                "So a channel has no theme" if part == "intra" else "So their order is by chance"
            )
            notes.append(
                f"{self.title} goes by {', '.join(others)} or {last} {where},"
                f" and these songs do not have enough of any. {result}."
            )
        return notes

    def wanted_roles(self, library: Library, part: str) -> tuple[Role, ...]:
        """Return the roles that are worth measuring for the aim "intra" or "inter"."""
        aim: RoleAim = getattr(self, part)
        if aim.roles[0] in MEASURABLE or len(aim.roles) == 1:
            return aim.roles[:1]
        return () if first_usable(library, aim.roles[:2]) else (Role.SOUND,)

    def preferences(self, library: Library) -> tuple[str, ...]:
        """Return the filters for `prefer`: the first, and any others that leave enough songs."""
        texts, passes = list[str](), library.is_song
        for preference in self.preferred:
            if not (text := _filter_for(preference, library)) or text in texts:
                continue
            narrower = passes & parse_filter(library, text).passes
            if preference is self.preferred[0] or narrower.sum() >= _MIN_PREFERRED_SONGS:
                texts, passes = [*texts, text], narrower
        return tuple(texts)


class _FairBatches(Preset):
    """The preset that suits any table of tasks. Its rules are in `implied_rules.py`."""

    @property
    def implies_rules(self) -> bool:
        return True

    def lacks(self, library: Library) -> str:
        return ""

    def aim(self, library: Library, part: str) -> str:
        column = _label_to_vary(library) if part == "intra" else library.task_columns.workload
        return f"{getattr(self, part).goal}:{column.name}" if column else OFF

    def notes(self, library: Library, parts: Iterable[str] = AIM_PARTS) -> list[str]:
        return []


def _label_to_vary(library: Library) -> Dimension | None:
    """Return the skill, else an answer, else another label, but none that nearly all share."""

    def commonest_share(column: Dimension) -> float:
        values = np.unique(column.identities, return_counts=True)[1]
        return float(values.max() / len(library))

    skill = _of_role(library, Role.SKILL)
    labels = sorted(
        library.task_columns.labels, key=lambda c: not library.task_columns.is_answer(c)
    )
    columns = [skill] if skill and _is_usable(skill, library.is_song, 0.5) else []
    columns += [column for column in labels if isinstance(column, Dimension)]
    return next((column for column in columns if commonest_share(column) <= _NEARLY_ALL), None)


def preset_name(text: str) -> str:
    """Turn a title such as "Long drive" into its name, `long-drive`."""
    return "-".join(text.lower().translate(str.maketrans(",-_", "   ")).split())


def first_usable(
    library: Library, roles: tuple[Role, ...], rows: Mask | None = None, leniency: float = 1
) -> Dimension | None:
    """Return the column of the first role that most of these rows have, and that varies."""
    rows = library.is_song if rows is None else rows
    for role in roles:
        column = _of_role(library, role)
        share = _MIN_SHARE_FOR_A_DECADE if role is Role.DECADE else _MIN_SHARE
        if column and _is_usable(column, rows, leniency * share):
            return column
    return None


def energy_of(library: Library) -> Dimension | None:
    """Return the column that best tells calm songs from lively ones: energy, or else loudness."""
    return first_usable(library, _ENERGY_OR_LOUDNESS)


def _is_usable(column: Dimension, rows: Mask, share: float) -> bool:
    """Return whether at least this share of the rows has a value, and the values vary."""
    known = rows & ~column.missing
    if not known.any() or known.sum() < share * rows.sum():
        return False
    if isinstance(column, NumberColumn):
        values = column.numbers[known]
        return bool(values.min() < values.max()) and not column.is_too_large
    if isinstance(column, LabelColumn):  # labels that all differ are never similar
        return 1 < len(np.unique(column.identities[known])) < known.sum()
    return True


def _column_for(aim: RoleAim, library: Library) -> Dimension | None:
    if len(aim.roles) > 1:
        return first_usable(library, aim.roles)
    column = _of_role(library, aim.roles[0])
    if column and column.role is Role.GENRE and (style := _of_role(library, Role.STYLE)):
        return style if (~style.missing).sum() >= _MIN_SHARE * (~column.missing).sum() else column
    return column


def _of_role(library: Library, role: Role) -> Dimension | None:
    """Return the column with this role, if items can be compared on it."""
    column = library.by_role(role)
    if role is Role.ENERGY and column and (measured := override_column(library, role)):
        column = measured if measured.missing.sum() < column.missing.sum() else column
    if role is Role.STYLE and isinstance(column, LabelColumn):
        # A stray song of another style does not make a library varied.
        return column if (np.bincount(column.codes) > 1).sum() >= _FEWEST_STYLES else None
    return column if isinstance(column, Dimension) and not column.missing.all() else None


def _filter_for(preference: Preference, library: Library) -> str:
    """Return a preference as a filter on this library, or an empty text if no column suits."""
    names, sign, percentile, styles = preference
    for name in names:
        column = library.column(name) if library.has_column(name) else None
        column = _of_role(library, name) if isinstance(name, Role) else column
        if name is Role.POPULARITY and column and copies_loudness(library, column):
            continue
        if isinstance(column, NumberColumn) and _is_usable(column, library.is_song, 0.5):
            known = np.sort(column.numbers[library.is_song & ~column.missing])
            limit = known[len(known) * percentile // 100]
            passes_all = limit == known[0 if sign == ">" else -1]
            return f"{column.name}{sign}{'' if passes_all else '='}{limit:.15g}"
    if isinstance(style := _of_role(library, Role.STYLE), LabelColumn):
        present = [name for name in styles if name in style.labels]
        if np.isin(style.cells, present).mean() >= _MIN_PREFERRED_SHARE:
            return f"{style.name}={'|'.join(present)}"
    return ""


def _from_the_paper(
    title: str, domain: Domain, intra: tuple[Goal, Role], inter: tuple[Goal, Role]
) -> Preset:
    return Preset(title, domain, RoleAim(intra[0], intra[1:]), RoleAim(inter[0], inter[1:]))


_FOR_DANCING = (
    *("dance", "disco", "pop", "hip hop", "R&B", "soul"),
    *("latin", "afrobeats", "reggae", "drum and bass"),
)
_CALM = "ambient", "classical", "jazz", "folk", "easy listening", "soundtrack"
# A party has no ballads, even at the calm ends of its curve.
_FOR_A_PARTY = (
    Preference(_ENERGY_OR_LOUDNESS, ">", 33),
    Preference(("danceability", "dnce"), ">", 55, _FOR_DANCING),
    Preference((Role.POPULARITY,), ">", 40),
)
_FOR_FOCUS = (
    Preference(_ENERGY, "<", 50, _CALM),
    Preference((Role.ENERGY,), "<", 50, _CALM),  # loudness alone would pass old punk records
    Preference(SPEECHINESS, "<", 50),
)

FAIR_BATCHES = _FairBatches(
    "Fair batches", TASKS, RoleAim(MAX, (Role.SKILL,)), RoleAim(MIN, (Role.DURATION, Role.REWARD))
)

PRESETS = {
    preset.name: preset
    for preset in (
        Preset(
            "Party",
            MUSIC,
            RoleAim(MIN, _STYLE),
            RoleAim(Trend.PEAK, _ENERGY),
            _FOR_A_PARTY,
            "more danceable and popular",
        ),
        Preset("Build up", MUSIC, RoleAim(MIN, _STYLE), RoleAim(Trend.RISE, _ENERGY)),
        Preset("Wind down", MUSIC, RoleAim(MIN, _STYLE), RoleAim(Trend.FALL, _ENERGY)),
        Preset("Focus", MUSIC, RoleAim(MIN, _SOUND), RoleAim(MIN, _ENERGY), _FOR_FOCUS, "calmer"),
        _from_the_paper("Long drive", MUSIC, (MAX, Role.TEMPO), (MIN, Role.POPULARITY)),
        _from_the_paper("Theme party", MUSIC, (MIN, Role.DECADE), (MAX, Role.GENRE)),
        _from_the_paper("Sunday morning", MUSIC, (MAX, Role.POPULARITY), (MAX, Role.GENRE)),
        _from_the_paper("Learn music", MUSIC, (MAX, Role.GENRE), (MAX, Role.TEMPO)),
        _from_the_paper("Artist sets", MUSIC, (MIN, Role.ARTIST), (MIN, Role.TEMPO)),
        FAIR_BATCHES,
        _from_the_paper("One skill at a time", TASKS, (MIN, Role.SKILL), (MAX, Role.REWARD)),
        _from_the_paper("Mixed skills, even pay", TASKS, (MAX, Role.SKILL), (MIN, Role.REWARD)),
        _from_the_paper("Steady work", TASKS, (MIN, Role.CREATED), (MIN, Role.SKILL)),
        _from_the_paper("Most variety", TASKS, (MAX, Role.DURATION), (MAX, Role.SKILL)),
    )
}
