import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from seqdiv_gui.util.arrays import argsorted, index_of


def test_the_quick_sort_is_the_stable_one():
    random = np.random.default_rng(0)
    close = 1 + random.integers(50, size=3000) * 2.0**-52
    values = random.permutation(
        np.concatenate([close, -close, random.normal(size=3000), [0.0, -0.0] * 9])
    )
    assert argsorted(values).tolist() == np.argsort(values, kind="stable").tolist()


@given(st.lists(st.integers(0, 20)), st.lists(st.integers(0, 20), unique=True))
def test_index_of_equals_a_plain_search(values, among):
    found = index_of(np.array(values, np.intp), np.array(among, np.intp))
    assert found.tolist() == [among.index(value) if value in among else -1 for value in values]
