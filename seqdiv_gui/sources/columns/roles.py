"""Guessing each column's role, such as title or tempo, from its header."""

import re
from collections.abc import Sequence

from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.library.domain import MUSIC, Domain
from seqdiv_gui.model.parsing.headers import header_words, without_prefix
from seqdiv_gui.sources.columns.raw_column import RawColumn
from seqdiv_gui.util.paths import AUDIO_SUFFIXES, URL

_PATHS_TO_CHECK = 50

# The headers of each role, as `normalise_header` returns them, best first.
HEADERS = {
    Role.TITLE: "title tracktitle trackname songtitle songname tasktitle taskname song"
    " titel titre título titolo tytuł название заголовок tracktitel"
    " nomdutitre nombredelacanción nomedellatraccia nomedafaixa nummernaam låtensnamn トラック名",
    Role.ARTIST: "artist artists artistname artistnames artistsname trackartist trackartists"
    " artistname1 artist1 performer band albumartist"
    " interpret künstler artiste artista artiest исполнитель артист"
    " albumartistname künstlername nomdelartiste nombredelartista nomedellartista nomedoartista"
    " naamvanartiest artistensnamn アーティスト名 アーティスト",
    Role.ALBUM: "album albumname albumtitle trackalbumname releasename álbum альбом albumalbumname"
    " nomdelalbum nombredelálbum nomedellalbum nomedoálbum naamvanalbum albumetsnamn アルバム名",
    Role.GENRE: "genre genres topgenre trackgenre artistgenres artistgenre playlistgenre"
    " musicgenre género genere gênero жанр",
    Role.YEAR: "year releaseyear releasedyear yearreleased jahr année año anno ano jaar rok год",
    Role.DECADE: "decade",
    Role.TEMPO: "tempo bpm beatsperminute averagebpm",
    Role.DURATION: "duration trackduration estimatedduration estimatedtime worktime tracklength"
    " leadtime timetaken timespent completiontime estimatedcompletiontime"
    " dauer durée duración durata duração длительность trackdauer duréedutitre"
    " duracióndelacanción duratadellatraccia duraçãodafaixa nummerduur låtlängd",
    Role.POPULARITY: "popularity trackpopularity songpopularity beliebtheit popularité popularidad"
    " popolarità popularidade populariteit",
    Role.LOUDNESS: "loudness",
    Role.ENERGY: "energy energylevel",
    Role.PATH: "path filepath",
    Role.REWARD: "reward pay payment payout price wage compensation",
    Role.SKILL: "skill skills requiredskill requiredskills skilllevel tasktype keywords",
    Role.CREATED: "created createdat createdon datecreated createddate creationtime creationdate",
}
# These mean other things in a table of tasks.
MUSIC_HEADERS = {
    Role.TITLE: "name track nom nombre nome naam",
    Role.GENRE: "style terms",
    Role.KEY: "key initialkey musicalkey camelot camelotkey openkey tonality tonart",
    Role.DURATION: "length time totaltime dur länge zeit",
    Role.POPULARITY: "pop songhotttnesss",
    Role.RATING: "rating myrating stars bewertung wertung",
    Role.PLAYS: "plays playcount djplaycount timesplayed wiedergaben streams streamcount"
    " totalstreams spotifystreams numberofstreams stream listens scrobbles totalplays",
    Role.LOUDNESS: "db loud",
    Role.ENERGY: "nrgy",
    Role.PATH: "file filename",
}
_SECONDS_IN = {
    **dict.fromkeys(["ms", "msec", "millis", "milliseconds"], 0.001),
    **dict.fromkeys(["s", "sec", "secs", "seconds"], 1),
    **dict.fromkeys(["min", "mins", "minutes"], 60),
    **dict.fromkeys(["h", "hrs", "hours"], 3600),
}
_UNITS = {*_SECONDS_IN, "in", "usd", "eur", "gbp", "cents"}
_KNOWN_HEADERS = {*" ".join([*HEADERS.values(), *MUSIC_HEADERS.values()]).split(), "id", "text"}
_RELEASE_DATE = re.compile(
    "releasedate$|^released$|^albumdate$|^veröffentlichungsdatum|^datedesortie|^fechadelanzamiento"
)
_TASK_PLATFORM_HEADER = re.compile(r"hitid$|_unit_id$|input[.:]|meta_task_group_id$", re.IGNORECASE)
_TIME_IN_UNITS = re.compile("(?:time|length)(?:in)?[a-z]+|minutes|mins|seconds|secs|hours")


def guess_roles(columns: Sequence[RawColumn], domain: Domain) -> list[RawColumn]:
    """Return the columns with the roles that their headers suggest, each role at most once."""
    found = _match_headers(columns, HEADERS)
    if domain is MUSIC:
        audio = next((column for column in columns if holds_audio_paths(column)), None)
        is_free = audio not in found.values()
        found = _match_headers(columns, MUSIC_HEADERS) | found
        if audio and is_free:
            found.setdefault(Role.PATH, audio)
    roles = {column: role for role, column in found.items()}
    return [column.with_role(roles.get(column)) for column in columns]


def _match_headers(columns: Sequence[RawColumn], known: dict[Role, str]) -> dict[Role, RawColumn]:
    """Return the best-named column for each role, preferring one that is not empty."""
    by_key = {_header_key(column.name): column for column in reversed(columns)}
    found = {}
    for role, names in known.items():
        if candidates := [by_key[name] for name in names.split() if name in by_key]:
            found[role] = next(
                (column for column in candidates if len(column.sample)), candidates[0]
            )
    return found


def holds_audio_paths(column: RawColumn) -> bool:
    """Return whether most of the column's first cells are paths of audio files, not web URLs."""
    sample = column.sample[:_PATHS_TO_CHECK]
    is_audio = [
        text.lower().endswith(AUDIO_SUFFIXES) and (text.startswith("file:") or not URL.match(text))
        for text in sample
    ]
    return 2 * sum(is_audio) > len(sample)


def normalise_header(header: str) -> str:
    """Return a header without case, spaces, punctuation, units and a platform's prefix."""
    plain = re.sub(r"\([^()]*\)|\[[^][]*\]", "", without_prefix(header))
    return "".join(word for word in header_words(plain) if word not in _UNITS)


def _header_key(header: str) -> str:
    """Return the key to look up in `HEADERS`. A time or length with a unit is a duration."""
    timed = unit_in_seconds(header) and _TIME_IN_UNITS.fullmatch("".join(header_words(header)))
    key = normalise_header(header)
    return "timetaken" if timed and key in ("", "time", "length") else key


def is_known_header(header: str) -> bool:
    """Return whether the text is a usual header: that of a role, "id" or "text"."""
    return len(header) < 60 and normalise_header(header) in _KNOWN_HEADERS


def is_release_date(header: str) -> bool:
    return bool(_RELEASE_DATE.search(normalise_header(header)))


def is_task_platform_header(header: str) -> bool:
    """Return whether the header is typical of a crowdsourcing platform, such as HITId."""
    return bool(_TASK_PLATFORM_HEADER.match(header))


def unit_in_seconds(header: str) -> float | None:
    """Return the seconds in the unit of time that the header names, or None."""
    return next((_SECONDS_IN[word] for word in header_words(header) if word in _SECONDS_IN), None)
