"""Several sources load as one library."""

import pytest

from seqdiv_gui import load
from seqdiv_gui.errors import SourceError
from support import items, known, link, make_song


@pytest.mark.parametrize("is_linked", [False, True])
def test_a_file_that_two_sources_name_counts_once_with_what_both_know(write, tmp_path, is_linked):
    make_song(tmp_path / "music/a.wav", 2, TIT2="Tagged")
    folder = link(tmp_path / "link", "music").name if is_linked else "music"
    table = write(
        f"Name,BPM,Duration (ms),Path\nListed,99,7000,{folder}/a.wav\nOther,80,3000,b.wav\n"
    )
    library = load([tmp_path / "music", table, table])
    assert known(library, ["title", "tempo", "duration"]) == [
        {"title": "Tagged", "tempo": 99, "duration": 2},
        {"title": "Other", "tempo": 80, "duration": 3},
    ]


def test_each_source_keeps_its_own_notation(write):
    first, second = write("Pay,a\n0.5,x\n", "1.csv"), write("b;reward\ny;1.000,5\n", "2.csv")
    assert items(load([first, second])) == [
        {"Pay": 0.5, "a": "x", "b": None},
        {"Pay": 1000.5, "a": None, "b": "y"},
    ]


def test_songs_and_tasks_do_not_mix():
    with pytest.raises(SourceError, match=r"holds songs, and .* holds tasks"):
        load(["sample:songs", "sample:tasks"])
