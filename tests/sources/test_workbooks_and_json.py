import json
from datetime import datetime, time, timedelta

import openpyxl
import pytest

from seqdiv_gui import load
from seqdiv_gui.errors import SourceError
from seqdiv_gui.progress import Stopped
from seqdiv_gui.sources import load as loading
from support import values


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Cover"
    book.active.append(["About"])
    book.active.append(["Our tasks"])
    sheet = book.create_sheet("Tasks")
    sheet.append([])
    sheet.append([None, "March"])
    sheet.append([None, "code", "group", "pay", "duration", "created"])
    sheet.append([None, "007", "a", 0.1 + 0.2, time(0, 3, 5), datetime(2024, 1, 2)])
    sheet.append([None, "x", None, 1.125, timedelta(hours=25), datetime(2024, 1, 2, 6)])
    sheet.append([None, "y", "b", "soon", 7200, None])
    sheet.merge_cells("C4:C5")
    book.save(tmp_path / "misnamed.csv")
    return tmp_path / "misnamed.csv"


def test_a_workbooks_cells_keep_their_types(workbook):
    library = load(workbook)
    assert [values(library, name) for name in ("code", "group", "pay", "duration", "created")] == [
        ["007", "x", "y"],
        ["a", "a", "b"],
        [0.3, 1.125, None],
        [185, 90_000, 7200],
        ["2024-01-02", "2024-01-02T06:00:00", None],
    ]
    sheet, title, junk = library.warnings
    assert "read the sheet 'Tasks', and left out 'Cover'" in sheet
    assert "row 3: this is the header" in title
    assert "row 6: 'soon'" in junk


def test_a_sheet_is_chosen_by_name_or_number(workbook):
    assert len(load(workbook, sheet="cover")) == len(load(workbook, sheet=1)) == 2
    with pytest.raises(SourceError, match=r"no sheet 'x'\. Choose from Cover, Tasks"):
        load(workbook, sheet="x")


def test_reading_a_workbook_can_be_stopped(workbook):
    def stop(doing, done=0, total=0):
        assert doing == "Reading misnamed.csv"
        raise Stopped

    with pytest.raises(Stopped):
        loading.load([workbook], progress=stop)


@pytest.mark.parametrize(
    "content",
    [
        '[{"n": 1, "t": "x"}, {"t": null, "n": 2}]',
        '// a comment\n{"n": 1, "t": "x"}\n\n{"n": 2}\n',
        '{"count": 2, "result": {"items": [{"n": 1, "t": "x"}, {"n": 2}]}}',
        '{"n": {"0": 1, "1": 2}, "t": {"0": "x"}}',
        '{"n": [1, 2], "t": ["x", null]}',
        '{"columns": ["n", "t"], "data": [[1, "x"], [2, null]]}',
        '{"first": {"n": 1, "t": "x"}, "second": {"n": 2}}',
    ],
)
def test_shapes_of_json(write, content):
    library = load(write(content, "table.txt"))
    assert (values(library, "n"), values(library, "t")) == ([1, 2], ["x", None])


def test_nested_objects_and_lists(write):
    task = {"data": {"reward": 2, "of": ["a", "b"]}, "marks": [{"x": 1}], "half": "\ud83d"}
    library = load(write(json.dumps([task]), "tasks.json"))
    assert values(library, "reward") == [2]
    assert values(library, "data.of") == [["a", "b"]]
    assert values(library, "marks") == ['[{"x": 1}]']
    assert values(library, "half") == ["\N{REPLACEMENT CHARACTER}"]


def test_the_songs_in_spotifys_playlists_are_the_items(write):
    songs = '[{"track": {"trackName": "A"}}, {"track": {"trackName": "B"}}]'
    library = load(write(f'{{"playlists": [{{"name": "Run", "items": {songs}}}]}}'))
    assert (values(library, "title"), values(library, "playlist")) == (["A", "B"], ["Run", "Run"])


def test_one_json_line_is_one_item(tmp_path):
    (path := tmp_path / "one.jsonl").write_text('{"text": "a", "spans": [{"at": 0}, {"at": 2}]}')
    assert values(load(path), "text") == ["a"]
