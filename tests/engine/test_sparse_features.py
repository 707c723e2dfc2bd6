import numpy as np
import pytest

from seqdiv_gui.engine.sparse_features import Vectors


def test_the_line_of_labels_is_their_first_principal_component():
    codes = np.repeat([0, 1, 2, 3], [9, 5, 2, 1])
    dense = np.eye(4)[codes] - np.eye(4)[codes].mean(axis=0)
    component = np.linalg.svd(dense)[0][:, 0]
    line = Vectors.of_labels(codes, np.ones_like(codes)).line()
    assert abs(np.corrcoef(line, component)[0, 1]) == pytest.approx(1)
