"""From one audio file's tags to a song."""

import math
from bisect import bisect_right
from collections.abc import Callable
from typing import Any

from seqdiv_gui.model.parsing.keys import camelot
from seqdiv_gui.sources.music.ambiguous_tags import Scale, Tagged, likely_code_page
from seqdiv_gui.sources.music.song import (
    AUDIOBOOK,
    PODCAST,
    RINGTONE,
    VIDEO,
    VOICE_MEMO,
    Song,
    energy_in,
    leading_number,
    positive,
    written,
    year_in,
)
from seqdiv_gui.sources.music.tag_formats import Audio, open_audio

_REPLAYGAIN_LUFS, _R128_LUFS = -18, -23
_POPM_STARS = (1, 64, 128, 192, 252)
_MEDIA_KINDS = {
    **dict.fromkeys(["2", "audiobook"], AUDIOBOOK),
    **dict.fromkeys(["21", "podcast"], PODCAST),
    **dict.fromkeys(["6", "9", "10", "movie", "music video", "tv show"], VIDEO),
    **dict.fromkeys(["14", "ringtone"], RINGTONE),
}
"""As MP4 numbers them, and as taggers spell them."""

Reads = dict[str, Callable[[str], str]]


def _each(read: Callable[[str], str], *names: str) -> Reads:
    return dict.fromkeys(names, read)


def _genre(text: str) -> str:
    return "" if text.lower() == "unknown" else text


def _count(text: str) -> str:
    return written(number) if (number := leading_number(text)) >= 0 else ""


def _stars(convert: Callable[[float], float]) -> Callable[[str], str]:
    def read(text: str) -> str:
        number = leading_number(text)
        return written(min(convert(number), 5)) if 0 < number < math.inf else ""

    return read


def _scale(text: str) -> Scale:
    """Of a tag that is only called RATING, which players fill in three ways."""
    number = leading_number(text)
    if number > 1:
        return "percent" if number > 5 else "stars"
    return "unsure" if text == "1" else "share"


_SHARE, _PERCENT = _stars(lambda share: share * 5), _stars(lambda percent: percent / 20)
_RATING_BY_SCALE = {"share": _SHARE, "percent": _PERCENT, "stars": positive, "unsure": positive}

# The names in ID3, Vorbis comments and APEv2, MP4, ASF, RIFF INFO and Matroska, in lower case,
# best first.
_FIELDS: dict[str, Reads] = {
    "title": _each(str, "tit2", "title", "©nam", "inam"),
    "artist": _each(
        str,
        *("tpe1", "artist", "©art", "author", "iart"),
        *("albumartist", "album artist", "album_artist", "tpe2", "aart", "wm/albumartist"),
    ),
    "album": _each(str, "talb", "album", "©alb", "wm/albumtitle", "iprd"),
    "genre": _each(_genre, "tcon", "genre", "©gen", "wm/genre", "ignr"),
    "year": _each(
        year_in,
        *("originaldate", "originalyear", "original year", "tdor"),
        *("wm/originalreleasetime", "wm/originalreleaseyear"),
        *(
            "tdrc",
            "date",
            "year",
            "date_released",
            "date_recorded",
            "©day",
            "wm/year",
            "tdrl",
            "icrd",
        ),
    ),
    "tempo": _each(positive, "bpm", "tbpm", "tmpo", "wm/beatsperminute", "ibpm"),
    "key": _each(
        lambda text: text if camelot(text) else "", "tkey", "initialkey", "key", "wm/initialkey"
    ),
    "rating": {
        **_each(_SHARE, "fmps_rating", "fmps/rating"),
        "popm": _stars(lambda byte: bisect_right(_POPM_STARS, byte)),
        "rating:": _SHARE,
        "rating": lambda text: _RATING_BY_SCALE[_scale(text)](text),
        "rate": _PERCENT,
        "wm/shareduserrating": _stars(lambda value: math.ceil(value / 20)),
    },
    "plays": _each(
        _count,
        *("pcnt", "fmps_playcount", "fmps/playcount", "playcount:", "playcount", "popm count"),
    ),
    "loudness": {
        "r128_track_gain": lambda text: written(_R128_LUFS - leading_number(text) / 256),
        "replaygain_track_gain": lambda text: written(_REPLAYGAIN_LUFS - leading_number(text)),
    },
    "energy": {"energylevel": positive, **_each(energy_in, "comment", "©cmt", "description")},
    "non_song": {
        **_each(lambda kind: _MEDIA_KINDS.get(kind.lower(), ""), "stik", "itunesmediatype"),
        **_each(lambda flag: PODCAST if flag == "1" else "", "pcst", "podcast", "itunespodcast"),
        **_each(lambda feed: feed and PODCAST, "purl", "podcasturl"),
        "voice-memo-uuid": lambda _: VOICE_MEMO,
    },
}
_SEVERAL = {"title", "artist", "genre"}


def read_tags(path: str) -> Tagged | None:
    """None if the file is not audio of a known type."""
    return None if (audio := open_audio(path)) is None else tagged_song(audio)


def tagged_song(audio: Audio) -> Tagged:
    tags = audio.tags
    for name in [name for name in tags if ":" in name]:  # such as RATING:<the rater's address>
        tags.setdefault(name[: name.index(":") + 1], tags[name])
    song = Song(
        **{field: _first(tags, reads, field in _SEVERAL) for field, reads in _FIELDS.items()},
        duration=written(audio.seconds) if audio.seconds > 0 else "",
    )
    if audio.has_video:
        song = song._replace(non_song=song.non_song or VIDEO)
    bare = str(tags.get("rating", [""])[0]).strip()
    is_bare = song.rating and song.rating == _FIELDS["rating"]["rating"](bare)
    return Tagged(
        song, _scale(bare) if is_bare else "", likely_code_page(song) if audio.eight_bit else ""
    )


def _first(tags: dict[str, list[Any]], reads: Reads, several: bool) -> str:
    for name in filter(tags.__contains__, reads):
        parts = "\0".join(map(str, tags[name])).split("\0")
        if found := [text for part in parts if (text := reads[name](part.strip(" \t\r\n")))]:
            return "; ".join(dict.fromkeys(found)) if several else found[0]
    return ""
