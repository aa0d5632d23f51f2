"""Chooses the result between the search's plan and the start plan, with exact times where they matter."""

from solver.exact.goal import Goal, loss, turned
from solver.plan.evaluation import evaluate, rank
from solver.plan.model import Plan
from solver.result import Result
from solver.search.model import Model

# What it takes to read a plan out and evaluate it, and to time it by linear program.
READING_SECONDS_A_RECORD, TIMING_SECONDS_A_RECORD = 3e-5, 2e-4
LEAST_TIMING_SECONDS = 0.1
MOST_TIMING_SHARE = 0.05
"""Of the time limit, where doors are booked. Exact times gain less there than more searching does."""


def timing_matters(model: Model) -> bool:
    """Otherwise the search's own times are already the best, or only a large plan's ties are at stake."""
    rules, request, records = model.rules, model.request, _records(model)
    affordable = records * TIMING_SECONDS_A_RECORD < MOST_TIMING_SHARE * request.seconds
    if rules["books"] and request.iterations is None and not affordable:
        return False
    return bool(rules["soft"] or ((rules["coupled"] or rules["rotas"]) and records < 200))


def _records(model: Model) -> int:
    return len(model.catalogue.routed) + len(model.catalogue.demands)


def finishing_seconds(model: Model) -> float:
    return _records(model) * (READING_SECONDS_A_RECORD + TIMING_SECONDS_A_RECORD * timing_matters(model))


def best_result(model: Model, plan: Plan, seconds: float | None) -> Result:
    case, request = model.case, model.request
    goal = Goal({}, {objective: turned(objective, cap) for objective, cap in request.caps.items()})
    if timing_matters(model):
        from solver.exact.timing import best_times_for  # HiGHS is loaded only when needed

        if seconds is not None:
            seconds = max(seconds - _records(model) * READING_SECONDS_A_RECORD, LEAST_TIMING_SECONDS)
        plan = best_times_for(goal, case, plan, request.now, seconds) or plan
    results = [Result(each, evaluate(case, each)) for each in (request.start, plan) if each is not None]

    def standing(result: Result) -> tuple[float, ...]:
        over = sum(max(0.0, loss(name, result.evaluation) - cap - 1e-6) for name, cap in goal.caps.items())
        return (
            not result.evaluation.feasible,
            over * result.evaluation.feasible,
            *rank(case, result.evaluation),
        )

    return min(results, key=standing)
