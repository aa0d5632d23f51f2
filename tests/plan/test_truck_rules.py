"""Rules 14 to 18, each broken in a plan of one trip: out at 0, to `a` at 10 km and `b` at 20 km."""

from dataclasses import replace

import pytest

from solver import InputError, evaluate
from solver.case.checks import checked
from solver.files.plans.json_form import plan_from_dict, plan_to_dict
from solver.plan.model import Lot, Plan, Stop, Trip
from tests.support.cases import customer, make_case, order, product, supplier, supply, vehicle


def shops(*rows, a=None, **settings):
    return make_case(customer("a", 10, **a or {}), customer("b", 20), *rows, **settings)


def one_trip(case, returns=0.0, second_stop=20):
    stops = Stop("a", 10, returns), Stop("b", second_stop)
    lots = tuple(Lot(row.id, "dock", None, "D", row.quantity) for row in case.orders)
    return Plan((Trip("D", "delivery", "van", 1, 0, stops, None, 0),), lots)


def broken(case, **choices):
    return [violation.message for violation in evaluate(case, one_trip(case, **choices)).violations]


def test_an_orders_own_weight_and_volume_replace_its_products():
    rows = product(weight_kg=1, volume_m3=1), order("a", 2, weight_kg=900, volume_m3=8), order("b", 3)
    assert broken(shops(*rows, vehicle(max_weight_kg=900, max_volume_m3=10))) == [
        "Trip D carries 903 kg; a van takes 900.",
        "Trip D carries 11 m³; a van takes 10.",
    ]


def test_each_temperature_fits_its_own_space():
    rows = product("ice", temperature="frozen"), order("a", 5, "ice"), order("b", 1)
    assert broken(shops(*rows, vehicle(frozen_capacity=5))) == []
    assert broken(shops(*rows, vehicle(frozen_capacity=4))) == [
        "Trip D carries 5 pallets of frozen goods; a van takes 4."
    ]
    assert broken(shops(*rows, vehicle(chilled=True))) == [
        "Trip D carries ice, which must be frozen, in a van, which has no frozen space."
    ]
    assert broken(shops(*rows, vehicle(capacity=5, frozen_capacity=5))) == [
        "Trip D carries 6 pallets; a van takes 5."
    ]


def test_cold_goods_keep_in_a_compartment_and_ambient_goods_go_by_the_truck():
    lives = {"shelf_life_min": 100, "chilled_shelf_life_min": 1000}
    rows = product("milk", temperature="chilled", **lives), product("bread", **lives)
    case = shops(*rows, order("a", 1, "milk"), order("b", 1, "bread"), vehicle(chilled_capacity=2))
    lots = evaluate(case, one_trip(case)).timeline.lots
    assert [lot.freshness for lot in lots] == pytest.approx([1 - 10 / 1000, 1 - 20 / 100])


def test_a_truck_needs_every_feature_however_it_is_spelt():
    case = shops(
        order("a"), order("b"), vehicle(features=("Tail Lift",)), a={"needs": ("tail lift", "crane")}
    )
    assert broken(case) == ["Trip D takes a van to a, which needs a truck with crane."]


def test_returns_are_all_collected_and_fit_after_every_stop():
    case = shops(order("a", 2), order("b", 8), vehicle(), a={"returns": 7})
    assert broken(case, returns=7) == ["Trip D leaves a with 15 pallets, counting returns; a van takes 10."]
    assert broken(case, returns=2) == ["a has 7 pallets to return, and the plan collects 2 pallets."]


def test_a_stop_for_returns_alone_takes_service_time_and_costs_nothing_by_the_unit():
    shop = {"returns": 4, "service_min_per_unit": 2, "stop_cost_per_unit": 100}
    case = shops(order("b", 3), vehicle(cost_per_stop=20, cost_per_unit=5), a=shop)
    evaluation = evaluate(case, one_trip(case, returns=4, second_stop=28))
    assert evaluation.violations == ()
    assert (evaluation.measures["waiting_min"], evaluation.costs["stops"]) == (0, 2 * 20 + 3 * 5)


@pytest.mark.parametrize(
    ("truck", "who"),
    [
        (vehicle(one_way=True, role="delivery"), "a one-way truck"),
        (vehicle(capacity=None, max_weight_kg=100), "a truck with no capacity"),
    ],
)
def test_some_trucks_take_no_returns(truck, who):
    case = shops(order("a"), order("b"), truck, a={"returns": 1})
    assert broken(case, returns=1) == [f"Trip D collects returns at a, but {who} takes none."]


def test_a_one_way_trip_and_its_chiller_end_with_the_last_service():
    van = vehicle(one_way=True, role="delivery", co2_kg_per_hour=6, co2_kg_per_km=1)
    case = shops(order("a"), order("b"), van)
    measures = evaluate(case, one_trip(case, second_stop=30)).measures
    assert [measures[key] for key in ("distance_km", "longest_shift_min", "co2_kg")] == [20, 30, 20 + 3]


def test_an_orders_age_comes_before_its_supply_rows():
    rows = product(shelf_life_min=500, chilled_shelf_life_min=1000), supply("dock", 2, age_min=100)
    case = shops(*rows, order("a", age_min=0), order("b"), vehicle())
    lots = evaluate(case, one_trip(case)).timeline.lots
    assert [lot.freshness for lot in lots] == pytest.approx([1 - 10 / 500, 1 - 100 / 1000 - 20 / 500])


def test_with_no_capacity_fill_is_the_fuller_of_weight_and_volume():
    van = vehicle(capacity=None, max_weight_kg=2000, max_volume_m3=10)
    case = shops(order("a", weight_kg=900, volume_m3=8), order("b", weight_kg=100), van)
    assert evaluate(case, one_trip(case)).measures["delivery_fill"] == pytest.approx(0.8)


def test_only_a_plan_with_returns_is_written_in_format_2():
    case = shops(order("a"), order("b"), vehicle())
    for returns, version in ((0, 1), (3, 2)):
        written = plan_to_dict(one_trip(case, returns))
        assert (written["format"], plan_from_dict(written)) == (version, one_trip(case, returns))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (vehicle("cart", None), "The capacity is missing."),
        (vehicle("cart", one_way=True), "A one-way truck only delivers, so its role cannot be both."),
        (product(needs_chilled=True, temperature="ambient"), "is ambient, yet needs to be chilled."),
        (replace(supplier("farm", 5), returns=2), "is a supplier, and only customers have returns."),
    ],
)
def test_what_cannot_be_meant_is_refused(row, message):
    with pytest.raises(InputError, match=message):
        checked(shops(order("a"), vehicle(), row))
