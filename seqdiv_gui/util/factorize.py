"""`pandas.factorize`, made safe for file names that are not valid Unicode."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from seqdiv_gui.util.arrays import Ints

# Given nothing but strings, an older pandas compares them as C does. It then takes file names
# that are not UTF-8 for one and the same, and stops reading at a NUL.
_COMPARES_AS_C = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)


def factorized(texts: NDArray[np.object_]) -> tuple[Ints, NDArray[np.object_]]:
    """Return a code for each text, and the distinct texts in order of first appearance."""
    which, different = pd.factorize(np.append(texts, np.array([None])) if _COMPARES_AS_C else texts)
    return which[: len(texts)], different
