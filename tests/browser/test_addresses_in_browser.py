import pytest

from tests.support.browser import FIRST_PLAN_MS, settle, upload
from tests.support.tiny_map import write_tiny_map

expect = pytest.importorskip("playwright.sync_api").expect

DRAWS_MAPS = True
SHEET = b"""Customer,Street,Number,Town,Quantity
Bakery,High St,12,Testheim,2
Cafe *Ost*,Hihg Street,20,Testheim,3
Farm,Mill Road,3,Testheim,1
Kiosk,Nowhere,1,,1
"""


def enter(page, label, text):
    box = page.get_by_label(label).and_(page.locator("input"))
    box.fill(text)
    box.press("Enter")
    settle(page)


def press(page, name):
    page.get_by_role("button", name=name).click()
    settle(page)


def point_on_map(page):
    """A busy map can miss a click."""
    box, pointed = (
        page.locator(".st-key-data-address-map").bounding_box(),
        page.get_by_text("(1) Where you pointed"),
    )
    for attempt in range(5):
        page.mouse.move(box["x"] + 200 + attempt, box["y"] + 150)
        page.wait_for_timeout(1500)
        page.mouse.click(box["x"] + 200 + attempt, box["y"] + 150)
        page.wait_for_timeout(700)
        settle(page)
        if pointed.count():
            break
    expect(pointed).to_be_visible()


def test_a_sheet_of_addresses_is_reviewed_and_planned(page, tmp_path):
    page.goto("/data")
    upload(page, "addresses.csv", SHEET)
    for label, text in (("Dock address", "7 Ring Road, Testheim"), ("Trucks", "1"), ("Capacity", "10")):
        enter(page, label, text)
    press(page, "Make the case")
    expect(page.get_by_text("Find 5 sites by address")).to_be_visible()
    upload(page, "testheim.osm.pbf", write_tiny_map(tmp_path).read_bytes())
    expect(page.get_by_role("combobox", name="First, in this map")).to_have_value("testheim.osm.pbf")
    press(page, "Find the addresses")
    expect(page.get_by_text("3 house · 1 town · 1 none. 3 to decide")).to_be_visible()
    expect(page.get_by_role("button", name="Use these positions")).to_be_disabled()
    press(page, "Accept")

    page.reload()
    expect(page.get_by_text("2 to decide")).to_be_visible()
    settle(page)
    point_on_map(page)
    press(page, "Accept")
    expect(page.get_by_text("Nothing was found")).to_be_visible()
    enter(page, "Or give another address", "49.995, 10.03")
    expect(page.get_by_text("2 given · 3 house. All are settled")).to_be_visible()

    press(page, "Use these positions")
    press(page, "Plan it")
    page.locator(".st-key-headline").wait_for(timeout=FIRST_PLAN_MS)
