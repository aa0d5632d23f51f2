"""The plain first plan. A km takes a minute, and the day starts at 0."""

import subprocess
import sys

import pytest

from sample_data.generators import large_dock
from solver import evaluate, load_case
from solver.methods.plain import plain_plan
from tests.support.cases import customer, door, make_case, order, product, supplier, vehicle
from tests.support.random_cases import random_case
from tests.support.samples import ONE_DAY_SAMPLES


def planned(case):
    plan = plain_plan(case)
    assert evaluate(case, plan).violations == ()
    return plan


@pytest.mark.parametrize("sample", ONE_DAY_SAMPLES)
def test_each_sample_is_planned_within_the_rules(sample):
    assert planned(load_case(sample)).lots


def test_a_dock_with_pickups_windows_and_queues_is_planned_within_the_rules():
    planned(large_dock(150))


def test_goods_ride_only_on_trucks_that_may_take_them():
    case = make_case(
        *(customer("cold", 10), customer("lane", 11, vehicles=("bike",)), customer("quarry", 12)),
        *(product("ice", needs_chilled=True), product("stone", weight_kg=500), product("post")),
        *(order("cold", 1, "ice"), order("lane", 1, "post"), order("quarry", 1, "stone")),
        vehicle("reefer", chilled=True, max_weight_kg=100),
        vehicle("bike", 1, max_weight_kg=10),
        vehicle("tipper", 1),
    )
    served = {trip.vehicle: trip.sites for trip in planned(case).trips}
    assert served == {"reefer": ("cold",), "bike": ("lane",), "tipper": ("quarry",)}


def test_one_truck_makes_several_trips_and_the_shop_that_closes_goes_first():
    shops = customer("far", 30), customer("early", 10, closes=10)
    case = make_case(*shops, order("far", 10), order("early", 10), vehicle(max_trips=2))
    # The first trip is 10 minutes each way.
    assert [(t.sites, t.depart) for t in planned(case).trips] == [(("early",), 0), (("far",), 20)]


@pytest.mark.parametrize("roles", [("receiving", "shipping"), ("both", "both")])
def test_two_doors_without_floor_storage_do_not_deadlock(roles):
    case = make_case(
        *(supplier(f"farm{n}", -5, n) for n in range(4)),
        *(customer(f"shop{n}", 5, n) for n in range(12)),
        *(order(f"shop{n}", 2, source=f"farm{(n + step) % 4}") for n in range(12) for step in (0, 1)),
        vehicle("lorry", 12, role="pickup", count=4),
        vehicle("van", 8, role="delivery", count=8),
        *(door(f"door{n}", role) for n, role in enumerate(roles)),
        floor_storage=False,
        unload_min=10,
        load_min=10,
    )
    planned(case)


def test_random_cases_break_no_rule_of_loads_or_of_the_road():
    never = {"plan", "source", "supply", "capacity", "weight", "chilled", "access", "travel", "goods_ready"}
    broken = [
        {violation.rule for violation in evaluate(case, plain_plan(case)).violations}
        for case in map(random_case, range(60))
    ]
    assert not never & set().union(*broken)
    assert sum(not rules for rules in broken) >= 48


def test_it_does_not_load_numba():
    script = (
        "import sys, solver; from solver.methods.plain import plain_plan;"
        "plain_plan(solver.load_case('tehran')); sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
