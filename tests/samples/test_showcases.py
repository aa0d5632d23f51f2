"""What the showcase samples promise, and that their made-up routes are always called so."""

import json
from dataclasses import replace
from functools import cache

import pytest

from sample_data import SAMPLES
from sample_data.showcases.cases import showcases
from solver import Result, load_case, solve
from solver.case.days import days_of
from solver.files.cases.write import write_case
from solver.reports.before_and_after import BeforeAndAfter, baseline_label, current_routes_name
from solver.reports.rule_of_thumb import NAME, RULE, timed_already
from solver.studies.own_routes import own_baseline
from tests.support.command import crossdock

SHOWCASES = ("tehran_markets", "houston_stores")
FIRST_LOOK_STEPS = 300
"""Fewer than the dashboard's half second allows on a slow machine."""
STEPS = 10_000


@cache
def planned(name, steps=STEPS, seed=0, day=None, **settings):
    result = solve(load_case(name, day=day).with_settings(**settings), iterations=steps, seed=seed, workers=1)
    assert result.evaluation.violations == ()
    return result


def routes(result):
    return {trip.sites for trip in result.plan.trips if trip.kind == "delivery"}


def assert_punctual_and_cheaper(result, baseline):
    assert baseline.evaluation.violations == ()
    assert result.measures["on_time_in_full"] >= 0.9
    assert result.measures["cost"] < baseline.measures["cost"]


def test_the_showcases_lead_the_samples_and_are_what_their_rules_make():
    made = showcases()

    assert list(SAMPLES)[:3] == list(made) == [name for name in SAMPLES if SAMPLES[name].showcase]
    assert {name: load_case(name) for name in made} == made


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", SHOWCASES)
def test_a_first_look_is_punctual_and_saves(name, seed):
    assert_punctual_and_cheaper(planned(name, FIRST_LOOK_STEPS, seed), timed_already(load_case(name)))


@pytest.mark.slow
@pytest.mark.parametrize("name", SHOWCASES)
def test_a_longer_search_is_punctual_and_saves(name):
    assert_punctual_and_cheaper(planned(name), own_baseline(load_case(name)))


@pytest.mark.slow
@pytest.mark.parametrize("limit", ["min_freshness", "max_co2_kg", "budget"])
@pytest.mark.parametrize("name", SHOWCASES)
def test_a_tighter_limit_gives_other_routes_within_the_rules(name, limit):
    free = planned(name)
    tighter = {
        "min_freshness": free.measures["lowest_freshness"] + 0.02,
        "max_co2_kg": 0.97 * free.measures["co2_kg"],
        "budget": 0.99 * free.measures["cost"],
    }
    assert routes(planned(name, **{limit: tighter[limit]})) != routes(free)


@pytest.mark.slow
@pytest.mark.parametrize("day", days_of(load_case("houston_week")))
def test_every_day_of_the_week_is_punctual_and_saves(day):
    case = load_case("houston_week", day=day)

    assert current_routes_name(case) == NAME
    assert_punctual_and_cheaper(planned("houston_week", 3000, day=day), own_baseline(case))


@pytest.mark.parametrize("name", SHOWCASES)
def test_the_stored_times_of_the_routes_are_as_good_as_fresh_ones_and_only_for_the_unchanged_sample(name):
    case = load_case(name)
    stored, fresh = timed_already(case), own_baseline(case)

    assert routes(stored) == routes(fresh)
    assert stored.measures == pytest.approx(fresh.measures), "Run python -m sample_data.showcases"
    assert timed_already(case.with_settings(load_min=1)) is None


def test_a_copy_keeps_the_label_until_its_routes_change(tmp_path):
    write_case(load_case("tehran_markets").with_settings(name="Mine", budget=1500), tmp_path / "mine.xlsx")
    copy = load_case(tmp_path / "mine.xlsx")
    first, second, *rest = copy.current_routes

    assert current_routes_name(copy) == NAME
    assert current_routes_name(replace(copy, current_routes=(second, first, *rest))) == "the current routes"


def test_another_baseline_for_the_same_sample_is_not_called_a_rule_of_thumb():
    case, plan = load_case("tehran_markets"), planned("tehran_markets", FIRST_LOOK_STEPS, 0)

    assert baseline_label([BeforeAndAfter("", case, timed_already(case), plan)]) == NAME
    assert baseline_label([BeforeAndAfter("", case, Result(plan.plan, plan.evaluation), plan)]) == ""


@pytest.mark.slow
@pytest.mark.parametrize("case", [["tehran_markets"], ["houston_week", "--day", "all"]], ids=" ".join)
def test_every_output_that_states_the_saving_names_the_rule_of_thumb(case, tmp_path):
    outs = [f"--out={tmp_path / name}" for name in ("plan.json", "report.html", "savings.html")]
    run = crossdock("solve", *case, "--iterations", 1000, *outs)
    written = json.loads((tmp_path / "plan.json").read_bytes())
    plans = [day["plan"] for day in written["days"]] if "days" in written else [written]

    assert run.exit_code == 0 and f"less than {NAME}" in " ".join(run.output.split())
    assert {plan["baseline"]["note"] for plan in plans} == {RULE}
    for page in ((tmp_path / name).read_text("utf-8") for name in ("report.html", "savings.html")):
        assert f"less than {NAME}" in page and RULE in page
