import datetime
import io
import re
import zipfile

import openpyxl
import pytest

from exactfair import InputError, read_instance

from .test_tables import EXPECTED

ROWS = [
    ["Teaching 2027"],
    [],
    ["Agent", "logic", "algebra", "café"],
    ["category", "autumn", "autumn", "spring"],
    ["capacity", 1, 1.0, 2],
    ["Ada", 3, -1, 0.5],
    ["Zoë ", "2", "1/2", -2.25],
]
SHEET = "xl/worksheets/sheet1.xml"


def workbook(change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    change(book.active)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def rewritten(data, part, change):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return result.getvalue()


@pytest.fixture
def read(tmp_path):
    def read(data, **options):
        (tmp_path / "t.xlsx").write_bytes(data)
        return read_instance(tmp_path / "t.xlsx", **options)

    return read


def test_a_workbook_beside_a_sheet_of_notes(read):
    assert (
        read(workbook(lambda sheet: sheet.parent.create_sheet("Notes", 0).append(["Hi"])))
        == EXPECTED
    )


def test_two_tables_need_a_choice(read):
    data = workbook(lambda sheet: sheet.parent.copy_worksheet(sheet).cell(6, 2, 99))
    with pytest.raises(InputError, match="--sheet"):
        read(data)
    assert read(data, sheet="Sheet Copy").values[0][0] == 99


def test_a_wrong_stated_size_hides_no_cell(read):
    assert (
        read(rewritten(workbook(), SHEET, lambda xml: xml.replace(b"A1:D7", b"A1:B6"))) == EXPECTED
    )


def test_a_formula_counts_as_its_saved_result(read):
    data = workbook(lambda sheet: sheet.cell(6, 2, "=1+2"))
    with pytest.raises(InputError, match=r"B6.*no saved result"):
        read(data, missing=0)
    saved = rewritten(
        data, SHEET, lambda xml: re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>3</v>", xml)
    )
    assert read(saved) == EXPECTED


@pytest.mark.parametrize(
    ("row", "value", "number_format", "message"),
    [
        (6, datetime.date(2027, 1, 2), "d-mmm", "B6.*is a date"),
        (3, datetime.date(2027, 3, 1), "d-mmm", "B3.*is a date"),
        (6, 1 / 3, "# ?/?", "B6.*rounded"),
        (6, True, "General", "B6.*found true"),
        (6, "#DIV/0!", "General", "B6.*not a number"),
        (6, "#N/A", "General", "B6.*is #N/A.*--missing"),
    ],
)
def test_cells_that_a_spreadsheet_changed(read, row, value, number_format, message):
    def change(sheet):
        sheet.cell(row, 2, value).number_format = number_format

    with pytest.raises(InputError, match=message):
        read(workbook(change))


@pytest.mark.parametrize(
    ("part", "change", "message"),
    [
        (SHEET, lambda xml: xml + b" " * 2**26, "unpacked"),
        (SHEET, lambda xml: xml.replace(b"</row>", b"<c/>" * 20_000 + b"</row>", 1), "limits"),
        (SHEET, lambda xml: xml.replace(b'<row r="7"', b'<row r="999999999"'), "limit"),
        (SHEET, lambda xml: b'<!DOCTYPE x [<!ENTITY a "b">]>' + xml, "entities"),
        ("xl/styles.xml", lambda xml: b"<a>" + b"<b/>" * 200_000, "limits"),
        ("xl/styles.xml", lambda xml: b"<a>" * 99, "nesting"),
        (SHEET, lambda xml: xml[:-300], "not a readable xlsx"),
    ],
    ids=["bomb", "wide", "far", "entities", "styles", "deep", "cut"],
)
def test_limits_hold_inside_the_archive(read, part, change, message):
    with pytest.raises(InputError, match=message):
        read(rewritten(workbook(), part, change))


def test_a_merged_cell_covers_its_range_but_a_title_stays_one(read):
    def merge(sheet):
        for cells in ("A1:D1", "B4:C4", "B5:C5"):
            sheet.merge_cells(cells)

    assert read(workbook(merge)) == EXPECTED


def test_formulas_that_were_never_calculated_matter_only_if_they_are_read(read):
    def add_totals(sheet):
        for row, value in ((3, "Total"), (6, "=SUM(B6:D6)"), (7, "=SUM(B7:D7)")):
            sheet.cell(row, 5, value)

    assert read(workbook(add_totals)) == EXPECTED


def test_a_calculation_chain_may_be_as_long_as_the_formulas_are_many(read):
    data = io.BytesIO(workbook())
    with zipfile.ZipFile(data, "a") as archive:
        archive.writestr(
            "xl/calcChain.xml", "<calcChain>" + '<c r="B6"/>' * 101_000 + "</calcChain>"
        )
    assert read(data.getvalue()) == EXPECTED
