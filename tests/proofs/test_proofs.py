"""Each quick proof, just past its limit and just inside it."""

import pytest

from solver import load_case
from solver.proofs.quick import MOST_LISTED, listed, quick_proofs
from tests.support.cases import (
    CLOSED,
    arrival,
    at,
    customer,
    door,
    leg,
    make_case,
    order,
    product,
    supplier,
    supply,
    vehicle,
)
from tests.support.samples import ONE_DAY_SAMPLES

SHOP = customer("shop", 10)
# The rule, a case for a figure, the figure that just works, one that does not, and what is then said.
EDGES = {
    "window": (
        "window",
        lambda closes: make_case(customer("shop", 70, closes=closes), order("shop"), vehicle(), start=480),
        at("09:10"),
        at("08:30"),
        "shop closes at 08:30; no truck can get there before 09:10: 40 minutes short.",
    ),
    # Unloading 20, transfer 10, loading 15 and a drive of 10 after 08:00.
    "window behind the dock's work": (
        "window",
        lambda closes: make_case(
            *(customer("shop", 10, closes=closes), arrival("in", 480), order("shop", source="in"), vehicle()),
            **{"unload_min": 20, "transfer_min": 10, "load_min": 15},
        ),
        at("08:55"),
        at("08:54"),
        "1 minute short",
    ),
    "supplier's window": (
        "window",
        lambda closes: make_case(
            supplier("farm", 30, closes=closes), SHOP, order("shop", source="farm"), vehicle()
        ),
        30,
        25,
        "farm closes at 00:25; no truck can get there before 00:30",
    ),
    "end of the day": (
        "return",
        lambda end: make_case(customer("shop", 10, service_min=5), order("shop"), vehicle(), end=end),
        25,
        20,
        "cannot be back before 00:25",
    ),
    "shift": (
        "max_shift_min",
        lambda most: make_case(SHOP, order("shop"), vehicle(), load_min=5, max_shift_min=most),
        25,
        24,
        "a shift of at least 25 min; the limit is 24 min",
    ),
    # 70 on the pickup, 60 on the dock and 60 on the delivery.
    "freshness": (
        "freshness",
        lambda life: make_case(
            *(supplier("farm", -70), customer("shop", 60), order("shop", source="farm")),
            *(product(shelf_life_min=life), vehicle("in", role="pickup"), vehicle("out", role="delivery")),
            transfer_min=60,
        ),
        190,
        180,
        "10 minutes over",
    ),
    "one order in one truck": (
        "split",
        lambda size: make_case(SHOP, order("shop", size), vehicle("van", 2000, count=3), unit="kg"),
        2000,
        5000,
        "5,000 kg in order shop-goods, but the largest truck that can call there takes 2,000 kg, "
        "and the setting split_deliveries is off",
    ),
    "weight": (
        "split",
        lambda kg: make_case(SHOP, order("shop", 2), product(weight_kg=kg), vehicle(max_weight_kg=900)),
        450,
        500,
        "1,000 kg",
    ),
    "the whole fleet": (
        "capacity",
        lambda size: make_case(
            SHOP, order("shop", size), vehicle("van", 10, count=2, max_trips=2), split_deliveries=True
        ),
        40,
        41,
        "all their trips together take 40: 1 short",
    ),
    "one piece": (
        "capacity",
        lambda size: make_case(
            SHOP, order("shop"), product(size=size), vehicle("van", 10, count=2), split_deliveries=True
        ),
        10,
        11,
        "one piece is too much",
    ),
    "pooled supply": (
        "supply",
        lambda size: make_case(
            SHOP, order("shop", size), arrival("in"), supply("in", 4), supply("dock", 3), vehicle()
        ),
        7,
        9,
        "all sources together have only 7: 2 short",
    ),
    "the share that must arrive": (
        "supply",
        lambda fill: make_case(
            SHOP,
            order("shop", 10, source="dock", shortage_cost=1, min_fill=fill),
            supply("dock", 5),
            vehicle(),
        ),
        0.5,
        0.6,
        "The orders need 6 pallets, but the dock's stock has only 5",
    ),
    "access": (
        "access",
        lambda count: make_case(
            customer("shop", 10, vehicles=("bike",)), order("shop"), vehicle(), vehicle("bike", count=count)
        ),
        1,
        0,
        "shop admits only bike",
    ),
    "chilled": (
        "chilled",
        lambda cold: make_case(SHOP, order("shop"), product(needs_chilled=True), vehicle(chilled=cold)),
        True,
        False,
        "must ride chilled",
    ),
    "no truck for the job": (
        "fleet",
        lambda role: make_case(supplier("farm", 5), SHOP, order("shop", source="farm"), vehicle(role=role)),
        "both",
        "delivery",
        "need a pickup trip",
    ),
    "doors": (
        "door",
        lambda role: make_case(SHOP, order("shop"), vehicle(), door("A", role)),
        "shipping",
        "receiving",
        "lacks the doors",
    ),
    "closed road": (
        "closed_leg",
        lambda minutes: make_case(SHOP, order("shop"), vehicle(), leg("dock", "shop", minutes)),
        10,
        CLOSED,
        "every way has a closed leg",
    ),
}


@pytest.mark.parametrize(("rule", "case_for", "works", "fails", "words"), EDGES.values(), ids=EDGES)
def test_a_proof_begins_exactly_where_plans_end(rule, case_for, works, fails, words):
    assert quick_proofs(case_for(works)) == []
    [proof] = quick_proofs(case_for(fails))
    assert proof.rule == rule
    assert words in proof.message


@pytest.mark.parametrize("direct", [100, CLOSED])
def test_a_quicker_way_through_another_stop_counts(direct):
    def case_for(closes):
        sites = customer("far", 20, closes=closes), customer("near", 10, service_min=3)
        return make_case(*sites, order("far"), order("near"), vehicle(), leg("dock", "far", direct))

    assert quick_proofs(case_for(23)) == []
    assert "1 minute short" in quick_proofs(case_for(22))[0].message


def test_goods_that_stay_on_board_need_no_door_and_no_handling():
    sites = supplier("farm", 5), customer("shop", -10, closes=20)
    rows = *sites, order("shop", source="farm"), vehicle(), door("A", "receiving", opens=600)
    assert quick_proofs(make_case(*rows, unload_min=30, load_min=30)) == []


def test_an_order_that_may_be_left_out_proves_nothing():
    case = make_case(customer("shop", 70, closes=5), order("shop", 99, shortage_cost=1), vehicle())
    assert quick_proofs(case) == []


@pytest.mark.parametrize("name", ONE_DAY_SAMPLES)
def test_no_sample_is_called_impossible(name):
    assert quick_proofs(load_case(name)) == []


def test_a_long_list_is_cut_and_the_rest_counted():
    lines = listed([str(number) for number in range(20)])
    assert len(lines) == MOST_LISTED
    assert lines[-1] == f"There are {20 - (MOST_LISTED - 1)} more like these."
