import os
import sqlite3
from contextlib import closing

import pytest

from seqdiv_gui.progress import Stopped
from seqdiv_gui.sources.load import load
from seqdiv_gui.sources.music import cache, tags
from seqdiv_gui.sources.music.ambiguous_tags import TaggedSong
from seqdiv_gui.sources.music.song import Song
from support import make_song, values


@pytest.fixture
def scan(tmp_path, monkeypatch):
    """Return a function that scans, and gives the titles and the files that it had to open."""
    for name in "abc":
        make_song(tmp_path / f"{name}.wav", TIT2=name.upper())
    opened, read = [], tags.read_tags
    monkeypatch.setattr(tags, "read_tags", lambda path: opened.append(path[-5]) or read(path))

    def scan(**options):
        opened.clear()
        return "".join(values(load([tmp_path], **options), "title")), "".join(opened)

    return scan


def test_only_new_and_changed_files_are_opened_again(scan, tmp_path):
    assert [scan(), scan()] == [("ABC", "abc"), ("ABC", "")]
    before = (tmp_path / "a.wav").stat()
    make_song(tmp_path / "a.wav", TIT2="Z")
    os.utime(tmp_path / "a.wav", ns=(before.st_atime_ns, before.st_mtime_ns))
    make_song(tmp_path / "d.wav", TIT2="D")
    (tmp_path / "b.wav").unlink()
    assert scan() == ("ZCD", "ad")
    assert not cache.load([str(tmp_path / "b.wav")])


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"junk" * 500,
        lambda data: data[:5000],
        lambda data: data[:4096] + bytes(len(data) - 4096),
        lambda data: data.replace(b'[["', b'[[" ')[: len(data)],
        lambda data: data.replace(b'"1"', b'"9"'),
        lambda data: data.replace(b"(path BLOB", b"(pith BLOB"),
        lambda data: data.replace(b"CREATE TABLE", b"CREATE \xffABLE"),
        lambda data: data[:47] + b"\x09" + data[48:],
    ],
)
def test_a_damaged_cache_is_rebuilt(scan, damage):
    scan()
    cache.location().write_bytes(damage(cache.location().read_bytes()))
    assert [scan(), scan()] == [("ABC", "abc"), ("ABC", "")]


def test_a_cache_that_is_locked_or_cannot_be_made_is_done_without(scan):
    cache.location().parents[1].mkdir(parents=True)
    cache.location().parent.write_text("a file in its way")
    assert scan() == ("ABC", "abc")
    cache.location().parent.unlink()
    scan()
    with closing(sqlite3.connect(cache.location())) as other:
        other.execute("BEGIN EXCLUSIVE")
        assert scan() == ("ABC", "abc")
    assert scan() == ("ABC", "")


def test_a_stopped_scan_goes_on_where_it_was(scan):
    def stop_at_the_third(doing, done=0, total=0):
        if (doing, done) == ("Reading tags", 2):
            raise Stopped

    with pytest.raises(Stopped):
        scan(progress=stop_at_the_third)
    assert scan() == ("ABC", "c")


@pytest.mark.parametrize("cause", ["PRAGMA max_page_count = 1", "PRAGMA query_only = 1"])
def test_a_full_or_read_only_disk_costs_nothing_that_is_cached(scan, monkeypatch, cause):
    scan()
    connect = sqlite3.connect

    def hindered(*arguments, **options):
        (database := connect(*arguments, **options)).execute(cause)
        return database

    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", hindered)
        cache.save({"/large": ("stamp", TaggedSong(Song("x" * 100_000)))})
    with closing(sqlite3.connect(cache.location())) as database:
        assert database.execute("SELECT count(*) FROM tags").fetchone() == (3,)
    assert scan() == ("ABC", "")
