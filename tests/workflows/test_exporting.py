import os
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqdiv_gui import SeqDivError, compose, export, load
from seqdiv_gui.exports.destinations import FileNames
from seqdiv_gui.model.composition import edits
from support import ON_WINDOWS, in_order, link, make_song, read_csv


@pytest.fixture
def three(table):
    return in_order(table("a\n1\n2\n3\n"), k=3)


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_a_file_is_replaced_only_by_force_and_keeps_its_mode(three, write):
    old = write("old", "out.csv")
    old.chmod(0o640)
    mode = old.stat().st_mode
    with pytest.raises(SeqDivError, match="--force"):
        export(three, old)
    assert old.read_text("utf-8") == "old"
    export(three, old, force=True)
    assert (read_csv(old)[1], old.stat().st_mode) == (["1", "1", "1"], mode)


def test_a_source_is_never_replaced(three, tmp_path):
    os.link(tmp_path / "table.csv", tmp_path / "out 02 Batch 2.csv")
    song = make_song(tmp_path / "x.wav")
    before = contents(tmp_path)
    for composed, path, split in [
        (three, tmp_path / "table.csv", False),
        (three, tmp_path / "out.csv", True),
        (in_order(tmp_path), song, False),
    ]:
        with pytest.raises(SeqDivError, match="is a source"):
            export(composed, path, "csv", force=True, split=split)
    assert contents(tmp_path) == before


def test_a_source_is_never_replaced_through_a_link(three, tmp_path):
    export(three, project := tmp_path / "x.seqdiv")
    for composition, source in [(three, tmp_path / "table.csv"), (compose(project), project)]:
        with pytest.raises(SeqDivError, match="is a source"):
            export(composition, link(tmp_path / f"{source.stem} link.csv", source), force=True)


@pytest.mark.skipif(not ON_WINDOWS, reason="only Windows locks a file that is open")
@pytest.mark.parametrize("split", [False, True])
def test_a_file_that_is_open_in_another_program(three, write, tmp_path, split):
    old = write("old", "out 02 Batch 2.csv" if split else "out.csv")
    before = contents(tmp_path)
    with old.open(), pytest.raises(SeqDivError, match="close it in the other program"):
        export(three, tmp_path / "out.csv", split=split, force=True)
    assert contents(tmp_path) == before


def test_split_files_are_numbered_and_named(three, tmp_path):
    named = edits.rename_session(edits.rename_session(three, 0, "../AC/DC: why?"), 1, "***")
    export(named, tmp_path / "mix.csv", split=True)
    export(named, tmp_path / "new", split=True)
    names = ["01 AC DC why.csv", "02.csv", "03 Batch 3.csv"]
    assert sorted(os.listdir(tmp_path / "new")) == names
    assert [read_csv(tmp_path / f"mix {name}")[1][:2] for name in names] == [[n, n] for n in "123"]


def test_files_of_an_earlier_split_are_kept_and_reported(three, tmp_path):
    export(three, tmp_path / "mix.csv", split=True)
    (warning,) = export(in_order(three.library, k=2), tmp_path / "mix.csv", split=True, force=True)
    assert "1 older file with a similar name, such as mix 03 Batch 3.csv" in warning
    assert (tmp_path / "mix 03 Batch 3.csv").exists()


@given(st.sampled_from(["", "con.x", "a:b", "é" * 200]), st.text() | st.just("😀. " * 200))
def test_made_up_names_suit_windows(stem, title):
    path = FileNames(Path("/" + "x" * 100, f"{stem or 'a'}.m3u"), ".m3u", split=True).member(
        "07", title
    )
    assert not re.search(r'[<>:"/\\|?*\0-\x1f]|^con\.|[. ]\.m3u$', path.name)
    assert " 07" in path.name
    assert len(str(path)) < 260
    assert len(path.name.encode()) <= 255


@pytest.mark.parametrize("name", ["out.csv", "new"])
@pytest.mark.parametrize("call", ["fsync", "replace"])
@pytest.mark.parametrize("turn", range(3))
def test_a_failure_at_any_step_changes_nothing(
    three, write, tmp_path, monkeypatch, name, call, turn
):
    write("old", "out 01 Batch 1.csv")
    write("old", "out 03 Batch 3.csv")
    before, usual, turns = contents(tmp_path), getattr(os, call), iter(range(99))

    def failing(*arguments):
        if next(turns) == turn:
            raise OSError(28, "No space left on device")
        return usual(*arguments)

    monkeypatch.setattr(os, call, failing)
    with pytest.raises(SeqDivError, match=rf"Batch {turn + 1}\.csv: No space left"):
        export(three, tmp_path / name, split=True, force=True)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("no/out.csv", {}, "There is no folder"),
        ("out.doc", {}, "Cannot tell which format"),
        (".", {"format": "csv"}, "is a folder"),
        ("x" * 300 + ".csv", {}, "Could not write .*xxx"),
        ("out.csv", {"format": "xls"}, "'xls' is no format"),
        ("out.csv", {"paths": "absolute"}, "no playlist"),
        ("out.png", {"split": True}, "one picture"),
        ("out.png", {}, "nothing to plot"),
    ],
)
def test_refusals(three, tmp_path, name, options, message):
    with pytest.raises(SeqDivError, match=message):
        export(three, tmp_path / name, **options)
    assert os.listdir(tmp_path) == ["table.csv"]


def test_a_source_that_is_spelt_like_a_share_is_never_replaced(write, tmp_path):
    source = write("a\n1\n2\n")
    like_a_share = f"\\\\?\\{source}" if ON_WINDOWS else f"/{source}"
    export(in_order(like_a_share), project := tmp_path / "x.seqdiv")
    for composition in (in_order(like_a_share), compose(project)):
        for spelling in (source, like_a_share):
            with pytest.raises(SeqDivError, match="is a source"):
                export(composition, spelling, force=True)
    assert source.read_text("utf-8") == "a\n1\n2\n"


def test_ratings_a_project_and_unread_audio_are_never_replaced(write, tmp_path):
    ratings, broken = write("jazz,5\n", "taste.csv"), write("junk", "broken.mp3")
    rated = in_order(load("sample:songs", taste=ratings))
    export(rated, project := tmp_path / "x.seqdiv")
    saved = compose(project)
    before = contents(tmp_path)
    for composition, path in [(rated, ratings), (rated, broken), (saved, ratings)]:
        with pytest.raises(SeqDivError, match="is a source"):
            export(composition, path, "csv", force=True)
    assert contents(tmp_path) == before


def test_an_old_list_of_leftovers_is_emptied_or_reported(three, tmp_path):
    path, leftovers = tmp_path / "b.csv", tmp_path / "b left out.csv"
    export(three, path, leftovers=True)
    assert not leftovers.exists()
    export(in_order(three.library, k=1, l=1), path, leftovers=True, force=True)
    (warning,) = export(three, path, force=True)
    assert ("b left out.csv is from an earlier" in warning, len(read_csv(leftovers))) == (True, 3)
    export(in_order(leftovers), path, leftovers=True, force=True)
    assert len(read_csv(leftovers)) == 3  # it is the source of that second round
    assert export(three, path, leftovers=True, force=True) == ()
    assert read_csv(leftovers) == [["a", "reason"]]
