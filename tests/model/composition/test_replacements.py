import pytest

import support
from seqdiv_gui import Recipe, compose
from seqdiv_gui.model.composition import edits
from seqdiv_gui.model.composition.places import Place
from seqdiv_gui.model.composition.replacements import replacements
from support import library_of, rows_of, values


@pytest.mark.parametrize("length", [1, 4])
@pytest.mark.parametrize(
    ("within", "between"), [("min:tempo", "max:genre"), ("max:genre", "min:tempo")]
)
def test_replacements_against_trying_each(within, between, length):
    recipe = Recipe(intra=within, inter=between, k=3, l=length, slack=0, where="year<1970")
    composition = compose("sample:songs", recipe)
    x, y = ([v or 0 for v in values(composition.library, aim[4:])] for aim in (within, between))
    row = composition.sessions[1].rows[0]
    found = replacements(composition, Place(row), 1000)
    assert sorted(replacement.row for replacement in found) == sorted(composition.unused)
    costs = []
    for replacement in found:
        sessions = rows_of(edits.replace_item(composition, Place(row), replacement.row))
        true = support.intra(x, sessions), support.inter(y, sessions)
        assert (replacement.intra, replacement.inter) == pytest.approx(true, abs=1e-6)
        signs = (1 if aim.startswith("min") else -1 for aim in (within, between))
        costs.append([round(sign * score, 6) for sign, score in zip(signs, true, strict=True)])
    assert costs == sorted(costs)


def test_replacements_keep_the_caps():
    library = library_of(x=[0, 1, 2, 9], who=["a", "b", "a", "c"])
    composition = compose(
        library, Recipe(intra="min:x", locks={0: [0, 1]}, k=1, l=2, at_most="1:who")
    )
    assert [replacement.row for replacement in replacements(composition, Place(1), 9)] == [3]
    assert [replacement.row for replacement in replacements(composition, Place(0), 9)] == [2, 3]


def test_minutes_that_an_edit_has_broken_still_allow_a_replacement():
    composition = compose("sample:songs", Recipe(minutes=60))
    first = composition.sessions[0].places
    edited = edits.move_items(composition, support.at(*first.rows[:2]), 1, 0)
    assert "where each should last about" in edited.warnings[0]
    assert len(replacements(edited, first[2], 5)) == 5
