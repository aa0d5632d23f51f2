from dataclasses import replace

import pytest

from solver import InputError
from solver.case.checks import checked
from solver.editing.events import Breakdown, HoldUp, LateArrival, apply_event, at_time
from solver.editing.rush import RushOrder
from solver.plan.model import Pin
from tests.support.cases import arrival, leg
from tests.support.days import VAN_1, VAN_2, VAN_3, broken_rules, small_day
from tests.support.worked import stops, with_row


def door_starts(step):
    return {trip.id: trip.door_start for trip in step.draft.plan.trips}


def test_a_late_arrival_holds_up_all_that_needs_its_goods():
    step = apply_event(small_day(now=350), LateArrival("lorry", 400))
    assert door_starts(step) == {"lorry": 400, "van-1": 410, "van-2": 420}
    assert step.draft.evaluation.feasible


def test_work_that_lacked_a_late_arrival_has_not_begun_and_is_not_put_in_the_past():
    # It came at 06:15, but this is only said at 06:25, when the plan has both vans loading or gone.
    step = apply_event(small_day(now=385), LateArrival("lorry", 375))
    assert door_starts(step) == {"lorry": 385, "van-1": 395, "van-2": 405}
    assert len(step.notes) == 3


def test_work_that_did_not_need_the_late_arrival_stays_begun():
    day = small_day(arrival("other", 360), now=385)
    step = apply_event(day, LateArrival("other", 420))
    assert step.draft.plan.unbound == day.plan.unbound


def test_a_hold_up_delays_only_the_stops_still_ahead():
    step = apply_event(small_day(now=398), HoldUp(VAN_1, 20))
    assert step.draft.plan.trip["van-1"].stops == stops(a=390, b=425)


def test_a_hold_up_at_the_door_delays_the_departure():
    trip = apply_event(small_day(now=375), HoldUp(VAN_1, 20)).draft.plan.trip["van-1"]
    assert (trip.door_start, trip.depart, trip.stops) == (370, 400, stops(a=410, b=425))


def test_a_hold_up_on_the_way_home_keeps_the_stops_and_is_remembered():
    day = small_day(now=415)
    after = apply_event(day, HoldUp(VAN_1, 20)).draft
    assert (after.plan.unbound, after.late_back) == (day.plan.unbound, {"van-1": 20})


def test_a_truck_that_breaks_down_before_its_trip_hands_it_over():
    after = apply_event(small_day(now=375), Breakdown(VAN_2)).draft
    assert (after.plan.trip["van-3"].sites, after.out) == (("c",), {VAN_2})
    assert "van-2" not in after.plan.trip and after.evaluation.feasible


def test_a_truck_that_breaks_down_while_loading_does_not_leave():
    step = apply_event(small_day(now=385), Breakdown(VAN_2))
    assert door_starts(step) == {"lorry": 360, "van-1": 370, "van-3": 385}
    assert "goods go back on the dock" in step.notes[0]


def test_a_truck_that_breaks_down_on_the_road_finishes_late():
    day = small_day(now=398)
    day = replace(day, case=with_row(day.case, "sites", "b", closes=440))
    after = apply_event(day, Breakdown(VAN_1, 60)).draft
    assert after.plan.trip["van-1"].stops == stops(a=390, b=465)
    assert broken_rules(after) == {"window"}


def test_pins_that_an_event_makes_impossible_are_released_and_named():
    kept, lost = Pin("truck", None, "a", *VAN_1), Pin("time", site="b", time=405)
    step = apply_event(small_day(now=398, pins=[kept, lost]), HoldUp(VAN_1, 20))
    assert step.draft.plan.pins == (kept,)
    assert step.notes == ("The pin “b is served at 06:45” can no longer be kept, and was removed.",)


def test_a_rush_order_joins_its_customer_where_that_trip_has_not_begun():
    case = apply_event(small_day(now=375), RushOrder("c", "goods", 1)).draft.case
    assert (case.orders[-1].id, case.orders[-1].customer, len(case.sites)) == ("c-goods-rush", "c", 4)


def test_a_rush_order_for_a_customer_already_on_its_way_gets_a_stop_of_its_own():
    day = small_day(leg("dock", "a", 13), leg("a", "dock", 17), now=375)
    case = checked(apply_event(day, RushOrder("a", "goods", 1, wanted_until=480)).draft.case)
    twin = case.site[case.orders[-1].customer]
    assert (twin.label, twin.wanted_until, twin.service_min) == ("a (rush)", 480, 5)
    assert [case.leg(*pair)[0] for pair in (("dock", twin.id), (twin.id, "dock"), ("a", twin.id))] == [
        13,
        17,
        0,
    ]


@pytest.mark.parametrize(
    ("event", "message"),
    [
        (LateArrival("lorry", 360), "already due at 06:00"),
        (LateArrival("ghost", 400), "no arrival ghost"),
        (HoldUp(VAN_3, 10), "is not on a trip"),
        (HoldUp(VAN_1, -5), "cannot be negative"),
        (Breakdown(("van", 9)), "no van 9"),
        (RushOrder("dock", "goods", 1), "no customer dock"),
        (RushOrder("a", "goods", 0), "positive quantity"),
        (RushOrder("a", "goods", 1, "lorry"), "No further goods can come from lorry"),
    ],
)
def test_an_impossible_event_is_refused(event, message):
    with pytest.raises(InputError, match=message):
        apply_event(small_day(now=375), event)


def test_the_clock_cannot_go_back_past_time_lost_on_the_way_home():
    day = apply_event(small_day(now=415), HoldUp(VAN_1, 15)).draft
    assert at_time(day, 420).draft.now == 420
    for earlier in (400, None):
        with pytest.raises(InputError, match="cannot go back"):
            at_time(day, earlier)


def test_a_hold_up_is_forgotten_once_its_trip_turns_out_not_to_have_left():
    day = apply_event(small_day(now=415), HoldUp(VAN_1, 15)).draft
    assert day.late_back == {"van-1": 15}
    assert apply_event(day, LateArrival("lorry", 420)).draft.late_back == {}
