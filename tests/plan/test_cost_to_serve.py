"""Cost, km and CO₂ by trip, customer and order."""

from dataclasses import replace

import pytest
from pytest import approx

from solver import solve
from solver.figures.cost_tables import cost_tables
from solver.plan.evaluation import evaluate
from tests.support.cases import arrival, customer, dock, make_case, order, vehicle
from tests.support.full_day import full_day_planned
from tests.support.random_cases import Dice, random_case
from tests.support.random_rules import covering_case, dock_case, drivers_case, goods_case
from tests.support.tiers import tiered


def assert_adds_up(case, plan):
    evaluation = evaluate(case, plan)
    wanted = evaluation.costs | {key: evaluation.measures[key] for key in ("cost", "distance_km", "co2_kg")}
    for table in cost_tables(case, evaluation):
        assert {key: sum(row[key] for row in table.rows) for key in wanted} == approx(
            wanted, rel=1e-9, abs=1e-9
        )


def rows_of(case, subject):
    tables = cost_tables(case, solve(case, iterations=50, workers=1).evaluation)
    return {row[subject]: row for table in tables if table.title.endswith(subject) for row in table.rows}


@pytest.mark.parametrize("seed", tiered(range(40), quick=4))
@pytest.mark.parametrize("make", [random_case, goods_case, drivers_case, dock_case, covering_case])
def test_every_table_adds_up_to_the_plan_even_one_that_breaks_rules(make, seed):
    case = make(seed, "small")
    plan, dice = solve(case, iterations=60, workers=1).plan, Dice(seed)

    assert_adds_up(case, plan)
    assert_adds_up(case, replace(plan, lots=tuple(lot for lot in plan.lots if dice.chance(0.5))))
    assert_adds_up(case, replace(plan, lots=()))


def test_a_day_with_every_rule_adds_up_and_names_its_stop_for_returns():
    case, result = full_day_planned()
    orders = cost_tables(case, result.evaluation)[2].rows

    assert_adds_up(case, result.plan)
    assert [row["customer"] for row in orders if row["order"] == "(returns)" and row["co2_kg"] > 0] == [
        "Ripon"
    ]


@pytest.mark.parametrize(("weights", "near_share"), [((None, None), 60 / 120), ((100, 300), 1000 / 10000)])
def test_a_round_is_shared_by_weight_or_load_times_direct_distance(weights, near_share):
    # 6 pallets go 10 km and 2 go 30 km, on one round of 60 km.
    case = make_case(
        dock(x=0, y=0),
        customer("near", x=10, y=0, stop_cost=7),
        customer("far", x=30, y=0),
        order("near", 6, weight_kg=weights[0]),
        order("far", 2, weight_kg=weights[1]),
        vehicle("van", 10, fixed_cost=40, cost_per_km=1, co2_kg_per_km=0.5),
    )
    near = rows_of(case, "customer")["near"]

    assert (near["cost"], near["distance_km"], near["co2_kg"]) == approx(
        (100 * near_share + 7, 60 * near_share, 30 * near_share)
    )


def test_an_arrivals_door_falls_on_its_lots_and_shortage_on_its_order():
    case = make_case(
        customer("shop", 10),
        order("shop", 3, id="large", source="lorry"),
        order("shop", 1, id="small", source="lorry"),
        order("shop", 50, id="dropped", shortage_cost=0.5),
        arrival("lorry"),
        vehicle("van", 4, cost_per_km=0, fixed_cost=0),
        door_cost=8,
    )

    # One unloading and one loading, at $8 each, are shared 3 to 1.
    assert {name: row["cost"] for name, row in rows_of(case, "order").items()} == approx(
        {"large": 12, "small": 4, "dropped": 25}
    )
