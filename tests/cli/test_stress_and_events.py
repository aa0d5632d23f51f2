import json

import pytest

from solver import load_plan, stress_test, write_result
from solver.files.cases.json_form import case_to_dict
from tests.support.command import crossdock
from tests.support.days import VAN_2, small_day
from tests.support.worked import result_of, with_row

DAY = small_day()
CASE = with_row(DAY.case, "sites", "c", wanted_until=425)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "case.json").write_text(json.dumps(case_to_dict(CASE)))
    write_result(CASE, result_of(CASE, DAY.plan), "plan.json")


def replan(*options):
    return crossdock(
        "solve", "case.json", "--start", "plan.json", "--iterations", 50, "--out", "new.json", *options
    )


def test_stress_writes_a_sweep_with_the_given_plan_first(tmp_path):
    ran = crossdock("stress", "case.json", "plan.json", "--sturdier", "--iterations", 200, "--out", "s.json")
    assert ran.exit_code == 0
    assert "Sturdier 1" in ran.stdout
    given, *offers = json.loads((tmp_path / "s.json").read_text())["points"]
    assert given["plan"]["trips"] == json.loads((tmp_path / "plan.json").read_text())["trips"]
    assert given["value"] == stress_test(CASE, DAY.plan).late_or_stale > offers[-1]["value"]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--out", "plan.json"], "overwrite the plan"),
        (["--now", "soon"], "not a time"),
        (["--grace", "nan"], "--grace"),
    ],
)
def test_stress_refuses_what_it_cannot_use(options, said):
    ran = crossdock("stress", "case.json", "plan.json", *options)
    assert (ran.exit_code, said in ran.stderr) == (2, True)


def test_a_late_arrival_is_unloaded_when_it_comes():
    assert "file is unchanged" in replan("--now", "06:00", "--late", "lorry=06:30").stdout
    assert load_plan("new.json").trip["lorry"].door_start == 390


def test_a_held_up_truck_serves_its_next_stop_that_much_later():
    assert replan("--now", "06:40", "--held-up", "van 2=15").exit_code == 0
    assert load_plan("new.json").trip["van-2"].stops[0].start == 420 + 15


def test_a_broken_truck_gets_no_work():
    assert replan("--now", "06:15", "--broken", "van-2").exit_code == 0
    plan = load_plan("new.json")
    assert plan.day.out == {VAN_2}
    assert [trip.truck for trip in plan.trips if "c" in trip.sites] == [("van", 3)]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--broken", "van-2"], "--now TIME"),
        (["--now", "06:40", "--broken", "bus"], "van-1, van-2, van-3"),
        (["--now", "06:40", "--held-up", "van-2"], "TRUCK=MINUTES"),
        (["--now", "06:40", "--held-up", "van-2=long"], "not a number"),
        (["--now", "06:40", "--held-up", "van-3=5"], "not on a trip"),
        (["--now", "06:00", "--late", "ship=07:00"], "It has lorry"),
    ],
)
def test_an_event_that_cannot_be_used_is_explained(options, said):
    ran = replan(*options)
    assert (ran.exit_code, said in ran.stderr) == (2, True)
