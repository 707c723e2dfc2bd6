import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from seqdiv_gui import Recipe, SeqDivError, compose, export, load
from seqdiv_gui.model.composition import edits
from seqdiv_gui.model.composition.places import Place
from seqdiv_gui.model.composition.replacements import replacements
from support import at, every_row, read_csv, rows_of, values

GENRES = "glam rock", "motown", "deep house", "bebop", "dance pop", "drill"


def library_of(count, *, artists=60, seed=0, **columns):
    random = np.random.default_rng(seed)
    artist = random.integers(artists, size=count)
    songs = {
        "title": [f"Song {n}" for n in range(count)],
        "artist": [f"Band {n}" for n in artist],
        "album": [f"Album {n}/{random.integers(3)}" for n in artist],
        "genre": [GENRES[n % len(GENRES)] for n in artist],
        "duration": random.integers(150, 300, count),
        "energy": random.random(count).round(3),
        "tempo": random.integers(70, 170, count),
    }
    return load(pd.DataFrame(songs | columns), domain="music")


def placed(composition, column="title"):
    return [values(composition.library, column)[row] for row in composition.solution.items]


def unmet(composition):
    return [rule.text for rule in composition.rules if not rule.met]


@pytest.fixture(scope="module")
def large():
    return library_of(2000, artists=120)


def test_the_studio_version_and_the_better_file_play(seqdiv, write, tmp_path):
    source = write(
        "title,artist,path\nBlue (Live),Ann,a.flac\nBlue,Ann,b.mp3\nBlue,Ann,c.flac\n"
        "Red (Skit),Ann,d.mp3\nRed,Bob,e.mp3\n"
    )
    report = json.loads(seqdiv("compose", source, "--json")[1])
    assert sorted(report["sessions"][0]["rows"]) == [2, 4]
    assert report["unused"] == [0, 1, 3]
    assert report["kept_out"] == [
        {"row": 0, "reason": "other versions of a song"},
        {"row": 1, "reason": "other versions of a song"},
        {"row": 3, "reason": "skits and interludes"},
    ]
    export(compose(source), tmp_path / "mix.csv", leftovers=True)
    assert read_csv(tmp_path / "mix left out.csv")[-1][-1] == "unused: skits and interludes"


@pytest.mark.parametrize(
    ("recipe", "count", "rules"),
    [
        ({}, 2, 4),
        ({"allow": "duplicates"}, 3, 3),
        ({"allow": "Oddities, duplicates"}, 4, 2),
        ({"allow": ["all"]}, 4, 0),
        ({"k": 1}, 4, 0),
        ({"l": 4}, 4, 0),
        ({"pick": "best"}, 4, 0),
        ({"method": "paper"}, 4, 0),
    ],
)
def test_where_the_house_rules_apply(table, recipe, count, rules):
    library = table("title,artist\nBlue,Ann\nBlue,Ann\nIntro,Bob\nRed,Cy\n")
    composition = compose(library, Recipe(**recipe))
    assert (len(placed(composition)), len(composition.rules)) == (count, rules)


def test_an_unknown_house_rule_is_refused():
    with pytest.raises(SeqDivError, match="'skits' is no house rule"):
        Recipe(allow="skits")


def test_a_rule_gives_way_as_little_as_it_can_and_says_where(table):
    library = table("title,artist\nBlue,Ann\nBlue,Ann\nIntro,Bob\nRed,Cy\n")
    composition = compose(library, Recipe(k=1, l=3))
    assert sorted(placed(composition)) == ["Blue", "Intro", "Red"]
    assert unmet(composition) == ["No skits, snippets, long mixes or other oddities"]
    assert "is not fully met: channel 1 has 'Intro'" in composition.warnings[0]


def test_a_pinned_version_takes_the_place_of_the_better_one(table):
    library = table("title,artist\nBlue,Ann\nBlue (Live),Ann\nRed,Cy\n")
    assert sorted(placed(compose(library, Recipe(pins={1: 0})))) == ["Blue (Live)", "Red"]


def test_what_the_filter_asks_for_is_no_oddity():
    titles = [f"{'Christmas ' * (n < 30)}Song {n}" for n in range(200)]
    library = library_of(200, title=titles)
    assert not any("Christmas" in title for title in placed(compose(library)))
    carols = compose(library, Recipe(where="title~christmas"))
    assert len(placed(carols)) == 30
    assert "Most of these are Christmas songs, so those are not kept out." in carols.warnings


@pytest.mark.parametrize("method", ["best", "fast"])
@pytest.mark.parametrize("pick", [None, "top:energy"])
def test_no_artist_takes_over(method, pick):
    artists = ["Ann" if n < 600 else f"Band {n % 50}" for n in range(1000)]
    library = library_of(1000, artist=artists, energy=np.linspace(1, 0, 1000))
    composition = compose(library, Recipe(intra="min:energy", method=method, pick=pick))
    assert Counter(placed(composition, "artist")).most_common(1)[0][1] <= 10
    for rows in rows_of(composition):
        assert Counter(artists[row] for row in rows).most_common(1)[0][1] <= 3


def test_an_artist_that_is_similar_on_purpose_fills_a_channel(large):
    composition = compose(large, Recipe(preset="artist-sets"))
    assert sorted(Counter(placed(composition, "artist")).values()) == [10] * 5


def test_varied_beats_a_shuffle_without_the_extremes(large):
    composition = compose(large, Recipe(intra="max:energy"))
    standing, energy = composition.explanation["intra"], placed(composition, "energy")
    assert standing.value > 1.2 * standing.shuffle
    assert 0.02 < min(energy) < max(energy) < 0.98


@pytest.mark.parametrize("recipe", [{}, {"minutes": 100}, {"method": "fast"}])
def test_each_style_has_its_turn_before_the_largest_returns(recipe):
    genres = ["drill" if n % 2 else GENRES[n // 2 % 5] for n in range(4000)]
    composition = compose(library_of(4000, artists=200, genre=genres), Recipe(**recipe))
    assert composition.intra == 0
    assert len(set(placed(composition, "style"))) == 5


def test_varied_tempo_is_not_made_of_halves_and_doubles(large):
    tempos = np.sort(placed(compose(large, Recipe(intra="max:tempo")), "tempo"))
    assert 1.5 < tempos[-20:].mean() / tempos[:20].mean() < 1.85


def test_a_shuffle_is_mostly_new(large):
    one, two = (set(placed(compose(large, Recipe(shuffle=n)))) for n in (1, 2))
    assert len(one & two) <= 12


def test_replacements_keep_the_house_rules(table):
    library = table("title,artist\nBlue,Ann\nRed,Bob\nBlue (Live),Ann\nIntro,Cy\nGreen,Di\n")
    composition = compose(library, Recipe(k=1, l=2, pins={0: 0, 1: 0}))
    assert [found.row for found in replacements(composition, Place(1), 5)] == [4]
    edited = edits.move_items(composition, at(2), 0, 0)
    assert unmet(edited) == ["No song twice"]


def test_preferred_songs_go_first_and_the_rest_fill_up(large):
    assert min(placed(compose(large, Recipe(prefer="tempo>=140")), "tempo")) >= 140
    tempos = placed(compose(large, Recipe(intra="off", prefer="tempo=140")), "tempo")
    assert (len(tempos), tempos.count(140)) == (50, values(large, "tempo").count(140))


def test_a_few_preferred_songs_all_play(large):
    titles = placed(compose(large, Recipe(prefer="title=Song 7|Song 8", allow="oddities")))
    assert {"Song 7", "Song 8"} <= set(titles)
    assert "passes 'title~zzz'" in compose(large, Recipe(prefer="title~zzz")).notes[0]


def test_an_artist_that_the_filter_asks_for_may_take_over(large):
    assert unmet(compose(large, Recipe(where="artist=Band 3"))) == []


def test_the_highest_values_keep_the_cap_where_most_of_them_tie():
    artists, plays = ["Ann"] * 3 + [f"Band {n % 30}" for n in range(297)], [9] * 3 + [0] * 297
    library = library_of(300, artist=artists, plays=plays, genre=["bebop"] * 3 + ["drill"] * 297)
    assert unmet(compose(library, Recipe(intra="min:genre", k=6, l=3, pick="top:plays"))) == []


def test_a_few_ratings_do_not_empty_the_playlist():
    library = library_of(300, rating=[n % 5 + 1 if n < 12 else None for n in range(300)])
    assert len(placed(compose(library, Recipe(preset="sunday-morning")))) == 50


@pytest.mark.parametrize("preset", [None, "party", "build-up", "wind-down", "focus"])
@pytest.mark.parametrize(
    ("library", "count", "note"),
    [
        (lambda: library_of(12), 12, "With only 12 songs"),
        (lambda: library_of(200, artists=1), 50, "50 songs by 'Band 0'"),
        (lambda: library_of(11, artists=1, album="One"), 11, "With only 11 songs"),
        (lambda: library_of(80, duration=3600), 50, "Most of these are tracks over 15 minutes"),
        (
            lambda: library_of(80, title=[f"Sonata {n}: I. Allegro" for n in range(80)]),
            50,
            "movements of longer works",
        ),
        (
            lambda: load(pd.DataFrame({"path": [f"{n}.mp3" for n in range(80)]}), domain="music"),
            50,
            "do not have enough of any|no theme",
        ),
    ],
)
def test_a_lopsided_library_gives_a_playlist_and_a_note(library, count, note, preset):
    composition = compose(library(), Recipe(preset=preset))
    assert len(composition.solution.items) == count
    assert any(part in " ".join(composition.warnings) for part in note.split("|"))


@settings(max_examples=60)
@given(st.data())
def test_the_house_rules_never_cause_a_refusal(data):
    def one_of(*choices):
        return data.draw(st.sampled_from(choices))

    count, random = one_of(4, 13, 55, 130), np.random.default_rng(one_of(*range(20)))
    titles = random.choice(["Intro", *map(str, range(one_of(3, 30, 300)))], count)
    library = library_of(count, artists=one_of(1, 3, 50), title=[f"Song ({t})" for t in titles])
    recipe = Recipe(
        **one_of({}, {"k": 2, "l": 2}, {"k": 5, "l": 10}, {"lengths": [1, 9]}, {"minutes": 40}),
        **one_of({}, {"preset": "party"}, {"intra": "max:tempo"}, {"intra": "min:tempo,energy"}),
        **one_of({}, {"at_most": "2:genre"}, {"at_most_overall": "9:genre"}, {"balance": "genre"}),
        **one_of({}, {"pick": "top:energy"}, {"pins": {0: 0, 1: 0}}, {"first": "energy>0.5"}),
        method="fast",
        shuffle=one_of(0, 1),
    )
    try:
        composition = compose(library, recipe)
    except SeqDivError:
        with pytest.raises(SeqDivError):
            compose(library, replace(recipe, allow="all"))
    else:
        assert every_row(composition) == list(range(count))
        assert all(broken.rule.is_soft for broken in composition.broken_rules)
