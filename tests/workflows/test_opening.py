"""A project whose source was moved, reordered, changed or deleted, through the command line."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from seqdiv_gui import Recipe, compose, export, load, trade_off
from seqdiv_gui.model.composition import edits
from seqdiv_gui.model.library.matching import match
from seqdiv_gui.project import links
from seqdiv_gui.project.file import open_project
from seqdiv_gui.sources.reader import texts
from support import at, entries, make_song, pinned_rows, rows_of

LINES = [f"T{n},Task number {n} here,{'ab'[n % 2]},{n}" for n in range(8)]


def tasks(lines):
    return "\n".join(["id,title,skill,reward", *lines])


def ids(composition):
    return [
        [composition.library.column("id").shown(row) for row in rows]
        for rows in rows_of(composition)
    ]


@pytest.fixture
def project(write, tmp_path):
    composition = compose(
        write(tasks(LINES)), Recipe(intra="min:skill", locks={0: [6, 0]}, k=2, l=2)
    )
    composition = edits.move_items(
        edits.move_items(composition, composition.sessions[1].places, None, 0), at(3, 2), 1, 0
    )
    export(edits.pin_items(composition, at(3), True), path := tmp_path / "work.seqdiv")
    return path


def test_a_project_exports_as_saved_whatever_became_of_its_source(seqdiv, project, write, tmp_path):
    for change, note in (
        (lambda: write(tasks(LINES[::-1][:5])), "--refresh"),
        (lambda: (tmp_path / "table.csv").unlink(), "--relink"),
    ):
        change()
        status, _, err = seqdiv("compose", project, "-o", tmp_path / "out.csv", "--force")
        lines = (tmp_path / "out.csv").read_text("utf-8").splitlines()[1:]
        assert (status, [line[:2] for line in lines]) == (0, ["T6", "T0", "T3", "T2"])
        assert note in err


def test_recipe_flags_recompose_around_what_is_held(seqdiv, project):
    report = json.loads(seqdiv("compose", project, "-k", 3, "--json")[1])
    first, second, third = (session["rows"] for session in report["sessions"])
    assert (first, second[0], len(third), report["intra"]) == ([6, 0], 3, 2, 0)


def test_python_composes_around_what_is_held_too(project):
    recipe = Recipe(intra="max:reward", inter="min:skill", k=3, l=2)
    for new in (compose(project, recipe), *trade_off(project, recipe)):
        assert (rows_of(new)[0], rows_of(new)[1][0]) == ([6, 0], 3)
        assert (new.sessions[0].locked, pinned_rows(new)) == (True, {3})


def test_the_pins_of_a_recipe_win_over_the_saved_ones(project):
    new = compose(project, Recipe(intra="min:skill", k=3, l=2, pins={3: 2, 1: 1}))
    assert (rows_of(new)[0], *new.sessions_of(at(3, 1))) == ([6, 0], 2, 1)


def test_refreshing_follows_each_item(seqdiv, project, write):
    changed = [line.replace("number 3", "no. 3") for line in LINES[::-1] if line[:2] != "T2"]
    write(tasks(["T9,A new one is here,a,9", *changed]))
    _, _, err = seqdiv("compose", project, "--refresh", "-o", project, "--force")
    assert "1 new, 1 changed, 1 gone, another order" in err
    assert "lost 1 task" in err
    new = open_project(project)
    assert ids(new) == [["T6", "T0"], ["T3"]]
    assert (pinned_rows(new), new.unused[0], new.sessions[0].locked) == (
        {new.sessions[1].rows[0]},
        0,
        True,
    )


def test_a_column_that_is_gone_leaves_the_recipe_and_not_the_edits(seqdiv, project, write):
    write(tasks(LINES).replace("skill", "other"))
    _, _, err = seqdiv("compose", project, "--refresh", "-o", project, "--force")
    assert "no longer says 'min:skill'" in err
    assert ids(open_project(project)) == [["T6", "T0"], ["T3", "T2"]]


def test_relinking_to_other_items_is_refused(seqdiv, project):
    status, _, err = seqdiv("compose", project, "--relink", "sample:songs")
    assert (status, "has none of these tasks" in err) == (2, True)


@pytest.mark.parametrize(
    ("old", "new", "rows"),
    [
        ("a,1\na,1\nb,2", "b,2\na,1\na,1\na,1", [1, 2, 0]),
        ("a,1\nb,2\nc,3", "c,4\nb,2", [-1, 1, 0]),
    ],
)
def test_matching_repeats_and_changes(table, old, new, rows):
    assert match(table(f"name,pay\n{old}"), table(f"name,pay\n{new}")).rows.tolist() == rows


def test_row_numbers_do_not_mislead(table):
    old, new = (table(f"index,skill,pay\n0,{a},1\n1,{b},1") for a, b in ("xy", "yx"))
    assert match(old, new).rows.tolist() == [1, 0]


@pytest.mark.parametrize("together", [True, False])
def test_a_playlist_finds_music_that_moved(seqdiv, tmp_path, together):
    for album in "ab":
        make_song(tmp_path / "old/music" / album / "1.wav", TALB=album, TIT2="Intro")
    project = tmp_path / ("old" if together else "") / "mix.seqdiv"
    seqdiv("compose", tmp_path / "old/music", "--order", "down:album", "-k", 1, "-o", project)
    shutil.move(tmp_path / "old", tmp_path / "new")
    given = (
        [tmp_path / "new/mix.seqdiv"] if together else [project, "--relink", tmp_path / "new/music"]
    )
    seqdiv("compose", *given, "-o", tmp_path / "mix.m3u8")
    assert entries(tmp_path / "mix.m3u8") == ["new/music/b/1.wav", "new/music/a/1.wav"]


def test_ratings_come_from_a_file_and_stay_in_the_project(seqdiv, write, tmp_path):
    ratings, project = write("genre,stars\njazz,5\n", "stars.csv"), tmp_path / "x.seqdiv"
    seqdiv("compose", "sample:songs", "--taste", ratings, "--preset", "long-drive", "-o", project)
    report = json.loads(seqdiv("compose", project, "--pick", "top:taste", "--json")[1])
    items = json.loads(seqdiv("inspect", project, "--json", "--items")[1])["items"]
    rows = [row for session in report["sessions"] for row in session["rows"]]
    assert {items[row]["taste"] for row in rows} == {5}


def test_an_id_counts_for_more_than_values_that_happen_to_agree(table):
    old, new = (
        table("task_id,skill,reward\n" + "".join(f"10{n},a,{n + step}\n" for n in range(4)))
        for step in (0, 1)
    )
    assert match(old, new).rows.tolist() == [0, 1, 2, 3]


def test_a_number_that_passed_to_another_song_is_no_match(table):
    head = "Index,title,artist,year,bpm\n1,Same,Ann,1990,100\n"
    old = table(head + "2,Gone,Bob,1980,90\n3,Mispelt,Cy,1970,80")
    new = table(head + "2,New,Di,1980,95\n3,Misspelt,Cy,1970,80")
    assert match(old, new).rows.tolist() == [0, -1, 2]


def test_a_file_name_alone_is_no_match(tmp_path):
    make_song(tmp_path / "old/A/01.wav", 1, TIT2="One")
    make_song(tmp_path / "new/B/01.wav", 2, TIT2="Other")
    assert match(load(tmp_path / "old"), load(tmp_path / "new")).gone == 1


@pytest.mark.parametrize("flags", [["--order", "composed"], ["--no-spacing"], ["--spacing"]])
def test_an_order_that_is_not_new_keeps_the_order_made_by_hand(seqdiv, project, flags):
    report = json.loads(seqdiv("compose", project, *flags, "--json")[1])
    assert [session["rows"] for session in report["sessions"]] == [[6, 0], [3, 2]]


@pytest.mark.parametrize(("sample", "length"), [("songs", 10), ("tasks", 50)])
def test_k_alone_keeps_the_kind_of_shape(seqdiv, tmp_path, sample, length):
    seqdiv("compose", f"sample:{sample}", "--method", "fast", "-o", path := tmp_path / "x.seqdiv")
    report = json.loads(seqdiv("compose", path, "-k", 6, "--json")[1])
    assert [len(session["rows"]) for session in report["sessions"]] == [length] * 6


def test_paths_that_followed_a_move_survive_a_refresh(seqdiv, tmp_path):
    song = make_song(tmp_path / "old/a.wav")
    (tmp_path / "old/list.csv").write_text(f"title,artist,path\nA,Ann,{song}\n")
    seqdiv("compose", tmp_path / "old/list.csv", "-o", tmp_path / "old/x.seqdiv")
    shutil.move(tmp_path / "old", tmp_path / "new")
    err = seqdiv("compose", tmp_path / "new/x.seqdiv", "--refresh", "-o", tmp_path / "x.m3u8")[2]
    assert ("nothing changed" in err, entries(tmp_path / "x.m3u8")) == (True, ["new/a.wav"])


@pytest.mark.parametrize(("root", "slash"), [("Q:\\Stick", "\\"), ("/media/ann/Stick", "/")])
def test_a_stick_with_a_project_and_its_music_opens_on_another_system(tmp_path, root, slash):
    song = make_song(tmp_path / "music/album/a.wav")
    library = load(tmp_path / "music")
    paths = texts([slash.join([root, "music", "album", "a.wav"])])
    columns = (replace(c, texts=paths) if c.name == "path" else c for c in library.columns)
    saved = replace(library, columns=tuple(columns))
    moved = links.following(saved, Path(f"{root}{slash}music"), tmp_path / "music")
    assert moved.path_of(0) == str(song)
