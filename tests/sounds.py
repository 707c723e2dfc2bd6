"""Made-up sounds whose tempo, loudness and key are known."""

import os
import time

import av
import numpy as np

from seqdiv_gui.sources.audio.measurement import Measurement

RATE = 48_000


def tone(hertz=1000, decibels=-23, seconds=8):
    return 10 ** (decibels / 20) * np.sin(2 * np.pi * hertz * np.arange(seconds * RATE) / RATE)


def drums(bpm, seconds=8, level=0.3):
    since_the_beat = np.arange(seconds * RATE) / RATE % (60 / bpm)
    noise = np.random.default_rng(0).uniform(-1, 1, len(since_the_beat))
    return level * noise * np.exp(-30 * since_the_beat)


def cadence(tonic, minor=False, overtones=4, seconds=8):
    """The chords I, IV, V and I. `tonic` counts semitones from middle C, and may be detuned."""
    third, sixth = (3, 8) if minor else (4, 9)
    chords = [(-12, 0, third, 7), (-7, 0, 5, sixth), (-5, -1, 2, 7), (-12, 0, third, 7)]
    time = np.arange(seconds * RATE // 4) / RATE

    def note(semitones):
        hertz = 261.626 * 2 ** ((tonic + semitones) / 12)
        return sum(np.sin(2 * np.pi * n * hertz * time) / n for n in range(1, overtones + 1))

    return 0.05 * np.concatenate([sum(map(note, chord)) * np.exp(-time) for chord in chords])


def piece(style, number):
    """One of many made-up pieces in a style: "calm" chords, or a "busy" beat over brighter ones."""
    if style == "calm":
        return 0.3 * cadence(number - 6, overtones=2 + number % 2)
    return drums(200 + 30 * number, level=0.5) + cadence(number - 6, True, overtones=6 + number)


def record(path, sound, codec="pcm_s16le", layout="stereo", rate=RATE, **tags):
    path.parent.mkdir(parents=True, exist_ok=True)
    planes = np.tile(sound.astype(np.float32), (2 if layout == "stereo" else 1, 1))
    frame = av.AudioFrame.from_ndarray(planes, "fltp", layout)
    frame.sample_rate, frame.pts = RATE, 0
    with av.open(str(path), "w") as file:
        file.metadata.update(tags)
        stream = file.add_stream(codec, rate, layout=layout)
        stream.codec_context.bit_rate = 128_000
        file.mux([*stream.encode(frame), *stream.encode()])
    return path


def unruly_decoder(path):
    """It stands in for the real one, which no known file can crash or hang."""
    if path.endswith("crash.wav"):
        os.abort()
    if path.endswith("hang.wav"):
        time.sleep(10**6)
    return Measurement(100, -10)
