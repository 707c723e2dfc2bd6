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
        ("sample:songs", ("min:genre", "max:tempo"), [10] * 5),
        ("sample:tasks", ("min:skill", "max:reward"), [10] * 30),
    ],
)
def test_the_samples_open_with_a_sensible_recipe(source, aims, lengths):
    library = load([source])
    recipe = suggest_recipe(library)
    assert (recipe.intra, recipe.inter) == aims
    assert [len(rows) for rows in rows_of(compose(library, recipe))] == lengths


def test_the_suggestion_passes_over_ids_constants_and_gaps(table):
    rows = "".join(f"{i},0.01,{i if i > 4 else ''},{i % 3},{i * i}\n" for i in range(12))
    recipe = suggest_recipe(table("TaskId,reward,skill,level,size\n" + rows))
    assert (recipe.intra, recipe.inter) == ("min:level", "max:size")


def test_the_suggestion_passes_over_one_moment_and_labels_that_hardly_repeat(table):
    rows = "".join(f"2024-01-01 10:00:0{i % 2},{i % 3}\n" for i in range(12))
    recipe = suggest_recipe(table("CreationTime,level\n" + rows))
    assert (recipe.intra, recipe.inter) == ("min:level", "off")
    rows = "".join(f"Song {i},Artist {min(i, 18)},{100 + i}\n" for i in range(20))
    assert suggest_recipe(table("title,artist,bpm\n" + rows)).intra == "min:bpm"


@given(st.lists(st.lists(st.sampled_from(["", "1", "2"]), min_size=3, max_size=3), min_size=1))
def test_the_suggestion_can_always_be_met(rows):
    library = api.load(pd.DataFrame(rows), kinds=dict.fromkeys("012", "number"))
    assert compose(library, suggest_recipe(library)).filled
