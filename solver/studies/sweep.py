"""`sweep`: the best plan found for each value of one input."""

import math
import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.plan.evaluation import evaluate
from solver.plan.model import Plan
from solver.result import Progress, Request, Result
from solver.studies.paper_inputs import NO_PENALTY, without_distances
from solver.studies.searches import Searches, open_searches, study_request
from solver.studies.shared_plans import SharedPlans
from solver.studies.value_lists import split_values
from solver.studies.variations import Value, Variation, find_variation

MOST_VALUES = 100
FIRST_ROUND = 0.5
REACH = 8
"""A plan is tried on this many values either side, and passed on from wherever it is the best."""


@dataclass(frozen=True)
class SweepPoint:
    value: Value
    case: Case
    result: Result
    """The closest plan, if none within the rules was found."""


def sweep(
    case: Case,
    vary: str,
    values: Iterable[Value],
    *,
    seconds: float = 20.0,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> list[SweepPoint]:
    """Plan `case` for each of `values` of the input `vary`, and return the points in that order.

    `vary` is a setting's key, `shelf_life`, `demand`, `travel_time`, `trucks:TYPE`, `doors`,
    `receiving_doors`, `shipping_doors`, `capacity` or, where the case has them, `age`, `volume`, `returns`,
    `carrier_rates`, `wages` or `rush_hours`.

    Points share their plans, so a looser limit never has a plan that
    ranks worse. `seconds` is for the whole sweep and `iterations` for each search. `scheduler` is a Dask
    cluster's address. Setting `stop` returns the points searched so far.
    """
    request = study_request(seconds, iterations, seed, workers, on_progress, stop)
    return run_sweep(varied_cases(case, find_variation(case, vary), values), request, scheduler)


def varied_cases(case: Case, variation: Variation, values: Iterable[Value]) -> list[tuple[Value, Case]]:
    """Raises for all the unusable values at once."""
    given = list(split_values(values, variation) if isinstance(values, str) else values)
    if not 0 < len(given) <= MOST_VALUES:
        raise InputError(Problem(f"The sweep has {len(given)} values.", f"Give from 1 to {MOST_VALUES}."))
    varied = []
    problems: list[Problem] = []
    for value in given:
        try:
            varied.append(variation.applied(case, value))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(dict.fromkeys(problems))
    return varied


def run_sweep(
    varied: list[tuple[Value, Case]],
    request: Request,
    scheduler: str | None = None,
    on_points: Callable[[list[SweepPoint]], None] = lambda points: None,
) -> list[SweepPoint]:
    with open_searches(varied[0][1], request, scheduler) as searches:
        return sweep_with(searches, varied, [request.start] if request.start else [], on_points)


def sweep_with(
    searches: Searches,
    varied: list[tuple[Value, Case]],
    known: Sequence[Plan],
    on_points: Callable[[list[SweepPoint]], None],
    afresh: bool = True,
) -> list[SweepPoint]:
    """Each point is searched `afresh`, for variety, and again from the best plan that any has found."""
    values = [value for value, _ in varied]
    # A point that ignores distance must not see it, nor borrow a plan from one that did.
    blind = {index for index, value in enumerate(values) if value == NO_PENALTY}
    cases = [without_distances(case) if index in blind else case for index, (_, case) in enumerate(varied)]
    near = _neighbours(values)
    plans = SharedPlans(cases, lambda index: [other for other in near(index) if other not in blind])

    def point(index: int, result: Result) -> SweepPoint:
        value, case = varied[index]
        if index in blind:
            result = Result(result.plan, evaluate(case, result.plan))
        return SweepPoint(value, case, result)

    def points() -> list[SweepPoint]:
        return [point(*entry) for entry in plans.results.items()]

    for plan in () if blind else known:
        plans.offer(plan)
    plans.settle_impossible(searches, plans.impossible)
    for _ in plans.search(searches, plans.open, FIRST_ROUND, warm=not afresh):
        on_points(points())
    for _ in plans.search(searches, [] if searches.out_of_time else plans.open, 1.0, warm=True):
        on_points(points())
    return points()


def _neighbours(values: list[Value]) -> Callable[[int], list[int]]:
    sizes = [value if isinstance(value, float | int) else math.inf for value in values]
    ordered = sorted(range(len(values)), key=sizes.__getitem__)

    def near(index: int) -> list[int]:
        place = ordered.index(index)
        return ordered[max(0, place - REACH) : place + REACH + 1]

    return near
