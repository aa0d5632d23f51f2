"""The Scenarios page, links and tabs in a real browser, each test on a server with two saved runs."""

import json

import pytest

from solver.store.database import DATA_VARIABLE
from solver.store.scenarios import list_scenarios, save_scenario
from tests.support.browser import input_of, new_context, open_with_plan, running_dashboard, settle
from tests.support.worked import result_of, tehran

expect = pytest.importorskip("playwright.sync_api").expect

ODD_NAME = "*a* [b](c) <b>x</b> :smile:"


@pytest.fixture
def saved(tmp_path, monkeypatch):
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path / "data"))
    case, plan = tehran()
    tight = case.with_settings(budget=1600.0)
    return [
        save_scenario(case, result_of(case, plan), "Usual", reusable=True),
        save_scenario(tight, result_of(tight, plan), "Tight"),
    ]


@pytest.fixture
def page(saved, browser, tmp_path):
    with running_dashboard(tmp_path) as server, new_context(browser, server) as context:
        yield context.new_page()
    assert "Traceback" not in server.log.read_text()


def press(page, name):
    page.get_by_role("button", name=name).locator("visible=true").last.click()
    settle(page)


def names():
    return [scenario.name for scenario in list_scenarios()]


def budget(page):
    return page.locator(input_of("setting-budget"))


def test_compare_rename_delete_undo_export_import_and_open(page):
    page.goto("/scenarios")
    expect(page.locator(".st-key-comparison")).to_contain_text("Budget: $2,000.00 → $1,600.00")
    settle(page)
    with page.expect_download() as exported:
        press(page, "Export all")
    # The table is a canvas. This unticks its second row, the older run.
    table = page.locator(".st-key-scenario-list .dvn-scroller")
    table.hover(position={"x": 16, "y": 76})
    table.click(position={"x": 16, "y": 76}, delay=100)
    expect(page.get_by_text("1 ticked")).to_be_visible()

    press(page, "Rename")
    page.get_by_role("dialog").get_by_label("Name").fill(ODD_NAME)
    press(page, "Save the name")
    expect(page.get_by_role("dialog")).to_be_hidden()
    page.locator(".st-key-delete-scenarios button").click()
    expect(page.locator(".st-key-undo")).to_contain_text("Deleted")
    assert f"Deleted {ODD_NAME}." in page.locator(".st-key-undo").inner_text().replace("\u2060", "")
    assert names() == ["Usual"]
    press(page, "Undo")
    expect(page.get_by_text("1 ticked")).to_be_visible()
    assert names() == [ODD_NAME, "Usual"]

    data = json.loads(exported.value.path().read_bytes())
    data["scenarios"][0] |= {"id": "abcdef", "name": "From a colleague"}
    press(page, "Import")
    file = {"name": "theirs.json", "mimeType": "application/json", "buffer": json.dumps(data).encode()}
    page.locator("input[type=file]").set_input_files(file)
    expect(page.get_by_text("Imported 1. Already here: 1.")).to_be_visible()
    assert names()[0] == "From a colleague"
    page.keyboard.press("Escape")

    page.locator(".st-key-open-scenario button").click()
    expect(page.locator(".st-key-standing")).to_contain_text("[b](c) <b>x</b>")
    expect(budget(page)).to_have_value("1600")


def test_a_link_opens_its_scenario_in_the_sample_that_has_its_tables(page, saved):
    open_with_plan(page, f"/?scenario={saved[1]}")

    expect(page.locator(".st-key-standing")).to_contain_text("Run: Tight")
    expect(budget(page)).to_have_value("1600")
    expect(page.locator(input_of("case-choice"))).to_have_value("Paper: Tehran vegetables")
    page.wait_for_url("**/?case=*")
