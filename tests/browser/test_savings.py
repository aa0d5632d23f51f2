"""From a week's workbook and a route sheet to one printed page."""

import math
import re

import pytest

from tests.support.browser import FIRST_PLAN_MS, go_to, set_solve_time, settle, upload
from tests.support.spreadsheets import xlsx_bytes
from tests.support.study_pages import button, type_into

expect = pytest.importorskip("playwright.sync_api").expect

DAYS = [f"2026-03-0{day}" for day in range(2, 7)]
SHOPS = range(1, 13)
WEEK = {
    "sites": [
        ["id", "name", "kind", "x", "y"],
        ["dock", "Depot", "dock", 0, 0],
        *(
            [
                f"s{n}",
                f"Shop {n}",
                "customer",
                (20 + n % 3 * 7) * math.cos(n / 2),
                (12 + n % 4 * 3) * math.sin(n / 2),
            ]
            for n in SHOPS
        ),
    ],
    "orders": [
        ["date", "customer", "product", "quantity"],
        *([day, f"s{n}", "milk", 1 + (n + turn) % 3] for turn, day in enumerate(DAYS) for n in SHOPS),
    ],
    "products": [["id", "shelf_life_min"], ["milk", 2880]],
    "vehicles": [
        ["id", "count", "capacity", "fixed_cost", "cost_per_km", "co2_kg_per_km"],
        ["van", 4, 10, 60, 0.8, 0.3],
    ],
    "settings": [["key", "value"], ["name", "An invented week"], ["start", "06:00"]],
}
# Each van takes every fourth shop, and so drives right round the ring.
ROUTES = "Truck,Site\n" + "".join(f"van {van},Shop {n}\n" for van in range(1, 5) for n in SHOPS[van - 1 :: 4])


def opened_download(page, path):
    with page.expect_download(timeout=FIRST_PLAN_MS) as started:
        button(page, "Savings page").click()
    started.value.save_as(path)
    tab = page.context.new_page()
    tab.set_content(path.read_text())
    return tab


def test_a_week_and_a_route_sheet_give_one_printed_page(page, tmp_path):
    page.goto("/data")
    settle(page)
    set_solve_time(page, 0)
    upload(page, "week.xlsx", xlsx_bytes(WEEK))
    # The sample has a "Plan it" too.
    expect(page.get_by_text("Your files are read, and are now the case.")).to_be_visible()
    page.get_by_role("button", name="Plan it").click()
    page.locator(".st-key-headline").wait_for(timeout=FIRST_PLAN_MS)
    settle(page)
    button(page, "Baseline").click()
    upload(page.locator(".st-key-route-sheet"), "routes.csv", ROUTES.encode())
    expect(page.locator(".st-key-saving")).to_contain_text("less than the baseline")
    page.keyboard.press("Escape")
    settle(page)
    expect(page.locator(".st-key-baseline-map")).to_be_visible()
    expect(page.get_by_text("Out of date")).to_have_count(0)

    go_to(page, "Days")
    type_into(page, "Seconds", "2")
    button(page, "Plan every day").click()
    printed = opened_download(page, tmp_path / "savings.html")

    expect(printed.locator(".verdict")).to_contain_text("less than the baseline over 5 days.")
    expect(printed.locator(".by-day td:first-child")).to_have_text(DAYS)
    expect(printed.locator("svg.map")).to_have_count(2)
    for paper in ("A4", "Letter"):
        pdf = printed.pdf(path=tmp_path / f"{paper}.pdf", format=paper)
        assert len(re.findall(rb"/Type\s*/Page\b", pdf)) == 1
