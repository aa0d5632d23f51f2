import csv
import json

import pytest

from solver.cli.pareto import METHOD_HELP
from solver.files.cases.write import write_case
from solver.studies.pareto import FRONT_METHODS
from solver.studies.variations import variations
from tests.support.command import crossdock
from tests.support.trade import ENOUGH, FRONT, one_trip
from tests.support.worked import tehran

QUICKLY = ("--iterations", ENOUGH)
SWEEP, PARETO = ("sweep", "case.json"), ("pareto", "case.json", "--objectives", "cost,co2")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_case(one_trip(), tmp_path / "case.json")
    return tmp_path


def points_in(path):
    return json.loads(path.read_bytes())["points"]


def lines(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_a_sweep_writes_each_value_with_a_plan_that_check_agrees_with(folder):
    run = crossdock(*SWEEP, "--vary", "budget=5,60,", *QUICKLY, "--out", "s.json", "--out", "s.csv")
    points = points_in(folder / "s.json")

    assert run.exit_code == 0
    assert [(p["value"], p["plan"]["status"]) for p in points] == [
        (5, "infeasible"),
        (60, "feasible"),
        (None, "feasible"),
    ]
    assert {"$5.00 - - - - no plan found in time", "$60.00 60 kg $60.00 20 km 1 best found"} <= set(
        lines(run.stdout)
    )
    for point, status in zip(points, (1, 0, 0), strict=True):
        (folder / "plan.json").write_text(json.dumps(point["plan"]))
        checked = crossdock("check", "case.json", "plan.json", "--set", f"budget={point['value'] or ''}")
        assert checked.exit_code == status
    rows = list(csv.DictReader((folder / "s.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [float(row["cost"]) for row in rows[1:]] == [60, 100]


def test_a_front_is_shown_with_its_prices_and_written_without_values(folder):
    run = crossdock(*PARETO, *QUICKLY, "--out", "front.json", "--out", "front.xlsx")
    points = points_in(folder / "front.json")

    assert run.exit_code == 0
    assert "2 $60.00 60 kg CO₂ down 40 kg, for cost up $50.00." in lines(run.stdout)
    assert [(p["value"], p["plan"]["measures"]["cost"]) for p in points] == [(None, c) for c, _ in FRONT]
    assert (folder / "front.xlsx").read_bytes().startswith(b"PK")


def test_a_study_without_any_plan_gives_status_1(folder):
    assert crossdock(*SWEEP, "--vary", "budget=1,2", *QUICKLY).exit_code == 1
    run = crossdock(*PARETO, "--set", "end=00:05", *QUICKLY, "--out", "front.json")

    assert run.exit_code == 1
    assert "cannot be back before 00:20" in run.stdout
    assert points_in(folder / "front.json") == []


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([*SWEEP], "--vary"),
        ([*SWEEP, "--vary", "budget"], "has no values"),
        ([*SWEEP, "--vary", "budjet=1"], "Did you mean budget?"),
        ([*SWEEP, "--vary", "budget=1,x,-2"], "-2"),
        ([*SWEEP, "--vary", "shelf_life=2"], "has a shelf life"),
        ([*SWEEP, "--vary", "budget=1", "--vary", "demand=2"], "one input"),
        ([*SWEEP, "--vary", "budget=1", "--out", "sweep.html"], ".json, .csv, .xlsx"),
        ([*PARETO, "--out", "case.json"], "would overwrite the case"),
        ([*PARETO, "--method", "magic"], "no method 'magic'"),
        ([*PARETO, "--seconds", 1, *QUICKLY], "cannot be used together"),
        (["pareto", "case.json", "--objectives", "cost"], "two different objectives"),
    ],
)
def test_unusable_input_gives_a_message_and_status_2(folder, arguments, words):
    run = crossdock(*arguments)

    assert (run.exit_code, run.stdout) == (2, "")
    assert words in run.stderr
    assert [path.name for path in folder.iterdir()] == ["case.json"]


def test_the_help_lists_every_input_that_is_not_a_setting_and_every_method():
    shown = crossdock("sweep", "--help").stdout
    for variation in variations(tehran()[0]).values():
        assert variation.is_setting or f"  {variation.name.partition(':')[0]}" in shown
    assert all(method in METHOD_HELP for method in FRONT_METHODS)


def test_a_comma_that_could_mark_thousands_still_parts_two_values_with_a_warning(tmp_path):
    out = tmp_path / "sweep.json"
    run = crossdock("sweep", "tehran_small", "--vary", "transfer_min=1,200", "--seconds", 1, "--out", out)
    assert [point["value"] for point in json.loads(out.read_bytes())["points"]] == [1, 200]
    assert "mark thousands" in run.stderr
