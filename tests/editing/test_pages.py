"""The Adjust, Stress test and Present pages without a browser: each tool, and the awkward states."""

import pytest
from streamlit.testing.v1 import AppTest

from solver.plan.model import Plan
from solver.store import cases
from solver.store.scenarios import list_scenarios
from tests.support.cases import door, make_case, vehicle
from tests.support.days import VAN_3, small_day
from tests.support.worked import result_of, worked
from tests.support.working_days import one_drop


def draw_page():
    from importlib import import_module

    import streamlit as st

    from dashboard import state

    if opened := st.session_state.pop("open", None):
        state.set_plan(*opened, "As planned")
    if settings := st.session_state.pop("settings", None):
        state.change_settings(**settings)
    import_module(f"dashboard.{st.session_state['page']}.page").show()
    st.session_state["shown"] = state.current_plan()


@pytest.fixture
def opened(tmp_path, monkeypatch):
    monkeypatch.setenv("CROSSDOCK_DATA", str(tmp_path))

    def open_page(page, case=None, plan=None, tool="Stops"):
        app = AppTest.from_function(draw_page, default_timeout=60)
        app.session_state["page"], app.session_state["tool"] = page, tool
        app.session_state["open"] = case and (case, result_of(case, plan))
        return ran(app)

    return open_page


def ran(app_or_widget):
    app = app_or_widget.run()
    assert not app.exception
    return app


def shown(app):
    return app.session_state["shown"]


def words(elements):
    return " ".join(element.value for element in elements).replace("\\", "")


@pytest.mark.parametrize("page", ["adjust", "stress", "present"])
def test_with_no_plan_a_page_says_how_to_get_one(opened, page):
    assert "Press **Solve**" in words(opened(page).info)


@pytest.mark.parametrize(
    ("page", "said"), [("stress", "no order is at risk"), ("present", "nothing to play")]
)
def test_a_day_with_no_orders_is_explained(opened, page, said):
    assert said in words(opened(page, make_case(vehicle()), Plan()).info)


def test_presenting_an_unsaved_plan_saves_it_once_for_its_link(opened):
    day = small_day()
    app = ran(opened("present", day.case, day.plan))
    assert [(each.id, each.name) for each in list_scenarios()] == [(shown(app).scenario, "As planned")]


def test_a_stop_goes_where_the_planner_says_even_if_that_breaks_a_rule(opened):
    day = small_day(capacity=4)
    app = ran(opened("adjust", day.case, day.plan).selectbox("move-site").set_value("c"))
    app = ran(app.selectbox("move-to").set_value("van 1"))
    app = ran(ran(app.selectbox("move-position").set_value("1")).button("move-chosen").click())
    assert shown(app).result.plan.trip["van-1"].sites == ("a", "c", "b")
    [overload] = shown(app).result.evaluation.violations
    assert overload.rule == "capacity" and overload.message in words(app.error)


def test_a_door_is_changed(opened):
    day = small_day(door("S2", "shipping"))
    app = ran(opened("adjust", day.case, day.plan, "Doors").button("change-door").click())
    assert shown(app).result.plan.trip["van-1"].door == "S2"


def test_an_edit_marks_the_plan_until_it_is_undone_and_a_pin_does_not(opened):
    day = small_day(door("S2", "shipping"))
    app = ran(opened("adjust", day.case, day.plan, "Doors").button("change-door").click())
    assert shown(app).result.edited
    assert not shown(ran(app.button("undo").click())).result.edited
    assert shown(ran(app.button("redo").click())).result.edited
    pinned = ran(opened("adjust", day.case, day.plan, "Pins").button("add-pin").click())
    assert shown(pinned).result.plan.pins and not shown(pinned).result.edited


def test_a_truck_is_taken_out_and_put_back(opened):
    day = small_day(capacity=4)
    app = ran(opened("adjust", day.case, day.plan, "Trucks").button("take-out").click())
    assert set(shown(app).result.evaluation.timeline.trucks) == {("van", 2), VAN_3}
    assert "van 1" not in app.selectbox("out-truck").options
    assert "van 1" in ran(app.button("put-back-0").click()).selectbox("out-truck").options


@pytest.mark.parametrize("kind", ["A trip", "A stop's truck", "A door", "A promised time"])
def test_a_pin_as_first_offered_is_one_that_the_plan_keeps(opened, kind):
    case, plan = worked()
    app = ran(opened("adjust", case, plan, "Pins").selectbox("pin-kind").set_value(kind))
    pinned = shown(ran(app.button("add-pin").click())).result
    assert (len(pinned.plan.pins), pinned.plan.trips, pinned.evaluation.feasible) == (1, plan.trips, True)


def test_undo_takes_back_an_events_change_to_the_case_but_not_the_sidebars(opened):
    day = small_day()
    app = ran(opened("adjust", day.case, day.plan, "During the day").text_input("now").set_value("06:05"))
    app = ran(app.checkbox[0].check().run().button("report").click())
    assert shown(app).case.arrives("lorry") == 390
    app.session_state["settings"] = {"budget": 250}
    assert "budget" in words(ran(app).error)
    undone = shown(ran(app.button("undo").click()))
    assert (undone.case.arrives("lorry"), undone.case.settings.budget) == (360, 250)
    assert undone.result.plan == day.plan.with_day(now=365)


def test_another_cases_plan_cannot_be_undone_into_the_last_ones(opened):
    day, (case, plan) = small_day(), worked()
    app = ran(opened("adjust", day.case, day.plan, "Trucks").button("take-out").click())
    app.session_state["open"] = case, result_of(case, plan)
    assert ran(app).button("undo").disabled


def test_a_days_events_and_their_undoing_keep_one_version_of_the_case(opened):
    day = small_day(start=300)
    app = ran(opened("adjust", day.case, day.plan, "During the day").text_input("now").set_value("05:30"))
    case_id = app.session_state["workspace"].saved.id
    before = len(cases.versions_of(case_id))
    for time in ("06:30", "06:40", "06:50"):
        app.session_state["once:last"] = None, 0.0
        app.text_input("arrives:lorry").set_value(time)
        app = ran(app.button("report").click())
    assert shown(app).case.arrives("lorry") == 410
    assert shown(ran(app.button("undo").click())).case.arrives("lorry") == 400
    assert app.session_state["workspace"].saved.id == case_id
    assert len(cases.versions_of(case_id)) == before + 1


def test_the_stress_page_gives_the_chances_of_a_driver_with_limits(opened):
    day = one_drop(truck={"max_driving_min": 120})
    drivers = opened("stress", day.case, day.plan).dataframe[-1].value
    assert drivers.to_dict("records") == [{"Truck": "van 1", "Shift too long": 0, "Too much driving": 100}]
