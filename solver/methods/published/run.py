"""One run of a published method: its limits, its random numbers, its progress and its best plan."""

import math
import time
from types import TracebackType
from typing import Self

import numpy as np

from solver.case.model import Case
from solver.plan.evaluation import evaluate, objective_value, rank
from solver.plan.model import Plan
from solver.result import Progress, Request, Result
from solver.timing.best_times import best_times

REPORT_EVERY_SECONDS = 0.2
LAST_TIMING_SECONDS = 0.3


class RunOver(Exception):
    """Ends the `with` block of a run, from however deep in a method."""


class PaperRun:
    """A method loops for ever inside `with run:`, and calls `step` before each candidate it tries.

    So an iteration is one candidate in every method. The first is always tried, so that there is a plan.
    """

    def __init__(self, case: Case, request: Request, time_share: float = 1.0) -> None:
        self.case, self.request = case, request
        self.rng = np.random.default_rng(abs(request.seed))
        self.iterations = 0
        self.best: Result | None = None
        self._best_rank: tuple[float, ...] = (math.inf,)
        self._seconds = request.seconds * time_share
        self._began = time.monotonic()
        self._reported = -math.inf

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> bool:
        return kind is RunOver

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._seconds - self.elapsed) if self.request.iterations is None else math.inf

    def step(self) -> None:
        if self.best is not None and (self._share_done() >= 1 or self.request.stop.is_set()):
            raise RunOver
        self.iterations += 1
        self.keep_in_touch()

    def keep_in_touch(self) -> None:
        if self.elapsed - self._reported >= REPORT_EVERY_SECONDS:
            self._report()

    def judge(self, plan: Plan) -> Result:
        """Evaluates `plan`, and keeps it if it is the best so far."""
        result = Result(plan, evaluate(self.case, plan))
        if (key := rank(self.case, result.evaluation)) < self._best_rank:
            self.best, self._best_rank = result, key
            self._report()
        return result

    def judge_best_times(self, plan: Plan) -> Result | None:
        """Judges `plan` with the times of the timing program, if any keep the rules."""
        limit = None if self.request.iterations is not None else self.seconds_left + LAST_TIMING_SECONDS
        timed = best_times(self.case, plan, seconds=limit)
        return None if timed is None else self.judge(timed)

    def result(self, *notes: str) -> Result:
        """The best plan with its best times, or the start plan if that is better still."""
        assert self.best is not None
        self.judge_best_times(self.best.plan)
        if self.request.start is not None and self.judge(self.request.start) is self.best:
            notes = (*notes, "The method found nothing better than the start plan, which it cannot build on.")
        self._report()
        return Result(self.best.plan, self.best.evaluation, notes=notes, iterations=self.iterations)

    def _share_done(self) -> float:
        if self.request.iterations is not None:
            return self.iterations / max(self.request.iterations, 1)
        return self.elapsed / self._seconds if self._seconds > 0 else 1.0

    def _report(self) -> None:
        self._reported = self.elapsed
        best = None
        if self.best is not None and self.best.evaluation.feasible:
            best = objective_value(self.case, self.best.evaluation)
        self.request.on_progress(Progress("solving", self._reported, min(1.0, self._share_done()), best))
