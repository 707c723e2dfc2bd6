from itertools import chain, pairwise, permutations, product

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from seqdiv_gui.engine.sequencing.items import spaced


def clashes(labels):
    return sum(a == b for a, b in pairwise(labels))


def space(runs):
    labels = np.array(list(chain(*runs)))
    return labels, spaced(labels, np.array(list(map(len, runs))))


@settings(max_examples=400)
@given(st.lists(st.lists(st.integers(0, 2), min_size=1, max_size=5), min_size=1, max_size=3))
def test_no_order_has_fewer_clashes(runs):
    labels, order = space(runs)
    owners = np.repeat(np.arange(len(runs)), list(map(len, runs)))
    assert sorted(order) == list(range(len(labels)))
    assert owners[order].tolist() == owners.tolist()
    every = product(*(set(permutations(run)) for run in runs))
    assert clashes(labels[order]) == min(clashes(chain(*runs_in_order)) for runs_in_order in every)


def test_only_what_must_move_moves():
    assert space([[1, 1, 2, 3, 4], [4, 5, 6]])[1].tolist() == [0, 2, 1, 3, 4, 6, 5, 7]


def test_a_long_run_that_one_label_half_fills():
    labels, order = space([[0] * 20_001 + list(range(1, 20_001))])
    assert clashes(labels[order]) == 0
