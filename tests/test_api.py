import pandas as pd
import pytest

import seqdiv_gui
from seqdiv_gui import Recipe, SeqDivError, compose, export, load, trade_off


def test_every_offered_name_exists():
    assert all(hasattr(seqdiv_gui, name) for name in seqdiv_gui.__all__)


def test_a_dataframe_keeps_its_types_and_rows_count_by_position(tmp_path):
    frame = pd.DataFrame(
        {
            "pay": [1.0, None, 0.25],
            "when": pd.to_datetime(["2020-01-01", None, "2020-01-03"]),
            "takes": pd.to_timedelta([90, 3600.5, None], unit="s"),
            "tags": [["a", "b"], ["b"], None],
        },
        index=[7, 7, 3],
    )
    before, library = frame.copy(), load(frame)
    assert [[column.value(row) for row in range(3)] for column in library.columns] == [
        [1, None, 0.25],
        ["2020-01-01", None, "2020-01-03"],
        [90, 3600.5, None],
        [["a", "b"], ["b"], None],
    ]
    composition = compose(frame, Recipe(intra="min:pay", order="up:pay"))
    assert (composition.sessions[0].rows, composition.skipped[0].rows) == ((2, 0), (1,))
    export(composition, str(tmp_path / "out.csv"))
    assert pd.read_csv(tmp_path / "out.csv")["pay"].tolist() == [0.25, 1]
    assert frame.equals(before)


def test_a_recipe_is_a_value():
    lengths = [2, 3]
    recipe = Recipe(lengths=lengths, where="x>1")
    lengths.append(4)
    assert recipe == Recipe(lengths=(2, 3), where=["x>1"])


@pytest.mark.parametrize(
    "mistake",
    [
        lambda: Recipe(k=2.5),
        lambda: compose("sample:tasks", Recipe(at_most=[2])),
        lambda: compose("sample:tasks", Recipe(intra="min:reward=1e308")),
        lambda: Recipe(method="quick"),
        lambda: Recipe(slack=float("nan")),
        lambda: load(pd.DataFrame()),
        lambda: load([]),
        lambda: load("sample:tasks", kinds={"id": "colour"}),
    ],
)
def test_mistakes_raise_our_own_error(mistake):
    with pytest.raises(SeqDivError):
        mistake()


@pytest.mark.parametrize(
    ("name", "mistake"),
    [
        ("source", lambda _: load(pd.Series([1]))),
        ("source", lambda _: compose(3)),
        ("kinds", lambda _: load("sample:tasks", kinds=["a"])),
        ("roles", lambda _: load("sample:tasks", roles={"id": 1})),
        ("header_row", lambda _: load("sample:tasks", header_row="2")),
        ("encoding", lambda _: load("sample:tasks", encoding=8)),
        ("taste", lambda _: load("sample:tasks", taste=["jazz"])),
        ("recipe", lambda _: compose("sample:tasks", {"k": 3})),
        ("count", lambda _: trade_off("sample:tasks", count="3")),
        ("intra", lambda _: Recipe(intra=["min:x"])),
        ("lengths", lambda _: Recipe(lengths=3)),
        ("pins", lambda _: Recipe(pins=[1])),
        ("locks", lambda _: Recipe(locks={0: 1})),
        ("k", lambda _: Recipe(k="3")),
        ("composition", lambda _: export("sample:tasks", "a.csv")),
        ("path", lambda done: export(done, None)),
        ("force", lambda done: export(done, "a.csv", force="no")),
        ("replace_root", lambda done: export(done, "a.m3u", replace_root=(1, 2))),
    ],
)
def test_an_argument_of_the_wrong_type_is_named(table, name, mistake):
    with pytest.raises(TypeError, match=rf"\b{name} (must|is)"):
        mistake(compose(table("a\n1\n")))
