"""Situations that trip up routing tools, each with the plan that a planner expects."""

import pytest

from solver import solve
from solver.plan.evaluation import rank
from solver.proofs.quick import quick_proofs
from tests.support import day_situations, goods_situations
from tests.support.cases import (
    arrival,
    at,
    customer,
    door,
    make_case,
    order,
    product,
    supplier,
    supply,
    vehicle,
)


def attempt(case, **options):
    return solve(case, iterations=2000, workers=1, **options)


def planned(case, **options):
    result = attempt(case, **options)
    assert result.evaluation.violations == ()
    return result


def deliveries(result):
    trips = [
        figures for figures in result.evaluation.timeline.trips.values() if figures.trip.kind == "delivery"
    ]
    return sorted(trips, key=lambda figures: figures.trip.depart)


def van(capacity=10, **columns):
    return vehicle("van", capacity, **{"role": "delivery", "cost_per_km": 1} | columns)


@pytest.mark.parametrize(("arrives", "leaves"), [("08:00", "08:45"), ("09:10", "09:55")])
def test_a_delivery_waits_for_unloading_transfer_and_loading(arrives, leaves):
    rows = arrival("in", at(arrives)), customer("shop", 10), order("shop", source="in"), van()
    result = planned(make_case(*rows, unload_min=20, transfer_min=10, load_min=15))
    assert [figures.trip.depart for figures in deliveries(result)] == [pytest.approx(at(leaves))]


def test_one_door_takes_the_most_urgent_truck_first():
    # Each shop is 10 minutes away, so it needs its truck unloaded by 07:00, 06:20 and 06:40.
    closing = {"a": "07:10", "b": "06:30", "c": "06:50"}
    case = make_case(
        *(arrival(f"for-{shop}", at("06:00")) for shop in closing),
        *(customer(shop, 10, closes=at(closes)) for shop, closes in closing.items()),
        *(order(shop, source=f"for-{shop}") for shop in closing),
        van(count=3),
        door("in", "receiving"),
        door("out", "shipping"),
        unload_min=20,
    )
    trips = planned(case).evaluation.timeline.trips
    in_turn = [trips[name] for name in ("for-b", "for-c", "for-a")]
    assert [figures.trip.door_start for figures in in_turn] == pytest.approx([360, 380, 400])
    assert [figures.yard_wait_min for figures in in_turn] == pytest.approx([0, 20, 40])


def test_a_truck_takes_the_door_that_is_free_first():
    # The first truck's 120 pallets keep door A from 09:00 to 11:00.
    case = make_case(
        arrival("first", at("09:00")),
        arrival("second", at("09:30")),
        supply("first", 120),
        customer("shop", 10),
        order("shop", 5, "milk", source="second"),
        van(),
        door("A", "receiving"),
        door("B", "receiving", opens=at("10:00")),
        door("S", "shipping"),
        unload_min_per_unit=1,
    )
    second = planned(case).plan.trip["second"]
    assert (second.door, second.door_start) == ("B", pytest.approx(at("10:00")))


def farm_to_shop(shelf_life_min):
    return make_case(
        supplier("farm", -70),
        customer("shop", 60),
        product(shelf_life_min=shelf_life_min),
        order("shop", source="farm"),
        vehicle("lorry", role="pickup"),
        van(),
        unload_min=20,
        transfer_min=25,
        load_min=15,
    )


def test_time_on_the_dock_counts_against_freshness():
    # 70 + 60 + 60 minutes is 10 more than 180.
    result = attempt(farm_to_shop(180))
    assert [violation.rule for violation in result.evaluation.violations] == ["freshness"]
    assert result.measures["lowest_freshness"] == pytest.approx(-10 / 180)
    assert planned(farm_to_shop(190)).measures["lowest_freshness"] == pytest.approx(0, abs=1e-6)


def heavy_order(**settings):
    return make_case(
        customer("shop", 10), order("shop", 5000, id="big"), van(2000, count=4), unit="kg", **settings
    )


def test_an_order_larger_than_a_truck_is_split_into_the_fewest_loads():
    loads = [figures.load for figures in deliveries(planned(heavy_order(split_deliveries=True)))]
    assert (len(loads), sum(loads)) == (3, 5000)


def test_with_splits_off_the_message_names_the_order_the_capacity_and_the_setting():
    (proof,) = quick_proofs(heavy_order())
    assert all(part in proof.message for part in ("big", "2,000", "split_deliveries"))
    assert attempt(heavy_order()).status == "infeasible"


def test_only_one_order_is_split_where_that_is_enough():
    shops = [customer("a", 10, -3), customer("b", 10), customer("c", 10, 3)]
    case = make_case(*shops, *(order(shop.id, 6) for shop in shops), van(9, count=2), split_deliveries=True)
    assert sorted(lot.quantity for lot in planned(case).plan.lots) == [3, 3, 6, 6]


def test_a_second_trip_loads_again_and_pays_no_second_fixed_cost():
    case = make_case(
        *(customer("a", 10), customer("b", -10), order("a", 8), order("b", 8)),
        van(10, max_trips=2, fixed_cost=100),
        door("D"),
        load_min=15,
    )
    result = planned(case)
    # Loading takes 15 minutes and the round trip 20.
    loadings = [(figures.trip.door, figures.trip.door_start) for figures in deliveries(result)]
    assert loadings == [("D", pytest.approx(0)), ("D", pytest.approx(35))]
    assert result.measures["cost"] == pytest.approx(100 + 40)


@pytest.mark.parametrize(
    ("quantities", "capacity", "loads"), [((0.6, 0.6, 0.6), 1.5, 2), ((0.1, 0.2), 0.3, 1)]
)
def test_fractions_are_neither_rounded_nor_lost_to_floating_point(quantities, capacity, loads):
    shops = [customer(f"shop{number}", 10, number) for number in range(len(quantities))]
    orders = [order(shop.id, quantity) for shop, quantity in zip(shops, quantities, strict=True)]
    assert len(deliveries(planned(make_case(*shops, *orders, van(capacity, count=3))))) == loads


def test_five_orders_at_one_shop_are_one_stop():
    shop = customer("shop", 10, service_min=10, service_min_per_unit=2)
    (trip,) = deliveries(planned(make_case(shop, *(order("shop") for _ in range(5)), van(count=5))))
    assert [stop.leave - stop.start for stop in trip.stops] == [pytest.approx(10 + 5 * 2)]


def test_drivers_who_do_not_set_the_longest_shift_neither_wander_nor_wait():
    # The far shop fills a truck. The near ones are corners of a square, with the dock as the fourth.
    near = [customer("a", -10, 0), customer("b", -10, 10), customer("c", 0, 10)]
    case = make_case(
        *(customer("far", 100), order("far", 10)),
        *near,
        *(order(shop.id) for shop in near),
        van(count=4, cost_per_km=0),
        objective="longest_shift",
    )
    result = planned(case)
    assert result.measures["longest_shift_min"] == pytest.approx(200)
    assert result.measures["distance_km"] == pytest.approx(200 + 40)
    assert sorted(figures.back for figures in deliveries(result)) == pytest.approx([40, 200])


def test_a_shop_that_closes_too_soon_is_explained_without_a_search():
    case = make_case(customer("shop", 70, closes=at("08:30")), order("shop"), van(), start=at("08:00"))
    (proof,) = quick_proofs(case)
    assert "40 minutes short" in proof.message


def four_shops(*doors, **settings):
    shops = [customer("n", 0, 30), customer("e", 30), customer("s", 0, -30), customer("w", -30)]
    rows = *shops, *(order(shop.id) for shop in shops), van(count=4, fixed_cost=100), *map(door, doors)
    return make_case(*rows, load_min=10, objective="longest_shift", shift_from="start", **settings)


def test_a_higher_budget_is_never_worse():
    # One truck drives 60 + 3 × 30√2 km, two drive 60 + 30√2 each, and four drive 60 each.
    shifts = [planned(four_shops(budget=budget)).measures["longest_shift_min"] for budget in (300, 420, 640)]
    assert shifts == pytest.approx([70 + 90 * 2**0.5, 70 + 30 * 2**0.5, 70])


def test_another_door_is_never_worse():
    # Four loadings of 10 minutes share the doors, and each round trip takes 60.
    shifts = [planned(four_shops(*doors)).measures["longest_shift_min"] for doors in ("A", "AB", "ABCD")]
    assert shifts == pytest.approx([100, 80, 70])


def test_a_looser_case_started_from_the_earlier_plan_is_no_worse_after_one_step():
    before, looser = planned(four_shops("A", budget=420)), four_shops("A", "B", budget=640)
    after = solve(looser, iterations=1, workers=1, start=before.plan)
    assert rank(looser, after.evaluation) <= rank(looser, before.evaluation)


@pytest.mark.parametrize(
    ("rows", "stops", "km"),
    [
        ((), [], 0),
        ((customer("shop", 10),), [], 0),
        ((customer("shop", 10), order("shop")), [("shop",)], 20),
        ((customer("shop", 10), customer("idle", 5), order("shop")), [("shop",)], 20),
        ((customer("shop", 0), order("shop")), [("shop",)], 0),
    ],
    ids=["only a dock", "no orders", "one order", "a customer with no orders", "a customer at the dock"],
)
def test_a_bare_case_gets_a_plan(rows, stops, km):
    result = planned(make_case(*rows, van()))
    assert [figures.trip.sites for figures in deliveries(result)] == stops
    assert result.measures["distance_km"] == pytest.approx(km)


@pytest.mark.parametrize("situation", goods_situations.SITUATIONS)
def test_goods_and_trucks(situation):
    situation(attempt)


@pytest.mark.parametrize(
    "situation",
    [*day_situations.HOURS_AND_WINDOWS, *day_situations.BREAKS_AND_TRAFFIC, *day_situations.THE_DOCK],
)
def test_drivers_the_clock_and_the_dock(situation):
    situation(attempt)
