"""Fronts from the exact model. A km takes a minute."""

import threading

import pytest

from sample_data.generators import large_dock
from solver import InputError, pareto
from solver.methods.exact.fronts import PROVED, RUNS, SAMPLED
from tests.support.cases import customer, make_case, order, product, vehicle

# A round trip of 60 km. Cost and shift are 10 and 120, 45 and 100, 50 and 60, and 90 and 30.
# The second lies above the line between its neighbours, and the last type is beaten by the third.
TRUCKS = {"a": (10, 0.5), "b": (45, 0.6), "c": (50, 1.0), "d": (90, 2.0), "e": (70, 0.75)}
CHOICE_OF_TRUCKS = make_case(
    customer("shop", 30),
    order("shop"),
    *(vehicle(name, fixed_cost=cost, speed_factor=speed) for name, (cost, speed) in TRUCKS.items()),
)
WHOLE_FRONT = [(10, 120), (45, 100), (50, 60), (90, 30)]


def front(case, objectives=("cost", "longest_shift"), method="exact", **options):
    return pareto(case, objectives, method=method, iterations=300, workers=1, **options)


def places(points, keys=("cost", "longest_shift_min")):
    return [tuple(round(point.measures[key], 4) for key in keys) for point in points]


def test_the_epsilon_front_is_whole_and_proved():
    points = front(CHOICE_OF_TRUCKS)
    assert places(points) == WHOLE_FRONT
    assert {point.notes for point in points} == {(PROVED,)}


def test_the_order_of_the_objectives_only_turns_the_front_round():
    assert places(front(CHOICE_OF_TRUCKS, ("longest_shift", "cost"))) == WHOLE_FRONT[::-1]


def test_weighted_sums_miss_the_point_in_the_hollow():
    points = front(CHOICE_OF_TRUCKS, method="weighted")
    assert places(points) == [(10, 120), (50, 60), (90, 30)]
    assert {"Found by the simple weighted sum.", "Found by the normalised weighted sum."} < set(
        points[1].notes
    )


@pytest.mark.slow
def test_a_continuous_front_is_sampled_from_end_to_end():
    # Service at minute t, from 10 to 100, is 100 - t early and leaves 1 - t / 200 of the freshness.
    case = make_case(
        customer("shop", 10, wanted_from=100), order("shop"), product(shelf_life_min=200), vehicle()
    )
    points = front(case, ("off_window", "freshness"))
    found = places(points, ("off_window_min", "mean_freshness"))
    assert (len(found), found[0], found[-1]) == (RUNS, (0, 0.5), (90, 0.95))
    assert [fresh for _, fresh in found] == pytest.approx([0.5 + early / 200 for early, _ in found], abs=1e-4)
    assert SAMPLED in points[0].notes


def test_dropping_orders_buys_no_point_unless_cost_or_shortage_is_an_axis():
    case = make_case(customer("shop", 30), order("shop", shortage_cost=5), vehicle())
    keys = "distance_km", "shortage"
    assert places(front(case, ("distance", "longest_shift")), keys) == [(60, 0)]
    assert places(front(case, ("distance", "shortage")), keys) == [(0, 5), (60, 0)]


@pytest.mark.parametrize("method", ["exact", "weighted"])
def test_a_case_with_no_plan_has_no_front(method):
    assert front(CHOICE_OF_TRUCKS.with_settings(budget=5), method=method) == []


def test_a_stopped_front_claims_nothing():
    stop = threading.Event()

    def stop_at_the_first_model(progress):
        if progress.stage == "building":
            stop.set()

    points = front(CHOICE_OF_TRUCKS, stop=stop, on_progress=stop_at_the_first_model)
    assert points
    assert not any(PROVED in point.notes for point in points)


def test_a_case_too_large_is_sent_to_the_search():
    with pytest.raises(InputError, match=r"(?s)too large.*Use the method search"):
        front(large_dock(100))
