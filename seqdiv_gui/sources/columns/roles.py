"""The role of each column, from its header."""

from collections.abc import Sequence

from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.library.domain import MUSIC, Domain
from seqdiv_gui.sources.columns.domain import names_audio_files
from seqdiv_gui.sources.columns.draft import Draft
from seqdiv_gui.sources.columns.headers import HEADERS, MUSIC_HEADERS, meaning


def guess_roles(drafts: Sequence[Draft], domain: Domain) -> list[Draft]:
    """No role is given twice."""
    found = _match(drafts, HEADERS)
    if domain is MUSIC:
        audio = next((draft for draft in drafts if names_audio_files(draft)), None)
        is_free = audio not in found.values()
        found = _match(drafts, MUSIC_HEADERS) | found
        if audio and is_free:
            found.setdefault(Role.PATH, audio)
    roles = {draft: role for role, draft in found.items()}
    return [draft.with_role(roles.get(draft)) for draft in drafts]


def _match(drafts: Sequence[Draft], known: dict[Role, str]) -> dict[Role, Draft]:
    by_meaning = {meaning(draft.name): draft for draft in reversed(drafts)}
    found = {}
    for role, names in known.items():
        if own := [by_meaning[name] for name in names.split() if name in by_meaning]:
            found[role] = next((draft for draft in own if len(draft.sample)), own[0])
    return found
