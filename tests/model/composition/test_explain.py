import numpy as np
import pytest

import support
from seqdiv_gui import Recipe, compose, load
from support import library_of, sequences


def test_the_shuffle_and_the_bounds_equal_brute_force():
    values = [1, 2, 4, 8, 16, 32]
    every = list(sequences(range(6), [2, 2, 2]))
    intras, inters = (
        np.array([score(values, s) for s in every]) for score in (support.intra, support.inter)
    )
    composition = compose(
        library_of(tempo=values), Recipe(intra="min:tempo", inter="max:tempo", k=3, method="random")
    )
    within, between = composition.explanation["intra"], composition.explanation["inter"]
    truths = composition.intra, intras.mean(), intras.min()
    assert [within.value, within.shuffle, within.bound] == pytest.approx(
        np.sqrt(np.divide(truths, 6))
    )
    truths = composition.inter, inters.mean(), inters.max()
    assert [between.value, between.shuffle, between.bound] == pytest.approx(
        np.sqrt(np.divide(truths, 2))
    )
    assert "BPM in tempo (a shuffle: 8.39; the limit: 4.77)" in within.text


def test_labels_are_explained_in_percent():
    composition = compose(library_of(x=list("aabb")), Recipe(intra="min:x", inter="max:x", k=2))
    within, between = composition.explanation.values()
    assert within.text == "Two tasks in a batch are 100% alike in x (a shuffle: 33%)."
    assert between.value == pytest.approx(100)


def test_one_sentence_tells_both_scores():
    composition = compose(load("sample:songs"), Recipe(intra="min:genre", inter="max:tempo"))
    assert composition.sentence.startswith(
        "Two songs in a channel are 100% alike in genre (a shuffle: 12%), and neighbouring"
    )


def test_a_curve_that_alike_channels_undo_is_warned_of(table):
    library = table(
        "skill,level\n" + "a,1\na,9\nb,2\nb,8\n" + "".join(f"c{n},5\n" for n in range(6))
    )
    recipe = Recipe(intra="min:skill", inter="rise:level", k=2, l=2)
    assert "no better than a shuffle" in compose(library, recipe).warnings[0]
    assert not compose(library, Recipe(inter="rise:level", k=2, l=2, pick="best")).warnings
