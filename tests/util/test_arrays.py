import numpy as np

from seqdiv_gui.util.arrays import argsorted


def test_the_quick_sort_is_the_stable_one():
    random = np.random.default_rng(0)
    close = 1 + random.integers(50, size=3000) * 2.0**-52
    values = random.permutation(
        np.concatenate([close, -close, random.normal(size=3000), [0.0, -0.0] * 9])
    )
    assert argsorted(values).tolist() == np.argsort(values, kind="stable").tolist()
