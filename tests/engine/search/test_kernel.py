"""The kernel's running sums, against a plain recomputation."""

from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from seqdiv_gui.engine.constraints import Constraint, Scope
from seqdiv_gui.engine.construct.initial import around_pins
from seqdiv_gui.engine.features import Numbers
from seqdiv_gui.engine.paper import random_sessions
from seqdiv_gui.engine.problem import Callbacks, Curve, Goal, Objective, Problem, Trend
from seqdiv_gui.engine.search import layout as layout_module
from seqdiv_gui.engine.search.compiler import load_kernel
from seqdiv_gui.engine.search.layout import Layout
from seqdiv_gui.engine.search.solve import solve
from seqdiv_gui.engine.search.state import INTER, INTRA, Schedule
from seqdiv_gui.engine.sparse_features import Vectors
from seqdiv_gui.progress import silent


def tags(random, count):
    sets = [random.choice(6, random.integers(4), replace=False) for _ in range(count)]
    return np.concatenate(sets), np.array(list(map(len, sets)))


def any_objective(random, count):
    points = [
        Numbers(random.normal(size=count).round(1)),
        Vectors.of_labels(*tags(random, count)),
        Vectors.of_rows(random.normal(size=(count, 11))),
    ]
    return Objective(points[random.integers(3)], list(Goal)[random.integers(2)])


def any_constraint(random, count, k):
    scope, values = (
        random.choice([Scope.SESSION, Scope.WORKER, Scope.SEQUENCE]),
        random.random(count),
    )
    return [
        Constraint.on_labels(*tags(random, count), 0, 1, scope=scope),
        Constraint.on_labels(*tags(random, count), 0.3, 0.3, per_item=True),
        Constraint.on_numbers(values, 0.45, 0.55, per_item=True),
        Constraint.on_numbers(values, 1, random.integers(1, 3, k)),
        Constraint.on_numbers(values, 1, 2, scope=scope),
    ][random.integers(5)]


def any_problem(random):
    k = random.choice([1, 2, 3, 5, 14])
    lengths = random.integers(2, 6, k)
    count, free = lengths.sum() + random.choice([0, 25]), random.random() < 0.5
    inter = any_objective(random, count)
    if random.random() < 0.25:
        curve = Curve(Trend.PEAK, -1, 1)
        inter = Objective(Numbers(random.normal(size=count)), Goal.MIN, curve=curve)
    problem = Problem(
        count,
        lengths,
        any_objective(random, count),
        inter,
        fixed_positions=random.random() < 0.3,
        free_counts=free,
        constraints=tuple(any_constraint(random, count, k) for _ in range(random.integers(4))),
        groups=np.arange(count) * 2 // 3 if free and random.random() < 0.5 else None,
        workers=np.arange(k) // 3 if random.random() < 0.3 else None,
        pins={0: k - 1} if random.random() < 0.3 else {},
    )
    return with_copies(problem, random) if random.random() < 0.4 else problem


def with_copies(problem, random):
    copies, ones = random.integers(2, 5), np.ones(problem.count, int)
    originals = np.arange(problem.count) // copies
    problem = replace(problem, originals=originals, groups=None)
    scope = random.choice([Scope.SESSION, Scope.WORKER])
    return problem.constrained(
        Constraint.on_labels(originals, ones, 0, 1, scope=scope),
        Constraint.on_labels(originals, ones, 0, random.integers(2), scope=Scope.PAIR),
    )


def recomputed(problem, solution):
    penalties = (problem.penalties(c, solution).sum() for c in problem.constraints)
    return [*problem.costs(solution), *penalties]


@settings(max_examples=300)
@given(seed=st.integers(0, 10**6), hashed=st.booleans(), heat=st.sampled_from([1e-4, 1.0]))
def test_the_running_sums_equal_a_recomputation(seed, hashed, heat):
    random = np.random.default_rng(seed)
    problem = any_problem(random)
    limits = dict.fromkeys([INTRA, *range(2, 2 + len(problem.constraints))], np.inf)
    with patch.multiple(layout_module, _FEW_CELLS=0 if hashed else 10**6, _CELLS_PER_ENTRY=0):
        layout = Layout(problem, random)
    start = around_pins(problem, random_sessions, silent)
    if problem.similar:
        layout.find_replacement_runs(start, np.inf)
    chain = layout.chain(start, limits, INTER)
    chain.terms["price"] = 1
    schedule = Schedule(20, 100, heat, heat, -1e3, -np.inf, reorderings=5, reseating=0.3)
    load_kernel()(chain, schedule, np.zeros(1, bool))

    current, best = layout.current(chain), layout.best(chain)
    assert chain.terms["total"] == pytest.approx(recomputed(problem, current), abs=1e-7)
    assert chain.status["record"][0] == pytest.approx(problem.costs(best)[1], abs=1e-7)
    for solution in (current, best):
        session_of = np.full(problem.count, -1)
        session_of[solution.items] = solution.session_of
        assert len(set(solution.items)) == len(solution.items)
        assert all(session_of[item] == session for item, session in problem.pins.items())
        assert len(set(zip(problem.unit_of, session_of, strict=True))) == problem.unit_of.max() + 1
        assert problem.free_counts or sorted(solution.lengths) == sorted(problem.lengths)


def test_no_worker_gets_two_copies_of_an_item_and_inter_has_no_step_between_workers():
    item_of = np.tile(np.arange(6), 2)
    apart = Constraint.on_labels(item_of, np.ones(12, int), 0, 1, scope=Scope.WORKER)
    contrast = Objective(Numbers(item_of.astype(float)), Goal.MAX)
    problem = Problem(12, np.full(4, 3), None, contrast, workers=np.repeat([0, 1], 2))
    solution = solve(replace(problem, constraints=(apart,)), Callbacks())
    assert sorted(item_of[solution.items[:6]]) == sorted(item_of[solution.items[6:]]) == [*range(6)]
    assert problem.costs(solution) == (0, -2 * 3**2)
