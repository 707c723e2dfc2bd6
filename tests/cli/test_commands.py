import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import support
from seqdiv_gui.cli import compose as compose_command
from seqdiv_gui.cli import report
from seqdiv_gui.engine.search.layout import Layout
from seqdiv_gui.model.rules.house import HOUSE_RULES
from support import TABLE_1


def test_inspect_as_json(seqdiv, write):
    _, out, _ = seqdiv("inspect", write("title,bpm\nA,97\nB,0\n"), "--json", "--items")
    assert json.loads(out) == {
        "count": 2,
        "domain": "music",
        "columns": [
            {"name": "title", "kind": "text", "role": "title", "missing": 0},
            {"name": "bpm", "kind": "number", "role": "tempo", "missing": 1},
            {"name": "title length", "kind": "number", "role": None, "missing": 0},
        ],
        "read_as": {"encoding": "utf-8", "separator": "comma", "header_row": 1},
        "warnings": [],
        "items": [
            {"title": "A", "bpm": 97, "title length": 1},
            {"title": "B", "bpm": None, "title length": 1},
        ],
    }


def test_flags_correct_the_reading(seqdiv, write):
    path = write("x\nspeed:day:n\n1,250:01/02/2024:é\n".encode("mac-roman"))
    flags = "--encoding mac-roman --separator : --header-row 2 --decimal comma"
    flags += " --date-order day-first --role speed=reward --kind n=text --json --items"
    report = json.loads(seqdiv("inspect", path, *flags.split())[1])
    assert len(report["items"][0].pop("topic")) == 16
    assert report["items"] == [{"speed": 1.25, "day": "2024-02-01", "n": "é", "n length": 1}]
    assert report["columns"][0]["role"] == "reward"


def test_a_terminal_shows_the_progress_and_then_clears_it(seqdiv, monkeypatch):
    assert "Reading" not in seqdiv("inspect", "sample:songs")[2]
    monkeypatch.setattr(report, "_SECONDS_OF_SILENCE", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    *_, last, end = (lines := seqdiv("inspect", "sample:songs")[2].split("\r"))
    assert "Reading songs.csv... (Ctrl+C stops)" in lines
    assert (last.strip(), end) == ("", "")


def test_compose_as_json(seqdiv, write):
    path = write("title,bpm\nA,97\nB,\nC,99\nD,150\n")
    _, out, _ = seqdiv("compose", path, "--intra", "min:tempo", "-k", 1, "-l", 2, "--json")
    report = json.loads(out)
    assert report.pop("seconds") > 0
    assert report.pop("explanation")["intra"]["value"] == 1
    assert report == {
        "files": [],
        "sessions": [{"rows": [0, 2], "name": "97–99 BPM", "worker": None}],
        "fairness": None,
        "aims": {"intra": "min:tempo", "inter": "off"},
        "intra": 2,
        "inter": None,
        "rules": [{"text": rule.text, "met": True} for rule in HOUSE_RULES],
        "unused": [3],
        "kept_out": [],
        "skipped": [{"row": 1, "reason": "no bpm"}],
        "warnings": [],
    }


def test_readable_output_keeps_control_codes_from_the_terminal(seqdiv, write):
    status, out, _ = seqdiv("compose", write("title,artist,bpm\n\x1b[2JA,x,97\nB,y,99\n"))
    assert status == 0
    assert "1. Mid-tempo mix: 2 songs" in out
    assert "\x1b" not in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("compose {} -k 5 -l 3", "5 batches of 3 need 15 tasks; there are 12"),
        ("compose {} --intra min:skil", "Did you mean 'skill'?"),
        ("compose {} --intra skill", "Write min:COLUMN"),
        ("compose {} --lengths 2,x", "whole numbers"),
        ("compose {} -k many", "invalid int value"),
        ("compose {} --kind skill=colour", "no kind of column"),
        ("compose {} --slack -1", "Write 0 or more"),
        ("compose {} --pick worst", "Write best, sample or top:COLUMN"),
        ("compose {} --where skill", "Write a column"),
        ("compose {} --at-most skill", "as in 2:artist"),
        ("compose sample:tasks --method optimal", "It takes any 12 tasks"),
        ("compose {} -o {}.xyz", "End it with one of .csv"),
        ("compose {} -o {}/x.csv", "There is no folder"),
        ("compose {} -o {} --force", "is a source"),
        ("inspect nowhere.csv", "no file or folder 'nowhere.csv'"),
        ("inspect sample:films", "sample:songs and sample:tasks"),
        ("inspect ~nobody-at-all/x.seqdiv", "no project file"),
        ("compose {} -o ~nobody-at-all/x.csv", "There is no folder"),
        ("inspect {} --encoding idna", "is no encoding"),
        ("inspect {} --encoding punycode", "is no encoding"),
        ("compose {} -o - --json", "cannot share standard output"),
        ("compose {} -o - --split", "takes one file"),
        ("compse {}", "Did you mean 'compose'?"),
    ],
)
def test_a_mistake_gives_one_line_and_status_2(seqdiv, write, arguments, message):
    path = str(write(TABLE_1))
    status, out, err = seqdiv(*(word.replace("{}", path) for word in arguments.split()))
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_ctrl_c_keeps_the_best_answer_so_far(seqdiv, monkeypatch):
    def interrupted(*arguments, chain=Layout.chain):
        signal.raise_signal(signal.SIGINT)
        return chain(*arguments)

    monkeypatch.setattr(Layout, "chain", interrupted)
    status, out, _ = seqdiv("compose", "sample:tasks", "--json")
    report = json.loads(out)
    assert (status, len(report["sessions"])) == (0, 30)
    assert "Stopped early" in report["warnings"][-1]


def test_export_flags(seqdiv, tmp_path):
    for name in "abc":
        support.make_song(tmp_path / f"music/{name}.wav")
    recipe = ["compose", tmp_path / "music", "--intra", "off", "-k", 2, "-l", 1, "--pick", "best"]
    flags = ["--split", "--leftovers", "--replace-root", tmp_path, "/x", "--format", "m3u"]
    status, out, _ = seqdiv(*recipe, *flags, "-o", tmp_path / "lists", "--json")
    files = list(map(Path, json.loads(out)["files"]))
    assert [file.name for file in files] == ["01 Channel 1.m3u", "02 Channel 2.m3u", "left out.csv"]
    assert (status, support.entries(files[0])) == (0, ["/x/music/a.wav"])
    assert "--force" in seqdiv(*recipe, *flags, "-o", tmp_path / "lists")[2]
    assert "Add -o PATH" in seqdiv(*recipe, "--split")[2]


def test_the_commands_never_import_qt(tmp_path):
    script = (
        "import sys; from seqdiv_gui.__main__ import main\n"
        "for command in 'inspect', 'compose': sys.argv[1:] = command, 'sample:songs'; main()\n"
        "sys.argv += '-o', 'plots.png'; main()\n"
        "print([name for name in sys.modules if name.startswith(('PySide', 'pyqtgraph'))])"
    )
    out = support.output_of("-c", script, cwd=tmp_path)
    assert "Wrote plots.png" in out
    assert "in 5 channels" in out
    assert out.endswith("[]\n")


def test_the_million_song_subset(seqdiv, real_data):
    path = real_data / "songs/million_song_subset.csv"
    recipe = "--intra min:tempo --inter max:loudness -k 128 -l 8 --json"
    report = json.loads(seqdiv("compose", path, *recipe.split())[1])
    items = json.loads(seqdiv("inspect", path, "--json", "--items")[1])["items"]
    sessions = [session["rows"] for session in report["sessions"]]
    assert [len(rows) for rows in sessions] == [8] * 128
    assert (len(report["unused"]), len(report["skipped"])) == (8951, 25)
    assert report["inter"] == pytest.approx(support.inter([i["loudness"] for i in items], sessions))


def command(*arguments, **streams):
    return support.python("-m", "seqdiv_gui", *arguments, **streams)


@pytest.mark.parametrize("name", ["-"] if support.ON_WINDOWS else ["-", "/dev/stdout"])
def test_standard_output_gets_the_export_alone(write, tmp_path, name):
    flags = "--intra", "off", "--format", "plain", "-o", name
    with (tmp_path / "redirected").open("wb") as file:
        done = command("compose", write("text\né\n"), *flags, stdout=file, cwd=tmp_path)
    assert (tmp_path / "redirected").read_bytes() == "text,batch,position\r\né,1,1\r\n".encode()
    assert b"1 task in 1 batch" in done.stderr
    assert sorted(os.listdir(tmp_path)) == ["redirected", "table.csv"]


def test_a_playlist_on_standard_output_counts_from_the_working_folder(
    seqdiv, tmp_path, monkeypatch
):
    support.make_song(tmp_path / "music/a.wav")
    monkeypatch.chdir(tmp_path)
    lines = seqdiv("compose", "music", "-o", "-")[1].splitlines()
    assert (lines[1], lines[-1]) == ("#PLAYLIST:music channels", "music/a.wav")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no device stands for a full disk")
@pytest.mark.parametrize("words", ["compose sample:songs --method fast -o -", "--version"])
def test_a_full_disk_under_standard_output(words):
    with open("/dev/full", "w") as full:
        done = command(*words.split(), stdout=full, env=os.environ | {"PYTHONUNBUFFERED": ""})
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)
    assert b"standard output: No space left" in done.stderr


def test_redirected_output_is_utf_8_whatever_the_locale(write):
    old_locale = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    done = command("inspect", write("text\n春 é\n"), env=os.environ | old_locale)
    assert "春 é".encode() in done.stdout


def test_a_reader_that_leaves_early_is_no_error():
    words = [sys.executable, "-m", "seqdiv_gui", "inspect", "sample:songs", "--json", "--items"]
    pipe = subprocess.PIPE
    with subprocess.Popen(words, stdin=pipe, stdout=pipe, stderr=pipe) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_the_home_folder_is_expanded_in_every_path(seqdiv, write, tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    for name in "ab":
        support.make_song(tmp_path / f"music/{name}.wav", TCON="jazz")
    write("music/a.wav\n", "old.m3u")
    write("jazz,5\n", "taste.csv")
    seqdiv(
        "compose",
        *["~/music", "--taste", "~/taste.csv", "--exclude", "~/old.m3u", "-o", "~/x.seqdiv"],
    )
    seqdiv(
        "compose",
        *["~/x.seqdiv", "--relink", "~/music", "--replace-root", "~/music", "/m", "-o", "~/x.m3u8"],
    )
    assert support.entries(tmp_path / "x.m3u8") == ["/m/b.wav"]


@pytest.mark.parametrize("name", ["x.seqdiv", "x.csv"])
def test_a_file_that_appears_during_the_search_stays(seqdiv, tmp_path, monkeypatch, name):
    search = compose_command.compose

    def meanwhile(*arguments):
        (tmp_path / name).write_text("theirs")
        return search(*arguments)

    monkeypatch.setattr(compose_command, "compose", meanwhile)
    status, _, err = seqdiv("compose", "sample:tasks", "--method", "fast", "-o", tmp_path / name)
    assert (status, "--force" in err, os.listdir(tmp_path)) == (2, True, [name])
    assert (tmp_path / name).read_text("utf-8") == "theirs"
