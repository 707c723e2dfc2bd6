import pytest

from seqdiv_gui import load
from seqdiv_gui.sources import paths
from seqdiv_gui.util import shares
from seqdiv_gui.util.paths import is_local
from support import ON_WINDOWS, make_song, values

on_windows = pytest.mark.skipif(not ON_WINDOWS, reason="only Windows has paths to shares")


@pytest.fixture(autouse=True)
def new_run(monkeypatch):
    monkeypatch.setattr(shares, "_named", set())


@on_windows
def test_a_share_is_local_once_the_user_has_named_it_and_in_later_runs():
    assert not is_local(r"\\nas\music\a.mp3")
    shares.remember("//NAS/Music/Jazz")
    shares._named.clear()
    assert is_local(r"\\nas\music\a.mp3")
    assert not is_local(r"\\nas\other\a.mp3")


@on_windows
def test_the_songs_of_a_folder_that_is_spelt_like_a_share_can_be_played(tmp_path):
    make_song(tmp_path / "a.wav")
    (path,) = values(load(f"\\\\?\\{tmp_path}"), "path")
    assert path.startswith("\\\\")
    assert is_local(path)


@pytest.mark.parametrize(
    "start", ["//nas/m/", "\\\\nas\\m\\", "/\\nas/m/", "file://nas/m/", "%2F%2Fnas/m/"]
)
def test_a_share_inside_a_playlist_is_not_looked_up(tmp_path, monkeypatch, start):
    asked = []
    for module, name in ((paths.os, "listdir"), (paths.os.path, "isdir")):
        monkeypatch.setattr(module, name, lambda path: asked.append(path) or [])
    paths.Locator(tmp_path).locate(f"{start}a.mp3")
    assert not [path for path in asked if path.replace("\\", "/").startswith("//")]
