"""Route sheets on the command line. Site a lies 5 km from the dock, on the way to b at 10 km."""

import json

import pytest

from tests.support.command import crossdock
from tests.support.weeks import ROUTES, week_folder

QUICK = ("--iterations", 30, "--workers", 1)
APART, TOGETHER = 10 + 20, 20


@pytest.fixture
def week(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "routes.csv").write_text(ROUTES)
    return week_folder(tmp_path)


def written(week, name):
    return json.loads((week.parent / name).read_text())


def test_check_prices_the_days_routes(week):
    run = crossdock("check", week, "routes.csv", "--day", "Mon", "--json")
    assert run.exit_code == 0 and json.loads(run.stdout)["measures"]["cost"] == pytest.approx(APART)


def test_check_says_what_is_broken_and_prices_it(week):
    (week.parent / "half.csv").write_text("truck,site\nvan 1,a\n")
    run = crossdock("check", week, "half.csv", "--day", "Mon")
    assert run.exit_code == 1
    assert all(words in run.stdout for words in ("$10.00", "Broken rules", "1 customer unserved: b"))


def test_start_improves_the_routes(week):
    run = crossdock("solve", week, "--day", "Mon", "--start", "routes.csv", *QUICK, "--out", "plan.json")
    assert run.exit_code == 0 and "Changes from the starting plan" in run.stdout
    assert written(week, "plan.json")["measures"]["cost"] == pytest.approx(TOGETHER)
    assert "baseline" not in written(week, "plan.json")


def test_the_baseline_is_in_the_terminal_the_plan_file_and_the_report(week):
    outs = ("--out", "plan.json", "--out", "report.html", "--out", "savings.html")
    run = crossdock("solve", week, "--day", "Mon", "--baseline", "routes.csv", *QUICK, *outs)
    baseline = written(week, "plan.json")["baseline"]
    assert baseline["measures"]["cost"] == sum(baseline["costs"].values()) == pytest.approx(APART)
    for text in (run.stdout, *((week.parent / name).read_text("utf-8") for name in outs[3::2])):
        assert "The plan costs $10.00 (33.3%) less than the baseline." in text


def test_current_routes_are_the_baseline_unless_another_is_given(week):
    (week / "current_routes.csv").write_text(ROUTES)
    assert "$10.00 (33.3%) less" in crossdock("solve", week, "--day", "Mon", *QUICK, "--out", "a.json").stdout
    assert (
        "costs the same" in crossdock("check", week, "a.json", "--day", "Mon", "--baseline", "a.json").stdout
    )


def test_every_day_has_its_own_baseline(week):
    crossdock("solve", week, "--day", "all", "--baseline", "routes.csv", *QUICK, "--out", "week.json")
    costs = [day["plan"]["baseline"]["measures"]["cost"] for day in written(week, "week.json")["days"]]
    assert costs == pytest.approx([APART, 10])


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (("--baseline", "routes.csv", "--out", "routes.csv"), "would overwrite your routes"),
        (("--start", "routes.csv", "--out", "routes.csv"), "would overwrite your routes"),
        (("--baseline", "missing.xlsx"), "missing.xlsx"),
        (("--baseline", "friday.csv"), "There are no routes for Mon"),
        (("--out", "savings.html"), "needs a baseline"),
    ],
)
def test_what_cannot_work_is_refused_before_the_search(week, arguments, says):
    (week.parent / "friday.csv").write_text("truck,site,date\nvan 1,a,Fri\n")
    run = crossdock("solve", week, "--day", "Mon", *QUICK, *arguments)
    assert (run.exit_code, run.stdout) == (2, "") and says in run.stderr
    assert (week.parent / "routes.csv").read_text() == ROUTES
