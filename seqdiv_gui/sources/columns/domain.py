"""Guessing whether a table holds music or tasks, and which rows of music are not songs.

Films, books and paintings count as tasks.
"""

import re
from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.library.domain import MUSIC, TASKS, Domain
from seqdiv_gui.sources.columns.raw_column import Draft
from seqdiv_gui.sources.columns.roles import (
    bare,
    is_of_a_task_platform,
    names_audio_files,
    words,
)
from seqdiv_gui.sources.music.song import AUDIOBOOK, PICTURE, PODCAST, RINGTONE, VIDEO, VOICE_MEMO
from seqdiv_gui.util.arrays import Mask

_SIGNS_OF_MUSIC = (Role.TEMPO, Role.LOUDNESS, Role.ALBUM, Role.ARTIST, Role.GENRE)
_SIGNS_OF_TASKS = (Role.REWARD, Role.SKILL)
_ALSO_OF_SONGS = ("price", "keywords")
_ROLES_OF_SONGS = {Role.DURATION, Role.KEY, Role.PLAYS, Role.ENERGY, Role.POPULARITY}
_MUSIC_WORDS = {
    *("song", "songs", "track", "tracks", "isrc", "spotify", "lyrics", "playlist", "danceability"),
    *("camelot", "bitrate", "remixer", "singer"),
}
_CHART_WORDS = {"peak", "chart", "weeks"}
_OTHER_WORDS = {
    *("painting", "painter", "medium", "museum", "gallery", "canvas", "dimensions", "technique"),
    *("accession", "classification", "width", "height", "question", "answer", "prompt"),
    *("sentence", "instruction", "instructions", "caption", "material", "materials"),
}
# Beside an artist these say nothing, since a song may come from a film.
_STORY_WORDS = {
    *("film", "movie", "director", "directors", "plot", "cast", "actor", "actors", "starring"),
    *("imdb", "tmdb", "overview", "synopsis", "tagline", "gross", "budget", "mpaa", "runtime"),
    *("episodes", "seasons", "poster", "book", "author", "authors", "isbn", "isbn13", "pages"),
    *("game", "developer", "description", "summary", "review", "text"),
}
_MUSIC_GENRES = re.compile(
    r"\b(?:rock|pop(?! art)|jazz|blues|soul|funk|rap|hip.?hop|r&b|folk(?! art)|country|metal|punk"
    r"|reggae|disco|house|techno|trance|dance|electro\w*|ambient|classical|opera|gospel)\b",
    re.IGNORECASE,
)
_OTHER_GENRES = re.compile(
    r"drama|comedy|horror|thriller|action|adventure|romance|documentary|crime|mystery|sci-?fi"
    r"|fiction|fantasy|animation|biography|portrait|landscape|still.life|painting|cityscape"
    r"|abstract$|ism$|shooter|puzzle|strategy|role.playing|sports",
    re.IGNORECASE,
)
_PICTURE = re.compile(r"\.(?:jpe?g|png|gif|webp|tiff?|bmp)(?:$|\?)", re.IGNORECASE)
_COVER = re.compile("cover|album|art(?:work)?(?:url)?$|thumb")
_CELLS_TO_JUDGE_BY = 50
_TYPE_HEADERS = {"kind", "type", "mediakind", "mediatype", "tracktype", "itemtype"}
# Spotify's history fills these only for what is no song.
_ONLY_OF = {
    **dict.fromkeys(["episodename", "episodeshowname", "spotifyepisodeuri"], PODCAST),
    **dict.fromkeys(["audiobooktitle", "audiobookuri"], AUDIOBOOK),
}


class Guess(NamedTuple):
    domain: Domain
    doubt: Draft | None = None
    """The column that decided it, where the table could well be the other."""


def guess_domain(drafts: Sequence[Draft]) -> Guess:
    """`drafts` have the roles that they would have as music."""
    if any(is_of_a_task_platform(draft.name) for draft in drafts):
        return Guess(TASKS)
    by_role = {draft.role: draft for draft in drafts if draft.role}
    signs = [by_role[role] for role in _SIGNS_OF_MUSIC if role in by_role]
    title, path = by_role.get(Role.TITLE), by_role.get(Role.PATH)
    if title and (
        (path and names_audio_files(path))
        or bare(title.name).startswith(("song", "trackname", "tracktit"))
    ):
        signs.append(title)
    elif {*by_role} == {Role.GENRE} and len(drafts) > 2:  # texts have genres too
        return Guess(TASKS)
    against = [by_role[role] for role in _SIGNS_OF_TASKS if role in by_role]
    if len(signs) <= sum(0.5 if bare(sign.name) in _ALSO_OF_SONGS else 1 for sign in against):
        return Guess(TASKS, against[0] if signs else None)

    # Paintings have artists too, and films have genres.
    headers = {word for draft in drafts for word in words(draft.name)}
    is_plain = any(sign.role not in (Role.ARTIST, Role.GENRE) for sign in signs)
    if is_plain or headers & _MUSIC_WORDS or _mostly(by_role.get(Role.GENRE), _MUSIC_GENRES):
        return Guess(MUSIC)
    has_artist = Role.ARTIST in by_role
    telling = _OTHER_WORDS if has_artist else _OTHER_WORDS | _STORY_WORDS
    others = [draft for draft in drafts if _is_of_another_art(draft, telling)]
    hints = len(_ROLES_OF_SONGS.intersection(by_role)) * has_artist + len(headers & _CHART_WORDS)
    if len(others) > hints:
        return Guess(TASKS, others[0])
    is_thin = len(signs) == 1 and not hints and len(drafts) > 2
    return Guess(MUSIC, signs[0] if others or is_thin else None)


def _is_of_another_art(draft: Draft, telling: set[str]) -> bool:
    if _mostly(draft, _OTHER_GENRES if draft.role is Role.GENRE else _PICTURE):
        return not _COVER.search(bare(draft.name))
    return bool(len(draft.sample) and telling.intersection(words(draft.name)))


def _mostly(draft: Draft | None, pattern: re.Pattern[str]) -> bool:
    some = draft.sample[:: len(draft.sample) // _CELLS_TO_JUDGE_BY + 1] if draft else ()
    return 2 * sum(bool(pattern.search(cell)) for cell in some) > len(some)


Signs = dict[str, str]
"""For each thing that an item may be, the pattern of a cell that says so."""

_IN_GENRES: Signs = {
    PODCAST: "^podcasts?$",
    AUDIOBOOK: "^(?:audio[ -]?books?|hörbuch|hörbücher|livres? audio|audiolibros?|аудиокнига)$",
    VOICE_MEMO: "^(?:voice ?memos?|sprachmemos?)$",
}
_IN_TYPES: Signs = {
    PODCAST: "^podcast|^episode$",
    AUDIOBOOK: "audio ?book|^audible",
    VOICE_MEMO: "voice ?memo",
    VIDEO: "(?:video|movie) file$|^(?:movie|tv show|film)$",
    RINGTONE: "ringtone$",
}
_IN_LINKS: Signs = {PODCAST: "spotify(?::|.com/)episode"}
_IN_PATHS: Signs = {
    AUDIOBOOK: r"\.(?:m4b|aax?)$",
    VIDEO: r"\.(?:m4v|mkv|mov|avi|wmv|mpe?g)$",
    RINGTONE: r"\.m4r$",
    PICTURE: r"\.(?:jpe?g|png|gif|bmp)$",
}
_ending = itemgetter(slice(-len(".mpeg"), None))


def find_non_songs(drafts: Sequence[Draft]) -> dict[int, str]:
    """By row, what each is."""
    found: dict[int, str] = {}
    for draft in drafts:
        for what, says_so in _verdicts(draft):
            found |= dict.fromkeys(np.flatnonzero(says_so[draft.distinct.which]).tolist(), what)
    return found


def _verdicts(draft: Draft) -> Iterator[tuple[str, Mask]]:
    """Each thing that the column mentions, and which of its different texts do."""
    name, cells = bare(draft.name), draft.distinct.texts
    if name in _ONLY_OF:
        yield _ONLY_OF[name], np.asarray(cells != "")
    if not (signs := _signs(draft, name)):
        return
    # One search of all cells, which is far quicker than a million searches.
    texts = set(map(_ending, cells.tolist())) if signs is _IN_PATHS else cells.tolist()
    if re.search("|".join(signs.values()), "\n".join(texts), re.I | re.MULTILINE):
        for what, sign in signs.items():
            yield what, np.fromiter(map(re.compile(sign, re.I).search, cells), bool, len(cells))


def _signs(draft: Draft, name: str) -> Signs:
    if draft.role is Role.GENRE:
        return _IN_GENRES
    if name in _TYPE_HEADERS:
        return _IN_TYPES
    if any(cell.startswith(("spotify:", "https://open.spotify")) for cell in draft.sample[:20]):
        return _IN_LINKS
    return _IN_PATHS if draft.role is Role.PATH else {}
