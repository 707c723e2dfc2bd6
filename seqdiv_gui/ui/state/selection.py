"""What is selected, in the lists and the plots alike."""

from dataclasses import dataclass

from seqdiv_gui.model.composition.composition import Rows
from seqdiv_gui.model.library.domain import Domain


@dataclass(frozen=True)
class Selection:
    """What a gesture acts on: items, or else whole sessions."""

    rows: Rows = ()
    sessions: tuple[int, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.rows or self.sessions)

    def counted(self, domain: Domain) -> str:
        noun = domain.item if self.rows else domain.session
        return noun.count(len(self.rows or self.sessions))
