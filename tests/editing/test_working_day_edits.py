"""Edits, events and replans under rules 14 to 25."""

import random
from dataclasses import replace

import pytest

from solver import InputError, solve
from solver.editing.changes import list_changes
from solver.editing.edits import add_pin, best_places, move_stop, take_truck_out
from solver.editing.events import Breakdown, HoldUp, LateArrival, apply_event, due_at
from solver.editing.moves import Place, Visit, without_trips
from solver.editing.retiming import retime
from solver.editing.rush import RushOrder
from solver.methods.plain import plain_plan
from solver.plan.draft import Draft
from solver.plan.model import Pin
from tests.support.cases import arrival, customer, make_case, order, rush, supplier, vehicle
from tests.support.days import broken_rules
from tests.support.tiers import tiered
from tests.support.working_days import one_drop, working_day

SCHEDULING = {"plan", "travel", "ready", "unloading", "loading", "goods_ready", "break", "booking"}
RESTS_AFTER_100 = {"break_min": 30, "break_after_driving_min": 100}


def plainly(*rows, now=None, **settings):
    case = make_case(*rows, **settings)
    return Draft(case, plain_plan(case), now)


@pytest.mark.parametrize("number", tiered(range(30), quick=6))
def test_edits_keep_returns_and_give_drivers_their_breaks(number):
    day, dice = working_day(number), random.Random(number)
    assert retime(day).rank <= day.rank
    trip = dice.choice([trip for trip in day.plan.trips if trip.stops])
    moves = [each.draft for each in best_places(day, Visit(trip.id, dice.choice(trip.sites)), count=2)]
    assert not any("returns_left" in broken_rules(edited) for edited in moves)
    # Without floor storage a move can leave two trucks waiting for each other, which no times can mend.
    for edited in (*moves, take_truck_out(day, trip.truck)) if day.case.settings.floor_storage else ():
        assert not broken_rules(edited) & (SCHEDULING | {"break_due"})


@pytest.mark.parametrize("number", tiered(range(30), quick=6))
def test_events_and_replans_keep_the_breaks_that_were_taken(number):
    day, dice = working_day(number), random.Random(number)
    figures = dice.choice([each for each in day.evaluation.timeline.trips.values() if each.stops])
    now, truck = dice.uniform(figures.trip.depart, figures.back), figures.trip.truck
    past = {rest for rest in day.plan.breaks if rest.start < now}
    for event in (HoldUp(truck, 25), Breakdown(truck, 25)):
        after = apply_event(day.with_day(now=now), event).draft
        assert past <= set(after.plan.breaks)
        assert not broken_rules(after) & SCHEDULING
        replanned = Draft(after.case, solve(after.case, start=after.plan, iterations=100, workers=1).plan)
        assert past <= set(replanned.plan.breaks)
        assert replanned.rank[:2] <= after.rank[:2]
    for name in day.case.arrival:
        after = apply_event(day.with_day(now=now), LateArrival(name, due_at(day, name) + 20)).draft
        assert not broken_rules(after) & SCHEDULING


def test_a_stop_for_returns_alone_moves_with_them():
    day = plainly(customer("a", 10, returns=4), customer("b", 11), order("b"), vehicle(count=2))
    moved = move_stop(day, Visit("van-1", "a"), Place(("van", 2)))
    assert [(stop.site, stop.returns) for stop in moved.plan.trip["van-2"].stops] == [("a", 4)]
    assert (moved.plan.trip["van-1"].sites, broken_rules(moved)) == (("b",), set())


def test_a_stop_whose_last_lot_goes_stays_for_its_returns():
    trucks = vehicle("lorry", role="pickup"), vehicle(role="delivery")
    day = plainly(customer("a", 10, returns=4), supplier("farm", 5), order("a", source="farm"), *trucks)
    (trip,) = without_trips(day.case, day.plan, ["lorry-1.pickup"]).trips
    assert trip.stops[0].returns == 4


def test_a_hold_up_runs_into_the_rush_hour():
    day = one_drop(rush("01:00", "03:20", 2)).with_day(now=30)
    # It goes on at 50 with 30 km to go: 10 by 60, and 20 at half speed.
    assert apply_event(day, HoldUp(("van", 1), 20)).draft.plan.trips[0].stops[0].start == pytest.approx(100)


def test_a_hold_up_moves_the_break_on_the_way_home():
    day = one_drop(truck=RESTS_AFTER_100, breaks=[100]).with_day(now=30)
    after = apply_event(day, HoldUp(("van", 1), 20)).draft
    assert not broken_rules(after)
    assert list_changes(day.case, day.plan, after.plan)[-1].endswith("takes a break at 02:00 (was 01:40).")


def test_a_break_that_falls_due_in_time_lost_on_the_way_home_is_taken_then():
    van = vehicle(capacity=1, max_trips=2, break_min=30, break_after_work_min=130)
    day = plainly(customer("a", 60), customer("b", 10), order("a"), order("b"), van, now=90)
    after = apply_event(day, HoldUp(("van", 1), 40)).draft
    assert [rest.start for rest in after.plan.breaks] == [130]
    assert (after.plan.trip["van-1.2"].depart, broken_rules(after)) == (120 + 40 + 30, set())


def test_a_late_arrival_loses_its_booking_window():
    day = plainly(customer("a", 10), arrival("A", 60, latest=300), order("a", source="A"), vehicle(), now=30)
    after = apply_event(day, LateArrival("A", 90)).draft
    assert (after.case.booking_window("A"), after.plan.trip["A"].door_start) == ((90, 90), 90)
    assert not broken_rules(after)


def test_a_booking_that_moves_is_listed():
    day = plainly(customer("a", 10), arrival("A", 60, latest=300), order("a", source="A"), vehicle())
    trips = tuple(replace(trip, arrives=70) if trip.id == "A" else trip for trip in day.plan.trips)
    assert list_changes(day.case, day.plan, replace(day.plan, trips=trips)) == [
        "Arrival A is booked at 01:10 (was 01:00)."
    ]


@pytest.mark.parametrize(
    ("shop", "truck", "reason"),
    [
        ({"returns": 2}, {"max_driving_min": 200}, "would drive for at least"),
        ({}, {"max_shift_min": 200}, "would have a shift of at least"),
        ({"windows": ((0, 70), (100, 150))}, {}, "closes at 02:30"),
        ({}, {"ambient_capacity": 2}, "still free takes 2"),
    ],
)
def test_a_rush_order_that_cannot_go_gets_its_reason(shop, truck, reason):
    day = one_drop(shop=shop, truck={"max_trips": 2} | truck).with_day(now=10)
    step = apply_event(day, RushOrder("shop", "goods", 3))
    assert reason in step.notes[-1]
    assert sum(site.returns for site in step.draft.case.sites) == shop.get("returns", 0)


def test_a_truck_without_the_feature_cannot_be_pinned():
    trucks = vehicle("lift", features=("tail lift",)), vehicle()
    day = plainly(customer("a", 10, needs=("tail lift",)), order("a"), *trucks)
    with pytest.raises(InputError, match="needs a truck with tail lift"):
        add_pin(day, Pin("truck", site="a", vehicle="van", number=1))
