"""Holds a plan against what the exact model claims when it is given no plan to start from."""

from solver.methods.exact.method import solve_cold
from solver.plan.goal import loss, turned
from solver.result import Request

NODES = 5000


def cold(case, ties=True):
    """Repeatable: the limit is on nodes, not on time."""
    return solve_cold(case, Request(iterations=NODES), ties)


def compared(case, evaluation, exact):
    """`refutes` if the plan disproves a claim; else `matches`, `worse` or `better` than the exact plan."""
    if not (evaluation.feasible and exact.evaluation.feasible):
        if evaluation.feasible:
            return "refutes" if exact.proved else "better"
        return "worse" if exact.evaluation.feasible else "matches"
    objective = case.settings.objective
    shortage, figure = (
        _sign(loss(name, evaluation), loss(name, exact.evaluation)) for name in ("shortage", objective)
    )
    shortage *= objective != "cost"
    if exact.bound is not None and shortage <= 0:
        beats_bound = _sign(loss(objective, evaluation), turned(objective, exact.bound)) < 0
        if beats_bound or (shortage < 0 and exact.proved):
            return "refutes"
    return {-1: "better", 0: "matches", 1: "worse"}[shortage or figure]


def _sign(value, other):
    margin = max(1e-4, 1e-5 * abs(other))
    return (value > other + margin) - (value < other - margin)
