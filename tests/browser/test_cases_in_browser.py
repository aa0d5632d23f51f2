"""No ordinary use loses a case. The server is shared, so each test gives its case a name of its own."""

import re

import pytest

from solver import load_case
from solver.files.cases.write import case_bytes
from tests.support.browser import (
    FIRST_PLAN_MS,
    choose,
    go_to,
    input_of,
    new_context,
    open_with_plan,
    running_dashboard,
    settle,
    type_in,
    type_in_cell,
    upload,
)
from tests.support.small_files import read
from tests.support.unknown_headings import MONDAY

expect = pytest.importorskip("playwright.sync_api").expect

SAMPLE = "Paper: Tehran vegetables"


def add_case(page, name):
    page.goto("/data")
    upload(page, "case.json", case_bytes(read().with_settings(name=name), ".json"))
    expect_open(page, name)
    settle(page)


def expect_open(page, name):
    expect(page.locator(input_of("case-choice"))).to_have_value(name)


def budget(page):
    return page.locator(input_of("setting-budget"))


def button(page, name):
    return page.get_by_role("button", name=name).locator("visible=true")


def press(page, name):
    button(page, name).click()
    settle(page)


def switch(page, name):
    choose(page, "case-choice", name, typed=name)


def open_menu(page):
    settle(page)
    if not button(page, "Duplicate").count():
        press(page, "Manage")


def edit_first_order(page, text):
    page.get_by_text("Orders", exact=True).click()
    settle(page)
    type_in_cell(page, 3, 0, text)


def test_a_case_outlasts_opening_and_editing_a_sample(page):
    add_case(page, "Alder depot")
    page.get_by_role("tab", name="Samples").click()
    choose(page, "data-sample", SAMPLE)
    press(page, "Open this sample")
    expect_open(page, SAMPLE)
    page.get_by_text("Arrivals", exact=True).click()
    settle(page)
    type_in_cell(page, 2, 1, "7:15")
    expect_open(page, re.compile(r"Tehran vegetables \(copy\)"))

    switch(page, "Alder depot")
    expect(page.get_by_text("2 orders · 10 pallets ordered")).to_be_visible()
    switch(page, SAMPLE)
    press(page, "Download case")
    with page.expect_download() as started:
        button(page, "Zip").click()
    assert started.value.suggested_filename == "tehran-vegetables-case.zip"


def test_a_point_of_another_cases_study_is_a_what_if_with_a_way_back(page, tmp_path):
    add_case(page, "Birch depot")
    go_to(page, "Sensitivity")
    page.get_by_test_id("stMain").get_by_label("Seconds", exact=True).fill("2")
    page.keyboard.press("Enter")
    settle(page)
    press(page, "Alborz: chilled trucks")
    page.locator(".st-key-findings").wait_for(timeout=FIRST_PLAN_MS)
    press(page, "Open plan")

    banner = page.locator(".st-key-banner-what-if")
    expect(page.locator(".st-key-headline")).to_be_visible()
    expect(banner).to_contain_text("Food and medicine")
    go_to(page, "Data")
    expect(banner).to_be_visible()
    press(page, "Download case")
    with page.expect_download() as started:
        button(page, "Zip").click()
    started.value.save_as(path := tmp_path / started.value.suggested_filename)
    assert path.name.startswith("what-if-food") and load_case(path).settings.name.startswith("A what-if")
    page.keyboard.press("Escape")
    press(page, "Back to Birch depot")
    expect(page.get_by_text("2 orders · 10 pallets ordered")).to_be_visible()
    expect(banner).to_have_count(0)


def test_a_second_refresh_during_loading_and_the_plain_address(page, context):
    add_case(page, "Cedar depot")
    page.reload(wait_until="commit")
    page.get_by_test_id("stSidebar").wait_for()
    page.reload()
    expect_open(page, "Cedar depot")

    other = context.new_page()
    other.goto("/")
    expect(other.locator(".st-key-banner-carry-on")).to_contain_text("Cedar depot")
    press(other, "Carry on")
    expect_open(other, "Cedar depot")


def test_switching_case_keeps_edits_and_limits_and_back_keeps_the_case(page):
    add_case(page, "Elm depot")
    type_in(page, "setting-budget", 900)
    edit_first_order(page, "-4")
    expect(page.get_by_text("1 problem to mend")).to_be_visible()
    go_to(page, "Scenarios")
    switch(page, SAMPLE)
    expect(budget(page)).to_have_value("2000")
    switch(page, "Elm depot")

    page.go_back()
    expect(page.get_by_text("1 problem to mend")).to_be_visible()
    expect(budget(page)).to_have_value("900")


def test_two_tabs_never_overwrite_each_other(page, context):
    add_case(page, "Fir depot")
    go_to(page, "Plan")
    page.locator(".st-key-headline").wait_for(timeout=FIRST_PLAN_MS)
    settle(page)
    other = context.new_page()
    open_with_plan(other, page.url)
    type_in(page, "setting-budget", 800)
    type_in(other, "setting-budget", 700)

    expect(other.locator(".st-key-banners")).to_contain_text("Both are kept")
    expect_open(other, "Fir depot (other tab)")
    for tab, figure in ((page, "800"), (other, "700")):
        tab.reload()
        expect(budget(tab)).to_have_value(figure)


def test_rename_duplicate_and_delete_each_act_once_on_what_was_just_typed(page):
    add_case(page, "Hazel depot")
    open_menu(page)
    page.get_by_label("Name of the case").fill("Holly depot")
    button(page, "Rename case").dblclick()
    expect_open(page, "Holly depot")
    open_menu(page)
    button(page, "Duplicate").dblclick(delay=60)
    expect_open(page, "Holly depot (copy)")
    open_menu(page)
    button(page, "Delete case").dblclick(delay=60)
    expect(page.locator(".st-key-banner-deleted")).to_contain_text("Deleted Holly depot (copy).")
    expect_open(page, "Holly depot")
    settle(page)
    press(page, "Undo")
    expect_open(page, "Holly depot (copy)")


def test_solve_uses_a_limit_that_was_typed_and_not_yet_entered(page):
    add_case(page, "Larch depot")
    go_to(page, "Plan")
    page.locator(".st-key-headline").wait_for(timeout=FIRST_PLAN_MS)
    settle(page)
    budget(page).fill("777")
    page.locator(".st-key-solve button").click()
    toast = page.get_by_test_id("stToast")
    expect(toast).to_contain_text("budget $777.00")
    assert toast.bounding_box()["y"] > page.viewport_size["height"] / 2


def test_a_restart_keeps_the_case_its_limits_and_a_half_answered_import(browser, tmp_path):
    with running_dashboard(tmp_path) as server:
        context = new_context(browser, server)
        page = context.new_page()
        add_case(page, "Oak depot")
        type_in(page, "setting-budget", 900)
        upload(page, "monday.csv", MONDAY)
        page.get_by_role("spinbutton", name="Capacity").fill("12")
        page.keyboard.press("Enter")
        settle(page)
        page.close()

    with running_dashboard(tmp_path, port=server.port):
        page = context.new_page()
        page.goto("/data")
        press(page, "Carry on")
        expect(page.get_by_role("spinbutton", name="Capacity")).to_have_value("12")
        expect(budget(page)).to_have_value("900")
        context.close()
    assert "Traceback" not in server.log.read_text()
