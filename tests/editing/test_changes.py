from dataclasses import replace

from solver.editing.changes import list_changes
from solver.plan.model import Lot, Plan
from tests.support.days import small_day
from tests.support.worked import stops, with_lot, with_row

DAY = small_day()


def changes(after):
    return list_changes(DAY.case, DAY.plan, after)


def test_other_trip_ids_and_a_few_seconds_are_no_change():
    renamed = with_lot(with_row(DAY.plan, "trips", "van-2", id="x", depart=390.2), 2, outbound="x")
    assert changes(renamed) == []


def test_a_customer_on_another_truck():
    assert changes(with_row(DAY.plan, "trips", "van-2", number=3)) == [
        "Van 2 is no longer used.",
        "Van 3 is now used.",
        "c moves from van 2 at 07:00 to van 3 at 07:00.",
    ]


def test_stop_order_doors_and_times():
    after = with_row(DAY.plan, "trips", "van-1", stops=stops(b=400, a=415), door="T")
    assert changes(with_row(after, "trips", "lorry", door_start=365)) == [
        "Van 1 has a new stop order: b → a.",
        "Van 1 loads at door T instead of S.",
        "Arrival lorry unloads at 06:05 (was 06:00).",
        "Van 1 serves b at 06:40 (was 06:45), a at 06:55 (was 06:30).",
    ]


def test_quantities_and_sources():
    after = with_lot(with_lot(DAY.plan, 0, quantity=1), 1, source="dock", inbound=None)
    assert changes(after) == ["Order a gets 1 instead of 2.", "Order b now takes 2 from the dock's stock."]


def test_a_split_says_how_the_goods_are_shared():
    after = with_lot(with_row(DAY.plan, "trips", "van-2", stops=stops(c=420, a=460)), 0, quantity=1)
    after = replace(after, lots=(*after.lots, Lot("a", "lorry", "lorry", "van-2", 1)))
    assert changes(after) == [
        "a moves from van 1 at 06:30 to van 1 at 06:30 and van 2 at 07:40.",
        "Order a now goes out as 1 on van 1 and 1 on van 2.",
    ]


def test_a_plan_may_name_what_the_case_no_longer_has():
    case = replace(DAY.case, sites=DAY.case.sites[:-1], orders=DAY.case.orders[:-1])
    after = Plan(DAY.plan.trips[:-1], DAY.plan.lots[:-1])
    assert "c is no longer visited (was van 2 at 07:00)." in list_changes(case, DAY.plan, after)
