"""Reads the tags of Matroska and WebM files. It runs in a worker process, since it uses FFmpeg."""

from typing import Any

from seqdiv_gui.sources.music.schemes import Audio

# Matroska says what a tag applies to, and FFmpeg puts that before its name.
_PLAIN_NAMES = {"album/title": "album", "album/artist": "albumartist"}


def read_matroska(path: str) -> Audio:
    """A file that cannot be opened is still a song, with no tags."""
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
            return Audio(tags, (file.duration or 0) / av.time_base, False, has_video)
    except (av.FFmpegError, OSError, ValueError):
        return Audio({}, 0, False)
