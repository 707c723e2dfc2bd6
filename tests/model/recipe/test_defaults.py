import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqdiv_gui import api
from seqdiv_gui.model.composing.compose import compose
from seqdiv_gui.model.recipe.defaults import suggest_recipe
from seqdiv_gui.sources.load import load
from support import rows_of


@pytest.mark.parametrize(
    ("source", "aims", "lengths"),
    [
        ("sample:songs", ("min:style", "rise:energy"), [10] * 5),
        ("sample:tasks", ("max:skill", "min:duration"), [10] * 30),
    ],
)
def test_the_samples_open_with_a_sensible_recipe(source, aims, lengths):
    library = load([source])
    recipe = suggest_recipe(library)
    assert (recipe.intra, recipe.inter) == aims
    assert [len(rows) for rows in rows_of(compose(library, recipe))] == lengths


@pytest.mark.parametrize(
    ("columns", "aims"),
    [
        ("genre year energy bpm", "min:style rise:energy"),
        ("one_style year bpm", "min:genre rise:bpm"),
        ("few_genres year bpm", "min:decade rise:bpm"),
        ("few_genres energy bpm", "min:energy rise:energy"),
        ("few_genres", "min:style off"),
        ("album duration popularity", "off off"),
    ],
)
def test_the_aims_for_music_fall_back_in_order(columns, aims):
    rows, styles = range(200), ["Glam rock", "Motown", "Deep house"]
    every = {
        "genre": ("genre", [styles[n % 3] for n in rows]),
        "one_style": ("genre", [("Deep house", "Techno")[n % 2] for n in rows]),
        "few_genres": ("genre", [styles[n % 3] if n < 80 else "" for n in rows]),
        "year": ("year", [1960 + n % 50 for n in rows]),
        "album": ("album", [f"Album {n % 9}" for n in rows]),
    }
    chosen = dict(every.get(name, (name, [100 + n % 70 for n in rows])) for name in columns.split())
    songs = {"title": [f"Song {n}" for n in rows], "artist": [f"Band {n % 50}" for n in rows]}
    recipe = suggest_recipe(api.load(pd.DataFrame(songs | chosen)))
    assert f"{recipe.intra} {recipe.inter}" == aims


def test_a_method_that_knows_no_curves_is_not_given_one(seqdiv, tmp_path):
    assert api.compose("sample:songs", api.Recipe(method="paper")).recipe.inter == "min:energy"
    seqdiv("compose", "sample:songs", "-o", project := tmp_path / "mix.seqdiv")
    status, out, _ = seqdiv("compose", project, "--method", "paper")
    assert (status, "Inter (min:energy)" in out) == (0, True)


@given(st.lists(st.lists(st.sampled_from(["", "1", "2"]), min_size=3, max_size=3), min_size=1))
def test_the_suggestion_can_always_be_met(rows):
    library = api.load(pd.DataFrame(rows), kinds=dict.fromkeys("012", "number"))
    assert compose(library, suggest_recipe(library)).filled
