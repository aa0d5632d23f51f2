"""Runs the exact model for one goal after another, within one time limit, and keeps every plan it meets."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from solver.case.model import Case
from solver.case.schema import features
from solver.methods.exact.highs import HighsRun
from solver.methods.exact.layout import SCOPE, Choices
from solver.methods.exact.model import ExactModel
from solver.methods.exact.translation import plan_of, start_of
from solver.plan.evaluation import evaluate, objective_value, rank
from solver.plan.goal import Goal, loss, precision
from solver.plan.model import Plan
from solver.result import Progress, Request, Result
from solver.timing.best_times import best_times_for

ProgressStage = Literal["building", "solving"]

# Ties are no part of the proof, so each gets only this long, or this share of the time spent so far.
TIE_SECONDS = 1.0
TIE_SHARE = 0.2


@dataclass(frozen=True)
class Outcome:
    """`bound` is on the goal's value for the real problem: -inf if none is known, inf if no plan meets it."""

    best: Result | None
    bound: float
    proved: bool
    """That `best` is the best or, without one, that there is none."""
    relaxed: bool = False
    """The model was solved, but it only bounds this case."""


class _OutOfTimeError(Exception):
    pass


class Prover:
    def __init__(self, case: Case, request: Request) -> None:
        self.case, self.request, self.layout = case, request, Choices(case)
        self.plans: list[Result] = []
        self.bound: float | None = None
        """On the case's own objective, for progress reports."""
        self._began = time.monotonic()
        self.keep(Plan())

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    @property
    def seconds_left(self) -> float:
        if self.request.stop.is_set():
            return 0.0
        return max(0.0, self.request.seconds - self.elapsed) if self.request.iterations is None else math.inf

    @property
    def refusal(self) -> str | None:
        """Why the exact model cannot take this request, if so."""
        return SCOPE.refusal(features(self.case) | self.request.features) or self.layout.too_large

    @property
    def best(self) -> Result:
        """By the case's own ranking, so the closest plan if none keeps the rules."""
        return min(self.plans, key=lambda result: rank(self.case, result.evaluation))

    def search(self, objective: str, seconds: float) -> Result:
        """Runs the search for a first plan. Its one-off compile is not charged to the time limit."""
        before, compiled = self.elapsed, False

        def relay(progress: Progress) -> None:
            nonlocal compiled
            if progress.stage == "compiling":
                compiled = True
                self.request.on_progress(progress)
            else:
                self._report("solving", before + progress.seconds, progress.best)

        request = replace(self.request, seconds=seconds, on_progress=relay)
        from solver.methods.search.driver import search  # numba is loaded only when needed

        found = search(self.case.with_settings(objective=objective), request)
        if compiled:
            self._began += max(0.0, self.elapsed - before - seconds)
        self.plans.append(replace(found, proved=False, bound=None))
        return self.plans[-1]

    def least_shortage(self, seconds: float) -> tuple[dict[str, float], bool]:
        """A cap at the least shortage found, and whether that is proved the least."""
        if not any(order.shortage_cost for order in self.case.orders):
            return {}, True
        goal = Goal.of("shortage")
        outcome = self._outcome(goal, 0.0)
        if not outcome.proved:
            outcome = self.minimise(goal, seconds)
        return {"shortage": outcome.best.measures["shortage"]} if outcome.best else {}, outcome.proved

    def keep(self, plan: Plan) -> None:
        self.plans.append(Result(plan, evaluate(self.case, plan)))

    def best_for(self, goal: Goal) -> Result | None:
        admitted = [result for result in self.plans if goal.admits(result.evaluation)]
        least = min((goal.value(result.evaluation) for result in admitted), default=0.0)
        ties = [result for result in admitted if goal.value(result.evaluation) <= least + 1e-6]
        return min(ties, key=lambda result: rank(self.case, result.evaluation), default=None)

    def minimise(self, goal: Goal, seconds: float, headline: bool = False) -> Outcome:
        """Starts from the best plan kept. `seconds` covers building the model too.

        A `headline` goal is the case's own objective, and its bound is reported as it rises.
        """
        ends = self.elapsed + min(seconds, self.seconds_left)

        try:
            model, run = self._prepare(goal, ends)
        except _OutOfTimeError:
            return self._outcome(goal, -math.inf)

        def out_of_time() -> bool:
            return self.elapsed >= ends or self.request.stop.is_set()

        for values in run.watch(ends - self.elapsed, self.request.iterations, out_of_time):
            if values is not None:
                self._keep_timed(plan_of(model, values), goal)
            if headline:
                self.bound = goal.figure(self._outcome(goal, run.bound).bound)
            self.report("solving")
        outcome = self._outcome(goal, run.bound)
        if headline:
            self.bound = goal.figure(outcome.bound)
        return replace(outcome, relaxed=run.finished and not outcome.proved)

    def break_ties(self, result: Result, settled: Sequence[str]) -> Result:
        """The `settled` objectives leave some trucks free to wander, unless the next figures hold them."""
        seconds = max(TIE_SECONDS, TIE_SHARE * self.elapsed) if self.request.iterations is None else math.inf
        held = {name: loss(name, result.evaluation) for name in settled}
        for tie in ("cost", "distance", "off_window"):
            if tie not in held and (tie != "off_window" or loss(tie, result.evaluation) > precision(0)):
                outcome = self.minimise(Goal.of(tie, held), seconds)
                result = outcome.best or result
                if not outcome.proved:
                    break
                held = held | {tie: loss(tie, result.evaluation)}
        return result

    def _prepare(self, goal: Goal, ends: float) -> tuple[ExactModel, HighsRun]:
        # Handing a model to the solver takes nearly as long as building it, and cannot be interrupted.
        halfway = (self.elapsed + ends) / 2

        def checkpoint() -> None:
            if self.elapsed >= halfway or self.request.stop.is_set():
                raise _OutOfTimeError

        checkpoint()
        self.report("building")
        known = self.best_for(goal)
        if known and set(goal.weights) == {"longest_shift"}:
            # No better plan has a longer trip, which rules out most sets of stops before the solver starts.
            goal = replace(goal, caps={**goal.caps, "longest_shift": loss("longest_shift", known.evaluation)})
        model = ExactModel(self.layout, goal, checkpoint)
        return model, HighsRun(model.pyomo, start_of(model, known.evaluation.timeline) if known else ())

    def _keep_timed(self, plan: Plan, goal: Goal) -> None:
        """The solver's times may be off by its tolerance, and idle where the goal does not care."""
        self.keep(best_times_for(goal, self.case, plan) or plan)

    def _outcome(self, goal: Goal, bound: float) -> Outcome:
        """A proof rests on the evaluator's figure for a plan, never on the model's."""
        best = self.best_for(goal)
        if best is None:
            return Outcome(None, bound, proved=bound == math.inf)
        value = goal.value(best.evaluation)
        if bound > value + 10 * precision(value):
            # The plan in hand refutes the bound, so the solver has run into numerical trouble.
            return Outcome(best, -math.inf, proved=False)
        proved = bound >= value - precision(value)
        return Outcome(best, value if proved else bound, proved)

    def report(self, stage: ProgressStage) -> None:
        best = self.best.evaluation
        self._report(stage, self.elapsed, objective_value(self.case, best) if best.feasible else None)

    def _report(self, stage: ProgressStage, seconds: float, best: float | None) -> None:
        request = self.request
        share = min(1.0, seconds / request.seconds) if request.iterations is None and request.seconds else 0.0
        request.on_progress(Progress(stage, seconds, share, best, self.bound))
