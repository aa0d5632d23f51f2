from dataclasses import replace

import pytest

from solver import InputError
from solver.editing.edits import add_pin, best_places, change_door, move_stop, take_truck_out
from solver.editing.history import MOST_STEPS, History, Step
from solver.editing.moves import Place, Visit
from solver.editing.places import promising_places
from solver.editing.retiming import quickly_timed, retime
from solver.plan.draft import Draft
from solver.plan.model import Lot, Pin, Plan, Trip
from solver.timing.forward import Style, schedule
from tests.support.cases import customer, door, make_case, order, supplier, vehicle
from tests.support.days import VAN_1, VAN_2, VAN_3, broken_rules, small_day
from tests.support.worked import stops, tehran, with_row, worked

B = Visit("van-1", "b")


def test_moving_a_customer_takes_its_goods_and_retimes_both_trips():
    moved = move_stop(small_day(), B, Place(VAN_2, "van-2", 0))
    # Van 2 still leaves at 06:30: b 20 minutes on, then 5 of service and 36.06 to c.
    assert moved.plan.trip["van-2"].stops[0] == stops(b=410)[0]
    assert moved.plan.trip["van-2"].stops[1].start == pytest.approx(415 + 1300**0.5)
    assert moved.plan.trip["van-1"].sites == ("a",)
    assert moved.evaluation.feasible
    assert moved.evaluation.measures["cost"] == pytest.approx(200 + 20 + 20 + 1300**0.5 + 30)


def test_a_move_to_an_idle_truck_queues_at_the_door():
    moved = move_stop(small_day(), B, Place(VAN_3))
    assert sorted(t.door_start for t in moved.plan.trips if t.door == "S") == [370, 380, 390]
    assert moved.evaluation.feasible


def test_a_second_trip_waits_for_its_truck():
    moved = move_stop(small_day(max_trips=2), B, Place(VAN_2))
    back = moved.evaluation.timeline.trips["van-2"].back
    assert moved.plan.trip["van-2.2"].door_start == back
    assert moved.evaluation.feasible


def test_a_trip_left_empty_goes_with_its_door_pin():
    day = small_day(pins=[Pin("door", "van-2", door="S")])
    moved = move_stop(day, Visit("van-2", "c"), Place(VAN_1, "van-1", 2))
    assert (set(moved.plan.trip), moved.plan.pins) == ({"lorry", "van-1"}, ())


def test_a_move_that_breaks_a_rule_is_made_and_reported():
    moved = move_stop(small_day(capacity=4), Visit("van-2", "c"), Place(VAN_1, "van-1", 0))
    assert broken_rules(moved) == {"capacity"}


def test_a_supplier_moves_to_another_pickup_and_the_delivery_waits_for_it():
    case = make_case(
        supplier("near", 10),
        supplier("far", 40),
        customer("shop", 5),
        order("shop", id="x", source="near"),
        order("shop", id="y", source="far"),
        vehicle("lorry", count=2, role="pickup"),
        vehicle("van", role="delivery"),
    )
    trips = (
        Trip("p1", "pickup", "lorry", 1, 0, stops(near=10), None, 20),
        Trip("p2", "pickup", "lorry", 2, 0, stops(far=40), None, 80),
        Trip("d", "delivery", "van", 1, 80, stops(shop=85), None, 80),
    )
    day = Draft(
        with_row(case, "sites", "near", service_min=7),
        Plan(trips, (Lot("x", "near", "p1", "d", 1), Lot("y", "far", "p2", "d", 1))),
    )
    moved = move_stop(day, Visit("p1", "near"), Place(("lorry", 2), "p2", 1))
    # 80 minutes of driving and 7 at the near supplier.
    assert (moved.plan.trip["d"].depart, moved.evaluation.feasible) == (87, True)


def test_suggestions_are_the_best_of_all_places_and_priced_as_the_move_is():
    day = small_day()
    suggested = best_places(day, Visit("van-1", "a"))
    # A swap adds nothing; van 2 drives 10 + 31.62 - 30 more, either way round; van 3 costs 100 + 20.
    extra = [each.draft.evaluation.measures["cost"] - 300 for each in suggested]
    assert extra == pytest.approx([0, 1000**0.5 - 20, 1000**0.5 - 20, 120])
    for each in suggested:
        assert move_stop(day, Visit("van-1", "a"), each.place).plan == each.draft.plan


def test_tehran_gets_five_suggestions_and_none_of_the_other_places_is_better():
    day, visit = Draft(*tehran()), Visit("medium-2", "C09")
    suggested = best_places(day, visit)
    assert len({each.place for each in suggested}) == 5
    assert suggested[0].draft.rank == min(move_stop(day, visit, p).rank for p in promising_places(day, visit))


def test_a_free_door_lets_a_truck_load_sooner():
    changed = change_door(small_day(door("T", "shipping")), "van-2", "T")
    trip = changed.plan.trip["van-2"]
    assert (trip.door, trip.door_start, trip.depart, changed.plan.pins) == ("T", 370, 380, ())


def test_a_busy_door_makes_one_truck_wait_with_changeover():
    day = small_day(door("T", "shipping"), changeover_min=4)
    apart = retime(replace(day, plan=with_row(day.plan, "trips", "van-2", door="T")))
    together = change_door(apart, "van-2", "S")
    assert sorted(t.door_start for t in together.plan.trips if t.door == "S") == [370, 384]


def test_one_crew_keeps_two_doors_from_working_at_once():
    changed = change_door(small_day(door("T", "shipping"), crews=1), "van-2", "T")
    assert changed.plan.trip["van-2"].door_start == 380


def test_a_truck_taken_out_hands_over_its_stops_and_is_not_suggested():
    day = take_truck_out(small_day(), VAN_1)
    assert {trip.truck for trip in day.plan.trips} == {None, VAN_2}
    assert day.evaluation.feasible
    assert {each.place.truck for each in best_places(day, Visit("van-2", "c"))} == {VAN_2, VAN_3}


def test_with_no_truck_left_the_orders_are_reported_undelivered():
    day = take_truck_out(take_truck_out(small_day(vans=2), VAN_1), VAN_2)
    assert (set(day.plan.trip), broken_rules(day)) == ({"lorry"}, {"quantity"})


@pytest.mark.parametrize(
    ("day", "edit", "message"),
    [
        (small_day(pins=[Pin("trip", "van-1")]), lambda day: best_places(day, B), "against the pin"),
        (
            small_day(pins=[Pin("trip", "van-2")]),
            lambda day: move_stop(day, B, Place(VAN_2, "van-2")),
            "against the pin",
        ),
        (
            small_day(pins=[Pin("truck", None, "b", *VAN_1)]),
            lambda day: move_stop(day, B, Place(VAN_3)),
            "against the pin",
        ),
        (
            small_day(pins=[Pin("truck", None, "b", *VAN_1)]),
            lambda day: take_truck_out(day, VAN_1),
            "against the pin",
        ),
        (small_day(now=375), lambda day: move_stop(day, B, Place(VAN_3)), "began before 06:15"),
        (small_day(now=375), lambda day: change_door(day, "van-1", "S"), "took door S at 06:10"),
        (small_day(), lambda day: change_door(day, "van-1", "R"), "Choose from S"),
        (small_day(), lambda day: move_stop(day, B, Place(VAN_2)), "no such trip"),
        (small_day(), lambda day: best_places(day, Visit("van-2", "b")), "does not stop at b"),
    ],
)
def test_an_edit_is_refused_with_its_reason(day, edit, message):
    with pytest.raises(InputError, match=message):
        edit(day)


def test_an_edit_during_the_day_starts_nothing_in_the_past():
    day = small_day(door("T", "shipping"), now=378)
    moved = move_stop(day, Visit("van-2", "c"), Place(VAN_3))
    assert (moved.plan.trip["van-3"].door_start, moved.evaluation.feasible) == (378, True)
    assert moved.plan.trip["van-1"] == day.plan.trip["van-1"]


def test_a_pin_brings_the_plan_into_line():
    day = add_pin(small_day(door("T", "shipping")), Pin("time", site="a", time=450))
    day = add_pin(add_pin(day, Pin("truck", None, "c", *VAN_3)), Pin("door", "van-3", door="T"))
    assert day.plan.trip["van-1"].stops == stops(a=450, b=465)
    assert (day.plan.trip["van-3"].sites, day.plan.trip["van-3"].door) == (("c",), "T")
    assert day.evaluation.feasible and len(day.plan.pins) == 3


@pytest.mark.parametrize("day", [tehran(), worked(), worked("no_floor_storage")])
def test_the_scheduler_leaves_a_valid_plan_alone_and_can_time_it_from_nothing(day):
    draft = Draft(*day)
    assert schedule(draft, Style()) == draft.plan
    assert quickly_timed(draft, draft.plan.trip).evaluation.feasible
    assert retime(draft).rank <= draft.rank


def test_retiming_mends_a_plan_whose_goods_come_later():
    day = small_day()
    late = replace(day, case=with_row(day.case, "arrivals", "lorry", arrives=400))
    assert not late.evaluation.feasible
    assert [trip.door_start for trip in retime(late).plan.trips] == [400, 410, 420]


def test_undo_and_redo():
    first, second, third = (Step(title, small_day()) for title in "123")
    history = History([first])
    history.add(second)
    history.undo()
    history.undo()
    assert (history.current, history.previous) == (first, None)
    history.redo()
    assert (history.current, history.previous) == (second, first)
    history.undo()
    history.add(third)
    assert not history.can_redo


def test_only_the_latest_steps_can_be_undone():
    history = History([Step("0", small_day())])
    for number in range(1, MOST_STEPS + 6):
        history.add(Step(str(number), small_day()))
    while history.previous:
        history.undo()
    assert history.current.title == "5"
