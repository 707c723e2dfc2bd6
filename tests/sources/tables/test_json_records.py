import json

import pytest

from seqdiv_gui import SeqDivError, load
from support import values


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


def test_a_list_that_is_longer_than_the_header_is_named_as_a_row(write):
    rows = [["title", "tempo"], ["A", 1], ["B", 2, "x"], ["C", 3], ["D", 4]]
    with pytest.raises(SeqDivError, match=r"row 3: the row has 3 cells.* Name the further columns"):
        load(write(json.dumps(rows), "a.json"))
