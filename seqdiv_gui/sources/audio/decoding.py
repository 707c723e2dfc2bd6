"""Decodes a file once, a frame at a time, into its loudness and excerpts to analyse."""

import errno
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple, cast

import av
import av.filter
import numpy as np
from av.container import InputContainer

from seqdiv_gui.errors import SourceError, reason
from seqdiv_gui.sources.audio.spectra import RATE, Samples
from seqdiv_gui.util import worker_process

_EXCERPT_SECONDS = 60
_SILENT_LUFS = -70
_BLOCK = 2**17
_TEMPORARY_ERRORS = (errno.EACCES, errno.ENOENT, errno.ENOMEM, errno.EMFILE, errno.ESTALE)
# No playlists: through one that is named as a song, FFmpeg would open other files and addresses.
_OPTIONS = {
    "protocol_whitelist": "file",
    "format_whitelist": "aac,ac3,aiff,ape,asf,caf,dsf,eac3,flac,iff,matroska,mov,mp3,mpc,mpc8,ogg,"
    "tak,tta,w64,wav,wv",
}
# PyAV 18 refuses tags that are not UTF-8 unless it is told otherwise, and 19 refuses to be told.
_ANY_TAGS: dict[str, Any] = {"metadata_errors": "ignore"} if av.__version__ < "19" else {}


class Undecodable(Exception):
    """The file gives no sound. The message says why."""


class Decoded(NamedTuple):
    loudness: float | None
    """Of the whole file, in LUFS. None for silence."""
    excerpts: list[Samples]
    """The middle minute and then the start, as far as they exist, in mono at `RATE`."""


def open_media(path: str) -> InputContainer:
    file = av.open(f"file:{path}", "r", container_options=_OPTIONS, **_ANY_TAGS)
    return cast(InputContainer, file)


def decode(path: str) -> Decoded:
    """Decode a file as far as it goes.

    Raise `Undecodable` for a fault of the file, and `SourceError` for one that may be temporary.
    """
    try:
        with open_media(path) as file:
            return _decode(file)
    except OSError as error:
        if error.errno in _TEMPORARY_ERRORS:
            raise SourceError(reason(error)) from None
    except (av.FFmpegError, ValueError):
        pass
    raise Undecodable("it is damaged, or not audio that SeqDiv decodes")


def _decode(file: InputContainer) -> Decoded:
    seconds = (file.duration or 0) / av.time_base
    meter, excerpt = _Meter(), _Excerpt(max(seconds - _EXCERPT_SECONDS, 0) / 2)
    for block in _blocks(file):
        meter.hear(block)
        excerpt.hear(block)
        worker_process.beat()
    if not excerpt.seconds_heard:
        raise Undecodable("it holds no sound that can be decoded")
    return Decoded(meter.loudness(), excerpt.samples())


def _frames(file: InputContainer) -> Iterator[av.AudioFrame]:
    """Yield decoded frames, skipping damaged packets, as far as the file goes."""
    if not file.streams.audio or not (decoder := file.streams.audio[0].codec_context):
        return
    with suppress(av.FFmpegError):
        for packet in file.demux(file.streams.audio[0]):
            try:  # noqa: SIM105 - `suppress` would cost as much as decoding a small packet
                yield from decoder.decode(packet)
            except av.FFmpegError:
                pass


def _blocks(file: InputContainer) -> Iterator[av.AudioFrame]:
    """Yield some seconds of sound at a time, since a filter's cost is mostly for each call."""
    waiting = av.AudioFifo()
    for frame in _frames(file):
        frame.pts = None
        try:
            waiting.write(frame)
        except ValueError:  # another rate or number of channels
            yield from filter(None, [waiting.read()])
            (waiting := av.AudioFifo()).write(frame)
        if waiting.samples >= _BLOCK:
            yield cast(av.AudioFrame, waiting.read())
    yield from filter(None, [waiting.read()])


def _form(frame: av.AudioFrame) -> tuple[str, str, int]:
    return frame.format.name, frame.layout.name, frame.sample_rate


class _Meter:
    """Measures EBU R128 integrated loudness. A mono track counts as played on both speakers."""

    def __init__(self) -> None:
        self._graph: av.filter.Graph | None = None
        self._lufs = float(_SILENT_LUFS)
        self._converter: _Converter

    def hear(self, frame: av.AudioFrame) -> None:
        if self._graph is None:
            self._start(frame)
        assert self._graph
        for converted in self._converter.convert(frame):
            self._graph.push(converted)
        self._read()

    def loudness(self) -> float | None:
        if self._graph:
            self._graph.push(None)
            self._read()
        return round(self._lufs, 2) if self._lufs > _SILENT_LUFS else None

    def _start(self, frame: av.AudioFrame) -> None:
        self._converter, self._graph = _Converter(*_form(frame)), av.filter.Graph()
        source = self._graph.add_abuffer(
            format=frame.format.name, layout=frame.layout.name, sample_rate=frame.sample_rate
        )
        meter = self._graph.add("ebur128", "metadata=1:dualmono=1:framelog=quiet")
        self._graph.link_nodes(source, meter, self._graph.add("abuffersink")).configure()

    def _read(self) -> None:
        assert self._graph
        with suppress(av.BlockingIOError, av.EOFError):
            while True:
                metadata = cast(av.AudioFrame, self._graph.pull()).metadata
                self._lufs = float(metadata.get("lavfi.r128.I", self._lufs))


class _Converter:
    """Resamples frames to one format, even if the file's changes midway, as in joined MP3s."""

    def __init__(self, format: str, layout: str, rate: int) -> None:
        self._wanted, self._given = (format, layout, rate), ("", "", 0)
        self._resampler: av.AudioResampler

    def convert(self, frame: av.AudioFrame) -> list[av.AudioFrame]:
        frame.pts = None
        if (form := _form(frame)) == self._wanted:
            return [frame]
        if form != self._given:
            self._given, self._resampler = form, av.AudioResampler(*self._wanted)
        return self._resampler.resample(frame)


class _Excerpt:
    """Keeps the middle minute in mono, and the start in case that is silent or does not exist."""

    def __init__(self, start: float) -> None:
        self._start, self.seconds_heard = start, 0.0
        self._converter = _Converter("flt", "mono", RATE)
        self._first: list[Samples] = []
        self._middle: list[Samples] = []

    def hear(self, frame: av.AudioFrame) -> None:
        now = self.seconds_heard
        self.seconds_heard += frame.samples / frame.sample_rate
        is_middle = self._start <= now < self._start + _EXCERPT_SECONDS
        if is_middle or now < min(self._start, _EXCERPT_SECONDS / 2):
            parts = self._middle if is_middle else self._first
            parts += [part.to_ndarray()[0] for part in self._converter.convert(frame)]

    def samples(self) -> list[Samples]:
        return [np.concatenate(parts) for parts in (self._middle, self._first) if parts]
