"""The Plan page in a real browser: solving, what is drawn, downloads, and solves that are interrupted."""

import io
import re
import zipfile

import numpy as np
import pytest
from PIL import Image

from solver.figures.palette import SERIES, rgba
from tests.support.browser import choose, headline, open_with_plan, set_solve_time, settle, type_in
from tests.support.jobs import workers_of

expect = pytest.importorskip("playwright.sync_api").expect

DRAWS_MAPS = True
ONE_MINUTE = 7
"""Steps along the solve time's slider."""


def colours_on_map(page, wanted):
    """How many trucks' colours the map's pixels have, once that is `wanted` or drawing has had its time."""
    page.locator(".st-key-map .map-names").wait_for()
    page.locator(".st-key-map .map-still").wait_for(state="detached")
    for _ in range(30):
        pixels = np.array(
            Image.open(io.BytesIO(page.locator(".st-key-map").screenshot())).convert("RGB"), int
        )
        found = sum((abs(pixels - rgba(colour)[:3]).max(axis=2) < 8).sum() > 100 for colour in SERIES)
        if found == wanted:
            break
        page.wait_for_timeout(500)
    return found


def download(page, label):
    with page.expect_download() as event:
        page.get_by_role("button", name=label).click()
    return event.value.path()


def start_solving(page):
    page.locator(".st-key-solve button").click()
    expect(page.locator(".st-key-solve-bar")).to_contain_text("Best so far")


def test_a_new_budget_gives_a_plan_with_routes_bars_and_files(page):
    open_with_plan(page)
    type_in(page, "setting-budget", 1400)
    expect(page.locator(".st-key-standing")).to_contain_text("Budget: $2,000.00 → $1,400.00")
    set_solve_time(page, 1)

    page.locator(".st-key-solve button").click()

    expect(page.locator(".st-key-standing")).to_contain_text(re.compile(r"Best found.*budget \$1,400.00"))
    settle(page)
    assert float(re.sub("[$,]", "", headline(page, "Cost").inner_text())) <= 1400
    trucks = int(re.search(r"(\d) of 6", page.locator(".st-key-limits").text_content())[1])
    assert colours_on_map(page, trucks) == trucks
    # Six farm trucks are unloaded, and each truck is loaded once.
    bars = page.locator(".st-key-gantt .barlayer .point")
    expect(bars.filter(has_text="farm-truck")).to_have_count(6)
    expect(bars.filter(has_text=re.compile("small|medium|large"))).to_have_count(trucks)

    choose(page, "highlight", re.compile("small|medium|large"))
    assert colours_on_map(page, 1) == 1

    page.get_by_role("button", name="Download", exact=True).click()
    assert "xl/workbook.xml" in zipfile.ZipFile(download(page, "Workbook")).namelist()
    assert "Tehran vegetables" in download(page, "Printable report").read_text("utf-8")


def test_a_refresh_finds_the_solve_stop_keeps_its_best_and_a_killed_worker_is_reported(page, server):
    open_with_plan(page)
    set_solve_time(page, ONE_MINUTE + 2)
    start_solving(page)

    page.reload()
    page.get_by_role("button", name="Stop and keep best").click()
    expect(page.locator(".st-key-standing")).to_contain_text("Run: longest shift")
    kept = headline(page, "Longest shift").inner_text()

    start_solving(page)
    max(workers_of(server.pid), key=lambda worker: worker.create_time()).kill()
    expect(page.locator(".st-key-failed-solve")).to_contain_text("ended before it had finished")
    expect(page.locator(".st-key-solve button")).to_be_visible()
    expect(headline(page, "Longest shift")).to_have_text(kept)


def test_the_exact_model_shows_its_bound_live_and_can_be_downloaded(page):
    open_with_plan(page)
    choose(page, "case-choice", "Paper: Tehran vegetables, small", typed="vegetables, small")
    expect(page.get_by_role("heading", name="9 customers")).to_be_visible()
    expect(page.locator(".st-key-headline")).to_be_visible()
    choose(page, "option-method", "Exact model, with proof")
    set_solve_time(page, ONE_MINUTE)

    page.locator(".st-key-solve button").click()

    expect(page.locator(".st-key-solve-bar")).to_contain_text(re.compile("Best so far .* bound .* gap"))
    page.get_by_role("button", name="Stop and keep best").click()
    expect(page.locator(".st-key-standing")).to_contain_text(re.compile("no plan can beat|Proved optimal"))
    settle(page)
    page.get_by_role("button", name="Download", exact=True).click()
    assert download(page, "Exact model (MPS)").read_text().rstrip().endswith("ENDATA")
