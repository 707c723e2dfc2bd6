"""Repeats the paper's experiments on large data (its section 4.2) with every method.

Usage: paper.py SONGS.csv FOLDER

SONGS.csv is the 10,000-song subset of the Million Song Dataset, or any table with as many tempos
and loudnesses. The tables are printed; FOLDER gets every run in runs.csv, and the figure.
"""

import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from seqdiv_gui import Recipe, compose, load

METHODS = ["best", "fast", "paper", "mmr", "kmeans", "similar", "random"]
SCENARIOS = ["min, min", "min, max", "max, min", "max, max"]
# Its Table 12: the factors for Intra and Inter, by N and k.
PRINTED = {
    (8192, 16): [(1, 1.05), (1, 0.35), (0.99, 1.06), (0.99, 0.58)],
    (1024, 128): [(1, 1), (1, 0.49), (0.98, 1.04), (0.95, 0.69)],
}


class Setting(NamedTuple):
    experiment: str
    data: str
    n: int
    k: int


POWERS_OF_K = [2**power for power in range(4, 12)]
SETTINGS = [
    *(Setting("N", "songs", 2**power, 128) for power in range(10, 14)),
    *(Setting("N", "uniform", 2**power, 128) for power in range(10, 17)),
    *(Setting("k", data, 8192, k) for data in ("songs", "uniform") for k in POWERS_OF_K),
    *(Setting("distribution", data, 8192, 128) for data in ("normal", "zipf")),
    *(Setting("lengths", "songs", 8192, k) for k in POWERS_OF_K),
    Setting("optimal", "songs", 16, 4),
]


def run(songs: pd.DataFrame, setting: Setting) -> list[dict[str, object]]:
    random, (experiment, data, n, k) = np.random.default_rng(0), setting
    makers: dict[str, Callable[[], Any]] = {
        "songs": lambda: random.choice(songs.to_numpy(), n, replace=False),
        "uniform": lambda: random.uniform(0, 500, (n, 2)),
        "normal": lambda: random.normal(250, 10, (n, 2)),
        "zipf": lambda: random.zipf(1.01, (n, 2)).astype(float),
    }
    library = load(pd.DataFrame(makers[data](), columns=["x", "y"]))
    lengths = (
        random.integers(2, n // k + 1, k).tolist() if experiment == "lengths" else [n // k] * k
    )
    rows = []
    for scenario, method in product(SCENARIOS, METHODS + ["optimal"] * (experiment == "optimal")):
        within, between = scenario.split(", ")
        recipe = Recipe(
            intra=f"{within}:x", inter=f"{between}:y", lengths=lengths, method=method, pick="best"
        )
        answer = compose(library, recipe)
        scores = {"intra": answer.intra, "inter": answer.inter, "seconds": answer.seconds}
        rows.append(setting._asdict() | {"scenario": scenario, "method": method} | scores)
    return rows


def with_factors(runs: pd.DataFrame) -> pd.DataFrame:
    """Intra against the best that any method found, from 0 to 1. Inter against that of `best`."""
    case = [*Setting._fields, "scenario"]
    intra = runs.groupby(case)["intra"]
    similar = runs["scenario"].str.startswith("min")
    lowest, highest = intra.transform("min"), intra.transform("max")
    ours = (
        runs["inter"]
        .where(runs["method"] == "best")
        .groupby([runs[c] for c in case])
        .transform("max")
    )
    return runs.assign(
        intra_factor=(lowest / runs["intra"]).where(similar, runs["intra"] / highest),
        inter_factor=runs["inter"] / ours,
        goal=np.where(similar, "Min-Intra", "Max-Intra"),
    )


def print_table(header: list[str], rows: list[list[object]]) -> None:
    def cell(value: object) -> str:
        if not isinstance(value, float):
            return str(value)
        return f"{float(f'{value:.3g}'):,.0f}" if 100 <= value < 1e6 else f"{value:.3g}"

    print("\n|", " | ".join(header), "|\n" + "|---" * len(header) + "|")
    for row in rows:
        print("|", " | ".join(map(cell, row)), "|")


def print_tables(runs: pd.DataFrame) -> None:
    rows: list[list[object]] = []
    for (n, k), printed in PRINTED.items():
        chosen = runs.query(
            f"data == 'songs' and experiment != 'lengths' and n == {n} and k == {k}"
        )
        for scenario, factors in zip(SCENARIOS, printed, strict=True):
            by_method = chosen[chosen["scenario"] == scenario].set_index("method")
            measured = [
                by_method.at["paper", "intra_factor"],
                *by_method["inter_factor"][["paper", "fast"]],
            ]
            rows.append([f"{n:,}, {k}", scenario, *factors, *measured])
    names = ["Printed Intra", "Printed Inter", "`paper` Intra", "`paper` Inter", "`fast` Inter"]
    print_table(["N, k", "Intra, Inter", *names], rows)

    large = runs[runs["experiment"] != "optimal"]
    means = large.pivot_table("intra_factor", ["experiment", "data", "goal"], "method")[METHODS]
    header = ["Varying", "Data", "Goal", *(f"`{method}`" for method in METHODS)]
    print_table(header, means.reset_index().to_numpy().tolist())

    small = runs[runs["experiment"] == "optimal"].pivot_table("inter", "scenario", "method")
    print(
        "\nOn 16 songs, `best` has the Inter of `optimal`:",
        np.allclose(small["best"], small["optimal"], rtol=1e-9),
    )


def draw(runs: pd.DataFrame, path: Path) -> None:
    from PySide6.QtWidgets import QApplication  # isort: skip - pyqtgraph takes the loaded binding
    import pyqtgraph as pg

    app = QApplication(["", "-platform", "offscreen"])
    pg.setConfigOptions(background="w", foreground="k", antialias=True)
    colours = ["#0072b2", "#56b4e9", "#d55e00", "#cc79a7", "#009e73", "#e69f00", "#8c8c8c"]
    sheet = pg.GraphicsLayoutWidget(size=(1440, 900))
    legend = pg.LegendItem(colCount=len(METHODS))
    series = [("N", "uniform", "n"), ("k", "songs", "k"), ("lengths", "songs", "k")]
    for (row, (experiment, data, x)), (column, scenario) in product(
        enumerate(series), enumerate(SCENARIOS)
    ):
        title = f"{scenario}: {data}" + (", variable lengths" if experiment == "lengths" else "")
        plot = sheet.addPlot(row, column, title=title)
        plot.setLabels(left="log₁₀ Inter", bottom=f"log₂ {'N' if x == 'n' else 'k'}")
        chosen = runs.query(
            f"experiment == '{experiment}' and data == '{data}' and scenario == '{scenario}'"
        )
        for method, colour in zip(METHODS, colours, strict=True):
            line = chosen[chosen["method"] == method]
            # A line is dashed where its method buys Inter by giving up Intra.
            dash = None if line["intra_factor"].median() > 0.98 else [2, 3]
            pen = pg.mkPen(colour, width=3 if method == "best" else 1.5, dash=dash)
            plot.plot(
                np.log2(line[x].to_numpy()), np.log10(line["inter"].to_numpy() + 1e-12), pen=pen
            )
            if row == column == 0:
                legend.addItem(pg.PlotDataItem(pen=pg.mkPen(colour, width=3)), method)
    sheet.addItem(legend, len(series), 1, colspan=2)
    sheet.show()
    app.processEvents()
    sheet.grab().save(str(path))


def main(source: str, folder: str) -> None:
    songs = pd.read_csv(source, usecols=["tempo", "loudness"]).query("tempo > 0").dropna()
    with ProcessPoolExecutor() as pool:
        results = pool.map(partial(run, songs[["tempo", "loudness"]]), SETTINGS)
        runs = with_factors(pd.DataFrame([row for rows in results for row in rows]))
    Path(folder).mkdir(parents=True, exist_ok=True)
    runs.to_csv(Path(folder, "runs.csv"), index=False)
    print_tables(runs)
    draw(runs, Path(folder, "paper.png"))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
