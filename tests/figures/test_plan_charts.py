"""The Plan page's charts, on the worked cases, whose every time can be worked out from the rules."""

from dataclasses import replace

import pytest

from solver.figures.cost_breakdown import cost_breakdown
from solver.figures.dock_gantt import dock_gantt
from solver.figures.driver_timeline import driver_timeline
from solver.figures.freshness_chart import freshness_chart
from solver.figures.goods_flow import goods_flow
from solver.figures.palette import BAD, FADED_OPACITY, WARNING, translucent
from solver.figures.plan_view import PlanView
from solver.figures.route_map import route_map
from solver.figures.share_bars import limit_shares, limits_used, truck_fill
from solver.plan.model import Plan
from tests.support.cases import make_case, vehicle
from tests.support.worked import result_of, tehran, with_row, worked

CHARTS = (cost_breakdown, dock_gantt, driver_timeline, freshness_chart, goods_flow, limits_used, truck_fill)


def view_of(case, plan, highlight=None):
    return PlanView(case, result_of(case, plan), highlight)


def trace(chart, name):
    return next(trace for trace in chart.data if trace.name == name)


def bars(chart, name):
    """Each bar's row, start and end."""
    rows, found = chart.layout.yaxis.ticktext, trace(chart, name)
    return sorted(
        (rows[round(row)], start, start + length)
        for row, start, length in zip(found.y, found.base, found.x, strict=True)
    )


def test_the_gantt_has_receiving_above_shipping_and_each_kind_of_bar_at_its_time():
    case, plan = worked()
    chart = dock_gantt(view_of(replace(case, doors=case.doors[::-1]), plan))

    assert chart.layout.yaxis.ticktext == ("R1 · in", "S2 · out", "S1 · out")
    # 3 min and 1 a unit. D1 loads only its 2 pears, which are half a unit each: the milk stays on board.
    assert bars(chart, "Loading") == [("S1 · out", 470, 474), ("S1 · out", 535, 541), ("S2 · out", 480, 486)]
    assert ("S1 · out", 474, 479) in bars(chart, "Changeover")
    assert [start for _, start, _ in bars(chart, "Unloading")] == [425, 460]


def test_the_gantt_draws_yard_waiting_and_says_what_a_truck_waited_for():
    chart = dock_gantt(view_of(*tehran()))

    # Six trucks are ready at 06:35 for three doors, and take 15 min each.
    assert bars(chart, "Waiting in yard") == [(f"R{door} · in", 395, 410) for door in (1, 2, 3)]
    assert sum("had the door until 06:50" in text for text in trace(chart, "Unloading").hovertext) == 3
    assert all("last goods came from farm-truck" in text for text in trace(chart, "Loading").hovertext)


def test_without_floor_storage_a_door_is_held_until_the_last_loading_ends():
    chart = dock_gantt(view_of(*worked("no_floor_storage")))

    # Each loading of 500 kg takes 10 min. The first lorry feeds those at 60 and 130, the second that at 140.
    assert bars(chart, "Door held") == [("R · in", 60, 140), ("R · in", 140, 150)]
    assert "van 1<br>trip 2" in trace(chart, "Loading").text


def test_without_doors_each_trip_has_a_row_that_shows_its_goods_waiting():
    case, plan = worked("no_floor_storage")
    doorless = replace(plan, trips=tuple(replace(trip, door=None) for trip in plan.trips))

    chart = dock_gantt(view_of(replace(case, doors=()), doorless))

    assert chart.layout.yaxis.ticktext[2:] == ("van 1", "van 1 (trip 2)", "van 2")
    assert bars(chart, "Goods on the floor") == [("van 1 (trip 2)", 60, 130)]


def test_the_driver_timeline_has_all_of_a_trucks_trips_on_its_row_and_marks_lateness():
    chart = driver_timeline(view_of(*worked()))

    starts = [(row, start) for row, start, _ in bars(chart, "At a stop")]
    assert starts == [("reefer 1", 390), ("reefer 1", 520), ("van 1", 505), ("van 1", 570), ("van 1", 610)]
    # The cafe wants its goods by 08:30.
    assert trace(chart, "Late").x == (520,)


def test_a_truck_has_one_colour_everywhere_and_the_others_fade_when_it_is_chosen():
    view = view_of(*worked(), highlight=("van", 1))
    van = translucent(view.colours["van", 1], 1.0)
    reefer = translucent(view.colours["reefer", 1], FADED_OPACITY)

    assert trace(dock_gantt(view), "Loading").marker.color == (reefer, van, van)
    assert trace(driver_timeline(view), "At a stop").marker.color == (reefer, reefer, van, van, van)
    assert truck_fill(view).data[1].marker.color == (reefer, reefer, van, van)


@pytest.mark.parametrize(("factor", "colour"), [(1.01, WARNING), (0.9, BAD)])
def test_a_limit_that_is_nearly_used_or_broken_stands_out(factor, colour):
    case, plan = worked()
    cost = result_of(case, plan).measures["cost"]

    budget = limit_shares(view_of(case.with_settings(budget=factor * cost), plan))[0]

    assert (budget.label, budget.share, budget.colour) == ("Budget", pytest.approx(1 / factor), colour)


def test_only_limits_that_the_case_sets_are_shown():
    case, plan = worked()
    loose = with_row(
        case.with_settings(budget=None, min_freshness=0), "orders", "milk-cafe", min_freshness=None
    )

    assert [share.label for share in limit_shares(view_of(case, plan))] == ["Budget", "Freshness", "Trucks"]
    assert [share.text for share in limit_shares(view_of(loose, plan))] == ["2 of 2"]


def test_the_cost_parts_add_up_and_all_goods_flow():
    view = view_of(*worked("no_floor_storage"))
    flow = goods_flow(view).data[0]

    # 300 kg short at $1.00 is the only cost.
    assert (cost_breakdown(view).data[0].y, cost_breakdown(view).data[0].x) == (("Shortage",), (300,))
    assert flow.link.value == (500, 500, 500)
    assert [flow.node.label[source] for source in flow.link.source].count("lorry 1 (pickup)") == 2


def test_freshness_is_drawn_against_each_orders_own_floor_and_stale_goods_stand_out():
    case, plan = worked()
    chart = freshness_chart(view_of(with_row(case, "orders", "milk-cafe", min_freshness=1.0), plan))

    orders = chart.layout.xaxis.ticktext
    floors = dict(zip(orders, trace(chart, "Least allowed").y, strict=True))
    assert floors == {"milk-cafe": 1.0, "pears-cafe": 0.6, "pears-shop": 0.6}
    stale = [colour == translucent(BAD, 1.0) for colour in chart.data[0].marker.color]
    assert stale == [name == "milk-cafe" for name in orders]


@pytest.mark.parametrize("draw", CHARTS)
def test_users_text_is_never_read_as_tags(draw):
    case, plan = worked()
    tagged = with_row(with_row(case, "vehicles", "van", id="<b>van"), "sites", "shop", name="<b>shop")
    tagged = with_row(tagged, "products", "pears", name="<b>pears").with_settings(currency="<b>", unit="<b>")
    trips = tuple(replace(t, vehicle="<b>van") if t.vehicle == "van" else t for t in plan.trips)

    drawn = str(draw(view_of(tagged, replace(plan, trips=trips))).to_dict())

    assert "&lt;b&gt;" in drawn
    assert "<b>" not in drawn


@pytest.mark.parametrize("draw", [*CHARTS, route_map])
def test_an_empty_plan_can_be_drawn(draw):
    for case in (make_case(vehicle()), worked()[0]):
        assert "NaN" not in draw(view_of(case, Plan())).to_json()
