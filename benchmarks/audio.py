"""What measuring costs. Usage: audio.py [FOLDER of whole tracks]

The baselines only decode the same files, or find their tempo and loudness alone. Without a folder,
the tracks are made-up MP3s.
"""

import os

# As in the workers. Otherwise BLAS's idle threads would spin, and count as CPU time.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import resource
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path
from time import process_time
from timeit import timeit

import av
import numpy as np

from seqdiv_gui.sources.audio import decoding
from seqdiv_gui.sources.audio.measurement import measure
from seqdiv_gui.sources.audio.spectra import Spectra
from seqdiv_gui.sources.audio.tempo import tempo
from seqdiv_gui.util import worker_process
from seqdiv_gui.util.paths import AUDIO_SUFFIXES

RATE, TURNS = 44_100, 3


def write_track(path: Path, minutes: int, codec: str = "libmp3lame") -> str:
    since_the_beat = np.arange(10 * RATE) / RATE % 0.5
    noise = np.random.default_rng(0).uniform(-0.3, 0.3, (2, len(since_the_beat)))
    planes = (noise * np.exp(-8 * since_the_beat)).astype(np.float32)
    with av.open(str(path), "w") as file:
        stream = file.add_stream(codec, RATE)
        assert isinstance(stream, av.AudioStream)
        stream.bit_rate = 192_000
        for _ in range(6 * minutes):
            frame = av.AudioFrame.from_ndarray(planes, "fltp", "stereo")
            frame.sample_rate = RATE
            file.mux(stream.encode(frame))
        file.mux(stream.encode())
    return str(path)


def decode(path: str) -> float:
    """Gives the seconds of sound."""
    with av.open(path, "r") as file:
        return sum(frame.samples / frame.sample_rate for frame in file.decode(audio=0))


def tempo_and_loudness(path: str) -> None:
    if spectra := Spectra.of(decoding.decode(path).excerpts[0]):
        tempo(spectra)


def cpu(paths: list[str]) -> None:
    works = {"everything": measure, "tempo and loudness": tempo_and_loudness, "decoding": decode}
    tracks, times = sum(map(decode, paths)) / 240, {name: list[float]() for name in works}
    for _, (name, work) in product(range(TURNS), works.items()):
        started = process_time()
        for path in paths:
            work(path)
        times[name].append((process_time() - started) / tracks)
    for name, turns in times.items():
        print(f"CPU for four minutes, {name}: {min(turns):.2f} to {max(turns):.2f} s")
    ratio = np.median(np.divide(times["everything"], times["tempo and loudness"]))
    print(f"Everything costs {ratio:.2f} times as much as tempo and loudness alone")


def cores(paths: list[str]) -> None:
    def ours(processes: int) -> None:
        calls = [partial(measure, path) for path in paths]
        list(worker_process.each(calls, lambda: None, processes=processes))

    def baseline(processes: int) -> None:
        with ProcessPoolExecutor(processes) as pool:
            list(pool.map(decode, paths))

    for name, run in (("Measuring", ours), ("Decoding alone", baseline)):
        turns = [[timeit(partial(run, n), number=1) for n in (1, 2)] for _ in range(TURNS)]
        one, two = np.median(turns, axis=0)
        each = ", ".join(f"{a / b:.2f}" for a, b in turns)
        print(f"{name}, {len(paths)} tracks: {one:.1f} s on one core, {two:.1f} s on two ({each}×)")


def memory(folder: Path) -> None:
    for minutes in (4, 60):
        worker_process.call(
            partial(measure, write_track(folder / "long.flac", minutes, "flac")), lambda: None
        )
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
        print(f"Peak memory of a worker so far, after {minutes} minutes: {peak:.0f} MB")


def main(music: str = "") -> None:
    with tempfile.TemporaryDirectory() as folder:
        memory(Path(folder))
        if music:
            found = (os.path.join(at, name) for at, _, names in os.walk(music) for name in names)
            paths = sorted(path for path in found if path.lower().endswith(AUDIO_SUFFIXES))
            cpu(paths)
        else:
            paths = [write_track(Path(folder, "made up.mp3"), 4)] * 24
            cpu(paths[:4])
        cores(paths)


if __name__ == "__main__":
    main(*sys.argv[1:])
