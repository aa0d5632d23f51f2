"""The situations of rules 14 to 18. Each takes a function that plans a case, so that any method can try."""

import pytest

from tests.support.cases import arrival, customer, make_case, order, product, supply, vehicle

DAY = 1440


def routes(result):
    assert result.evaluation.violations == ()
    return sorted((trip.vehicle, trip.sites) for trip in result.plan.trips)


def volume_makes_two_loads(plan):
    orders = (order(shop, weight_kg=900, volume_m3=8) for shop in "ab")
    trucks = vehicle("van", None, count=2, max_weight_kg=2000, max_volume_m3=10, fixed_cost=10)
    result = plan(make_case(customer("a", 10), customer("b", 11), *orders, trucks))
    assert routes(result) == [("van", ("a",)), ("van", ("b",))]


def three_temperatures(multi, **settings):
    loads = {"frozen": 4, "chilled": 4, "ambient": 2}
    return make_case(
        customer("shop", 10),
        *(product(name, temperature=name) for name in loads),
        *(order("shop", quantity, name) for name, quantity in loads.items()),
        vehicle("chiller", 10, chilled=True, fixed_cost=10),
        vehicle("multi", 10, frozen_capacity=4, fixed_cost=30, **multi),
        **settings,
    )


def ice_cream_does_not_ride_on_a_chiller(plan):
    assert plan(three_temperatures(multi={"chilled_capacity": 6})).measures["cost"] == 30


def a_split_order_is_divided_by_temperature(plan):
    result = plan(three_temperatures(multi={"ambient_capacity": 0}, split_deliveries=True))
    assert routes(result) == [("chiller", ("shop",)), ("multi", ("shop",))]


def returns_wait_until_there_is_room(plan):
    rows = customer("a", 10, returns=7), customer("b", 20), order("a", 2), order("b", 8)
    assert routes(plan(make_case(*rows, vehicle("van", 10, cost_per_km=1)))) == [("van", ("b", "a"))]


def returns_too_many_for_one_truck_are_shared(plan):
    rows = customer("a", 10, returns=15), customer("b", 10, 1), order("b", 1)
    result = plan(make_case(*rows, vehicle("van", 10, count=3, fixed_cost=5), split_deliveries=True))
    assert (len(routes(result)), result.measures["cost"]) == (2, 10)


def a_carrier_does_not_drive_back(plan):
    carrier = vehicle(
        "carrier", role="delivery", one_way=True, cost_per_km=1, cost_per_stop=20, cost_per_unit=5
    )
    result = plan(make_case(customer("shop", 100), order("shop", 4), vehicle(cost_per_km=1), carrier))
    assert (routes(result), result.measures["cost"]) == ([("carrier", ("shop",))], 100 + 20 + 4 * 5)


def only_a_truck_with_a_tail_lift_calls(plan):
    trucks = vehicle("cheap", fixed_cost=1), vehicle("lift", fixed_cost=9, features=("tail lift",))
    result = plan(make_case(customer("shop", 10, needs=("tail lift",)), order("shop"), *trucks))
    assert routes(result) == [("lift", ("shop",))]


def old_berries_break_the_floor(plan):
    rows = customer("shop", 72), product(shelf_life_min=5 * DAY), order("shop", age_min=2 * DAY), vehicle()
    assert plan(make_case(*rows)).measures["lowest_freshness"] == pytest.approx(0.59)
    assert plan(make_case(*rows, min_freshness=0.75)).status == "infeasible"


def the_fresher_source_is_drawn_on(plan):
    rows = arrival("new", 60), supply("new", 5), supply("dock", 5, age_min=2 * DAY), order("shop", 5)
    case = make_case(
        *rows, customer("shop", 9), product(shelf_life_min=5 * DAY), vehicle(), min_freshness=0.75
    )
    assert [lot.source for lot in plan(case).plan.lots] == ["new"]


def a_chiller_does_not_idle_at_a_closed_shop(plan):
    rows = customer("shop", 30, opens=300), order("shop"), vehicle(co2_kg_per_hour=6.7)
    assert plan(make_case(*rows, objective="co2")).measures["co2_kg"] == pytest.approx(6.7)


SITUATIONS = (
    volume_makes_two_loads,
    ice_cream_does_not_ride_on_a_chiller,
    a_split_order_is_divided_by_temperature,
    returns_wait_until_there_is_room,
    returns_too_many_for_one_truck_are_shared,
    a_carrier_does_not_drive_back,
    only_a_truck_with_a_tail_lift_calls,
    old_berries_break_the_floor,
    the_fresher_source_is_drawn_on,
    a_chiller_does_not_idle_at_a_closed_shop,
)
