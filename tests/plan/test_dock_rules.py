"""Rules 23 to 25, each broken in a small plan. Arrivals `A` and `B` each feed a van, for a shop 10 km out."""

import pytest

from solver import InputError, evaluate
from solver.case.checks import checked
from solver.files.plans.json_form import plan_from_dict, plan_to_dict
from solver.plan.floor import floor_levels
from solver.plan.model import Lot, Plan, Stop, Trip
from tests.support.cases import arrival, customer, make_case, order, product, vehicle


def two_arrivals(*rows, latest=None, **settings):
    shops = customer("a", 10), customer("b", 0, 10), order("a", 10, source="A"), order("b", 6, source="B")
    arrivals = arrival("A", 60, latest=latest), arrival("B", 60)
    return make_case(*shops, *arrivals, vehicle(count=2), *rows, unload_min=10, transfer_min=5, **settings)


def crossing(a=(60, 75), b=(60, 75), booked=None, quantity=10):
    """`a` and `b` say when each one's unloading and loading start. A van leaves as it is loaded."""
    trips = (
        Trip("A", "arrival", door_start=a[0], arrives=booked),
        Trip("B", "arrival", door_start=b[0]),
        Trip("Da", "delivery", "van", 1, a[1], (Stop("a", a[1] + 10),), None, a[1]),
        Trip("Db", "delivery", "van", 2, b[1], (Stop("b", b[1] + 10),), None, b[1]),
    )
    return Plan(trips, (Lot("a-goods", "A", "A", "Da", quantity), Lot("b-goods", "B", "B", "Db", 6)))


def from_stock(quantity):
    trip = Trip("D", "delivery", "van", 1, 100, (Stop("a", 110),), None, 100)
    return Plan((trip,), (Lot("a-goods", "dock", None, "D", quantity),))


def broken(case, plan):
    return [violation.message for violation in evaluate(case, plan).violations]


def test_an_arrival_is_booked_inside_its_window():
    assert broken(two_arrivals(latest=120), crossing((130, 145), booked=120)) == []
    assert broken(two_arrivals(latest=120), crossing((130, 145), booked=130)) == [
        "Arrival A is booked for 02:10, 10 min off: it can come from 01:00 to 02:00."
    ]
    assert broken(two_arrivals(), crossing((130, 145), booked=120)) == [
        "Arrival A is booked for 02:00, 1 h off: it comes at 01:00."
    ]
    assert broken(two_arrivals(latest=120), crossing(booked=70)) == [
        "Trip A starts unloading at 01:00, 10 min before it can be at a door (01:10)."
    ]


@pytest.mark.parametrize(("booked", "comes"), [(110, 110), (None, 60)])
def test_waiting_and_ageing_count_from_the_booked_time_or_else_the_earliest(booked, comes):
    case = two_arrivals(product(shelf_life_min=1000), latest=120)
    evaluation = evaluate(case, crossing((120, 135), booked=booked))
    assert evaluation.measures["waiting_min"] == 120 - comes
    assert evaluation.timeline.lots[0].freshness == pytest.approx(1 - (145 - comes) / 1000)


def test_a_booked_plan_is_written_in_format_2():
    written = plan_to_dict(crossing(booked=60))
    assert (written["format"], plan_from_dict(written)) == (2, crossing(booked=60))


def test_the_floor_holds_each_lot_from_its_release_until_its_loading_starts():
    case = two_arrivals(max_floor_load=10)
    assert broken(case, crossing(b=(64, 79))) == ["At 01:14 the floor holds 16 pallets; it takes 10."]
    in_turn = evaluate(case, crossing(b=(65, 80)))
    assert (in_turn.violations, in_turn.measures["peak_floor_load"]) == ((), 10)
    assert floor_levels(in_turn.timeline) == [(70, 10), (75, 6), (80, 0)]


def test_a_lot_departs_soon_enough_after_its_release():
    assert broken(two_arrivals(max_dwell_min=30), crossing((60, 100), (60, 101))) == [
        "The goods of order b-goods stay on the dock for 31 min; the limit is 30 min."
    ]


def test_stock_counts_towards_neither_limit():
    case = make_case(customer("a", 10), order("a", 5), vehicle(), max_floor_load=1, max_dwell_min=1)
    evaluation = evaluate(case, from_stock(5))
    assert (evaluation.violations, evaluation.measures["peak_floor_load"]) == ((), 0)


def test_with_cover_a_lot_counts_by_its_freshness_up_to_the_order():
    # 110 minutes of a life of 1,100 leave 90%.
    rows = customer("a", 10), product(shelf_life_min=1100), order("a", 90), vehicle(capacity=105)
    case = make_case(*rows, cover_spoilage=True)
    assert broken(case, from_stock(100)) == []
    assert broken(case, from_stock(99)) == [
        "Order a-goods gets 89.1 of the 90 ordered, counted by freshness."
    ]
    assert evaluate(case, from_stock(105)).delivered == {"a-goods": 90}
    assert broken(case, from_stock(106)) == ["Trip D carries 106 pallets; a van takes 105."]
    assert broken(make_case(*rows), from_stock(100)) == ["Order a-goods gets 100 of the 90 ordered."]


def test_with_cover_an_arrival_supplies_no_more_than_it_unloads():
    violations = evaluate(two_arrivals(cover_spoilage=True), crossing(quantity=11)).violations
    assert [(violation.rule, violation.excess) for violation in violations] == [
        ("supply", 1),
        ("capacity", 1),
    ]


@pytest.mark.parametrize(
    ("case", "message"),
    [
        (two_arrivals(cover_spoilage=True, objective="freshness"), "freshness cannot be the objective"),
        (two_arrivals(arrival("C", 2000, latest=30)), "before it starts"),
    ],
)
def test_what_cannot_be_meant_is_refused(case, message):
    with pytest.raises(InputError, match=message):
        checked(case)
