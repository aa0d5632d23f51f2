"""How a search runs: repeatably, with reports, until it is stopped, and from a cache that cannot go stale."""

import random
import shutil
import threading
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from solver import load_case, solve
from solver.case.travel import Travel
from solver.methods.search.driver import search
from solver.methods.search.kernels import compiling
from solver.result import Request
from tests.support.cases import customer, make_case, order, vehicle
from tests.support.random_cases import random_case
from tests.support.tiers import tiered
from tests.support.trade import FRONT, cost_and_co2, one_trip


def shuffled(case, dice):
    tables = ("orders", "vehicles", "products", "arrivals", "supply", "doors", "door_transfers")
    rows = {name: tuple(dice.sample(getattr(case, name), len(getattr(case, name)))) for name in tables}
    order = dice.sample(range(len(case.sites)), len(case.sites))
    travel = (None if t is None else t[np.ix_(order, order)] for t in (case.travel.minutes, case.travel.km))
    return replace(case, sites=tuple(case.sites[row] for row in order), travel=Travel(*travel), **rows)


@pytest.mark.parametrize("name", ["tehran", "houston", "alborz", *tiered(range(12))])
def test_a_seed_gives_one_plan_whatever_the_order_of_the_rows(name):
    case = load_case(name) if isinstance(name, str) else random_case(name, "small")
    plans = [solve(each, iterations=800, seed=3).plan for each in (case, shuffled(case, random.Random(0)))]
    assert plans[0] == plans[1]


def test_another_seed_takes_another_course():
    case = load_case("tehran")
    assert solve(case, iterations=50, seed=1).plan != solve(case, iterations=50, seed=2).plan


def test_stop_keeps_the_best_plan_that_was_reported():
    stop, reported = threading.Event(), []

    def stop_at_first_plan(progress):
        if progress.best is not None:
            reported.append(progress.best)
            stop.set()

    result = solve(load_case("tehran"), seconds=3600, on_progress=stop_at_first_plan, stop=stop)
    assert result.status == "feasible"
    assert result.measures["longest_shift_min"] <= min(reported) + 1e-6


def test_the_proved_optimum_of_the_small_tehran_case_is_found():
    result = solve(load_case("tehran_small"), iterations=20_000)
    assert result.measures["longest_shift_min"] == pytest.approx(187)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("most_co2", "expected"), list(zip((100, 70, 20), FRONT, strict=True)))
def test_a_limit_or_a_cap_chooses_the_truck(most_co2, expected, seed):
    limited = solve(one_trip(objective="cost", max_co2_kg=most_co2), iterations=1000, seed=seed)
    capped = search(one_trip(objective="cost"), Request(iterations=1000, seed=seed, caps={"co2": most_co2}))
    assert cost_and_co2([limited, capped]) == [expected] * 2


def test_the_closest_plan_under_an_impossible_budget_is_the_cheapest():
    result = solve(one_trip(budget=5), iterations=1000)
    assert (result.status, result.measures["cost"]) == ("infeasible", 10)


def test_a_fleet_of_a_million_costs_no_memory():
    case = make_case(customer("shop", 10), order("shop"), vehicle("van", count=10**6, max_trips=10**6))
    assert [trip.id for trip in solve(case, iterations=10).plan.trips] == ["van-1"]


def test_the_cache_folder_changes_with_any_kernels_source(tmp_path, monkeypatch):
    kernels = Path(shutil.copytree(Path(compiling.__file__).parent, tmp_path / "kernels"))
    monkeypatch.setattr(compiling, "__file__", str(kernels / "compiling.py"))
    monkeypatch.setenv("CROSSDOCK_CACHE", str(tmp_path))
    before = compiling._cache_folder()
    assert compiling._cache_folder() == before
    (kernels / "dice.py").write_text("# changed")
    assert compiling._cache_folder() != before


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("CROSSDOCK_CACHE", str(tmp_path / "a file"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert Path(compiling._cache_folder()).is_dir()


@pytest.mark.parametrize("effort", [{"seconds": 1e-9}, {"iterations": 0}])
def test_with_no_effort_to_spare_the_first_plan_is_returned(effort):
    result = solve(load_case("tehran").with_settings(budget=1300), **effort)
    assert sum(result.evaluation.delivered.values()) == sum(
        order.quantity for order in load_case("tehran").orders
    )


@pytest.mark.parametrize("seed", tiered(range(20)))
def test_where_no_delivery_pays_the_plan_is_empty(seed):
    # Taking every stop out again leaves rounding dust of either sign in the km.
    shops = [customer(f"shop{n}", 10 + n / 7, n / 3) for n in range(6)]
    orders = [order(shop.id, shortage_cost=1) for shop in shops]
    case = make_case(*shops, *orders, vehicle("van", 2, count=3, cost_per_km=1))
    start = solve(
        replace(case, orders=tuple(order(s.id, id=f"{s.id}-goods") for s in shops)), iterations=1
    ).plan
    result = solve(case, iterations=2000, seed=seed, start=start)
    assert (result.plan.trips, result.measures["cost"]) == ((), 6)
