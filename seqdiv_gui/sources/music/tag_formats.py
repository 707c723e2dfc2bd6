"""Raw tags of an audio file, by name: ID3, Vorbis, APEv2, MP4, ASF, RIFF INFO and Matroska."""

import os
import struct
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, BinaryIO, NamedTuple

import mutagen
from mutagen import id3
from mutagen.aiff import AIFF
from mutagen.apev2 import APETextValue, APEv2
from mutagen.flac import FLAC
from mutagen.mp3 import MP3
from mutagen.mp4 import MP4, AtomDataType
from mutagen.mp4._atom import Atoms
from mutagen.oggopus import OggOpus
from mutagen.oggvorbis import OggVorbis
from mutagen.wave import WAVE

# Asking each of mutagen's two dozen types costs as much as reading a small file, and it would
# trust a wrong suffix over these signatures.
_TYPES_BY_SIGNATURE: dict[bytes, list[Any]] = {
    b"fLaC": [FLAC],
    b"ftyp": [MP4],
    b"OggS": [OggVorbis, OggOpus],
    b"WAVE": [WAVE],
}
_MATROSKA = b"\x1a\x45\xdf\xa3"
_WAV_WITHOUT_A_SIZE = b"RIFF\0\0\0\0WAVE", b"RF64\xff\xff\xff\xffWAVE"
_LONGEST_INFO = 2**20
_MAY_HOLD_VIDEO = (".mp4", ".3gp", ".3g2")

# Matroska says what a tag applies to, and FFmpeg puts that before its name.
_PLAIN_NAMES = {"album/title": "album", "album/artist": "albumartist"}
_APE_FOOTER_AND_ID3V1 = 32 + 128

Entries = Iterator[tuple[str, list[Any]]]


class RawTags(NamedTuple):
    """An audio file's tags under their native names, with its length."""

    tags: dict[str, list[Any]]
    """The values by lower-case name. Each value is meant to be passed to `str`."""
    seconds: float
    eight_bit: bool
    """Whether the tags claim to be Latin-1, which often hides another code page."""
    has_video: bool = False


class NeedsFFmpeg(Exception):
    """Raised for a Matroska or WebM file, which only FFmpeg reads."""


def read_raw_tags(path: str) -> RawTags | None:
    """Read a file's tags with mutagen. Return None if it is not audio of a known type."""
    with open(path, "rb") as file:
        if (head := file.read(12)).startswith(_MATROSKA):
            raise NeedsFFmpeg
        if head in _WAV_WITHOUT_A_SIZE:  # which mutagen refuses
            return RawTags(dict(_riff_info(file)), _wav_seconds(file), True)
        audio = _identify(file, head, suffix := os.path.splitext(path)[1].lower())
        if audio is None:  # a file without tags is falsy, yet a song
            return None
        seconds = _duration(audio, file)
        has_video = suffix in _MAY_HOLD_VIDEO and isinstance(audio, MP4) and _has_video(file)
        # mutagen ignores RIFF INFO in WAV and APEv2 in MP3. The file's main tags win over them.
        others = dict(_riff_info(file)) if isinstance(audio, WAVE) else {}
        ape = _ape_tags(file) if isinstance(audio, MP3) else None
    eight_bit = bool(others)
    if isinstance(audio.tags, id3.ID3):
        frames = [audio.tags.get(name) for name in ("TIT2", "TPE1", "TALB")]
        eight_bit |= any(frame and frame.encoding == id3.Encoding.LATIN1 for frame in frames)
    tags = others | _tags_by_name(ape) | _tags_by_name(audio.tags)
    return RawTags(tags, seconds, eight_bit, has_video)


def _duration(audio: Any, file: BinaryIO) -> float:
    """Return the length in seconds, checked against the file's size for WAV and AIFF.

    A program that writes to a pipe cannot go back to the header, so it states a made-up length.
    """
    stated = float(getattr(audio.info, "length", 0))
    if isinstance(audio, AIFF):
        return min(stated, 8 * file.seek(0, os.SEEK_END) / (getattr(audio.info, "bitrate", 0) or 1))
    return (_wav_seconds(file) if isinstance(audio, WAVE) else 0) or stated


def _wav_seconds(file: BinaryIO) -> float:
    """Return a WAV file's length from the audio data that it really holds, or 0."""
    size, byte_rate = file.seek(0, os.SEEK_END), 0
    for name, length in _riff_chunks(file, 12, size):
        if name == b"fmt ":
            byte_rate = int.from_bytes(file.read(12)[8:], "little")
        elif name == b"data" and byte_rate:
            rest = size - file.tell()
            is_unset = not length and file.read(4).lower() not in (b"list", b"id3 ")
            return (rest if is_unset else length) / byte_rate
    return 0


def _has_video(file: BinaryIO) -> bool:
    """Return whether an MP4 file has a video track."""
    file.seek(0)
    with suppress(KeyError):
        tracks = Atoms(file)[b"moov"].findall(b"trak")
        return any(track[b"mdia", b"hdlr"].read(file)[1][8:12] == b"vide" for track in tracks)
    return False


def _identify(file: BinaryIO, head: bytes, suffix: str) -> Any:
    """Open the file with mutagen, first as the type that its signature or suffix suggests."""
    by_signature = (_TYPES_BY_SIGNATURE.get(head[start : start + 4]) for start in (0, 4, 8))
    likely = next(filter(None, by_signature), [MP3] if suffix == ".mp3" else [])
    file.seek(0)
    with suppress(mutagen.MutagenError):
        if (audio := mutagen.File(file, likely)) is not None:
            return audio
    file.seek(0)
    return mutagen.File(file)


def _tags_by_name(tags: Any) -> dict[str, list[Any]]:
    """Collect the values of mutagen's tags under lower-case names."""
    found: dict[str, list[Any]] = {}
    for name, values in _entries(tags):
        found.setdefault(name.lower(), []).extend(values)
    return found


def _entries(tags: Any) -> Entries:
    """Yield the name and values of each tag, for any of mutagen's tag containers."""
    if isinstance(tags, id3.ID3):
        yield from _id3_entries(tags)
    elif isinstance(tags, APEv2):
        yield from ((n, list(v)) for n, v in tags.items() if isinstance(v, APETextValue))
    elif isinstance(tags, list):  # Vorbis comments and ASF, whose `items` is slow
        yield from ((name, [value]) for name, value in tags[:])
    elif tags:
        for name, values in tags.items():
            if name.startswith("----:"):
                yield name.rpartition(":")[2], list(map(_decode_freeform, values))
            elif isinstance(values, list):
                yield name, values
            elif values is True:  # a flag, such as that of a podcast
                yield name, [1]


def _decode_freeform(value: Any) -> str:
    """Decode the value of an MP4 freeform atom."""
    encoding = "utf-16-be" if value.dataformat == AtomDataType.UTF16 else "utf-8"
    return bytes(value).decode(encoding, "replace")


def _id3_entries(tags: Any) -> Entries:
    for name, frame in tags.items():
        if name.startswith("POPM"):
            yield "popm", [frame.rating]
            yield "popm count", [getattr(frame, "count", "")]
        elif name == "PCNT":
            yield name, [frame.count]
        elif name.startswith(("PCST", "WFED")):
            yield "pcst", [1]
        elif name == "TCON":
            yield name, frame.genres
        elif name.startswith("COMM"):
            yield "comment", frame.text
        elif name.startswith("T"):
            yield name.removeprefix("TXXX:"), getattr(frame, "text", [])


def _ape_tags(file: BinaryIO) -> APEv2 | None:
    """Return the APEv2 tags at the end of an MP3 file, if it has any."""
    file.seek(max(file.seek(0, os.SEEK_END) - _APE_FOOTER_AND_ID3V1, 0))
    if b"APETAGEX" in file.read():
        file.seek(0)
        with suppress(mutagen.MutagenError):
            return APEv2(file)
    return None


def _riff_info(file: BinaryIO) -> Entries:
    """Yield the tags in a WAV file's INFO lists."""
    for name, size in _riff_chunks(file, 12, file.seek(0, os.SEEK_END)):
        if name == b"LIST" and size <= _LONGEST_INFO and file.read(4) == b"INFO":
            for key, length in _riff_chunks(file, file.tell(), file.tell() + size - 4):
                yield key.decode("latin-1").lower(), [file.read(length).decode("latin-1")]


def _riff_chunks(file: BinaryIO, start: int, end: int) -> Iterator[tuple[bytes, int]]:
    """Yield the name and size of each RIFF chunk, with the file positioned at its content."""
    while start + 8 <= end:
        file.seek(start)
        if len(head := file.read(8)) < 8 or not head[0]:
            return
        name, size = struct.unpack("<4sI", head)
        yield name, min(size, end - start - 8)
        # A chunk of odd length should be padded, but some writers forget that.
        start += 8 + size
        file.seek(start)
        start += size % 2 and file.read(1) == b"\0"


def read_matroska(path: str) -> RawTags:
    """Read a Matroska or WebM file's tags. It uses FFmpeg, so run it in a worker process.

    A file that cannot be opened is still a song, with no tags.
    """
    import av  # only the worker loads it

    from seqdiv_gui.sources.audio.decoding import open_media

    try:
        with open_media(path) as file:
            tags: dict[str, list[Any]] = {}
            # A stream's title is often just "Stereo", so the file's own tags come first.
            for metadata in (file.metadata, *(s.metadata for s in file.streams.audio[:1])):
                for name, text in metadata.items():
                    plain = _PLAIN_NAMES.get(name.lower(), name.lower().rpartition("/")[2])
                    tags.setdefault(plain, [text])
            cover = av.stream.Disposition.attached_pic
            has_video = any(not stream.disposition & cover for stream in file.streams.video)
            return RawTags(tags, (file.duration or 0) / av.time_base, False, has_video)
    except (av.FFmpegError, OSError, ValueError):
        return RawTags({}, 0, False)
