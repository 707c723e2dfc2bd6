"""What the exact order gains over the paper's tree walk, on the same groups of uniform numbers."""

from itertools import product
from time import perf_counter

import numpy as np

from seqdiv_gui.engine.methods import fast, paper
from seqdiv_gui.engine.points import Numbers
from seqdiv_gui.engine.problem import Goal, Objective, Problem

COUNT, SESSIONS = 1024, 128


def main() -> None:
    x, y = map(Numbers, np.random.default_rng(0).uniform(0, 500, (2, COUNT)))
    lengths = np.full(SESSIONS, COUNT // SESSIONS)
    print("| Intra, Inter | Inter of `paper` | Inter of `fast` | `paper` | `fast` |")
    print("|---|---|---|---|---|")
    for within, between in product(Goal, Goal):
        problem = Problem(COUNT, lengths, Objective(x, within), Objective(y, between))
        scores, times = [], []
        for method in (paper, fast):
            started = perf_counter()
            groups = method(problem)
            times.append(f"{1000 * (perf_counter() - started):.1f} ms")
            scores.append(f"{y.inter(groups):,.0f}")
        print(f"| {within}, {between} |", " | ".join(scores + times), "|")


if __name__ == "__main__":
    main()
