import csv
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqdiv_gui import Recipe, compose, export, load
from seqdiv_gui.exports.formats.tables import csv_text
from seqdiv_gui.model.composition import edits
from support import in_order, read_csv, rows_of

CELLS = 'id,text\n007,@you\nNA," a,""b""\r\nc "\n1e3,<i>é😀\n'
ROWS = [["007", "@you"], ["NA", ' a,"b"\r\nc '], ["1e3", "<i>é😀"]]


@pytest.fixture
def batches(table):
    return in_order(table(CELLS), lengths=[2, 1])


def test_a_table_keeps_its_cells_and_its_own_columns(table, tmp_path):
    library = table('id,Batch,note\n007, 1.50 ,"a,""b""\nc"\nNA,1e3,é\n')
    composition = edits.move_sessions(in_order(library, k=2), [1], 0)
    export(edits.rename_session(composition, 0, "Easy"), tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_bytes().startswith(b"\xef\xbb\xbfid,")
    assert read_csv(tmp_path / "out.csv") == [
        ["id", "Batch", "note", "seqdiv_batch", "position", "batch_name"],
        ["NA", "1e3", "é", "1", "1", "Easy"],
        ["007", " 1.50 ", 'a,"b"\nc', "2", "1", "Batch 2"],
    ]


def test_formulas_are_guarded_and_negative_numbers_are_not(table, tmp_path):
    formulas = ["=h", "=1+1", "@you", "-1+2", "+A1", " =1", "\t1", "\uff1d1"]
    numbers = ["-3.5", "-.5", "+2", "-1e-3", "-1 234,5 €", "-$4", "-5 %"]
    library = table(csv_text([cell, "x"] for cell in formulas + numbers))
    (warning,) = export(in_order(library, k=1), tmp_path / "out.csv")
    cells = [row[0] for row in read_csv(tmp_path / "out.csv")]
    assert cells == [f"'{cell}" for cell in formulas] + numbers
    assert "8 cells" in warning


def test_no_separator_that_a_spreadsheet_tries_can_split_a_cell(table, tmp_path):
    export(in_order(table('a,b\n"x;=1","y\t=2"\n')), tmp_path / "out.csv", "csv-semicolon")
    assert (tmp_path / "out.csv").read_text("utf-8").endswith('\n"x;=1";"y\t=2";1;1\n')


@given(st.lists(st.lists(st.text(' a,;"\t\r\n\\é'), min_size=2)))
def test_any_cells_read_back(rows):
    assert list(csv.reader(io.StringIO(csv_text(rows), newline=""))) == rows


def test_plain(batches, tmp_path):
    (warning,) = export(batches, tmp_path / "out.csv", "plain")
    assert read_csv(tmp_path / "out.csv", "utf-8") == [
        ["id", "text", "batch", "position"],
        [*ROWS[0], "1", "1"],
        [*ROWS[1], "1", "2"],
        [*ROWS[2], "2", "1"],
    ]
    assert "A spreadsheet would take 1 cell for a formula" in warning


def test_wide(batches, tmp_path):
    warnings = " ".join(export(batches, tmp_path / "out.csv", "wide"))
    assert read_csv(tmp_path / "out.csv", "utf-8") == [
        ["batch", "id_1", "text_1", "id_2", "text_2"],
        ["1", *ROWS[0], *ROWS[1]],
        ["2", *ROWS[2], "", ""],
    ]
    assert "Empty cells fill up 1 batch" in warnings
    assert "1 cell as HTML" in warnings


def test_prolific(batches, tmp_path):
    export(batches, tmp_path / "out.csv", "prolific")
    header, first, *_ = read_csv(tmp_path / "out.csv", "utf-8")
    assert header == ["id", "text", "META_TASK_GROUP_ID", "META_position"]
    assert first == [*ROWS[0], "1", "1"]

    (_, warning) = sorted(export(in_order(tmp_path / "out.csv"), tmp_path / "2.csv", "prolific"))
    header, *rows = read_csv(tmp_path / "2.csv")
    assert header[2:] == [
        "META_ORIGINAL_TASK_GROUP_ID",
        "META_position",
        "META_TASK_GROUP_ID",
        "META_seqdiv_META_position",
    ]
    assert [(row[2], row[4]) for row in rows] == [("1", "1"), ("1", "1"), ("2", "1")]
    assert "is now META_ORIGINAL_TASK_GROUP_ID" in warning


def test_label_studio_and_its_own_json(batches, tmp_path):
    export(batches, tmp_path / "out.json")
    tasks = json.loads((tmp_path / "out.json").read_text("utf-8"))
    assert [list(task["data"].values())[:2] for task in tasks] == ROWS
    assert tasks[0] == {"data": {"id": "007", "text": "@you", "batch": 1, "position": 1}}

    export(in_order(tmp_path / "out.json"), tmp_path / "again.json")
    again = json.loads((tmp_path / "again.json").read_text("utf-8"))[2]["data"]
    assert again == {"id": "1e3", "text": "<i>é😀", "batch": 2, "position": 1} | {
        "seqdiv_batch": 1,
        "seqdiv_position": 3,
    }


def test_repeated_and_empty_headers_lose_no_cell(table, tmp_path):
    composition = in_order(table("text,text,,text_1,batch\na,b,c,d,e\n"))
    export(composition, tmp_path / "wide.csv", "wide")
    export(composition, tmp_path / "out.json")
    (task,) = json.loads((tmp_path / "out.json").read_text("utf-8"))
    assert list(task["data"].values()) == [*"abcde", 1, 1]
    assert list(dict(zip(*read_csv(tmp_path / "wide.csv"), strict=True)).values()) == [*"1abcde"]


@pytest.mark.parametrize(("format", "cell"), [("csv", "'@c"), ("wide", "@c")])
def test_leftovers_come_with_their_reasons(table, tmp_path, format, cell):
    library = table("text,pay,reason\na,3,x\nb,,y\n@c,1,z\n")
    composition = compose(library, Recipe(intra="min:pay", k=1, l=1, pick="top:pay"))
    export(composition, tmp_path / "out.csv", format, leftovers=True)
    assert read_csv(tmp_path / "out left out.csv") == [
        ["text", "pay", "reason", "seqdiv_reason"],
        ["b", "", "y", "skipped: no pay"],
        [cell, "1", "z", "unused"],
    ]


@pytest.mark.parametrize("name", ["figure_eight_airline.csv", "mturk_results.csv"])
def test_real_tasks_keep_every_cell(real_data, tmp_path, name):
    source = real_data / "tasks" / name
    header, *rows = read_csv(source, "latin-1")
    windows = {n: bytes([n]).decode("cp1252", "ignore") or chr(n) for n in range(128, 160)}
    rows = [[cell.translate(windows) for cell in row] for row in rows]
    rows = [row + [""] * (len(header) - len(row)) for row in rows]
    composition = compose(load(source), Recipe(intra="off", l=7, method="random"))
    sessions = [[rows[row] for row in session] for session in rows_of(composition)]
    assert sum(map(len, sessions)) == len(rows)

    export(composition, tmp_path / "plain.csv", "plain")
    plain = [row[:-2] for row in read_csv(tmp_path / "plain.csv", "utf-8")]
    assert plain == [header, *(row for session in sessions for row in session)]

    export(composition, tmp_path / "wide.csv", "wide")
    names, *lines = read_csv(tmp_path / "wide.csv", "utf-8")
    for line, session in zip(lines, sessions, strict=True):
        cells = dict(zip(names, line, strict=True))
        found = [[cells[f"{name}_{n}"] for name in header] for n in range(1, 8)]
        assert found == session + [[""] * len(header)] * (7 - len(session))


TASKS = [
    {
        "id": 12345678901234567890,
        "data": {"text": "a\u2028é\ud83d", "stars": 2.0, "of": ["x, y", 1], "by": {}, "no": None},
        "predictions": [{"score": 0.5, "result": []}],
    },
    {"data": {"text": "007", "position": {"x": True}}},
]


@pytest.mark.parametrize("through_a_project", [False, True])
def test_json_tasks_leave_as_they_came(write, tmp_path, through_a_project):
    composition = in_order(source := write(json.dumps(TASKS), "tasks.json"), k=2)
    if through_a_project:
        export(composition, project := tmp_path / "x.seqdiv")
        source.unlink()
        composition = compose(project)
    export(composition, tmp_path / "out.json")
    export(composition, tmp_path / "out.jsonl")
    places = [{"batch": number, "seqdiv_position": 1} for number in (1, 2)]
    pairs = list(zip(TASKS, places, strict=True))
    studio = json.loads((tmp_path / "out.json").read_text("utf-8"))
    assert repr(studio) == repr([task | {"data": task["data"] | place} for task, place in pairs])
    lines = list(map(json.loads, (tmp_path / "out.jsonl").read_text("utf-8").splitlines()))
    assert repr(lines) == repr([task | place for task, place in pairs])


@pytest.mark.parametrize(
    "content",
    [
        '{"n": 1, "of": [true]}\n',
        '{"items": [{"n": 1, "of": [true]}]}',
        '{"columns": ["n", "of"], "data": [[1, [true]]]}',
    ],
)
def test_json_beside_a_csv_keeps_its_types_and_the_csv_its_strings(write, tmp_path, content):
    name = "t.jsonl" if content.endswith("\n") else "t.json"
    export(in_order(load([write("n,of\n2,x\n"), write(content, name)])), tmp_path / "out.json")
    assert json.loads((tmp_path / "out.json").read_text("utf-8")) == [
        {"data": {"n": "2", "of": "x", "batch": 1, "position": 1}},
        {"data": {"n": 1, "of": [True], "batch": 1, "position": 2}},
    ]


@pytest.mark.parametrize(
    ("content", "wanted"),
    [
        ('v,pay,n\n1.2.3,0.25,"1,412"\nx.y,$1.5,7.12\n', ["1.2.3;0,25;1412", 'x.y;"$1,5";7,12']),
        ("v;pay;n\na;0,25;1.412\nb;1.000,5;7\n", ["a;0,25;1.412", "b;1.000,5;7"]),
        ("v,duration (min),n\na,1.125,1\nb,2:30,2\n", ["a;1,125;1", "b;2:30;2"]),
    ],
)
def test_semicolons_come_with_decimal_commas(table, tmp_path, content, wanted):
    composition = in_order(table(content), locks={0: [0]}, k=1)
    export(composition, tmp_path / "out.csv", "csv-semicolon", leftovers=True)
    files = "out.csv", "out left out.csv"
    lines = [(tmp_path / name).read_text("utf-8").splitlines()[1] for name in files]
    assert lines == [f"{wanted[0]};1;1", f"{wanted[1]};unused"]


def test_a_long_run_of_spaces_is_guarded_like_a_short_one(table, tmp_path):
    cell = f"-1{' ' * 900_000}x"  # hours, if the guard tried each way to split the run
    export(in_order(table(f"id,note\na,{cell}\n")), tmp_path / "out.csv")
    assert read_csv(tmp_path / "out.csv")[1][1] == f"'{cell}"
