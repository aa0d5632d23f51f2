"""The kernels and the evaluator share no code, so on random cases each checks the other."""

import math
import os
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

from solver import evaluate
from solver.case.travel import Travel
from solver.files.cases.load import load_case
from solver.methods.search import cooling, recombining, switches, tuning
from solver.methods.search.compiling import make_ready
from solver.methods.search.kernels import figures as f
from solver.methods.search.model import SearchModel
from solver.methods.search.recombining import recombined
from solver.methods.search.team import Team
from solver.result import Request
from tests.support.random_cases import random_case
from tests.support.random_rules import WORKING_DAY_CASES


def seeds(count, unchecked):
    """All of them run with bounds checks, in the last test. The first few also run without."""
    return range(count if os.environ.get("NUMBA_BOUNDSCHECK") else unchecked)


@pytest.fixture(params=["as it is", "as if large"])
def either_size(request, monkeypatch):
    """On a large dock, doors are booked and steps rehearsed. A small one, so treated, tests that quickly."""
    if request.param == "as if large":
        monkeypatch.setattr(switches, "LARGE_DOCK_SITES", 0)
        # So that the larger random cases also have their ripples cut short.
        monkeypatch.setattr(tuning, "LARGE_CASE_SITES", 6)


def searched(case, iterations=600, **options):
    """What the kernels believe of their best plan, and that plan before any exact timing."""
    model = SearchModel(case, Request(iterations=iterations, workers=1, **options))
    team = Team(model)
    make_ready(team.leader.work, lambda progress: None)
    team.run(time.monotonic(), 0.0)
    leader = team.leader
    return leader.feasible, leader.score.copy(), leader.best_plan()


def with_every_measure_tracked(case):
    """The kernels work out a measure only if it is the objective or has a limit."""
    limits = ("max_co2_kg", "max_shift_min", "max_off_window_min")
    return case.with_settings(**{name: 1e9 for name in limits if getattr(case.settings, name) is None})


@pytest.mark.usefixtures("either_size")
@pytest.mark.parametrize("all_measures", [False, True])
@pytest.mark.parametrize("size", ["tiny", "small"])
@pytest.mark.parametrize("seed", seeds(120, unchecked=10))
def test_the_kernels_figures_are_the_evaluators(seed, size, all_measures):
    case = random_case(seed, size)
    assert_same_figures(with_every_measure_tracked(case) if all_measures else case, all_measures)


@pytest.mark.usefixtures("either_size")
@pytest.mark.parametrize("size", ["tiny", "small"])
@pytest.mark.parametrize("seed", seeds(120, unchecked=10))
@pytest.mark.parametrize("make", WORKING_DAY_CASES)
def test_they_are_so_under_the_rules_of_the_working_day(make, seed, size):
    case, all_measures = make(seed, size), seed % 2 == 0
    assert_same_figures(with_every_measure_tracked(case) if all_measures else case, all_measures)


def with_independent_trips(case):
    """All goods are in stock, nothing queues, and each truck makes one trip with whole orders."""
    return replace(
        case.with_settings(
            objective="cost", crews=None, split_deliveries=False, max_shift_min=None, max_shortage=None
        ),
        sites=tuple(site for site in case.sites if site.kind != "supplier"),
        orders=tuple(replace(o, source="dock", shortage_cost=None, min_fill=0.0) for o in case.orders),
        vehicles=tuple(replace(v, max_trips=1) for v in case.vehicles),
        **dict.fromkeys(("arrivals", "supply", "doors", "door_transfers"), ()),
        travel=Travel(),
    )


def test_the_figures_hold_where_trips_are_recombined(monkeypatch):
    choices = []

    def always_recombined(pool, sites, fleet, bar, dice, deadline):
        choices.append(recombined(pool, sites, fleet, math.inf, dice, deadline))
        return choices[-1]

    monkeypatch.setattr(cooling, "LEAST_RECOMBINED_SITES", 1)
    monkeypatch.setattr(recombining, "recombined", always_recombined)
    for seed in range(60):
        assert_same_figures(with_independent_trips(random_case(seed, "small")), all_measures=False)
    assert sum(map(bool, choices)) >= 20


def test_a_step_that_gives_up_halfway_leaves_no_trace(monkeypatch):
    monkeypatch.setattr(switches, "THOROUGH_SITES", 0)
    cases = [with_independent_trips(random_case(seed, "small")) for seed in range(300)]
    additive = [case for case in cases if SearchModel(case, Request()).rules["additive"]]
    assert len(additive) >= 10
    for case in additive:
        assert_same_figures(case, all_measures=False)


def assert_same_figures(case, all_measures):
    feasible, score, plan = searched(case)
    evaluation = evaluate(case, plan)
    assert feasible == evaluation.feasible, evaluation.violations
    believed = {"distance_km": score[f.KM], "shortage": score[f.SHORTAGE]}
    if feasible:
        believed |= {"cost": score[f.COST], "mean_freshness": 1 - score[f.STALENESS]}
    if feasible and all_measures:
        believed |= {"co2_kg": score[f.CO2], "longest_shift_min": score[f.SHIFT]}
        believed |= {"off_window_min": score[f.OFF_WINDOW]}
    if any(violation.rule == "closed_leg" for violation in evaluation.violations):
        del believed["distance_km"]
    assert {key: evaluation.measures[key] for key in believed} == pytest.approx(believed, abs=1e-5)


@pytest.mark.parametrize("seed", [132, 356])
def test_the_last_timing_keeps_the_order_at_the_doors(seed):
    # With these seeds, scheduling the best plan afresh swaps two loadings, and a van is back too late.
    case = load_case("plant_to_retail")
    feasible, score, plan = searched(case, iterations=500, seed=seed)
    evaluation = evaluate(case, plan)
    assert feasible
    assert evaluation.violations == ()
    assert evaluation.measures["waiting_min"] <= score[f.WAITING] + 1e-5


def test_most_random_cases_get_a_plan_so_that_the_comparison_has_substance():
    assert sum(searched(random_case(seed, "small"))[0] for seed in range(40)) >= 25


@pytest.mark.usefixtures("either_size")
@pytest.mark.parametrize("seed", seeds(60, unchecked=3))
def test_any_plan_can_be_started_from_and_replanned(seed):
    # One plan is for another case, so it names sites, trucks and orders that are absent or different.
    case, other = random_case(seed, "small"), random_case(seed + 1000, "small")
    foreign, own = searched(other)[2], searched(case)[2]
    halfway = sorted(trip.depart or 0 for trip in own.trips)[len(own.trips) // 2] if own.trips else 400
    for start, now in ((foreign, None), (own, halfway), (replace(own, lots=own.lots[::2]), None)):
        feasible, score, plan = searched(case, start=start, now=now)
        evaluation = evaluate(case, plan)
        assert evaluation.measures["shortage"] == pytest.approx(score[f.SHORTAGE], abs=1e-5)
        if now is None or evaluate(case, start).feasible:
            assert not feasible or evaluation.violations == ()


@pytest.mark.slow
@pytest.mark.first
def test_no_kernel_reads_or_writes_out_of_bounds():
    run = subprocess.run(
        [
            sys.executable,
            "-m",
            "pytest",
            "-qx",
            "-p",
            "no:cacheprovider",
            "-m",
            "slow or not slow",
            "-k",
            "not out_of_bounds",
            __file__,
        ],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"NUMBA_BOUNDSCHECK": "1", "PYTEST_ADDOPTS": ""},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout[-3000:]
