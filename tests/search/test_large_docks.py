"""A large dock has its doors booked, and starts over from its pickups once it has a plan."""

import threading
from dataclasses import replace

import pytest

from sample_data.generators import large_dock
from solver import solve
from solver.methods.search.searcher import Searcher

DOCK = large_dock(100)
VARIANTS = {
    "as generated": DOCK,
    "shared doors": replace(DOCK, doors=tuple(replace(door, role="both") for door in DOCK.doors)),
    "no doors": replace(DOCK, doors=()),
    "second trips": replace(DOCK, vehicles=tuple(replace(v, max_trips=2) for v in DOCK.vehicles)),
    "shared trucks": replace(DOCK, vehicles=tuple(replace(v, role="both") for v in DOCK.vehicles)),
    "holding cost": DOCK.with_settings(holding_cost=0.01),
    "few crews": DOCK.with_settings(crews=3),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_result_keeps_the_rules_and_reports_never_get_worse(variant):
    reports = []
    result = solve(VARIANTS[variant], iterations=2000, on_progress=reports.append)
    costs = [report.best for report in reports if report.best is not None]
    assert result.evaluation.violations == ()
    assert costs == pytest.approx(sorted(costs, reverse=True))
    assert result.measures["cost"] <= costs[-1] + 1e-6 < costs[0]


def test_a_seed_gives_one_plan():
    assert solve(DOCK, iterations=1000, seed=4).plan == solve(DOCK, iterations=1000, seed=4).plan


@pytest.mark.parametrize("moment", ["build_pickups", "build_deliveries"])
def test_a_stop_while_starting_over_keeps_the_best_whole_plan(moment, monkeypatch):
    stop, reports, build = threading.Event(), [], getattr(Searcher, moment)
    monkeypatch.setattr(Searcher, moment, lambda searcher: (stop.set(), build(searcher)))
    result = solve(DOCK, iterations=5000, stop=stop, on_progress=reports.append)
    assert stop.is_set()
    assert result.evaluation.violations == ()
    assert result.measures["cost"] <= min(r.best for r in reports if r.best is not None) + 1e-6
