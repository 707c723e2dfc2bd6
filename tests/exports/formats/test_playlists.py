import pytest

from seqdiv_gui import SeqDivError, export, load
from seqdiv_gui.exports.catalogue import offered
from seqdiv_gui.model.composition import edits
from support import entries, in_order, link, make_song

ID = "2uuJs2nltcYFh9pkKP7bW4"


@pytest.fixture
def two_songs(tmp_path):
    make_song(tmp_path / "#1.wav", 2, TIT2="Two\nlines", TPE1="Bänd")
    make_song(tmp_path / "sub/b é.wav")
    return edits.rename_session(in_order(tmp_path, k=2), 1, "Late")


def test_a_playlist_line_by_line(two_songs, tmp_path):
    (warning,) = export(two_songs, tmp_path / "Mix.m3u8")
    assert warning == "VLC will miss 1 song, such as ./#1.wav. For VLC, export as m3u8-vlc."
    assert (tmp_path / "Mix.m3u8").read_bytes().decode().split("\n") == [
        *("#EXTM3U", "#PLAYLIST:Mix"),
        *("#EXTINF:2,Bänd - Two lines", "#EXTGRP:Bänd", "./#1.wav"),
        *("#EXTINF:1,b é", "#EXTGRP:Late", "sub/b é.wav", ""),
    ]


def test_channels_of_one_name_stay_apart(two_songs, tmp_path):
    export(edits.rename_session(two_songs, 0, "Late"), tmp_path / "Mix.m3u8")
    lines = (tmp_path / "Mix.m3u8").read_text("utf-8").splitlines()
    assert [line for line in lines if "EXTGRP" in line] == ["#EXTGRP:Late (1)", "#EXTGRP:Late (2)"]


def test_a_playlist_for_a_car(two_songs, tmp_path):
    assert "old device may miss 1 song" in export(two_songs, tmp_path / "Mix.M3U")[-1]
    assert (tmp_path / "Mix.M3U").read_bytes().decode().split("\r\n") == [
        *("#EXTM3U", "#EXTINF:2,Bänd - Two lines", "./#1.wav", "#EXTINF:1,b é", "sub/b é.wav", "")
    ]


def test_the_style_for_vlc_is_offered_only_when_a_path_needs_it(two_songs, tmp_path):
    assert "m3u8-vlc" in [format.name for format in offered(two_songs)]
    assert "m3u8-vlc" not in [format.name for format in offered(in_order(tmp_path / "sub"))]


@pytest.mark.parametrize(
    ("new", "format", "expected"),
    [
        ("/sdcard/Music/", "m3u8", ["/sdcard/Music/#1.wav", "/sdcard/Music/sub/b é.wav"]),
        ("/", "m3u8", ["/#1.wav", "/sub/b é.wav"]),
        ("", "m3u8", ["./#1.wav", "sub/b é.wav"]),
        ("E:", "m3u", ["E:\\#1.wav", "E:\\sub\\b é.wav"]),
        ("..\\Music", "m3u", ["..\\Music\\#1.wav", "..\\Music\\sub\\b é.wav"]),
        ("E:\\M", "m3u8-vlc", ["file:///E:/M/%231.wav", "file:///E:/M/sub/b%20%C3%A9.wav"]),
        ("..\\M", "m3u8-vlc", ["../M/%231.wav", "../M/sub/b%20%C3%A9.wav"]),
        ("http://nas/m", "m3u8", ["http://nas/m/%231.wav", "http://nas/m/sub/b%20%C3%A9.wav"]),
    ],
)
def test_a_root_is_replaced(two_songs, tmp_path, new, format, expected):
    export(two_songs, tmp_path / "out", format, replace_root=(f"{tmp_path}/", new))
    assert entries(tmp_path / "out") == expected


def test_a_root_is_whole_folders_and_windows_ignores_case(table, tmp_path):
    songs = in_order(table("title,artist,path\nA,x,C:\\Music\\a\\1.mp3\nB,x,C:\\Music2\\2.mp3\n"))
    warnings = export(songs, tmp_path / "a.m3u8", replace_root=("c:/music", "/m"))
    assert entries(tmp_path / "a.m3u8") == ["/m/a/1.mp3", "C:\\Music2\\2.mp3"]
    assert any("1 song outside the root" in warning for warning in warnings)


def test_paths_of_another_computer_stay_as_they_are(table, tmp_path):
    paths = ["/Users/x/a.mp3", "D:\\b.mp3", "\\\\nas\\c.mp3", "https://example.org/d.mp3?e"]
    library = table("title,artist,path\n" + "".join(f"A,x,{path}\n" for path in paths))
    (warning,) = export(in_order(library, k=1), tmp_path / "a.m3u8")
    assert entries(tmp_path / "a.m3u8") == paths
    assert "3 songs whose file is not on this computer" in warning


def test_the_root_of_another_system_is_replaced(table, tmp_path):
    library = table("title,artist,path\nA,x,/home/ann/Music/a/1.mp3\n")
    export(in_order(library), tmp_path / "a.m3u8", replace_root=("/home/ann/Music", "E:"))
    assert entries(tmp_path / "a.m3u8") == ["E:\\a\\1.mp3"]


def test_a_linked_album_is_reached_through_its_link(tmp_path):
    make_song(tmp_path / "disk/a.wav")
    (tmp_path / "music").mkdir()
    link(tmp_path / "music/album", tmp_path / "disk")
    export(in_order(tmp_path / "music"), tmp_path / "music/a.m3u8")
    assert entries(tmp_path / "music/a.m3u8") == ["album/a.wav"]


def test_songs_without_a_file_are_reported(table, tmp_path):
    library = table('title,artist,path\nA,x,\nB,x,old/gone.mp3\nC,x,"line\nbreak.mp3"\n')
    left_out, gone = export(in_order(library), tmp_path / "a.m3u8")
    assert left_out == "This leaves out 2 songs with no usable file path, such as 'A'."
    assert "gone.mp3" in gone
    assert entries(tmp_path / "a.m3u8") == ["old/gone.mp3"]


def test_a_library_without_paths_is_pointed_to_what_suits_it(table, tmp_path):
    with pytest.raises(SeqDivError, match=r"has a file path.*Export it as csv \(\.csv\)"):
        export(in_order(load("sample:songs")), tmp_path / "a.m3u8")
    with pytest.raises(SeqDivError, match=r"Export it as uris \(\.txt\) or csv"):
        export(in_order(table(f"title,artist,uri\nA,x,spotify:track:{ID}\n")), tmp_path / "a.m3u")


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Track URI", f"spotify:track:{ID}"),
        ("link", f"https://open.spotify.com/intl-de/track/{ID}?si=1"),
        ("track_id", ID),
    ],
)
def test_spotify_uris(table, tmp_path, header, cell):
    others = f"spotify:artist:{ID[::-1]},{ID[::-1]}"
    library = table(f"title,artist,by,album_id,{header}\nA,x,{others},{cell}\nB,x,{others},\n")
    (warning,) = export(in_order(library), tmp_path / "a.txt")
    assert (tmp_path / "a.txt").read_text("utf-8") == f"spotify:track:{ID}\n"
    assert "This leaves out 1 song with no usable Spotify URI" in warning
