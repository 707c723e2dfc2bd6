"""Encodings, separators, and the rows around a table's items."""

import pytest

from seqdiv_gui import load
from seqdiv_gui.errors import SourceError
from support import values

HEADER, ROWS = "task,kind,pay\n", "Tag it,a,1\nRead it,b,2\nSort it,a,4\n"


@pytest.mark.parametrize(
    "content",
    [
        "a,b\n1,x y\n2,\n",
        "\ufeffa,b\r\n1,x y\r\n2\r\n",
        "a;b\r1;x y\r2;",
        '\n\na\tb\n1\t"x y"\t\n\t\n2\t\n',
        "a|b|\n1|x y|\n \n2||\n||\n",
        "sep=:\na:b\n1:x y\n2:\n",
        'a, b\n1, "x y"\n2, \n',
        "a,b\n1,x y\n2,\n".encode("utf-16"),
        "a,b\n1,x y\n2,\n".encode("utf-16-be"),
        b"a,b\n1,x y\n2,\n\x1a",
    ],
)
def test_ways_to_write_one_table(table, content):
    library = table(content)
    assert [column.header for column in library.columns if not column.is_derived] == ["a", "b"]
    assert (values(library, "a"), values(library, "b")) == ([1, 2], ["x y", None])
    assert not library.warnings


@pytest.mark.parametrize(
    ("encoding", "title"),
    [
        ("windows-1252", "Beyoncé can’t"),
        ("windows-1250", "Dziwny jest ten świat, Małgośka"),
        ("windows-1251", "Группа крови"),
        ("windows-1253", "Μίκης Θεοδωράκης"),
        ("windows-1254", "Bar\u0131ş Manço Dağlar"),
        ("cp932", "上を向いて歩こう"),
        ("gb18030", "月亮代表我的心"),
    ],
)
def test_a_code_page_is_guessed_and_told(table, encoding, title):
    library = table(f"title\tn\nplain\t1\n{title}\t2\n".encode(encoding))
    assert values(library, "title") == ["plain", title]
    assert f"line 3: the text is not UTF-8, so it was read as {encoding}" in library.warnings[0]


def test_a_stray_byte_does_not_garble_the_rest(table):
    library = table("title\nÉté à Köln\n".encode() + b"caf\xe9\n")
    assert values(library, "title") == ["Été à Köln", "café"]


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (f"My tasks\n{HEADER}{ROWS}", "line 2: this is the header, so what stands above it"),
        (f"Report,,\nBy:,Me,\n,,\n{HEADER}{ROWS}", "left out: 'Report', 'By: Me'"),
        (f"What,What,Money\n{HEADER}{ROWS}", "left out: 'What What Money'"),
        (f"# one, two, three, four\n{HEADER}{ROWS}", "line 2: this is the header"),
        (f"{HEADER},,USD\n{ROWS}", "line 2: left out a row of units"),
        (f"{HEADER}{ROWS}Total,,7\n", "line 5: left out a summary, 'Total 7'"),
        (f"{HEADER}{ROWS},Average:,2.33\n", "line 5: left out a summary"),
        (f"{HEADER}{ROWS}All of it,,7\n", "line 5: left out a summary"),
        (f"{HEADER}{ROWS},,2.33\n", "line 5: left out a summary"),
        (f"List,Mine,Owner\n\ntitle,kind,pay\n{ROWS}", "line 3: this is the header"),
        (f"{HEADER}{ROWS},,7\n", "line 5: left out a summary"),
        (f"{HEADER}Tag it,a,1\nSubtotal,,1\n{ROWS[11:]}", "line 3: left out a summary"),
        (f"{HEADER}Tag it,a,1\n{HEADER}{ROWS[11:]}", "line 3: left out a repeated header"),
        (f"{HEADER}{ROWS}\nThanks\n", "line 6: left out a footer, 'Thanks'"),
        (f"{HEADER}{ROWS}Exported on 1 May,,\n", "line 5: left out a footer"),
        (f"{HEADER}{ROWS}This list was made by a program\n", "line 5: left out a footer"),
    ],
)
def test_what_is_no_item_is_left_out_and_told(table, content, told):
    library = table(content)
    assert values(library, "pay") == [1, 2, 4]
    (warning,) = library.warnings
    assert told in warning


@pytest.mark.parametrize(
    "content",
    [
        f"{HEADER}{ROWS}Total,b,9\n",
        f"{HEADER}{ROWS}Only a name,,\n",
        f"{HEADER}Count the cars,,5\n{ROWS}",
        "I liked it\nFar too long\nNever again\nFine\n",
        "Hello,Adele,Soul\nOne,U2,Rock\nCreep,Radiohead,Rock\nRespect,Aretha,Soul\n",
        f"{HEADER}Count,a,tbd\n{ROWS}",
        "title,bpm\nOne,100\nTwo,120\nThree,90\nTotal,125\n",
        "name,2019,2020\na,1,2\nb,3,4\nc,5,6\nd,7,8\n",
        "text\nHello, world\nTotal\nNone\nOne, two, three\n",
    ],
)
def test_odd_items_stay(table, content):
    assert len(table(content)) == 4


def test_a_row_of_units_gives_the_unit(table):
    library = table("task,duration\n,min\nTag it,2\nRead it,3\n")
    assert values(library, "duration") == [120, 180]


def test_a_table_without_a_header_loses_no_item(table):
    library = table(ROWS)
    assert values(library, "column 3") == [1, 2, 4]
    assert "no header" in library.warnings[0]


def test_quotes_that_a_player_did_not_escape(table):
    library = table('Name\tArtist\n"Heroes" (live)\tA\n12" mix\tB\n')
    assert values(library, "title") == ['"Heroes" (live)', '12" mix']


def test_two_stray_quotes_do_not_swallow_the_rows_between_them(table):
    rows = 'Name,Artist\n"Heroes,A\nOne,B\nBlue 12",C\nHalo,D\n'
    tabs = table(rows.replace(",", "\t"))
    assert values(tabs, "title") == ['"Heroes', "One", 'Blue 12"', "Halo"]
    assert "line 2: a quote joins lines" in table(rows).warnings[0]
    assert not table('Name\tArtist\n"Two\nlines"\tA\nOne\tB\n').warnings


def test_text_after_a_closing_quote(table):
    library = table('title,bpm\n"Heroes" (live),1\n"One, Two" ,2\n')
    assert values(library, "title") == ['"Heroes" (live)', "One, Two"]


def test_a_row_that_lacks_a_cell_in_the_middle_is_told(table):
    rows = "title,genre,year,bpm\n" + "A,Rock,1999,120\n" * 9
    assert "line 11: the row has fewer cells" in table(rows + "B,2001,128\n").warnings[0]
    assert not table(rows + "B,Pop,2001\n").warnings


def test_the_title_of_a_second_table_is_no_item(table):
    assert len(table(f"{HEADER}{ROWS}\nSecond day\n{HEADER}{ROWS}")) == 6


def test_the_user_has_the_last_word(write):
    path = write("x;y\na,b;c\nd,e;é\n".encode("mac-roman"))
    library = load(path, encoding="mac-roman", separator="comma", header_row=2)
    assert values(library, "b;c") == ["e;é"]
    assert library.read_as == {"encoding": "mac-roman", "separator": "comma", "header_row": 2}
    assert len(load(path, separator="none", header_row=0)) == 3
    for wrong in ({"encoding": "utf-8"}, {"encoding": "hex"}, {"header_row": 9}, {"decimal": "x"}):
        with pytest.raises(SourceError, match=r"[Cc]hoose|Give"):
            load(path, **wrong)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('a,b\n"x\ny",2\n1,2,3\n', "line 4: the row has 3 cells"),
        ("a,b\n" + "1,x,y,z\n" * 5, "line 2: the row has 4 cells"),
        ("title,artist\nHello, Goodbye,B\nx,y\n", "line 2: the row has 3 cells"),
        ("a;b;\n1;x;\n2;y;z;\n", "line 3: the row has 4 cells"),
        ("a,b,c\nx,1,\ny,2,\nu,4,\nv,5,\nw,6,\nz,z,3,\n", "line 7: the row has 4 cells"),
        ('a,b\n1,2\n"x,2\n3,4\n', "line 3: a cell opens with a quote"),
    ],
)
def test_rows_are_never_shifted(table, content, message):
    with pytest.raises(SourceError, match=rf"table\.csv, {message}"):
        table(content)


@pytest.mark.parametrize("name", ["list.txt", "list.csv"])
@pytest.mark.parametrize(
    "lines",
    [
        "otter|badger|heron|mean|count",
        "Oslo|New York|Rio de Janeiro|Lima",
        "Well, the otter left.|The heron stayed.|Yes, it rained, and then it snowed.|No, thanks.",
        "Yes, go.|No, stay.|Well, maybe.|Oh, fine.|Ah, good.",
        "What is your name?|Where do you live?|How old are you, roughly?",
        "It cost 1,000 euros|we left; they stayed|sadly, it rained|oh, well, never mind",
        "Nice rug|The lamp flickers a lot|Too loud|The kettle works",
        "well, i never saw that|yes, we can go now|no, it is late|oh, that is fine",
        "It costs $1,200.|We bought eggs,milk and bread.|Yes, we did, twice.|No, thanks.",
        "address|airport|animal|apple|army|baby",
        "img/a.png|img/b.png|img/c.png",
    ],
)
def test_a_list_without_a_header_keeps_every_line(write, name, lines):
    library = load(write(lines.replace("|", "\n"), name))
    assert library.columns[0].cells.tolist() == lines.split("|")
    assert "there seems to be no header" in library.warnings[0]


@pytest.mark.parametrize(
    ("lines", "is_told"),
    [
        ("word|otter|badger|heron", False),
        ("sentence|Yes, go.|No, stay.|Well, maybe.|Oh, fine.|Ah, good.", False),
        ("Text to translate|The heron stayed here.|Bring a ladle with you.", False),
        ("complaint|The lamp flickers a lot|The kettle is far too loud", True),
        ("Mammal|otter|badger|heron", True),
        ("capital|Paris|Berlin|Lima", True),
        ("Country|France|Germany|Peru", False),
        ("mood|glad|sad|glad|sad|glad", True),
        ("time|year|people|way", True),
    ],
)
def test_the_header_of_a_list_is_unlike_its_items(table, lines, is_told):
    header, *items = lines.split("|")
    library = table(lines.replace("|", "\n"))
    assert (library.columns[0].header, library.columns[0].cells.tolist()) == (header, items)
    assert ("is taken for the header" in "".join(library.warnings)) == is_told


@pytest.mark.parametrize(
    "above",
    [
        'ID,Reward,Describe your day\n"{""ImportId"":""_recordId""}",,"{""ImportId"":""Q""}"\n',
        "Response ID,Pay,Describe your day\n",
        "Response ID,What would you ask?,Describe your day\n",
        ",Response,Open-Ended Response\n",
        "Units,USD,\n",
        ",-,\n",
        ",,(free text)\n",
        ",$,\n,per task,\n",
    ],
)
def test_further_headers_and_sparse_units_are_no_tasks(table, above):
    library = table(f"ResponseId,pay,Q1\n{above}R1,1,Fine\nR2,2,Slow\nR3,4,Long\nR4,9,Odd\n")
    assert (values(library, "pay"), len(library.warnings)) == ([1, 2, 4, 9], 1)


def test_a_sparse_row_of_units_with_a_remark(table):
    assert len(table("id,text,pay,note\n,,-,checked\n" + "a,Tag it,1,x\nb,Read it,2,y\n" * 2)) == 4


def test_a_first_task_without_an_id_stays(table):
    assert len(table("id,text,skill,pay\n,Sort the socks,,TBD\n" + "b,Name it,x,2\n" * 4)) == 5


@pytest.mark.parametrize(
    "content",
    ["image, label\na.jpg, cat\nb.jpg, dog\n", "english, german, note\ndog, Hund\ncat, Katze, f\n"],
)
def test_a_table_with_spaces_after_its_commas_is_no_prose(write, content):
    library = load(write(content, "table.txt"))
    assert (len(library), library.columns[1].name) == (2, content.split()[1].rstrip(","))
