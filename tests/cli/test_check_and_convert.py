import json
from importlib.metadata import version

import pytest
from pytest import approx

import solver
from solver.files.cases.write import write_case
from solver.jobs.first_case import OVERRIDES_VARIABLE, SAMPLE_VARIABLE, first_case
from tests.support.cases import at, customer, make_case, order, vehicle
from tests.support.command import crossdock
from tests.support.worked import TEHRAN_PLAN, WORKED, with_row, worked

CASE, PLAN = WORKED / "every_feature" / "case", WORKED / "every_feature" / "plan.json"


def lines(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_a_valid_plan_is_summarised():
    run = crossdock("check", CASE, PLAN)

    assert run.exit_code == 0
    assert {
        "Cost $495.01 55% of the $900.00 budget",
        "Lowest freshness 77.7% at least 60%",
        "Driving $204.00 41.2%",
        "P1 06:00 07:16 07:40–07:46 at R1 6 farm",
        "D3 08:55–09:01 at S1 09:05 10:26 3 kiosk > shop",
        "NOT DELIVERED IN FULL: 1 of 4 orders",
        "salt-kiosk for kiosk: 1 of 3 short, at a shortage cost of $25.00",
        "The plan keeps every rule.",
    } <= set(lines(run.stdout))


def test_a_broken_rule_gives_status_1():
    run = crossdock("check", CASE, PLAN, "--set", "budget=400")

    assert run.exit_code == 1
    assert "Cost is $495.01; the budget is $400.00." in lines(run.stdout)


def test_json_is_all_that_is_printed_and_ignores_the_files_own_figures(tmp_path):
    boastful = tmp_path / "plan.json"
    boastful.write_text(
        json.dumps(json.loads(PLAN.read_text()) | {"measures": {"cost": 1}, "status": "optimal"})
    )
    run = crossdock(
        "check", CASE, boastful, "--json", "--set", "budget=400", "--out", tmp_path / "again.json"
    )
    report = json.loads(run.stdout)

    assert list(report) == ["measures", "costs", "violations"]
    assert (report["measures"]["cost"], report["costs"]["driving"]) == approx((495.013333, 204))
    assert [violation["rule"] for violation in report["violations"]] == ["budget"]
    assert json.loads((tmp_path / "again.json").read_bytes())["status"] == "infeasible"


def test_an_empty_value_clears_a_setting():
    assert "budget" in crossdock("check", "tehran", TEHRAN_PLAN).stdout
    assert "budget" not in crossdock("check", "tehran", TEHRAN_PLAN, "--set", "budget=").stdout


def test_a_case_alone_gets_its_size_and_warnings():
    run = crossdock("check", CASE, "--set", "chilled_dock=no")

    assert run.exit_code == 0
    # 4 of milk, 10 of pears at half a pallet, 3 of salt.
    assert "4 orders (12 pallets), 3 customers, 1 supplier, 1 arrival, 2 trucks, 3 doors." in run.stdout
    assert any(line.startswith("Warning: ") and "chilled" in line for line in lines(run.stderr))


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_case_that_no_plan_can_fit_gives_status_1(tmp_path, flags):
    shop = customer("shop", 70, closes=at("08:30"))
    write_case(make_case(shop, order("shop"), vehicle(), start=at("08:00")), tmp_path / "case.json")
    run = crossdock("check", tmp_path / "case.json", *flags)

    assert run.exit_code == 1
    assert "08:30" in run.stdout and "09:10" in run.stdout


def test_names_are_printed_as_text(tmp_path):
    case = with_row(worked()[0], "sites", "cafe", name="[red]a[/red]\x1b[2J")
    write_case(case, tmp_path / "case.json")
    shown = crossdock("check", tmp_path / "case.json", PLAN).stdout

    assert "[red]a[/red]" in shown
    assert "\x1b" not in shown


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["check", "no-such-case"], "no-such-case"),
        (["check", "tehran", "no-such-plan.json"], "no-such-plan.json: It cannot be read"),
        (["check", "tehran", WORKED], "It cannot be read"),
        (["check", "tehran", CASE / "sites.csv"], "neither a plan file nor a route sheet"),
        (["check", "tehran", "--set", "budget"], "--set budget is not KEY=VALUE"),
        (["check", "tehran", "--set", "budjet=1"], "budget"),
        (["check", "tehran", "--set", "budget=lots"], "lots"),
        (["check", "tehran", "--out", "plan.xlsx"], "--out needs a PLAN"),
        (["convert", "tehran", "case.docx"], ".xlsx"),
        (["dashboard", "--set", "budjet=1"], "Did you mean"),
        (["--set", "budget=1", "check", "tehran"], "Put --set after the command"),
        (["chekc", "tehran"], "No such command"),
    ],
)
def test_unusable_input_gives_a_message_and_status_2(arguments, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = crossdock(*arguments)

    assert (run.exit_code, run.stdout) == (2, "")
    assert words in run.stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("target", ["case", "case.zip", "case.xlsx", "case.json"])
def test_convert_writes_the_case_with_its_overrides(tmp_path, target):
    assert (
        crossdock("convert", CASE, tmp_path / target, "--set", "budget=700", "--set", "name=x").exit_code == 0
    )
    assert solver.load_case(tmp_path / target) == worked()[0].with_settings(budget=700, name="x")


def test_version():
    assert crossdock("--version").stdout == f"Crossdock Planner {version('crossdock-planner')}\n"


@pytest.mark.parametrize(
    ("arguments", "budget"),
    [([], 2000), (["--set", "budget=900"], 900), (["dashboard", "--no-browser", "--set", "budget="], None)],
)
def test_the_dashboard_is_the_default_and_opens_with_the_overrides(arguments, budget, monkeypatch, tmp_path):
    opened = []
    monkeypatch.setenv("CROSSDOCK_DATA", str(tmp_path))
    monkeypatch.setenv(OVERRIDES_VARIABLE, "{}")
    monkeypatch.delenv(SAMPLE_VARIABLE)
    monkeypatch.setattr("solver.cli.dashboard._announce", lambda *_: None)
    monkeypatch.setattr("solver.cli.dashboard._serve", lambda *_: opened.append(first_case()))

    assert crossdock(*arguments).exit_code == 0
    assert [(case.settings.name, case.settings.budget) for case in opened] == [("Tehran markets", budget)]


def test_a_plan_edited_by_hand_still_says_so_when_written_again(tmp_path):
    crossdock("solve", "tehran_small", "--iterations", 50, "--out", tmp_path / "plan.json")
    plan = json.loads((tmp_path / "plan.json").read_bytes()) | {"edited": True}
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    crossdock("check", "tehran_small", tmp_path / "plan.json", "--out", tmp_path / "plan.html")
    assert "edited by hand" in (tmp_path / "plan.html").read_text()
