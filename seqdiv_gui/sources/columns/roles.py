"""The role of each column, and whether a table holds music or tasks."""

from collections.abc import Sequence

from seqdiv_gui.model.columns import Role
from seqdiv_gui.model.paths import AUDIO_SUFFIXES, URL
from seqdiv_gui.model.words import MUSIC, TASKS, Domain
from seqdiv_gui.sources.columns.draft import Draft
from seqdiv_gui.sources.columns.headers import (
    HEADERS,
    MUSIC_HEADERS,
    bare,
    is_of_a_task_platform,
    meaning,
)

_SIGNS_OF_MUSIC = {Role.ARTIST, Role.ALBUM, Role.GENRE, Role.TEMPO, Role.LOUDNESS}
_SIGNS_OF_TASKS = {Role.REWARD, Role.SKILL}
_ALSO_OF_SONGS = ("price", "keywords")


def guess_roles(drafts: Sequence[Draft]) -> list[Draft]:
    """No role is given twice."""
    found = _match(drafts, HEADERS)
    audio = next((draft for draft in drafts if names_audio_files(draft)), None)
    as_music = _match(drafts, MUSIC_HEADERS) | found
    if audio and audio not in found.values():
        as_music.setdefault(Role.PATH, audio)
    songs = _with_roles(drafts, as_music)
    return songs if domain_of(songs) is MUSIC else _with_roles(drafts, found)


def domain_of(drafts: Sequence[Draft]) -> Domain:
    if any(is_of_a_task_platform(draft.name) for draft in drafts):
        return TASKS
    by_role = {draft.role: draft for draft in drafts if draft.role}
    music = len(_SIGNS_OF_MUSIC & {*by_role})
    if title := by_role.get(Role.TITLE):
        files = Role.PATH in by_role and names_audio_files(by_role[Role.PATH])
        music += files or bare(title.name).startswith(("song", "trackname", "tracktit"))
    elif {*by_role} == {Role.GENRE} and len(drafts) > 2:  # texts have genres too
        return TASKS
    signs = (bare(by_role[role].name) for role in _SIGNS_OF_TASKS & {*by_role})
    return MUSIC if music > sum(0.5 if name in _ALSO_OF_SONGS else 1 for name in signs) else TASKS


def names_audio_files(draft: Draft) -> bool:
    some = draft.sample[:50]
    files = [
        text.lower().endswith(AUDIO_SUFFIXES) and (text.startswith("file:") or not URL.match(text))
        for text in some
    ]
    return 2 * sum(files) > len(some)


def _match(drafts: Sequence[Draft], known: dict[Role, str]) -> dict[Role, Draft]:
    by_meaning = {meaning(draft.name): draft for draft in reversed(drafts)}
    found = {}
    for role, names in known.items():
        if own := [by_meaning[name] for name in names.split() if name in by_meaning]:
            found[role] = next((draft for draft in own if len(draft.sample)), own[0])
    return found


def _with_roles(drafts: Sequence[Draft], found: dict[Role, Draft]) -> list[Draft]:
    roles = {draft: role for role, draft in found.items()}
    return [draft.with_role(roles.get(draft)) for draft in drafts]
