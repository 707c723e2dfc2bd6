from dataclasses import replace
from itertools import chain, pairwise

from seqdiv_gui import Recipe, compose
from seqdiv_gui.model.composing.recompose import recompose
from seqdiv_gui.model.composition import edits
from support import at, rows_of, values


def test_one_artists_songs_are_kept_apart_across_the_joins_too(songs):
    artists = values(songs, "artist")

    def clashes(**more):
        composition = compose(songs, Recipe(intra="min:tempo", l=10, method="fast", **more))
        return sum(artists[a] == artists[b] for a, b in pairwise(chain(*rows_of(composition))))

    assert clashes(spacing=False) > 20
    assert clashes() == clashes(order="shuffled") == 0


def test_another_order_keeps_the_edits_and_can_be_taken_back(songs):
    start, energy = compose(songs, Recipe(preset="long-drive")), values(songs, "energy")
    falling = recompose(start, replace(start.recipe, order="down:energy"))
    for rows in rows_of(falling):
        assert [energy[row] for row in rows] == sorted((energy[row] for row in rows), reverse=True)
    assert rows_of(recompose(falling, start.recipe)) == rows_of(start)

    edited = edits.move_items(start, at(start.unused[0]), 0, 0)
    shuffled = recompose(edited, replace(start.recipe, order="shuffled"))
    assert rows_of(shuffled) != rows_of(edited)
    assert list(map(set, rows_of(shuffled))) == list(map(set, rows_of(edited)))
