"""One time limit for a search and, if it finds no plan within the rules, for advice."""

import threading
from dataclasses import replace

from solver.advice.advise import Advice, advise
from solver.case.model import Case
from solver.result import Progress, Request, Result
from solver.solving import run_method

GIVE_UP_AT = 0.7
"""The share of its time after which a search that still has no plan hands the rest to the advice."""
LEAST_SECONDS = 0.3
"""For the advice after a method that has used all its time."""
SECONDS_WHEN_PROVED = 2.0


def solve_with_advice(case: Case, method: str, request: Request) -> tuple[Result, Advice | None]:
    latest = Progress("building")
    give_up = _Either(request.stop)

    def watch(progress: Progress) -> None:
        nonlocal latest
        latest = progress
        request.on_progress(progress)
        hopeless = progress.stage == "solving" and progress.best is None and progress.share_done >= GIVE_UP_AT
        # Other methods keep all their time: the exact one may yet prove that there is no plan.
        if hopeless and method == "search" and request.iterations is None:
            give_up.set()

    result = run_method(case, method, replace(request, on_progress=watch, stop=give_up))
    if result.evaluation.feasible or request.stop.is_set():
        return result, None
    seconds = max(request.seconds - latest.seconds, LEAST_SECONDS)
    if result.proved:
        seconds = min(seconds, SECONDS_WHEN_PROVED)
    advice = advise(case, result, replace(request, seconds=seconds))
    # The advice's plans are the search's, and must not pass for another method's.
    if advice.plan_after_all and method == "search":
        return advice.plan_after_all, None
    return result, advice


class _Either(threading.Event):
    """Its `is_set` also holds when `other` is set, but setting it leaves `other` alone."""

    def __init__(self, other: threading.Event) -> None:
        super().__init__()
        self._other = other

    def is_set(self) -> bool:
        return super().is_set() or self._other.is_set()
