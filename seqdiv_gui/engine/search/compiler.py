"""Loads the kernel. The first time, another process compiles it into a cache on disk."""

import hashlib
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from threading import Lock, Thread
from typing import Any

import numpy as np

from seqdiv_gui.engine.problem import Problem
from seqdiv_gui.engine.search.layout import Layout
from seqdiv_gui.engine.search.state import INTRA, Array, Chain, Schedule
from seqdiv_gui.engine.solution import Solution
from seqdiv_gui.progress import Progress, silent
from seqdiv_gui.util import app_dirs, worker_process

Kernel = Callable[[Chain, Schedule, Array], None]

_HERE = Path(__file__).parent
_MARK_OF_SUCCESS = "compiled"
_loading = Lock()
_kernel: Kernel | None = None


def load_kernel(progress: Progress = silent) -> Kernel:
    """Return the compiled annealer. `progress` may stop the wait for the compiler."""
    global _kernel
    waiting = partial(progress, "Preparing the search, this first time only")
    while not _loading.acquire(timeout=0.05):
        waiting()
    try:
        if _kernel is None:
            _kernel = _load(_filled_cache(waiting))
        return _kernel
    finally:
        _loading.release()


def is_loaded() -> bool:
    return _kernel is not None


def compile_in_background() -> None:
    """Fill the cache on a thread of its own, so that stopping a search does not stop that too."""

    def fill() -> None:
        with _loading:
            _filled_cache(lambda: None)

    Thread(target=fill, daemon=True).start()


def _filled_cache(waiting: Callable[[], None]) -> Path | None:
    folder = _cache_folder()
    if folder and not (folder / _MARK_OF_SUCCESS).exists():
        # In this process the compiler would hold the GIL, and could not be stopped.
        with suppress(worker_process.Crashed, OSError):
            worker_process.call(partial(_compile_into, folder), waiting)
    return folder


def _compile_into(folder: Path) -> None:
    _load(folder)
    (folder / _MARK_OF_SUCCESS).touch()


def _load(folder: Path | None) -> Kernel:
    """Import the kernel and call it once, which reads it from the cache or else compiles it."""
    import numba

    from seqdiv_gui.engine.search.kernel import annealing, entry_point

    nothing = Problem(2, np.array([1, 1]), None, None)
    chain = Layout(nothing, np.random.default_rng(0)).chain(Solution.of([[0], [1]]), {}, INTRA)
    arguments = chain, Schedule(), np.ones(1, bool)
    if folder:
        # numba reads this setting once for each function, and a script's own value must stay.
        settings: Any = numba.config
        usual, settings.CACHE_DIR = settings.CACHE_DIR, str(folder)
        try:
            anneal = entry_point(annealing.anneal, cache=True)
            anneal(*arguments)
            return anneal
        except Exception:  # a damaged cache or a full disk: the next start makes a new one
            shutil.rmtree(folder, ignore_errors=True)
        finally:
            settings.CACHE_DIR = usual
    anneal = entry_point(annealing.anneal, cache=False)
    anneal(*arguments)
    return anneal


def _cache_folder() -> Path | None:
    """Return the first folder that can be written to, or None if there is none."""
    # numba notices a change only in the file of the function that it caches. The name of the
    # folder changes with anything that would make it compile again.
    is_bundled = getattr(sys, "frozen", False)
    sources = [
        *sorted(_HERE.glob("kernel/*.py")),
        _HERE / "state.py",
        _HERE.parent / "constraints.py",
    ]
    numba = find_spec("numba")
    stamped = (
        [sys.executable] if is_bundled else [_HERE / "kernel/annealing.py", numba and numba.origin]
    )
    stamps = [(path, os.stat(path).st_mtime) for path in stamped if path]
    digest = hashlib.sha256(b"".join(map(Path.read_bytes, sources)))
    digest.update(repr((sys.version, stamps)).encode())
    beside_the_code = None if is_bundled else _HERE / "__pycache__"
    for parent in (os.environ.get("NUMBA_CACHE_DIR"), beside_the_code, app_dirs.cache_dir()):
        if parent:
            folder = Path(parent, f"kernel-{digest.hexdigest()[:16]}")
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
                return folder
    return None
