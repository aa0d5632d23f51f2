"""The default method: the search, with the plain plan to start from or to fall back on."""

import time
from dataclasses import replace

from solver.case.model import Case
from solver.case.schema import features
from solver.methods import plain
from solver.methods.search.driver import search
from solver.plan.evaluation import evaluate, rank
from solver.plan.goal import Goal, turned
from solver.plan.measures import MEASURES
from solver.result import Request, Result

FEW_SITES = 30
"""With no more, the plain plan takes a moment, and the search finds its own way out of a jam at the doors."""
AMPLE_STEPS_A_SITE = 20
"""With more, a larger case's search is far ahead of the plain plan, which would only take its time."""
_CAPS = frozenset(measure.limit for measure in MEASURES.values() if not measure.more_is_better)
"""The plain plan does not aim at these."""


def search_with_fallback(case: Case, request: Request) -> Result:
    if request.start is not None or request.close_to is not None or plain.SCOPE.lacks(features(case)):
        return search(case, request)
    is_small, has_inbound = len(case.sites) <= FEW_SITES, case.counts["supplier"] + case.counts["arrival"] > 0
    if has_inbound and not case.settings.floor_storage and not is_small:
        # Built stop by stop, a first plan has trucks that hold doors for each other, beyond repair.
        began, first = time.monotonic(), _plain_result(case)
        seconds = max(request.seconds / 4, request.seconds - (time.monotonic() - began))
        start = first.plan if first.evaluation.feasible else None
        return search(case, replace(request, start=start, seconds=seconds))
    found = search(case, request)
    broken = {violation.rule for violation in found.evaluation.violations}
    is_ample = found.iterations >= AMPLE_STEPS_A_SITE * len(case.sites) or request.stop.is_set()
    if is_ample and broken <= _CAPS and (broken or not is_small):
        return found
    first = _plain_result(case)
    goal = Goal({}, {name: turned(name, cap) for name, cap in request.caps.items()})
    if goal.admits(first.evaluation) and (
        not goal.admits(found.evaluation) or rank(case, first.evaluation) < rank(case, found.evaluation)
    ):
        return replace(first, iterations=found.iterations)
    return found


def _plain_result(case: Case) -> Result:
    plan = plain.plain_plan(case)
    return Result(plan, evaluate(case, plan))
