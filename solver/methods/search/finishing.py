"""Chooses the result between the search's plans and the start plan, with exact times where they matter."""

import math
import time
from collections.abc import Sequence

from solver.methods.search.model import SearchModel
from solver.methods.search.turning import turns_to_try, with_trips_turned
from solver.plan.evaluation import evaluate, rank
from solver.plan.goal import Goal, loss, turned
from solver.plan.model import Plan
from solver.result import Result

# What it takes to read a plan out and evaluate it, and to time it by linear program.
READING_SECONDS_A_RECORD, TIMING_SECONDS_A_RECORD = 3e-5, 2e-4
LEAST_TIMING_SECONDS = 0.1
MOST_TIMING_SHARE = 0.05
"""Of the time limit, where doors are booked. Exact times gain less there than more searching does."""
FEW_RECORDS = 200
"""A plan with fewer is timed in a moment."""
LEAST_TURNS, TURNED_RECORDS = 2, 10_000
"""Each try at turning trips times the whole plan, so a larger plan gets fewer."""


def windows_break_ties(model: SearchModel) -> bool:
    """Whether wanted windows need work after the search. Prices on them leave a large plan no such ties."""
    settings, sites = model.case.settings, model.catalogue.routed
    early = any(site.wanted_from is not None for site in sites)
    late = any(site.wanted_until is not None for site in sites)
    unpriced = (early and not settings.early_cost) or (late and not settings.late_cost)
    return settings.objective != "off_window" and (
        unpriced or ((early or late) and _records(model) < FEW_RECORDS)
    )


def timing_matters(model: SearchModel) -> bool:
    """Otherwise the search's own times are already the best, or only a large plan's waiting is at stake."""
    if windows_break_ties(model):
        return True
    rules, request, records = model.rules, model.request, _records(model)
    affordable = records * TIMING_SECONDS_A_RECORD < MOST_TIMING_SHARE * request.seconds
    if rules["books"] and request.iterations is None and not affordable:
        return False
    return bool(rules["soft"] or ((rules["coupled"] or rules["rotas"]) and records < FEW_RECORDS))


def _records(model: SearchModel) -> int:
    return max(len(model.catalogue.routed) + len(model.catalogue.demands), model.catalogue.least_trips)


def finishing_seconds(model: SearchModel) -> float:
    once = _records(model) * (READING_SECONDS_A_RECORD + TIMING_SECONDS_A_RECORD * timing_matters(model))
    return once * (1 + windows_break_ties(model))


def best_result(model: SearchModel, plans: Sequence[Plan], ends: float | None) -> Result:
    finish = _Finish(model, ends)
    if len(plans) > 1 and _records(model) >= FEW_RECORDS:
        plans = [min(map(finish.judged, plans), key=finish.standing).plan]
    if timing_matters(model):
        plans = [finish.timed(plan) or plan for plan in plans]
    results = (finish.judged(plan) for plan in (model.request.start, *plans) if plan is not None)
    best = min(results, key=finish.standing)
    return finish.with_best_directions(best) if windows_break_ties(model) else best


class _Finish:
    def __init__(self, model: SearchModel, ends: float | None) -> None:
        self._case, self._request, self._records = model.case, model.request, _records(model)
        self._ends = math.inf if ends is None else ends
        self._goal = Goal({}, {name: turned(name, cap) for name, cap in model.request.caps.items()})

    def judged(self, plan: Plan) -> Result:
        return Result(plan, evaluate(self._case, plan))

    def standing(self, result: Result) -> tuple[float, ...]:
        evaluation = result.evaluation
        over = sum(max(0.0, loss(name, evaluation) - cap - 1e-6) for name, cap in self._goal.caps.items())
        return not evaluation.feasible, over * evaluation.feasible, *rank(self._case, evaluation)

    def timed(self, plan: Plan) -> Plan | None:
        from solver.timing.best_times import best_times_for  # HiGHS is loaded only when needed

        left = self._ends - time.monotonic() - self._records * READING_SECONDS_A_RECORD
        return best_times_for(
            self._goal, self._case, plan, self._request.now, max(left, LEAST_TIMING_SECONDS)
        )

    def with_best_directions(self, best: Result) -> Result:
        if not best.evaluation.feasible:
            return best
        turns = turns_to_try(self._case, best, self._request.now)
        tried: set[frozenset[str]] = set()
        for _ in range(max(LEAST_TURNS, TURNED_RECORDS // max(1, self._records))):
            names = next((names for names in turns if names not in tried), None)
            if names is None or (tried and (time.monotonic() > self._ends or self._request.stop.is_set())):
                break
            tried.add(names)
            plan = self.timed(with_trips_turned(best.plan, names))
            if plan is not None and self.standing(result := self.judged(plan)) < self.standing(best):
                best, turns = result, turns_to_try(self._case, result, self._request.now)
        return best
