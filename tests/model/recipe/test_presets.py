import pytest

from seqdiv_gui import Recipe, SeqDivError, compose
from seqdiv_gui.model.recipe.presets import PRESETS
from support import FOUR_SONGS


@pytest.mark.parametrize(
    ("name", "sample", "aims"),
    [
        ("long-drive", "songs", "max:tempo min:popularity"),
        ("theme-party", "songs", "min:decade max:genre"),
        ("sunday-morning", "songs", "max:popularity max:genre"),
        ("Learn music", "songs", "max:genre max:tempo"),
        ("artist-sets", "songs", "min:artist min:tempo"),
        ("one-skill-at-a-time", "tasks", "min:skill max:reward"),
        ("Mixed skills, even pay", "tasks", "max:skill min:reward"),
        ("steady-work", "tasks", "min:created min:skill"),
        ("most-variety", "tasks", "max:duration max:skill"),
    ],
)
def test_presets(name, sample, aims):
    recipe = compose(f"sample:{sample}", Recipe(preset=name, method="fast")).recipe
    assert f"{recipe.intra} {recipe.inter}" == aims


def test_a_preset_says_what_is_missing_unless_that_aim_is_given(table):
    library = table(FOUR_SONGS)
    assert PRESETS["long-drive"].lacks(library) == "popularity"
    with pytest.raises(SeqDivError, match=r"Theme party needs year.*COLUMN=year"):
        compose(library, Recipe(preset="theme-party"))
    assert compose(library, Recipe(preset="long-drive", inter="off")).recipe.intra == "max:bpm"
