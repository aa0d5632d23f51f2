"""Every published method honours the time limit, the seed and Stop, and refuses what it cannot plan."""

import threading
from dataclasses import replace
from types import SimpleNamespace

import pytest

from sample_data.generators import fresh_produce, moving_shipments, perishables, plant_to_retail
from solver import InputError, load_case, pareto, solve
from solver.case.features import PAPERS_MODEL
from solver.case.schema import features
from solver.methods.published import run
from solver.plan.model import Pin
from solver.proofs.quick import quick_proofs
from tests.support.cases import customer, make_case, order, vehicle
from tests.support.random_rules import WORKING_DAY_CASES, covering_case

FRONT_METHODS = ("nsga2", "moea", "paes")
CASES = {
    "mga": fresh_produce(),
    "mga_mip": fresh_produce(5, 2, 3),
    "grasp": plant_to_retail("small", seed=1),
    "ga": moving_shipments(8, 8),
    **dict.fromkeys(FRONT_METHODS, perishables(12, 3, 6, 3)),
}
# Enough to get past the first population, where that is cheap.
CANDIDATES = {"mga": 60, "mga_mip": 40, "grasp": 2, "ga": 250, "nsga2": 130, "moea": 230, "paes": 20}


def results_of(method, case=None, **options):
    case = case or CASES[method]
    if method in FRONT_METHODS:
        return pareto(case, ("cost", "longest_shift"), method=method, **options)
    return [solve(case, method=method, **options)]


@pytest.mark.parametrize("method", CASES)
def test_a_run_ends_when_its_seconds_are_used(method, monkeypatch):
    clock, step = SimpleNamespace(now=0.0), run.PaperRun.step

    def slow_step(self):
        step(self)
        clock.now += 100

    monkeypatch.setattr(run, "time", SimpleNamespace(monotonic=lambda: clock.now))
    monkeypatch.setattr(run.PaperRun, "step", slow_step)

    results = results_of(method, seconds=550)

    # Candidates begin at 0, 100, ... 500 seconds, and none after the limit.
    assert {result.iterations for result in results} == {6}
    assert clock.now == 600


@pytest.mark.parametrize("method", CASES)
def test_a_seed_repeats_its_plans_and_others_differ(method):
    def plans(seed):
        return [result.plan for result in results_of(method, iterations=CANDIDATES[method], seed=seed)]

    first = plans(1)

    assert first
    assert plans(1) == first
    assert any(plans(seed) != first for seed in (2, 3, 4))


@pytest.mark.parametrize("method", CASES)
def test_stop_keeps_the_best_plan_so_far(method):
    stop, heard = threading.Event(), []

    def stop_at_first_plan(progress):
        if progress.best is not None:
            heard.append(progress.best)
            stop.set()

    results = results_of(method, iterations=5000, stop=stop, on_progress=stop_at_first_plan)

    assert results[0].evaluation.feasible
    assert results[0].iterations < 50
    key = {"grasp": "shortage", "mga": "longest_shift_min", "mga_mip": "longest_shift_min"}.get(
        method, "cost"
    )
    assert results[0].measures[key] <= heard[0] + 1e-6


@pytest.mark.parametrize(
    ("method", "sample", "outside"),
    [
        ("mga", "houston", "pickups from suppliers"),
        ("mga_mip", "plant_to_retail", "pickups from suppliers or a dock without floor storage"),
        ("grasp", "moving_shipments", "more than one supplier or an objective other than shortage"),
        ("grasp", "tehran", "arrivals, freshness floors, a limit on cost"),
        *((method, "plant_to_retail", "a dock without floor storage") for method in ("ga", *FRONT_METHODS)),
    ],
)
def test_a_case_outside_a_methods_scope_is_refused_by_name(method, sample, outside):
    with pytest.raises(InputError, match=f"The method {method} does not handle .*{outside}.*method search"):
        results_of(method, load_case(sample))


@pytest.mark.parametrize("method", ["mga", "mga_mip", "grasp", "ga"])
def test_pins_and_replanning_are_refused(method):
    case = make_case(customer("shop", 10), order("shop"), vehicle(), objective="shortage")
    plan = solve(case, method=method, iterations=1).plan
    pinned = replace(plan, pins=(Pin("trip", trip=plan.trips[0].id),))

    with pytest.raises(InputError, match="does not handle pins"):
        solve(case, method=method, start=pinned)
    with pytest.raises(InputError, match="does not handle replanning"):
        solve(case, method=method, start=plan, now=5)


def test_a_better_start_plan_is_kept_and_not_passed_off_as_the_methods():
    start = solve(CASES["ga"], method="ga", iterations=2000)

    result = solve(CASES["ga"], method="ga", iterations=1, start=start.plan)

    assert result.plan == start.plan
    assert "nothing better than the start plan" in result.notes[0]


@pytest.mark.parametrize("method", CASES)
def test_each_rule_from_beyond_the_papers_is_refused_by_name(method):
    cases = [make(seed) for make in (*WORKING_DAY_CASES, covering_case) for seed in range(8)]
    beyond = [case for case in cases if features(case) - PAPERS_MODEL and not quick_proofs(case)]
    assert len(beyond) > 15
    for case in beyond:
        with pytest.raises(InputError, match=f"The method {method} does not handle") as refusal:
            results_of(method, case, iterations=1)
        assert all(feature in str(refusal.value) for feature in features(case) - PAPERS_MODEL)
