"""The day picker and the Days page, on a generated week."""

import pytest

from tests.support.browser import FIRST_PLAN_MS, choose, go_to, input_of, set_solve_time, settle
from tests.support.study_pages import button, type_into
from tests.support.weeks import generated_week

expect = pytest.importorskip("playwright.sync_api").expect


def expect_plan_for(page, day):
    page.locator(".st-key-headline").wait_for(timeout=FIRST_PLAN_MS)
    expect(page.get_by_test_id("stMain").get_by_role("heading").first).to_contain_text(f", {day}")
    expect(page.locator(input_of("day"))).to_have_value(day)
    settle(page)
    expect(page.get_by_text("Out of date")).to_have_count(0)


def test_each_day_keeps_its_solve_and_the_week_stays_close_to_one(page, tmp_path):
    page.goto("/data")
    settle(page)
    files = generated_week(shops=20, days=3).items()
    chosen = [{"name": name, "mimeType": "text/csv", "buffer": content} for name, content in files]
    page.locator("input[type=file]").first.set_input_files(chosen)
    page.locator(input_of("day")).wait_for()
    go_to(page, "Plan")
    expect_plan_for(page, "Mon")

    set_solve_time(page, 2)
    page.locator(".st-key-solve button").click()
    page.get_by_role("button", name="Stop and keep best").wait_for()
    choose(page, "day", "Tue")
    expect_plan_for(page, "Tue")
    page.reload()
    expect_plan_for(page, "Tue")
    page.screenshot(path=tmp_path / "picker.png")
    choose(page, "day", "Mon")
    expect(page.get_by_text("Run: cost")).to_be_visible()
    expect_plan_for(page, "Mon")

    go_to(page, "Days")
    choose(page, "days-close-to", "The plan for Mon")
    type_into(page, "Seconds", "1")
    button(page, "Plan every day").click()
    expect(page.get_by_text("Sites that keep their truck")).to_be_visible()
    settle(page)
    page.screenshot(path=tmp_path / "days.png")
    button(page, "Open Wed").click()
    expect_plan_for(page, "Wed")
