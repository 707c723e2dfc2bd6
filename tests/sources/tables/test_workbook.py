"""Cells are read as the workbook shows them, and a stray cell harms nothing, in each format."""

import zipfile
from datetime import datetime, time, timedelta

import openpyxl
import pytest
import xlwt
from openpyxl.utils.cell import coordinate_to_tuple

from seqdiv_gui import compose, export, load
from seqdiv_gui.errors import SourceError
from seqdiv_gui.progress import Stopped
from seqdiv_gui.sources import load as loading
from seqdiv_gui.sources.tables.cells import cell_text
from support import need_calamine, values


@pytest.fixture
def workbook(tmp_path):
    need_calamine()
    book = openpyxl.Workbook()
    book.active.title = "Cover"
    book.active.append(["About"])
    book.active.append(["Our tasks"])
    sheet = book.create_sheet("Tasks")
    sheet.append([])
    sheet.append([None, "March"])
    sheet.append([None, "code", "group", "pay", "duration", "created"])
    sheet.append([None, "007", "a", 0.1 + 0.2, time(0, 3, 5), datetime(2024, 1, 2)])
    sheet.append([None, "x", None, 1.125, timedelta(hours=25), datetime(2024, 1, 2, 6)])
    sheet.append([None, "y", "b", "soon", 7200, None])
    sheet.merge_cells("C4:C5")
    book.save(tmp_path / "misnamed.csv")
    return tmp_path / "misnamed.csv"


ERROR, PADDED = "#N/A", (501, 502)


def xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, cells in sheets.items():
        sheet = book.create_sheet(name)
        for (row, column), value in cells.items():
            cell = sheet.cell(row + 1, column + 1, value)
            cell.number_format = "00000" if value in PADDED else "General"
    book.save(path)


def xls(path, sheets):
    book, padded = xlwt.Workbook(), xlwt.easyxf(num_format_str="00000")
    for name, cells in sheets.items():
        sheet = book.add_sheet(name)
        for (row, column), value in cells.items():
            row, column = min(row, 65_535), min(column, 255)
            if value == ERROR:
                sheet.row(row).set_cell_error(column, "#N/A!")
            else:
                sheet.write(row, column, value, *[padded] * (value in PADDED))
    book.save(path)


def ods(path, sheets):
    def cell(value):
        kind = "string" if isinstance(value, str) else "float"
        shown = f"{value:05}" if value in PADDED else value
        facts = f'office:value-type="{kind}" office:value="{value}"'
        return f"<table:table-cell {facts}><text:p>{shown}</text:p></table:table-cell>"

    def spaced(parts, element, repeated):
        xml, place = "", 0
        for index, part in sorted(parts.items()):
            gap = f'<table:{element} table:number-{repeated}-repeated="{index - place}"/>'
            xml, place = xml + gap * (index > place) + part, index + 1
        return xml

    def rows(cells):
        for row in {row for row, _ in cells}:
            parts = {column: cell(value) for (r, column), value in cells.items() if r == row}
            xml = spaced(parts, "table-cell", "columns")
            yield row, f"<table:table-row>{xml}</table:table-row>"

    tables = "".join(
        f'<table:table table:name="{name}">{spaced(dict(rows(cells)), "table-row", "rows")}'
        "</table:table>"
        for name, cells in sheets.items()
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f"<office:body {spaces}>{tables}</office:body>")


@pytest.fixture(params=[xlsx, xls, ods])
def book(request, tmp_path):
    if request.param is xlsx:
        need_calamine()

    def book(**sheets):
        request.param(path := tmp_path / "book", sheets)
        return load(path)

    return book


def placed(*rows):
    return {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row)}


def cells(library):
    return [column.cells.tolist() for column in library.columns if not column.is_derived]


TABLE = placed(["task", "pay"], ["Tag it", 1], ["Read it", 2], ["Sort it", 4])


def test_a_workbooks_cells_keep_their_types(workbook):
    library = load(workbook)
    assert [values(library, name) for name in ("code", "group", "pay", "duration", "created")] == [
        ["007", "x", "y"],
        ["a", "a", "b"],
        [0.3, 1.125, None],
        [185, 90_000, 7200],
        ["2024-01-02", "2024-01-02T06:00:00", None],
    ]
    sheet, title, junk = library.warnings
    assert "read the sheet 'Tasks', and left out 'Cover'" in sheet
    assert "row 3: this is the header" in title
    assert "row 6: 'soon'" in junk


def test_a_sheet_is_chosen_by_name_or_number(workbook):
    assert len(load(workbook, sheet="cover")) == len(load(workbook, sheet=1)) == 2
    with pytest.raises(SourceError, match=r"no sheet 'x'\. Choose from Cover, Tasks"):
        load(workbook, sheet="x")


def test_reading_a_workbook_can_be_stopped(workbook):
    def stop(doing, done=0, total=0):
        assert doing == "Reading misnamed.csv"
        raise Stopped

    with pytest.raises(Stopped):
        loading.load([workbook], progress=stop)


def test_long_ids_zeros_and_errors(book):
    rows = [1234567890123460, 501, "a", 0.00001], [7, 502, ERROR, ERROR], [8, 10001, "a", 2]
    library = book(Tasks=placed(["id", "zip", "skill", "pay"], *rows))
    assert cells(library) == [
        ["1234567890123460", "7", "8"],
        ["00501", "00502", "10001"],
        ["a", ERROR, "a"],
        ["0.00001", ERROR, "2"],
    ]
    assert (values(library, "skill"), values(library, "pay")) == (["a", None, "a"], [1e-5, None, 2])
    (warning,) = library.warnings
    assert "a formula failed in C3 ('#N/A'), D3 ('#N/A')" in warning


@pytest.mark.parametrize("long_id", ["9007199254740993", "12345678901234567", "570306133677760513"])
def test_an_id_that_no_float_holds_keeps_every_digit(tmp_path, long_id):
    need_calamine()
    xlsx(rounded := tmp_path / "rounded.xlsx", {"Tasks": TABLE | {(1, 1): 777}})
    path = tmp_path / "exact.xlsx"  # openpyxl would round the number, as other writers do not
    with zipfile.ZipFile(rounded) as old, zipfile.ZipFile(path, "w") as new:
        for part in old.namelist():
            new.writestr(part, old.read(part).replace(b">777<", f">{long_id}<".encode()))
    assert cells(load(path))[1] == [long_id, "2", "4"]


@pytest.mark.parametrize("address", ["XFD1048576", "A90000", "B40", "ZZ1", "ZZ3", "E7"])
def test_a_stray_cell_is_left_out_and_told(book, address):
    row, column = coordinate_to_tuple(address)
    library = book(Tasks=TABLE | {(row - 1, column - 1): 3})
    assert cells(library) == [["Tag it", "Read it", "Sort it"], ["1", "2", "4"]]
    (warning,) = library.warnings
    assert "left out what stands apart from the table" in warning


def test_a_stray_cell_does_not_make_another_sheet_the_table(book):
    library = book(Notes={(0, 0): "Hello", (1_048_575, 16_383): "x"}, Tasks=TABLE)
    assert (library.read_as["sheet"], len(library)) == ("Tasks", 3)


def test_a_whole_row_far_below_is_an_item(book):
    assert values(book(Tasks=TABLE | {(500, 0): "Cut it", (500, 1): 8}), "pay") == [1, 2, 4, 8]


def test_merged_cells_fill_their_rows_beside_an_error_and_a_stray_cell(tmp_path):
    need_calamine()
    book = openpyxl.Workbook()
    for row in (["group", "pay"], ["a", 1], [None, ERROR], ["b", 2]):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.active["XFD1048576"] = "stray"
    book.save(tmp_path / "book.xlsx")
    assert cells(load(tmp_path / "book.xlsx")) == [["a", "a", "b"], ["1", ERROR, "2"]]


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (1.23456789012345e19, "General", "12345678901234500000"),
        (0.1 + 0.2, "0.00", "0.3"),
        (5011234.0, r"00000\-0000", "00501-1234"),
        (42, '"ID-"0000;[Red]-0', "ID-0042"),
        (501, "[<=99999]00000;00000-0000", "00501"),
        (5011234, "[<=99999]00000;00000-0000", "00501-1234"),
        (7, '000"-A"', "007-A"),
        (123456, "000", "123456"),
        (5, '00" kg"', "5"),
        (1500, "#,##0", "1500"),
        (True, "00", "True"),
    ],
)
def test_number_formats(value, number_format, text):
    assert cell_text(value, number_format) == text


def test_a_project_under_another_ending_is_recognised(tmp_path):
    export(compose("sample:tasks"), tmp_path / "a.seqdiv")
    with pytest.raises(SourceError, match=r"is a SeqDiv project\. Give it the ending"):
        load((tmp_path / "a.seqdiv").rename(tmp_path / "a.bak"))
