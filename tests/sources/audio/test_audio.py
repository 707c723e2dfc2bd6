import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from mutagen.flac import FLAC

import sounds
from seqdiv_gui import Recipe, compose, export, load
from seqdiv_gui.cli.main import run
from seqdiv_gui.model.composing.refresh import with_library
from seqdiv_gui.model.library.overrides import with_typed_tempos
from seqdiv_gui.progress import Stopped, silent
from seqdiv_gui.sources.audio import analysis, cache
from seqdiv_gui.sources.audio.measurement import measure
from seqdiv_gui.util import app_dirs, worker_process
from seqdiv_gui.workflows import typed_tempos
from sounds import RATE, drums, record, tone
from support import read_csv, values


@pytest.mark.parametrize(
    ("name", "codec", "bpm"),
    [
        ("a.mp3", "libmp3lame", 97),
        ("a.m4a", "aac", 110),
        ("a.m4a", "alac", 123.5),
        ("a.flac", "flac", 128),
        ("a.opus", "libopus", 140),
        ("a.wma", "wmav2", 150),
    ],
)
def test_tempo_in_each_format(tmp_path, name, codec, bpm):
    path = record(tmp_path / name, drums(bpm, 10), codec)
    assert measure(str(path)).tempo == pytest.approx(bpm, abs=0.5)


@pytest.mark.parametrize(
    "sound",
    [
        tone(decibels=-200),
        tone(55),
        tone(440, -6),
        tone(50) + tone(100) + tone(150),
        tone(261.6) + tone(329.6) + tone(392),
        np.random.default_rng(0).normal(0, 0.1, 9 * RATE),
        drums(120, 2),
    ],
    ids=["silence", "hum", "tone", "mains", "chord", "noise", "too short"],
)
@pytest.mark.parametrize("codec", ["pcm_s16le", "libmp3lame"])
def test_no_beat_gets_no_tempo(tmp_path, sound, codec):
    found = measure(str(record(tmp_path / "a.wav", sound, codec)))
    assert (found.tempo, found.fault) == (None, "")


@pytest.mark.parametrize(("layout", "rate"), [("stereo", 48_000), ("mono", 44_100)])
def test_the_reference_tone_of_ebu_tech_3341(tmp_path, layout, rate):
    path = record(tmp_path / "a.wav", tone(1000, -23), layout=layout, rate=rate)
    assert measure(str(path)).loudness == pytest.approx(-23, abs=0.1)


def test_a_silent_middle_does_not_hide_the_beat(tmp_path):
    sound = np.concatenate([drums(110, 15), np.zeros(85 * RATE)])
    assert measure(str(record(tmp_path / "a.flac", sound, "flac", "mono"))).tempo == 110


def test_silence_has_no_loudness(tmp_path):
    assert measure(str(record(tmp_path / "a.wav", tone(decibels=-200)))).loudness is None


def test_loudness_agrees_with_ffmpeg_on_real_music(real_data):
    if not shutil.which("ffmpeg"):
        pytest.skip("ffmpeg is not installed")
    for path in sorted((real_data / "tempo").glob("*.opus"))[:3]:
        command = ["ffmpeg", "-i", path, "-af", "ebur128=dualmono=1", "-f", "null", "-"]
        report = subprocess.run(command, capture_output=True, text=True).stderr
        expected = float(re.findall(r"I: +(\S+) LUFS", report)[-1])
        assert measure(str(path)).loudness == pytest.approx(expected, abs=0.1)


def test_files_that_are_joined_cut_or_holed_are_measured_as_far_as_they_go(tmp_path):
    first = record(tmp_path / "a.mp3", drums(120), "libmp3lame").read_bytes()
    second = record(tmp_path / "b.mp3", drums(120), "libmp3lame", "mono", 22_050).read_bytes()
    for data in (first + second, first[:-20_000], first[:9000] + bytes(999) + first[9000:]):
        (path := tmp_path / "c.mp3").write_bytes(data)
        assert measure(str(path)).tempo == pytest.approx(120, abs=1)


def test_a_tag_that_is_not_utf8_does_not_stop_the_measuring(tmp_path):
    song = FLAC(path := record(tmp_path / "a.flac", drums(120), "flac"))
    song["title"] = "cafe noir"
    song.save()
    path.write_bytes(path.read_bytes().replace(b"cafe noir", b"caf\xe9 noir"))
    assert measure(str(path)).tempo == pytest.approx(120, abs=1)


def test_a_playlist_that_is_named_as_a_song_is_not_followed(tmp_path):
    record(tmp_path / "a.wav", drums(120))
    (path := tmp_path / "b.mp3").write_text("ffconcat version 1.0\nfile a.wav\n")
    assert "not audio" in measure(str(path)).fault


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "music"
    record(folder / "bare.flac", drums(120), "flac")
    record(folder / "tagged.flac", drums(120), "flac", BPM="77", REPLAYGAIN_TRACK_GAIN="-2 dB")
    record(folder / "tone.flac", tone(), "flac")
    return folder


def test_tags_win_files_stay_and_the_cache_serves_until_a_file_changes(folder):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    library = load(folder, analyze=True)
    assert values(library, "tempo") == [pytest.approx(120, abs=0.5), 77, None]
    assert values(library, "loudness")[1:] == [-16, pytest.approx(-23, abs=0.1)]
    assert library.column("tempo").layers.origins.tolist() == ["measured", "", ""]
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
    assert values(load(folder), "tempo") == values(library, "tempo")
    record(folder / "bare.flac", drums(100), "flac")
    assert values(load(folder), "tempo")[0] is None


def test_a_table_of_paths_gets_the_columns(folder, write):
    path = write(f"title,artist,path\nA,Ann,{folder}/bare.flac\nB,Bob,/nowhere.mp3\n")
    assert values(load(path, analyze=True), "tempo") == [pytest.approx(120, abs=0.5), None]
    export(compose(path), out := path.with_name("out.csv"))
    assert read_csv(out)[0][:5] == ["title", "artist", "path", "tempo", "loudness"]


def test_the_command_suggests_measuring_until_it_is_done(folder, capsys):
    command = ["compose", str(folder), "--preset", "long-drive", "--json"]
    assert run(command, None) == 2
    assert re.search(
        r"2 songs have no tempo or no loudness.* Add --analyze", capsys.readouterr().err
    )
    assert run([*command, "--analyze"], None) == 0
    report = json.loads(capsys.readouterr().out)
    assert report["skipped"] == [{"row": 2, "reason": "no tempo"}]
    assert "--analyze" not in str(report["warnings"])


def test_a_file_that_stops_the_decoder_is_listed_and_the_rest_go_on(tmp_path, monkeypatch):
    for name in ("a crash", "b hang", "c", "d crash", "e"):
        record(tmp_path / f"{name}.wav", tone(seconds=1))
    monkeypatch.setattr(analysis, "measure", sounds.unruly_decoder)
    monkeypatch.setattr(analysis, "PATIENCE", 3)
    library = load(tmp_path, analyze=True)
    assert values(library, "tempo") == [None, None, 100, None, 100]
    assert [text.rpartition(os.sep)[2] for text in library.warnings] == [
        "a crash.wav: the decoder crashed on it.",
        "b hang.wav: the decoder gave no sound for 3 seconds.",
        "d crash.wav: the decoder crashed on it.",
    ]


def test_a_stopped_run_resumes(folder, monkeypatch):
    def stop_after_one(doing, done=0, total=0):
        if done:
            raise Stopped

    work = analysis.workload_for(load(folder), silent)
    (first,) = analysis.analyze(work, stop_after_one)
    assert list(cache.recall(list(work.costs))) == [first]
    asked, each = [], worker_process.each
    monkeypatch.setattr(
        worker_process, "each", lambda calls, *a, **k: asked.extend(calls) or each(calls, *a, **k)
    )
    assert len(analysis.analyze(work, silent)) == 3
    assert [call.args[0] for call in asked] == [path for path in work.costs if path != first]


def test_a_project_keeps_measured_and_typed_values_without_the_cache(folder, tmp_path):
    old = compose(load(folder, analyze=True), Recipe(intra="min:tempo"))
    export(
        with_library(old, with_typed_tempos(old.library, {1: 154, 2: 60})),
        project := tmp_path / "x.seqdiv",
    )
    shutil.rmtree(app_dirs.cache_dir())
    moved = folder.rename(tmp_path / "moved")
    assert (
        run(["compose", str(project), "--relink", str(moved), "-o", str(project), "--force"], None)
        == 0
    )
    assert load(project).column("tempo").layers.origins.tolist() == ["measured", "typed", "typed"]
    export(compose(project), tmp_path / "x.csv")
    assert ["tagged", "154"] in [[row[0], row[5]] for row in read_csv(tmp_path / "x.csv")]


def test_after_a_refresh_an_old_value_stands_in_until_it_is_measured_again(folder, tmp_path):
    export(compose(load(folder, analyze=True)), project := tmp_path / "x.seqdiv")
    record(folder / "bare.flac", drums(150), "flac")
    run(["compose", str(project), "--refresh", "-o", str(project), "--force"], None)
    assert [values(load(project, analyze=analyze), "tempo")[0] for analyze in (False, True)] == [
        120,
        150,
    ]


def test_saved_files_of_version_1_still_apply(write):
    saved = Path(__file__).parents[2] / "saved"
    library = load(saved / "project-1-measured.seqdiv")
    assert values(library, "tempo") == [120, 154, None]
    assert library.column("tempo").layers.origins.tolist() == ["measured", "typed", ""]
    typed_tempos.FILE.path.parent.mkdir(parents=True)
    shutil.copy(saved / "tempos-1.json", typed_tempos.FILE.path)
    if sys.platform != "win32":
        assert values(load(write("title,artist,bpm,path\nA,Ann,170,/music/a.mp3\n")), "bpm") == [85]


def test_damaged_tempos_are_reported_and_left(folder):
    typed_tempos.FILE.path.parent.mkdir(parents=True)
    typed_tempos.FILE.path.write_text("{")
    assert "Could not use the tempos" in load(folder).warnings[0]
