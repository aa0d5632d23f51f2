"""The day picker, the Days page and today's orders, run without a browser."""

import pytest

from dashboard import app as frame
from dashboard import cases, state
from dashboard.days import page
from solver import solve
from solver.jobs.context import JobContext
from solver.jobs.study_jobs import days_job
from solver.store.database import DATA_VARIABLE, writing
from solver.store.jobs import Job
from solver.store.scenarios import save_scenario
from solver.store.values import get_value, put_value
from solver.studies.searches import Effort
from tests.support.data_page import run, upload
from tests.support.weeks import ROUTES, week_files
from tests.support.workspace import (
    case_of,
    do,
    edit_first_order,
    of_case,
    on_page,
    plan_of,
    refreshed,
    saved_of,
    tab,
    text_of,
)


@pytest.fixture
def app(tmp_path, monkeypatch):
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path))
    monkeypatch.setattr(frame, "ensure_plan", lambda: None)
    return upload(tab(), week_files(current_routes=ROUTES))


def pick(app, day):
    return run(of_case(app.selectbox, "day").set_value(day))


def test_pages_work_on_the_picked_day_and_the_data_page_on_all(app):
    assert (case_of(app).date, case_of(app).ordered_load) == ("Mon", 10)
    edit_first_order(pick(app, "Tue"), 1)
    assert case_of(refreshed(app)).ordered_load == 3
    assert case_of(pick(app, "Mon")).ordered_load == 7


@pytest.mark.slow
def test_a_scenario_opens_on_its_own_day(app):
    monday, week = case_of(app), saved_of(app).id
    saved = save_scenario(monday, solve(monday, iterations=20), "Tidy")
    do(pick(app, "Tue"), lambda: cases.open_scenario(saved, "Tidy"))
    assert (saved_of(app).id, case_of(app).date, plan_of(app).case.date) == (week, "Mon", "Mon")
    assert plan_of(pick(app, "Tue")) is None


@pytest.mark.slow
def test_two_tabs_that_pick_days_stay_on_one_case(app):
    monday = case_of(app)
    do(app, lambda: state.set_plan(monday, solve(monday, iterations=20), "Monday's"))
    other = refreshed(app)
    pick(app, "Tue")
    pick(other, "Tue")
    assert (saved_of(other).id, plan_of(other)) == (saved_of(app).id, None)
    assert plan_of(pick(other, "Mon")).title == "Monday's"


def test_todays_orders_take_one_upload(app):
    run(app.file_uploader(key="data-orders-0").set_value(("today.csv", b"store,qty\nb,2\n", "text/csv")))
    assert [(order.customer, order.quantity) for order in case_of(app).orders] == [("b", 2)]


def test_every_day_is_planned_and_each_keeps_its_plan(app, monkeypatch):
    def in_this_process(slot, target, title, case, effort, close_to):
        with writing() as connection:
            days = days_job(JobContext("job", 1), case, Effort(0.1, effort.seed), close_to)
            stored = put_value(connection, days)
        monkeypatch.setattr(Job, "result", lambda job: get_value(stored))
        monkeypatch.setattr(Job, "arguments", lambda job: {"case": case})
        monkeypatch.setattr(
            page, "follow_job", lambda slot: Job("job", title, "done", 1, "", "", False, 0, 0)
        )

    monkeypatch.setattr(page, "start_job", in_this_process)
    run(on_page(app, "days").selectbox(key="days-close-to").set_value("Mon"))
    run(app.button(key="plan-days").click())
    assert list(app.dataframe[0].value["Day"]) == ["Mon", "Tue", "In all"]
    assert "keep their truck: 1 of 1" in text_of(app)
    assert "Savings page" in [button.label for button in app.get("download_button")]
    run(app.button(key="open-day-Tue").click())
    assert (case_of(app).date, plan_of(app).result.measures["cost"]) == ("Tue", 10)
    assert plan_of(pick(on_page(app, "data"), "Mon")) is None
    again = plan_of(refreshed(pick(app, "Tue")))
    assert (again.case.date, again.result.measures["cost"]) == ("Tue", 10)
