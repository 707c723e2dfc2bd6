"""Numbers the different texts among many."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from seqdiv_gui.engine.arrays import Ints


def factorized(texts: NDArray[np.object_]) -> tuple[Ints, NDArray[np.object_]]:
    """Each text's place among the different ones, and those, in the order of first appearance."""
    # Given nothing but strings, pandas before 3.1 compares them as C does. It then takes file
    # names that are not UTF-8 for one and the same, and stops reading at a NUL.
    which, different = pd.factorize(np.append(texts, np.array([None])))
    return which[:-1], different
