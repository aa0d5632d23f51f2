"""`pareto`: hands a case and two objectives to the chosen method."""

import threading
from collections.abc import Callable, Sequence
from pkgutil import resolve_name

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.plan.fronts import Objectives, checked_objectives, non_dominated
from solver.result import Progress, Request, Result
from solver.studies.aims import check_aims
from solver.studies.front_search import search_front
from solver.studies.searches import study_request

# Each is a function (Case, objectives, Request) -> list[Result], imported on first use.
FRONT_METHODS = {
    "search": "solver.studies.front_search:search_front",
    "exact": "solver.methods.exact.fronts:epsilon_front",
    "nsga2": "solver.methods.published.nsga2:nsga2",
    "moea": "solver.methods.published.moea:moea",
    "paes": "solver.methods.published.paes:paes",
    "weighted": "solver.methods.exact.fronts:weighted_front",
}


def pareto(
    case: Case,
    objectives: Sequence[str],
    *,
    method: str = "search",
    seconds: float = 20.0,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> list[Result]:
    """The plans found that no other beats on both of two `objectives`, the best on the first one first.

    The list is empty if no plan within the rules was found. `seconds` is for the whole front and `iterations`
    for each search. `scheduler` is a Dask cluster's address. Setting `stop` returns the front so far.
    """
    request = study_request(seconds, iterations, seed, workers, on_progress, stop)
    return run_front(case, checked_objectives(objectives), method, request, scheduler)


def run_front(
    case: Case,
    objectives: Objectives,
    method: str,
    request: Request,
    scheduler: str | None = None,
    on_front: Callable[[list[Result]], None] = lambda front: None,
) -> list[Result]:
    check_aims(case, objectives)
    if method not in FRONT_METHODS:
        remedy = f"Choose from {', '.join(FRONT_METHODS)}."
        raise InputError(Problem(f"There is no method {method!r} for a front.", remedy))
    if method == "search":
        return search_front(case, objectives, request, scheduler, on_front)
    if scheduler is not None:
        remedy = "Leave out the scheduler, or use the method search."
        raise InputError(Problem(f"The method {method} runs on one machine only.", remedy))
    return non_dominated(objectives, resolve_name(FRONT_METHODS[method])(case, objectives, request))
