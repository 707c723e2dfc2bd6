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
from seqdiv_gui.model.parsing.headers import header_words
from seqdiv_gui.sources.columns.raw_column import RawColumn
from seqdiv_gui.sources.columns.roles import (
    holds_audio_paths,
    is_task_platform_header,
    normalise_header,
)
from seqdiv_gui.sources.music.song import AUDIOBOOK, PICTURE, PODCAST, RINGTONE, VIDEO, VOICE_MEMO
from seqdiv_gui.util.arrays import Mask, evenly_sampled

_SIGNS_OF_MUSIC = (Role.TEMPO, Role.LOUDNESS, Role.ALBUM, Role.ARTIST, Role.GENRE)
_SIGNS_OF_TASKS = (Role.REWARD, Role.SKILL)
_WEAK_TASK_HEADERS = ("price", "keywords")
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
# These count only in a table without an artist, since a song may come from a film.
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
_SAMPLE_SIZE = 50
_TYPE_HEADERS = {"kind", "type", "mediakind", "mediatype", "tracktype", "itemtype"}
# Spotify's history fills these columns only for non-songs.
_NON_SONG_HEADERS = {
    **dict.fromkeys(["episodename", "episodeshowname", "spotifyepisodeuri"], PODCAST),
    **dict.fromkeys(["audiobooktitle", "audiobookuri"], AUDIOBOOK),
}


class DomainGuess(NamedTuple):
    """The guessed domain of a table."""

    domain: Domain
    deciding_column: RawColumn | None = None
    """The column that decided the guess, if the other domain is plausible too."""


def guess_domain(columns: Sequence[RawColumn]) -> DomainGuess:
    """Guess whether the columns describe music or tasks. Their roles must be guessed as music."""
    if any(is_task_platform_header(column.name) for column in columns):
        return DomainGuess(TASKS)
    by_role = {column.role: column for column in columns if column.role}
    music_signs = [by_role[role] for role in _SIGNS_OF_MUSIC if role in by_role]
    title, path = by_role.get(Role.TITLE), by_role.get(Role.PATH)
    if title and (
        (path and holds_audio_paths(path))
        or normalise_header(title.name).startswith(("song", "trackname", "tracktit"))
    ):
        music_signs.append(title)
    elif {*by_role} == {Role.GENRE} and len(columns) > 2:  # texts have genres too
        return DomainGuess(TASKS)
    task_signs = [by_role[role] for role in _SIGNS_OF_TASKS if role in by_role]
    if len(music_signs) <= sum(
        0.5 if normalise_header(sign.name) in _WEAK_TASK_HEADERS else 1 for sign in task_signs
    ):
        return DomainGuess(TASKS, task_signs[0] if music_signs else None)

    # Paintings have artists too, and films have genres.
    headers = {word for column in columns for word in header_words(column.name)}
    is_clearly_music = any(sign.role not in (Role.ARTIST, Role.GENRE) for sign in music_signs)
    if (
        is_clearly_music
        or headers & _MUSIC_WORDS
        or _mostly_matches(by_role.get(Role.GENRE), _MUSIC_GENRES)
    ):
        return DomainGuess(MUSIC)
    has_artist = Role.ARTIST in by_role
    other_words = _OTHER_WORDS if has_artist else _OTHER_WORDS | _STORY_WORDS
    others = [column for column in columns if _suggests_other_art(column, other_words)]
    hints = len(_ROLES_OF_SONGS.intersection(by_role)) * has_artist + len(headers & _CHART_WORDS)
    if len(others) > hints:
        return DomainGuess(TASKS, others[0])
    is_weak = len(music_signs) == 1 and not hints and len(columns) > 2
    return DomainGuess(MUSIC, music_signs[0] if others or is_weak else None)


def _suggests_other_art(column: RawColumn, other_words: set[str]) -> bool:
    """Return whether a column's header or cells suggest films, books, pictures or the like."""
    if _mostly_matches(column, _OTHER_GENRES if column.role is Role.GENRE else _PICTURE):
        return not _COVER.search(normalise_header(column.name))
    return bool(len(column.sample) and other_words.intersection(header_words(column.name)))


def _mostly_matches(column: RawColumn | None, pattern: re.Pattern[str]) -> bool:
    """Return whether more than half of a sample of the column's cells match the pattern."""
    sample = evenly_sampled(column.sample, _SAMPLE_SIZE) if column else ()
    return 2 * sum(bool(pattern.search(cell)) for cell in sample) > len(sample)


Patterns = dict[str, str]
"""For each type of non-song, the regex of a cell that indicates it."""

_GENRE_PATTERNS: Patterns = {
    PODCAST: "^podcasts?$",
    AUDIOBOOK: "^(?:audio[ -]?books?|hörbuch|hörbücher|livres? audio|audiolibros?|аудиокнига)$",
    VOICE_MEMO: "^(?:voice ?memos?|sprachmemos?)$",
}
_TYPE_PATTERNS: Patterns = {
    PODCAST: "^podcast|^episode$",
    AUDIOBOOK: "audio ?book|^audible",
    VOICE_MEMO: "voice ?memo",
    VIDEO: "(?:video|movie) file$|^(?:movie|tv show|film)$",
    RINGTONE: "ringtone$",
}
_LINK_PATTERNS: Patterns = {PODCAST: "spotify(?::|.com/)episode"}
_PATH_PATTERNS: Patterns = {
    AUDIOBOOK: r"\.(?:m4b|aax?)$",
    VIDEO: r"\.(?:m4v|mkv|mov|avi|wmv|mpe?g)$",
    RINGTONE: r"\.m4r$",
    PICTURE: r"\.(?:jpe?g|png|gif|bmp)$",
}
_path_ending = itemgetter(slice(-len(".mpeg"), None))


def find_non_songs(columns: Sequence[RawColumn]) -> dict[int, str]:
    """Return the rows whose cells mark them as non-songs, each with its type, such as `PODCAST`."""
    found: dict[int, str] = {}
    for column in columns:
        for media_type, matches in _non_song_masks(column):
            found |= dict.fromkeys(
                np.flatnonzero(matches[column.distinct.codes]).tolist(), media_type
            )
    return found


def _non_song_masks(column: RawColumn) -> Iterator[tuple[str, Mask]]:
    """Yield types of non-song, each with a mask of the column's distinct texts that indicate it."""
    name, cells = normalise_header(column.name), column.distinct.texts
    if name in _NON_SONG_HEADERS:
        yield _NON_SONG_HEADERS[name], np.asarray(cells != "")
    if not (patterns := _non_song_patterns(column, name)):
        return
    # One search of all cells, which is far quicker than a million searches.
    texts = set(map(_path_ending, cells.tolist())) if patterns is _PATH_PATTERNS else cells.tolist()
    if re.search("|".join(patterns.values()), "\n".join(texts), re.I | re.MULTILINE):
        for media_type, pattern in patterns.items():
            matches = map(re.compile(pattern, re.I).search, cells)
            yield media_type, np.fromiter(matches, bool, len(cells))


def _non_song_patterns(column: RawColumn, name: str) -> Patterns:
    """Return the patterns that apply to a column of genres, media types, links or paths."""
    if column.role is Role.GENRE:
        return _GENRE_PATTERNS
    if name in _TYPE_HEADERS:
        return _TYPE_PATTERNS
    if any(cell.startswith(("spotify:", "https://open.spotify")) for cell in column.sample[:20]):
        return _LINK_PATTERNS
    return _PATH_PATTERNS if column.role is Role.PATH else {}
