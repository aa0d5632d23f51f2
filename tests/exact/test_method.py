"""`method="exact"`: the search first, and then the proof."""

import threading

import pytest

from sample_data.generators import large_dock
from solver import load_case, solve
from solver.plan.model import Pin, Plan
from tests.support.cases import customer, make_case, order, vehicle
from tests.support.proofs import cold, compared
from tests.support.random_cases import random_case
from tests.support.tiers import tiered

SQUARE = make_case(
    *(customer(name, x, y) for name, x, y in (("a", 10, 0), ("b", 10, 10), ("c", 0, 10))),
    *(order(name, 6) for name in "abc"),
    vehicle(capacity=18, cost_per_km=1),
)
PROVED_SMALL_TEHRAN = 187


def test_a_small_case_is_proved_and_the_last_report_closes_the_gap():
    reports = []
    result = solve(SQUARE, method="exact", iterations=200, on_progress=reports.append)
    assert (result.status, result.bound, result.notes) == ("optimal", pytest.approx(40), ())
    assert (reports[-1].best, reports[-1].bound) == pytest.approx((40, 40))


def test_a_case_that_only_the_model_shows_impossible_is_proved_so():
    # Either shop can be reached by 10, but not both.
    rows = customer("east", 10, closes=10), customer("west", -10, closes=10), order("east"), order("west")
    result = solve(make_case(*rows, vehicle()), method="exact", iterations=200)
    assert (result.status, result.proved) == ("infeasible", True)
    assert result.notes == ("The exact model proved that no plan keeps every rule.",)
    assert result.plan.trips


def test_finding_no_plan_is_not_a_proof():
    case = load_case("tehran_small").with_settings(max_shift_min=PROVED_SMALL_TEHRAN - 1)
    result = solve(case, method="exact", seconds=0.01)
    assert (result.status, result.proved) == ("infeasible", False)
    assert "one may exist: time ran out" in result.notes[0]


def test_stop_keeps_the_best_plan_and_a_true_bound():
    stop, reports = threading.Event(), []

    def stop_at_the_first_bound(progress):
        reports.append(progress)
        if progress.bound:
            stop.set()

    case = load_case("tehran_small")
    result = solve(case, method="exact", iterations=3000, on_progress=stop_at_the_first_bound, stop=stop)
    assert result.status == "feasible"
    assert 0 < result.bound < PROVED_SMALL_TEHRAN <= result.measures["longest_shift_min"] + 1e-6
    assert result.measures["longest_shift_min"] <= min(r.best for r in reports if r.best) + 1e-6
    assert result.notes == ("Not proved best: the run was stopped.",)


def test_a_case_too_large_gets_the_search_s_plan_and_the_reason():
    result = solve(large_dock(100), method="exact", iterations=500, workers=1)
    assert (result.status, result.bound) == ("feasible", None)
    assert "too large for the exact model" in result.notes[0]


def test_pins_are_kept_and_nothing_is_claimed():
    plan = cold(SQUARE).plan
    pinned = Plan(plan.trips, plan.lots, (Pin("time", site="b", time=50.0),))
    result = solve(SQUARE, method="exact", iterations=200, start=pinned)
    assert (result.status, result.bound, result.plan.pins) == ("feasible", None, pinned.pins)
    assert "does not handle pins" in result.notes[0]


@pytest.mark.parametrize("seed", tiered(range(25, 50)))
def test_the_search_matches_the_optimum_proved_without_it(seed):
    case = random_case(seed)
    exact = cold(case, ties=False)
    assert exact.proved
    assert compared(case, solve(case, iterations=3000, workers=1).evaluation, exact) == "matches"
