"""A cap on a column whose items have very many tags."""

import tracemalloc
from collections import Counter

import pytest

from seqdiv_gui import Recipe, SeqDivError, compose
from seqdiv_gui.model import constraints
from support import library_of, rows_of


def tagged(tags, items=12):
    """Items come in fours that share all their tags."""
    cells = [";".join(f"t{row // 4}-{n}" for n in range(tags)) for row in range(items)]
    return library_of(tags=cells, pay=range(items))


@pytest.mark.parametrize(("method", "items"), [("fast", 40), ("best", 40), ("optimal", 8)])
def test_the_cap_holds_in_memory_that_grows_with_the_tags(method, items):
    recipe, peaks = Recipe(intra="min:pay", k=2, at_most="2:tags", method=method), []
    for tags in (150, 600):
        library = tagged(tags, items)
        tracemalloc.start()
        composition = compose(library, recipe)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        for rows in rows_of(composition):
            assert set(Counter(row // 4 for row in rows).values()) == {2}
    assert peaks[1] < 5 * peaks[0]


def test_too_many_shared_tags_are_refused_with_the_numbers(monkeypatch):
    monkeypatch.setattr(constraints, "_MOST_CAP_CELLS", 120)
    with pytest.raises(SeqDivError, match=r"11 tags that others share.*12 tasks the limit is 10"):
        compose(tagged(11), Recipe(k=2, at_most="2:tags"))
    assert len(compose(tagged(11), Recipe(k=2, at_most="4:tags")).sessions) == 2
