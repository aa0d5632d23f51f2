import random
from dataclasses import replace

import pytest

from solver import solve
from solver.editing.changes import list_changes
from solver.editing.edits import take_truck_out
from solver.editing.events import Breakdown, HoldUp, LateArrival, apply_event, trip_under_way
from solver.editing.rush import RushOrder
from solver.plan.draft import Draft
from solver.plan.model import Pin
from tests.support.days import VAN_1, VAN_2, VAN_3, small_day
from tests.support.promises import (
    assert_nothing_new_in_the_past,
    assert_past_kept,
    assert_pickups_keep_their_goods,
    assert_pinned_trips_kept,
)
from tests.support.solved import QUICK, solved_cases
from tests.support.worked import tehran

CASES = 30


def replan(draft, **options):
    return solve(draft.case, start=draft.plan, **options)


def trucks_of(plan):
    return {site: trip.truck for trip in plan.trips for site in trip.sites}


def test_without_pins_one_van_does_it_all():
    day = small_day()
    assert solve(day.case, start=day.plan, **QUICK).measures["vehicles_used"] == 1


def test_a_pinned_trip_stays_though_merging_would_be_cheaper():
    day = small_day(pins=[Pin("trip", "van-2")])
    result = solve(day.case, start=day.plan, **QUICK)
    assert_pinned_trips_kept(day.case, day.plan, result.plan)
    assert result.measures["vehicles_used"] == 2


def test_pins_that_the_start_plan_does_not_keep_yet_are_met():
    pins = Pin("truck", None, "a", *VAN_3), Pin("time", site="c", time=500)
    day = small_day(pins=pins)
    result = solve(day.case, start=day.plan, **QUICK)
    assert result.evaluation.feasible and result.plan.pins == pins
    # With van 3 needed anyway, it takes everything.
    assert set(trucks_of(result.plan).values()) == {VAN_3}


def test_a_truck_that_is_out_gets_no_work_and_the_others_keep_their_numbers():
    day = take_truck_out(small_day(capacity=4), VAN_1)
    result = replan(day, **QUICK)
    assert set(trucks_of(result.plan).values()) == {VAN_2, VAN_3}
    assert set(result.plan.trip) == {"lorry", "van-2", "van-3"}
    assert result.evaluation.feasible


def test_a_broken_truck_keeps_its_past_trip_and_gets_no_rush_order():
    # Van 1 is back at 07:10 and could take the order for no fixed cost; van 2 is back at 07:35.
    day = small_day(now=435, vans=2, max_trips=2)
    rush = apply_event(day, RushOrder("a", "goods", 1)).draft
    assert trucks_of(replan(rush, **QUICK).plan)["a-rush"] == VAN_1
    result = replan(apply_event(rush, Breakdown(VAN_1)).draft, **QUICK)
    assert_past_kept(day.plan, result.plan, 435)
    assert (result.plan.trip["van-2.2"].door_start, result.evaluation.feasible) == (455, True)


def test_a_truck_held_up_on_its_way_home_gets_no_work_until_it_is_back():
    day = apply_event(small_day(now=415, vans=2, max_trips=2), HoldUp(VAN_1, 15)).draft
    day = apply_event(apply_event(day, Breakdown(VAN_2, 0)).draft, RushOrder("a", "goods", 1)).draft
    result = replan(day, **QUICK)
    assert_past_kept(day.plan, result.plan, 415)
    # It was due back at 07:10.
    assert (result.plan.trip["van-1.2"].door_start, result.evaluation.feasible) == (445, True)


def test_a_start_plan_may_name_a_truck_and_an_order_that_are_gone():
    day = small_day(vans=1)
    result = solve(replace(day.case, orders=day.case.orders[1:]), start=day.plan, now=365, **QUICK)
    assert trucks_of(result.plan) == {"b": VAN_1, "c": VAN_1}
    assert result.evaluation.feasible


def test_a_slightly_late_arrival_moves_few_of_tehrans_customers():
    case, plan = tehran()
    day = apply_event(Draft(case, plan, now=400), LateArrival("farm-truck-6", 415)).draft
    result = replan(day, iterations=20_000, workers=1)
    assert result.evaluation.feasible
    assert_past_kept(plan, result.plan, 400)
    moves = [line for line in list_changes(case, plan, result.plan) if " moves from " in line]
    assert len(moves) <= 5, moves


def some_time(plan, dice):
    """Now and then the very moment that something starts, which has then not begun."""
    starts = [time for trip in plan.trips for time in (trip.door_start, trip.depart) if time is not None]
    return dice.choice(starts) + dice.choice([0, 0.5, 7])


def some_event(day, dice):
    case, trucks = day.case, sorted(day.evaluation.timeline.trucks)
    wanted = dice.choice(case.orders)
    events = [Breakdown(dice.choice(trucks), 20), RushOrder(wanted.customer, wanted.product, 1, case.dock.id)]
    events += [LateArrival(name, max(day.now, case.arrives(name)) + 15) for name in list(case.arrival)[:1]]
    events += [HoldUp(truck, 15) for truck in trucks if trip_under_way(day, truck)][:1]
    return dice.choice(events)


@pytest.mark.parametrize("number", range(CASES))
def test_replanning_a_random_day_keeps_the_past_and_is_no_worse(number):
    case, plan = solved_cases(CASES)[number]
    now = some_time(plan, random.Random(number))
    result = solve(case, start=plan, now=now, seed=1, **QUICK)
    assert_past_kept(plan, result.plan, now)
    assert_pickups_keep_their_goods(case, plan, result.plan, now)
    assert_nothing_new_in_the_past(plan, result.plan, now)
    assert Draft(case, result.plan).rank <= Draft(case, plan).rank


@pytest.mark.parametrize("number", range(CASES))
def test_replanning_after_a_random_event_keeps_the_past(number):
    case, plan = solved_cases(CASES)[number]
    dice = random.Random(number)
    day = Draft(case, plan, some_time(plan, dice))
    after = apply_event(day, some_event(day, dice)).draft
    result = replan(after, **QUICK)
    assert_past_kept(after.plan, result.plan, day.now)
    assert_nothing_new_in_the_past(plan, result.plan, day.now)
    assert all(trip.depart < day.now for trip in result.plan.trips if trip.truck in after.out)
    assert result.evaluation.feasible or not after.evaluation.feasible


@pytest.mark.parametrize("number", range(CASES))
def test_random_pins_are_kept(number):
    case, plan = solved_cases(CASES)[number]
    dice = random.Random(number)
    driven = [trip for trip in plan.trips if trip.stops]
    visits = [(trip, stop) for trip in driven for stop in trip.stops]
    lone = [(trip, stop) for trip, stop in visits if sum(s.site == stop.site for _, s in visits) == 1]
    pins = [Pin("trip", dice.choice(driven).id)]
    pins += [Pin("door", trip.id, door=trip.door) for trip in plan.trips if trip.door and dice.random() < 0.3]
    pins += [Pin("truck", None, stop.site, *trip.truck) for trip, stop in lone if dice.random() < 0.2]
    pins += [Pin("time", site=stop.site, time=stop.start) for _, stop in lone if dice.random() < 0.15]
    pinned = replace(plan, pins=tuple(pins))
    # Another aim gives the search a reason to change things.
    other = case.with_settings(objective="longest_shift" if case.settings.objective == "cost" else "cost")
    result = solve(other, start=pinned, **QUICK)
    assert_pinned_trips_kept(case, pinned, result.plan)
    assert result.evaluation.violations == ()
