import json
import random
import shutil
import subprocess
import sys
import time
import tracemalloc
import zipfile
from pathlib import Path

import pandas as pd
import pytest

from seqdiv_gui import Recipe, SeqDivError, compose, export, load
from seqdiv_gui.model.composition import edits
from seqdiv_gui.model.composition.places import Place
from seqdiv_gui.project.file import open_project, save
from seqdiv_gui.project.schema import VERSION
from seqdiv_gui.workflows.opening import open_sources
from support import in_order, items, pinned_rows, rows_of, state

SAVED = Path(__file__).parents[1] / "saved"
SONGS = """title,artist,genre,bpm,key,added,length
<b>R&B</b> <3,Ann,jazz; soul,90,Am,2024-01-31,3:30
=1+1,Bob,rock,100,8B,2024-02-01,4:00
Тишина,Bob,rock,,C,,1:00
D,Cy,,120,,2023-12-24,2:15
E,Cy,rock,130,F#m,2023-12-25,2:15
"""


@pytest.fixture
def edited(write):
    library = load(write(SONGS), kinds={"artist": "category"}, taste={"rock": 5})
    recipe = Recipe(intra="min:bpm=2,taste", inter="max:genre", k=2, l=1, where="length>1:00")
    composition = edits.rename_session(compose(library, recipe), 0, "Mine")
    composition = edits.pin_items(composition, composition.sessions[0].places, True)
    return edits.add_session(edits.lock_sessions(composition, [1], True), 1)


@pytest.fixture
def project(edited, tmp_path):
    save(edited, path := tmp_path / "mine.seqdiv")
    return path


def rewrite(path, change, member="project.json"):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    change(content := json.loads(members[member]))
    members[member] = json.dumps(content)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)


def test_a_project_opens_whole_without_its_source(edited, project):
    edited.library.sources[0].unlink()
    opened = open_project(project)
    assert state(opened) == state(edited)
    assert items(opened.library) == items(edited.library)
    assert opened.library.read_options == edited.library.read_options
    assert [c.cells.tolist() for c in opened.library.columns] == [
        c.cells.tolist() for c in edited.library.columns
    ]


def test_version_1_still_opens():
    opened = open_project(SAVED / "project-1.seqdiv")
    library = opened.library
    assert [(s.name, s.locked, s.rows) for s in opened.sessions] == [
        ("Mine", False, (0, 1)),
        ("", False, ()),
        ("", True, (4,)),
    ]
    assert (pinned_rows(opened), opened.unused) == ({0}, (3,))
    assert [(group.reason, group.rows) for group in opened.skipped] == [("not length>1:00", (2,))]
    assert (opened.recipe.intra, opened.recipe.order, opened.intra) == ("min:bpm", "up:bpm", 50)
    assert (library.ratings, library.read_options.kinds) == ({"rock": 5}, {"artist": "category"})
    assert items(library)[0] == {
        "title": "<b>R&B</b> <3",
        "artist": "Ann",
        "genre": ["jazz", "soul"],
        "bpm": 90,
        "key": "8A",
        "added": "2024-01-31",
        "length": 210,
        "title length": 13,
        "taste": 3,
        "style": "jazz",
    }


def test_a_newer_project_is_refused(project):
    rewrite(project, lambda content: content.update(version=VERSION + 1, composition=None))
    before = project.read_bytes()
    with pytest.raises(SeqDivError, match=r"mine\.seqdiv was saved by a newer SeqDiv"):
        open_project(project)
    assert project.read_bytes() == before


def test_any_cut_or_flipped_byte_is_refused_or_harmless(edited, project):
    whole, choose, refusals = project.read_bytes(), random.Random(0), []
    for turn in range(400):
        data, place = bytearray(whole), choose.randrange(len(whole))
        data[place] ^= 1 << choose.randrange(8)
        project.write_bytes(data if turn % 4 else whole[:place])
        try:
            assert state(open_project(project)) == state(edited)
        except SeqDivError as error:
            refusals.append(str(error))
    assert len(refusals) > 250
    assert all("mine.seqdiv is damaged" in text for text in refusals)


def places(content, path=()):
    for key in content if isinstance(content, dict) else range(len(content))[:2]:
        yield (*path, key)
        if isinstance(content[key], dict | list):
            yield from places(content[key], (*path, key))


@pytest.mark.parametrize("member", ["project.json", *(f"columns/{n}.json" for n in (0, 2, 3, 4))])
def test_any_wrong_value_is_refused_or_can_be_used(project, tmp_path, member):
    whole, refused = project.read_bytes(), 0
    with zipfile.ZipFile(project) as archive:
        every = list(places(json.loads(archive.read(member))))
    for *way, key in every:
        for wrong in (None, -1, 10**30, "x\0", [], [[]], {}):

            def change(content, way=way, key=key, wrong=wrong):
                for step in way:
                    content = content[step]
                content[key] = wrong

            project.write_bytes(whole)
            rewrite(project, change, member)
            try:
                opened = open_project(project)
            except SeqDivError:
                refused += 1
            else:
                assert opened.summary
                assert all(map(opened.title, range(len(opened.sessions))))
    assert refused > 4 * len(every)


def test_an_item_in_two_places_is_refused(project):
    rewrite(project, lambda content: content["composition"]["unused"].extend([0, 0]))
    with pytest.raises(SeqDivError, match="an item is in two places"):
        open_project(project)


def test_python_saves_and_opens_projects(edited, tmp_path):
    export(edited, path := tmp_path / "x.seqdiv")
    assert (rows_of(compose(path)), len(load(path))) == (rows_of(edited), 5)
    with pytest.raises(SeqDivError, match="exists"):
        export(edited, path)


SAVING_FOREVER = """
import sys
from itertools import cycle
from pathlib import Path
from seqdiv_gui.model.composition.edits import rename_session
from seqdiv_gui.project.file import open_project, save

path = Path(sys.argv[1])
old = open_project(path)
print(flush=True)
for name in cycle(["new" * 100_000, "old"]):
    save(rename_session(old, 0, name), path)
"""


def test_a_kill_during_a_save_leaves_the_old_project_or_the_new(tmp_path):
    edited = edits.rename_session(compose("sample:songs"), 0, "old")
    paths = [tmp_path / f"{number}.seqdiv" for number in range(8)]
    for path in paths:
        save(edited, path)
        first = path.stat().st_mtime_ns
        command = [sys.executable, "-c", SAVING_FOREVER, path]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as saver:
            saver.stdout.readline()
            while path.stat().st_mtime_ns == first and saver.poll() is None:
                time.sleep(0.001)
            # Every other kill comes while the new file is being written.
            litter = set(tmp_path.glob(".*"))
            while int(path.stem) % 2 and set(tmp_path.glob(".*")) == litter and not saver.poll():
                pass
            time.sleep(0 if int(path.stem) % 2 else int(path.stem) / 700)
            assert saver.poll() is None
            saver.kill()
        opened = open_project(path)
        assert opened.title(0)[:3] in ("old", "new")
        assert rows_of(opened) == rows_of(edited)


@pytest.mark.parametrize(
    ("method", "level", "filling", "stated"),
    [
        (zipfile.ZIP_DEFLATED, 9, b"0,", None),
        (zipfile.ZIP_DEFLATED, 1, b"  ", None),
        (zipfile.ZIP_DEFLATED, 9, b"0,", 1000),
        (zipfile.ZIP_LZMA, None, b"0,", 1000),
    ],
)
def test_a_small_project_is_refused_before_it_unpacks_to_much(
    tmp_path, method, level, filling, stated
):
    with zipfile.ZipFile(path := tmp_path / "x.seqdiv", "w") as archive:
        archive.writestr("project.json", filling * 40_000_000, method, level)
        archive.filelist[0].file_size = stated or 80_000_000
    tracemalloc.start()
    with pytest.raises(SeqDivError, match="is damaged"):
        open_project(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50_000_000


def test_a_project_that_packs_very_well_still_opens(tmp_path):
    library = load(pd.DataFrame({"n": range(50), "text": "x" * 500_000}))
    save(in_order(library), path := tmp_path / "x.seqdiv")
    assert items(open_project(path).library) == items(library)


def test_version_2_still_opens(tmp_path):
    opened = open_project(SAVED / "project-2.seqdiv")
    assert (rows_of(opened), opened.library.read_options.domain) == ([[0, 2], [2]], "music")
    assert opened.pinned == {Place(2, 1)}
    assert opened.library.non_songs == {1: "a podcast"}
    export(opened, tmp_path / "out.jsonl")
    first = json.loads((tmp_path / "out.jsonl").read_text("utf-8").splitlines()[0])
    assert first == {"title": "A", "genre": ["rock"], "bpm": 90.0, "channel": 1, "position": 1}


def test_json_tasks_in_version_1_get_their_types_by_a_refresh(write, tmp_path):
    path = shutil.copy(SAVED / "project-1-json.seqdiv", tmp_path)
    assert "Refresh it" in export(compose(path), tmp_path / "old.jsonl")[0]
    refreshed = open_sources([path], refresh_from=[write('[{"n": 1}]', "t.json")]).saved
    assert export(refreshed, tmp_path / "new.jsonl") == ()
    old, new = (
        json.loads((tmp_path / name).read_text("utf-8")) for name in ("old.jsonl", "new.jsonl")
    )
    assert (old["n"], new["n"]) == ("1", 1)


def test_version_1_is_the_same_once_saved_as_version_2(tmp_path):
    old = open_project(SAVED / "project-1.seqdiv")
    save(old, path := tmp_path / "new.seqdiv")
    new = open_project(path)
    assert (state(new), new.composed.tolist()) == (state(old), old.composed.tolist())
    assert new.library.read_options == old.library.read_options


def test_a_saved_filter_that_cannot_be_read_does_not_keep_the_project_shut(edited, project):
    rewrite(project, lambda content: content["composition"]["recipe"]["where"].append("gone=1"))
    opened = open_project(project)
    assert (rows_of(opened), opened.recipe) == (rows_of(edited), edited.recipe)
    assert "no longer says 'gone=1'" in opened.notes[-1]


def test_two_places_with_one_identity_are_refused(project):
    def repeat_a_place(content):
        rows = content["composition"]["sessions"][0]["rows"]
        rows += rows

    rewrite(project, repeat_a_place)
    with pytest.raises(SeqDivError, match="an item is in two places"):
        open_project(project)
