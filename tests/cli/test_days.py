"""`--day`, `--day all` and `--close-to`. On Monday one van drives 20 km, and on Tuesday 10."""

import json
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from solver import InputError, load_case, solve
from tests.support.command import crossdock
from tests.support.weeks import ROUTES, week_folder

STEPS = ("--iterations", 200)
STACKED = next(Path(__file__).parents[1].rglob("days-stacked"))


def test_days_stacked_lists_its_days_and_plans_one(tmp_path):
    for command in ("solve", "check"):
        run = crossdock(command, STACKED)
        assert (run.exit_code, run.stderr.count("Error:"), "2 days: Mon, Tue" in run.stderr) == (2, 1, True)
    assert crossdock("convert", STACKED, tmp_path / "tue.json", "--day", "tuesday").exit_code == 0
    case = load_case(tmp_path / "tue.json")
    assert case == load_case(STACKED, day="Tue")
    assert (case.ordered_load, case.site["Alder"].service_min) == (3, 12)
    assert solve(case, iterations=50).measures["distance_km"] == 20


def test_every_day_is_planned_and_compared_with_its_own_routes(tmp_path):
    outs = [tmp_path / name for name in ("week.json", "week.xlsx", "week.html", "savings.html")]
    folder = week_folder(tmp_path, current_routes=ROUTES)
    run = crossdock("solve", folder, "--day", "all", *STEPS, *(f"--out={path}" for path in outs))
    assert run.exit_code == 0, run.stderr
    assert "(25%) less than the baseline over 2 days" in " ".join(run.stdout.split())
    days = json.loads(outs[0].read_text())["days"]
    costs = [
        (d["date"], d["plan"]["measures"]["cost"], d["plan"]["baseline"]["measures"]["cost"]) for d in days
    ]
    assert costs == [("Mon", 20, 30), ("Tue", 10, 10)]
    totals = CalamineWorkbook.from_path(outs[1]).get_sheet_by_name("Days").to_python()
    assert [row[:2] for row in totals[1:]] == [["Mon", 20], ["Tue", 10], ["In all", 30]]
    assert all("over 2 days" in path.read_text() for path in outs[2:])
    assert all(f", {day}</bdi></h1>" in outs[2].read_text() for day in ("Mon", "Tue"))
    again = crossdock("solve", folder, "--day", "all", *STEPS, "--baseline", outs[1])
    assert "the same as the baseline over 2 days" in " ".join(again.stdout.split()), again.stderr


def test_one_day_without_a_plan_fails_the_week(tmp_path):
    folder = week_folder(tmp_path, orders="customer,quantity,date\na,4,Mon\na,99,Tue\n")
    run = crossdock("solve", folder, "--day", "all", *STEPS)
    assert (run.exit_code, "Tue: " in run.stdout, "Mon: " in run.stdout) == (1, True, False)


def test_a_site_keeps_its_truck_where_that_costs_nothing(tmp_path):
    folder, out = week_folder(tmp_path, current_routes=ROUTES), tmp_path / "tue.json"
    run = crossdock("solve", folder, "--day", "Tue", "--close-to", "current", *STEPS, "--out", out)
    assert "keep their truck: 1 of 1, against 0" in " ".join(run.stdout.split())
    assert [trip["number"] for trip in json.loads(out.read_text())["trips"]] == [2]
    for day in ("first", "tuesday"):
        run = crossdock("solve", folder, "--day", "all", "--close-to", day, *STEPS)
        assert "keep their truck: 1 of 1" in run.stdout
    run = crossdock("solve", folder, "--day", "Tue", "--close-to", "Mon")
    assert (run.exit_code, "--day all" in " ".join(run.stderr.split())) == (2, True)


def test_the_exact_model_declines_to_stay_close_and_proves_nothing(tmp_path):
    case = load_case(week_folder(tmp_path), day="Mon")
    result = solve(case, method="exact", iterations=10, close_to=solve(case, iterations=10).plan)
    assert (result.status, result.bound) == ("feasible", None)
    assert "does not handle staying close to another plan" in result.notes[0]


@pytest.mark.parametrize("method", ["mga", "mga_mip", "grasp", "ga"])
def test_the_published_methods_decline_to_stay_close(tmp_path, method):
    case = load_case(week_folder(tmp_path), day="Mon")
    with pytest.raises(InputError, match="staying close to another plan"):
        solve(case, method=method, close_to=solve(case, iterations=10).plan)
