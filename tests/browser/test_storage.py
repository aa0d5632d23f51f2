"""Work saved by release bbcfb24 opens in the dashboard, and a store that is out of order is explained."""

import sqlite3
from contextlib import closing

import pytest

from tests.support.browser import go_to, headline, open_with_plan, running_dashboard, settle
from tests.support.old_store import MONDAY, old_tabs, put_old_store

expect = pytest.importorskip("playwright.sync_api").expect


@pytest.fixture(scope="module")
def server(browser_is_installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("upgraded")
    put_old_store(folder / "data")
    with running_dashboard(folder) as server:
        yield server


def shown(page, text):
    expect(page.get_by_text(text).locator("visible=true").first).to_be_visible()
    expect(page.get_by_test_id("stException")).to_have_count(0)


def test_an_old_tabs_address_opens_its_case_plan_and_day(page, server):
    open_with_plan(page, f"/?tab={old_tabs()[1]}")
    shown(page, "My depot")

    go_to(page, "Adjust")

    shown(page, "05:50")
    expect(page.get_by_role("button", name="Undo").first).to_be_enabled()
    assert "crossdock.schema-1.sqlite" in server.log.read_text()


def test_an_old_link_opens_its_scenario(page):
    open_with_plan(page, f"/?scenario={MONDAY}")

    expect(headline(page, "Cost")).to_contain_text("$88")


def test_under_a_lock_the_plan_opens_and_solve_says_why_it_cannot_start(page, server):
    with closing(sqlite3.connect(server.data / "crossdock.sqlite", timeout=60)) as other:
        other.execute("BEGIN EXCLUSIVE")
        open_with_plan(page, f"/?scenario={MONDAY}")
        page.locator(".st-key-solve-bar").get_by_role("button", name="Solve").click()
        settle(page)

        shown(page, "locked by another program")
        expect(headline(page, "Cost")).to_contain_text("$88")
