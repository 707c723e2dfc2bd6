"""Writes files so that a failure or an interruption leaves all the old ones, or all the new."""

import os
import platform
import re
import secrets
import shutil
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

from seqdiv_gui.errors import ExportError, reason, remedy
from seqdiv_gui.progress import Progress, silent

_TEMPORARY = re.compile(r"\.seqdiv-(?:(?P<host>[0-9a-f]{8})-(?P<pid>\d{1,9})-)?[0-9a-f]{12}\.tmp")
_SECONDS_UNTIL_ABANDONED = 3600
_SECONDS_FOR_A_LOCK = 1
_PIECE = 2**20


class _Staged(NamedTuple):
    """A file that is written under the temporary name `new`, and waits to be renamed to `real`."""

    path: Path
    """The path as the user spelt it, for messages."""
    real: Path
    new: Path
    backup: Path | None


def write_all(
    files: Mapping[Path, bytes | Path],
    progress: Progress = silent,
    before_renaming: Callable[[], None] = lambda: None,
) -> None:
    """Write every file under a temporary name, then rename them all or none.

    A file's content is given as bytes, or as the path of a file to copy.
    `before_renaming` can raise to call it off, at the last moment at which nothing has changed.
    """
    with _ending_tidily(), ExitStack() as tidy:
        staged, swept = [], set()
        for done, (path, data) in enumerate(files.items()):
            doing = f"Copying {data.name}" if isinstance(data, Path) else "Writing"
            report = partial(progress, doing, done, len(files))
            report()
            with naming(path):
                real = Path(os.path.realpath(path))  # through a link, not over it
                if real.parent not in swept:
                    swept.add(real.parent)
                    _remove_abandoned(real.parent)
                new = _temporary(real, tidy)
                _write(new, _pieces(data, report), like=real)
                # A single rename either happens or does not, so it needs no way back.
                backup = _backup(real, tidy) if len(files) > 1 and real.exists() else None
                staged.append(_Staged(path, real, new, backup))
        before_renaming()
        with _signals_deferred():
            _rename_all(staged)
            tidy.close()


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Turn a failure of the disk into a message about this path."""
    try:
        yield
    except (OSError, ValueError) as error:
        advice = remedy(path, error, "choose another folder or name")
        raise ExportError(
            f"Could not write {path}: {reason(error)}. No file was changed. {advice}"
        ) from error


def _rename_all(staged: list[_Staged]) -> None:
    with ExitStack() as undo:
        for file in staged:
            with naming(file.path):
                if file.backup or not file.real.exists():
                    undo.callback(_take_back, file)
                _replace(file.new, file.real)
        undo.pop_all()


def _replace(new: Path, old: Path) -> None:
    """Rename a file over another. Windows refuses that while even a virus scanner has one open."""
    deadline = time.monotonic() + _SECONDS_FOR_A_LOCK
    while os.name == "nt" and time.monotonic() < deadline:
        with suppress(PermissionError):
            os.replace(new, old)
            return
        time.sleep(0.01)
    os.replace(new, old)


def _take_back(file: _Staged) -> None:
    """Undo a file's rename, if it happened."""
    if file.new.exists():  # it was never renamed
        return
    if file.backup:
        _replace(file.backup, file.real)
    else:
        _remove(file.real)


@contextmanager
def _ending_tidily() -> Iterator[None]:
    """Let a request to end unwind the block, as Ctrl+C does, so that its files are removed."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


@contextmanager
def _signals_deferred() -> Iterator[None]:
    """Hold back Ctrl+C and a request to end until the block is over."""
    received: list[int] = []
    try:
        with ExitStack() as restore:
            # Only the main thread is ever interrupted, and only it may set a handler.
            if threading.current_thread() is threading.main_thread():
                for number in (signal.SIGINT, signal.SIGTERM):
                    if (usual := signal.getsignal(number)) is not None:  # None cannot be restored
                        signal.signal(number, lambda number, _: received.append(number))
                        restore.callback(signal.signal, number, usual)
            yield
    finally:
        if received:
            signal.raise_signal(received[0])


def _temporary(beside: Path, tidy: ExitStack) -> Path:
    """Return a temporary path in the same folder, which `tidy` will remove."""
    # Not from `tempfile`, whose files only their owner may read.
    path = beside.with_name(f".seqdiv-{_host()}-{os.getpid()}-{secrets.token_hex(6)}.tmp")
    tidy.callback(_remove, path)
    return path


def _host() -> str:
    return f"{crc32(os.fsencode(platform.node())):08x}"


def _remove_abandoned(folder: Path) -> None:
    """Remove the temporary files that a killed process left here."""
    with suppress(OSError):
        for match in filter(None, map(_TEMPORARY.fullmatch, os.listdir(folder))):
            path = folder / match[0]
            if match["host"] == _host() and os.name == "posix":
                is_abandoned = _has_ended(int(match["pid"]))
            else:  # there is no asking whether its process still runs
                is_abandoned = time.time() - path.lstat().st_mtime > _SECONDS_UNTIL_ABANDONED
            if is_abandoned:
                _remove(path)


def _has_ended(process: int) -> bool:
    try:
        os.kill(process, 0)  # signal 0 only looks the process up
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False


def _pieces(content: bytes | Path, report: Callable[[], None]) -> Iterator[bytes]:
    """Yield the content. A file comes in pieces, between which `report` can stop the work."""
    if isinstance(content, bytes):
        yield content
        return
    try:
        with content.open("rb") as source:
            while piece := source.read(_PIECE):
                yield piece
                report()
    except OSError as error:
        raise ExportError(
            f"Could not read {content}: {reason(error)}. No file was changed."
            " Take that song out, or let SeqDiv read it."
        ) from error


def _write(path: Path, pieces: Iterable[bytes], like: Path) -> None:
    with path.open("xb") as file:
        file.writelines(pieces)
        file.flush()
        os.fsync(file.fileno())
    if os.name == "posix":  # Windows has only "read-only", with which we could not remove it again
        with suppress(OSError):  # there may be no old file, and memory sticks have no modes
            shutil.copymode(like, path)


def _backup(path: Path, tidy: ExitStack) -> Path:
    backup = _temporary(path, tidy)
    if os.name == "posix":  # Windows would not remove a link to a file that is locked or read-only
        with suppress(OSError):  # not every disk has hard links
            os.link(path, backup)
            return backup
    shutil.copyfile(path, backup)
    return backup


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
