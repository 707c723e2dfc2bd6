"""The run of sessions that a plot shows."""

from bisect import bisect_left

import numpy as np

from seqdiv_gui.engine.groups import Groups
from seqdiv_gui.model.composition import Composition


class Stretch:
    def __init__(self, composition: Composition, span: range | None = None) -> None:
        span = span or range(len(composition.sessions))
        whole, filled = composition.groups, composition.filled
        self.composition, self.domain = composition, composition.library.domain
        self.part = slice(bisect_left(filled, span.start), bisect_left(filled, span.stop))
        """Among the filled sessions."""
        lengths, start = whole.lengths[self.part], whole.lengths[: self.part.start].sum()
        self.groups = Groups(whole.items[start : start + lengths.sum()], lengths)
        self.x = np.array(filled[self.part], np.intp) + 1
        """Session i stands at i + 1."""
        self.x_range = span.start + 0.45, span.stop + 0.55
