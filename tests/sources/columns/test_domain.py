"""Songs are told from tasks. Podcasts and other non-songs stay in the library, out of playlists."""

import plistlib

import av
import numpy as np
import pandas as pd
import pytest
from mutagen import id3
from mutagen.mp4 import MP4
from mutagen.wave import WAVE

from seqdiv_gui import Recipe, compose, export, load
from seqdiv_gui.model.library.domain import MUSIC, TASKS
from support import in_order, items, make_song, rows_of


def skipped(composition):
    titles = composition.library.column("title")
    return {titles.value(row): group.reason for group in composition.skipped for row in group.rows}


def make_media(path, codec, *, video=False, **tags):
    """Write a second of silence, with black video if asked."""
    with av.open(str(path), "w", "matroska" if path.suffix == ".mka" else None) as file:
        file.metadata.update(tags)
        sound = av.AudioFrame.from_ndarray(np.zeros((1, 48_000), np.float32), "fltp", "mono")
        sound.sample_rate, sound.pts = 48_000, 0
        frames = [(file.add_stream(codec, 48_000, layout="mono"), sound)]
        if video:
            black = av.VideoFrame.from_ndarray(np.zeros((16, 16, 3), np.uint8))
            frames.append((file.add_stream("mpeg4", 1, width=16, height=16), black))
        for stream, frame in frames:
            file.mux([*stream.encode(frame), *stream.encode()])
    return path


@pytest.mark.parametrize(
    ("headers", "domain"),
    [
        ("Title,Artist,Length,Price", MUSIC),
        ("Song,Length,Key", MUSIC),
        ("name,genre,year", MUSIC),
        ("HITId,Reward,Input.artist,Input.album,Input.genre", TASKS),
        ("id,genre,sentence", TASKS),
        ("title,genre,year,director", TASKS),
        ("Title,Author,Genre,Pages", TASKS),
        ("Title,Artist,Year,Medium", TASKS),
        ("Title,Artist,Film,Director", MUSIC),
        ("Title,Artist,Duration,Caption", MUSIC),
        ("Title,Artist,Album,Medium", MUSIC),
        ("Title,Artist,Medium,Dimensions,Duration (sec.)", TASKS),
        ("Painting,Artist,Decade,Museum", TASKS),
        ("Title,Director,Genre,Peak,Worldwide gross", TASKS),
    ],
)
def test_songs_are_told_from_tasks(table, headers, domain):
    assert table(f"{headers}\n{'x,' * headers.count(',')}x\n").domain is domain


@pytest.mark.parametrize(
    ("content", "domain", "decider"),
    [
        ("title,genre,year\nA,Drama,1990\nB,Comedy,1991\n", TASKS, "genre"),
        ("title,artist,image\nA,x,a.jpg\nB,y,https://example.org/b.png?w=9\n", TASKS, "image"),
        ("title,artist,style\nA,x,Cubism\nB,y,Impressionism\n", TASKS, "style"),
        ("title,artist,year\nA,x,1990\nB,y,1991\n", MUSIC, "artist"),
    ],
)
def test_a_doubtful_guess_is_told_and_can_be_overruled(write, content, domain, decider):
    guessed, other = load(write(content)), TASKS if domain is MUSIC else MUSIC
    assert guessed.domain is domain
    assert f"read as {domain.item.many}, because of its column '{decider}'" in guessed.warnings[0]
    told = load(write(content), domain=other.name)
    assert (told.domain, told.warnings) == (other, ())


def test_the_genres_of_music_settle_it(table):
    library = table("title,artist,genre,medium,image\nA,x,Rock,CD,a.jpg\nB,y,Jazz,LP,b.jpg\n")
    assert (library.domain, library.warnings) == (MUSIC, ())


def test_what_files_say_of_themselves(tmp_path):
    make_song(tmp_path / "song.wav")
    make_song(tmp_path / "by genre.wav", TCON="Podcast")
    make_song(tmp_path / "Audiobooks/Dune/by folder.wav")
    episode = WAVE(make_song(tmp_path / "by flag.wav", TCON="News"))
    episode.tags.add(id3.PCST(value=1))
    episode.save()
    book = MP4(make_media(tmp_path / "by kind.m4a", "aac"))
    book["stik"] = [2]
    book.save()
    make_media(tmp_path / "audio only.mp4", "aac")
    make_media(tmp_path / "film.mp4", "aac", video=True)
    make_media(tmp_path / "clip.mka", "aac", video=True)
    for _ in ("from the files", "from the cache"):
        composition = in_order(tmp_path)
        assert skipped(composition) == {
            **dict.fromkeys(["by genre", "by flag"], "a podcast"),
            **dict.fromkeys(["by folder", "by kind"], "an audiobook"),
            **dict.fromkeys(["film", "clip"], "a video"),
        }
    assert "2 as a podcast" in composition.warnings[0]


@pytest.mark.parametrize(("name", "codec"), [("a.mka", "aac"), ("a.webm", "libopus")])
def test_matroska_tags(tmp_path, name, codec):
    make_media(tmp_path / name, codec, title="Été", ARTIST="A", DATE="1999-05-01", BPM="120")
    make_song(tmp_path / "b.wav")
    song, _ = items(load(tmp_path))
    assert [song[key] for key in ("title", "artist", "year", "tempo")] == ["Été", "A", 1999, 120]
    assert song["duration"] == pytest.approx(1, abs=0.1)


def test_itunes(write):
    facts = [{}, {"Disabled": True}, {"Disliked": True}, {"Genre": "Voice Memo"}]
    tracks = {name: {"Name": name} | more for name, more in zip("ABCD", facts, strict=True)}
    composition = in_order(write(plistlib.dumps({"Tracks": tracks}), "Library.xml"))
    assert skipped(composition) == {"B": "unticked", "C": "disliked", "D": "a voice memo"}


def test_what_a_playlist_names(write):
    lines = "#EXTINF:-1,Radio\nhttp://example.org/live\n#EXTINF:90,Song\nhttp://example.org/?id=1"
    lines += "\nhttp://example.org/a.mp3\nhttp://example.org/jazz-128.mp3\n/Podcast/1.mp3\nb.jpg"
    assert skipped(in_order(write(lines, "l.m3u"))) == {
        **dict.fromkeys(["Radio", "jazz-128"], "a radio stream"),
        "1": "a podcast",
        "b": "a picture",
    }


@pytest.mark.parametrize(
    ("header", "song", "other", "reason"),
    [
        ("uri", "spotify:track:a", "spotify:episode:b", "a podcast"),
        ("episode_name", None, "Tax Talk", "a podcast"),
        ("Kind", "Movie theme", "Audible file", "an audiobook"),
        ("path", "a.mp3", "B.M4B", "an audiobook"),
    ],
)
def test_a_table_keeps_its_rows(header, song, other, reason):
    frame = pd.DataFrame({"song": ["A", "B"], "artist": "x", header: [other, song]})
    composition = in_order(frame)
    assert (rows_of(composition), skipped(composition)) == ([[1]], {"A": reason})


def test_whoever_asks_for_them_gets_them_and_a_project_remembers(table, tmp_path):
    library = table("title,artist,genre\nA,x,Podcast\nB,x,Rock\nC,x,Podcast\n")
    assert rows_of(in_order(library, where="genre=podcast")) == [[0, 2]]
    assert sorted(*rows_of(in_order(library, pins={2: 0}))) == [1, 2]
    export(in_order(library), project := tmp_path / "x.seqdiv")
    assert rows_of(compose(project, Recipe(intra="off", k=1))) == [[1]]
    assert rows_of(in_order(table("title,artist,genre\nA,x,Podcast\n"))) == [[0]]
