"""Ties go to less distance, then less time outside wanted windows, then less waiting."""

import math
import random
from dataclasses import replace
from pathlib import Path

import pytest

from solver import solve
from solver.editing import retiming as timing
from solver.files.cases.load import load_case
from solver.methods.exact.method import solve_cold
from solver.plan.draft import Draft
from solver.plan.evaluation import evaluate, rank
from solver.plan.model import Lot, Pin, Plan, Stop, Trip
from solver.result import Request
from solver.timing.best_times import best_times
from solver.timing.wanted_times import wanted_times
from tests.support.brute_force import all_plans
from tests.support.cases import customer, door, make_case, order, vehicle
from tests.support.tiers import tiered

SHOPS = Path(__file__).parents[1] / "data" / "planners_files" / "wanted-with-no-price"
QUICK = {"iterations": 1500, "workers": 1}


def day(*shops, vans=None, **settings):
    vans = vans or [vehicle("van", 1000, cost_per_km=1.0)]
    return make_case(*shops, *(order(shop.id) for shop in shops), *vans, **settings)


def one_trip(case, depart=0.0, **starts):
    trip = Trip(
        "van-1", "delivery", "van", 1, depart, tuple(Stop(*stop) for stop in starts.items()), None, depart
    )
    return Plan((trip,), tuple(Lot(each.id, "dock", None, trip.id, 1.0) for each in case.orders))


def rings(count, stops, way):
    """Circles through the dock, each with its own van. Stops are wanted in turn, `way` round."""
    shops = []
    for ring in range(count):
        turn = 2 * math.pi * ring / count
        for n in range(1, stops + 1):
            angle = turn + math.pi + way * 2 * math.pi * n / (stops + 1)
            x, y = (20 * (f(turn) + f(angle)) for f in (math.cos, math.sin))
            wanted = {"wanted_from": 480.0 + 30 * n, "wanted_until": 490.0 + 30 * n}
            shops.append(customer(f"r{ring}s{n}", x, y, vehicles=(f"van{ring}",), **wanted))
    return day(*shops, vans=[vehicle(f"van{ring}", 1000, cost_per_km=1.0) for ring in range(count)])


@pytest.mark.parametrize("objective", ["cost", "distance", "co2", "shortage"])
@pytest.mark.parametrize("method", ["search", "exact"])
def test_windows_with_no_price_are_kept(method, objective):
    result = solve(load_case(SHOPS).with_settings(objective=objective), method=method, **QUICK)
    assert [480 <= stop.start <= 600 for trip in result.plan.trips for stop in trip.stops] == [True, True]
    assert result.measures["waiting_min"] == pytest.approx(0)


@pytest.mark.parametrize("method", ["mga", "ga"])
def test_the_published_methods_end_with_those_times_too(method):
    assert solve(load_case(SHOPS), method=method, iterations=30).measures["off_window_min"] == pytest.approx(
        0
    )


def test_a_window_ranks_before_waiting_and_after_any_price():
    case = day(customer("a", 10, wanted_until=10), customer("b", 20, wanted_from=100))
    waits, hurries = (one_trip(case, a=10, b=b) for b in (100, 20))
    assert rank(case, evaluate(case, waits)) < rank(case, evaluate(case, hurries))
    assert best_times(case, hurries) == waits
    priced = evaluate(case, best_times(case.with_settings(wait_cost_per_min=0.01), waits)).measures
    assert (priced["waiting_min"], priced["off_window_min"]) == (0, 80)


def test_no_window_is_worth_a_longer_way():
    # The corners of a square: wanted in an order that crosses it.
    shops = (
        customer(name, x, y, wanted_from=time, wanted_until=time)
        for name, x, y, time in (("a", 10, 0, 100), ("b", 0, 10, 200), ("c", 10, 10, 300))
    )
    measures = solve(day(*shops), **QUICK).measures
    # By a, c and b, the last two are 10 minutes apart and wanted 100 apart the other way.
    assert (measures["distance_km"], measures["off_window_min"]) == pytest.approx((40, 110))


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(("count", "stops"), [(1, 30), (6, 20)])
def test_long_routes_go_round_the_wanted_way(count, stops, way):
    measures = solve(rings(count, stops, way), iterations=6000, workers=1).measures
    assert measures["distance_km"] == pytest.approx(
        count * (stops + 1) * 40 * math.sin(math.pi / (stops + 1))
    )
    assert measures["off_window_min"] == pytest.approx(0, abs=1e-5)


def test_a_large_dock_is_timed_however_short_the_limit():
    shops = [customer(f"s{n}", 1 + n % 10, n // 10, wanted_from=480, wanted_until=900) for n in range(120)]
    case = day(*shops, vans=[vehicle("van", 10, count=14, cost_per_km=1.0), door("A"), door("B")], load_min=5)
    assert solve(case, seconds=0.5, workers=1).measures["off_window_min"] == pytest.approx(0, abs=1e-5)


def test_a_locked_trip_is_not_turned():
    case = day(customer("a", 10, wanted_from=200), customer("b", 0, 10, wanted_until=50))
    start = replace(one_trip(case, a=10, b=30), pins=(Pin("trip", "van-1"),))
    assert solve(case, start=start, **QUICK).plan.trips[0].sites == ("a", "b")


@pytest.mark.parametrize("first", ["a", "b"])
def test_the_exact_model_turns_a_route_by_itself(first):
    shops = (
        customer(name, *place, **({"wanted_until": 50} if name == first else {"wanted_from": 200}))
        for name, place in (("a", (10, 0)), ("b", (0, 10)))
    )
    result = solve_cold(day(*shops), Request(iterations=1000))
    assert (result.plan.trips[0].sites[0], result.measures["off_window_min"]) == (first, 0)


def random_shops(dice, count):
    for number in range(count):
        wanted, opens = dice.randrange(0, 120, 10), dice.randrange(0, 80, 10)
        hours = {"wanted_from": wanted, "wanted_until": wanted + 10, "opens": opens, "closes": opens + 90}
        hours = {name: float(time) for name, time in hours.items() if dice.random() < 0.7}
        yield customer(f"s{number}", dice.choice([-10, 10, 20]), 0, service_min=5.0, **hours)


@pytest.mark.parametrize("seed", tiered(range(12)))
def test_the_search_breaks_ties_as_enumeration_does(seed):
    objective = ("cost", "distance", "longest_shift")[seed % 3]
    case = day(*random_shops(random.Random(seed), 4), objective=objective, end=300.0)
    best = min(all_plans(case), key=lambda evaluation: rank(case, evaluation))
    assert rank(case, solve(case, **QUICK).evaluation)[:8] == pytest.approx(rank(case, best)[:8], abs=1e-4)


@pytest.mark.parametrize("seed", tiered(range(40), quick=10))
def test_one_trips_best_times_agree_with_the_timing_program(seed):
    shops = list(random_shops(random.Random(seed), 4))
    case, places = day(*shops, end=170.0), [0, *(shop.x for shop in shops), 0]
    drives = [abs(places[n + 1] - places[n]) for n in range(5)]
    found = wanted_times(shops, drives, [5.0] * 4, 0.0, 170.0)
    timed = best_times(case, one_trip(case, **{shop.id: 0.0 for shop in shops}))
    assert (found is None) == (timed is None)
    if found:
        own = evaluate(
            case, one_trip(case, **dict(zip((shop.id for shop in shops), found.starts, strict=True)))
        )
        least = pytest.approx(evaluate(case, timed).measures["off_window_min"])
        assert (own.feasible, own.measures["off_window_min"], found.off_window) == (True, least, least)


def test_an_edit_too_large_for_the_timing_program_keeps_what_windows_it_can(monkeypatch):
    monkeypatch.setattr(timing, "MOST_LOTS_FOR_ALL_STYLES", 0)
    # Waiting for a would make two shops late.
    case = day(
        customer("a", 10, wanted_from=200),
        customer("b", 20, wanted_until=110),
        customer("c", 30, wanted_until=120),
    )
    edited = timing.quickly_timed(Draft(case, one_trip(case, a=10, b=20, c=30)), ["van-1"])
    assert edited.evaluation.measures["off_window_min"] == pytest.approx(100)
