"""The still map, which a browser without WebGL keeps."""

import pytest

from tests.support.browser import choose, open_with_plan

expect = pytest.importorskip("playwright.sync_api").expect


def test_a_map_shows_without_webgl_and_does_not_outlive_its_place(page):
    open_with_plan(page)
    expect(page.locator(".st-key-map .map-still")).to_be_visible()

    # Its cards take the place of the map that is shown while its first plan is on the way.
    choose(page, "case-choice", "Houston stores", typed="Houston stores")
    expect(page.locator(".st-key-baseline-map .map-still")).to_be_visible()
    expect(page.locator(".st-key-map .map-still")).to_be_visible()
    expect(page.locator(".map-still")).to_have_count(2)
