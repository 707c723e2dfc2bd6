"""What a table's headers say: the role of each column, and whether it holds music or tasks."""

import re
from collections.abc import Sequence

from seqdiv_gui.model.columns import Role
from seqdiv_gui.model.words import MUSIC, TASKS, Domain

# Headers without case, spaces, punctuation and units, best first.
_HEADERS = {
    Role.TITLE: "title tracktitle trackname songtitle songname tasktitle taskname song",
    Role.ARTIST: "artist artists artistname artistnames performer band",
    Role.ALBUM: "album albumname albumtitle releasename",
    Role.GENRE: "genre genres topgenre trackgenre",
    Role.YEAR: "year releaseyear",
    Role.DECADE: "decade",
    Role.TEMPO: "tempo bpm beatsperminute",
    Role.DURATION: "duration estimatedduration estimatedtime worktime tracklength",
    Role.POPULARITY: "popularity trackpopularity",
    Role.LOUDNESS: "loudness",
    Role.ENERGY: "energy",
    Role.PATH: "path filepath",
    Role.REWARD: "reward pay payment price",
    Role.SKILL: "skill skills requiredskill skilllevel tasktype keywords",
    Role.CREATED: "created createdat creationtime creationdate",
}
# These mean other things in a table of tasks.
_MUSIC_HEADERS = {
    Role.TITLE: "name track",
    Role.GENRE: "style terms",
    Role.KEY: "key initialkey camelot",
    Role.DURATION: "length time dur",
    Role.POPULARITY: "pop songhotttnesss",
    Role.LOUDNESS: "db",
    Role.ENERGY: "nrgy",
    Role.PATH: "file filename",
}
_SECONDS_IN = {
    **dict.fromkeys(["ms", "msec", "millis", "milliseconds"], 0.001),
    **dict.fromkeys(["s", "sec", "secs", "seconds"], 1),
    **dict.fromkeys(["min", "mins", "minutes"], 60),
    **dict.fromkeys(["h", "hrs", "hours"], 3600),
}
_SIGNS_OF_MUSIC = {Role.ARTIST, Role.ALBUM, Role.GENRE, Role.TEMPO, Role.LOUDNESS}
_SIGNS_OF_TASKS = {Role.REWARD, Role.SKILL}


def guess_roles(headers: Sequence[str]) -> tuple[Domain, list[Role | None]]:
    """No role is given twice."""
    found = _match(headers, _HEADERS)
    music = len(found.keys() & _SIGNS_OF_MUSIC) > len(found.keys() & _SIGNS_OF_TASKS)
    if music:
        found = _match(headers, _MUSIC_HEADERS) | found
    roles = {column: role for role, column in found.items()}
    return MUSIC if music else TASKS, [roles.get(column) for column in range(len(headers))]


def is_release_date(header: str) -> bool:
    return "".join(_words(header)) in ("releasedate", "albumreleasedate", "released", "date")


def seconds_per_unit(header: str) -> float:
    """For a duration written as a bare number. It is in seconds unless the header says."""
    return next((_SECONDS_IN[word] for word in _words(header) if word in _SECONDS_IN), 1)


def _match(headers: Sequence[str], known: dict[Role, str]) -> dict[Role, int]:
    columns: dict[str, int] = {}
    for column, header in enumerate(headers):
        words = _words(re.sub(r"\(.*?\)|\[.*?\]", "", header))
        bare = [word for word in words if word not in _SECONDS_IN and word not in ("in", "usd")]
        columns.setdefault("".join(bare), column)
    return {
        role: columns[name]
        for role, names in known.items()
        for name in reversed(names.split())
        if name in columns
    }


def _words(header: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).lower())
