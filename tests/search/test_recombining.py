"""Choosing trips from the pool by set covering."""

import math

import numpy as np
import pytest

from solver.methods.search.kernels.search_records import PooledTrip
from solver.methods.search.recombining import recombined
from tests.support.tiers import tiered

VAN, LORRY = 0, 1


def chosen(trips, fleet, bar=math.inf, deadline=math.inf):
    """Each trip is a type of truck, an energy and sites."""
    pool, sites = np.zeros(len(trips) + 3, PooledTrip.dtype), []
    for row, (vehicle, energy, stops) in zip(pool[1:], trips, strict=False):
        row["vehicle"], row["energy"], row["first"], row["stops"] = vehicle, energy, len(sites), len(stops)
        sites += stops
    dice = np.random.default_rng(0)
    return sorted(recombined(pool, np.array(sites, np.int32), np.array(fleet), bar, dice, deadline))


TWO_PLANS = [
    *[(VAN, 10, [0, 1]), (VAN, 15, [2, 3]), (VAN, 15, [4, 5])],
    *[(VAN, 12, [0]), (VAN, 12, [1]), (LORRY, 20, [5, 2, 4, 3])],
]
"""The first plan costs 40 and the second 44. The first's best trip and the second's cost 30."""


def test_the_best_trips_of_two_plans_make_a_better_one():
    assert chosen(TWO_PLANS, fleet=[3, 1]) == [(VAN, [0, 1]), (LORRY, [5, 2, 4, 3])]


def test_only_the_trucks_of_the_fleet_are_used():
    assert chosen(TWO_PLANS, fleet=[3, 0]) == [(VAN, [0, 1]), (VAN, [2, 3]), (VAN, [4, 5])]


def test_nothing_is_chosen_that_cannot_beat_the_best_plan():
    assert chosen(TWO_PLANS, fleet=[3, 1], bar=29) == []


def test_nothing_is_chosen_without_trips_or_without_time():
    assert chosen([], fleet=[1]) == chosen(TWO_PLANS, fleet=[3, 1], deadline=0) == []


@pytest.mark.parametrize("seed", tiered(range(20)))
def test_no_site_is_served_twice_and_no_truck_used_twice(seed):
    dice, fleet = np.random.default_rng(seed), [3, 2]
    trips = [
        (int(dice.integers(2)), dice.uniform(5, 20), dice.permutation(20)[: dice.integers(2, 8)].tolist())
        for _ in range(300)
    ]
    choice = chosen(trips, fleet)
    served = [site for _, sites in choice for site in sites]
    assert 0 < len(served) == len(set(served))
    assert all(sum(vehicle == kind for vehicle, _ in choice) <= fleet[kind] for kind in (VAN, LORRY))
