"""Whatever a file holds, our parsers give a value or one of our own errors."""

import csv
import io
import json
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from seqdiv_gui import SeqDivError, load
from seqdiv_gui.model.library.columns import Kind
from seqdiv_gui.model.library.read_options import ReadOptions
from seqdiv_gui.model.parsing.dates import days
from seqdiv_gui.model.parsing.numbers import numbers
from seqdiv_gui.model.parsing.text_layouts import Layouts
from seqdiv_gui.progress import silent
from seqdiv_gui.sources.music.tag_formats import _riff_info
from seqdiv_gui.sources.reader import File
from seqdiv_gui.sources.tables.delimited import split
from seqdiv_gui.sources.tables.fast_csv import split_with_pandas
from support import items


def made_of(*pieces, most=30):
    return st.lists(st.sampled_from(pieces), max_size=most).map("".join)


CELL = made_of(*"019.,:-/e$%() \n\0é−\uff11", "2024", "Jan", "pm", "min", "T", "9" * 20, most=7)
HEADER = st.sampled_from(
    ["artist", "year", "key", "mode", "duration", "created", "rating", "path", "file", "date", ""]
)
TABLE = made_of(*',;\t"\n\n\n\r 1x\0\ufeff', "Total", "artist", "0,5", "sep=", "a.mp3", "1/2/24")
JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | CELL,
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["a", "0", "name", "columns", "data"]), inner, max_size=3)
    ),
    max_leaves=8,
).map(json.dumps)
PLAYLIST = made_of(*'\n\n,"\\/:%#\0 1', "#EXTINF:", "file://", "..", "~/", "C:", " - ", "a.mp3")
TRACKS = {
    "plist dict dict dict": "<key>Total Time</key><real>{0}</real>",
    "DJ_PLAYLISTS COLLECTION": '<TRACK Rating="{0}" Location="{0}"/>',
    "NML COLLECTION ENTRY": '<INFO KEY="{0}" PLAYTIME="{0}"/>',
}


@st.composite
def libraries(draw):
    text = TRACKS[tags := draw(st.sampled_from(list(TRACKS)))].format(draw(CELL))
    text += draw(made_of("<key/>", "<key>Location</key>", "<true/>", "&x;", "<", most=2))
    for tag in reversed(tags.split()):
        text = f"<{tag}>{text}</{tag}>"
    return text


@pytest.fixture(scope="module")
def check(tmp_path_factory):
    folder = tmp_path_factory.mktemp("any")

    def check(name, content, **options):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        try:
            library = load(folder / name, **options)
        except SeqDivError as error:
            message = str(error)
        else:
            assert {len(column.missing) for column in library.columns} == {len(library)} != {0}
            assert json.dumps(items(library), allow_nan=False)
            return
        assert name in message

    return check


@pytest.mark.parametrize(
    ("name", "contents"),
    [
        ("t.csv", TABLE),
        ("b.csv", st.binary()),
        ("t.json", JSON),
        ("t.m3u", PLAYLIST),
        ("t.xml", libraries()),
    ],
)
@given(data=st.data())
def test_any_file(check, name, contents, data):
    check(name, data.draw(contents))


@given(
    st.lists(HEADER, min_size=2, max_size=2),
    st.lists(st.tuples(CELL, CELL, CELL), max_size=5),
    st.sampled_from([None, *Kind]),
)
def test_any_cells(check, headers, rows, kind):
    csv.writer(stream := io.StringIO()).writerows([["bpm", *headers], *rows])
    check(
        "c.csv", stream.getvalue(), kinds={"bpm": kind} if kind else {}, header_row=1, separator=","
    )


@given(st.binary(max_size=60))
def test_any_riff_info(tail):
    data = bytes(12) + b"LIST\xff\0\0\0INFO" + tail
    assert sum(len(text) for _, (text,) in _riff_info(io.BytesIO(data))) <= len(tail)


@settings(max_examples=400)
@given(made_of(",", ",", "\n", "\r\n", "a", " ", "é", '"', '""', '"a,\n"', most=12).filter(bool))
def test_the_quick_split_agrees_with_the_csv_module(text):
    file = File(Path("t.csv"), ReadOptions(), silent)
    if (quick := split_with_pandas(file, text, ",")) is not None:
        plain = split(file, text, ",")
        assert np.array_equal(quick.columns, plain.columns)
        assert np.array_equal(quick.lines, plain.lines)
        assert np.array_equal(quick.widths, np.maximum(plain.widths, 1))


@given(st.lists(st.floats(-1e12, 1e12), min_size=1))
def test_numbers_come_back_in_each_notation(floats):
    english = [f"{number:,.2f}" for number in floats]
    german = [text.translate(str.maketrans(",.", ".,")) + " €" for text in english]
    wanted = [float(text.replace(",", "")) for text in english]
    assert numbers(Layouts(english)).tolist() == numbers(Layouts(german), ",").tolist() == wanted
    assert numbers(Layouts(list(map(repr, floats))), ".").tolist() == floats


@given(st.lists(st.datetimes(datetime(1000, 1, 1)), min_size=1))
def test_dates_come_back_in_each_notation(moments):
    wanted = [moment.replace(tzinfo=UTC, microsecond=0).timestamp() for moment in moments]
    for pattern in ("%Y-%m-%dT%H:%M:%SZ", "%m/%d/%Y %I:%M:%S %p", "%a %b %d %H:%M:%S GMT %Y"):
        read = days(Layouts([moment.strftime(pattern) for moment in moments]))
        assert (read * 86_400).round().tolist() == wanted
