"""Writing files so that a failure leaves all the old ones as they were."""

import os
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from seqdiv_gui.errors import ExportError, reason
from seqdiv_gui.progress import Progress, silent


def write_all(files: Mapping[Path, bytes], progress: Progress = silent) -> None:
    """Nothing is renamed until all is on the disk, and a rename that fails undoes the others."""
    with ExitStack() as tidy, ExitStack() as undo:
        staged = []
        for done, (path, data) in enumerate(files.items()):
            progress("Writing", done, len(files))
            with naming(path):
                real = Path(os.path.realpath(path))  # through a link, not over it
                new = _scratch(real, tidy)
                _write(new, data, like=real)
                # The last rename either happens or does not, so it needs no way back.
                old = _spare(real, tidy) if real.exists() and done < len(files) - 1 else None
                staged.append((path, real, new, old))
        for path, real, new, old in staged:
            with naming(path):
                existed = real.exists()
                new.replace(real)
            if old:
                undo.callback(old.replace, real)
            elif not existed:
                undo.callback(_remove, real)
        undo.pop_all()


@contextmanager
def naming(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        raise ExportError(
            f"Could not write {path}: {reason(error)}. No file was changed."
            " Choose another folder or name."
        ) from error


def _scratch(beside: Path, tidy: ExitStack) -> Path:
    # Not from `tempfile`, whose files only their owner may read.
    path = beside.with_name(f".seqdiv-{secrets.token_hex(6)}.tmp")
    tidy.callback(_remove, path)
    return path


def _write(path: Path, data: bytes, like: Path) -> None:
    with path.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    with suppress(OSError):  # there may be no old file, and memory sticks have no modes
        shutil.copymode(like, path)


def _spare(path: Path, tidy: ExitStack) -> Path:
    spare = _scratch(path, tidy)
    try:
        os.link(path, spare)
    except OSError:  # not every disk has hard links
        shutil.copyfile(path, spare)
    return spare


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
