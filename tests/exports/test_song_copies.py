import shutil
import signal
from functools import partial
from types import SimpleNamespace

import pytest

from seqdiv_gui import Recipe, SeqDivError, compose, export
from seqdiv_gui.exports.options import ExportOptions
from seqdiv_gui.progress import Stopped
from seqdiv_gui.workflows.exporting import prepare_export
from support import entries, make_song

TITLES = "Zoë’s #1: 100%?", "CON", "../up", "x" * 300


@pytest.fixture
def songs(tmp_path):
    for n, title in enumerate(TITLES):
        make_song(tmp_path / "music" / f"{n}.WAV", seconds=n + 1, TIT2=title)
    (tmp_path / "stick").mkdir()
    return compose(tmp_path / "music", Recipe(locks={0: [0, 1], 1: [2, 3]}, k=2))


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_the_stick_plays_by_itself_and_in_order(songs, tmp_path):
    assert export(songs, tmp_path / "stick/car.m3u", copy_songs=True) == ()
    moved = (tmp_path / "stick").rename(tmp_path / "moved")
    listed = entries(moved / "car.m3u")
    assert listed[:3] == ["car 01 Zoe's 1 100.wav", "car 02 _CON.wav", "car 03 up.wav"]
    assert names(moved) == [*listed, "car.m3u"]
    for n, name in enumerate(listed):
        assert (moved / name).read_bytes() == (tmp_path / f"music/{n}.WAV").read_bytes()


def test_split_playlists_share_one_numbering(songs, tmp_path):
    export(songs, tmp_path / "new", "m3u", split=True, copy_songs=True)
    second = sorted((tmp_path / "new").glob("*.m3u"))[1]
    assert entries(second)[0] == "03 up.wav"


def test_old_copies_are_replaced_only_by_force_and_strays_are_named(songs, tmp_path):
    export(songs, path := tmp_path / "stick/car.m3u", copy_songs=True)
    path.unlink()
    with pytest.raises(SeqDivError, match=r"car 01 .* exists"):
        export(songs, path, copy_songs=True)
    make_song(tmp_path / "stick/car 09 Old.wav")
    (warning,) = export(songs, path, copy_songs=True, force=True)
    assert "1 older song, such as car 09 Old.wav" in warning


def test_a_copy_never_replaces_a_song_of_the_library(tmp_path):
    make_song(source := tmp_path / "car 01 A.wav", TIT2="A")
    before = source.read_bytes()
    with pytest.raises(SeqDivError, match="is a source"):
        export(compose(tmp_path), tmp_path / "car.m3u", copy_songs=True, force=True)
    assert source.read_bytes() == before


def test_a_song_that_is_gone_is_left_out(songs, tmp_path):
    (tmp_path / "music/1.WAV").unlink()
    (warning,) = export(songs, tmp_path / "stick/car.m3u", copy_songs=True)
    assert "1 song with no usable file on this computer, such as 'CON'" in warning
    assert entries(tmp_path / "stick/car.m3u")[1] == "car 02 up.wav"


def test_too_little_room_is_found_before_anything_is_copied(songs, tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=100_000))
    with pytest.raises(SeqDivError, match=r"need 0\.\d MB, and .*stick has 0\.1 MB free"):
        export(songs, tmp_path / "stick/car.m3u", copy_songs=True)
    assert names(tmp_path / "stick") == []


def stop():
    raise Stopped


@pytest.mark.parametrize("interrupt", [stop, partial(signal.raise_signal, signal.SIGTERM)])
def test_a_stop_in_the_middle_of_a_song_leaves_nothing(songs, tmp_path, interrupt):
    reports = []

    def progress(doing, done=0, total=0):
        reports.append(doing)
        if reports.count("Copying 2.WAV") == 2:
            assert len(names(tmp_path / "stick")) == 3
            interrupt()

    prepared = prepare_export(songs, tmp_path / "stick/car.m3u", ExportOptions(copy_songs=True))
    with pytest.raises((Stopped, SystemExit)):
        prepared.write(progress)
    assert names(tmp_path / "stick") == []


@pytest.mark.parametrize(("output", "message"), [("a.csv", "no playlist"), ("-", "one file")])
def test_only_a_playlist_file_takes_copies(songs, seqdiv, tmp_path, output, message):
    target = output if output == "-" else tmp_path / output
    assert message in seqdiv("compose", tmp_path / "music", "-o", target, "--copy-songs")[2]
