import json

import numpy as np
import pandas as pd
import pytest

from seqdiv_gui import Recipe, compose, export, load
from seqdiv_gui.plots.catalogue import drawings
from support import inter, intra, read_csv, rows_of, values


def column_of(cells, header="x"):
    return load(pd.DataFrame({"n": range(len(cells)), header: cells}))


@pytest.mark.parametrize(
    "cell",
    [
        "[0.5, -1.25, 2]",
        "[ 0.5  -1.25\n  2.  ]",
        "(0.5,-1.25,2)",
        "{5e-1,-1.25,2}",
        "0.5 -1.25 2",
        "0.5,-1.25,2",
        "0,5; -1,25; 2",
        "[[0.5, -1.25, 2]]",
        "array([0.5, -1.25, 2.], dtype=float32)",
        "tensor([ 0.5000, -1.2500,  2.0000])",
        "[np.float32(0.5), np.float32(-1.25), np.float32(2.0)]",
        [0.5, -1.25, 2],
        np.array([0.5, -1.25, 2], np.float32),
    ],
    ids=repr,
)
def test_spellings(cell):
    library = column_of([cell] * 3)
    assert (library.column("x").kind, values(library, "x")[0]) == ("vector", [0.5, -1.25, 2])


@pytest.mark.parametrize(
    "cells",
    [
        ["[21, 103]", "[4, 17]"],
        ["(0.394, 0.73]", "(0.73, 1.5]"],
        ["[0.0, 0.5]", "[0.5, 1.0]"] * 2,
        ["(512, 512)", "(640, 480)"],
        ["[1, 2, 3]", "[4, 5, 6]", "[1, 1, 2]"],
        ["1,234,567.5", "2,345,678.5"],
        ["555 123 4567", "555 555 1234"],
        ["1.2.3", "1.2.4"],
        ["1,5", "2,5"],
        ["(1.5) first", "(2.5) second"],
        ["12-03-2020 10.30", "13-03-2020 11.45"],
    ],
    ids=repr,
)
def test_ids_and_single_numbers_are_no_vectors(cells):
    assert column_of(cells).column("x").kind != "vector"


def test_a_header_or_a_chosen_kind_makes_whole_numbers_a_vector():
    assert values(column_of(["[1, 2]", "[3, 4]"], "Text embedding"), "text embedding")[1] == [3, 4]
    frame = pd.DataFrame({"x": ["1 2", "3 4"]})
    assert values(load(frame, kinds={"x": "vector"}), "x") == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("cell", "fault"),
    [
        ("[1.5, 2]", "has length 2 where most have 3,"),
        ("[1.5, nan, 2]", "is not a list of numbers"),
        ("[1.5, 1e999, 2]", "is not a list of numbers"),
        ("[1.5,, 2, 3]", "is not a list of numbers"),
        ("[1.5 ... 2]", "is not a list of numbers"),
    ],
)
def test_an_odd_cell_is_missing_and_its_line_is_named(write, cell, fault):
    cells = ["[0.5, 1, 2]", cell, "[]", "[1.5, 1, 0]", ""]
    library = load(write("id,embedding\n" + "".join(f'{n},"{c}"\n' for n, c in enumerate(cells))))
    assert values(library, "embedding") == [[0.5, 1, 2], None, None, [1.5, 1, 0], None]
    (warning,) = library.warnings
    assert f"line 3: '{cell}' under 'embedding' {fault} and counts as missing." in warning
    assert compose(library, Recipe(intra="min:embedding", missing="fill", k=1)).intra == 2.5


def test_arrays_that_numpy_abbreviated_are_reported():
    library = column_of([str(np.linspace(-n, 1, 2000)) for n in range(3)])
    assert "has lost most of its numbers" in library.warnings[0]


def test_two_sources_must_agree_in_length(write):
    paths = [
        write(json.dumps([{"id": n, "e": [0.5] * width} for n in range(count)]), f"{width}.json")
        for width, count in ((3, 3), (4, 2))
    ]
    library = load(paths)
    assert library.column("e").missing.tolist() == [False] * 3 + [True] * 2
    assert library.warnings[0].startswith("4.json")


@pytest.mark.parametrize("goals", [("min", "max"), ("max", "min")])
def test_scores_projects_plots_and_exports(tmp_path, goals):
    rows = np.random.default_rng(0).normal(size=(40, 5)).round(3).tolist()
    pd.DataFrame({"id": range(40), "e": rows}).to_csv(source := tmp_path / "a.csv", index=False)
    old = compose(source, Recipe(intra=f"{goals[0]}:e", inter=f"{goals[1]}:e", k=4))
    export(old, project := tmp_path / "x.seqdiv")
    new = compose(project)
    assert new.intra == pytest.approx(intra(rows, rows_of(old)))
    assert new.inter == pytest.approx(inter(rows, rows_of(old)))

    centred = rows - np.mean(rows, axis=0)
    component = centred @ np.linalg.svd(centred).Vh[0]
    means = [component[session].mean() for session in rows_of(new)]
    assert np.abs(drawings(new)["Means"].marks[0].y) == pytest.approx(np.abs(means))
    export(new, tmp_path / "out.csv")
    assert read_csv(tmp_path / "out.csv")[1][1] == str(rows[rows_of(new)[0][0]])


@pytest.mark.parametrize("shape", [{"k": 8}, {"k": 3, "l": 10}, {"lengths": [4, 10, 7]}])
def test_even_the_fast_method_finds_clusters_that_no_one_axis_parts(shape):
    random = np.random.default_rng(0)
    corners = np.array([[x, 2 * y, 4 * z] for x in (0, 1) for y in (0, 1) for z in (0, 1)])
    rows = corners[np.arange(80) % 8] + random.normal(0, 0.02, (80, 3))
    composition = compose(column_of(list(rows)), Recipe(intra="min:x", method="fast", **shape))
    assert {len({row % 8 for row in session}) for session in rows_of(composition)} == {1}
