import pandas as pd
import pytest

from seqdiv_gui import Recipe, SeqDivError, compose, export, load
from support import every_row, rows_of


@pytest.fixture
def library(write):
    """Three genres in turn, and within each a tempo and a year that rise with the row."""
    lines = (
        f"Song {n},Artist {n // 12},{('jazz', 'rock', 'folk')[n % 3]},{60 + n / 3:g},"
        f"{1950 + n // 6},3:{n % 60:02}\n"
        for n in range(360)
    )
    return load(write("title,artist,genre,bpm,year,duration\n" + "".join(lines)))


def placed(composition):
    return sorted(composition.solution.items.tolist())


def test_the_example_and_its_nearest_are_placed_and_the_next_are_spare(library):
    composition = compose(library, Recipe(like="title=Song 90", k=1, l=5, allow="repeats"))
    assert placed(composition) == [84, 87, 90, 93, 96]
    assert len(composition.unused) == 11
    assert [group.reason for group in composition.skipped] == ["not like title=Song 90"]
    assert every_row(composition) == list(range(360))
    assert "The nearest songs were found by style, genre, bpm, year." in composition.warnings


@pytest.mark.parametrize(
    "keywords",
    [{}, {"k": 2}, {"l": 5}, {"minutes": 45}, {"k": 2, "l": 3, "at_most": "1:artist"}],
    ids=str,
)
def test_every_shape_stays_near_and_has_the_example(library, keywords):
    rows = placed(compose(library, Recipe(like="title=Song 90", **keywords)))
    assert 90 in rows
    assert len(rows) <= 50
    assert {row % 3 for row in rows} == {0}


def test_the_pool_widens_until_the_rules_can_be_met(library):
    rows = placed(compose(library, Recipe(like="title=Song 90", k=1, l=10, at_most="1:artist")))
    assert len({row // 12 for row in rows}) == 10
    assert {row % 3 for row in rows} == {0}
    with pytest.raises(SeqDivError, match="30 different"):
        compose(library, Recipe(like="title=Song 90", k=1, l=31, at_most="1:artist"))


def test_a_pick_keeps_the_example_or_says_so(library):
    def picked(pick):
        return compose(library, Recipe(like="title=Song 90", intra="max:bpm", k=1, l=2, pick=pick))

    assert placed(picked("top:bpm")) == [90, 99]
    assert "'Song 90' itself was not picked. Pin it to keep it in." in picked("best").warnings


def test_an_embedding_comes_before_tags_and_shorter_lists():
    columns = {"title": list("ABCD"), "artist": "Ann", "genre": ["jazz", "jazz", "pop", "pop"]}
    columns |= {
        "votes": [[0.5, n, 0] for n in range(4)],
        "e": [[n + 0.5] * 8 for n in (0, 9, 8, 1)],
    }
    assert placed(compose(pd.DataFrame(columns), Recipe(like="title=A", k=1, l=2))) == [0, 3]


def test_a_small_library_is_narrowed_too(write):
    lines = (f"Song {n},Ann,{('jazz', 'rock')[n % 2]}\n" for n in range(12))
    library = load(write("title,artist,genre\n" + "".join(lines)))
    assert [row % 2 for row in placed(compose(library, Recipe(like="title=Song 1")))] == [1] * 5
    assert len(placed(compose(library, Recipe(like="title=Song 1", l=6)))) == 6


def test_an_example_that_the_aims_cannot_place_is_named(write):
    source = write("title,genre,bpm\nA,jazz,\nB,jazz,90\nC,rock,100\n")
    composition = compose(source, Recipe(like="title=A", intra="min:tempo"))
    assert placed(composition) == [1]
    assert composition.warnings[-1].startswith("'A' has no bpm, so it is left out itself.")


def test_each_of_several_examples_draws_its_own_neighbours(library):
    recipe = Recipe(like=["title=Song 30", "title=Song 301"], k=2, l=3)
    assert placed(compose(library, recipe)) == [27, 30, 33, 298, 301, 304]


def test_a_filter_may_leave_out_the_examples_and_a_pin_stays(library):
    recipe = Recipe(like="title=Song 90", where="artist!=Artist 7", k=1, l=3, pins={359: 0})
    assert placed(compose(library, recipe)) == [96, 99, 359]


def test_a_shuffle_keeps_the_example_and_changes_its_company(library):
    answers = [
        placed(compose(library, Recipe(like="title=Song 90", k=1, l=8, shuffle=n)))
        for n in range(3)
    ]
    assert len(set(map(tuple, answers))) == 3
    assert all(90 in rows for rows in answers)


def test_a_project_keeps_it(library, tmp_path):
    export(old := compose(library, Recipe(like="title=Song 90")), project := tmp_path / "x.seqdiv")
    assert (compose(project).recipe, rows_of(compose(project))) == (old.recipe, rows_of(old))


def test_tasks_go_by_their_topic():
    texts = ["lost my luggage", "bitter coffee", "luggage was lost", "the coffee is bitter"]
    composition = compose(pd.DataFrame({"text": texts}), Recipe(like="text~my luggage", k=1, l=2))
    assert placed(composition) == [0, 2]


def test_refusals(library):
    with pytest.raises(SeqDivError, match="No song passes 'title=Blue', so none can be like it"):
        compose(library, Recipe(like="title=Blue"))
    with pytest.raises(SeqDivError, match="nothing to tell which tasks are like those"):
        compose(pd.DataFrame({"n": range(9)}), Recipe(like="n=1"))
