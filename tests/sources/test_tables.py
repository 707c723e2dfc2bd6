import os

import pytest

from seqdiv_gui.errors import ColumnError, SourceError
from seqdiv_gui.model.columns import Kind, Role
from seqdiv_gui.model.words import MUSIC, TASKS
from seqdiv_gui.sources.load import load


def values(library, name):
    return [library.column(name).value(row) for row in range(len(library))]


@pytest.mark.parametrize(
    ("header", "cells", "kind", "wanted"),
    [
        ("x", ["1", " -2.5 ", "1e3", "", "N/A", "0"], "number", [1, -2.5, 1000, None, None, 0]),
        (
            "x",
            ["$0.05", "-€2", "12%", "−3", "\uff11\uff0e\uff15"],
            "number",
            [0.05, -2, 12, -3, 1.5],
        ),
        ("x", ["3:05", "1:00:01", "75:00"], "duration", [185, 3601, 4500]),
        ("Duration (ms)", ["220386", "0:30"], "duration", [220.386, 30]),
        ("duration_min", ["1.5"], "duration", [90]),
        (
            "x",
            ["2020-02-29", "1999", "2021/3/4", "2020-01-01T01:30:00+01:00"],
            "date",
            ["2020-02-29", "1999-01-01", "2021-03-04", "2020-01-01T00:30:00"],
        ),
        ("genre", ["Rock/pop; rock", "POP", ""], "tags", [["Rock", "pop"], ["pop"], None]),
        ("x", ["a|b", "b|a", "a; b"], "tags", [["a", "b"], ["b", "a"], ["a", "b"]]),
        ("bpm", ["120", "0"], "number", [120, None]),
        ("x", ["Rock", " rock", "None", ""], "category", ["Rock", "Rock", "None", None]),
        ("x", ["easy", "hard"], "category", ["easy", "hard"]),
        ("x", ["one thing", "another"], "text", ["one thing", "another"]),
        ("title", ["007", "NA"], "text", ["007", "NA"]),
        ("artist", ["311", "1349"], "category", ["311", "1349"]),
    ],
)
def test_kinds_and_values(table, header, cells, kind, wanted):
    library = table(f"id,{header}\n" + "".join(f"{i},{cell}\n" for i, cell in enumerate(cells)))
    assert library.column(header).kind == kind
    assert values(library, header) == wanted
    assert list(library.column(header).cells) == cells
    assert not library.warnings


@pytest.mark.parametrize("junk", ["soon", "inf", "1e999", "1_0"])
def test_junk_among_numbers_is_missing_and_reported(table, junk):
    library = table(f"x\n1\n2\n\n3\n{junk}\n4\n")
    assert values(library, "x") == [1, 2, 3, None, 4]
    assert f"table.csv, line 6: '{junk}' under 'x' is not a number" in library.warnings[0]


def test_decimal_commas_are_not_passed_over_in_silence(table):
    assert "because of commas such as in '0,5'" in table("a;b\n1;0,5\n2;1,25\n").warnings[0]


@pytest.mark.parametrize(
    "content",
    [
        "a,b\n1,x y\n2,\n",
        "\ufeffa,b\r\n1,x y\r\n2\r\n",
        "a;b\r1;x y\r2;",
        '\n\na\tb\n1\t"x y"\t\n\t\n2\t\n',
    ],
)
def test_ways_to_write_one_table(table, content):
    library = table(content)
    assert (values(library, "a"), values(library, "b")) == ([1, 2], ["x y", None])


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


def test_a_kind_can_be_overridden(table):
    assert values(table("bpm\n1\n01\n", tempo=Kind.CATEGORY), "bpm") == ["1", "01"]
    with pytest.raises(ColumnError, match="Did you mean 'bpm'"):
        table("bpm\n1\n", bmp=Kind.TEXT)


def test_paths_count_from_the_tables_folder(table, tmp_path):
    library = table("artist,path\na,sub/x.mp3\nb,C:\\y.mp3\nc,\n")
    assert values(library, "path") == [os.path.join(tmp_path, "sub", "x.mp3"), "C:\\y.mp3", None]


def test_tables_open_together_only_with_the_same_columns(write):
    first, second = write("a\n1\n", "1.csv"), write("a\n2\n", "2.csv")
    assert values(load([first, second]), "a") == [1, 2]
    with pytest.raises(SourceError, match="different columns"):
        load([first, write("b\n2\n")])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("a,b\n", "a header and no rows"),
        ('a,b\n"x\ny",2\n1,2,3\n', "line 4: the row has 3 cells"),
        ('a,b\n1,2\n"x,2\n3,4\n', "line 3: a cell opens with a quote"),
        ("My tasks,,\na,b,c\n1,2,3\n", "line 1: this looks like a title"),
        ("Exported today\na,b\n" + "1,2\n" * 5, "delete any title above the header"),
        (b"a,b\n1,caf\xe9\n", "line 2: the text is not UTF-8"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a table"),
    ],
)
def test_bad_tables_are_refused_with_the_place(table, content, message):
    with pytest.raises(SourceError, match=rf"table\.csv.*{message}"):
        table(content)


def test_real_tables(real_data):
    songs = load([real_data / "songs/million_song_subset.csv"])
    assert len(songs) == 10_000
    assert [songs.column(name).missing.sum() for name in ("tempo", "year")] == [25, 5320]
    tasks = load([real_data / "tasks/mturk_results.csv"])
    assert (len(tasks), tasks.domain, tasks.column("reward").value(0)) == (144, TASKS, 0.01)
    with pytest.raises(SourceError, match="line 2"):
        load([real_data / "tasks/malformed_rows.csv"])


def test_keys_in_the_three_notations(table):
    keys = {
        "C": "8B",
        "Am": "8A",
        "F#m": "11A",
        "B♭ minor": "3A",
        "Dbmaj": "3B",
        "Bm": "10A",
        "1d": "8B",
        "6m": "1A",
        "08a": "8A",
    }
    library = table("artist,key\n" + "".join(f"x,{key}\n" for key in keys))
    assert values(library, "key") == list(keys.values())


def test_a_release_date_gives_a_year_and_a_text_its_length(table):
    library = table("artist,Release Date,note\nx,1987-12-31,Two words\ny,2001,\n")
    derived = [values(library, name) for name in ("year", "decade", "note length")]
    assert derived == [[1987, 2001], [1980, 2000], [9, None]]
