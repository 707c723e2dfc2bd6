import os
import time
from functools import partial

import pytest

from seqdiv_gui.progress import Stopped
from seqdiv_gui.util import worker_process


def test_a_call_that_would_never_end_can_be_stopped():
    def stop():
        raise Stopped

    with pytest.raises(Stopped):
        worker_process.call(partial(time.sleep, 10**6), stop)


def test_a_crash_stays_in_its_process():
    with pytest.raises(worker_process.Crashed):
        worker_process.call(os.abort, lambda: None)
