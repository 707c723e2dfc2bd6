"""Playlists, and the libraries that other programs export."""

import os
import plistlib
import unicodedata

import pytest

from seqdiv_gui import compose, export, load
from support import entries, in_order, known, make_song, values

SONG = {"title": "One", "artist": "A", "year": 1999, "tempo": 120, "duration": 61.5, "rating": 4}


PLAYLISTS = {
    "l.pls": "; made by hand\n[playlist]\nFile10=/gone/2.mp3\nTitle10=B - Two\nLength10=61\n"
    "file2 = my music/a.wav\nLength2=-1\nNumberOfEntries=2\n",
    "l.xspf": """<?xml version="1.0"?><playlist xmlns="http://xspf.org/ns/0/"><title>L</title>
        <trackList><track><location>my%20music/a.wav</location></track><track><title>Two</title>
        <location> file:///gone/2.mp3 </location><creator>B</creator><duration>61000</duration>
        </track></trackList></playlist>""",
    "l.wpl": """<?wpl version="1.0"?><smil><body><seq><media src="my music\\a.wav"/>
        <media src="/gone/2.mp3" trackTitle="Two" trackArtist="B" duration="61000"/>
        </seq></body></smil>""",
    "l.vdjfolder": """<VirtualFolder><song path="my music/a.wav"/>
        <song path="/gone/2.mp3" title="Two" artist="B" songlength="61.0"/></VirtualFolder>""",
}


def test_itunes(write):
    song = {"Name": "One", "Artist": "A", "Year": 1999, "BPM": 120, "Total Time": 61500}
    song |= {"Rating": 80, "Location": "file://localhost/C:/My%20Music/1.mp3"}
    tracks = {"1": song, "2": {"Movie": True}, "3": {"Track Type": "URL"}}
    content = plistlib.dumps({"Tracks": tracks, "Playlists": [{"Playlist Items": [{"ID": 1}]}]})
    library = load(write(content, "Library.xml"))
    assert known(library, [*SONG, "path"]) == [
        SONG | {"path": os.path.normpath("C:/My Music/1.mp3")}
    ]
    left_out, away = library.warnings
    assert "videos (1), streams (1)" in left_out
    assert "names 1 file that is not on this computer" in away
    assert compose(library).sessions[0].rows == (0,)


def test_rekordbox(write):
    content = """<DJ_PLAYLISTS><COLLECTION>
        <TRACK Name="One" Artist="A" Year="1999" AverageBpm="120.00" TotalTime="61.5" Rating="204"
            Tonality="Ebm" Location="file://localhost/Users/u/1%20%231.mp3"><TEMPO Bpm="1"/></TRACK>
        </COLLECTION><PLAYLISTS><NODE><TRACK Key="1"/></NODE></PLAYLISTS></DJ_PLAYLISTS>"""
    wanted = SONG | {"key": "2A", "path": "/Users/u/1 #1.mp3"}
    assert known(load(write(content, "r.xml")), wanted) == [wanted]


@pytest.mark.parametrize(
    ("volume", "path"),
    [("Stick", "/Volumes/Stick/Music/A/1.mp3"), ("D:", os.path.normpath("D:/Music/A/1.mp3"))],
)
def test_traktor(write, volume, path):
    content = f"""<NML><COLLECTION><ENTRY TITLE="One" ARTIST="A">
        <LOCATION DIR="/:Music/:A/:" FILE="1.mp3" VOLUME="{volume}"/><TEMPO BPM="120.000"/>
        <INFO RELEASE_DATE="1999/1/1" PLAYTIME_FLOAT="61.5" RANKING="204" COMMENT="Energy 6"/>
        <MUSICAL_KEY VALUE="21"/></ENTRY></COLLECTION></NML>"""
    wanted = SONG | {"key": "8A", "energy": 6, "path": path}
    assert known(load(write(content, "t.nml")), wanted) == [wanted]


def test_a_playlist_finds_its_files_however_it_spells_them(write, tmp_path):
    name = unicodedata.normalize("NFD", "é x/é.wav")
    path = make_song(tmp_path / name, TIT2="Tagged")
    lines = [name, "é x/é.wav", "é x\\é.wav", "%C3%A9%20x/%C3%A9.wav", path.as_uri(), str(path)]
    library = load(write("#EXTM3U\r\n#EXTINF:9,Z - Listed\r\n" + "\r\n\r\n".join(lines), "l.m3u8"))
    assert set(values(library, "path")) == {str(path)}
    assert known(library, ["title", "artist"])[0] == {"title": "Tagged", "artist": "Z"}
    assert not library.warnings


def test_a_playlist_stands_in_for_files_that_are_away(write):
    library = load(write("#EXTINF:296,A - B - C\n/gone/1.mp3\nD:\\x\\Two.mp3\n", "l.m3u"))
    assert known(library, ["artist", "title", "duration"]) == [
        {"artist": "A", "title": "B - C", "duration": 296},
        {"artist": None, "title": "Two", "duration": None},
    ]


@pytest.mark.parametrize(
    ("name", "count", "roles"),
    [
        ("songs/exportify.csv", 7785, "title artist genre year tempo key duration popularity"),
        ("songs/rekordbox.txt", 22, "title artist tempo key duration"),
        ("songs/apple_music.txt", 704, "title artist year duration plays path"),
        ("songs/serato.csv", 65, "title artist tempo key"),
        ("songs/mp3tag.csv", 3503, "title artist year duration path"),
        ("tasks/mturk_results.csv", 144, "reward skill duration created"),
        ("libraries/itunes.xml", 370, "title artist genre year duration popularity path"),
        ("libraries/rekordbox.xml", 1720, "title tempo key path"),
        ("libraries/traktor.nml", 46, "title tempo key energy path"),
    ],
)
def test_real_exports(real_data, name, count, roles):
    library = load(real_data / name)
    filled = {column.role for column in library.columns if not column.missing.all()}
    assert (len(library), set(roles.split()) - filled) == (count, set())


def test_the_files_names_tell_that_itunes_puts_the_title_first(tmp_path):
    path = tmp_path / "itunes.m3u"
    path.write_text("#EXTINF:276,One - Live - U2\r/Music/U2/03 One - Live.m4a\r")
    library = load(path)
    assert (values(library, "title"), values(library, "artist")) == (["One - Live"], ["U2"])


@pytest.mark.parametrize("ending", ["", ".txt"])
@pytest.mark.parametrize("name", PLAYLISTS)
def test_other_playlists(write, tmp_path, name, ending):
    here = make_song(tmp_path / "my music/a.wav", 2, TIT2="One", TPE1="A")
    library = load(write(PLAYLISTS[name], name + ending))
    assert known(library, ["title", "artist", "duration", "path"]) == [
        {"title": "One", "artist": "A", "duration": 2, "path": str(here)},
        {"title": "Two", "artist": "B", "duration": 61, "path": "/gone/2.mp3"},
    ]


def test_rhythmbox(write):
    content = """<rhythmdb version="2.0"><entry type="song"><title>One</title><artist>A</artist>
        <genre>Unknown</genre><date>729755</date><duration>61.5</duration><rating>4</rating>
        <beats-per-minute>120</beats-per-minute><location>file:///m/a%20b.ogg</location></entry>
        <entry type="iradio"><title>Radio</title></entry><entry type="podcast-post"/></rhythmdb>"""
    library = load(write(content, "rhythmdb.xml"))
    wanted = SONG | {"genre": None, "path": "/m/a b.ogg"}
    assert known(library, wanted) == [wanted]
    assert "streams (1), podcasts (1)" in library.warnings[0]


def test_virtualdj(write):
    content = """<VirtualDJ_Database Version="8.5"><Song FilePath="D:\\a.mp3">
        <Tags Author="A" Title="One" Year="1999" Stars="4"/><Infos SongLength="61.5"/>
        <Scan Bpm="0.500000" Key="Am"/><Comment>Energy 6</Comment></Song></VirtualDJ_Database>"""
    wanted = SONG | {"key": "8A", "energy": 6, "path": "D:\\a.mp3"}
    assert known(load(write(content, "database.xml")), wanted) == [wanted]


@pytest.mark.parametrize(
    "stream",
    [
        "file://localhosttidal:tracks:1000",
        "file://localhost/v4/catalog/tracks/17/",
        "soundcloud:tracks:5",
        "spotify:track:2uuJs2nltcYFh9pkKP7bW4",
        "netsearch://td123",
        "https://music.youtube.com/watch?v=QJM9UayY209",
        "QJM9UayY209",
        "10.5",
    ],
)
def test_streams_and_ids_are_no_paths(table, tmp_path, stream):
    library = table(f"title,artist,path\nA,x,{stream}\nB,x,Re:Stacks.mp3\n")
    warnings = export(in_order(library), tmp_path / "a.m3u8")
    assert entries(tmp_path / "a.m3u8") == ["./Re:Stacks.mp3"]
    assert warnings[0] == "This leaves out 1 song with no usable file path, such as 'A'."


def test_youtube_music_has_a_column_for_each_artist(table):
    library = table("Song Title,Artist Name 1,Artist Name 2,Artist Name 3\nA,x,y,z\nB,y,,\n")
    assert values(library, "artist") == [["x", "y", "z"], ["y"]]


def test_chosic(table):
    library = table(
        "#,Song,Artist,BPM,Genres,Parent Genres,Album Date,Time,Loud (Db),Key,Camelot,Streams\n"
        '1,One,A,120,"new wave,synthpop",Rock,1985-06-01,03:45,-7,F♯/G♭ Minor,11A,900\n'
        "2,Two,B,90,soul,R&B,1971-00-00,02:05,-12,C Major,8B,50\n"
    )
    assert known(library, ["year"]) == [{"year": 1985}, {"year": 1971}]
    roles = "loudness", "key", "duration", "plays", "popularity"
    assert [values(library, role)[0] for role in roles] == [-7, "11A", 225, 900, 900]


@pytest.mark.parametrize("header", ["Spotify - id", "Spotify Track Id", "path"])
def test_the_ids_of_tunemymusic_and_chosic_give_uris(table, tmp_path, header):
    export(
        in_order(table(f"Track name,Artist name,{header}\nA,x,{'a1' * 11}\n")), tmp_path / "a.txt"
    )
    assert (tmp_path / "a.txt").read_text("utf-8") == f"spotify:track:{'a1' * 11}\n"
