"""On tiny days, brute force over routes, windows, departures and break places agrees with the search."""

from itertools import combinations

import pytest

from solver import evaluate, solve
from tests.support.brute_force_days import GRID, cheapest_plan
from tests.support.cases import customer, dock, leg, make_case, order, rush, vehicle
from tests.support.random_cases import Dice
from tests.support.tiers import tiered


def tiny_day(seed):
    """Every time is on the grid, and roads run north and east. Every third day has a rush hour."""
    dice = Dice(f"tiny day {seed}")

    def ticks(least, most):
        return GRID * dice.randint(least, most)

    def windows():
        first, second = ticks(0, 10), ticks(16, 24)
        return (first, first + ticks(1, 4)), (second, second + ticks(2, 8))

    spots = [(GRID * x, GRID * y) for x in range(-2, 3) for y in range(-2, 3) if x or y]
    shops = [
        customer(f"c{n}", *spot, service_min=ticks(0, 2), windows=windows())
        for n, spot in enumerate(dice.sample(spots, dice.randint(2, 4)), 1)
    ]
    blocks = {(a.id, b.id): abs(a.x - b.x) + abs(a.y - b.y) for a, b in combinations([dock(), *shops], 2)}
    count = dice.randint(1, 2)
    driving, work = dice.choice([(ticks(3, 7), None), (None, ticks(5, 10)), (ticks(3, 7), ticks(6, 12))])
    truck = vehicle(
        capacity=4 if count == 1 else dice.randint(2, 4),
        count=count,
        fixed_cost=dice.choice([0, 40]),
        cost_per_km=dice.choice([0.5, 1.0]),
        cost_per_min=dice.choice([0.0, 0.5]),
        cost_per_hour=dice.choice([15.0, 30.0, 60.0]),
        break_min=ticks(1, 3),
        break_after_driving_min=driving,
        break_after_work_min=work,
    )
    return make_case(
        *shops,
        *(order(shop.id) for shop in shops),
        *(leg(*ends, km, km) for ends, km in blocks.items()),
        truck,
        *([rush(*dice.choice([("00:30", "02:00"), ("02:30", "04:00")]), 2)] if seed % 3 == 2 else []),
        end=400,
        wait_cost_per_min=dice.choice([0.25, 1.0]),
        windows_bound=dice.choice(["start", "start", "end"]),
    )


@pytest.mark.parametrize("seed", tiered(range(60), quick=6))
def test_the_search_finds_the_cheapest_plan(seed):
    case = tiny_day(seed)
    best, found = cheapest_plan(case), solve(case, iterations=3000, workers=1)
    if best is None:
        assert not found.evaluation.feasible
        return
    least = evaluate(case, best).measures["cost"]
    assert found.evaluation.violations == ()
    assert found.measures["cost"] <= least + 1e-6
    # Only traffic can put the best times off the grid.
    assert case.traffic or found.measures["cost"] == pytest.approx(least)
