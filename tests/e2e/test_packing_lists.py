"""lot open --serials, with packing lists as spreadsheets and other programs save them."""
import contextlib
import datetime
import sqlite3
import textwrap
import zipfile

import openpyxl
import pytest
import xlsxwriter

SERIALS = [f"{number:08}" for number in range(4710001, 4710151)]
CARTONS = [SERIALS[start:start + 50] for start in (0, 50, 100)]
SHEET = "xl/worksheets/sheet1.xml"


def open_lot(bench, name, *options):
    return bench("lot", "open", "L", "--module", "bthq21603", "--supplier", "Acme", "--every-unit",
                 "--simulate", "--store", "s.sqlite", "--serials", name, *options)


def listed(bench, name, *options):
    run = open_lot(bench, name, *options)
    assert run.returncode == 0, run.stderr
    with contextlib.closing(sqlite3.connect(bench.folder / "s.sqlite")) as store:
        return sorted(serial for serial, in store.execute("SELECT serial FROM serials"))


def refusal(bench, name):
    run = open_lot(bench, name)
    assert run.returncode == 2 and not (bench.folder / "s.sqlite").exists()
    return run.stderr


def with_openpyxl(path, sheets, number_format="General", hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
        for cell in sheet["B"]:
            cell.number_format = number_format
    book.save(path)


def with_xlsxwriter(path, sheets, number_format="General", hidden=(), inline=False):
    with xlsxwriter.Workbook(str(path), {"constant_memory": inline}) as book:
        style = book.add_format({"num_format": number_format})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if name in hidden:
                sheet.hide()
            for line, row in enumerate(rows):
                for column, value in enumerate(row):
                    sheet.write(line, column, value, style if column == 1 else None)


def with_inline_strings(*arguments, **options):
    with_xlsxwriter(*arguments, inline=True, **options)


@pytest.fixture(params=[with_openpyxl, with_xlsxwriter, with_inline_strings])
def save(request, bench):
    return lambda sheets, **options: request.param(bench.folder / "list.xlsx", sheets, **options)


def table(serials):
    return [["Box", "Serial"], *([1, serial] for serial in serials)]


def supplier_sheet():
    return [["装箱单 <Packing list> & invoice 2026-118"], [],
            ["箱号", "序列号", "数量"],
            *([box, f"{carton[0]}-{carton[-1]}", 50] for box, carton in enumerate(CARTONS, 1)),
            [None, "合计", 150], [], ["检验员: ______"]]


@pytest.mark.parametrize("encoding, separator", [("utf-8-sig", ","), ("utf-16", "\t"),
                                                 ("utf-8", ";")])
def test_three_ranges_open_a_lot_of_150(bench, encoding, separator):
    text = "".join(separator.join(str(cell or "") for cell in row) + "\r\n"
                   for row in supplier_sheet())
    (bench.folder / "list.csv").write_bytes(text.encode(encoding))
    assert listed(bench, "list.csv") == SERIALS


def test_the_manuals_example_shows_what_it_skipped(bench):
    page = (bench.root / "docs" / "packing-lists.md").read_text()
    example, account = [textwrap.dedent(block) + "\n" for block in page.split("\n\n")
                        if block.startswith("    ")]
    (bench.folder / "list.csv").write_text(example)
    assert account in open_lot(bench, "list.csv").stdout


def test_a_workbook_reads_like_its_csv(bench, save):
    save({"Cover": [["To", "Incoming goods"]], "List": supplier_sheet(),
          "Old": table(["04719999"])}, hidden=["Old"])
    assert listed(bench, "list.xlsx") == SERIALS


@pytest.mark.parametrize("number_format, number, shown", [
    ("00000000", 4710001, "04710001"),
    ('"SN"\\-0000-000', 4710001, "SN-4710-001"),
    ("#,##0.00", 4710001, "4710001"),
    ("General", 123456789012345, "123456789012345"),
])
def test_a_number_is_read_with_its_formats_zeros(bench, save, number_format, number, shown):
    save({"List": table([number])}, number_format=number_format)
    assert listed(bench, "list.xlsx") == [shown]


@pytest.mark.parametrize("serials, cause", [
    ([123456789012345678], "[List]:2: the spreadsheet has rounded a serial to 1.23457E+17"),
    (["04710001", 4710002], "list.xlsx[List]:3: the spreadsheet has stripped the leading zeros"),
    ([4710001, "=B2+1"], "list.xlsx[List]:3: =B2+1 is a formula that has no value"),
])
def test_a_serial_that_the_workbook_lost_is_named(bench, save, serials, cause):
    save({"List": table(serials)})
    assert cause in refusal(bench, "list.xlsx")


def test_a_sheet_for_each_carton_makes_one_lot(bench, save):
    save({f"Box {box}": table(carton) for box, carton in enumerate(CARTONS)})
    assert listed(bench, "list.xlsx") == SERIALS


def test_serials_on_a_sheet_without_headings_are_not_left_out(bench, save):
    save({"One": table(CARTONS[0]), "Two": table(CARTONS[1])[1:]})
    assert "list.xlsx[Two]:1: 04710051 looks like a serial" in refusal(bench, "list.xlsx")


def test_merged_cells_rich_text_dates_and_saved_formulas(bench):
    with xlsxwriter.Workbook(str(bench.folder / "list.xlsx")) as book:
        sheet = book.add_worksheet()
        sheet.write_row("B2", ["Qty", "Serial"])
        sheet.merge_range("B3:B4", 2, book.add_format())
        sheet.write_rich_string("C3", "0471", book.add_format({"bold": True}), "0001")
        sheet.write_formula("C4", '=TEXT(C3+1,"00000000")', None, "04710002")
        sheet.set_row(3, options={"hidden": True})
        sheet.write_datetime("C6", datetime.date(2026, 3, 1), book.add_format({"num_format": 14}))
    assert listed(bench, "list.xlsx") == SERIALS[:2]


@pytest.mark.parametrize("change, cause", [
    (lambda xml: [xml[:len(xml) // 2]], "is not a whole .xlsx workbook"),
    (lambda xml: [xml, *[b" " * 2**20] * 128], "unpacks to more than the limit of 128 MiB"),
    (lambda xml: [xml.replace(b'r="B2"', b'r="XFD2"')], "has more than 256 columns"),
])
def test_a_damaged_or_huge_workbook_is_refused(bench, change, cause):
    with_xlsxwriter(bench.folder / "good.xlsx", {"List": table(SERIALS)})
    with zipfile.ZipFile(bench.folder / "good.xlsx") as good, zipfile.ZipFile(
            bench.folder / "list.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as bad:
        for name in good.namelist():
            with bad.open(name, "w") as part:
                part.writelines(change(good.read(name)) if name == SHEET else [good.read(name)])
    assert cause in refusal(bench, "list.xlsx")
