"""The planning board without a browser: its data, orders from the tray, and drops that come too late."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from dashboard.adjust.board import DRAWN, DROP, SELECT
from sample_data.generators.large import large_dock_with_plan
from solver.case.problems import InputError
from solver.case.rows import Supply
from solver.editing.moves import Place, without_trips
from solver.editing.unplanned import plan_orders, unplanned_orders
from solver.figures.board import board
from solver.plan.draft import Draft
from solver.plan.model import Pin
from tests.editing.test_pages import draw_page, ran, shown
from tests.support.cases import customer, order
from tests.support.days import VAN_1, VAN_2, VAN_3, broken_rules, small_day

ON_THE_WAY = customer("d", 0, 20), order("d", 2, id="d")


def test_the_board_has_idle_trucks_the_tray_and_the_reasons_why_things_stay():
    # Van 1 has been loading since 06:10.
    day = board(small_day(*ON_THE_WAY, now=375, pins=[Pin("door", "van-2", door="S")]))
    assert [(row["name"], row["starts"]) for row in day["trucks"]] == [
        ("van 1", []),
        ("van 2", []),
        ("van 3", ["delivery"]),
    ]
    assert [bool(trip["locked"]) for trip in day["trips"]] == [True, False]
    begun, pinned = (visit["locked"] for visit in day["doors"][1]["visits"])
    assert "began at 06:10" in begun and "Trip van-2 uses door S" in pinned
    assert [card["id"] for card in day["tray"]] == ["d"]


@pytest.mark.parametrize(("place", "cost"), [(Place(VAN_2, "van-2", 0), 300), (Place(VAN_3), 300 + 100 + 40)])
def test_an_order_from_the_tray_goes_where_it_is_put(place, cost):
    planned = plan_orders(small_day(*ON_THE_WAY), "d", place)
    assert not broken_rules(planned) and planned.evaluation.measures["cost"] == pytest.approx(cost)


def test_a_further_order_takes_its_customers_stop_along_unless_splits_are_allowed():
    for splits, left in ((False, ("b",)), (True, ("a", "b"))):
        day = small_day(order("a", 1, id="more"), split_deliveries=splits)
        planned = plan_orders(day, "a", Place(VAN_2, "van-2", 0))
        assert [planned.plan.trip[name].sites for name in ("van-1", "van-2")] == [left, ("a", "c")]
        assert not broken_rules(planned)


def test_an_order_gets_only_the_goods_that_there_are_and_no_trip_that_has_begun():
    day = small_day(*ON_THE_WAY, now=375)
    with pytest.raises(InputError, match="began before 06:15"):
        plan_orders(day, "d", Place(VAN_1, "van-1"))
    supply = Supply(source=day.case.dock.id, quantity=1)
    planned = plan_orders(replace(day, case=replace(day.case, supply=(supply,))), "d", Place(VAN_3))
    assert [lacking for _, lacking in unplanned_orders(planned)["d"]] == [1]
    with pytest.raises(InputError, match="have run out"):
        plan_orders(planned, "d", Place(VAN_2, "van-2"))


def test_a_suppliers_goods_are_fetched_for_an_order_from_the_tray():
    case, plan = large_dock_with_plan(4)
    truck = next(trip.truck for trip in plan.trips if trip.kind == "delivery")
    empty = Draft(case, without_trips(case, plan, [t.id for t in plan.trips if t.kind == "delivery"]))
    assert not any(trip.kind == "pickup" for trip in empty.plan.trips)
    name = next(
        o.customer for o in case.orders if case.sources_for(o)[0] in case.site.keys() - {case.dock.id}
    )
    planned = plan_orders(empty, name, Place(truck))
    assert any(trip.kind == "pickup" for trip in planned.plan.trips)
    assert name not in unplanned_orders(planned) and broken_rules(planned) <= {"quantity"}


def test_a_drop_applies_once_and_only_to_the_plan_that_was_drawn(tmp_path, monkeypatch):
    monkeypatch.setenv("CROSSDOCK_DATA", str(tmp_path))
    day, app = small_day(), AppTest.from_function(draw_page, default_timeout=60)
    session = app.session_state
    session["page"], session["open"], session[SELECT] = "adjust", (day.case, day.result), ("van-1", "b")
    assert ran(app).selectbox("move-site").value == "b" == session["adjust:selected"]["site"]
    app.selectbox("move-site").set_value(None)

    def drop(id, version, position):
        to = {"truck": list(VAN_1), "trip": "van-1", "position": position}
        session[DROP] = {"id": id, "version": version, "what": "stop", "trip": "van-1", "site": "a", "to": to}
        return shown(ran(app)).result.plan.trip["van-1"].sites

    first = session[DRAWN].version
    assert drop(1, first, 1) == ("b", "a")
    assert drop(2, first, 0) == ("b", "a") and "nothing was moved" in session["adjust:answer"]["refusal"]
    # A plan lands in the same run as the drop.
    session["open"] = day.case, day.result
    assert drop(3, session[DRAWN].version, 1) == ("a", "b")
