import tracemalloc
from collections import Counter

import pytest

from seqdiv_gui import Recipe, compose
from seqdiv_gui.engine.problem import NoWayFound
from seqdiv_gui.errors import RecipeError
from support import library_of, rows_of


def tagged(tags, items=12):
    """Items come in fours that share all their tags."""
    cells = [";".join(f"t{row // 4}-{n}" for n in range(tags)) for row in range(items)]
    return library_of(tags=cells, pay=range(items))


def test_a_cap_with_too_few_labels_is_refused_with_the_numbers():
    with pytest.raises(
        RecipeError, match="2 batches would need 10 tasks, and the 2 different values allow 8"
    ):
        compose(library_of(x=list("ab") * 20), Recipe(k=2, l=5, at_most="2:x"))


@pytest.mark.parametrize("method", ["best", "fast"])
def test_a_tight_cap_is_met_against_the_aim(method):
    labels = [f"artist {i // 40}" for i in range(400)]
    composition = compose(
        library_of(x=labels), Recipe(intra="min:x", l=10, at_most="1:x", method=method)
    )
    assert all(len({labels[row] for row in rows}) == 10 for rows in rows_of(composition))


def test_a_cap_counts_each_tag():
    tags = ["a;b", "a", "b", "c"]
    composition = compose(library_of(x=tags), Recipe(intra="min:x", k=2, at_most="1:x"))
    assert sorted(map(sorted, rows_of(composition))) == [[0, 3], [1, 2]]


def test_a_repair_that_fails_is_tried_again_from_a_shuffle(monkeypatch):
    def fail_once(*_):
        monkeypatch.undo()
        raise NoWayFound

    monkeypatch.setattr("seqdiv_gui.engine.construct.initial.within_caps", fail_once)
    recipe = Recipe(intra="min:x", k=2, at_most="1:x", method="fast")
    sessions = rows_of(compose(library_of(x=list("aabb")), recipe))
    assert [sorted(row // 2 for row in rows) for rows in sessions] == [[0, 1], [0, 1]]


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
