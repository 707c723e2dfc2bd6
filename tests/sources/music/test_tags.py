import os
import shutil
import struct

import mutagen
import pytest
from mutagen import id3
from mutagen.apev2 import APEv2

from seqdiv_gui import load
from support import items, make_song, values


def mp3(path, *frames):
    """Write ten silent MPEG frames, tagged with the given ID3 frames."""
    path.write_bytes((b"\xff\xfb\x90\x00" + bytes(413)) * 10)
    tags = id3.ID3()
    for frame in frames:
        tags.add(frame)
    tags.save(path)
    return path


def flac(path, **comments):
    info = struct.pack(">HH6xQ16x", 4096, 4096, 44100 << 44 | 15 << 36 | 44100)
    path.write_bytes(b"fLaC\x80\0\0\x22" + info)
    audio = mutagen.File(path)
    audio.update(comments)
    audio.save()


@pytest.mark.parametrize(
    ("frames", "name", "wanted"),
    [
        ({"TBPM": "0"}, "tempo", None),
        ({"TBPM": "fast"}, "tempo", None),
        ({"TBPM": "128 BPM"}, "tempo", 128),
        ({"TDRC": "0000"}, "year", None),
        ({"TDRC": "19990512"}, "year", 1999),
        ({"TDRC": "2011", "TDOR": "1971"}, "year", 1971),
        ({"TCON": "(255)"}, "genre", None),
    ],
)
def test_odd_tags(tmp_path, frames, name, wanted):
    assert items(load([make_song(tmp_path / "x.wav", **frames)]))[0][name] == wanted


def test_every_real_file_type(real_data):
    songs = {os.path.basename(s["path"]): s for s in items(load([real_data / "audio"]))}
    for suffix in ("aiff", "ape", "dsf", "flac", "m4a", "mp3", "mpc", "ogg", "opus", "wma", "wv"):
        song = songs[f"full.{suffix}"]
        read = [song[name] for name in ("title", "artist", "album", "genre", "year", "tempo")]
        assert read == ["full", ["the artist"], "the album", "the genre", 2001, 6], suffix


@pytest.mark.parametrize(
    ("frame", "name", "wanted"),
    [
        *(
            (id3.POPM(email="a", rating=byte), "rating", stars)
            for byte, stars in {0: None, 1: 1, 51: 1, 64: 2, 153: 3, 196: 4, 255: 5}.items()
        ),
        (id3.POPM(email="a", rating=1, count=7), "plays", 7),
        (id3.PCNT(count=0), "plays", 0),
        (id3.TXXX(desc="fmps_RATING", text="0.7"), "rating", 3.5),
        (id3.TXXX(desc="replaygain_track_gain", text="-6,5 dB"), "loudness", -11.5),
        (id3.TXXX(desc="EnergyLevel", text="8"), "energy", 8),
        (id3.COMM(text="Cm - Energy 5"), "energy", 5),
        (id3.TKEY(text="F#m"), "key", "11A"),
        (id3.TCON(text="Rock/Pop; Soul"), "genre", ["Rock", "Pop", "Soul"]),
        (id3.TPE1(text=["A feat. B", "AC/DC"]), "artist", ["A", "B", "AC/DC"]),
        (id3.TPE1(text="Tyler, The Creator"), "artist", "Tyler, The Creator"),
        *(
            (id3.TIT2(encoding=0, text=text.encode(page).decode("latin-1")), "title", text)
            for text, page in [
                ("Björk’s", "cp1252"),
                ("Déjà", "utf-8"),
                ("Кино", "cp1251"),
                ("Małgośka", "cp1250"),
            ]
        ),
    ],
)
def test_id3_frames(tmp_path, frame, name, wanted):
    assert values(load(mp3(tmp_path / "x.mp3", frame)), name) == [wanted]


def test_a_short_tag_follows_its_folder_unless_it_is_latin(tmp_path):
    for name, title in enumerate(["Êóêóøêà", "Òû è ÿ", "Björk"]):
        mp3(tmp_path / f"{name}.mp3", id3.TIT2(encoding=0, text=title))
    assert values(load(tmp_path), "title") == ["Кукушка", "Ты и я", "Björk"]


def test_a_guessed_code_page_is_told_and_can_be_corrected(tmp_path):
    mp3(tmp_path / "x.mp3", id3.TIT2(encoding=0, text="Êèíî"))
    assert "read as windows-1251" in load(tmp_path).warnings[0]
    assert values(load(tmp_path, encoding="latin-1"), "title") == ["Êèíî"]


@pytest.mark.parametrize(
    ("comments", "name", "wanted"),
    [
        ({"RATING": "80"}, "rating", 4),
        ({"RATING:a@b": "1"}, "rating", 5),
        ({"PLAYCOUNT:a@b": "12"}, "plays", 12),
        ({"R128_TRACK_GAIN": "-2560"}, "loudness", -13),
        ({"KEY": "1m"}, "key", "8A"),
        ({"DATE": "12/05/1999"}, "year", 1999),
        ({"DATE": "2011", "ORIGINALYEAR": "1971"}, "year", 1971),
    ],
)
def test_vorbis_comments(tmp_path, comments, name, wanted):
    flac(tmp_path / "x.flac", **comments)
    assert values(load(tmp_path), name) == [wanted]


@pytest.mark.parametrize(("other", "stars"), [("0.6", [5, 3]), ("3", [1, 3])])
def test_a_rating_of_1_is_judged_by_the_other_files(tmp_path, other, stars):
    flac(tmp_path / "a.flac", RATING="1")
    flac(tmp_path / "b.flac", RATING=other)
    assert values(load(tmp_path), "rating") == stars


@pytest.mark.parametrize(
    ("suffix", "tags"),
    [
        (
            "m4a",
            {
                "----:com.apple.iTunes:BPM": b"127.5",
                "----:com.apple.iTunes:initialkey": b"Am",
                "----:com.apple.iTunes:FMPS_Playcount": b"3",
                "rate": "80",
            },
        ),
        (
            "wma",
            {
                "WM/BeatsPerMinute": "127.5",
                "WM/InitialKey": "Am",
                "FMPS/Playcount": "3",
                "WM/SharedUserRating": 75,
            },
        ),
        ("ape", {"BPM": "127.5", "Key": "Am", "FMPS_PLAYCOUNT": "3", "FMPS_RATING": "0.8"}),
    ],
)
def test_other_schemes(real_data, tmp_path, suffix, tags):
    audio = mutagen.File(
        shutil.copyfile(real_data / f"audio/mediafile/full.{suffix}", tmp_path / f"x.{suffix}")
    )
    audio.tags.clear()
    audio.update(tags)
    audio.save()
    (song,) = items(load(tmp_path))
    assert [song[name] for name in ("tempo", "key", "plays", "rating")] == [127.5, "8A", 3, 4]


def test_tags_that_mutagen_passes_over(tmp_path):
    ape = APEv2()
    ape.update({"Title": "loses", "Artist": "From APE"})
    ape.save(mp3(tmp_path / "a.mp3", id3.TIT2(text="From ID3")))
    info = b"INFOINAM\5\0\0\0Odd!\0\0IART\2\0\0\0B\0"
    with make_song(tmp_path / "b.wav").open("ab") as wav:
        wav.write(b"LIST" + struct.pack("<I", len(info)) + info)
    (tmp_path / "c.mka").write_bytes(b"\x1a\x45\xdf\xa3" + bytes(40))
    flac(tmp_path / "d.flac", TITLE="Misnamed")
    (tmp_path / "d.flac").rename(tmp_path / "d.mp3")
    library = load(tmp_path)
    assert values(library, "title") == ["From ID3", "Odd!", "c", "Misnamed"]
    assert values(library, "artist") == ["From APE", "B", None, None]


@pytest.mark.parametrize(
    ("riff", "data"), [(2**32 - 1,) * 2, (2**31 - 4060, 2**31 - 4096), (36, 0), (0, 0)]
)
def test_a_wav_that_was_written_to_a_pipe(tmp_path, riff, data):
    content = bytearray(make_song(path := tmp_path / "a.wav", 3).read_bytes())
    content[4:8], content[40:44] = struct.pack("<I", riff), struct.pack("<I", data)
    path.write_bytes(content)
    assert values(load(path), "duration") == [3]
    path.write_bytes(b"RF64\xff\xff\xff\xff" + content[8:])
    assert values(load(path), "duration") == [3]
