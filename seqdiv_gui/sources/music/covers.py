"""Finds a song's cover: the picture in its tags, or else the usual file in its folder."""

import base64
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import mutagen
from mutagen.apev2 import APEv2
from mutagen.asf import ASFTags
from mutagen.flac import Picture
from mutagen.id3 import ID3
from mutagen.mp4 import MP4Tags

_FRONT_COVER = 3  # the picture type, in ID3, FLAC and ASF alike
_LARGEST = 32 * 2**20  # bytes
_FILES = [f"{n}.{s}" for n in ("cover", "folder", "front", "album") for s in ("jpg", "jpeg", "png")]

Pictures = Iterator[tuple[int, bytes]]
"""The type and the content of each picture."""


def covers_of(path: str) -> Iterator[bytes]:
    """Yield the contents of the image files that may be a song's cover, the likeliest first."""
    if not os.path.isfile(path):  # a pipe would never end
        return
    tagged: list[tuple[int, bytes]] = []
    with suppress(Exception):  # damaged files make mutagen raise more than its own errors
        tagged.extend(_tagged(mutagen.File(path)))
    tagged.sort(key=lambda picture: picture[0] != _FRONT_COVER)
    yield from (data for _, data in tagged if len(data) <= _LARGEST)
    with suppress(OSError):
        files = {file.name.lower(): file for file in Path(path).parent.iterdir()}
        for file in filter(None, map(files.get, _FILES)):
            if file.is_file() and file.stat().st_size <= _LARGEST:
                yield file.read_bytes()


def _tagged(audio: Any) -> Pictures:
    yield from ((picture.type, picture.data) for picture in getattr(audio, "pictures", ()))
    tags: Any = getattr(audio, "tags", None)
    if isinstance(tags, ID3):
        yield from ((frame.type, frame.data) for frame in tags.getall("APIC"))
    elif isinstance(tags, MP4Tags):
        yield from ((_FRONT_COVER, bytes(cover)) for cover in tags.get("covr") or ())
    elif isinstance(tags, APEv2):
        for name in (name for name in tags.keys() if name.lower().startswith("cover art")):  # noqa: SIM118
            # The picture follows its file name.
            yield _FRONT_COVER * ("front" in name.lower()), tags[name].value.partition(b"\0")[2]
    elif isinstance(tags, ASFTags):
        for value in (picture.value for picture in tags.get("WM/Picture") or ()):
            # A type and a size come first, and the picture last.
            yield value[0], value[-int.from_bytes(value[1:5], "little") :]
    elif tags:
        for text in tags.get("metadata_block_picture", ()):
            picture = Picture(base64.b64decode(text))
            yield picture.type, picture.data
