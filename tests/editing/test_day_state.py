"""The day so far belongs to the plan: files keep it, and methods honour or decline it."""

import json
from dataclasses import replace

import pytest

from solver import load_plan, solve, write_result
from solver.case.problems import InputError
from solver.editing.edits import add_pin, take_truck_out
from solver.editing.events import Breakdown, HoldUp, LateArrival, apply_event, at_time
from solver.editing.history import MOST_STEPS, History, Step
from solver.editing.rush import RushOrder
from solver.editing.unserved import unserved_orders
from solver.files.cases.json_form import case_to_dict
from solver.files.plans.json_form import plan_from_dict, plan_to_dict
from solver.plan.draft import Draft
from solver.plan.model import Day, Pin, Report
from solver.reports.export import export_bytes
from tests.support.command import crossdock
from tests.support.days import VAN_1, VAN_2, VAN_3, broken_rules, small_day
from tests.support.solved import QUICK
from tests.support.worked import with_row


def broken_down():
    """Van 1 is loading, so van 3 must take c."""
    return apply_event(small_day(now=375), Breakdown(VAN_2)).draft


def trucks(plan):
    return {trip.truck for trip in plan.trips} - {None}


def test_the_plan_file_keeps_the_day_and_has_no_key_for_an_empty_one(tmp_path):
    day = apply_event(small_day(now=420), HoldUp(VAN_1, 20)).draft
    day = take_truck_out(day, VAN_3)
    write_result(day.case, day.result, tmp_path / "plan.json")
    expected = Day(420, frozenset({VAN_3}), (("van-1", 20),), (Report(420, "van 1 loses 20 min"),))
    assert load_plan(tmp_path / "plan.json").day == expected
    assert plan_to_dict(day.plan)["format"] == 1
    assert "day" not in plan_to_dict(small_day().plan)


@pytest.mark.parametrize(
    ("day", "said"),
    [
        ([], '"day" is'),
        ({"now": "soon"}, '"now" is "soon"'),
        ({"out": [{"vehicle": "van"}]}, '"number" is missing'),
        ({"late_back": [{"trip": "van-1", "minutes": -5}]}, '"minutes" is -5'),
    ],
)
def test_a_damaged_day_is_named(day, said):
    with pytest.raises(InputError, match=said):
        plan_from_dict(plan_to_dict(small_day().plan) | {"day": day})


@pytest.mark.parametrize("ending", [".csv", ".html", ".geojson"])
def test_a_download_states_the_day(ending):
    day = broken_down()
    case = day.case
    if ending == ".geojson":
        case = replace(case, sites=tuple(replace(s, lat=s.y / 99, lon=s.x / 99) for s in case.sites))
    text = export_bytes(case, day.result, ending).decode()
    assert "as it stood at 06:15" in text and "Trucks out: van 2" in text


def test_new_work_for_a_truck_that_is_out_breaks_a_rule_and_begun_work_does_not():
    day = small_day(now=375)
    assert broken_rules(day.with_day(out=frozenset({VAN_2}))) == {"truck_out"}
    assert broken_rules(day.with_day(out=frozenset({VAN_1}))) == set()


@pytest.mark.parametrize("method", ["search", "exact"])
def test_a_solve_goes_on_with_the_start_plans_day(method):
    day = broken_down()
    result = solve(day.case, start=day.plan, method=method, **QUICK)
    assert (result.plan.day, trucks(result.plan)) == (day.plan.day, {VAN_1, VAN_3})
    assert result.plan.trip["van-1"] == day.plan.trip["van-1"]
    assert result.evaluation.feasible


def test_a_given_time_overrides_the_plans():
    day = broken_down()
    result = solve(day.case, start=day.plan, now=365, **QUICK)
    # Nothing has been loaded by 06:05, so one van takes all three.
    assert (result.plan.day.now, len(trucks(result.plan))) == (365, 1)
    assert VAN_2 not in trucks(result.plan)


def test_a_truck_marked_out_in_the_file_loses_its_work_on_the_command_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    day = small_day()
    state = {"now": "06:15", "out": [{"vehicle": "van", "number": 2}]}
    (tmp_path / "plan.json").write_text(json.dumps(plan_to_dict(day.plan) | {"day": state}))
    (tmp_path / "case.json").write_text(json.dumps(case_to_dict(day.case)))
    assert "Van 2 is out" in crossdock("check", "case.json", "plan.json").stdout
    done = crossdock("solve", "case.json", "--iterations", 500, "--start", "plan.json", "--out", "new.json")
    assert done.exit_code == 0 and "Trucks out: van 2." in done.stdout
    assert trucks(load_plan("new.json")) == {VAN_1, VAN_3}


@pytest.mark.parametrize("method", ["mga", "mga_mip", "grasp", "ga"])
@pytest.mark.parametrize(
    ("state", "said"), [({"now": 375}, "a time of day"), ({"out": frozenset({VAN_3})}, "trucks that are out")]
)
def test_a_papers_method_declines_the_day_by_name(method, state, said):
    day = small_day().with_day(**state)
    with pytest.raises(InputError, match=f"{method} does not handle .*{said}"):
        solve(day.case, start=day.plan, method=method, **QUICK)


def test_a_pin_on_a_truck_that_is_out_is_refused():
    day = small_day(pins=[Pin("trip", "van-2")]).with_day(out=frozenset({VAN_2}))
    with pytest.raises(InputError, match="van 2 is out"):
        solve(day.case, start=day.plan, **QUICK)


def test_the_clock_cannot_go_back_before_the_last_trip_of_a_truck_that_is_out():
    day = apply_event(small_day(now=385), Breakdown(VAN_1, 0)).draft
    assert at_time(day, 382).draft.now == 382
    with pytest.raises(InputError, match="cannot go back"):
        at_time(day, 365)


def test_a_report_corrected_to_an_earlier_time_brings_the_work_forward_again():
    mistyped = apply_event(small_day(now=355, start=300), LateArrival("lorry", 990)).draft
    day = apply_event(mistyped, LateArrival("lorry", 390)).draft
    assert day.plan.trip["lorry"].door_start == 390
    assert sorted(trip.depart for trip in day.plan.trips if trip.truck) == [410, 420]
    assert [event.text for event in day.plan.day.events] == [
        "lorry arrives at 16:30",
        "lorry arrives at 06:30",
    ]


def test_a_promised_time_can_be_changed():
    first, second = (Pin("time", site="c", time=time) for time in (450, 435))
    day = add_pin(add_pin(small_day(), first), second)
    assert (day.plan.pins, day.plan.trip["van-2"].stops[0].start) == ((second,), 435)


@pytest.mark.parametrize(
    ("day", "quantity", "reason"),
    [
        (small_day(now=400, vans=2), 1, "has begun its last trip"),
        (small_day(now=400), 7, "takes 6 pallets"),
        # Van 3 loads 06:40-06:50, drives 30 minutes each way and serves for 5.
        (small_day(now=400, end=460), 1, "back at 07:55, and its day ends at 07:40"),
        (
            Draft(with_row(small_day().case, "sites", "c", closes=430), small_day().plan, 400),
            1,
            "closes at 07:10, and a free truck needs until 07:20",
        ),
    ],
)
def test_a_rush_order_that_cannot_be_served_gets_a_reason_before_and_after_the_replan(day, quantity, reason):
    step = apply_event(day, RushOrder("c", day.case.orders[0].product, quantity, "dock"))
    assert reason in step.notes[-1]
    case = step.draft.case
    [line] = unserved_orders(Draft(case, solve(case, start=step.draft.plan, **QUICK).plan))
    assert reason in line


def test_changes_are_listed_against_the_plan_that_the_drivers_hold():
    before, during = small_day(), small_day(now=375)
    first, morning = Step("first", before, kind="solve"), Step("morning", before, kind="solve")
    history = History([first])
    assert history.baseline is None
    history.add(morning)
    assert history.baseline is first
    for kind in ["edit", "event", "solve"] * MOST_STEPS:
        history.add(Step(kind, during, kind=kind))
        assert history.baseline is morning
    history.add(handed := Step("handed out", during, kind="handout"))
    history.add(Step("again", before, kind="solve"))
    assert history.baseline is handed
    history.undo()
    history.undo()
    assert history.baseline is morning
