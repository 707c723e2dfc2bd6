"""From a library and a recipe to a composition."""

from time import perf_counter

import numpy as np

from seqdiv_gui.engine.arrays import Ints
from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.engine.problem import Objective, Problem
from seqdiv_gui.errors import ColumnError, RecipeError, RecipePart
from seqdiv_gui.model.columns import Dimension, NumberColumn
from seqdiv_gui.model.composition import Composition, Measure, Session, Skipped
from seqdiv_gui.model.library import Library
from seqdiv_gui.model.recipe import Aim, Recipe
from seqdiv_gui.model.shape import session_lengths
from seqdiv_gui.progress import Progress, silent

LARGEST_NUMBER = 1e140  # whose squares can still be summed


def compose(library: Library, recipe: Recipe, progress: Progress = silent) -> Composition:
    started = perf_counter()
    progress("Composing")
    if recipe.method not in METHODS:
        raise RecipeError(
            f"There is no method '{recipe.method}'. Choose from {', '.join(METHODS)}.", "method"
        )
    intra = _measure(library, recipe.intra, "intra")
    inter = _measure(library, recipe.inter, "inter")
    columns = list(dict.fromkeys(measure.column for measure in (intra, inter) if measure))
    pool, skipped = _pool(library, columns)

    problem = Problem(
        count=len(pool),
        lengths=session_lengths(recipe, library.domain, len(pool), len(library) - len(pool)),
        intra=_objective(intra, pool),
        inter=_objective(inter, pool),
        fixed_positions=bool(recipe.lengths),
    )
    groups = METHODS[recipe.method](problem, progress)
    return Composition(
        library,
        recipe,
        intra,
        inter,
        sessions=tuple(
            Session(key, tuple(rows.tolist())) for key, rows in enumerate(groups.within(pool))
        ),
        unused=tuple(np.delete(pool, groups.items).tolist()),
        skipped=skipped,
        warnings=library.warnings + tuple(_warnings(library, columns, pool)),
        seconds=perf_counter() - started,
    )


def _measure(library: Library, aim: Aim | None, part: RecipePart) -> Measure | None:
    if aim is None:
        return None
    try:
        column = library.column(aim.column)
    except ColumnError as error:
        raise RecipeError(str(error), part) from None

    if column.missing.all():
        fault = f"No {library.domain.item} has a value for '{column.name}'. Choose another column."
    elif not isinstance(column, Dimension):
        fault = column.doubt or (
            f"'{column.name}' is text, which cannot be compared. Choose another column,"
            f" or read it as labels with --kind '{column.name}=category'."
        )
    elif isinstance(column, NumberColumn) and np.nanmax(np.abs(column.numbers)) > LARGEST_NUMBER:
        fault = f"'{column.name}' has numbers beyond {LARGEST_NUMBER:g}. Scale them down."
    else:
        return Measure(aim.goal, column)
    raise RecipeError(fault, part)


def _pool(library: Library, columns: list[Dimension]) -> tuple[Ints, tuple[Skipped, ...]]:
    """The rows that have every value needed, and the others with the first that each lacks."""
    pool, skipped = np.arange(len(library)), []
    for column in columns:
        missing = column.missing[pool]
        if missing.any():
            skipped.append(Skipped(f"no {column.name}", tuple(pool[missing].tolist())))
            pool = pool[~missing]
    if not len(pool):
        names = " and ".join(f"'{column.name}'" for column in columns)
        raise RecipeError(
            f"None of the {library.domain.item.count(len(library))} has both {names}."
            " Choose another column.",
            "inter",
        )
    return pool, tuple(skipped)


def _objective(measure: Measure | None, pool: Ints) -> Objective | None:
    return Objective(measure.column.points.take(pool), measure.goal) if measure else None


def _warnings(library: Library, columns: list[Dimension], pool: Ints) -> list[str]:
    return [
        f"Every {library.domain.item} has the same {column.name}, so it makes no difference."
        for column in columns
        if len(pool) > 1 and column.is_constant(pool)
    ]
