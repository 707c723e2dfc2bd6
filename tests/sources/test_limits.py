import os
import zipfile

import pytest

from seqdiv_gui import load
from seqdiv_gui.errors import SourceError
from seqdiv_gui.sources import limits
from support import need_calamine

LONG = "x" * (limits.CELL_LENGTH + 1)
TRACKS = "<DJ_PLAYLISTS><COLLECTION>{}</COLLECTION></DJ_PLAYLISTS>"
REFUSED = {
    "empty.csv": ("", "is empty"),
    "blank.xlsx": (" \n", "is empty"),
    "header.csv": ("a,b\n", "a header and no rows"),
    "picture.csv": (b"\x89PNG\r\n\x1a\n\0\0", "is a picture"),
    "noise.csv": (bytes(range(256)) * 9, "is binary data"),
    "page.xls": ("<html><table>", "is a web page"),
    "cut.xlsx": (b"PK\x03\x04 and no more", "is damaged"),
    "wide.csv": (("a," * limits.COLUMNS + "a\n") * 2, "5,001 columns"),
    "wide.json": (str([dict.fromkeys(map(str, range(5001)), 1)]).replace("'", '"'), "5,001 col"),
    "ragged.csv": ("a,b\n" * 20_000 + "," * 4000, "line 20001, has 4,001 columns"),
    "long.csv": (f"a,b\n1,{LONG}\n", "line 2: a cell is longer"),
    "long.json": (f'[{{"a": "{LONG}"}}]', "item 1: a cell is longer"),
    "long.xml": (TRACKS.format(f'<TRACK Name="{LONG}"/>'), "a cell is longer"),
    "long.m3u": (LONG, "line 1: a cell is longer"),
    "deep.json": ('{"a":' * 70 + "1" + "}" * 70, "nested more than"),
    "deeper.json": ("[" * 100_000, "nested more than"),
    "deep.xml": (TRACKS.format("<a>" * 70), "nested more than"),
    "cut.json": ('[{"a": 1},\n{"a":', "line 2, column 6: this is not valid JSON"),
    "none.json": ("[]", "holds no items"),
    "cut.xml": ("\n<NML>\n<COLLECTION>", "line 3: this is not valid XML"),
    "bomb.xml": ('<!DOCTYPE NML [<!ENTITY a "aa">]><NML>&a;</NML>', "never expands"),
    "outside.xml": ('<!DOCTYPE NML [<!ENTITY a SYSTEM "x.txt">]><NML>&a;</NML>', "never expands"),
    "none.pls": ("[playlist]\nNumberOfEntries=0\n", "lists no songs"),
    "junk.xspf": ("a,b\n1,2\n", "not valid XML"),
    "album.cue": ('FILE "a.flac" WAVE\n', "is a cue sheet"),
    "cue.txt": ('REM x\nTITLE "A"\nFILE "a.wav" WAVE\n  TRACK 01 AUDIO\n', "is a cue sheet"),
    "none.m3u": ("#EXTM3U\n", "lists no songs"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_the_file_and_the_cause(write, name):
    if name == "cut.xlsx":
        need_calamine()
    content, cause = REFUSED[name]
    with pytest.raises(SourceError, match=f"{name}.*{cause}"):
        load(write(content, name))


def test_a_huge_file_is_refused_unread(write):
    path = write("a,b\n")
    os.truncate(path, limits.BYTES + 1_000_000)
    with pytest.raises(SourceError, match="holds 1,001 MB"):
        load(path)


def test_a_workbook_that_unpacks_to_too_much(tmp_path):
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w") as archive:
        archive.writestr("sheet.xml", "x")
        archive.filelist[0].file_size = 2 * limits.BYTES
    with pytest.raises(SourceError, match="unpacked, holds 2,000 MB"):
        load(tmp_path / "big.xlsx")


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="Windows has no pipes among its files")
def test_a_pipe_is_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "pipe.csv")
    with pytest.raises(SourceError, match="a device or a pipe"):
        load(tmp_path / "pipe.csv")


@pytest.mark.parametrize("repeats", [1, 50])
def test_a_long_table_is_read_alike_whether_or_not_its_cells_repeat(table, repeats):
    numbers = [row // repeats for row in range(120_000)]
    library = table("n,m\n" + "".join(f"{n},1\n" for n in numbers) + "n,m\n")
    assert library.column("n").numbers.tolist() == numbers
