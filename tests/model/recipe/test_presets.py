import pytest

from seqdiv_gui import Recipe, SeqDivError, compose
from seqdiv_gui.model.recipe.presets import PRESETS
from support import FOUR_SONGS


@pytest.mark.parametrize(
    ("name", "sample", "aims"),
    [
        ("party", "songs", "min:style peak:energy"),
        ("build-up", "songs", "min:style rise:energy"),
        ("wind-down", "songs", "min:style fall:energy"),
        ("focus", "songs", "min:style min:energy"),
        ("long-drive", "songs", "max:tempo min:popularity"),
        ("theme-party", "songs", "min:decade max:style"),
        ("sunday-morning", "songs", "max:popularity max:style"),
        ("Learn music", "songs", "max:style max:tempo"),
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


@pytest.mark.parametrize(
    ("preset", "column", "prefer"),
    [
        ("focus", "energy", ("energy<=400",)),
        ("focus", "loudness", ("loudness<=400", "style=ambient|jazz")),
        ("party", "energy", ("energy>=264", "style=pop")),
    ],
)
def test_styles_stand_in_for_what_a_preset_prefers(table, preset, column, prefer):
    genres = "punk", "bebop", "new age", "dance pop"
    lines = "".join(f"Song {n},Band {n % 90},{genres[n % 4]},{n}\n" for n in range(800))
    library = table(f"title,artist,genre,{column}\n{lines}")
    assert PRESETS[preset].preferences(library) == prefer


def test_a_party_that_is_too_short_for_a_peak_rises():
    composition = compose("sample:songs", Recipe(preset="party", minutes=15))
    assert (composition.recipe.inter, len(composition.sessions)) == ("rise:energy", 2)
