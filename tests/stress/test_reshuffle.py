from dataclasses import replace

import pytest

from solver import Delays, evaluate, stress_test
from solver.plan.model import Lot, Pin, Plan, Stop, Trip
from solver.stress.reshuffle import reshuffled
from solver.studies.sturdier import where_it_bends
from tests.support.cases import customer, make_case, order, vehicle
from tests.support.days import small_day
from tests.support.tiers import tiered
from tests.support.worked import with_row
from tests.support.working_days import working_day

DELAYS = Delays(days=50)


def two_ways(pins=()):
    """x is late whatever is done. Serving it first makes y late too, and the distance is the same."""
    sites = customer("x", -30, wanted_until=10), customer("y", 30, wanted_until=60)
    case = make_case(*sites, order("x", id="x"), order("y", id="y"), vehicle())
    trip = Trip("van-1", "delivery", "van", 1, 0, (Stop("x", 30), Stop("y", 90)), door_start=0)
    return case, Plan((trip,), tuple(Lot(name, "dock", None, "van-1", 1) for name in "xy"), pins)


def test_a_hopeless_stop_gives_way_to_one_that_can_be_saved():
    case, plan = two_ways()
    better = reshuffled(case, plan, DELAYS, 10)
    assert better.trips[0].sites == ("y", "x")
    assert [stress_test(case, each, DELAYS).late_or_stale for each in (plan, better)] == [2, 1]


def test_a_pinned_trip_stays_and_so_does_any_once_time_is_up():
    case, plan = two_ways((Pin("trip", trip="van-1"),))
    assert reshuffled(case, plan, DELAYS, 10) == plan
    assert reshuffled(*two_ways(), DELAYS, 10, must_end=lambda: True).trips == plan.trips


def test_an_urgent_order_gets_the_first_turn_at_the_door():
    day = small_day(capacity=4)
    case = with_row(day.case, "sites", "c", wanted_until=420)
    better = reshuffled(case, day.plan, Delays(arrival_min=0, days=50), 100)
    # Loaded from 370 to 380, and 30 minutes away.
    assert [stop.start for trip in better.trips for stop in trip.stops if stop.site == "c"] == [410]


@pytest.mark.parametrize("number", tiered(range(1, 31), quick=2))
def test_every_rule_is_kept_and_every_order_gets_the_same(number):
    day = working_day(number)
    for plan in (day.plan, day.plan.with_day(now=min(t.depart or 0 for t in day.plan.trips) + 1)):
        evaluation = evaluate(day.case, reshuffled(day.case, plan, replace(DELAYS, travel_share=0.5), 100))
        assert evaluation.feasible
        assert evaluation.delivered == pytest.approx(day.evaluation.delivered)


def test_offers_are_kept_where_the_curve_bends():
    curve = [(0, 100), (1, 80), (2, 60), (3, 40), (10, 35), (20, 30)]
    assert where_it_bends(curve, 3) == [0, 3, 5]
    assert where_it_bends(curve[:2], 3) == [0, 1]
