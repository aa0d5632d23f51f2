"""The situations of rules 19 to 25. Each takes a function that plans a case, so that any method can try."""

from dataclasses import replace
from itertools import pairwise

import pytest

from solver import evaluate
from tests.support.cases import arrival, at, customer, door, make_case, order, product, rush, vehicle


def valid(result):
    assert result.evaluation.violations == ()
    return result


def only_stop(result):
    (trip,) = valid(result).evaluation.timeline.trips.values()
    (stop,) = trip.stops
    return stop


def far_shop(km=150, **truck):
    return make_case(customer("shop", km, service_min=60), order("shop"), vehicle(**truck))


def overtime_is_paid_beyond_five_hours(plan):
    case = far_shop(cost_per_hour=20, overtime_after_min=300, overtime_cost_per_hour=30)
    assert valid(plan(case)).evaluation.costs["wages"] == pytest.approx(5 * 20 + 30)


def a_paid_driver_leaves_just_in_time(plan):
    case = make_case(customer("shop", 30, opens=600), order("shop"), vehicle(cost_per_hour=20), load_min=30)
    assert valid(plan(case)).measures["cost"] == pytest.approx(1.5 * 20)


def a_driving_limit_takes_a_second_truck(plan):
    rows = customer("a", 50), customer("b", -50), order("a"), order("b")
    result = valid(plan(make_case(*rows, vehicle(count=2, fixed_cost=10, max_driving_min=150))))
    assert result.measures["vehicles_used"] == 2


def the_second_window_is_taken(plan):
    windows = (at("06:00"), at("07:00")), (at("12:00"), at("13:00"))
    case = make_case(customer("shop", 30, windows=windows), order("shop"), vehicle(), start=at("06:45"))
    assert only_stop(plan(case)).start == at("12:00")


def service_may_have_to_end_inside_the_window(plan):
    shop = customer("shop", 30, opens=at("06:00"), closes=at("07:00"), service_min=20)
    case = make_case(shop, order("shop"), vehicle(), start=at("06:15"))
    assert only_stop(plan(case)).start == at("06:45")
    assert plan(case.with_settings(windows_bound="end")).status == "infeasible"


def five_hours_of_driving_take_one_break(plan):
    result = valid(plan(far_shop(hours_rule="eu")))
    assert (len(result.plan.breaks), result.measures["longest_shift_min"]) == (1, pytest.approx(405))


def a_break_is_taken_in_waiting_time(plan):
    # 60 + 70 + 130 minutes of driving, and 30 of waiting that the break of 45 takes in.
    rows = customer("a", 60, closes=60), customer("b", 130, opens=160), order("a"), order("b")
    result = valid(
        plan(make_case(*rows, vehicle(break_min=45, break_after_driving_min=200, cost_per_hour=60)))
    )
    assert [rest.start for rest in result.plan.breaks] == [130]
    assert result.measures["cost"] == pytest.approx(260 + 45)


def a_short_day_has_no_break(plan):
    rows = customer("a", 10, closes=10), customer("b", 20, opens=200), order("a"), order("b")
    assert valid(plan(make_case(*rows, vehicle(hours_rule="eu")))).plan.breaks == ()


def a_break_between_trips_is_not_waiting(plan):
    rows = customer("a", 100), customer("b", -100), order("a", 10), order("b", 10)
    result = valid(plan(make_case(*rows, vehicle(max_trips=2, hours_rule="eu"), wait_cost_per_min=1)))
    assert (result.measures["cost"], result.measures["longest_shift_min"]) == pytest.approx((0, 445))


def the_rush_slows_half_a_leg(plan):
    case = make_case(
        customer("shop", 60), order("shop"), vehicle(), rush("07:00", "09:00", 2), start=at("06:30")
    )
    assert only_stop(plan(case)).arrive == pytest.approx(at("08:00"))


def a_paid_driver_leaves_after_the_rush(plan):
    rows = customer("shop", 60), order("shop"), vehicle(cost_per_hour=30), rush("07:00", "09:00", 2)
    result = valid(plan(make_case(*rows, start=at("06:30"))))
    assert (result.plan.trips[0].depart, result.measures["cost"]) == pytest.approx((at("09:00"), 60))


def a_truck_paid_by_the_minute_waits_out_the_rush(plan):
    # Out by 07:00, as the first shop closes; the way home waits until 09:00.
    rows = customer("a", 30, closes=at("07:00")), customer("b", 30), order("a"), order("b")
    case = make_case(*rows, vehicle(cost_per_min=1), rush("07:00", "09:00", 2), start=at("06:30"))
    assert valid(plan(case)).measures["cost"] == pytest.approx(60)


def booked_arrivals_do_not_queue(plan):
    rows = [arrival(name, at("02:00"), latest=at("06:00")) for name in "abc"]
    rows += [order("shop", source=name) for name in "abc"]
    rows += [customer("shop", 10), vehicle(), door("in", "receiving"), door("out", "shipping")]
    result = valid(plan(make_case(*rows, unload_min=45, wait_cost_per_min=1)))
    booked = sorted(trip.arrives for trip in result.plan.trips if trip.kind == "arrival")
    assert min(second - first for first, second in pairwise(booked)) >= 45 - 1e-6
    assert result.measures["waiting_min"] == pytest.approx(0)


def a_full_floor_holds_up_an_unloading(plan):
    rows = [
        row
        for n in "ab"
        for row in (arrival(n, at("06:00")), customer(n * 2, 10), order(n * 2, 10, source=n))
    ]
    result = valid(plan(make_case(*rows, vehicle(count=2), unload_min=10, transfer_min=5, max_floor_load=10)))
    first, second = sorted(result.evaluation.timeline.lots, key=lambda lot: lot.release)
    assert second.release >= result.plan.trip[first.lot.outbound].door_start - 1e-6
    assert result.measures["peak_floor_load"] == 10


def goods_do_not_overstay(plan):
    rows = (
        arrival("in", 0),
        customer("shop", 10, opens=300),
        order("shop", source="in"),
        vehicle(cost_per_hour=6),
    )
    result = valid(plan(make_case(*rows, door("d", closes=100), max_dwell_min=30)))
    assert result.evaluation.timeline.lots[0].holding_min <= 30 + 1e-6


def extra_is_loaded_to_cover_spoilage(plan):
    rows = customer("shop", 10), product(shelf_life_min=100), order("shop", 90), vehicle(capacity=200)
    case = make_case(*rows, cover_spoilage=True)
    found = valid(plan(case)).plan
    assert [lot.quantity for lot in found.lots] == [100]
    short = evaluate(case, replace(found, lots=(replace(found.lots[0], quantity=99),)))
    assert [broken.rule for broken in short.violations] == ["quantity"]


HOURS_AND_WINDOWS = (
    overtime_is_paid_beyond_five_hours,
    a_paid_driver_leaves_just_in_time,
    a_driving_limit_takes_a_second_truck,
    the_second_window_is_taken,
    service_may_have_to_end_inside_the_window,
)
BREAKS_AND_TRAFFIC = (
    five_hours_of_driving_take_one_break,
    a_break_is_taken_in_waiting_time,
    a_short_day_has_no_break,
    a_break_between_trips_is_not_waiting,
    the_rush_slows_half_a_leg,
    a_paid_driver_leaves_after_the_rush,
    a_truck_paid_by_the_minute_waits_out_the_rush,
)
THE_DOCK = (
    booked_arrivals_do_not_queue,
    a_full_floor_holds_up_an_unloading,
    goods_do_not_overstay,
    extra_is_loaded_to_cover_spoilage,
)
