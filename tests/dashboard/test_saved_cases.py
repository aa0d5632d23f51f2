"""Saved cases, what-ifs and two tabs, run without a browser."""

from datetime import time

import pytest

from dashboard import state
from solver import load_case, solve
from solver.store import cases
from solver.store.jobs import active_jobs
from solver.store.scenarios import list_scenarios, save_scenario
from tests.support.data_page import labelled, press, run, upload
from tests.support.jobs import until
from tests.support.small_files import files, read
from tests.support.spreadsheets import xlsx_bytes
from tests.support.unknown_headings import MONDAY
from tests.support.worked import result_of, tehran
from tests.support.workspace import (
    case_of,
    do,
    edit_first_order,
    of_case,
    on_page,
    plan_of,
    refreshed,
    saved_of,
    set_budget,
    switch,
    tab,
    text_of,
)


def planned(case):
    return solve(case, iterations=200, workers=1)


@pytest.fixture
def app():
    """On an uploaded case called `orders`. First plans are at hand, so that no worker starts."""
    save_scenario(tehran()[0], result_of(*tehran()), "Best known", reusable=True)
    case = read().with_settings(name="orders")
    save_scenario(case, planned(case), "orders: first look", reusable=True)
    return upload(tab(), files())


def names():
    return sorted(saved.name for saved in cases.list_cases())


def test_a_rename_reaches_the_plan_and_leaves_it_up_to_date(app):
    labelled(app.text_input, "Name of the case").set_value("My depot")
    on_page(press(app, "Rename case"), "plan")
    assert names() == ["My depot"] and app.subheader[0].value == "My depot"
    assert "Out of date" not in text_of(app)


def test_limits_outlast_an_edit_and_can_still_be_reset(app):
    edit_first_order(set_budget(app, 900), 3)
    assert (case_of(app).ordered_load, case_of(app).settings.budget) == (9, 900)
    press(app, "Reset to the case")
    assert (case_of(app).ordered_load, case_of(app).settings.budget) == (9, None)


def test_an_edit_with_problems_waits_through_a_refresh_and_a_new_limit(app):
    again = set_budget(refreshed(edit_first_order(app, "many")), 900)
    assert "many" in again.error[0].value and case_of(again).ordered_load == 10
    edit_first_order(again, 1)
    assert (case_of(again).ordered_load, case_of(again).settings.budget) == (7, 900)
    assert not refreshed(again).error


def test_mended_edits_of_a_sample_go_with_its_copy(app):
    edit_first_order(edit_first_order(switch(app, "tehran"), "many"), 5)
    assert names() == ["Tehran vegetables (copy)", "orders"] and case_of(app).orders[0].quantity == 5
    assert case_of(switch(app, "tehran")) == load_case("tehran") and not app.error


def test_a_workbook_with_times_and_problems_is_kept(app):
    sheets = {
        "sites": [["id", "kind", "x", "y", "opens"], ["dock", "dock", 0, 0], ["a", None, 3, 4, time(8)]],
        "orders": [["customer", "quantity"], ["a", "many"]],
        "vehicles": [["id", "capacity"], ["van", 10]],
    }
    again = edit_first_order(refreshed(upload(app, {"day.xlsx": xlsx_bytes(sheets)})), 2)
    assert case_of(again).site["a"].opens == 480 and names() == ["day", "orders"]
    first = next(saved.id for saved in cases.list_cases() if saved.name == "orders")
    assert not switch(again, first).error


def test_a_half_answered_import_is_kept_with_the_case(app):
    upload(app, {"monday.csv": MONDAY})
    run(labelled(app.selectbox, "Read monday").set_value("stops"))
    run(labelled(app.number_input, "Capacity").set_value(12))
    mine = saved_of(app).id
    assert not any(button.label == "Make the case" for button in switch(app, "tehran").button)
    assert labelled(refreshed(switch(app, mine)).number_input, "Capacity").value == 12


def test_an_earlier_version_says_what_changed_and_comes_back(app):
    edit_first_order(app, 3)
    (label,) = labelled(app.selectbox, "Earlier versions").options
    assert "4" in label and "3" in label
    assert case_of(press(app, "Go back to this version")).ordered_load == 10
    assert "another tab" not in text_of(app)
    assert case_of(press(app, "Go back to this version")).ordered_load == 9


def test_a_case_deleted_in_one_tab_is_marked_in_the_other_and_restored(app):
    other = refreshed(app)
    press(app, "Delete case")
    assert names() == [] and "Deleted **orders**" in text_of(app)
    assert "has been deleted" in text_of(run(other))
    assert saved_of(press(app, "Undo")).name == "orders" and "deleted" not in text_of(run(other))
    assert saved_of(press(press(app, "Delete case"), "Restore case")).name == "orders"


def test_dead_and_old_addresses(app):
    assert "not saved here" in text_of(tab(case="0123")) and "not saved here" in text_of(tab(tab="0123"))
    cases.create_case(cases.SavedCase("1", "Old", "own", None, "tab abc", 0, 0, None), cases_values(app))
    assert saved_of(tab(tab="abc")).name == "Old"


def cases_values(app):
    return {"case": case_of(app), "plan": plan_of(app)}


def test_a_what_if_is_marked_on_pages_and_downloads_and_can_be_kept(app):
    half = read(orders="customer,quantity\na,2\nb,3\n").with_settings(name="orders")
    result, marks = planned(half), []

    def open_it():
        state.open_what_if(half, result, "demand × 0.5", "a point")
        marks[:] = state.file_stem(), *state.plan_marks()

    do(app, open_it)
    assert marks == ["what-if-orders-demand-0-5", "A what-if: orders, demand × 0.5."]
    for page in ("plan", "scenarios", "data"):
        assert "**What-if:** orders, demand × 0.5" in text_of(on_page(app, page))
    assert case_of(press(app, "Back to orders")).ordered_load == 10
    press(do(app, open_it), "Keep as a case")
    assert names() == ["orders", "orders, demand × 0.5"] and "What-if:" not in text_of(app)


def test_a_scenario_opens_in_the_case_with_its_tables_or_else_beside_the_open_one(app):
    tight = case_of(set_budget(app, 900)).with_settings(budget=500.0, name="Its old name")
    opened = tab(scenario=save_scenario(tight, planned(tight), "Tight"))
    assert (saved_of(opened).id, case_of(opened).settings.budget) == (saved_of(app).id, 500)
    assert case_of(press(opened, "Go back to this version")).settings.budget == 900

    other = read(orders="customer,quantity\na,1\n")
    beside = saved_of(tab(scenario=save_scenario(other, planned(other), "From a colleague")))
    assert (beside.kind, beside.name) == ("what_if", "From a colleague")


def test_solve_takes_a_limit_typed_with_the_click_and_lands_quietly_in_a_second_tab(app):
    do(app, lambda: state.change_solve_options(seconds=1.0))
    before = len(list_scenarios())
    of_case(app.number_input, "setting-budget").set_value(900)
    run(app.button("solve").click())
    other = refreshed(app)
    for job in active_jobs():
        until(job.id)
    for each in (run(app), run(other), run(app)):
        assert plan_of(each).case.settings.budget == 900 and "another tab" not in text_of(each)
    assert names() == ["orders"] and len(list_scenarios()) == before + 1
