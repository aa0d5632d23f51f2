"""`solve`: hands a case to the chosen method."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pkgutil import resolve_name

from solver.case.days import check_one_day
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.editing.events import as_it_went
from solver.editing.pins import check_pins
from solver.editing.replanning import within_the_day
from solver.methods.published.scope import refuse
from solver.plan.draft import Draft
from solver.plan.model import Plan
from solver.proofs.quick import listed, quick_proofs
from solver.result import Progress, Request, Result

# Each is a function (Case, Request) -> Result, imported on first use: numba and Pyomo load slowly.
METHODS = {
    "search": "solver.methods.default:search_with_fallback",
    "exact": "solver.methods.exact.method:solve_exact",
    "mga": "solver.methods.published.mga:mga",
    "mga_mip": "solver.methods.published.mga:mga_mip",
    "grasp": "solver.methods.published.grasp:grasp",
    "ga": "solver.methods.published.ga:ga",
}
OWN_METHODS = ("search", "exact")
"""The others are the papers' algorithms, whose plans are for comparison."""
CLOSEST_PLAN_STEPS = 500


def solve(
    case: Case,
    *,
    method: str = "search",
    seconds: float = 10.0,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    start: Plan | None = None,
    now: float | None = None,
    close_to: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Plan `case`, and return the best plan found with its evaluation.

    With `iterations` in place of `seconds`, the same seed gives the same plan. The result is never worse than
    `start`, and keeps its pins and its trucks out. It also keeps what has begun by `now`, which is the start
    plan's own time unless given. Setting `stop` ends the run early with the best plan so far. A case that a
    quick proof shows to be impossible returns at once, with the proofs in the result's `notes`.

    With `close_to`, which may be another day's plan, each site stays on its truck unless moving saves enough.
    """
    check_method(method)
    check_one_day(case)
    if start is not None:
        check_pins(case, start, start.day.now if now is None else now)
    elif now is not None:
        raise InputError(
            Problem("Replanning from a time of day needs the plan so far.", "Give a start plan.")
        )
    request = Request(
        seconds, iterations, seed, workers, start, now, on_progress or _ignore, stop or threading.Event()
    )
    return run_method(case, method, replace(request, close_to=close_to))


def run_method(case: Case, method: str, request: Request) -> Result:
    """Goes on with the start plan's day, if it has one."""
    check_one_day(case)
    start = request.start
    if start is None or (request.now is None and not start.day):
        return _run(method, case, request)
    now = start.day.now if request.now is None else request.now
    if now is not None and request.close_to is not None:
        raise InputError(Problem("A day under way stays close to its own plan.", "Give no other."))
    if method not in OWN_METHODS and request.features:
        # Here, since the method itself gets a stand-in that hides the trucks that are out.
        refuse(method, case, request)
    start = start.with_day(late_back=()) if now is None else as_it_went(case, start, now)
    return within_the_day(Draft(case, start), request, partial(_run, method))


def _run(method: str, case: Case, request: Request) -> Result:
    """A case that is proved impossible gets only a moment's search, for a closest plan to show."""
    began = time.monotonic()
    proofs = quick_proofs(case)
    # On a large case the proofs take a second, which counts towards the limit.
    request = replace(request, seconds=max(request.seconds / 2, request.seconds - (time.monotonic() - began)))
    if proofs:
        method, request = "search", replace(request, iterations=CLOSEST_PLAN_STEPS, workers=1)
    result: Result = resolve_name(METHODS[method])(case, request)
    if proofs and not result.evaluation.feasible:
        return replace(result, proved=True, notes=tuple(listed([proof.message for proof in proofs])))
    return result


def check_method(method: str) -> None:
    if method not in METHODS:
        raise InputError(Problem(f"There is no method {method!r}.", f"Choose from {', '.join(METHODS)}."))


def _ignore(progress: Progress) -> None:
    pass
