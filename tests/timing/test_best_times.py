"""The linear program that times a plan. A km takes a minute, and the day starts at 0."""

import random
import subprocess
import sys
from dataclasses import replace

import pytest

from sample_data.generators.large import large_dock_with_plan
from solver.plan.evaluation import evaluate, rank
from solver.plan.goal import Goal
from solver.plan.model import Lot, Pin, Plan, Stop, Trip
from solver.timing.best_times import best_times, best_times_for
from tests.support.cases import arrival, customer, door, make_case, order, product, vehicle
from tests.support.worked import stops, tehran, with_row, worked


def one_shop(*rows, shop=None, **settings):
    """Stock for a shop 10 km away, with all times left at 0."""
    case = make_case(customer("shop", 10, **shop or {}), order("shop", 2), vehicle(), *rows, **settings)
    trip = Trip("D", "delivery", "van", 1, 0.0, stops(shop=0.0), door_start=0.0)
    return case, Plan((trip,), (Lot("shop-goods", "dock", None, "D", 2.0),))


def two_arrivals(*doors, **settings):
    """A and B each take 20 min to unload and feed a van of their own. A is given the first turn."""
    rows = [vehicle(count=2, role="delivery"), *doors]
    trips, lots = [], []
    receiving, shipping = [row.id for row in doors] or [None, None]
    for number, name in enumerate("AB", 1):
        rows += [arrival(name), customer(f"to{name}", 10), order(f"to{name}", source=name)]
        route = (Stop(f"to{name}", 0.0),)
        trips.append(Trip(name, "arrival", door=receiving, door_start=number))
        trips.append(Trip(f"D{name}", "delivery", "van", number, 0.0, route, shipping, 10.0 + number))
        lots.append(Lot(f"to{name}-goods", name, name, f"D{name}", 1.0))
    return make_case(*rows, unload_min=20, **settings), Plan(tuple(trips), tuple(lots))


def times(plan, name="D"):
    trip = plan.trip[name]
    return trip.door_start, trip.depart, *(stop.start for stop in trip.stops)


def test_with_nothing_to_gain_work_is_done_at_once():
    assert times(best_times(*one_shop(load_min=5))) == (0, 5, 15)


def test_a_truck_leaves_just_in_time_for_a_shop_that_opens_late():
    assert times(best_times(*one_shop(shop={"opens": 100}, load_min=5))) == (85, 90, 100)


@pytest.mark.parametrize(("holding", "depart"), [(0.3, 0), (0.1, 90)])
def test_goods_wait_wherever_it_is_cheaper(holding, depart):
    # Two pallets cost 0.6 or 0.2 a minute on the dock, and the truck 0.4 a minute at the shop.
    timed = best_times(*one_shop(shop={"opens": 100}, holding_cost=holding, wait_cost_per_min=0.4))
    assert timed.trip["D"].depart == depart


def test_a_freshness_floor_forces_an_early_delivery():
    # Half of a life of 120 min is gone at 60, though the shop would rather wait until 100.
    case, plan = one_shop(
        product(shelf_life_min=120), shop={"wanted_from": 100}, early_cost=1, min_freshness=0.5
    )
    assert times(best_times(case, plan)) == (50, 50, 60)


def test_the_objective_comes_before_cost_and_the_budget_before_both():
    # Each minute that service is put off from 10 costs 2 in spoilage, on top of 20.
    case, plan = one_shop(
        product(shelf_life_min=200, spoil_cost=200), shop={"wanted_from": 100}, objective="off_window"
    )
    served = [
        times(best_times(changed, plan))[-1]
        for changed in (case, case.with_settings(budget=80), case.with_settings(objective="cost"))
    ]
    assert served == [100, 40, 10]


def test_a_goal_can_cap_the_mean_freshness():
    case, plan = one_shop(product(shelf_life_min=200), shop={"wanted_from": 100})
    # A mean of 0.75 allows 50 min.
    assert times(best_times_for(Goal.of("off_window", {"freshness": -0.75}), case, plan))[-1] == 50
    assert best_times_for(Goal.of("off_window", {"freshness": -0.99}), case, plan) is None


def test_the_order_at_a_door_is_kept():
    case, plan = two_arrivals(door("R", "receiving"), door("S", "shipping"), changeover_min=3)
    swapped = with_row(with_row(plan, "trips", "A", door_start=5.0), "trips", "DA", door_start=15.0)
    starts = [[best_times(case, p).trip[name].door_start for name in "AB"] for p in (plan, swapped)]
    assert starts == [[0, 23], [23, 0]]


@pytest.mark.parametrize(("crews", "second_start"), [(1, 20), (2, 0)])
def test_one_crew_does_one_job_at_a_time(crews, second_start):
    assert best_times(*two_arrivals(crews=crews)).trip["B"].door_start == second_start


def test_without_floor_storage_a_door_is_held_until_the_loading_ends():
    case, plan = two_arrivals(door("R", "receiving"), door("S", "shipping"), load_min=7, floor_storage=False)
    assert best_times(case, plan).trip["B"].door_start == 20 + 7


def test_of_two_visits_at_one_instant_the_loading_is_free_to_move_later():
    rows = arrival("Z"), customer("shop", 10, opens=100), order("shop", source="Z"), vehicle(), door("A")
    case = make_case(*rows, objective="longest_shift", wait_cost_per_min=1)
    trips = (
        Trip("D", "delivery", "van", 1, 0.0, stops(shop=100.0), "A", 0.0),
        Trip("Z", "arrival", door="A", door_start=0.0),
    )
    timed = best_times(case, Plan(trips, (Lot("shop-goods", "Z", "Z", "D", 1.0),)))
    assert (timed.trip["Z"].door_start, *times(timed)) == (0, 90, 90, 100)


def test_a_promised_time_is_kept():
    case, plan = one_shop()
    assert times(best_times(case, replace(plan, pins=(Pin("time", site="shop", time=45.0),)))) == (35, 35, 45)


def test_what_began_before_now_stays_and_nothing_else_moves_before_it():
    case, plan = one_shop(load_min=5)
    plan = with_row(plan, "trips", "D", door_start=20.0, depart=80.0, stops=stops(shop=90.0))
    assert times(best_times(case, plan, now=50)) == (20, 80, 90)
    assert times(best_times(case, plan, now=20)) == (20, 25, 35)


def test_there_are_no_times_for_a_window_out_of_reach_or_an_overloaded_truck():
    assert best_times(*one_shop(shop={"closes": 12}, load_min=5)) is None
    case, plan = one_shop()
    assert best_times(with_row(case, "vehicles", "van", capacity=1.0), plan) is None


def test_without_time_a_valid_plan_comes_back_as_it_is():
    case, plan = tehran()
    assert best_times(case, plan, seconds=0) == plan
    assert best_times(*one_shop(), seconds=0) is None


def test_a_plan_with_no_trips_needs_no_times():
    assert best_times(make_case(vehicle()), Plan()) == Plan()


@pytest.mark.parametrize("source", [tehran, worked, lambda: worked("no_floor_storage")])
def test_the_result_is_no_worse_and_depends_only_on_the_sequences(source):
    case, plan = source()
    dice = random.Random(0)
    scrambled = tuple(
        replace(trip, stops=tuple(Stop(site, dice.uniform(0, 900)) for site in trip.sites))
        for trip in plan.trips
    )
    timed, from_scrambled = (
        rank(case, evaluate(case, best_times(case, p))) for p in (plan, replace(plan, trips=scrambled))
    )
    assert timed <= rank(case, evaluate(case, plan))
    assert from_scrambled == pytest.approx(timed)


def test_a_dock_of_a_thousand_customers_gets_cheaper():
    case, plan = large_dock_with_plan(1000)
    timed = evaluate(case, best_times(case, plan))
    assert timed.feasible
    assert timed.measures["cost"] < evaluate(case, plan).measures["cost"]


def test_timing_does_not_load_pyomo():
    script = "import sys, solver.timing.best_times; sys.exit('pyomo' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
