"""Each rule is broken in a valid plan, and must be reported in a planner's words.

The valid plan of `every_feature`, from which the expected figures follow:

    T1  arrives 07:00; unloads 4 at R1, 07:05 to 07:13
    P1  reefer 1; farm 06:30; back 07:16; unloads 2 at R1, 07:40 to 07:46; the milk stays on board
    D1  reefer 1; loads 1 at S1, 07:50 to 07:54; leaves 08:00; cafe 08:40; back 09:25
    D2  van 1; loads 3 at S2, 08:00 to 08:06; leaves 08:10; shop 08:25; back 08:42:30
    D3  van 1; loads 3 at S1, 08:55 to 09:01; leaves 09:05; kiosk 09:30, shop 10:10; back 10:26:30
"""

import math
from dataclasses import replace

import pytest

from solver.plan.evaluation import evaluate
from solver.plan.model import Lot, Pin, Plan, Stop, Trip
from tests.support.cases import CLOSED, arrival, at, customer, leg, make_case, order, supply, vehicle
from tests.support.worked import stops, with_lot, with_row, worked


@pytest.fixture
def case():
    return worked()[0]


@pytest.fixture
def plan():
    return worked()[1]


def broken(case, plan):
    return [violation.message for violation in evaluate(case, plan).violations]


def test_an_order_draws_only_on_its_source(case, plan):
    case = with_row(case, "orders", "pears-cafe", source="farm")
    assert broken(case, plan) == ["Order pears-cafe may not draw on T1."]


def test_stock_is_only_for_products_without_supply(case, plan):
    plan = with_lot(plan, 1, source="dock", inbound=None)
    assert broken(case, plan) == ["Order pears-cafe may not draw on the dock's stock."]


def test_no_more_is_drawn_than_a_source_holds(case, plan):
    case = replace(case, supply=(supply("farm", 3, "pears"), supply("T1", 8, "pears")))
    assert broken(case, plan) == ["The plan takes 4 × pears from farm, which has only 3 × pears."]


@pytest.mark.parametrize(
    ("lot", "quantity", "message"),
    [
        (1, 1, "Order pears-cafe gets 1 of the 2 ordered."),
        (1, 3, "Order pears-cafe gets 3 of the 2 ordered."),
        (5, 1, "Order salt-kiosk gets 1 of the 3 ordered; at least 1.5 must arrive."),
        (5, 1.5, "Order salt-kiosk has a lot of 1.5, but its goods come whole."),
    ],
)
def test_lots_add_up_to_the_order_in_whole_units(case, plan, lot, quantity, message):
    assert broken(case, with_lot(plan, lot, quantity=quantity)) == [message]


def test_a_speck_of_whole_goods_is_not_a_lot(case, plan):
    plan = replace(plan, lots=(*plan.lots, Lot("salt-kiosk", "dock", None, "D3", 1e-9)))
    assert broken(case, plan) == ["Order salt-kiosk has a lot of 1e-09, but its goods come whole."]


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        ("shop", "Trip D3 stops at shop 2 times."),
        ("dock", "Trip D3 stops at dock with nothing to pick up or deliver."),
    ],
)
def test_a_trip_stops_once_and_only_where_it_has_lots(case, plan, extra, message):
    plan = with_row(plan, "trips", "D3", stops=(*plan.trip["D3"].stops, Stop(extra, at("10:30"))))
    assert broken(case, plan) == [message]


def test_splits_can_be_forbidden(case, plan):
    assert broken(case.with_settings(split_deliveries=False), plan) == [
        "shop is visited by 2 trips (D2, D3), but split deliveries are off."
    ]
    case, plan = worked("no_floor_storage")
    assert broken(case.with_settings(split_pickups=False), plan) == [
        "plant is visited by 2 trips (P1, P2), but split pickups are off."
    ]


@pytest.mark.parametrize(
    ("table", "row", "change", "message"),
    [
        ("vehicles", "reefer", {"capacity": 5}, "Trip P1 carries 6 pallets; a reefer takes 5."),
        # 4 × 600 kg of milk and 4 × 200 kg of pears.
        ("vehicles", "reefer", {"max_weight_kg": 3000}, "Trip P1 carries 3,200 kg; a reefer takes 3,000."),
        (
            "products",
            "salt",
            {"needs_chilled": True},
            "Trip D3 carries salt, which must be chilled, in a plain van.",
        ),
        (
            "sites",
            "kiosk",
            {"vehicles": ("reefer",)},
            "Trip D3 takes a van to kiosk, which does not admit one.",
        ),
        ("vehicles", "van", {"max_trips": 1}, "Van 1 makes 2 delivery trips, but may make 1."),
        ("vehicles", "van", {"role": "pickup"}, "Van 1 makes 2 delivery trips, but may make 0."),
        ("vehicles", "van", {"count": 0}, "The plan uses van 1, but the fleet has 0 of that type."),
    ],
)
def test_a_trip_suits_its_truck(case, plan, table, row, change, message):
    assert broken(with_row(case, table, row, **change), plan) == [message]


def test_a_both_truck_picks_up_once_and_first(case, plan):
    again = Trip("P2", "pickup", "reefer", 1, at("10:00"), stops(farm=at("10:30")))
    messages = broken(case, replace(plan, trips=(*plan.trips, again)))

    assert "Reefer 1 makes 2 pickup trips, but may make 1." in messages
    assert "Reefer 1 makes a pickup trip after a delivery trip; pickups come first." in messages


def test_service_waits_for_the_truck(case, plan):
    assert broken(case, with_row(plan, "trips", "D1", stops=stops(cafe=at("08:30")))) == [
        "Trip D1 serves cafe at 08:30, 10 min before the truck can be there (08:40)."
    ]


@pytest.mark.parametrize(
    ("table", "row", "column", "time", "message"),
    [
        (
            "sites",
            "kiosk",
            "opens",
            "09:45",
            "Trip D3 serves kiosk at 09:30, 15 min before it opens (09:45).",
        ),
        (
            "sites",
            "kiosk",
            "closes",
            "09:20",
            "Trip D3 serves kiosk at 09:30, 10 min after it closes (09:20).",
        ),
        (
            "vehicles",
            "reefer",
            "end",
            "09:00",
            "Trip D1 is back at 09:25, 25 min after its day ends (09:00).",
        ),
        (
            "vehicles",
            "van",
            "start",
            "08:05",
            "Trip D2 begins at 08:00, 5 min before van 1 is ready (08:05).",
        ),
        (
            "doors",
            "S2",
            "opens",
            "08:02",
            "Trip D2 is at door S2 from 08:00 to 08:06, but it opens at 08:02.",
        ),
        (
            "doors",
            "S2",
            "closes",
            "08:05",
            "Trip D2 is at door S2 from 08:00 to 08:06, but it closes at 08:05.",
        ),
    ],
)
def test_hours_are_kept(case, plan, table, row, column, time, message):
    assert broken(with_row(case, table, row, **{column: at(time)}), plan) == [message]


def test_the_day_bounds_every_truck(case, plan):
    assert broken(case.with_settings(start=at("06:10"), end=at("10:20")), plan) == [
        "Trip P1 begins at 06:00, 10 min before reefer 1 is ready (06:10).",
        "Trip D3 is back at 10:26, 6.5 min after its day ends (10:20).",
    ]


def test_a_closed_leg_is_not_driven():
    case = make_case(
        customer("shop", 5), order("shop"), vehicle(), leg("dock", "shop", 5), leg("shop", "dock", CLOSED)
    )
    trip = Trip("D", "delivery", "van", 1, 0, stops(shop=5), door_start=0)
    assert broken(case, Plan((trip,), (Lot("shop-goods", "dock", None, "D", 1),))) == [
        "Trip D drives from shop to dock, which is closed."
    ]


@pytest.mark.parametrize(
    ("trip", "change", "message"),
    [
        # Back at 08:42:30, and 5 min in the yard.
        ("D3", {"door_start": 525}, "Trip D3 begins at 08:45, 2.5 min before van 1 is ready (08:48)."),
        (
            "T1",
            {"door_start": 422},
            "Trip T1 starts unloading at 07:02, 3 min before it can be at a door (07:05).",
        ),
        ("D3", {"depart": 539}, "Trip D3 departs at 08:59, 2 min before its loading ends (09:01)."),
        ("D1", {"door": "R1", "door_start": 471}, "Trip D1 loads at R1, which is a receiving door."),
        ("T1", {"door": "S1"}, "Trip T1 unloads at S1, which is a shipping door."),
        ("D1", {"door": "S9"}, "Trip D1 uses door S9, which the dock does not have."),
        ("D1", {"door": None}, "Trip D1 has goods to load, but no door."),
        ("T1", {"door_start": None}, "Trip T1 has goods to unload, but no time at a door."),
    ],
)
def test_work_at_the_dock_is_in_its_place_and_turn(case, plan, trip, change, message):
    assert broken(case, with_row(plan, "trips", trip, **change)) == [message]


def test_a_truck_that_unloads_is_ready_when_it_leaves_the_door(case, plan):
    plan = with_row(plan, "trips", "D1", door_start=at("07:44"))
    assert broken(case.with_settings(crews=None), plan) == [
        "Trip D1 begins at 07:44, 2 min before reefer 1 is ready (07:46)."
    ]


def test_loading_waits_for_the_transfer_between_its_doors(case, plan):
    # P1's pears are released at 07:46.
    case = replace(case, door_transfers=(replace(case.door_transfers[0], minutes=20),))
    assert broken(case, plan) == [
        "Trip D2 starts loading at 08:00, 6 min before the goods of order pears-shop are at its door (08:06)."
    ]


@pytest.mark.parametrize("name", ["T2", "D1"])
def test_every_arrival_is_unloaded_even_if_another_trip_has_its_name(case, plan, name):
    case = replace(
        case, arrivals=(*case.arrivals, arrival(name)), supply=(*case.supply, supply(name, 1, "pears"))
    )
    assert broken(case, plan) == [f"Arrival {name} is never unloaded."]


def test_a_door_needs_its_changeover(case, plan):
    assert broken(case.with_settings(changeover_min=30), plan) == [
        "Trip P1 takes door R1 at 07:40, 3 min too soon: trip T1 has it until 07:13, "
        "and changeover takes 30 min."
    ]


def test_no_more_trucks_are_worked_than_there_are_crews(case, plan):
    plan = with_row(
        plan, "trips", "D1", door_start=at("07:58"), depart=at("08:02"), stops=stops(cafe=at("08:42"))
    )
    assert broken(case, plan) == [
        "When trip D2 starts at 08:00, 2 trucks are being unloaded or loaded, but the dock has 1 crew."
    ]
    assert broken(case.with_settings(crews=2), plan) == []


def test_without_floor_storage_an_inbound_truck_keeps_its_door():
    case, plan = worked("no_floor_storage")
    # The last loading that draws on P1 runs from 02:10 to 02:20.
    plan = with_row(plan, "trips", "P2", door_start=at("02:00"))

    assert broken(case, plan) == [
        "Trip P2 takes door R at 02:00, 20 min too soon: trip P1 has it until 02:20, "
        "as there is no floor storage."
    ]
    assert broken(case.with_settings(floor_storage=True), plan) == []


def test_freshness_meets_the_larger_of_two_floors(case, plan):
    # The milk spends 130 min of a chilled life of 2,000.
    assert broken(with_row(case, "orders", "milk-cafe", min_freshness=0.95), plan) == [
        "Order milk-cafe reaches cafe with a freshness of 93.5%; it needs 95%."
    ]
    assert broken(case.with_settings(min_freshness=0.8), plan) == [
        "Order pears-shop reaches shop with a freshness of 77.7%; it needs 80%."
    ]


@pytest.mark.parametrize(
    ("limit", "cap", "message"),
    [
        ("budget", 400, "Cost is $495.01; the budget is $400.00."),
        ("max_co2_kg", 90, "CO₂ is 94.36 kg; the limit is 90 kg."),
        ("max_shift_min", 200, "Longest shift is 3 h 25 min; the limit is 3 h 20 min."),
        ("max_off_window_min", 0, "Time outside windows is 15 min; the limit is 0 min."),
        ("max_shortage", 20, "Shortage is $25.00; the limit is $20.00."),
    ],
)
def test_limits_cap_their_measures(case, plan, limit, cap, message):
    assert broken(case.with_settings(**{limit: cap}), plan) == [message]


def test_rules_hold_to_within_a_millionth(case, plan):
    assert broken(case.with_settings(max_shift_min=205 - 5e-7), plan) == []
    assert len(broken(case.with_settings(max_shift_min=205 - 2e-6), plan)) == 1


@pytest.mark.parametrize(
    ("pin", "message"),
    [
        (Pin("trip", trip="D9"), "Trip D9 is pinned, but is not in the plan."),
        (Pin("door", trip="D1", door="S2"), "Trip D1 is pinned to door S2, but uses door S1."),
        (
            Pin("truck", site="cafe", vehicle="van", number=1),
            "cafe is pinned to van 1, but is on trip D1.",
        ),
        (Pin("time", site="cafe", time=at("08:30")), "cafe was promised 08:30, but is served at 08:40."),
    ],
)
def test_pins_are_kept(case, plan, pin, message):
    assert broken(case, replace(plan, pins=(pin,))) == [message]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"vehicle": "bus"}, "Trip D2 uses the vehicle type bus, which the case does not have."),
        ({"stops": stops(moon=500)}, "Trip D2 stops at moon, which the case does not have."),
        ({"id": "D1"}, "Trip D1 has the id of another trip."),
        ({"depart": math.nan}, "Trip D2 has a time that is not a number."),
        ({"door_start": math.nan}, "Trip D2 has a time that is not a number."),
        ({"stops": stops(shop=math.inf)}, "Trip D2 has a time that is not a number."),
    ],
)
def test_a_trip_that_makes_no_sense_is_named_and_the_rest_is_judged(case, plan, change, message):
    messages = broken(case, with_row(plan, "trips", "D2", **change))

    assert messages[0] == message
    assert "Order pears-shop gets 2 of the 8 ordered." in messages


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"quantity": 0}, "has no positive quantity"),
        ({"quantity": math.inf}, "has no positive quantity"),
        ({"outbound": "D2"}, "leaves on trip D2, which does not stop at cafe"),
        ({"outbound": "P1"}, "leaves on P1, which is not a usable delivery trip"),
        ({"inbound": "P1"}, "comes in on trip P1, which does not bring goods from T1"),
        ({"inbound": None}, "comes from T1 without a usable inbound trip"),
        ({"source": "dock"}, "is stock, so it cannot have an inbound trip"),
    ],
)
def test_a_lot_needs_a_whole_journey(case, plan, change, fault):
    assert broken(case, with_lot(plan, 1, **change))[0] == f"A lot of order pears-cafe {fault}."
