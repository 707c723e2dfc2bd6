"""Music or tasks: what a library holds, and what its items and sessions are then called."""

from dataclasses import dataclass

from seqdiv_gui.util.text import Noun


@dataclass(frozen=True)
class Domain:
    """A kind of library, with its words for an item and for a session."""

    name: str
    item: Noun
    session: Noun


MUSIC = Domain("music", Noun("song", "songs"), Noun("channel", "channels"))
TASKS = Domain("tasks", Noun("task", "tasks"), Noun("batch", "batches"))
DOMAINS = {domain.name: domain for domain in (MUSIC, TASKS)}
