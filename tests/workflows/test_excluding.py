import json

import pytest

from seqdiv_gui import Recipe, SeqDivError, compose, export, load
from support import make_song

SONGS = (
    'title,artist,uri\nBlue,"Ann;Bob",spotify:track:{}\nBlue (Live),Ann,spotify:track:{}\n'
    "=Red,Cy,spotify:track:{}\nBlue,Di,spotify:track:{}\nGreen,Cy,spotify:track:{}\n"
).format(*(letter * 22 for letter in "abcde"))


def skipped(composition):
    return {group.reason: group.rows for group in composition.skipped}


@pytest.mark.parametrize("name", ["old.csv", "old.txt", "old.jsonl", "old.seqdiv"])
def test_last_weeks_songs_and_their_versions_are_skipped(table, tmp_path, name):
    library = table(SONGS)
    export(compose(library, Recipe(k=1, l=2, locks={0: [0, 2]})), tmp_path / name)
    assert skipped(compose(library, Recipe(exclude=tmp_path / name))) == {f"in {name}": (0, 1, 2)}


@pytest.mark.parametrize(
    ("name", "text", "rows"),
    [
        ("a.m3u", "#EXTM3U\n#EXTINF:-1,Ann, Bob - Blue\n/elsewhere/1.mp3\n", (0, 1)),
        ("a.csv", "Track Name,Artist Name\nGREEN - 2011 Remaster,cy\nOther,Ed\n", (4,)),
        ("a.csv", "artist\nCy\nEd\n", (2, 4)),
        ("a.csv", "title\nGreen\nOther\n", (4,)),
        ("a.txt", f"https://open.spotify.com/track/{'d' * 22}?si=1\n", (3,)),
    ],
)
def test_a_blocklist(table, tmp_path, name, text, rows):
    (tmp_path / name).write_text(text)
    assert skipped(compose(table(SONGS), Recipe(exclude=[tmp_path / name]))) == {f"in {name}": rows}


@pytest.mark.parametrize("copy_songs", [False, True])
def test_untagged_files_are_known_in_a_playlist_and_on_a_stick(tmp_path, copy_songs):
    for n in range(4):
        make_song(tmp_path / "music" / f"Tune {n}.wav")
    library = load(tmp_path / "music")
    old = compose(library, Recipe(k=1, l=2, locks={0: [1, 2]}))
    (stick := tmp_path / "stick").mkdir()
    export(old, stick / "old.m3u", copy_songs=copy_songs)
    assert skipped(compose(library, Recipe(exclude=stick / "old.m3u"))) == {"in old.m3u": (1, 2)}
    assert skipped(compose(library, Recipe(exclude=stick))) == {"in stick": (1, 2)}


@pytest.mark.parametrize("options", [{"format": "wide"}, {"format": "csv", "split": True}])
def test_every_song_of_a_wide_or_split_export_is_skipped(table, tmp_path, options):
    library = table(SONGS)
    export(
        compose(library, Recipe(k=2, l=1, locks={0: [2, 3], 1: [4]})), tmp_path / "old", **options
    )
    assert skipped(compose(library, Recipe(exclude=tmp_path / "old"))) == {"in old": (2, 3, 4)}


@pytest.mark.parametrize("name", ["", "mix 24.csv"])
def test_a_folder_of_split_exports_is_read_and_never_replaced(table, tmp_path, name):
    library, folder = table(SONGS), tmp_path / "old"
    folder.mkdir()
    (folder / "songs 2024.csv").write_text(SONGS)
    old = compose(library, Recipe(k=2, l=1, locks={0: [3], 1: [4]}))
    export(old, folder / name, "csv", split=True, leftovers=True)
    new = compose(library, Recipe(exclude=folder))
    assert skipped(new) == {"in old": (3, 4)}
    with pytest.raises(SeqDivError, match="is a source"):
        export(new, next(folder.glob("*01*")), force=True)


def test_an_excluded_project_is_never_replaced(table, tmp_path):
    library, project = table(SONGS), tmp_path / "old.seqdiv"
    export(compose(library, Recipe(k=1, l=2)), project)
    with pytest.raises(SeqDivError, match="is a source"):
        export(compose(library, Recipe(exclude=project)), project, force=True)


def test_a_playlist_for_another_root_is_known_by_its_titles(tmp_path):
    (tmp_path / "all.m3u").write_text("/music/Blue.mp3\n/music/Red.mp3\n")
    library = load(tmp_path / "all.m3u")
    old = compose(library, Recipe(k=1, l=1, locks={0: [1]}))
    export(old, tmp_path / "old.m3u", replace_root=("/music", "/sdcard"))
    assert skipped(compose(library, Recipe(exclude=tmp_path / "old.m3u"))) == {"in old.m3u": (1,)}


@pytest.mark.parametrize("text", ["id,text,batch\n2,changed,1\n", "text,pay\nb,1\nc,9\n"])
def test_tasks_match_by_id_or_else_by_all_shared_columns(table, tmp_path, text):
    (tmp_path / "done.csv").write_text(text)
    library = table("id,text,pay\n1,a,1\n2,b,1\n3,c,1\n")
    assert skipped(compose(library, Recipe(exclude=tmp_path / "done.csv"))) == {"in done.csv": (1,)}


def test_a_project_remembers_the_list_after_its_file_is_gone(seqdiv, write, tmp_path):
    source, project = write(SONGS), tmp_path / "mix.seqdiv"
    (old := tmp_path / "old.csv").write_text("title,artist\nGreen,Cy\n")
    assert "is a source" in seqdiv("compose", source, "--exclude", old, "-o", old, "--force")[2]
    seqdiv("compose", source, "--exclude", old, "-o", project)
    old.unlink()
    source.write_text(SONGS.replace("uri\n", "uri\nNew,Ed,\n"))
    report = json.loads(seqdiv("compose", project, "--refresh", "--shuffle", 1, "--json")[1])
    assert report["skipped"] == [{"row": 5, "reason": "in old.csv"}]


def test_a_list_that_cannot_be_used_says_so(table, tmp_path):
    library, path = table(SONGS), tmp_path / "old.csv"
    with pytest.raises(SeqDivError, match=r"old\.csv"):
        compose(library, Recipe(exclude=path))
    path.write_text("colour,size\nred,1\n")
    with pytest.raises(SeqDivError, match=r"old\.csv lists.*header such as title, artist"):
        compose(library, Recipe(exclude=path))
    path.write_text("title,artist\nOther,Ed\n")
    assert "lists none of these songs" in compose(library, Recipe(exclude=path)).notes[0]


@pytest.mark.parametrize(
    ("name", "earlier", "skipped"),
    [
        ("a.json", '[{"id": "c", "data": {"id": "aB", "text": "The first"}}]', [0]),
        ("results.csv", "HITId,Input.id_1,Input.id_2\nH,aB,c\n", [0, 2]),
        ("corrected.csv", "id,text\naB,The frist\nc,The third\n", [0, 2]),
        ("renumbered.csv", "id,text\naB,The third\nAb,Another\n", [2]),
    ],
)
def test_tasks_match_by_their_own_id_unless_it_is_only_a_row_number(write, name, earlier, skipped):
    source = write("id,text\naB,The first\nAb,The second\nc,The third\n")
    composition = compose(source, Recipe(exclude=write(earlier, name)))
    assert list(composition.skipped[0].rows) == skipped
