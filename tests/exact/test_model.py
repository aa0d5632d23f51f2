"""The exact model, with no plan to start from. A km takes a minute, and the day starts at 0."""

from itertools import permutations

import numpy as np
import pytest

from solver.methods.exact.blocks.stop_sets import shortest_tours
from solver.plan.evaluation import evaluate, objective_value, rank
from solver.plan.model import Plan
from tests.support.brute_force import all_plans
from tests.support.cases import (
    CLOSED,
    arrival,
    customer,
    door,
    leg,
    make_case,
    order,
    product,
    supplier,
    transfer,
    vehicle,
)
from tests.support.proofs import cold, compared
from tests.support.random_cases import random_case


def optimum(*rows, **settings):
    case = make_case(*rows, **settings)
    result = cold(case)
    assert result.status == "optimal"
    assert result.bound == pytest.approx(objective_value(case, result.evaluation))
    return result


def shops(*quantities, x=10, **columns):
    return [
        row
        for n, quantity in enumerate(quantities)
        for row in (customer(f"c{n}", x), order(f"c{n}", quantity, **columns))
    ]


def test_a_case_without_orders_is_proved_at_nothing():
    assert optimum(vehicle()).plan == Plan()


def test_stops_at_one_spot_cannot_form_a_circle_of_their_own():
    assert optimum(*shops(1, 1, 1), vehicle(cost_per_km=1)).bound == pytest.approx(20)


def test_three_orders_of_six_fit_two_trucks_of_nine_only_if_split():
    rows = *shops(6, 6, 6), vehicle(capacity=9, count=2, cost_per_km=1)
    assert sorted(lot.quantity for lot in optimum(*rows, split_deliveries=True).plan.lots) == [3, 3, 6, 6]
    whole = cold(make_case(*rows))
    assert (whole.status, whole.proved, whole.bound) == ("infeasible", True, None)


def test_a_second_trip_pays_the_fixed_cost_once():
    result = optimum(*shops(8, 8), vehicle(count=2, max_trips=2, fixed_cost=50, cost_per_km=1))
    assert result.bound == pytest.approx(50 + 2 * 20)


def test_a_detour_is_taken_where_it_beats_the_direct_leg():
    # Only by way of `near` is `far` reached before it closes.
    roads = leg("dock", "near", 5), leg("near", "far", 5), leg("dock", "far", 60)
    rows = customer("near", 1), customer("far", 2, closes=10), order("near"), order("far"), vehicle(count=2)
    assert [trip.sites for trip in optimum(*rows, *roads).plan.trips] == [("near", "far")]


def test_a_closed_leg_is_not_driven():
    assert optimum(*shops(1, 1), leg("c0", "c1", CLOSED), vehicle(count=2, cost_per_km=1)).bound == 40


def test_goods_that_stay_on_board_need_no_door():
    rows = supplier("farm", -10), *shops(2, source="farm"), vehicle(count=2), door("A")
    result = optimum(*rows, unload_min=30, load_min=30, objective="longest_shift", shift_from="start")
    assert result.bound == pytest.approx(40)
    assert {trip.door for trip in result.plan.trips} == {None}


@pytest.mark.parametrize(
    ("doors", "crews", "unloaded"), [(1, None, 60), (2, None, 40), (3, None, 20), (3, 2, 40)]
)
def test_one_truck_waits_for_three_arrivals_to_share_the_doors_and_crews(doors, crews, unloaded):
    rows = [arrival(name) for name in "ABC"] + [door(f"R{n}", "receiving") for n in range(doors)]
    for n, name in enumerate("ABCC"):
        rows += [customer(f"c{n}", 10), order(f"c{n}", source=name)]
    aim = {"objective": "longest_shift", "shift_from": "start"}
    result = optimum(*rows, door("S", "shipping"), vehicle(), unload_min=20, crews=crews, **aim)
    assert result.bound == pytest.approx(unloaded + 20)


def test_the_nearest_pair_of_doors_is_chosen():
    doors = door("R", "receiving"), door("S1", "shipping"), door("S2", "shipping"), transfer("R", "S2", 2)
    result = optimum(
        arrival("A"), *shops(3, source="A"), vehicle(), *doors, transfer_min=9, transfer_cost_per_unit_min=1
    )
    assert result.bound == pytest.approx(3 * 2)


def test_lateness_is_exact_for_whole_quantities_that_are_split():
    # The first trip is on time with 5. The second is 20 min late with the other 2.
    rows = customer("shop", 10, wanted_until=10), order("shop", 7), vehicle(capacity=5, max_trips=2)
    assert optimum(*rows, split_deliveries=True, late_cost=1).bound == pytest.approx(2 * 20)


def test_a_fractional_split_is_proved_where_a_plan_reaches_the_bound():
    # The second trip is 20 min late with 1.3.
    rows = customer("shop", 10, wanted_until=10), order("shop", 6.3), vehicle(capacity=5, max_trips=2)
    assert optimum(*rows, split_deliveries=True, late_cost=1).bound == pytest.approx(1.3 * 20)


def test_a_fractional_split_that_leaves_a_gap_is_not_called_optimal():
    result = cold(random_case(125))
    assert result.status == "feasible"
    assert 0.98 < result.bound / result.measures["cost"] < 1
    assert "fractional" in result.notes[0]


def test_shortage_ranks_before_any_objective_but_cost():
    rows = *shops(4, shortage_cost=1), vehicle(capacity=3, cost_per_km=1)
    assert optimum(*rows, objective="distance").measures["shortage"] == 1
    assert optimum(*rows, objective="cost").measures["shortage"] == 4


def test_the_mean_freshness_is_weighted_by_load():
    # The larger order is served at 10, and the other at 30.
    rows = customer("big", 10), customer("small", -10), order("big", 3), order("small", 1), vehicle()
    result = optimum(*rows, product(shelf_life_min=100), objective="freshness")
    assert result.bound == pytest.approx((3 * 0.9 + 0.7) / 4)


def test_the_heavy_order_is_dropped_first_to_save_co2():
    rows = customer("light", 10), customer("heavy", 0, 10), order("light", 1), order("heavy", 9)
    result = optimum(*rows, product(weight_kg=500), vehicle(empty_weight_kg=3000), objective="co2")
    assert result.plan.trips[0].sites == ("heavy", "light")


def test_the_other_trucks_do_not_wander_when_one_far_customer_fixes_the_shift():
    rows = customer("far", 100), order("far", 10), *shops(1, 1, 1), vehicle(count=4)
    assert optimum(*rows, objective="longest_shift").measures["distance_km"] == pytest.approx(200 + 20)


@pytest.mark.slow
def test_with_too_many_sites_to_list_their_sets_capacity_still_counts():
    # Thirteen pallets need three trucks of five.
    assert optimum(*shops(*[1] * 13), vehicle(capacity=5, count=4), objective="distance").bound == 60


def test_shortest_tours_are_the_least_over_every_order_of_stops():
    lengths = np.random.default_rng(0).uniform(1, 9, (5, 5))
    tours = shortest_tours(lengths)
    for mask in range(1, 16):
        routes = permutations(n for n in range(4) if mask >> n & 1)
        assert tours[mask] == pytest.approx(min(lengths[[4, *r], [*r, 4]].sum() for r in routes))


@pytest.mark.slow
def test_brute_force_agrees_on_the_tiniest_cases():
    checked = 0
    for seed in range(40):
        case = random_case(seed, "tiniest")
        if (plans := all_plans(case, most=150)) is not None:
            best = min(plans or [evaluate(case, Plan())], key=lambda plan: rank(case, plan))
            exact = cold(case, ties=False)
            assert exact.proved, seed
            assert compared(case, best, exact) == "matches", seed
            checked += 1
    assert checked >= 20
