from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqdiv_gui import Recipe, SeqDivError, compose, export
from seqdiv_gui.cli.main import run
from seqdiv_gui.engine.methods import METHODS, Method
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.model.composition import edits
from support import at, library_of, with_copies

WHO = ["a", "b", "a;c", "b", "c", "a"]


@pytest.fixture(scope="module")
def capped():
    return compose(library_of(who=WHO), Recipe(intra="off", k=3, l=1, at_most="1:who"))


def test_an_edit_may_break_a_rule_and_says_where(capped, tmp_path, capsys):
    kept = with_copies(capped, [], [0, 1], [2, 3])
    broken = edits.move_items(kept, at(2), 1, 0)
    message = "The rule 'At most 1 for each who' is broken: batch 2 has 2 tasks with 'a'."
    assert (kept.warnings, broken.warnings) == ((), (message,))

    export(broken, project := tmp_path / "broken.seqdiv")
    assert run(["compose", str(project)], None) == 0
    assert f"note: {message}" in capsys.readouterr().err


@given(st.lists(st.lists(st.integers(0, 5), max_size=4), min_size=1, max_size=4))
def test_the_violations_equal_a_plain_count(capped, sessions):
    expected = {
        (index, f"{count} tasks with '{label}'")
        for index, rows in enumerate(sessions)
        for label, count in Counter(tag for row in rows for tag in WHO[row].split(";")).items()
        if count > 1
    }
    broken = with_copies(capped, *sessions).broken_rules
    assert {violation for rule in broken for violation in rule.violations} == expected


@pytest.mark.parametrize(
    ("asked", "reason"),
    [
        ({"at_most": "1:who"}, "every rule.*batch 1 has 2 tasks with 'a'"),
        ({"pins": {0: 2}}, "the pins and locks"),
        ({"locks": {1: [2, 3]}}, "the pins and locks"),
    ],
)
def test_an_answer_that_ignores_a_rule_a_pin_or_a_lock_is_refused(monkeypatch, asked, reason):
    def in_turn(problem, _callbacks):
        return Solution(np.arange(problem.needed), problem.lengths)

    monkeypatch.setitem(METHODS, "careless", Method("Careless", in_turn))
    recipe = Recipe(intra="off", lengths=[3, 2, 1], method="careless", **asked)
    with pytest.raises(SeqDivError, match=f"'careless' did not keep {reason}"):
        compose(library_of(who=WHO), recipe)
