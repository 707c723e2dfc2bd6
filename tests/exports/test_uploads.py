"""What workers get: their own files, no hidden column, and a warning where one should be hidden."""

import json

import pandas as pd
import pytest

from seqdiv_gui import Recipe, SeqDivError, compose, export
from support import in_order, read_csv, rows_of

TABLES = "csv csv-semicolon plain wide prolific toloka label-studio jsonl"
TASKS = pd.DataFrame(
    {
        "id": [f"t{row}" for row in range(10)],
        "text": [f'Is "{row}"\ta number; or, not?' for row in range(10)],
        "kind": ["trap"] * 2 + ["plain"] * 8,
        "answer": ["SECRET"] * 2 + [""] * 8,
    }
)


@pytest.fixture(scope="module")
def batches():
    return compose(TASKS, Recipe(l=5, copies=2, checks="1:kind=trap", workers=["Ann", "B/o"]))


@pytest.mark.parametrize("format", TABLES.split())
def test_each_worker_gets_a_file_with_their_places(batches, tmp_path, format):
    export(batches, tmp_path, format, split=True)
    files = sorted(tmp_path.iterdir())
    assert [file.stem for file in files] == ["01 Ann", "02 B o"]
    for file, worker in zip(files, ("Ann", "B/o"), strict=True):
        text = file.read_text("utf-8")
        assert (text.count(worker), "worker" in text) == (2 if format == "wide" else 10, True)
        assert text.count("a number") == 10


@pytest.mark.parametrize("format", TABLES.replace("prolific", "").split())
def test_a_hidden_column_is_left_out(batches, tmp_path, format):
    warnings = export(batches, path := tmp_path / "out", format, hide=["ANSWER", "kind"])
    assert not {"SECRET", "answer", "trap"} & {
        *path.read_text("utf-8").replace('"', ",").split(",")
    }
    assert "SECRET" not in path.read_text("utf-8")
    assert not any("Workers will see" in warning for warning in warnings)


def test_prolific_keeps_a_hidden_column_from_workers(batches, tmp_path):
    (warning,) = export(batches, path := tmp_path / "out.csv", "prolific")
    assert "Workers will see 'kind', 'answer', which may mark the checks" in warning
    assert export(batches, path, "prolific", hide=["kind", "answer"], force=True) == ()
    header, *rows = read_csv(path)
    assert " ".join(header) == (
        "id text META_kind META_answer META_TASK_GROUP_ID META_position META_worker"
    )
    assert [row[0] for row in rows] == [f"t{row}" for rows in rows_of(batches) for row in rows]


@pytest.mark.parametrize(
    ("header", "is_named"),
    [
        ("gold_label", True),
        ("correctAnswer", True),
        ("is_attention_check", True),
        ("question_answer", True),
        ("Lösung", True),
        ("META_gold", False),
        ("answer_choices", False),
        ("marigold", False),
    ],
)
def test_the_warning_goes_by_the_header(tmp_path, header, is_named):
    composition = in_order(pd.DataFrame({"text": ["a", "b"], header: ["x", "y"]}))
    assert (header in "".join(export(composition, tmp_path / "a.csv", "prolific"))) == is_named
    assert export(composition, tmp_path / "mine.csv") == ()


def test_a_field_within_a_json_task_can_be_hidden(write, tmp_path):
    task = {"data": {"text": "a", "gold": {"label": 1, "by": "x"}}, "predictions": [1]}
    composition = in_order(write(json.dumps([task]), "tasks.json"))
    export(composition, tmp_path / "out.json", hide="data.gold.label")
    assert json.loads((tmp_path / "out.json").read_text("utf-8")) == [
        {"data": {"text": "a", "gold": {"by": "x"}, "batch": 1, "position": 1}, "predictions": [1]}
    ]


def test_an_object_is_hidden_whole_and_no_file_is_named_after_it(write, tmp_path):
    tasks = [
        {"text": f"t{n}", "gold": {"label": ["cat", "dog"][n % 2], "by": "x"}} for n in range(4)
    ]
    composition = compose(write(json.dumps(tasks), "a.json"), Recipe(intra="min:gold.label", k=2))
    export(composition, tmp_path / "out", "jsonl", split=True, hide="gold")
    files = sorted((tmp_path / "out").iterdir())
    assert [file.name for file in files] == ["01 Batch 1.jsonl", "02 Batch 2.jsonl"]
    assert not any(
        word in file.read_text("utf-8") for file in files for word in ("cat", "dog", "by")
    )


@pytest.mark.parametrize(
    ("name", "hide", "message"),
    [
        ("a.csv", ["anser"], "Did you mean 'answer'"),
        ("a.csv", list(TASKS), "every column hidden"),
        ("a.png", ["answer"], "png has no columns"),
    ],
)
def test_hiding_what_cannot_be_hidden_is_refused(batches, tmp_path, name, hide, message):
    with pytest.raises(SeqDivError, match=message):
        export(batches, tmp_path / name, hide=hide)


def test_toloka(batches, tmp_path):
    (warning,) = export(batches, path := tmp_path / "out.tsv", hide="kind")
    header, *rows = read_csv(path, "utf-8", delimiter="\t")
    assert header == ["INPUT:id", "INPUT:text", "GOLDEN:answer", "INPUT:worker"]
    assert [row[1] for row in rows] == TASKS["text"][batches.solution.items].tolist()
    assert "untried on Toloka. Choose Set manually there, with 5 tasks" in warning


def test_toloka_keeps_its_own_headers_and_warns_of_unequal_batches(write, tmp_path):
    source = write("INPUT:a\tOUTPUT:b\tHINT:text\n" + "x, y\tz\th\n" * 4, "results.tsv")
    warnings = export(in_order(source, lengths=[1, 3]), path := tmp_path / "out.tsv")
    assert path.read_text("utf-8").splitlines()[:2] == ["INPUT:a\tHINT:text", "x, y\th"]
    assert "have 1 to 3 tasks" in warnings[0]
    assert "1 column of results, such as 'OUTPUT:b'" in warnings[1]


@pytest.mark.parametrize("hide", [(), ("id", "answer")])
@pytest.mark.parametrize("format", TABLES.split())
def test_a_second_round_has_the_new_tasks_and_the_same_checks(tmp_path, format, hide):
    tasks, recipe = TASKS.assign(META_TASK_GROUP_ID="old"), {"checks": "all:kind=trap"}
    name = {"toloka": "1.tsv", "label-studio": "1.json", "jsonl": "1.jsonl"}.get(format, "1.csv")
    export(compose(tasks[:7], Recipe(l=5, **recipe)), tmp_path / name, format, hide=hide)
    second = compose(tasks, Recipe(exclude=tmp_path / name, **recipe))
    assert list(map(sorted, rows_of(second))) == [[0, 1, 7, 8, 9]]


def test_a_column_that_marks_most_checks_and_those_about_workers_are_warned_of(table, tmp_path):
    lines = [f"Task {n},{'ab'[n < 9]},{'x' * (n < 10)},W{n % 7}\n" for n in range(60)]
    library = table("text,kind,picked,WorkerId\n" + "".join(lines))
    composition = compose(library, Recipe(l=6, checks="1:picked=x"))
    marks, personal = export(composition, tmp_path / "a.csv", "wide", hide="picked")
    assert "'kind', which may mark the checks" in marks
    assert "'WorkerId', which may tell of earlier workers" in personal
