"""The day's events as a planner gives them to `crossdock solve`: a changed case, the plan, and the time."""

import json
from dataclasses import replace

import pytest

from solver import load_plan, write_result
from solver.files.cases.json_form import case_to_dict
from tests.support.cases import order
from tests.support.command import crossdock
from tests.support.days import small_day
from tests.support.worked import result_of, with_row


@pytest.fixture
def replanned(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(day, case, now):
        write_result(day.case, result_of(day.case, day.plan), "morning.json")
        (tmp_path / "case.json").write_text(json.dumps(case_to_dict(case)))
        options = "--iterations", 1500, "--start", "morning.json", "--now", now, "--out", "new.json"
        done = crossdock("solve", "case.json", *options)
        assert done.exit_code == 0, done.stdout + done.stderr
        return load_plan("new.json"), " ".join(done.stdout.split())

    return run


def test_work_that_was_planned_for_a_truck_that_had_not_come_is_replanned(replanned):
    day = small_day()
    plan, said = replanned(day, with_row(day.case, "arrivals", "lorry", arrives=400), "06:25")
    assert min(trip.door_start for trip in plan.trips) == 400
    assert "Arrival lorry unloads at 06:40 (was 06:00)." in said


def test_a_truck_less_sends_the_other_out_again(replanned):
    day = small_day(vans=2, max_trips=2)
    plan, said = replanned(day, with_row(day.case, "vehicles", "van", count=1), "06:15")
    # Van 1 is back at 07:10, loads for 10 minutes and drives for 30.
    assert plan.trip["van-1"] == day.plan.trip["van-1"]
    assert "c moves from van 2 at 07:00 to van 1 (trip 2) at 07:50." in said


def test_a_rush_order_joins_the_trip_that_is_not_yet_loading(replanned):
    day = small_day()
    rush = order("c", 1, id="rush", source=day.case.dock.id)
    plan, said = replanned(day, replace(day.case, orders=(*day.case.orders, rush)), "06:15")
    assert set(plan.trips) == set(day.plan.trips)
    assert "Order rush gets 1 instead of 0." in said
