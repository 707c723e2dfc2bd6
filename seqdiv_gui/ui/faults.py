"""The log of SeqDiv's own faults."""

import platform
import traceback
from datetime import datetime

from seqdiv_gui import folders
from seqdiv_gui.errors import reason
from seqdiv_gui.model.words import shortened
from seqdiv_gui.version import __version__

_MOST_BYTES = 1_000_000


def record(error: BaseException) -> str:
    """Write it down, and give the message for the user."""
    path = folders.log() / "seqdiv.log"
    heading = f"{datetime.now():%F %T}, SeqDiv {__version__}, {platform.platform()}\n"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _MOST_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.writelines([heading, *traceback.format_exception(error), "\n"])
        details = f"The details are in {path}."
    except OSError as failure:
        details = f"It could not write {path}: {reason(failure)}."
    cause = shortened(reason(error), 200)
    return f"SeqDiv ran into a fault of its own: {cause}. Your work is still here. {details}"
