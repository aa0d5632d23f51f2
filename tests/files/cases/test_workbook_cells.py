import io
import zipfile
from datetime import date, datetime
from pathlib import Path

import pytest
import xlsxwriter
import xlwt

from solver import InputError
from solver.files.cases.load import load_case
from tests.support.spreadsheets import csv_bytes, ods_bytes, xlsx_bytes, zip_bytes

FILES = Path(__file__).parents[2] / "data" / "planners_files"
SITES = ["id", "kind", "x", "y", "opens", "closes", "service_min"]


def grids(*shops, orders=None):
    """Each shop is its opens, closes and service_min."""
    names = "abc"[: len(shops)]
    rows = [[name, "customer", 10, 0, *cells] for name, cells in zip(names, shops, strict=True)]
    return {
        "sites": [SITES, ["dock", "dock", 0, 0], *rows],
        "orders": orders or [["customer", "quantity"], *([name, 1] for name in names)],
        "vehicles": [["id", "capacity"], ["van", 10]],
    }


def each_cell(rows):
    return ((r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell is not None)


def xlsx(sheets, merges=(), **options):
    """A cell may be (number, format) or (formula, stored result). A merge is (sheet, top, bottom, column)."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for _, top, bottom, column in (merge for merge in merges if merge[0] == name):
                sheet.merge_range(top, column, bottom, column, "")
            for row, column, cell in each_cell(rows):
                if not isinstance(cell, tuple):
                    sheet.write(row, column, cell)
                elif isinstance(cell[0], str):
                    sheet.write_formula(row, column, cell[0], None, cell[1])
                else:
                    sheet.write_number(row, column, cell[0], book.add_format({"num_format": cell[1]}))
    return "day.xlsx", content.getvalue()


def xls(sheets, merges=()):
    book, content = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for _, top, bottom, column in (merge for merge in merges if merge[0] == name):
            sheet.merge(top, bottom, column, column)
        for row, column, cell in each_cell(rows):
            value, shown = cell if isinstance(cell, tuple) else (cell, "General")
            sheet.write(row, column, value, xlwt.easyxf(num_format_str=shown))
    book.save(content)
    return "day.xls", content.getvalue()


def ods(sheets, merges=(), cells=()):
    """`cells` gives the XML that stands for a number."""
    from odf.opendocument import load
    from odf.table import Table

    book, content = load(io.BytesIO(ods_bytes(sheets))), io.BytesIO()
    tables = dict(zip(sheets, book.getElementsByType(Table), strict=True))
    for name, top, bottom, column in merges:
        tables[name].childNodes[top].childNodes[column].setAttribute("numberrowsspanned", bottom - top + 1)
    book.save(content)
    with zipfile.ZipFile(content) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for number, xml in dict(cells).items():
        plain = f'office:value-type="float" office:value="{number}"/>'.encode()
        assert plain in parts["content.xml"]
        parts["content.xml"] = parts["content.xml"].replace(plain, xml.encode())
    return "day.ods", zip_bytes(parts)


@pytest.fixture
def read(tmp_path):
    def read(file):
        (tmp_path / file[0]).write_bytes(file[1])
        return load_case(tmp_path / file[0])

    return read


def problems(load, source):
    with pytest.raises(InputError) as refusal:
        load(source)
    return refusal.value.problems


def window(case, site="a"):
    return case.site[site].opens, case.site[site].closes


def test_formulas_that_were_never_calculated_are_named():
    found = problems(load_case, FILES / "formulas-never-calculated.xlsx")
    assert {(p.table, p.row, p.column) for p in found} == {
        ("sites", 3, "service_min"),
        ("vehicles", 2, "fixed_cost"),
    }
    assert all("no stored result" in problem.message for problem in found)


def test_stored_results_are_read_and_so_is_a_zero_among_them(read):
    case = read(xlsx(grids([None, None, ("=5+5", 10)], [None, None, ("=5-5", 0)])))
    assert [case.site[name].service_min for name in "ab"] == [10, 0]


def test_a_zero_is_a_result_in_a_workbook_that_asks_for_no_calculation(read):
    name, data = xlsx(grids([None, None, ("=5-5", 0)]))
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {part: archive.read(part).replace(b' fullCalcOnLoad="1"', b"") for part in archive.namelist()}
    assert read((name, zip_bytes(parts))).site["a"].service_min == 0


def test_an_ods_formula_with_no_result_is_named(read):
    (problem,) = problems(read, ods(grids([None, None, 77]), cells={77: 'table:formula="of:=5+5"/>'}))
    assert (problem.row, problem.column, "no stored result" in problem.message) == (3, "service_min", True)


def test_a_merged_quantity_is_asked_about():
    (problem,) = problems(load_case, FILES / "merged-quantity.xlsx")
    assert "C4:C5" in problem.message


@pytest.mark.parametrize("write", [xlsx, xls, ods])
@pytest.mark.parametrize("column", [2, 3])
def test_no_merged_amount_is_counted_twice(read, write, column):
    orders = [["id", "customer", "quantity", "weight"], ["1", "a", 4, "50 kg"], ["2", "a", 4, "50 kg"]]
    orders[2][column] = None
    found = problems(read, write(grids([], orders=orders), [("orders", 1, 2, column)]))
    assert [(problem.row, problem.column) for problem in found] == [(3, orders[0][column])]


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_a_merged_customer_window_or_service_time_holds_for_each_row(read, write):
    orders = [["customer", "quantity"], ["a", 1], ["b", 2], [None, 3]]
    merges = [("orders", 2, 3, 0), *(("sites", 2, 3, column) for column in (4, 5, 6))]
    case = read(write(grids(["08:00", "09:00", 15], [], orders=orders), merges))
    assert [(order.customer, order.quantity) for order in case.orders] == [("a", 1), ("b", 2), ("b", 3)]
    assert (*window(case, "b"), case.site["b"].service_min) == (480, 540, 15)


def test_a_row_merged_whole_is_one_row(read):
    orders = [["customer", "quantity"], ["a", 4], [], ["a", 1]]
    case = read(xlsx(grids([], orders=orders), [("orders", 1, 2, 0), ("orders", 1, 2, 1)]))
    assert [order.quantity for order in case.orders] == [4, 1]


def test_times_past_midnight_are_on_the_next_day():
    case = load_case(FILES / "times-past-midnight.xlsx")
    assert (window(case), window(case, "b")) == ((25 * 60, 26 * 60), (480, 720))


@pytest.mark.parametrize("write", [xlsx, xls, lambda sheets: xlsx(sheets, date_1904=True)])
@pytest.mark.parametrize("shown", ["hh:mm", "h:mm", "h:mm AM/PM", 'hh:mm"+1"', "[h]:mm"])
def test_a_time_cell_keeps_its_days_however_it_is_shown(read, write, shown):
    case = read(write(grids([(1, shown), (25 / 24, shown)], [(2, shown), (2.25, shown)])))
    assert (window(case), window(case, "b")) == ((24 * 60, 25 * 60), (48 * 60, 54 * 60))


def test_an_ods_time_keeps_its_days(read):
    cells = {hours: f'office:value-type="time" office:time-value="PT{hours}H00M00S"/>' for hours in (25, 26)}
    assert window(read(ods(grids([25, 26]), cells=cells))) == (25 * 60, 26 * 60)


@pytest.mark.parametrize("write", [xlsx, xls])
@pytest.mark.parametrize("shown", ["yyyy-mm-dd hh:mm", "m/d/yy h:mm", "hh:mm"])
def test_a_date_and_time_at_midnight_is_a_time(read, write, shown):
    case = read(write(grids([(46083, shown), (46083.5, shown)], [(46083.75, shown), (46084, shown)])))
    assert (window(case), window(case, "b")) == ((0, 720), (1080, 1440))


def test_midnight_is_a_time_in_other_programs_files(read):
    assert window(read(("day.xlsx", xlsx_bytes(grids([datetime(2026, 3, 2), datetime(2026, 3, 3)]))))) == (
        0,
        1440,
    )
    dated = 'office:value-type="date" office:date-value="{}"><text:p>{}</text:p></table:table-cell>'
    cells = {
        77: dated.format("2026-03-02", "02/03/26 00:00"),
        78: dated.format("2026-03-02T06:00:00", "06:00"),
    }
    assert window(read(ods(grids([77, 78]), cells=cells))) == (0, 360)


def test_a_date_that_shows_no_time_is_still_refused(read):
    (problem,) = problems(read, ("day.xlsx", xlsx_bytes(grids([datetime(2026, 3, 2, 8), date(2026, 3, 2)]))))
    assert "no time of day" in problem.message


def as_csv(sheets):
    return "day.zip", zip_bytes({f"{name}.csv": csv_bytes(rows) for name, rows in sheets.items()})


def test_times_with_a_zone_are_read_as_written():
    assert window(load_case(FILES / "iso-times-with-zone"), "Alder") == (480, 720)


@pytest.mark.parametrize(
    "spelling",
    [
        *(f"2026-03-02T{{}}{rest}" for rest in (":00.000Z", ":00+01:00", "-05:00", ":00+0530", ":00+01")),
        *("2026-03-02 {}:00-05:00", "2026-03-02 {}:00 UTC", "2026-03-02 {} GMT+1", "{}:00Z", "{}+01:00"),
    ],
)
def test_any_one_zone_will_do(read, spelling):
    assert window(read(as_csv(grids([spelling.format("08:00"), spelling.format("12:00")])))) == (480, 720)


def test_the_next_day_is_no_zone_and_utc_has_several_names(read):
    case = read(as_csv(grids(["2026-03-02T08:00Z", "2026-03-02T09:00+00:00"], ["01:00+1", "02:00+1"])))
    assert (window(case), window(case, "b")) == ((480, 540), (1500, 1560))


def test_mixed_zones_get_one_message(read):
    shops = (
        [f"2026-03-02T08:00:00{zone}", f"2026-03-02T12:00:00{zone}"] for zone in ("Z", "+01:00", "-05:00")
    )
    (problem,) = problems(read, as_csv(grids(*shops)))
    assert "different time zones" in problem.message
    assert "sites.csv" in problem.file
