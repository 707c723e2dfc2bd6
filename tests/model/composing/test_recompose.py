from dataclasses import replace

import pytest

from seqdiv_gui import Recipe, compose
from seqdiv_gui.model.composing.recompose import amended_recipe, recompose, reshuffle
from seqdiv_gui.model.composition import edits
from support import at, pinned_rows, rows_of


@pytest.mark.parametrize("preset", ["theme-party", "artist-sets", "long-drive", "steady-work"])
def test_each_shuffle_is_another_good_answer(preset):
    sample = "sample:tasks" if preset == "steady-work" else "sample:songs"
    answers = [compose(sample, Recipe(preset=preset))]
    for _ in range(3):
        answers.append(reshuffle(answers[-1], answers[-1].recipe))
    assert len({tuple(map(frozenset, rows_of(answer))) for answer in answers}) == 4
    assert rows_of(compose(sample, answers[-1].recipe)) == rows_of(answers[-1])
    if answers[0].recipe.intra.startswith("min"):
        best = answers[0].verdicts["intra"]
        assert all(answer.intra <= best.score + 0.03 * best.shuffled_score for answer in answers)


@pytest.mark.parametrize("again", [recompose, reshuffle])
def test_composing_works_around_pins_and_locks(party, again):
    stranger = party.unused[0]
    kept = edits.pin_items(edits.move_items(party, at(stranger), 1, 3), at(stranger), True)
    kept = edits.rename_session(edits.lock_sessions(kept, [4], True), 4, "Last orders")
    kept = edits.move_sessions(kept, [4], 0)
    new = again(kept, replace(kept.recipe, intra="max:energy"))
    assert new.sessions[0].rows == party.sessions[4].rows
    assert (new.title(0), new.sessions[0].locked) == ("Last orders", True)
    assert (new.sessions[2].rows[3], pinned_rows(new)) == (stranger, {stranger})
    assert not new.edited


def test_an_added_batch_can_hold_pins():
    tasks = edits.add_session(compose("sample:tasks", Recipe(method="fast")), 30)
    tasks = edits.pin_items(edits.move_items(tasks, at(7), 30, 0), at(7), True)
    new = recompose(tasks, tasks.recipe)
    assert (len(new.sessions), new.sessions[30].rows[0], new.unused) == (31, 7, ())


def test_a_length_in_place_of_minutes_keeps_the_number_of_channels():
    saved = compose("sample:songs", Recipe(minutes=60))
    recipe = amended_recipe(saved, {"l": 8})
    assert (recipe.minutes, recipe.k, recipe.l) == (None, len(saved.sessions), 8)


def test_another_preset_drops_the_old_ones_preferences_and_keeps_the_users():
    saved = compose("sample:songs", Recipe(preset="party", prefer="genre=jazz"))
    assert len(saved.recipe.prefer) > 1
    assert amended_recipe(saved, {"preset": "build-up"}).prefer == ("genre=jazz",)
