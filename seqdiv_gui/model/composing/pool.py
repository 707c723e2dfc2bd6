"""The pool: which items a recipe can use, and why the others are skipped."""

from collections.abc import Collection, Iterable
from pathlib import PurePath

import numpy as np

from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.composing.likeness import Ranking, pool_size, rank
from seqdiv_gui.model.composition.composition import Skipped
from seqdiv_gui.model.library.domain import MUSIC
from seqdiv_gui.model.library.filters import example_in_words, filter_in_words
from seqdiv_gui.model.library.vectors import VectorColumn
from seqdiv_gui.model.recipe.parsed import ParsedRecipe
from seqdiv_gui.model.recipe.recipe import NEVER_USE
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util.arrays import Ints, Mask
from seqdiv_gui.util.text import one_line

_Reason = tuple[str, Mask]
"""Why items are skipped, and the rows to which that applies."""


class Pool:
    """The rows that pass a recipe's filters and have the values that it needs."""

    def __init__(
        self,
        parsed: ParsedRecipe,
        kept: Collection[int] = (),
        progress: Progress = silent,
        reach: int = 1,
    ) -> None:
        """No filter removes a `kept` row, though a missing value still does.

        With `like`, a larger `reach` lets in farther rows.
        """
        self._parsed, library = parsed, parsed.library
        self._needed = parsed.needed_columns
        self._check_fixed_rows()
        is_kept = np.zeros(len(library), bool)
        is_kept[list(kept)] = True
        self.rows, self.skipped = self._select(is_kept)
        if not len(self.rows):
            counts = ", ".join(
                f"{len(group.rows):,} ({reason_in_words(parsed, group)})" for group in self.skipped
            )
            remedy = "Choose another column, or loosen the filters."
            excluded = {row for name in parsed.recipe.exclude for row in library.listed_in[name]}
            if len(excluded) == len(library):
                remedy = f"None is new. Add new {library.domain.item.many}, or exclude fewer."
            raise RecipeError(f"Every {library.domain.item} would be skipped: {counts}. {remedy}")
        self.ranking = self._narrow_to_likes(is_kept, reach, progress) if parsed.likes else None
        """With `like`, the pool's rows from the nearest."""
        for column in (*parsed.aim_columns, parsed.order.column):
            if isinstance(column, VectorColumn):
                column.vectors(progress)  # computed here, where `progress` can stop it
        self.intra_objective, self.inter_objective = parsed.objectives(self.rows)
        self.notes = tuple(self._notes())

    def _check_fixed_rows(self) -> None:
        """Refuse a pinned or locked row that lacks a needed value."""
        fixed = np.array(sorted(self._parsed.shape.fixed), np.intp)
        fixed = fixed[~self._parsed.is_check[fixed]]
        for column in self._needed:
            if len(lacking := fixed[column.missing[fixed]]):
                raise RecipeError(
                    f"'{self._parsed.library.caption.shown(int(lacking[0]))}' is pinned or locked,"
                    f" but has no {column.name}. Release it, or fill missing values."
                )

    def _select(self, is_kept: Mask) -> tuple[Ints, tuple[Skipped, ...]]:
        # Checks are meant to be used again, and are in no score.
        library, is_task = self._parsed.library, ~self._parsed.is_check
        reasons: list[_Reason] = []
        for condition in self._parsed.filters:
            fails = ~condition.passes & ~is_kept
            reasons.append((f"no {condition.column.name}", fails & condition.column.missing))
            reasons.append((f"not {condition.text}", fails))
        for name in self._parsed.recipe.exclude:
            is_listed = np.zeros(len(library), bool)
            is_listed[list(library.listed_in[name])] = True
            if library.domain is MUSIC:
                songs = library.versions.song_of
                is_listed |= np.isin(songs, songs[is_listed])
            reason = "never to be used" if name == NEVER_USE else f"in {PurePath(name).name}"
            reasons.append((one_line(reason), is_listed & is_task & ~is_kept))
        reasons += [(f"no {column.name}", column.missing & is_task) for column in self._needed]
        non_songs = [
            (reason, np.isin(np.arange(len(library)), rows) & ~is_kept)
            for reason, rows in library.non_songs_by_reason.items()
        ]
        rows, skipped = _skip(len(library), non_songs + reasons)
        # Whoever opens only podcasts, or filters for them, wants them.
        if non_songs and np.isin(rows, list(library.non_songs)).all():
            return _skip(len(library), reasons)
        return rows, skipped

    def _narrow_to_likes(self, is_kept: Mask, reach: int, progress: Progress) -> Ranking:
        parsed, is_example = self._parsed, self._parsed.is_example
        ranked, columns = rank(
            parsed.library, np.flatnonzero(is_example), self.rows, parsed.recipe.seed, progress
        )
        size = pool_size(parsed, ranked, int(is_example[self.rows].sum()), reach)
        is_near = (is_kept | parsed.is_check)[ranked] | (np.arange(len(ranked)) < size)
        if not is_near.all():
            reason = f"not like {' or '.join(like.text for like in parsed.likes)}"
            self.skipped += (Skipped(reason, tuple(np.sort(ranked[~is_near]).tolist())),)
        self.rows = np.sort(ranked[is_near])
        return Ranking(ranked[is_near], columns)

    def _like_notes(self, ranking: Ranking) -> list[str]:
        library, is_example = self._parsed.library, self._parsed.is_example
        names = ", ".join(column.name for column in ranking.columns)
        notes = [f"The nearest {library.domain.item.many} were found by {names}."]
        for column in dict.fromkeys(self._needed):
            if len(rows := np.flatnonzero(is_example & column.missing)):
                notes.append(
                    f"{library.quoted(int(rows[0]))} has no {column.name},"
                    " so it is left out itself. Fill missing values to include it."
                )
        return notes

    def _notes(self) -> list[str]:
        parsed, library = self._parsed, self._parsed.library
        used = [*self._needed, *(condition.column for condition in parsed.filters)]
        notes = list(dict.fromkeys(column.caveat for column in used if column.caveat))
        if groups := [g for g in self.skipped if g.reason in library.non_songs_by_reason]:
            counts = ", ".join(f"{len(group.rows):,} as {group.reason}" for group in groups)
            notes.append(f"Skipped what the source marks as not for a playlist: {counts}.")
        notes += self._like_notes(self.ranking) if self.ranking else []
        notes += [*parsed.notes, *(n for rule in parsed.house_rules for n in rule.notes(self.rows))]
        notes += [
            f"{one_line(name)} lists none of these {library.domain.item.many}, so it skips none."
            for name in parsed.recipe.exclude
            if not library.listed_in[name] and name != NEVER_USE
        ]
        notes += [
            f"The filter '{condition.text}' leaves out no {library.domain.item}."
            for condition in parsed.filters
            if condition.passes.all()
        ]
        notes += [
            f"No {library.domain.item} that could be used passes '{condition.text}', so none is"
            " preferred."
            for condition in parsed.preferences
            if not condition.passes[self.rows].any()
        ]
        near = " among the nearest" if self.ranking else ""
        return notes + [
            f"Every {library.domain.item}{near} has the same {column.name},"
            " so it makes no difference."
            for column in dict.fromkeys(parsed.aim_columns)
            if len(self.rows) > 1 and np.ptp(column.identities[self.rows]) == 0
        ]


def reason_in_words(parsed: ParsedRecipe, group: Skipped) -> str:
    """Return why a group is skipped, with any filter in words instead of the recipe's syntax."""
    library, recipe = parsed.library, parsed.recipe
    words = {f"not {text}": f"fails ‘{filter_in_words(library, text)}’" for text in recipe.where}
    likes = " or ".join(example_in_words(library, text) for text in recipe.like)
    words[f"not like {' or '.join(recipe.like)}"] = f"not like {likes}"
    return words.get(group.reason, group.reason)


def _skip(count: int, reasons: Iterable[_Reason]) -> tuple[Ints, tuple[Skipped, ...]]:
    """Return the rows to which no reason applies, and the others under the first that does."""
    rows, skipped = np.arange(count), dict[str, list[int]]()
    for reason, applies in reasons:
        if applies.any() and (out := applies[rows]).any():
            skipped.setdefault(reason, []).extend(rows[out].tolist())
            rows = rows[~out]
    return rows, tuple(Skipped(reason, tuple(sorted(group))) for reason, group in skipped.items())
