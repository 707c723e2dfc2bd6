import pytest

from seqdiv_gui import Recipe, load
from seqdiv_gui.engine.search import annealer, compiler
from seqdiv_gui.model.composing.compose import compose
from support import rows_of


class Waits(Exception):
    pass


@pytest.mark.parametrize(
    "asked",
    [
        {"preset": "party", "minutes": 90, "first": "title=Slow Mirror"},
        {"preset": "build-up", "minutes": 45, "shuffle": 2, "pins": {7: 1}},
        {"intra": "min:style", "k": 5, "l": 10, "total": "duration=..36:00"},
        {"intra": "min:year", "k": 3, "l": 14, "together": "album"},
    ],
)
def test_a_draft_keeps_the_rules_before_the_search_is_loaded_and_changes_no_answer(
    monkeypatch, asked
):
    def wait(_):
        raise Waits

    library, recipe, drafts = load("sample:songs"), Recipe(**asked), []
    usual = compose(library, recipe)
    monkeypatch.setattr(compiler, "is_loaded", lambda: False)
    assert rows_of(compose(library, recipe, preview=lambda make: make())) == rows_of(usual)

    monkeypatch.setattr(annealer, "load_kernel", wait)
    with pytest.raises(Waits):
        compose(library, recipe, preview=lambda make: drafts.append(make()))
    assert drafts[0].recipe == usual.recipe
    assert [found.message for found in drafts[0].broken_rules if not found.rule.is_soft] == []
