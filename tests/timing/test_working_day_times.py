"""The timing program, the forward scheduler and the plain plan under rules 14 to 25."""

from dataclasses import replace

import pytest

from solver import InputError, evaluate
from solver.methods.plain import plain_plan
from solver.plan.draft import Draft
from solver.plan.model import Lot, Plan, Stop, Trip
from solver.timing.best_times import best_times
from solver.timing.forward import Style, schedule
from tests.support.cases import arrival, customer, door, make_case, order, product, rush, vehicle
from tests.support.days import broken_rules
from tests.support.tiers import tiered
from tests.support.working_days import one_drop, working_day

RESTS_AFTER_100 = {"break_min": 30, "break_after_driving_min": 100}
# Times that do not fit together are the scheduler's fault, never the case's.
SCHEDULING = {"travel", "ready", "unloading", "loading", "goods_ready", "break", "break_due", "booking"}


def timed(day):
    return Draft(day.case, best_times(day.case, day.plan))


def afresh(day):
    return Draft(day.case, schedule(day, Style(day.plan.trip, day.plan.trip)))


@pytest.mark.parametrize("number", tiered(range(30), quick=6))
def test_a_valid_plan_stays_valid_and_gets_no_worse(number):
    day = working_day(number)
    best = timed(day)
    assert not broken_rules(best)
    assert [round(key, 4) for key in best.rank] <= [round(key, 4) for key in day.rank]
    assert schedule(day, Style()) == day.plan
    assert schedule(best, Style()) == best.plan
    assert not broken_rules(afresh(day)) & SCHEDULING


@pytest.mark.parametrize("number", tiered(range(18)))
def test_the_plain_plan_has_times_that_fit_and_loads_that_fit(number):
    case = working_day(number).case
    loading = {"plan", "capacity", "volume", "weight", "compartment", "access", "returns", "returns_fit"}
    assert not broken_rules(Draft(case, plain_plan(case))) & (SCHEDULING | loading)


def test_a_paid_driver_leaves_late_and_loses_the_break_that_the_wait_called_for():
    truck = {"cost_per_hour": 60, "break_min": 30, "break_after_work_min": 250}
    day = one_drop(shop={"opens": 300}, truck=truck, start=300, breaks=[200])
    assert day.evaluation.costs["wages"] == 360
    best = timed(day)
    assert (best.plan.trips[0].depart, best.plan.breaks, best.evaluation.costs["wages"]) == (240, (), 120)


def test_a_needless_break_on_the_road_goes():
    day = one_drop(truck={"break_min": 30, "break_after_driving_min": 120}, start=90, breaks=[20])
    assert not broken_rules(day)
    assert (timed(day).plan.breaks, timed(day).plan.trips[0].stops[0].start) == ((), 60)


def test_a_chiller_does_not_idle():
    day = one_drop(shop={"opens": 300}, truck={"co2_kg_per_hour": 6}, start=300, max_co2_kg=12)
    assert timed(day).evaluation.measures["co2_kg"] == pytest.approx(12)


def test_a_truck_paid_by_the_minute_waits_out_the_rush_hour():
    day = one_drop(rush("00:00", "01:40", 2), truck={"cost_per_min": 1}, start=110)
    assert day.evaluation.measures["cost"] == 170
    assert timed(day).evaluation.measures["cost"] == pytest.approx(120)


def test_a_break_is_taken_when_due_or_in_a_wait_that_has_room():
    assert [rest.start for rest in afresh(one_drop(truck=RESTS_AFTER_100)).plan.breaks] == [100]
    waiting = afresh(one_drop(shop={"opens": 100}, truck=RESTS_AFTER_100))
    assert [rest.start for rest in waiting.plan.breaks] == [70]
    assert waiting.evaluation.measures["longest_shift_min"] == 160


@pytest.mark.parametrize(("bound", "served"), [("start", 60), ("end", 200)])
def test_a_missed_window_waits_for_the_next(bound, served):
    shop = {"windows": ((0, 70), (200, 260)), "service_min": 20}
    assert afresh(one_drop(shop=shop, windows_bound=bound)).plan.trips[0].stops[0].start == served


def test_stale_goods_are_sent_soon_enough_to_cover_their_order():
    day = one_drop(product(shelf_life_min=200), shop={"wanted_from": 150}, start=150, cover_spoilage=True)
    doubled = Draft(day.case, replace(day.plan, lots=(replace(day.plan.lots[0], quantity=2),)))
    assert timed(doubled).plan.trips[0].stops[0].start == pytest.approx(100)


def two_arrivals(*rows, latest=None, opens=None, **settings):
    """Each brings 10 pallets at 06:00 for a truck of its own, and takes 10 minutes to unload."""
    sites = (customer(name, 10, opens=opens) for name in "ab")
    orders = (order(name, 10, id=name, source=name.upper()) for name in "ab")
    arrivals = (arrival(name, 360, latest=latest) for name in "AB")
    case = make_case(
        *sites, *orders, *arrivals, vehicle(count=2), *rows, unload_min=10, transfer_min=5, **settings
    )
    inbound = (Trip(name, "arrival", door_start=360) for name in "AB")
    out = (Trip(n, "delivery", "van", k, 375, (Stop(n, 385),), None, 375) for k, n in enumerate("ab", 1))
    return Draft(case, Plan((*inbound, *out), tuple(Lot(n, n.upper(), n.upper(), n, 10) for n in "ab")))


@pytest.mark.parametrize("time", [timed, afresh])
def test_the_second_release_waits_for_room_on_the_floor(time):
    day = time(two_arrivals(max_floor_load=10))
    assert not broken_rules(day)
    assert sorted(item.release for item in day.evaluation.timeline.lots) == [370, 375]


def test_arrivals_are_booked_so_that_none_waits_for_the_door():
    day = afresh(two_arrivals(door("in", "receiving"), door("out", "shipping"), latest=500))
    for each in (day, timed(day)):
        assert sorted(each.plan.trip[name].arrives for name in "AB") == [360, 370]
        assert not broken_rules(each)


def test_goods_do_not_dwell_too_long():
    day = timed(two_arrivals(opens=600, max_dwell_min=20, wait_cost_per_min=1))
    assert max(item.holding_min for item in day.evaluation.timeline.lots) <= 20 + 1e-6


def test_the_plain_plan_makes_room_for_returns_and_calls_for_them_alone():
    sites = customer("a", 10, returns=7), customer("b", 20), customer("c", 15, returns=3)
    case = make_case(*sites, order("a", 2), order("b", 8), vehicle())
    assert evaluate(case, plain_plan(case)).violations == ()


def test_the_plain_plan_declines_to_cover_spoilage():
    with pytest.raises(InputError, match="cover spoilage"):
        plain_plan(one_drop(cover_spoilage=True).case)
