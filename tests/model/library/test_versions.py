import pandas as pd
import pytest

from seqdiv_gui import load
from support import values


def library_of(*songs, columns=("title", "artist", "duration")):
    return load(pd.DataFrame(songs, columns=columns[: len(songs[0])]), domain="music")


def are_one(*songs):
    return len(set(library_of(*songs).versions.song_of)) == 1


@pytest.mark.parametrize(
    "title",
    [
        "CAFE BLUE",
        "Café Blue (1)",
        "Café Blue (Lyrics)",
        "Café Blue - 2011 Remaster",
        "Café Blue (Live at the Pier) [Bonus Track]",
        "Café Blue (Acoustic)",
        "Café Blue (Bob's Remix)",
        "Café Blue feat. Bob",
        "Café, Blue! (with Bob) - Radio Edit",
        "Café Blue – Versão Remasterizada",
    ],
)
def test_versions_of_one_song(title):
    assert are_one(("Café Blue", "The Anns", "3:00"), (title, "anns feat. Bob", "3:10"))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (("Allegro", "Ann", "3:00"), ("Allegro", "Ann", "4:00")),
        (("Blue", "Ann", "3:00"), ("Blue", "Ann", "7:00")),
        (("Blue (Part 1 - Remaster)", "Ann", "3:00"), ("Blue (Part 2 - Remaster)", "Ann", "3:00")),
        (("Blue", "Ann", "3:00"), ("Blue", "Bob", "3:00")),
        (("Blue (Part 1)", "Ann", "3:00"), ("Blue (Part 2)", "Ann", "3:00")),
        (("Suite (Live): I. Slow", "Ann", "3:00"), ("Suite (Live): II. Fast", "Ann", "3:00")),
        (("Track 01", "", "3:00"), ("Track 01", "", "3:09")),
        (("Track 01", "", ""), ("Track 01", "", "")),
        (("?", "Ann", "3:00"), ("!", "Ann", "3:00")),
        (("", "Ann", "3:00"), ("", "Ann", "3:00")),
        (("かき", "Ann", "3:00"), ("かぎ", "Ann", "3:00")),
    ],
)
def test_different_songs(one, other):
    assert not are_one(one, other)


def test_a_version_may_be_longer_or_name_the_band():
    assert are_one(("Blue", "Ann", "3:00"), ("Blue", "Ann & The Bobs", "4:30"))
    assert are_one(("Blue", "Ann", "3:00"), ("Blue (Extended Mix)", "Ann", "9:00"))


def test_the_decade_goes_by_the_original_year():
    library = library_of(
        ("Blue", "Ann", 1968),
        ("Blue - 2011 Remaster", "Ann", 2011),
        ("Red - Live in Leeds, 1975", "Ann", 2004),
        ("Green - 1999 Remaster", "Ann", 2015),
        ("Summer (Back in 1969)", "Ann", 2012),
        columns=("title", "artist", "year"),
    )
    assert values(library, "decade") == [1960, 1960, 1970, 2010, 2010]
    assert values(library, "year")[1] == 2011


@pytest.mark.parametrize(
    ("song", "reason"),
    [
        ({"title": "Phone Call (Skit)"}, "skits and interludes"),
        ({"title": "Intro"}, "skits and interludes"),
        ({"title": "Chapter 7"}, "spoken word"),
        ({"genre": "stand-up comedy"}, "spoken word"),
        ({"speechiness": 0.9}, "spoken word"),
        ({"duration": 59}, "snippets under a minute"),
        ({"duration": 901}, "tracks over 15 minutes"),
        ({"album": "A Very Merry Xmas"}, "Christmas songs"),
        ({"title": "Feliz Navidad"}, "Christmas songs"),
        ({"tempo": 42}, "songs with an unlikely tempo"),
        ({"year": 9999}, "songs with an unlikely year"),
        ({"title": "Introspection"}, None),
        ({"title": "Moskito"}, None),
        ({"title": "No Introduction"}, None),
        ({"title": "Blue - Full Version / With Intro"}, None),
        ({"title": "Blue (Intro: A Waltz)"}, None),
        ({"speechiness": 0.72}, None),
        ({"title": "Intro To Love"}, None),
        ({"title": "Holiday"}, None),
    ],
)
def test_oddities(song, reason):
    usual = {"title": "Blue", "artist": "Ann", "album": "One", "genre": "rock", "duration": 200}
    usual |= {"tempo": 120, "year": 1999, "speechiness": 0.1}
    found = load(pd.DataFrame([usual, usual | song, usual])).oddities.by_reason
    assert {why: rows.tolist() for why, rows in found.items() if rows.any()} == (
        {reason: [False, True, False]} if reason else {}
    )
