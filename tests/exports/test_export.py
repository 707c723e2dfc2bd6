import csv
import os
import shutil
import subprocess

import pytest

from seqdiv_gui.errors import ExportError
from seqdiv_gui.exports.export import export
from seqdiv_gui.model import edits
from seqdiv_gui.model.compose import compose
from seqdiv_gui.model.recipe import Recipe
from seqdiv_gui.sources.load import load
from support import make_song


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_a_playlist_line_by_line(tmp_path):
    make_song(tmp_path / "#1.wav", 2, TIT2="Two\nlines", TPE1="Bänd")
    make_song(tmp_path / "sub/b.wav")
    composition = edits.rename_session(
        compose(load([tmp_path]), Recipe(intra="off", k=2)), 1, "Late"
    )
    assert export(composition, tmp_path / "Mix.m3u8") == ()
    assert (tmp_path / "Mix.m3u8").read_bytes().decode().split("\n") == [
        *("#EXTM3U", "#PLAYLIST:Mix"),
        *("#EXTINF:2,Bänd - Two lines", "#EXTGRP:Channel 1", "./#1.wav"),
        *("#EXTINF:1,b", "#EXTGRP:Late", "sub/b.wav", ""),
    ]


@pytest.mark.skipif(not shutil.which("mpv"), reason="mpv is not installed")
def test_mpv_plays_awkward_names_in_order_through_a_linked_folder(tmp_path):
    names = [" a", "#b", "Re:c", "d é春😀 100%20", os.fsdecode(b"e\xe9"), "f?"]
    for number, name in enumerate(names):
        make_song(tmp_path / "music" / f"{name}.wav", number + 1)
    (tmp_path / "deep/down").mkdir(parents=True)
    (tmp_path / "link").symlink_to("deep/down")
    composition = compose(load([tmp_path / "music"]), Recipe(intra="off", k=2))
    for playlist in (tmp_path / "music/a.m3u8", tmp_path / "link/a.m3u8"):
        export(composition, playlist)
        quietly = ["--no-config", "--ao=null", "--ao-null-untimed", "--quiet"]
        command = ["mpv", *quietly, "--term-playing-msg=length ${=duration}", playlist]
        output = subprocess.run(command, capture_output=True, check=True, timeout=60).stdout
        played = [float(line[7:]) for line in output.splitlines() if line.startswith(b"length ")]
        assert played == [1, 2, 3, 4, 5, 6]


def test_songs_without_a_file_are_reported(table, tmp_path):
    library = table("title,artist,path\nA,x,\nB,x,gone.mp3\n")
    left_out, gone = export(compose(library, Recipe(intra="off")), tmp_path / "a.m3u8")
    assert "Left out 1 song" in left_out
    assert "gone.mp3" in gone


def test_a_library_without_paths_is_pointed_to_csv(tmp_path):
    with pytest.raises(ExportError, match=r"names no audio files.*Export it as \.csv"):
        export(compose(load(["sample:songs"]), Recipe(intra="off")), tmp_path / "a.m3u8")


def test_a_table_keeps_its_cells_and_its_own_columns(table, tmp_path):
    library = table('id,Batch,note\n007, 1.50 ,"a,""b""\nc"\nNA,1e3,é\n')
    composition = edits.move_sessions(compose(library, Recipe(intra="off", k=2)), [1], 0)
    export(edits.rename_session(composition, 0, "Easy"), tmp_path / "out.csv")
    assert read_csv(tmp_path / "out.csv") == [
        ["id", "Batch", "note", "seqdiv_batch", "position", "batch_name"],
        ["NA", "1e3", "é", "1", "1", "Easy"],
        ["007", " 1.50 ", 'a,"b"\nc', "2", "1", "Batch 2"],
    ]


def test_formulas_are_guarded_and_negative_numbers_are_not(table, tmp_path):
    library = table("=h\n=1+1\n@you\n-1+2\n-3.5\n")
    (warning,) = export(compose(library, Recipe(intra="off")), tmp_path / "out.csv")
    assert [row[0] for row in read_csv(tmp_path / "out.csv")] == [
        "'=h",
        "'=1+1",
        "'@you",
        "'-1+2",
        "-3.5",
    ]
    assert "4 cells" in warning


def test_a_file_is_replaced_only_by_force_and_a_source_never(table, write, tmp_path):
    composition, old = compose(table("a\n1\n"), Recipe(intra="off")), write("old", "out.csv")
    with pytest.raises(ExportError, match="--force"):
        export(composition, old)
    assert old.read_text() == "old"
    export(composition, old, force=True)
    assert read_csv(old)[1] == ["1", "1", "1"]

    (tmp_path / "link.csv").symlink_to("table.csv")
    song = make_song(tmp_path / "x.wav")
    for own, path in [
        (composition, tmp_path / "link.csv"),
        (compose(load([tmp_path]), Recipe(intra="off")), song),
    ]:
        with pytest.raises(ExportError, match="is a source"):
            export(own, path, "csv", force=True)


def test_a_full_disk_leaves_the_old_file_and_no_other(table, write, tmp_path, monkeypatch):
    composition, old = compose(table("a\n1\n"), Recipe(intra="off")), write("old", "out.csv")

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ExportError, match=r"out\.csv: No space left"):
        export(composition, old, force=True)
    assert old.read_text() == "old"
    assert sorted(os.listdir(tmp_path)) == ["out.csv", "table.csv"]
