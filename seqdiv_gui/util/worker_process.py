"""Calls functions in other processes, where they can be stopped and their crash harms nothing.

Not `multiprocessing`, which would run the caller's script again unless that guards itself, and
whose pools cannot end one worker that hangs.
"""

import math
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, closing, suppress
from queue import Empty, SimpleQueue
from threading import Thread
from time import monotonic
from typing import IO, Any, TypeVar

from seqdiv_gui.errors import SeqDivError

T = TypeVar("T")

WORKER_FLAG = "--worker"
"""A bundle has no Python to start, so it starts itself with this flag, and calls `serve`."""

_MOST_MEMORY = 6 * 2**30
_SECONDS_BETWEEN_CHECKS = 0.05
_PYTHON_ARGUMENTS = "-P", "-c", f"import {__name__} as worker; worker.serve()"
_BEAT, _ANSWER, _ENDED = range(3)
_to_parent: IO[bytes] | None = None


class Crashed(Exception):
    """The other process ended without an answer."""


class Hung(Crashed):
    """The other process sent no heartbeat for too long."""


def cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def beat() -> None:
    """Tell the parent process that this worker is still making progress."""
    _send(_BEAT, None)


def call(function: Callable[[], T], waiting: Callable[[], None]) -> T:
    """Run a picklable function in another process, and return its result.

    `waiting` is called often meanwhile, and ends the process if it raises.
    """
    ((_, answer),) = each([function], waiting)
    if isinstance(answer, Crashed | SeqDivError):
        raise answer
    return answer


def each(
    functions: Sequence[Callable[[], T]],
    waiting: Callable[[], None],
    *,
    processes: int = 1,
    patience: float = math.inf,
) -> Generator[tuple[int, T | Crashed | SeqDivError], None, None]:
    """Run functions in worker processes, and yield each one's index and outcome as it ends.

    A worker that is silent for `patience` seconds is killed, and its outcome is `Hung`.
    """
    messages: SimpleQueue[tuple[_Worker, int, Any]] = SimpleQueue()
    pending, busy = list(range(len(functions)))[::-1], dict[_Worker, int]()

    def assign(worker: "_Worker | None") -> None:
        if pending:
            worker = worker or workers.enter_context(closing(_Worker(messages)))
            busy[worker] = pending.pop()
            worker.give(functions[busy[worker]])

    with ExitStack() as workers:
        for _ in range(processes):
            assign(None)
        while busy:
            waiting()
            try:
                worker, kind, answer = messages.get(timeout=_SECONDS_BETWEEN_CHECKS)
            except Empty:
                worker, kind, answer = next(iter(busy)), -1, None
            for other in busy:
                other.watch(patience, heard=other is worker and kind >= 0)
            if kind in (_ANSWER, _ENDED) and worker in busy:
                index = busy.pop(worker)
                if kind == _ENDED:
                    answer = Hung() if worker.silence > patience else Crashed()
                    worker.close()
                assign(worker if kind == _ANSWER else None)
                yield index, answer


class _Worker:
    """A child process, with a thread that forwards its messages to a queue."""

    def __init__(self, messages: "SimpleQueue[tuple[_Worker, int, Any]]") -> None:
        self._process = subprocess.Popen(
            [
                sys.executable,
                *([WORKER_FLAG] if getattr(sys, "frozen", False) else _PYTHON_ARGUMENTS),
            ],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),  # on Windows
            env=os.environ
            | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
            | {"OPENBLAS_NUM_THREADS": "1"},  # there is a process for each core
        )
        self.silence, self._watched = 0.0, monotonic()
        self._listener = Thread(target=self._listen, args=[messages], daemon=True)
        self._listener.start()

    def give(self, function: Callable[[], object]) -> None:
        assert self._process.stdin
        with suppress(OSError):  # it has ended, which its listener reports
            self._process.stdin.write(pickle.dumps(function))
            self._process.stdin.flush()

    def watch(self, patience: float, *, heard: bool) -> None:
        """Count the time since the worker was last heard, and kill it after `patience` seconds."""
        # A long gap means that we were not running either, as when a laptop sleeps.
        gap, self._watched = min(monotonic() - self._watched, 1), monotonic()
        if self.silence > patience:
            self._process.kill()
        else:
            self.silence = 0 if heard else self.silence + gap

    def close(self) -> None:
        self._process.kill()
        self._listener.join()
        with suppress(OSError), self._process:
            pass

    def _listen(self, messages: "SimpleQueue[tuple[_Worker, int, Any]]") -> None:
        assert self._process.stdout
        try:
            with suppress(EOFError, pickle.UnpicklingError):
                while True:
                    kind, content = pickle.load(self._process.stdout)
                    messages.put((self, kind, content))
        finally:
            messages.put((self, _ENDED, None))


def serve() -> None:
    """Run in a worker: call each function that the parent sends, and send back its result."""
    global _to_parent
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to act on
    _to_parent = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not pass for an answer
    with suppress(ImportError, ValueError, OSError):  # not every system has these
        import resource

        os.nice(5)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))  # macOS may refuse
    with suppress(EOFError), os.fdopen(0, "rb") as from_parent:
        while function := pickle.load(from_parent):
            try:
                answer = function()
            except SeqDivError as error:
                answer = error
            _send(_ANSWER, answer)


def _send(kind: int, content: object) -> None:
    if _to_parent:
        _to_parent.write(pickle.dumps((kind, content)))
        _to_parent.flush()
