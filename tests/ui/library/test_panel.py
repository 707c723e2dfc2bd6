import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QSpinBox

from person import LEFT
from support import rows_of, values

SONGS = "title,artist,bpm,speed\nb,Beyoncé,100,1\nA,Zed,,2\n<b>c</b>,Abe,9,3\nd,Zed,120,4\n"


@pytest.fixture
def browser(person, write):
    person.open(write(SONGS))
    person.click("All data")
    return person


def titles(person):
    return person.lines(person.window.bench.library.table)


def click_header(person, number):
    header = person.window.bench.library.table.horizontalHeader()
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionPosition(number) + 15, 9))
    person.wait()


def choose(person, caption, text):
    QTest.keyClicks(person.field(caption), text)
    person.wait()


def answer_options(**choices):
    def answer():
        dialog = QApplication.activeModalWidget()
        fields = {
            x.text().replace("&", "").split()[0]: x.buddy() for x in dialog.findChildren(QLabel)
        }
        for caption, choice in choices.items():
            field = fields[caption]
            if isinstance(field, QSpinBox):
                field.setValue(choice)
            else:
                field.setCurrentIndex(field.findData(choice))
        dialog.accept()

    QTimer.singleShot(0, answer)


def test_each_column_shows_its_kind_role_and_gaps(browser):
    model = browser.window.bench.library.table.model()
    caption = model.headerData(2, Qt.Orientation.Horizontal, Qt.ItemDataRole.AccessibleTextRole)
    assert caption == "bpm, number · tempo, 1 missing"
    assert titles(browser) == ["b", "A", "<b>c</b>", "d"]


def test_sorting_is_by_value_with_gaps_last(browser):
    orders = []
    for _ in range(3):
        click_header(browser, 2)
        orders.append("".join(title.strip("<b/>") or "b" for title in titles(browser)))
    assert orders == ["cbdA", "dbcA", "bAcd"]


def test_searching_ignores_case_and_accents(browser, qtbot):
    QTest.keyClicks(QApplication.focusWidget(), "100 BEYONCE")
    qtbot.waitUntil(lambda: titles(browser) == ["b"])
    assert browser.sees("1 of 4 songs")


def test_a_correction_is_one_undo_step_and_keeps_the_edits(browser):
    browser.click("List")
    browser.drag(browser.sessions, 1, browser.sessions, 3)
    edited = rows_of(browser.composition)
    browser.click("All data")
    click_header(browser, 3)
    choose(browser, "Kind", "category")
    assert values(browser.composition.library, "speed") == ["1", "2", "3", "4"]
    assert rows_of(browser.composition) == edited
    browser.menu("Undo")
    assert browser.field("Kind").currentText() == "number"


def test_a_role_moves_to_the_column_that_is_given_it(browser):
    click_header(browser, 3)
    choose(browser, "Role", "tempo")
    assert [c.role for c in browser.composition.library.columns[2:4]] == [None, "tempo"]


def test_reading_options(person, write):
    person.open(write("name;pay\nÊèíî;1,250\nx;2,500\n".encode("latin-1")))
    answer_options(Encoding="windows-1252", Decimal="point")
    person.menu("Reading options")
    library = person.composition.library
    assert (values(library, "name"), values(library, "pay")) == (["Êèíî", "x"], [1250, 2500])


def test_songs_that_are_really_tasks(person, write):
    person.open(
        write("title,artist,year\n" + "".join(f"P{n},A{n % 7},{1900 + n}\n" for n in range(80)))
    )
    assert person.notes().endswith("say so under Reading options.")
    assert len(person.composition.unused) == 30
    answer_options(Items="tasks")
    person.menu("Reading options")
    assert person.composition.summary == "80 tasks in 8 batches"


def test_a_refused_file_can_be_tried_again_with_options(person, write):
    person.open(write("title,artist\n1,2,3\n1,2,3,4\nu,v,w,t\n5,6,7,8\n9,9,9,9\n"))
    assert person.sees("line 2: the row has 3 cells")
    answer_options(Header=4)
    person.click("Reading options")
    assert values(person.composition.library, "u") == [5, 9]


def test_notes_name_controls_and_not_flags(person, write):
    person.open(write('name,pay\na,"1,250"\nb,"2,500"\n'))
    assert person.notes().endswith("decimal mark under Reading options.")
