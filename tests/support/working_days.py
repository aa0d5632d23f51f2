"""Plans under the rules of the working day: random ones from a short search, and one worked by hand."""

from functools import cache

from solver import solve
from solver.plan.draft import Draft
from solver.plan.model import Break, Lot, Plan, Stop, Trip
from tests.support.cases import customer, make_case, order, vehicle
from tests.support.random_rules import WORKING_DAY_CASES


@cache
def working_day(number):
    """A random case with a plan within the rules. The kinds take turns, and every other round has breaks."""
    make = WORKING_DAY_CASES[number % 3]
    wants_breaks = number % 3 and number // 3 % 2 == 0
    for seed in range(1000 * number, 1000 * number + 200):
        case = make(seed, "small" if number % 4 == 0 else "tiny")
        if wants_breaks and not any(each.hours.needs_breaks for each in case.vehicles):
            continue
        result = solve(case, iterations=150, workers=1)
        if result.evaluation.feasible and result.plan.lots and (result.plan.breaks or not wants_breaks):
            return Draft(case, result.plan)
    raise AssertionError("No random case got such a plan.")


def one_drop(*rows, shop=None, truck=None, depart=0.0, start=60.0, breaks=(), **settings):
    """A van takes one pallet of stock to a shop 60 minutes away."""
    case = make_case(
        customer("shop", 60, **shop or {}), order("shop"), vehicle(**truck or {}), *rows, **settings
    )
    trip = Trip("van-1", "delivery", "van", 1, depart, (Stop("shop", start),), door_start=depart)
    lot = Lot(case.orders[0].id, "dock", None, "van-1", 1)
    return Draft(case, Plan((trip,), (lot,), breaks=tuple(Break("van", 1, time) for time in breaks)))
