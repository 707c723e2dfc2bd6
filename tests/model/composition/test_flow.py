from itertools import pairwise, permutations

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from seqdiv_gui import Recipe, compose, load
from seqdiv_gui.engine.sequencing.flow import smooth_order
from seqdiv_gui.engine.sequencing.items import spaced_around
from support import rows_of, values


def played(column, recipe=None, **columns):
    songs = pd.DataFrame(columns)
    library = load(songs.assign(title=[f"Song {n}" for n in songs.index]), domain="music")
    composition = compose(library, recipe or Recipe(intra="off", k=1))
    return [values(library, column)[row] for rows in rows_of(composition) for row in rows]


def test_half_and_double_tempo_are_neighbours():
    tempos = played("tempo", tempo=[70, 100, 115, 140, 101, 116])
    assert abs(tempos.index(70) - tempos.index(140)) == 1
    assert abs(tempos.index(100) - tempos.index(101)) == 1


def test_keys_go_round_the_wheel():
    keys = played("key", key=["1A", "11A", "2A", "12A", "3A", "10A"])
    assert ["10A", "11A", "12A", "1A", "2A", "3A"] in (keys, keys[::-1])


def test_the_songs_follow_the_curve_within_each_channel():
    energy = [5, 1, 9, 3, 7, 2, 8, 4, 6, 10]
    assert played("energy", Recipe(inter="fall:energy", k=2), energy=energy) == [*range(10, 0, -1)]


def test_the_join_between_channels_counts():
    recipe = Recipe(intra="min:genre", k=2)
    tempos = played("tempo", recipe, genre=[*"aaabbb"], tempo=[110, 100, 105, 116, 111, 121])
    assert tempos in (sorted(tempos), sorted(tempos)[::-1])


def test_an_artist_goes_before_the_tempo():
    artists = played("artist", artist=[*"aabb"], tempo=[100, 100, 130, 130])
    assert all(a != b for a, b in pairwise(artists))


def test_a_song_steps_aside_from_a_pinned_one_by_its_artist():
    labels, movable = np.array([1, 1, 2, 3]), np.array([True, False, True, True])
    assert spaced_around(labels, np.zeros(4, int), movable).tolist() == [3, 1, 2, 0]


@given(
    st.lists(st.tuples(st.integers(0, 50), st.booleans(), st.booleans()), min_size=1, max_size=80)
)
def test_items_keep_their_sessions_and_fixed_places_and_never_flow_worse(entries):
    line, breaks, movable = map(np.array, zip(*entries, strict=True))
    session_of = np.cumsum(breaks & ~movable)
    order = smooth_order(session_of, movable, lambda items: gaps(line[items]), 0.0 * line)
    assert sorted(order) == list(range(len(line)))
    assert (session_of[order] == session_of).all()
    assert (order[~movable] == np.flatnonzero(~movable)).all()
    assert np.abs(np.diff(line[order])).sum() <= np.abs(np.diff(line)).sum()


def test_short_runs_are_near_the_best_order():
    random, found, best = np.random.default_rng(0), 0, 0
    for _ in range(30):
        points = random.random(6) + 1j * random.random(6)
        order = smooth_order(
            np.zeros(6, int), np.ones(6, bool), lambda items, p=points: gaps(p[items]), np.zeros(6)
        )
        found += np.abs(np.diff(points[order])).sum()
        best += np.abs(np.diff(points[list(permutations(range(6)))])).sum(axis=1).min()
    assert best <= found <= 1.03 * best


def gaps(points):
    return np.abs(points[:, :, None] - points[:, None, :]).astype(float)


def test_each_workers_songs_follow_their_own_curve():
    songs = pd.DataFrame({"title": [f"Song {n}" for n in range(30)], "energy": range(30)})
    recipe = Recipe(inter="peak:energy", k=6, l=5, workers=2)
    sessions = rows_of(compose(load(songs, domain="music"), recipe))
    assert [sessions[n][0] < sessions[n][-1] for n in (0, 2, 3, 5)] == [True, False, True, False]
