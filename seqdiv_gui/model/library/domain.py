"""How things are called and how quantities are written, the same in every front."""

from dataclasses import dataclass

from seqdiv_gui.util.text import Noun


@dataclass(frozen=True)
class Domain:
    """What a library holds, which decides the words and the default shape."""

    name: str
    item: Noun
    session: Noun


MUSIC = Domain("music", Noun("song", "songs"), Noun("channel", "channels"))
TASKS = Domain("tasks", Noun("task", "tasks"), Noun("batch", "batches"))
DOMAINS = {domain.name: domain for domain in (MUSIC, TASKS)}
