"""The samples, saved again as other programs and countries save them, give the same answer."""

import csv
import io
from datetime import date, timedelta

import pandas as pd
import pytest
import xlwt

from seqdiv_gui import Recipe, compose, load
from seqdiv_gui.util.app_dirs import SAMPLES
from support import items, need_calamine, rows_of


def text(frame, separator=",", ending="\n", **options):
    stream = io.StringIO(newline="")
    writer = csv.writer(stream, delimiter=separator, lineterminator="\n", **options)
    writer.writerows([list(frame), *frame.to_numpy().tolist()])
    return stream.getvalue().replace("\n", ending)


def changed(frame, **changes):
    return frame.assign(**{n: frame[n].map(change) for n, change in changes.items() if n in frame})


def seconds(cell):
    return sum(int(part) * 60**place for place, part in enumerate(reversed(cell.split(":"))))


def dated(pattern):
    return lambda frame: text(
        changed(frame, created=lambda d: f"{date.fromisoformat(d):{pattern}}")
    )


def typed(frame):
    plain = pd.read_csv(io.StringIO(text(frame)))
    return changed(plain, created=date.fromisoformat)


def workbook(engine):
    def save(frame):
        if engine == "odf":
            pytest.importorskip("odf", reason="odfpy has no wheel, so it may be missing")
        else:
            need_calamine()
        typed(frame).to_excel(stream := io.BytesIO(), engine=engine, index=False, startrow=2)
        return stream.getvalue()

    return save


def old_workbook(frame):
    book = xlwt.Workbook()
    sheet, styles = book.add_sheet("Sheet"), {"created": "D-MMM-YY", "duration": "[h]:mm:ss"}
    cells = typed(frame).assign(duration=frame["duration"].map(seconds) / 86_400)
    for column, name in enumerate(cells):
        style = xlwt.easyxf(num_format_str=styles.get(name, "general"))
        for row, value in enumerate([name, *cells[name].tolist()]):
            sheet.write(row, column, "" if pd.isna(value) else value, style)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def comma(cell):
    return cell.replace(".", ",")


FORMS = {
    "bom.csv": lambda frame: text(frame, ending="\r\n").encode("utf-8-sig"),
    "unicode.txt": lambda frame: text(frame, "\t").encode("utf-16"),
    "windows.csv": lambda frame: text(frame, ";").encode("cp1252"),
    "bars.tsv": lambda frame: text(frame, "|", "\r"),
    "quoted.csv": lambda frame: "sep=;\n" + text(frame, ";", quoting=csv.QUOTE_ALL),
    "report.csv": lambda frame: f"Report\n\n{text(frame, ending=',' + chr(10) * 2)}Total,,\nPage 1",
    "commas.csv": lambda frame: text(changed(frame, reward=comma, loudness=comma), ";"),
    "money.csv": lambda frame: text(changed(frame, reward="${}".format, energy="{}%".format)),
    "clock.csv": lambda f: text(changed(f, duration=lambda d: str(timedelta(0, seconds(d))))),
    "thousands.csv": lambda frame: text(
        changed(frame, duration=lambda d: f"{seconds(d) * 1000:,}").rename(
            columns={"duration": "duration (ms)"}
        )
    ),
    "american.csv": dated("%m/%d/%y"),
    "german.csv": dated("%d.%m.%Y"),
    "spelt.csv": dated("%a %d %B %Y"),
    "book.xlsx": workbook("openpyxl"),
    "book.ods": workbook("odf"),
    "book.xls": old_workbook,
    "list.json": lambda frame: pd.read_csv(io.StringIO(text(frame))).to_json(orient="records"),
    "lines.jsonl": lambda frame: frame.to_json(orient="records", lines=True),
}


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize("sample", SAMPLES)
def test_a_sample_saved_again(write, sample, name):
    frame = pd.read_csv(SAMPLES[sample], dtype=str, keep_default_na=False)
    clean, saved = load(sample), load(write(FORMS[name](frame), name))
    assert [list(item.values()) for item in items(saved)] == [
        list(item.values()) for item in items(clean)
    ]
    assert rows_of(compose(saved, Recipe())) == rows_of(compose(clean, Recipe()))
