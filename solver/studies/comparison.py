"""Runs several methods on one case on equal terms: in turn, with the same time and one core each."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.plan.evaluation import objective_value
from solver.plan.fronts import Objectives
from solver.proofs.quick import listed, quick_proofs
from solver.result import Progress, Request, Result
from solver.solving import check_method, run_method
from solver.studies.aims import check_aims
from solver.studies.pareto import run_front

METHOD_NAMES = {
    "search": "Search",
    "exact": "Exact",
    "mga": "MGA",
    "mga_mip": "MGA with MIP",
    "grasp": "GRASP",
    "ga": "GA",
    "nsga2": "NSGA-II",
    "moea": "MOEA",
    "paes": "PAES",
    "weighted": "Weighted sums",
}

Trace = tuple[tuple[float, float], ...]
"""Seconds and a figure, each time the figure changed."""


@dataclass(frozen=True)
class Trial:
    """One method with one seed."""

    method: str
    seed: int
    results: tuple[Result, ...] = ()
    """Its plan, or its front. None of them breaks a rule."""
    best: Trace = ()
    bound: Trace = ()
    refusal: str | None = None
    """Why the method does not handle the case."""
    broken: tuple[Result, ...] = ()
    """The plan that it ended on, if that breaks rules. It is never compared."""


def run_trials(
    case: Case,
    methods: Sequence[str],
    seeds: Sequence[int],
    request: Request,
    objectives: Objectives | None = None,
    on_start: Callable[[str, int], None] = lambda method, seed: None,
) -> Iterator[Trial]:
    """Each trial has the whole of the request's limit. With `objectives`, each looks for a front.

    Every method has its first seed before any has its second, and a trial cut short by Stop is dropped.
    Progress is that of the whole comparison.
    """
    check_aims(case, objectives or ())
    if proofs := quick_proofs(case):
        remedy = "Press Solve, and the Plan page suggests a change that works."
        reasons = map(Problem, listed([proof.message for proof in proofs]))
        raise InputError([Problem("No method can find a plan within the rules.", remedy), *reasons])
    turns, refused = list(product(seeds, methods)), set()
    for done, (seed, method) in enumerate(turns):
        if method not in refused:
            on_start(method, seed)
            recorder = _Recorder(request, done, len(turns))
            own = replace(request, seed=seed, workers=1, start=None, on_progress=recorder.hear)
            trial = _trial(case, method, objectives, own, recorder)
            if request.stop.is_set():
                return
            if trial.refusal:
                refused.add(method)
            yield trial


class _Recorder:
    """Notes when a trial's figures change, by the method's own clock, which leaves out any compile."""

    def __init__(self, request: Request, done: int, total: int) -> None:
        self._request, self._done, self._total = request, done, total
        self._seconds = 0.0
        self.best: list[tuple[float, float]] = []
        self.bound: list[tuple[float, float]] = []

    def hear(self, progress: Progress) -> None:
        if progress.stage != "compiling":
            self._seconds = max(self._seconds, progress.seconds)
            self.note(progress.best, progress.bound)
        share_done = (self._done + progress.share_done) / self._total
        self._request.on_progress(replace(progress, share_done=share_done))

    def note(self, best: float | None, bound: float | None) -> None:
        for trace, figure in ((self.best, best), (self.bound, bound)):
            if figure is not None and not (trace and abs(figure - trace[-1][1]) < 1e-6):
                trace.append((self._seconds, figure))


def _trial(
    case: Case, method: str, objectives: Objectives | None, request: Request, recorder: _Recorder
) -> Trial:
    try:
        if objectives:
            front = run_front(case, objectives, method, request)
            return Trial(method, request.seed, tuple(front))
        check_method(method)
        result = run_method(case, method, request)
    except InputError as error:
        return Trial(method, request.seed, refusal=error.problems[0].message)
    results = (result,) if result.evaluation.feasible else ()
    # The curve ends on the evaluator's figure, whatever the method last reported.
    recorder.note(objective_value(case, result.evaluation) if results else None, result.bound)
    best = tuple(recorder.best) if results else ()
    return Trial(
        method, request.seed, results, best, tuple(recorder.bound), broken=() if results else (result,)
    )
