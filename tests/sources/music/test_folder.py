import os
import re
import sys

import pytest

from seqdiv_gui import load
from seqdiv_gui.errors import SourceError
from support import items, link, make_song, values


def test_a_folder_is_read_with_all_below_it(tmp_path):
    tags = {"TIT2": "T", "TPE1": "AC/DC", "TALB": "L", "TCON": "(17)", "TDRC": "1987-05-01"}
    path = make_song(tmp_path / "a/b/x.WAV", 2, TBPM="127,5", **tags)
    (tmp_path / "cover.jpg").write_text("not music")
    assert items(load([tmp_path])) == [
        {
            "title": "T",
            "artist": "AC/DC",
            "album": "L",
            "genre": "Rock",
            "year": 1987,
            "decade": 1980,
            "tempo": 127.5,
            "duration": 2,
            **dict.fromkeys(["key", "rating", "plays", "loudness", "energy"]),
            "path": str(path),
            "title length": 1,
            "style": "rock",
        }
    ]


def test_a_file_without_tags_is_a_song_named_after_it(tmp_path):
    (song,) = items(load([make_song(tmp_path / "Morning.wav")]))
    assert (song["title"], song["artist"], song["tempo"], song["duration"]) == (
        "Morning",
        None,
        None,
        1,
    )


def test_unreadable_files_are_listed_and_the_scan_goes_on(tmp_path):
    make_song(tmp_path / "z.wav")
    (tmp_path / "broken.mp3").write_text("junk")
    (tmp_path / "empty.ogg").touch()
    (tmp_path / "._z.wav").write_text("a resource fork")
    library = load([tmp_path])
    assert len(library) == 1
    broken, empty = library.warnings
    assert "broken.mp3: it is damaged" in broken
    assert "empty.ogg: it is empty" in empty


def test_links_give_no_song_twice(tmp_path):
    make_song(tmp_path / "a/x.wav")
    link(tmp_path / "a/loop", tmp_path)
    link(tmp_path / "a/y.wav", "x.wav")
    link(tmp_path / "gone.flac", "nowhere")
    library = load([tmp_path])
    assert len(library) == 1
    assert "gone.flac: it is a broken link" in library.warnings[0]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have no such names")
def test_a_name_that_is_not_utf8_keeps_its_bytes(tmp_path):
    make_song(tmp_path / os.fsdecode(b"caf\xe9.wav"))
    make_song(tmp_path / os.fsdecode(b"th\xe9.wav"))
    songs = items(load([tmp_path]))
    assert all(os.path.isfile(song["path"]) for song in songs)
    assert len({song["title"] for song in songs}) == 2


def test_a_folder_without_music_is_refused(tmp_path):
    with pytest.raises(SourceError, match=re.escape(f"No music was found in {tmp_path}")):
        load([tmp_path])


def test_songs_go_by_their_titles_even_where_these_repeat(tmp_path):
    for number in range(3):
        make_song(tmp_path / f"{number}.wav", TIT2="Intro")
    assert load([tmp_path]).caption.name == "title"


def test_recycle_bins_and_snapshots_are_passed_over(tmp_path):
    bins = "#recycle", "a/@Recycle", "$Recycle.Bin", ".Trash-1000", "@Recently-Snapshot", "@eaDir"
    for folder in (*bins, ".stversions", "#snapshot/day 1", "Recycler", "...And Justice"):
        make_song(tmp_path / folder / "x.wav", TIT2=folder)
    library = load(tmp_path)
    assert values(library, "title") == ["...And Justice", "Recycler"]
    assert library.warnings == (
        "Passed over the deleted and old files in #recycle, #snapshot, $Recycle.Bin and 4 more.",
    )
    assert len(load(tmp_path / "#recycle")) == 1
