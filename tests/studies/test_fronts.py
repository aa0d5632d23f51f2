import threading
from dataclasses import replace
from itertools import pairwise

import pytest
from pytest import approx

from sample_data.generators import split_orders
from solver import InputError, Plan, evaluate, pareto, solve
from solver.case.settings import Settings
from solver.methods.exact.fronts import PROVED
from solver.plan.fronts import front_in_words, front_notes, knee, non_dominated, objective_vector
from solver.result import Result
from solver.studies.front_search import _Front
from tests.support.cases import arrival, customer, make_case, order, vehicle
from tests.support.random_cases import random_case
from tests.support.trade import ENOUGH, FRONT, cost_and_co2, one_trip

AIMS = ("cost", "co2")


def point(cost, co2_kg, **measures):
    evaluation = evaluate(make_case(), Plan())
    figures = evaluation.measures | {"cost": cost, "co2_kg": co2_kg} | measures
    return Result(Plan(), replace(evaluation, measures=figures))


def test_beaten_and_repeated_points_are_dropped():
    points = [point(*figures) for figures in [(3, 1), (1, 9), (2, 9), (1, 9), (2, 4), (2, 5), (4, 1)]]
    assert cost_and_co2(non_dominated(AIMS, points)) == [(1, 9), (2, 4), (3, 1)]


def test_dropping_orders_buys_a_place_only_where_cost_or_shortage_is_an_axis():
    full, short = point(5, 9, distance_km=9), point(6, 1, distance_km=1, shortage=3)
    assert non_dominated(("distance", "co2"), [full, short]) == [full]
    assert non_dominated(AIMS, [full, short]) == [full, short]


def test_the_knee_and_the_price_of_reaching_it():
    front = [point(10, 100), point(20, 30), point(60, 20), point(110, 0)]

    assert knee(AIMS, front) == 1
    assert knee(AIMS, [point(*figures) for figures in FRONT]) is None
    assert front_in_words(AIMS, Settings(), front) == [
        "From plan 1 to plan 4: CO₂ down 100 kg, for cost up $100.00.",
        "The knee is plan 2: CO₂ down 70 kg, for cost up $10.00. Beyond it, gains come dearer.",
    ]


def test_a_note_on_only_some_plans_names_them():
    front = [replace(point(1, 1), notes=notes) for notes in [("A.", "B."), ("B.",), ("A.", "B.")]]
    assert front_notes(front) == ["Plans 1, 3: A.", "B."]


@pytest.mark.slow
def test_the_search_reaches_a_point_that_no_weighted_sum_can():
    assert cost_and_co2(pareto(one_trip(), AIMS, iterations=ENOUGH)) == FRONT
    assert cost_and_co2(pareto(one_trip(), AIMS[::-1], iterations=ENOUGH)) == FRONT[::-1]
    assert cost_and_co2(pareto(one_trip(), AIMS, method="weighted", seconds=120)) == [FRONT[0], FRONT[2]]


def test_a_smooth_trade_off_is_spread_out_and_not_crept_along():
    # Each minute that the van waits for the shop's window is a minute less early, and costs $1.00.
    case = make_case(customer("shop", 10, wanted_from=110), order("shop"), vehicle())
    case = case.with_settings(holding_cost=1, wait_cost_per_min=1)
    front = pareto(case, ["cost", "off_window"], iterations=20)
    costs = [result.measures["cost"] for result in front]

    assert [result.measures["off_window_min"] for result in front] == approx(
        [100 - c for c in costs], abs=1e-3
    )
    assert (costs[0], costs[-1]) == approx((0, 100), abs=1e-3)
    assert all(0.2 < after - before < 10 for before, after in pairwise(costs))


def test_a_short_run_is_not_wasted_where_the_cheapest_plan_is_merely_badly_timed(monkeypatch):
    # Being early is free here, so the cheapest plan is far earlier than it need be.
    monkeypatch.setattr("solver.studies.front_search.ROUNDS", (1, 1))
    assert len(pareto(split_orders(), ["cost", "off_window"], iterations=ENOUGH)) >= 4


def test_the_cases_own_limits_hold_along_the_front():
    assert cost_and_co2(pareto(one_trip(budget=99), AIMS, iterations=ENOUGH)) == FRONT[:2]
    assert pareto(one_trip(budget=9), AIMS, iterations=ENOUGH) == []


def test_a_front_against_shortage_runs_from_all_orders_to_none():
    shops = customer("near", 10), customer("far", 30), arrival("in")
    orders = (order(shop, source="in", shortage_cost=5) for shop in ("near", "far"))
    case = make_case(*shops, *orders, vehicle(), unload_min_per_unit=4)
    front = pareto(case, ["shortage", "distance"], iterations=ENOUGH)

    assert [(r.measures["shortage"], r.measures["distance_km"]) for r in front] == [(0, 60), (5, 20), (10, 0)]


@pytest.mark.parametrize(
    ("seed", "objectives"),
    [(3, ("distance", "off_window")), (8, ("shortage", "distance")), (10, ("distance", "freshness"))],
)
@pytest.mark.slow
def test_the_search_finds_the_exact_front(seed, objectives):
    case = random_case(seed)
    exact = pareto(case, objectives, method="exact", seconds=300)
    found = pareto(case, objectives, iterations=1500)

    assert len(exact) >= 3
    assert all(result.notes == (PROVED,) for result in exact)
    assert [objective_vector(objectives, result.measures) for result in found] == [
        approx(objective_vector(objectives, result.measures), abs=1e-4) for result in exact
    ]


def test_stop_returns_the_front_so_far():
    stop = threading.Event()

    def stop_once_solving(progress):
        if progress.stage == "solving":
            stop.set()

    front = pareto(one_trip(), AIMS, seconds=3600, on_progress=stop_once_solving, stop=stop)
    assert front
    assert all(result.evaluation.feasible for result in front)


@pytest.mark.parametrize(
    ("objectives", "options", "words"),
    [
        (["cost"], {}, "two different objectives"),
        (["cost", "cost"], {}, "two different objectives"),
        (["cost", "speed"], {}, "no objective 'speed'"),
        (AIMS, {"method": "ga"}, "no method 'ga' for a front"),
        (AIMS, {"method": "exact", "scheduler": ""}, "one machine only"),
    ],
)
def test_unusable_requests_are_refused(objectives, options, words):
    with pytest.raises(InputError, match=words):
        pareto(one_trip(), objectives, **options)


@pytest.mark.parametrize("dust", [-1e-9, 0.0, 1e-9])
def test_a_gap_is_probed_though_its_loose_end_lies_a_rounding_error_off_the_cap_that_found_it(dust):
    case = one_trip()
    front = _Front(case, ("cost", "co2"))
    for objective in ("cost", "co2"):
        front.add(solve(case.with_settings(objective=objective), iterations=ENOUGH).plan)
    # The diesel emits 100 kg, and the electric van 10.
    front._caps_tried = [100 + dust]

    assert any(11 < task.case.settings.max_co2_kg < 99 for task in front.probes(2))
