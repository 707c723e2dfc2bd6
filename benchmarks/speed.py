"""How long composing takes, in stable argsorts of a million floats: speed.py [PART-OF-A-NAME]

Each case runs in a process of its own, so that its peak memory is its own too. The sort is timed
again after each, because a shared machine's speed drifts.
"""

import resource
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from itertools import product
from time import perf_counter

import numpy as np
import pandas as pd

from seqdiv_gui import Recipe, compose, load
from seqdiv_gui.engine.search.compiler import load_kernel

GOALS = list(product(["min", "max"], repeat=2))


@dataclass(frozen=True)
class Case:
    name: str
    count: int
    recipe: Recipe
    intra: str = "x"
    inter: str = "y"
    repeats: int = 1


CASES = [
    Case(
        "`best`, 5 of 10 from 10,000, `--pick best`",
        10_000,
        Recipe(k=5, l=10, pick="best"),
        repeats=3,
    ),
    Case(
        "The same, artists within",
        10_000,
        Recipe(k=5, l=10, pick="best"),
        intra="artist",
        repeats=3,
    ),
    Case("The same, tags between", 10_000, Recipe(k=5, l=10, pick="best"), inter="tags", repeats=3),
    Case("`fast`, N = 8,192, k = 128", 8192, Recipe(k=128, method="fast"), repeats=3),
    Case("`best`, N = 8,192, k = 128", 8192, Recipe(k=128), repeats=3),
    Case("`fast`, N = 100,000, k = 1,000", 100_000, Recipe(k=1000, method="fast"), repeats=3),
    Case("`fast`, N = 1,000,000, k = 10,000", 10**6, Recipe(k=10_000, method="fast"), repeats=3),
    Case("`best`, N = 100,000, k = 1,000", 100_000, Recipe(k=1000)),
    Case("`best`, N = 1,000,000, k = 10,000", 10**6, Recipe(k=10_000)),
    Case(
        "`best`, 100,000 songs, 20,000 artists within, k = 1,000",
        100_000,
        Recipe(k=1000),
        intra="artist",
    ),
    Case("The same, artists between", 100_000, Recipe(k=1000), inter="artist"),
]


def table(count: int, columns: list[str]) -> pd.DataFrame:
    random = np.random.default_rng(0)
    makers: dict[str, Callable[[], object]] = {
        "x": lambda: random.uniform(0, 500, count),
        "y": lambda: random.uniform(0, 500, count),
        "artist": lambda: [f"artist {n}" for n in random.permutation(count) % (count // 5)],
        "tags": lambda: [[f"tag {n}" for n in row % 300] for row in random.zipf(1.3, (count, 3))],
    }
    return pd.DataFrame({name: makers[name]() for name in columns})


def measure(case: Case) -> tuple[list[float], float]:
    """The least time for each pair of goals, and the process's peak memory in MB."""
    library = load(table(case.count, [case.intra, case.inter]))
    times = []
    load_kernel()
    for within, between in GOALS:
        recipe = replace(
            case.recipe, intra=f"{within}:{case.intra}", inter=f"{between}:{case.inter}"
        )
        times.append(min(compose(library, recipe).seconds for _ in range(case.repeats)))
    return times, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def baseline() -> float:
    values, times = np.random.default_rng(0).random(10**6), []
    for _ in range(5):
        started = perf_counter()
        np.argsort(values, kind="stable")
        times.append(perf_counter() - started)
    return min(times)


def main(part: str = "") -> None:
    print("| Work |", " | ".join(f"{a}, {b}" for a, b in GOALS), "| Peak memory | One sort |")
    print("|---" * 7 + "|")
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for case in CASES:
            if part in case.name:
                times, memory = pool.submit(measure, case).result()
                sort = baseline()
                cells = " | ".join(f"{seconds / sort:.3g}" for seconds in times)
                print(f"| {case.name} | {cells} | {memory:,.0f} MB | {sort:.3f} s |", flush=True)

    load_kernel()
    print("\n| Max-Intra alone, k = 128 | Left by `paper` | Left by `best` | Sorts for `best` |")
    print("|---" * 4 + "|")
    for count in (1024, 8192):
        frame = table(count, ["x"])
        values, left = frame["x"].to_numpy(), []
        for method in ("paper", "best"):
            composition = compose(frame, Recipe(intra="max:x", k=128, method=method))
            means = np.array([values[list(s.rows)].mean() for s in composition.sessions])
            left.append(f"{count / 128 * ((means - values.mean()) ** 2).sum():.3g}")
        print(f"| N = {count:,} | {' | '.join(left)} | {composition.seconds / baseline():.3g} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
