"""What is selected, in the lists and the plots alike."""

from dataclasses import dataclass, field
from typing import Self

from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.places import Place, Places
from seqdiv_gui.model.library.domain import Domain


@dataclass(frozen=True)
class Selection:
    """What a gesture acts on: the places of items, or else the indexes of whole sessions."""

    places: Places = field(default_factory=Places)
    sessions: tuple[int, ...] = ()

    @classmethod
    def of_place(cls, place: Place) -> Self:
        return cls(Places.of([place]))

    def __bool__(self) -> bool:
        return bool(self.places or self.sessions)

    def touched_sessions(self, composition: Composition) -> list[int]:
        """Return the sessions that are selected or that hold a selected item."""
        return sorted({*self.sessions, *composition.sessions_of(self.places).tolist()} - {-1})

    def counted(self, domain: Domain) -> str:
        """Say how much is selected, as in "3 songs"."""
        noun = domain.item if self.places else domain.session
        return noun.count(len(self.places or self.sessions))
