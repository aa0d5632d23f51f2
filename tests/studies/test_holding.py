from itertools import permutations

import pytest

from solver import pareto, solve
from solver.case.settings import OBJECTIVES
from solver.studies.holding import hold
from tests.support.cases import customer, make_case, order, vehicle
from tests.support.trade import ENOUGH, FRONT, cost_and_co2, one_trip


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["cost", "co2", "distance"])
def test_solve_keeps_each_point_that_is_held(objective):
    case = one_trip(objective=objective)
    front = pareto(case, ("cost", "co2"), iterations=ENOUGH, workers=1)
    held = [hold(case, ("cost", "co2"), result) for result in front]

    assert cost_and_co2(solve(each.case, iterations=ENOUGH, workers=1) for each in held) == FRONT


def test_the_cap_is_rounded_up_and_never_loosens_a_limit():
    for before, cap in ((None, 10.01), (10.005, 10.005)):
        case = make_case(customer("shop", 10), order("shop"), vehicle(fixed_cost=10.004), budget=before)
        held = hold(case, ("cost", "distance"), solve(case, iterations=10, workers=1))

        assert (held.case.settings.objective, held.case.settings.budget) == ("distance", cap)
        assert held.result.evaluation.feasible


def test_only_axes_without_a_limit_that_gives_room_cannot_be_held():
    case = one_trip()
    result = solve(case, iterations=10, workers=1)
    loose = {pair for pair in permutations(OBJECTIVES, 2) if hold(case, pair, result) is None}

    assert loose == set(permutations(("distance", "freshness", "shortage"), 2))
