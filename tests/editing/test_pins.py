from dataclasses import replace

import pytest

from solver import InputError, solve
from solver.editing.pins import check_pins, pin_conflicts, with_pin
from solver.files.plans.json_form import plan_from_dict, result_to_dict
from solver.plan.model import Pin
from tests.support.cases import leg, product
from tests.support.days import small_day
from tests.support.worked import result_of, with_row


def on_van(site, number):
    return Pin("truck", site=site, vehicle="van", number=number)


def promised(site, time):
    return Pin("time", site=site, time=time)


def reasons(day):
    return " ".join(problem.message for problem in pin_conflicts(day.case, day.plan, day.now))


EVERY_KIND = (Pin("trip", "van-1"), on_van("a", 1), Pin("door", "van-1", door="S"), promised("b", 405))


@pytest.mark.parametrize("now", [None, 400])
def test_pins_that_the_plan_keeps_never_conflict(now):
    assert reasons(small_day(pins=EVERY_KIND, now=now)) == ""


def test_pins_are_saved_in_the_plan_file():
    day = small_day(pins=EVERY_KIND)
    assert plan_from_dict(result_to_dict(result_of(day.case, day.plan))).pins == EVERY_KIND


@pytest.mark.parametrize(
    ("pins", "reason"),
    [
        ([Pin("trip", "gone")], "the plan has no such trip"),
        ([Pin("door", "van-1", door="Z")], "the dock has no such door"),
        ([Pin("door", "van-1", door="R")], "R is a receiving door"),
        ([Pin("door", "van-1")], "lacks its door"),
        ([on_van("z", 1)], "no such customer"),
        ([on_van("a", 4)], "the fleet has no van 4"),
        ([on_van("a", 1), on_van("a", 2)], "only one truck can hold"),
        ([promised("a", 400), promised("a", 410)], "only one time can hold"),
        ([Pin("trip", "van-1"), on_van("a", 2)], "that trip stops there, on van 1"),
        ([Pin("trip", "van-1"), on_van("c", 1)], "van 1 has no other trip to make"),
        # The lorry is unloaded by 06:10, and c is 30 minutes away.
        ([promised("c", 395)], "no truck can be there before 06:40"),
        # From a at 07:00: 5 minutes of service and 10 of driving.
        ([Pin("trip", "van-1"), promised("a", 420), promised("b", 425)], "cannot reach b before 07:15"),
        (
            [on_van("a", 3), on_van("b", 3), promised("a", 420), promised("b", 425)],
            "needs 15 min between them",
        ),
    ],
)
def test_a_conflict_is_explained(pins, reason):
    assert reason in reasons(small_day(pins=pins))


def test_pinned_customers_must_fit_their_truck():
    pins = [on_van(site, 3) for site in "abc"]
    assert "6 pallets must be delivered, and van 3 takes 5" in reasons(small_day(pins=pins, capacity=5))
    assert reasons(small_day(pins=pins, capacity=5, max_trips=2)) == ""


def test_pins_against_the_case():
    assert "carries 4 pallets; a van takes 3" in reasons(small_day(pins=[Pin("trip", "van-1")], capacity=3))
    assert "must be chilled" in reasons(small_day(product(needs_chilled=True), pins=[on_van("a", 1)]))
    assert "no truck could be back by 08:00" in reasons(small_day(pins=[promised("c", 470)], end=480))
    day = small_day(pins=[promised("a", 500)])
    assert "it closes at 08:00" in reasons(replace(day, case=with_row(day.case, "sites", "a", closes=480)))


def test_a_promise_that_a_detour_can_keep_is_no_conflict():
    # Direct, c is 90 minutes away; by way of a, 20.
    roads = leg("dock", "c", 90), leg("dock", "a", 10), leg("a", "c", 10)
    assert reasons(small_day(*roads, pins=[promised("c", 410)])) == ""


@pytest.mark.parametrize(
    ("pin", "reason"),
    [
        (on_van("a", 3), "it is on trip van-1, which has begun"),
        (promised("b", 420), "has begun, and serves it at 06:45"),
        (promised("c", 402), "no truck can be there before 06:45"),
    ],
)
def test_pins_against_what_has_begun(pin, reason):
    assert reason in reasons(small_day(pins=[pin], now=375))


def test_every_conflict_is_reported_at_once_with_both_pins_named():
    day = small_day(pins=[on_van("a", 1), on_van("a", 2), Pin("trip", "gone")])
    with pytest.raises(InputError) as caught:
        check_pins(day.case, day.plan)
    assert len(caught.value.problems) == 2
    assert "“a is served by van 1” and “a is served by van 2”" in str(caught.value)


def test_a_new_pin_is_refused_only_for_conflicts_of_its_own():
    day = small_day(pins=[Pin("trip", "gone"), on_van("a", 1)])
    assert len(with_pin(day.case, day.plan, on_van("b", 1)).pins) == 3
    with pytest.raises(InputError, match="only one truck"):
        with_pin(day.case, day.plan, on_van("a", 2))


def test_solve_refuses_conflicting_pins_and_a_time_without_a_plan():
    day = small_day(pins=[on_van("a", 1), on_van("a", 2)])
    with pytest.raises(InputError, match="conflict"):
        solve(day.case, start=day.plan)
    with pytest.raises(InputError, match="needs the plan so far"):
        solve(day.case, now=400)
