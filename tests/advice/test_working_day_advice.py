"""Remedies and the reasons for shortfalls under rules 14 to 25."""

import pytest

from solver import Plan, evaluate, solve
from solver.advice.advise import advise
from solver.advice.shortfalls import shortfall_reasons
from solver.result import Request
from tests.support.cases import arrival, customer, make_case, order, product, supplier, vehicle
from tests.support.random_rules import WORKING_DAY_CASES, covering_case


def shop(*rows, km=10, site=None, truck=None, goods=None, **settings):
    return make_case(
        customer("shop", km, **site or {}),
        order("shop", 4, **goods or {}),
        vehicle(**truck or {}),
        *rows,
        **settings,
    )


def advice_for(case):
    closest = solve(case, iterations=100, workers=1)
    assert closest.status == "infeasible"
    advice = advise(case, closest, Request(iterations=100, workers=1))
    assert all(evaluate(remedy.case, remedy.result.plan).feasible for remedy in advice.remedies)
    return advice


INBOUND = {"source": "in"}
REMEDIES = {
    "Give trucks of type van room for 8 m³": shop(
        goods={"volume_m3": 8}, truck={"capacity": None, "max_volume_m3": 6}
    ),
    "Give trucks of type van room for 4 pallets of frozen goods": shop(product(temperature="frozen")),
    "Equip trucks of type van with tail lift": shop(site={"needs": ("tail lift",)}),
    "Leave the returns at site shop for another day": shop(
        site={"returns": 2}, truck={"role": "delivery", "one_way": True}
    ),
    # 100 minutes old and 10 on the road, where 100 of its 1,000 may be used.
    "Get goods that are 10 min younger for order shop-goods": shop(
        product(shelf_life_min=1000), goods={"age_min": 100}, min_freshness=0.9
    ),
    "Let each driver's shift last 5 min longer": shop(truck={"max_shift_min": 15}),
    "Let each driver drive 1 h longer, which goes beyond the hours rule eu": shop(
        km=300, truck={"hours_rule": "eu"}
    ),
    "Let each driver go 5 min longer without a break": shop(
        truck={"break_min": 30, "break_after_driving_min": 15, "max_shift_min": 25}
    ),
    "Keep each window of shop open 3 min longer": shop(site={"windows": ((0, 2), (5, 7))}),
    "Let service run on after its window closes": shop(
        site={"closes": 15, "service_min": 90}, windows_bound="end"
    ),
    "Make room for 4 pallets on the floor": shop(
        arrival("in"), goods=INBOUND, transfer_min=5, max_floor_load=2
    ),
    "Let goods stay on the dock for 5 min": shop(
        arrival("in"), goods=INBOUND, transfer_min=5, max_dwell_min=2
    ),
    "Let arrivals be booked up to 20 min earlier": shop(
        arrival("in", 60, latest=90), goods=INBOUND, site={"closes": 50}
    ),
    "Get another 1 pallet from in": shop(
        arrival("in"), product(shelf_life_min=100), goods=INBOUND, cover_spoilage=True
    ),
}


@pytest.mark.parametrize(("change", "case"), REMEDIES.items(), ids=REMEDIES)
def test_each_limit_has_a_remedy_of_the_least_size(change, case):
    assert (change,) in [remedy.changes for remedy in advice_for(case).remedies]


@pytest.mark.parametrize(("farm_closes", "named"), [(None, True), (15, False)])
def test_a_pickup_after_a_delivery_is_named_as_the_planners_limit(farm_closes, named):
    # Back from the farm at 00:20 or later, the van misses the shop. It could be at the farm by 00:30.
    rows = supplier("farm", -10, closes=farm_closes), customer("late", 5), order("late", source="farm")
    blockers = advice_for(shop(*rows, site={"closes": 12}, truck={"max_trips": 2})).blockers
    assert any("cannot plan a pickup after a delivery" in line for line in blockers) == named


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"site": {"needs": ("tail lift",)}}, "which needs tail lift"),
        ({"site": {"windows": ((0, 5),)}}, "must start by 00:05"),
        ({"km": 300, "truck": {"hours_rule": "eu"}}, "10 h of driving"),
        ({"truck": {"max_shift_min": 15, "capacity": None, "max_volume_m3": 5}}, "a shift of 20 min"),
        ({"min_freshness": 0.95}, "90% fresh; it needs 95%"),
    ],
)
def test_an_order_left_short_names_the_rule_in_its_way(parts, words):
    case = shop(product(shelf_life_min=100), goods={"shortage_cost": 1}, **parts)
    assert words in shortfall_reasons(case, evaluate(case, Plan()))["shop-goods"]


@pytest.mark.slow
@pytest.mark.parametrize("make", [*WORKING_DAY_CASES, covering_case])
def test_random_working_days_without_a_plan_get_a_verified_remedy(make):
    squeezed = [make(seed).with_settings(max_shift_min=20) for seed in range(3)]
    failing = [case for case in squeezed if solve(case, iterations=100, workers=1).status == "infeasible"]
    assert failing
    assert all(advice_for(case).remedies for case in failing)
