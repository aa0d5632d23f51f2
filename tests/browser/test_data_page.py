import math
import re
from datetime import time

import openpyxl
import pytest

from dashboard.data.labels import column_name
from solver import load_case
from solver.files.cases.mapping_file import load_mapping
from tests.support.browser import FIRST_PLAN_MS, choose, go_to, open_with_plan, settle, type_in_cell, upload
from tests.support.spreadsheets import xlsx_bytes
from tests.support.unknown_headings import COLUMNS, MONDAY, TUESDAY

expect = pytest.importorskip("playwright.sync_api").expect

UNTIDY = {
    "Monday": [
        ["Deliveries for Monday"],
        [],
        ["Store", "Lat", "Long", "Wieviel", "Opens", "Closes"],
        ["+1+1 shop", 52.401, 4.933, 4, time(8), "12:00"],
        ["Café *Zuid*", "52,331", "4,878", 6, "6:30 AM", "2 pm"],
        ["007", 52.369, 4.89, 5, None, None],
        [],
        ["Total", None, None, 15],
    ]
}


def download(page, menu, button, path):
    page.get_by_role("button", name=menu, exact=True).click()
    with page.expect_download() as started:
        page.get_by_role("button", name=button).click()
    started.value.save_as(path)
    page.keyboard.press("Escape")
    return path


def pick(page, label, option):
    box = page.get_by_role("combobox", name=label)
    choose(page, box, re.compile(f"^{option}( ·|:|$)"), typed=option)


def give_dock_and_fleet(page):
    for box, value in (("Dock latitude", 52.39), ("Dock longitude", 4.84), ("Trucks", 2), ("Capacity", 10)):
        page.get_by_role("spinbutton", name=box).fill(str(value))
        page.keyboard.press("Enter")
        settle(page)


def printed_drivers_sheets(page, path):
    page.get_by_role("button", name="Plan it").click()
    page.locator(".st-key-headline").wait_for(timeout=FIRST_PLAN_MS)
    settle(page)
    report = page.context.new_page()
    report.set_content(download(page, "Download", "Printable report", path).read_text(encoding="utf-8"))
    report.emulate_media(media="print")
    return " ".join(report.locator(".sheet.driver:visible").all_inner_texts())


def test_unknown_headings_reach_the_driver_and_the_next_file_needs_no_step(page, context, tmp_path):
    page.goto("/data")
    upload(page, "monday.csv", MONDAY)
    expect(page.get_by_text("Import monday")).to_be_in_viewport()
    settle(page)
    for question in ("Where is the dock?", "What is the fleet?"):
        expect(page.get_by_text(question)).to_be_in_viewport()
    expect(page.get_by_text("table is missing")).to_have_count(0)

    pick(page, "Read monday", "Stops")
    for heading, column in COLUMNS.items():
        pick(page, f"Column {heading}", column_name(column))
    give_dock_and_fleet(page)
    page.get_by_text("Firm: never early or late").click()
    settle(page)
    page.get_by_role("button", name="Make the case").dblclick()
    expect(page.get_by_text("2 customers · 2 trucks · 2 orders · 10 pallets ordered")).to_be_visible()
    settle(page)
    sheets = printed_drivers_sheets(page, tmp_path / "monday.html")
    assert "12 Mill Lane" in sheets and "Rear gate only" in sheets

    tab = context.new_page()
    tab.goto("/data")
    upload(tab, "tuesday.csv", TUESDAY)
    expect(tab.get_by_text("Read with the mapping remembered for these headings")).to_be_visible()
    expect(tab.get_by_text("2 customers · 2 trucks · 2 orders · 7 pallets ordered")).to_be_visible()
    settle(tab)
    with tab.expect_download() as started:
        tab.get_by_role("button", name="Save mapping").click()
    saved = load_mapping(started.value.path())
    assert {heading: match.column for heading, match in saved.sheets[0].columns.items()} == COLUMNS
    sheets = printed_drivers_sheets(tab, tmp_path / "tuesday.html")
    assert "7 Dyke Road" in sheets and "Ring twice" in sheets


def test_an_untidy_workbook_becomes_a_downloaded_plan(page, tmp_path):
    page.goto("/data")
    upload(page, "monday.xlsx", xlsx_bytes(UNTIDY))
    page.get_by_role("button", name="Use as quantity").click()
    settle(page)
    give_dock_and_fleet(page)
    page.get_by_role("button", name="Make the case").click()
    expect(page.get_by_text("3 customers · 2 trucks · 3 orders · 15 pallets ordered")).to_be_visible()
    settle(page)

    case = load_case(download(page, "Download case", "Workbook", tmp_path / "case.xlsx"))
    cafe = case.site["Café *Zuid*"]
    assert (cafe.lat, cafe.lon, cafe.opens, cafe.closes) == (52.331, 4.878, 390, 840)

    page.get_by_role("button", name="Plan it").click()
    page.locator(".st-key-headline").wait_for(timeout=FIRST_PLAN_MS)
    settle(page)
    book = openpyxl.load_workbook(download(page, "Download", "Workbook", tmp_path / "plan.xlsx"))
    assert {"+1+1 shop", "Café *Zuid*", "007"} <= {cell for row in book.worksheets[1].values for cell in row}


def test_edits_are_checked_as_they_are_made_and_download(page, tmp_path):
    open_with_plan(page)
    go_to(page, "Data")
    page.get_by_text("Travel minutes").click()
    expect(page.get_by_text("Write closed to forbid a leg")).to_be_visible()
    settle(page)
    type_in_cell(page, 2, 0, "closed")
    page.get_by_text("Arrivals", exact=True).click()
    expect(page.get_by_text("Inbound trucks that someone else routes")).to_be_visible()
    settle(page)

    type_in_cell(page, 2, 1, "soon")
    expect(page.get_by_text("arrivals, row 2, column arrives: 'soon' is not a time")).to_be_visible()
    type_in_cell(page, 2, 1, "7:15 am")
    expect(page.get_by_text("The case has no problems")).to_be_visible()
    settle(page)

    case = load_case(download(page, "Download case", "Zip of CSV files", tmp_path / "case.zip"))
    assert (case.arrivals[1].arrives, case.leg("dock", "C01")[0]) == (435, math.inf)
    assert case.settings == load_case("tehran").with_settings(name=case.settings.name).settings
    assert case.settings.name.startswith("Tehran vegetables (copy)")
