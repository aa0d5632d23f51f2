"""Kinds of day on which a search can stall: no floor, prizes in clusters, site access and very many trips."""

from dataclasses import replace
from random import Random

import pytest

from sample_data.generators import large_dock
from sample_data.generators.working_day import working_day_dock
from solver import InputError, evaluate, solve
from solver.methods.plain import plain_plan
from solver.plan.evaluation import rank
from tests.support.cases import customer, door, make_case, order, product, supplier, vehicle
from tests.support.random_cases import random_case
from tests.support.random_rules import covering_case, drivers_case
from tests.support.tiers import tiered


def without_a_floor(customers):
    """Each shop buys from two of ten farms, so that almost any two trucks would wait for each other."""
    dice = Random(0)
    farms = [supplier(f"s{n}", dice.randint(-25, 25), dice.randint(-25, 25)) for n in range(10)]
    shops = [customer(f"c{n}", dice.randint(-25, 25), dice.randint(-25, 25)) for n in range(customers)]
    return make_case(
        *farms,
        *shops,
        *(
            order(shop.id, dice.randint(1, 2), source=farm.id)
            for shop in shops
            for farm in dice.sample(farms, 2)
        ),
        vehicle("lorry", 33, role="pickup", count=20, fixed_cost=180, cost_per_km=1.3),
        vehicle("rigid", 20, role="delivery", count=20, fixed_cost=140, cost_per_km=1),
        *(door(f"{role}{n}", role) for role in ("receiving", "shipping") for n in range(3)),
        floor_storage=False,
        unload_min=15,
        load_min=15,
        end=960,
    )


@pytest.mark.parametrize("customers", [40, 80], ids=["scheduled whole", "with booked doors"])
def test_a_dock_without_a_floor_gets_a_valid_plan_that_beats_the_plain_one(customers):
    case = without_a_floor(customers)
    result = solve(case, iterations=2000, workers=1)
    assert result.evaluation.violations == ()
    assert result.measures["cost"] < evaluate(case, plain_plan(case)).measures["cost"]


@pytest.mark.parametrize("steps", [1, 400])
@pytest.mark.parametrize("make", [random_case, drivers_case])
@pytest.mark.parametrize("seed", tiered(range(25)))
def test_no_result_is_worse_than_a_valid_plain_plan(seed, make, steps):
    case = make(seed, "small")
    plain, found = evaluate(case, plain_plan(case)), solve(case, iterations=steps, workers=1).evaluation
    assert not plain.feasible or rank(case, found) <= rank(case, plain)


def test_a_cluster_is_served_although_no_shop_of_it_would_pay_alone():
    # Each cluster of 65 lies 200 km out and back. The first is worth 650, and the second 65.
    shops = [customer(f"c{side}.{n}", side * 100, n / 100) for side in (1, -1) for n in range(65)]
    orders = (order(shop.id, shortage_cost=10 if shop.x > 0 else 1) for shop in shops)
    result = solve(
        make_case(*shops, *orders, vehicle(capacity=70, count=2, cost_per_km=1)), iterations=10_000, workers=1
    )
    assert result.measures["cost"] == pytest.approx(200 + 65, abs=2)


def test_a_large_dock_is_replanned_on_its_bookings_without_touching_the_past():
    case = large_dock(100).with_settings(crews=3)
    plan = solve(case, iterations=1000, workers=1).plan
    now = sorted(trip.depart for trip in plan.trips if trip.kind == "delivery")[4] + 1
    result = solve(case, iterations=1000, workers=1, start=plan, now=now)
    assert result.evaluation.violations == ()
    assert {trip for trip in plan.trips if trip.kind == "delivery" and trip.depart < now} <= set(
        result.plan.trips
    )


def test_a_generated_dock_with_every_rule_gets_a_valid_plan():
    assert solve(working_day_dock(100), iterations=300, workers=1).evaluation.violations == ()


@pytest.mark.parametrize("seed", tiered(range(20)))
def test_covering_spoilage_loads_no_more_than_it_must(seed):
    case = covering_case(seed)
    result = solve(case, iterations=800, workers=1)
    for index, item in enumerate(result.evaluation.timeline.lots if result.evaluation.feasible else ()):
        if (
            item.product.id in case.whole_products
            and item.lot.quantity > 1
            and item.order.shortage_cost is None
        ):
            lots = list(result.plan.lots)
            lots[index] = replace(item.lot, quantity=item.lot.quantity - 1)
            assert not evaluate(case, replace(result.plan, lots=tuple(lots))).feasible


def full_loads(pallets):
    trucks = vehicle(capacity=20, count=500, max_trips=20)
    return make_case(customer("a", 3, 4), product(), order("a", pallets), trucks, split_deliveries=True)


@pytest.mark.slow
def test_thousands_of_trips_are_planned():
    result = solve(full_loads(40_000), iterations=20, workers=1)
    assert (result.evaluation.violations, len(result.plan.trips)) == ((), 2000)


def test_too_many_trips_are_refused_by_a_stated_limit():
    with pytest.raises(InputError, match="at least 5,000 delivery trips; the limit is 4,000 more"):
        solve(full_loads(100_000), iterations=20, workers=1)
