"""Random cases with a plan from a short, repeatable search."""

from functools import cache

from solver import solve
from tests.support.random_cases import random_case

QUICK = {"iterations": 1500, "workers": 1}


@cache
def solved_cases(count):
    """The first `count` small random cases for which the search finds a plan with trips, within the rules."""
    found = []
    for seed in range(10 * count):
        case = random_case(seed, "small")
        result = solve(case, **QUICK)
        if result.evaluation.feasible and result.plan.lots:
            found.append((case, result.plan))
        if len(found) == count:
            return found
    raise AssertionError(f"Only {len(found)} of {10 * count} random cases got a plan.")
