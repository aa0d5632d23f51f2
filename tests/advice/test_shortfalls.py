import pytest

from solver import evaluate
from solver.advice.shortfalls import shortfall_reasons
from solver.plan.model import Lot, Plan, Stop, Trip
from tests.support.cases import customer, make_case, order, supplier, supply, vehicle

# It takes all 4 of near's goods, and nothing to far.
PLAN = Plan(
    (Trip("D", "delivery", "van", 1, 0, (Stop("near", 10),), None, 0),),
    (Lot("near-goods", "dock", None, "D", 4),),
)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([customer("far", 30), vehicle(), supply("dock", 4)], "supply of goods is used up"),
        ([customer("far", 30, vehicles=("bike",)), vehicle()], "No delivery truck may call at far"),
        (
            [customer("far", 30, closes=20), vehicle()],
            "far closes at 00:20; straight from the dock it is 00:30",
        ),
        ([customer("far", 30), vehicle("van", 4)], "Every truck that could carry it is full"),
        ([customer("far", 30), vehicle("van", 4, max_trips=2)], "saves money"),
    ],
)
def test_an_order_left_short_gets_its_own_reason(rows, words):
    case = make_case(customer("near", 10), order("near", 4), order("far", shortage_cost=1), *rows)
    reasons = shortfall_reasons(case, evaluate(case, PLAN))

    assert list(reasons) == ["far-goods"]
    assert words in reasons["far-goods"]


def test_an_order_that_no_truck_can_fetch_says_so():
    far = customer("far", 30), order("far", source="farm", shortage_cost=1), supplier("farm", 5)
    case = make_case(customer("near", 10), order("near", 4), vehicle(role="delivery"), *far)

    assert "could fetch it" in shortfall_reasons(case, evaluate(case, PLAN))["far-goods"]
