import random
from string import ascii_lowercase

import pytest

from seqdiv_gui import Recipe, compose, load
from seqdiv_gui.model.composing.refresh import corrected
from seqdiv_gui.model.library.matching import match
from seqdiv_gui.progress import silent
from seqdiv_gui.project.file import save
from seqdiv_gui.workflows.opening import open_sources
from support import rows_of

IDS = {
    "random": ("task_id", lambda number, choose: f"{choose.getrandbits(40):x}z"),
    "counted": ("id", lambda number, _: str(number)),
    "prefixed": ("task", lambda number, _: f"T{1000 + number}"),
    "index": ("#", lambda number, _: str(number - 1)),
}


def word(choose):
    return "".join(choose.choices(ascii_lowercase, k=7))


CELLS = {
    "text": lambda choose: f"Please label the {word(choose)} near the {word(choose)}",
    "lat": lambda choose: f"{choose.uniform(-90, 90):.4f}",
    "lon": lambda choose: f"{choose.uniform(-180, 180):.4f}",
    "height": lambda choose: f"{choose.uniform(0, 900):.2f}",
    "skill": lambda choose: choose.choice("abc"),
    "reward": lambda choose: f"0.{choose.randint(1, 5)}",
}


def edit(row, name, choose):
    row[name] = row[name][:-1] + " now" if name == "text" else CELLS[name](choose)


TEXTS = ["The dog barks", "A cat sleeps", "Birds can fly", "Fish swim fast"]


def csv(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=False))])


@pytest.mark.parametrize("seed", [*range(10), 102, 218])
@pytest.mark.parametrize("columns", ["text skill reward", "lat lon height skill reward"])
@pytest.mark.parametrize("ids", IDS)
def test_each_surviving_item_keeps_its_place(write, tmp_path, ids, columns, seed):
    choose, columns, (header, make_id) = random.Random(seed), columns.split(), IDS[ids]

    def new_row(number):
        return {"id": make_id(number, choose)} | {name: CELLS[name](choose) for name in columns}

    def store(rows):
        lines = [[header, *columns], *([row[name] for name in ("id", *columns)] for row in rows)]
        return write("".join(",".join(line) + "\n" for line in lines))

    rows = [new_row(number) | {"was": number - 1} for number in range(1, choose.randint(12, 40))]
    old = compose(store(rows), Recipe(intra="min:skill", inter="min:reward", k=3, method="fast"))
    save(old, project := tmp_path / "x.seqdiv")

    for row in choose.sample(rows, choose.randint(1, 5)):
        for name in (choose.choice(columns[:-2]), choose.choice(columns[-2:])):
            edit(row, name, choose)
    for row in choose.sample(rows, choose.randint(0, 4)):
        rows.remove(row)
    if choose.random() < 0.5:
        rows.append(new_row(len(old.library) + 1))
    if choose.random() < 0.5:
        choose.shuffle(rows)
    if ids == "index" or (ids != "random" and choose.random() < 0.6):
        for number, row in enumerate(rows, 1):
            row["id"] = make_id(number, choose)
    store(rows)

    new = open_sources([project], refresh_from=[]).saved
    now = {row["was"]: place for place, row in enumerate(rows) if "was" in row}
    assert rows_of(new) == [[now[row] for row in session if row in now] for session in rows_of(old)]
    assert list(new.unused) == [place for place, row in enumerate(rows) if "was" not in row]


@pytest.mark.parametrize("ids", [["1", "2", "3"], ["T-7310", "T-7327", "T-7344"]])
def test_an_id_holds_even_if_every_other_cell_changes(table, ids):
    def tasks(second):
        lines = zip(ids, ["Sort the socks,1", second, "Copy the sign,3"], strict=True)
        return table("id,text,reward\n" + "".join(f"{a},{b}\n" for a, b in lines))

    assert match(tasks("Name the bird,2"), tasks("Count all cars,9")).rows.tolist() == [0, 1, 2]


def test_a_new_id_with_the_same_few_values_is_another_task(table):
    old, new = (table(f"id,skill,reward\nA7,a,1\nK2,b,1\n{id},a,2\n") for id in ("Q9", "Z4"))
    assert match(old, new).rows.tolist() == [0, 1, -1]


def test_a_list_whose_first_line_was_taken_for_its_header(write):
    path = write("otter\nbadger\nheron\n")
    assert match(load(path, header_row=1), load(path, header_row=0)).rows.tolist() == [1, 2]


@pytest.mark.parametrize("texts", [TEXTS, "abab"])
@pytest.mark.parametrize(
    ("header", "numbers"),
    [
        ("id", [10, 20, 30, 40]),
        ("id", ["2024-001", "2024-002", "2024-003", "2024-004"]),
        ("id", ["1.0", "2.0", "3.0", "4.0"]),
        ("Rank", [1, 2, 3, 4]),
    ],
)
def test_renumbering_in_any_style(table, header, numbers, texts):
    pay = [7, 3, 9, 5]
    old, new = (table(csv(f"{header},text,pay", numbers, texts[n:], pay[n:])) for n in (0, 1))
    assert match(old, new).rows.tolist() == [-1, 0, 1, 2]


@pytest.mark.parametrize("texts", [TEXTS, "abab"])
def test_the_id_of_something_else_is_not_followed(table, texts):
    old, new = (
        table(csv("worker_id,task_id,text", workers.split(), ["K7", "A2", "Q95", "B40"], texts))
        for workers in ("w81 w17 w55 w32", "w17 w55 w32 w81")
    )
    assert match(old, new).rows.tolist() == [0, 1, 2, 3]


def test_a_renamed_column_still_counts(table):
    old, new = table(csv("id,text", "1234", TEXTS)), table(csv("ID,sentence", "123", TEXTS[1:]))
    assert match(old, new).rows.tolist() == [-1, 0, 1, 2]


def test_a_correction_drops_only_the_rules_that_it_makes_impossible():
    rules = {"intra": "min:tempo", "k": 3, "l": 4, "where": "year>1970"}
    old = compose(
        "sample:songs", Recipe(**rules, inter="max:genre", at_most="2:genre", total="energy=..999")
    )
    library = load("sample:songs", kinds={"genre": "text", "energy": "text"})
    new = corrected(old, library, silent, lambda _: None)
    assert new.recipe == Recipe(**rules, inter="off", at_most="2:genre")
    assert sum("no longer says" in note for note in new.notes) == 2
