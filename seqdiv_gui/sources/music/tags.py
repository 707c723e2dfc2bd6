"""Conversion of one audio file's raw tags to a song."""

import math
from bisect import bisect_right
from collections.abc import Callable
from typing import Any

from seqdiv_gui.model.parsing.keys import camelot
from seqdiv_gui.sources.music.ambiguous_tags import RatingScale, TaggedSong, likely_code_page
from seqdiv_gui.sources.music.song import (
    AUDIOBOOK,
    PODCAST,
    RINGTONE,
    VIDEO,
    VOICE_MEMO,
    Song,
    format_number,
    leading_number,
    parse_energy,
    parse_year,
    positive_number,
)
from seqdiv_gui.sources.music.tag_formats import RawTags, read_raw_tags

_REPLAYGAIN_LUFS, _R128_LUFS = -18, -23
_POPM_STARS = (1, 64, 128, 192, 252)
_MEDIA_KINDS = {
    **dict.fromkeys(["2", "audiobook"], AUDIOBOOK),
    **dict.fromkeys(["21", "podcast"], PODCAST),
    **dict.fromkeys(["6", "9", "10", "movie", "music video", "tv show"], VIDEO),
    **dict.fromkeys(["14", "ringtone"], RINGTONE),
}
"""The types of non-song, by MP4's media kind numbers and by the names that taggers write."""

Parsers = dict[str, Callable[[str], str]]
"""The parser for each tag name, best tag first. It returns "" for an unusable value."""


def _parsers(parse: Callable[[str], str], *names: str) -> Parsers:
    """Map each of the tag names to the same parser."""
    return dict.fromkeys(names, parse)


def _parse_genre(text: str) -> str:
    return "" if text.lower() == "unknown" else text


def _parse_count(text: str) -> str:
    return format_number(number) if (number := leading_number(text)) >= 0 else ""


def _star_parser(convert: Callable[[float], float]) -> Callable[[str], str]:
    """Return a parser that converts a positive number to stars, up to 5."""

    def parse(text: str) -> str:
        number = leading_number(text)
        return format_number(min(convert(number), 5)) if 0 < number < math.inf else ""

    return parse


def _rating_scale(text: str) -> RatingScale:
    """Guess the scale of a plain RATING tag, which players fill with stars, 0–1 or 0–100."""
    number = leading_number(text)
    if number > 1:
        return "percent" if number > 5 else "stars"
    return "unsure" if text == "1" else "share"


_SHARE, _PERCENT = _star_parser(lambda share: share * 5), _star_parser(lambda percent: percent / 20)
_RATING_BY_SCALE = {
    "share": _SHARE,
    "percent": _PERCENT,
    "stars": positive_number,
    "unsure": positive_number,
}

# The names in ID3, Vorbis comments and APEv2, MP4, ASF, RIFF INFO and Matroska, in lower case,
# best first.
_FIELDS: dict[str, Parsers] = {
    "title": _parsers(str, "tit2", "title", "©nam", "inam"),
    "artist": _parsers(
        str,
        *("tpe1", "artist", "©art", "author", "iart"),
        *("albumartist", "album artist", "album_artist", "tpe2", "aart", "wm/albumartist"),
    ),
    "album": _parsers(str, "talb", "album", "©alb", "wm/albumtitle", "iprd"),
    "genre": _parsers(_parse_genre, "tcon", "genre", "©gen", "wm/genre", "ignr"),
    "year": _parsers(
        parse_year,
        *("originaldate", "originalyear", "original year", "tdor"),
        *("wm/originalreleasetime", "wm/originalreleaseyear"),
        *("tdrc", "date", "year", "date_released", "date_recorded"),
        *("©day", "wm/year", "tdrl", "icrd"),
    ),
    "tempo": _parsers(positive_number, "bpm", "tbpm", "tmpo", "wm/beatsperminute", "ibpm"),
    "key": _parsers(
        lambda text: text if camelot(text) else "", "tkey", "initialkey", "key", "wm/initialkey"
    ),
    "rating": {
        **_parsers(_SHARE, "fmps_rating", "fmps/rating"),
        "popm": _star_parser(lambda byte: bisect_right(_POPM_STARS, byte)),
        "rating:": _SHARE,
        "rating": lambda text: _RATING_BY_SCALE[_rating_scale(text)](text),
        "rate": _PERCENT,
        "wm/shareduserrating": _star_parser(lambda value: math.ceil(value / 20)),
    },
    "plays": _parsers(
        _parse_count,
        *("pcnt", "fmps_playcount", "fmps/playcount", "playcount:", "playcount", "popm count"),
    ),
    "loudness": {
        "r128_track_gain": lambda text: format_number(_R128_LUFS - leading_number(text) / 256),
        "replaygain_track_gain": lambda text: format_number(
            _REPLAYGAIN_LUFS - leading_number(text)
        ),
    },
    "energy": {
        "energylevel": positive_number,
        **_parsers(parse_energy, "comment", "©cmt", "description"),
    },
    "non_song": {
        **_parsers(lambda kind: _MEDIA_KINDS.get(kind.lower(), ""), "stik", "itunesmediatype"),
        **_parsers(lambda flag: PODCAST if flag == "1" else "", "pcst", "podcast", "itunespodcast"),
        **_parsers(lambda feed: feed and PODCAST, "purl", "podcasturl"),
        "voice-memo-uuid": lambda _: VOICE_MEMO,
    },
}
_MULTI_VALUED = {"title", "artist", "genre"}


def read_tags(path: str) -> TaggedSong | None:
    """Read the song in an audio file. Return None if it is not audio of a known type."""
    return None if (audio := read_raw_tags(path)) is None else song_from_tags(audio)


def song_from_tags(audio: RawTags) -> TaggedSong:
    """Build a song from raw tags, noting its rating scale and likely code page."""
    tags = audio.tags
    for name in [name for name in tags if ":" in name]:  # such as RATING:<the rater's address>
        tags.setdefault(name[: name.index(":") + 1], tags[name])
    song = Song(
        **{
            field: _first_value(tags, parsers, field in _MULTI_VALUED)
            for field, parsers in _FIELDS.items()
        },
        duration=format_number(audio.seconds) if audio.seconds > 0 else "",
    )
    if audio.has_video:
        song = song._replace(non_song=song.non_song or VIDEO)
    plain_rating = str(tags.get("rating", [""])[0]).strip()
    is_plain_rating = song.rating and song.rating == _FIELDS["rating"]["rating"](plain_rating)
    return TaggedSong(
        song,
        _rating_scale(plain_rating) if is_plain_rating else "",
        likely_code_page(song) if audio.eight_bit else "",
    )


def _first_value(tags: dict[str, list[Any]], parsers: Parsers, multi_valued: bool) -> str:
    """Return the value of the best tag that parses, or all its values if `multi_valued`."""
    for name in filter(tags.__contains__, parsers):
        parts = "\0".join(map(str, tags[name])).split("\0")
        if found := [text for part in parts if (text := parsers[name](part.strip(" \t\r\n")))]:
            return "; ".join(dict.fromkeys(found)) if multi_valued else found[0]
    return ""
