"""Key, energy and sound: what is heard, where it goes, and how it is kept."""

import json
import os
import shutil
import sqlite3
from contextlib import closing
from itertools import product
from zlib import crc32

import numpy as np
import pytest

from seqdiv_gui import Recipe, compose, export, load
from seqdiv_gui.cli.main import run
from seqdiv_gui.sources import cache_database
from seqdiv_gui.sources.audio.measurement import Measurement, measure
from seqdiv_gui.util import app_dirs, worker_process
from seqdiv_gui.util.change_time import change_time
from sounds import RATE, cadence, drums, piece, record, tone
from support import items, read_csv, rows_of, values

MAJOR_KEYS = "8B 3B 10B 5B 12B 7B 2B 9B 4B 11B 6B 1B"
MINOR_KEYS = "5A 12A 7A 2A 9A 4A 11A 6A 1A 8A 3A 10A"
NOISE = np.random.default_rng(0).normal(0, 0.1, 8 * RATE)


@pytest.fixture
def heard(tmp_path):
    return lambda sound, **form: measure(str(record(tmp_path / "a.wav", sound, **form)))


@pytest.fixture
def music(tmp_path):
    """Busy pieces in the even rows, and calm ones in the odd."""
    for style, number in product(("busy", "calm"), range(3)):
        record(tmp_path / f"music/{number} {style}.flac", piece(style, number), "flac", "mono")
    return tmp_path / "music"


@pytest.fixture
def measured_paths(monkeypatch):
    paths, each = [], worker_process.each

    def spy(calls, *arguments, **keywords):
        paths.extend(os.path.basename(call.args[0]) for call in calls)
        return each(calls, *arguments, **keywords)

    monkeypatch.setattr(worker_process, "each", spy)
    return paths


@pytest.mark.parametrize(("minor", "keys"), [(False, MAJOR_KEYS), (True, MINOR_KEYS)])
def test_all_keys(heard, minor, keys):
    assert [heard(cadence(tonic, minor)).key for tonic in range(12)] == keys.split()


@pytest.mark.parametrize(("semitones", "key"), [(2, "10B"), (-3, "11B"), (0.4, "8B"), (0.6, "3B")])
def test_a_recording_that_is_played_faster_or_slower_is_transposed(heard, semitones, key):
    sound = cadence(0) + drums(120, level=0.1)
    places = np.arange(0, len(sound), 2 ** (semitones / 12))
    assert heard(np.interp(places, np.arange(len(sound)), sound)).key == key


@pytest.mark.parametrize("sound", [NOISE, NOISE.cumsum() / 100, drums(120)])
def test_what_has_no_notes_has_no_key(heard, sound):
    assert heard(sound).key is None


def test_silence_and_two_seconds_give_no_values(heard):
    assert heard(tone(decibels=-200)) == Measurement()
    assert heard(tone(seconds=2)) == Measurement(loudness=pytest.approx(-23, abs=0.1))


def test_energy_rises_with_loudness_and_with_onsets(heard):
    sounds = [piece("calm", 0) / 4, piece("calm", 0), piece("busy", 0), piece("busy", 8)]
    energies = [heard(sound).energy for sound in sounds]
    assert (np.diff([0, *energies, 100]) > 0).all()


def test_level_rate_and_codec_leave_a_track_nearest_to_itself(tmp_path):
    forms = [("mp3", "libmp3lame", 44_100), ("opus", "libopus", 48_000), ("m4a", "aac", 16_000)]
    for style, (number, (ending, codec, rate)) in product(("busy", "calm"), enumerate(forms)):
        sound = piece(style, 3 * number)
        record(tmp_path / f"{style} {number} a.flac", sound, "flac")
        record(tmp_path / f"{style} {number} b.{ending}", sound / 5, codec, "mono", rate)
    vectors = np.array(values(load(tmp_path, analyze=True), "sound"))
    cosines = vectors @ vectors.T
    assert cosines.diagonal() == pytest.approx(1, abs=1e-3)
    assert (cosines - 2 * np.eye(12)).argmax(axis=1).tolist() == [row ^ 1 for row in range(12)]
    assert cosines.diagonal(1)[::2].min() > 0.9


def test_two_encodings_of_real_music_are_nearest_neighbours(real_data, tmp_path):
    from seqdiv_gui.sources.audio.decoding import decode

    for number, path in enumerate(sorted((real_data / "tempo").glob("*.opus"))[:5]):
        shutil.copy(path, tmp_path / f"{number} a.opus")
        mono = decode(str(path)).excerpts[0]
        upsampled = np.fft.irfft(np.fft.rfft(mono), len(mono) * RATE // 22_050)
        record(tmp_path / f"{number} b.mp3", upsampled, "libmp3lame", "mono", 32_000)
    vectors = np.array(values(load(tmp_path, analyze=True), "sound"))
    assert (vectors @ vectors.T).diagonal(1)[::2].min() > 0.98


def test_similar_sound_and_rising_energy_put_the_calm_pieces_first(music):
    library = load(music, analyze=True)
    composition = compose(library, Recipe(intra="min:sound", inter="rise:energy", k=2))
    assert list(map(sorted, rows_of(composition))) == [[1, 3, 5], [0, 2, 4]]
    assert "with only 6 it is rough" in composition.warnings[0]
    like = compose(library, Recipe(like="title=1 calm", k=1, l=3))
    assert sorted(*rows_of(like)) == [1, 3, 5]
    assert "The nearest songs were found by sound." in like.warnings


@pytest.mark.parametrize(
    "sounds", [[NOISE], [tone(), tone()], [NOISE, tone(), drums(120)]], ids=["1", "2 alike", "3"]
)
def test_a_tiny_library_of_bad_files_gives_gaps_and_no_nan(tmp_path, capsys, sounds):
    for number, sound in enumerate([*sounds, tone(decibels=-200), tone(seconds=2)]):
        record(tmp_path / f"{number}.wav", sound)
    assert run(["inspect", str(tmp_path), "--analyze", "--json", "--items"], None) == 0
    found = json.loads(capsys.readouterr().out)["items"]
    assert [item["sound"] and len(item["sound"]) for item in found] == [32] * len(sounds) + [
        None
    ] * 2
    composition = compose(tmp_path, Recipe(intra="max:sound", inter="min:energy", k=1))
    assert np.isfinite(composition.intra)
    assert composition.skipped[0].reason == "no sound"


def test_a_tagged_key_wins_and_a_tagged_energy_keeps_its_own_column(music, tmp_path):
    record(music / "3 tagged.flac", cadence(0), "flac", INITIALKEY="Am", ENERGYLEVEL="7")
    library = load(music, analyze=True)
    assert values(library, "key")[1::2] == ["2B", "9B", "4B"]
    assert values(library, "key")[-1] == "8A"
    assert values(library, "energy") == [None] * 6 + [7]
    assert all(values(library, "measured energy"))
    by_tags = compose(library, Recipe(intra="min:energy"))
    assert "SeqDiv's are in 'measured energy'" in by_tags.warnings[0]
    export(compose(library), tmp_path / "x.csv")
    header = read_csv(tmp_path / "x.csv")[0]
    assert [name in header for name in ("key", "measured energy", "sound")] == [True, True, False]


def test_adding_one_song_measures_one_song_and_moves_the_others(music, measured_paths):
    before = values(load(music, analyze=True), "sound")
    measured_paths.clear()
    record(music / "new.flac", drums(120), "flac")
    assert values(load(music), "sound") == [*before, None]
    after = values(load(music, analyze=True), "sound")
    assert measured_paths == ["new.flac"]
    assert after[0] != before[0]


def test_what_version_1_cached_is_kept_and_completed(music):
    old = cache_database.location("measurements.sqlite3")
    old.parent.mkdir(parents=True)
    with closing(sqlite3.connect(old)) as database, database:
        database.execute(
            "CREATE TABLE files (path BLOB PRIMARY KEY, stamp TEXT, found BLOB, sum INTEGER)"
            " WITHOUT ROWID"
        )
        for number, found in enumerate([b'[77.0, -9.5, ""]', b'[null, -8.5, ""]']):
            status = (path := music / f"{number} busy.flac").stat()
            stamp = f"1 {status.st_size} {status.st_mtime_ns} {change_time(str(path), status)}"
            row = os.fsencode(path), stamp, found, crc32(found)
            database.execute("INSERT INTO files VALUES (?, ?, ?, ?)", row)
    before = old.read_bytes()
    assert values(load(music), "tempo")[:3] == [77, None, None]
    load(music, analyze=True)
    first, _, second, *_ = items(load(music))
    assert (first["tempo"], first["loudness"], len(first["sound"])) == (77, -9.5, 32)
    assert (second["tempo"], second["loudness"]) == (pytest.approx(115, abs=1), -8.5)
    assert old.read_bytes() == before


def test_a_project_keeps_it_all_without_the_cache_and_through_a_move(music, tmp_path):
    record(music / "3 tagged.flac", cadence(0), "flac", INITIALKEY="Am", ENERGYLEVEL="7")
    old = compose(load(music, analyze=True), Recipe(intra="min:sound=2,key", missing="fill", k=2))
    export(old, project := tmp_path / "x.seqdiv")
    shutil.rmtree(app_dirs.cache_dir())
    assert items(load(project)) == items(old.library)
    moved = str(music.rename(tmp_path / "moved"))
    assert (
        run(["compose", str(project), "--relink", moved, "-o", str(project), "--force"], None) == 0
    )
    for name in ("sound", "key", "measured energy"):
        assert values(load(project), name) == values(old.library, name)
    assert compose(project).intra == pytest.approx(old.intra)


def test_asking_for_sound_before_it_is_measured_says_how_to(music, capsys):
    assert run(["compose", str(music), "--intra", "min:sound"], None) == 2
    assert "sound is not measured yet. 6 songs have no value for sound" in capsys.readouterr().err
