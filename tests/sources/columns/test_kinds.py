import pytest

from seqdiv_gui import load
from seqdiv_gui.errors import ColumnError
from seqdiv_gui.model.library.columns import Kind
from support import values


@pytest.mark.parametrize(
    ("header", "cells", "kind", "wanted"),
    [
        ("x", ["1", " -2.5 ", "1e3", "", "N/A", "0"], "number", [1, -2.5, 1000, None, None, 0]),
        (
            "x",
            ["$0.05", "-$2", "12%", "−3", "\uff11\uff0e\uff15"],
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
        ("x", ["(5)", "7-", "USD 2.50", "3 usd", "-6 dB"], "number", [-5, -7, 2.5, 3, -6]),
        ("x", ["5 min", "1h 30m", "PT1M5S", "250 ms"], "duration", [300, 5400, 65, 0.25]),
        ("x", ["11-6 10-5", "7-1"], "text", ["11-6 10-5", "7-1"]),
        ("year", ["1999-05-12", "12/25/2001", "19870101", "0"], "number", [1999, 2001, 1987, None]),
        ("created", ["45322", "45323.5"], "date", ["2024-01-31", "2024-02-01T12:00:00"]),
        ("created", ["1706659200", "20240131"], "date", ["2024-01-31", "2024-01-31"]),
        ("x", ["['a']", "[]", "\"['b', 'a, c']\""], "tags", [["a"], None, ["b", "a, c"]]),
        ("x", ["Café", "CAFE\u0301", "café "], "category", ["Café"] * 3),
        ("artist", ["311", "1349"], "category", ["311", "1349"]),
    ],
)
def test_kinds_and_values(table, header, cells, kind, wanted):
    library = table(f"id,{header}\n" + "".join(f"{i},{cell}\n" for i, cell in enumerate(cells)))
    assert library.column(header).kind == kind
    assert values(library, header) == wanted
    assert list(library.column(header).cells) == [cell.strip('"') for cell in cells]
    assert not library.warnings


@pytest.mark.parametrize("junk", ["soon", "inf", "1e999", "1_0"])
def test_junk_among_numbers_is_missing_and_reported(table, junk):
    library = table(f"x\n1\n2\n\n3\n{junk}\n4\n")
    assert values(library, "x") == [1, 2, 3, None, 4]
    assert f"table.csv, line 6: '{junk}' under 'x' is not a number" in library.warnings[0]


def test_a_kind_can_be_overridden(table):
    assert values(table("bpm\n1\n01\n", tempo=Kind.CATEGORY), "bpm") == ["1", "01"]
    with pytest.raises(ColumnError, match="Did you mean 'bpm'"):
        table("bpm\n1\n", bmp=Kind.TEXT)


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
        "F sharp minor": "11A",
        "C#/Db major": "3B",
        "5A - Cm": "5A",
    }
    library = table("artist,key\n" + "".join(f"x,{key}\n" for key in keys))
    assert values(library, "key") == list(keys.values())


@pytest.mark.parametrize(
    ("cell", "wanted"),
    [
        ("Wed Feb 20 11:00:37 PST 2019", "2019-02-20T19:00:37"),
        ("Wed Oct 10 20:19:24 +0200 2018", "2018-10-10T18:19:24"),
        ("3/21/20, 5:41 PM", "2020-03-21T17:41:00"),
        ("3/21/20 12:05\u202fAM", "2020-03-21T00:05:00"),
        ("31.01.2024 08:00", "2024-01-31T08:00:00"),
        ("31 Jan 2024", "2024-01-31"),
        ("31-Jan-99", "1999-01-31"),
        ("January 31st, 2024", "2024-01-31"),
        ("3. März 2024", "2024-03-03"),
        ("2024年1月31日", "2024-01-31"),
        ("2023-05-05T12:41:43.983737Z", "2023-05-05T12:41:44"),
        ("2023-05-05 01:00:00-05:30", "2023-05-05T06:30:00"),
    ],
)
def test_spellings_of_dates(table, cell, wanted):
    assert values(table(f'when\n"{cell}"\n'), "when") == [wanted]


@pytest.mark.parametrize(
    ("content", "wanted", "warned"),
    [
        ("x;y\n0,5;a\n1.234,5;b\n", [0.5, 1234.5], False),
        ("x;y\n1 234,5;a\n1'000;b\n", [1234.5, 1000], False),
        ('x,y\n"$1,234.50",a\n"1,000",b\n', [1234.5, 1000], False),
        ("x;y\n0,125;a\n1,250;b\n", [0.125, 1.25], False),
        ("x;y\n1.250;0,5\n2.000;1,5\n", [1250, 2000], False),
        ("x;y\n1,250;0.5\n2,000;1.5\n", [1250, 2000], False),
        ("x,y\n1.250,a\n2.000,b\n", [1.25, 2], False),
        ("x;y\n0.5;a\n0.25;b\n0,7;c\n", [0.5, 0.25, 0.7], False),
        ("x;y\n201;a\n305;b\n1,412;c\n", [201, 305, 1412], True),
        ("x;y\n201;a\n305;b\n1.412;c\n", [201, 305, 1412], True),
        ("x;y\n120,125;a\n98,500;b\n", [120.125, 98.5], True),
        ("x,y\n01/02/2024,a\n13/02/2024,b\n", ["2024-02-01", "2024-02-13"], False),
        ("x,y\n01/02/2024,1/13/2024\n", ["2024-01-02"], False),
        ("x,y\n01/02/2024,a\n", ["2024-01-02"], True),
        ("x,y\n01.02.2024,a\n", ["2024-02-01"], True),
        ("x,y\n$1,a\n€2,b\n", [1, 2], True),
        ("artist,duration (x)\na,220386\n", [220.386], True),
        ("artist,duration (x)\na,03:45:00\nb,25:10:00\n", [225, 1510], True),
    ],
)
def test_what_one_cell_leaves_open_is_settled_by_the_others_or_told(table, content, wanted, warned):
    library = table(content)
    (name,) = (column.name for column in library.columns if column.name in ("x", "duration (x)"))
    assert (values(library, name), bool(library.warnings)) == (wanted, warned)


def test_the_user_settles_marks_and_dates(write):
    library = load(write("x;d\n1,412;01/02/2024\n"), decimal="point", date_order="month-first")
    assert (values(library, "x"), values(library, "d")) == ([1412], ["2024-01-02"])
    assert not library.warnings


def test_commas_make_tags_but_not_of_places(table):
    library = table("a;b\n" + "en, fr;Memphis, TN\nfr, de;Austin, TX\nde, en;Dallas, TX\n" * 3)
    assert [column.kind for column in library.columns] == ["tags", "category"]


@pytest.mark.parametrize(
    ("content", "wanted"),
    [
        ("song,artist,decade\na,b,60s\nc,d,1970s\ne,f,'00s\n", [1960, 1970, 2000]),
        ("title,era\na,1960s\nb,2000s\n", ["1960s", "2000s"]),
        ("task,views\na,1.2M\nb,3M\nc,15k\n", [1_200_000, 3_000_000, 15_000]),
        ("artist\tplays\na\t1.234\nb\t987\n", [1234, 987]),
        ('artist,plays\na,"1,234"\nb,987\n', [1234, 987]),
        ("task,Duration (hh:mm)\na,01:30\nb,00:45\n", [5400, 2700]),
        ("task,Time (min)\na,3\nb,5\n", [180, 300]),
        ("title,genre\na,Rock/Soul\nb,N/A\n", [["Rock", "Soul"], ["N/A"]]),
        ("artist,key\na,AM\nb,Am\n", ["11B", "8A"]),
        ("artist,key\na,AM\nb,C\n", ["8A", "8B"]),
        ("artist,scale,key\na,min,A\nb,maj,C\n", ["8A", "8B"]),
        ("Nom(s) de l'artiste,Durée du titre (ms)\na,1500\n", [1.5]),
        (
            'artist_count,artists\n2,"A, The B"\n1,"Tyler, The Creator"\n',
            [["A", "The B"], ["Tyler, The Creator"]],
        ),
        (
            'URIs,Artist Name\n"spotify:artist:1, spotify:artist:2","A\\, B, C"\n',
            [["A, B", "C"]],
        ),
    ],
)
def test_the_header_and_the_other_columns_say_how_to_read_the_last(table, content, wanted):
    library = table(content)
    last = [column for column in library.columns if column.header][-1]
    assert values(library, last.name) == wanted
    assert not library.warnings


@pytest.mark.parametrize(
    ("content", "wanted", "told"),
    [
        ("artist,time\na,3:30:00\nb,4:05:00\nc,1:02:10\n", [210, 245, 3730], "a spreadsheet"),
        ("artist,duration\na,3\nb,4\n", [3, 4], "names no unit"),
        ("task,duration\na,3 min\nb,5\n", [180, 5], "names no unit"),
    ],
)
def test_a_duration_that_may_be_sixty_times_off_is_told(table, content, wanted, told):
    library = table(content)
    assert values(library, "duration") == wanted
    assert told in library.warnings[0]
