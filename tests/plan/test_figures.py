import json

import pytest
from pytest import approx

from solver.plan.emissions import leg_co2_kg
from solver.plan.evaluation import evaluate, rank
from solver.plan.measures import MEASURES
from solver.plan.model import Lot, Plan, Stop, Trip
from tests.support.cases import arrival, customer, leg, make_case, order, product, supplier, vehicle
from tests.support.worked import WORKED, stops, tehran, with_row, worked


@pytest.mark.parametrize("name", ["every_feature", "no_floor_storage"])
def test_worked_cases_get_their_expected_figures(name):
    expected = json.loads((WORKED / name / "expected.json").read_text())
    evaluation = evaluate(*worked(name))

    assert evaluation.violations == ()
    assert evaluation.costs == approx(expected["costs"] | {"wages": 0}, abs=1e-5)
    measures = {key: evaluation.measures[key] for key in expected["measures"]}
    assert measures == approx(expected["measures"], abs=1e-5)


def test_the_best_known_tehran_plan_is_accepted():
    evaluation = evaluate(*tehran())

    assert evaluation.violations == ()
    assert evaluation.measures["longest_shift_min"] == approx(193)
    assert evaluation.measures["cost"] == approx(1500.1, abs=0.05)


def test_the_further_measures_of_the_worked_plan():
    measures = evaluate(*worked()).measures

    assert measures.keys() == MEASURES.keys()
    expected = {
        "early_min": 5,  # the shop at 08:25, wanted from 08:30
        "late_min": 10,  # the cafe at 08:40, wanted until 08:30
        "waiting_min": 19 + 3 + 9 + 17,  # P1 in the yard; D2 at the shop; D3 at the kiosk and the shop
        "vehicles_used": 2,
        "on_time_in_full": 0,  # the cafe is late, the shop early and the kiosk short
        "pickup_km": 60,
        "delivery_km": 80 + 30 + 60,
        "pickup_fill": 6 / 8,
        "delivery_fill": (5 + 3 + 3) / (8 + 3 + 3),
    }
    assert {key: measures[key] for key in expected} == approx(expected)


def _moving_shipments(role, fixed_cost, quantities, travel):
    """One route at Gnanapragasam and Daundasekera's rates, with all its travel on the first leg."""
    place = supplier if role == "pickup" else customer
    names = [f"s{number}" for number in range(len(quantities))]
    sites = [place(name, stop_cost=10, stop_cost_per_unit=1) for name in names]
    truck = vehicle("truck", 50, role=role, fixed_cost=fixed_cost, cost_per_km=1)
    road = [leg("dock", names[0], 0, travel)]
    route = tuple(Stop(name, 0) for name in names)
    return names, [*sites, truck, *road], Trip("route", role, "truck", 1, 0, route, door_start=0)


RATES = {"door_cost": 10, "door_cost_per_unit": 1, "transfer_cost_per_unit": 1}


def test_table_6_pickup_route_costs_568_94():
    quantities = [10, 10, 10, 10, 9]
    names, rows, trip = _moving_shipments("pickup", 150, quantities, 211.94)
    orders = [order("shop", q, source=name, id=name) for name, q in zip(names, quantities, strict=True)]
    case = make_case(*rows, *orders, customer("shop"), vehicle("free", 50, role="delivery"), **RATES)
    onward = Trip("onward", "delivery", "free", 1, 0, stops(shop=0), door_start=0)
    lots = tuple(Lot(row.id, row.source, "route", "onward", row.quantity) for row in orders)

    evaluation = evaluate(case, Plan((trip, onward), lots))

    assert evaluation.feasible
    # 150 + 211.94 + (5 × 10 + 49) at stops + (10 + 49) at the door + 49 across the floor.
    # The free truck that takes the goods on adds only its loading, 10 + 49.
    assert evaluation.measures["cost"] - 59 == approx(568.94)


def test_table_6_delivery_route_costs_565_12():
    quantities = [10, 10, 10, 9]
    names, rows, trip = _moving_shipments("delivery", 100, quantities, 337.12)
    orders = [order(name, q, id=name) for name, q in zip(names, quantities, strict=True)]
    lots = tuple(Lot(row.id, "dock", None, "route", row.quantity) for row in orders)

    evaluation = evaluate(make_case(*rows, *orders, **RATES), Plan((trip,), lots))

    assert evaluation.feasible
    # 100 + 337.12 + (4 × 10 + 39) at stops + (10 + 39) at the door.
    assert evaluation.measures["cost"] == approx(565.12)


def _from_an_arrival(**settings):
    case = make_case(
        customer("shop", 30),
        arrival("T", 100, chilled=True),
        order("shop", 2, source="T"),
        product(shelf_life_min=200, chilled_shelf_life_min=1000),
        vehicle(start=60),
        unload_min=20,
        **settings,
    )
    trips = (
        Trip("T", "arrival", door_start=100),
        Trip("D", "delivery", "van", 1, 130, stops(shop=160), None, 125),
    )
    return evaluate(case, Plan(trips, (Lot("shop-goods", "T", "T", "D", 2),)))


@pytest.mark.parametrize(
    ("settings", "freshness"),
    [
        # 20 min on the chilled arrival, 10 on the dock, 30 in a plain van.
        ({}, 1 - 20 / 1000 - 10 / 200 - 30 / 200),
        ({"ages_in_yard": False}, 1 - 10 / 200 - 30 / 200),
        ({"chilled_dock": True}, 1 - 20 / 1000 - 10 / 1000 - 30 / 200),
    ],
)
def test_freshness_adds_up_three_stretches(settings, freshness):
    assert _from_an_arrival(**settings).measures["lowest_freshness"] == approx(freshness)


@pytest.mark.parametrize(("shift_from", "minutes"), [("first_work", 190 - 125), ("start", 190 - 60)])
def test_a_shift_counts_from_loading_or_from_the_trucks_start(shift_from, minutes):
    assert _from_an_arrival(shift_from=shift_from).measures["longest_shift_min"] == minutes


def test_goods_that_stay_on_board_age_in_their_truck_and_are_not_held():
    milk = evaluate(*worked()).timeline.lots[0]

    assert (milk.on_board, milk.holding_min) == (True, 0)
    # Picked up at 06:30, delivered at 08:40, chilled throughout.
    assert milk.freshness == approx(1 - 130 / 2000)


def test_co2_follows_weight_and_speed_and_is_never_negative():
    settings, truck = make_case().settings, vehicle(empty_weight_kg=3000)
    # 10 km on the flat at 36 km/h (10 m/s) with 1,000 kg; 2 useful kWh a litre.
    joules = 9.81 * 0.01 * 4000 * 10_000 + 0.5 * 0.7 * 5 * 1.2041 * 10**2 * 10_000

    assert leg_co2_kg(settings, truck, 10, 1000 / 60, 0, 1000) == approx(joules / 3.6e6 / 2 * 2.68)
    assert leg_co2_kg(settings, truck, 10, 1000 / 60, -2000, 1000) == 0


def test_an_empty_day_is_a_valid_plan():
    evaluation = evaluate(make_case(customer("shop", 5), vehicle()), Plan())

    assert evaluation.feasible
    assert [evaluation.measures[key] for key in ("cost", "mean_freshness", "on_time_in_full")] == [0, 1, 1]


@pytest.mark.parametrize(("objective", "best"), [("cost", "drop"), ("distance", "serve"), ("co2", "serve")])
def test_dropping_an_order_can_only_buy_a_lower_cost(objective, best):
    truck = vehicle(cost_per_km=1, co2_kg_per_km=1)
    case = make_case(customer("shop", 10), order("shop", 1, shortage_cost=5), truck, objective=objective)
    trip = Trip("D", "delivery", "van", 1, 0, stops(shop=10), door_start=0)
    plans = {"drop": Plan(), "serve": Plan((trip,), (Lot("shop-goods", "dock", None, "D", 1),))}

    assert min(plans, key=lambda name: rank(case, evaluate(case, plans[name]))) == best


def test_a_plan_within_the_rules_outranks_a_cheaper_one_that_breaks_them():
    case, plan = worked()
    # Serving the cafe sooner than the truck can be there saves the cost of being late.
    too_soon = with_row(plan, "trips", "D1", stops=stops(cafe=510))
    valid, cheaper = evaluate(case, plan), evaluate(case, too_soon)

    assert cheaper.measures["cost"] < valid.measures["cost"]
    assert rank(case, valid) < rank(case, cheaper)


def test_idling_loses_a_tie():
    case, plan = worked("no_floor_storage")
    idle = with_row(plan, "trips", "D3", stops=stops(b=195))

    assert evaluate(case, idle).feasible
    assert rank(case, evaluate(case, plan)) < rank(case, evaluate(case, idle))
