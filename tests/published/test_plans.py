"""The published methods give valid plans on their papers' samples, and near the optimum on tiny cases."""

import threading
from dataclasses import replace

import pytest

from sample_data.generators import fresh_produce, moving_shipments, perishables, plant_to_retail, split_orders
from solver import InputError, evaluate, load_case, pareto, solve
from solver.methods.exact.method import solve_cold
from solver.plan.evaluation import objective_value
from solver.plan.fronts import objective_vector
from solver.proofs.quick import quick_proofs
from solver.result import Request
from tests.support.cases import arrival, customer, make_case, order, vehicle
from tests.support.random_cases import random_case

PUNCTUALITY, MAKESPAN = ("cost", "off_window"), ("cost", "longest_shift")
LIMITS = ("budget", "max_co2_kg", "max_shift_min", "max_off_window_min")
# Decoders and timing must get these right whatever the genes. Windows, limits and supply take luck.
MATTERS_OF_LUCK = {"quantity", "window", "return", "door_hours", "closed_leg", "freshness", "budget"}


@pytest.mark.parametrize(
    ("method", "sample", "candidates"),
    [
        pytest.param("mga", "tehran", 1000, marks=pytest.mark.slow),
        pytest.param("mga_mip", "tehran", 40, marks=pytest.mark.slow),
        ("grasp", "plant_to_retail", 1),
        ("ga", "moving_shipments", 300),
    ],
)
def test_a_method_plans_its_papers_sample(method, sample, candidates):
    case, enough = load_case(sample), threading.Event()

    def stop_at_first_plan(progress):
        if progress.best is not None:
            enough.set()

    result = solve(case, method=method, iterations=candidates, stop=enough, on_progress=stop_at_first_plan)

    checked = evaluate(case, result.plan)
    assert checked.violations == ()
    assert checked.measures == result.measures
    assert result.plan.lots
    assert (result.status, result.bound) == ("feasible", None)


@pytest.mark.parametrize(
    ("method", "sample", "objectives"),
    [
        ("moea", "houston", PUNCTUALITY),
        ("nsga2", "houston", PUNCTUALITY),
        ("paes", "houston", PUNCTUALITY),
        ("nsga2", "alborz", MAKESPAN),
    ],
)
def test_a_front_method_plans_its_papers_sample(method, sample, objectives):
    case = load_case(sample)

    front = pareto(case, objectives, method=method, iterations=120)

    checked = [evaluate(case, result.plan) for result in front]
    assert front
    assert all(evaluation.feasible for evaluation in checked)
    firsts, seconds = zip(*(objective_vector(objectives, e.measures) for e in checked), strict=True)
    assert list(firsts) == sorted(set(firsts))
    assert list(seconds) == sorted(set(seconds), reverse=True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "methods", "candidates"),
    [
        *((fresh_produce(4, 2, 2, 2, seed), ("mga", "mga_mip"), 100) for seed in range(3)),
        *((moving_shipments(4, 5, seed), ("ga",), 600) for seed in range(3)),
        (plant_to_retail("small", seed=2), ("grasp",), 10),
    ],
    ids=lambda value: value.settings.name if hasattr(value, "settings") else "",
)
def test_a_method_is_within_five_percent_of_the_proved_optimum(case, methods, candidates):
    exact = solve_cold(case, Request(iterations=100_000))
    optimum = objective_value(case, exact.evaluation)
    assert exact.status == "optimal"

    for method in methods:
        result = solve(case, method=method, iterations=candidates)

        assert result.evaluation.feasible
        assert optimum - 1e-4 <= objective_value(case, result.evaluation) <= 1.05 * optimum


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "objectives", "methods"),
    [
        (split_orders(1, 3, 1, seed=3), PUNCTUALITY, ("moea", "nsga2", "paes")),
        # Half of this front leaves a customer out.
        (perishables(2, 1, 2, 1, 1, 1, 1), MAKESPAN, ("nsga2",)),
    ],
    ids=["split orders", "perishables"],
)
def test_a_front_method_is_within_five_percent_of_the_exact_front(case, objectives, methods):
    def points(method, iterations):
        front = pareto(case, objectives, method=method, iterations=iterations, workers=1)
        return [objective_vector(objectives, result.measures) for result in front]

    exact = points("exact", 500)
    assert len(exact) > 1
    # Shares of the largest figure, as the least time outside the windows can be nil.
    slack = [0.05 * max(figures) for figures in zip(*exact, strict=True)]

    for method in methods:
        found = points(method, 600)

        for x, y in exact:
            assert any(a <= x + slack[0] and b <= y + slack[1] for a, b in found), (method, x, y)
            assert not any(a < x - 1e-3 and b < y - 1e-3 for a, b in found), (method, x, y)


@pytest.mark.parametrize("method", ["mga", "mga_mip"])
def test_mga_uses_a_second_truck_although_one_could_carry_everything(method):
    case = make_case(
        *(customer("east", 30), customer("west", -30), arrival("farm"), vehicle(count=2)),
        *(order("east", source="farm"), order("west", source="farm")),
        objective="longest_shift",
    )

    # 30 minutes out and 30 back for each; one truck would need 120.
    assert solve(case, method=method, iterations=40).measures["longest_shift_min"] == pytest.approx(60)


@pytest.mark.parametrize("method", ["mga", "mga_mip", "grasp", "ga", "nsga2", "moea", "paes"])
@pytest.mark.parametrize(("seeds", "least_planned"), [(10, 1), pytest.param(60, 3, marks=pytest.mark.slow)])
def test_any_case_is_refused_or_decoded_by_the_rules(method, seeds, least_planned):
    planned = 0
    for seed in range(seeds):
        case = random_case(seed)
        if method == "grasp":
            case = replace(case, orders=tuple(replace(row, min_freshness=None) for row in case.orders))
            case = case.with_settings(objective="shortage", min_freshness=0, **dict.fromkeys(LIMITS))
        if quick_proofs(case):
            continue
        try:
            if method in ("nsga2", "moea", "paes"):
                results = pareto(case, MAKESPAN, method=method, iterations=4)
            else:
                results = [solve(case, method=method, iterations=2)]
        except InputError as error:
            assert f"The method {method} does not handle" in str(error)
            continue
        for result in results:
            broken = {violation.rule for violation in result.evaluation.violations}
            assert {rule for rule in broken if not rule.startswith("max_")} <= MATTERS_OF_LUCK, seed
        planned += any(result.evaluation.feasible for result in results)
    assert planned >= least_planned
