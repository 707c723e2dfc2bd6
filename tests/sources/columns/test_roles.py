import os

import pytest

from seqdiv_gui import Recipe, compose, load
from seqdiv_gui.errors import ColumnError, SourceError
from seqdiv_gui.model.library.columns import Role
from seqdiv_gui.model.library.domain import MUSIC, TASKS
from support import values


def test_empty_and_repeated_headers_get_names_of_their_own(table):
    library = table("a,,a\n1,2,3\n")
    assert [(c.name, c.header) for c in library.columns] == [
        ("a", "a"),
        ("column 2", ""),
        ("a (3)", "a"),
    ]


def test_roles_and_the_derived_decade(table):
    library = table("Name,Artist Name(s),Year,BPM,Length\nA,B,1987,99,3:00\nC,D,0,99,4:00\n")
    assert library.domain is MUSIC
    assert [c.role for c in library.columns] == [
        "title",
        "artist",
        "year",
        "decade",
        "tempo",
        "duration",
        None,
    ]
    assert values(library, "decade") == [1980, None]


def test_in_tasks_a_length_is_no_duration(table):
    library = table("name,length,Pay ($)\nA,5,1\n")
    assert library.domain is TASKS
    assert [c.role for c in library.columns] == [None, None, Role.REWARD]


def test_a_name_matches_exactly_then_in_any_case_then_as_a_role(table):
    library = table("BPM,x,X\n1,2,3\n")
    assert [library.column(n).name for n in ("X", "x", "bpm", "Tempo")] == ["X", "x", "BPM", "BPM"]


def test_paths_count_from_the_tables_folder(table, tmp_path):
    library = table("artist,path\na,sub/x.mp3\nb,C:\\y.mp3\nc,\n")
    assert values(library, "path") == [os.path.join(tmp_path, "sub", "x.mp3"), "C:\\y.mp3", None]


def test_real_tables(real_data):
    songs = load([real_data / "songs/million_song_subset.csv"])
    assert len(songs) == 10_000
    assert [songs.column(name).missing.sum() for name in ("tempo", "year")] == [25, 5320]
    tasks = load([real_data / "tasks/mturk_results.csv"])
    assert (len(tasks), tasks.domain, tasks.column("reward").value(0)) == (144, TASKS, 0.01)
    with pytest.raises(SourceError, match="line 2"):
        load([real_data / "tasks/malformed_rows.csv"])


def test_a_release_date_gives_a_year_and_a_text_its_length(table):
    library = table("artist,Release Date,note\nx,1987-12-31,Two words\ny,2001,\n")
    derived = [values(library, name) for name in ("year", "decade", "note length")]
    assert derived == [[1987, 2001], [1980, 2000], [9, None]]


def test_a_pitch_class_and_a_mode_make_a_key(table):
    library = table("artist,key,mode\na,0,1\nb,9,0\nc,-1,1\nd,6.0,0\ne,904.8,1\n")
    assert values(library, "key") == ["8B", "8A", None, "11A", None]
    (warning,) = library.warnings
    assert "line 6: '904.8' under 'key' is not a key" in warning


def test_a_folder_and_a_file_name_make_a_path(table):
    library = table("Artist;Path;Filename\na;D:\\x\\;1.mp3\nb;/y;2.mp3\n")
    assert values(library, "path") == ["D:\\x\\1.mp3", "/y/2.mp3"]


def test_a_location_is_a_path_only_if_it_names_audio(table):
    disks = table("Artist,Location\na,Macintosh HD/Users/u/a.mp3\nb,Stick:Music:b.m4a\n")
    assert values(disks, "path") == ["/Users/u/a.mp3", "/Volumes/Stick/Music/b.m4a"]
    assert table("Artist,Location\na,Memphis\n").by_role(Role.PATH) is None


def test_a_role_can_be_given_and_taken_away(write):
    path = write("artist,bpm,speed,year\na,1,0,1999\nb,2,90,2005\n")
    library = load(path, roles={"speed": "tempo", "year": "none"})
    assert [column.role for column in library.columns] == ["artist", None, "tempo", None]
    assert values(library, "tempo") == [None, 90]
    with pytest.raises(ColumnError, match="Did you mean 'speed'"):
        load(path, roles={"sped": "tempo"})


def test_popularity_falls_back_on_what_most_songs_have_and_says_so(table):
    library = table("artist,rating,plays\na,***,1\nb,*,2\nc,,3\nd,,4\ne,,5\n")
    assert values(library, "rating")[:3] == [3, 1, None]
    assert values(library, "popularity") == [1, 2, 3, 4, 5]
    composition = compose(library, Recipe(intra="max:popularity", k=1))
    assert composition.warnings == ("No popularity is known, so 'plays' stands in for it.",)


def test_tasks_with_only_text_are_balanced_by_its_length(table):
    library = table("text\n" + "".join(f"{'a ' * n}b\n" for n in range(1, 21)))
    lengths = values(library, "text length")
    assert [sum(lengths[row] for row in s.rows) for s in compose(library).sessions] == [220, 220]


def test_the_day_on_which_a_song_was_played_is_not_its_year(table):
    assert "year" not in [c.role for c in table("Date,Artist\n2024-01-05,Queen\n").columns]
    assert values(table("Artist,Date\nQueen,1975-10-31\n"), "year") == [1975]
