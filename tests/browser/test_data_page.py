import math
from datetime import time

import openpyxl
import pytest

from solver import load_case
from tests.support.browser import FIRST_PLAN_MS, go_to, open_with_plan, settle
from tests.support.spreadsheets import xlsx_bytes

expect = pytest.importorskip("playwright.sync_api").expect

UNTIDY = {
    "Monday": [
        ["Deliveries for Monday"],
        [],
        ["Store", "Lat", "Long", "Skids", "Opens", "Closes"],
        ["+1+1 shop", 52.401, 4.933, 4, time(8), "12:00"],
        ["Café *Zuid*", "52,331", "4,878", 6, "6:30 AM", "2 pm"],
        ["007", 52.369, 4.89, 5, None, None],
        [],
        ["Total", None, None, 15],
    ]
}


def upload(page, name, data):
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})


def download(page, menu, button, path):
    page.get_by_role("button", name=menu, exact=True).click()
    with page.expect_download() as started:
        page.get_by_role("button", name=button).click()
    started.value.save_as(path)
    page.keyboard.press("Escape")
    return path


def test_an_untidy_workbook_becomes_a_downloaded_plan(page, tmp_path):
    page.goto("/data")
    upload(page, "monday.xlsx", xlsx_bytes(UNTIDY))
    expect(page.get_by_text("'Skids' is not a known column")).to_be_visible()
    settle(page)

    page.get_by_role("button", name="Use as quantity").click()
    settle(page)
    for box, value in (
        ("Dock latitude", 52.39),
        ("Dock longitude", 4.84),
        ("Trucks", 2),
        ("Capacity of each", 10),
    ):
        page.get_by_role("spinbutton", name=box).fill(str(value))
        page.keyboard.press("Enter")
        settle(page)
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


def type_in_cell(page, rights, downs, text):
    """The grid is a canvas, so its cells are reached by the keyboard, from the first."""
    page.locator(".st-key-data-tables .dvn-scroller").click(position={"x": 40, "y": 48})
    page.wait_for_timeout(500)
    for key in ["ArrowRight"] * rights + ["ArrowDown"] * downs + ["Enter"]:
        page.keyboard.press(key, delay=150)
    page.locator(".gdg-input").fill(text)
    page.keyboard.press("Enter", delay=150)
    settle(page)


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
    assert case.settings == load_case("tehran").settings
