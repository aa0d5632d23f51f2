"""The map with the network blocked, and then with tiles."""

import math
import re

import pytest

from solver import load_case
from solver.figures.map_canvas import screen_points
from solver.figures.site_positions import site_positions
from tests.support.browser import open_with_plan

expect = pytest.importorskip("playwright.sync_api").expect

DRAWS_MAPS = True
PLAIN_STYLE = {"version": 8, "sources": {}, "layers": [{"id": "ground", "type": "background"}]}


def test_a_map_has_places_a_true_scale_and_whole_tooltips_until_tiles_take_over(page):
    open_with_plan(page)
    names = page.locator(".st-key-map .map-names")

    def says(pattern):
        expect(names).to_have_attribute("aria-label", re.compile(pattern))

    for text in (
        "Street tiles could not load",
        "TEHRAN",
        "Customer 15",
        "Positions are illustrative",
        "GeoNames",
    ):
        says(text)

    # Customer 12 is the furthest east, so its tooltip reaches past the map's edge.
    box, case = names.bounding_box(), load_case("tehran")
    spots = screen_points(site_positions(case), (box["width"], box["height"]))
    tip = page.locator(".deck-tooltip:popover-open")
    for step in range(40):
        page.mouse.move(box["x"] + spots["C12"][0] + step % 2, box["y"] + spots["C12"][1])
        page.wait_for_timeout(250)
        if tip.is_visible():
            break
    expect(tip).to_contain_text("Customer 12")
    whole = tip.bounding_box()
    assert (
        box["x"] + box["width"] < whole["x"] + whole["width"] < 1366
        and 0 < whole["y"] < 768 - whole["height"]
    )

    # The bar is the longest 1, 2 or 5 km within 112 pixels. Each click halves what a pixel covers.
    km_east = 111.2 * math.cos(math.radians(35.7)) * (case.site["C12"].lon - case.dock.lon)
    assert 5 < 112 * km_east / (spots["C12"][0] - spots["dock"][0]) < 8
    says("; 5 km;")
    for bar in ("; 2 km;", "; 1 km;"):
        page.locator(".st-key-map .mapboxgl-ctrl-zoom-in").click()
        says(bar)

    cors = {"Access-Control-Allow-Origin": "*"}
    page.route("**/style.json*", lambda route: route.fulfill(json=PLAIN_STYLE, headers=cors))
    page.reload()
    expect(page.locator(".st-key-map [data-tiles]")).to_have_attribute("data-tiles", "loaded")
    expect(page.locator(".st-key-map .mapboxgl-canvas")).to_be_visible()
    says("Customer 15")
    assert not re.search("could not load|TEHRAN", names.get_attribute("aria-label"))
