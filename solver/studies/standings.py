"""Sums up the trials of a comparison, a row for each method."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import median

from solver.case.model import Case
from solver.plan.evaluation import objective_value
from solver.plan.fronts import Objectives, objective_vector, shortage_ranks_first, signed
from solver.plan.violation import TOLERANCE
from solver.result import Result
from solver.studies.comparison import Trial
from solver.studies.front_measures import FrontMeasures, measure_fronts


@dataclass(frozen=True)
class Standing:
    method: str
    runs: int
    planned: int
    """Runs with a plan within the rules."""
    short: int
    """Those among them that leave more undelivered than another method's, and so are not compared."""
    broken: int
    """Runs that ended on a plan which breaks rules."""


@dataclass(frozen=True)
class PlanStanding(Standing):
    best: Result | None = None
    median: float | None = None
    behind: float | None = None
    """The median's gap to the best figure of any method."""
    gap: float | None = None
    """The median's gap to the bound."""
    seconds: float | None = None
    """The median time to a run's final figure."""


@dataclass(frozen=True)
class FrontStanding(Standing):
    points: float
    measures: FrontMeasures
    """Each is the median over the runs."""


def comparable(trials: Iterable[Trial], objectives: Objectives) -> list[Trial]:
    """The trials with a plan. Where shortage ranks first, leaving goods behind buys no better figure."""
    planned = [trial for trial in trials if trial.results]
    if not planned or not shortage_ranks_first(objectives):
        return planned
    shortages = [trial.results[0].measures["shortage"] for trial in planned]
    least = min(shortages)
    return [trial for trial, short in zip(planned, shortages, strict=True) if short <= least + TOLERANCE]


def comparable_plans(case: Case, trials: Iterable[Trial]) -> list[Trial]:
    return comparable(trials, (case.settings.objective, case.settings.objective))


def proved_bound(case: Case, trials: Iterable[Trial]) -> float | None:
    """The tightest that any trial proved."""
    bounds = (trial.results[0].bound for trial in comparable_plans(case, trials))
    known = (bound for bound in bounds if bound is not None)
    return max(known, key=lambda bound: signed(case.settings.objective, bound), default=None)


def relative_gap(figure: float, other: float) -> float:
    """As a share of the larger, the way MIP solvers give it: it stays finite when a bound is nil."""
    return abs(figure - other) / max(abs(figure), abs(other)) if abs(figure - other) > TOLERANCE else 0.0


def plan_standings(case: Case, trials: Sequence[Trial]) -> list[PlanStanding]:
    def figure(trial: Trial) -> float:
        return objective_value(case, trial.results[0].evaluation)

    def place(trial: Trial) -> tuple[float, bool]:
        return round(signed(case.settings.objective, figure(trial)), 6), not trial.results[0].proved

    compared, bound = sorted(comparable_plans(case, trials), key=place), proved_bound(case, trials)
    standings = []
    for method in _methods(trials):
        own, counts = (
            [trial for trial in compared if trial.method == method],
            _counts(method, trials, compared),
        )
        if not own:
            standings.append(PlanStanding(*counts))
            continue
        middle = median(map(figure, own))
        standings.append(
            PlanStanding(
                *counts,
                best=own[0].results[0],
                median=middle,
                behind=relative_gap(middle, figure(compared[0])),
                gap=None if bound is None else relative_gap(middle, bound),
                seconds=median(trial.best[-1][0] for trial in own),
            )
        )
    return standings


def front_standings(objectives: Objectives, trials: Sequence[Trial]) -> list[FrontStanding]:
    """The fronts of one seed are measured together. A run without a front has no hypervolume or quality."""
    compared = comparable(trials, objectives)
    fronts = {
        (trial.method, trial.seed): [objective_vector(objectives, plan.measures) for plan in trial.results]
        for trial in compared
    }
    measured: dict[str, list[FrontMeasures]] = {method: [] for method in _methods(trials)}
    for seed in dict.fromkeys(trial.seed for trial in trials):
        ran = [trial.method for trial in trials if trial.seed == seed and not trial.refusal]
        together = measure_fronts([fronts.get((method, seed), []) for method in ran])
        for method, measures in zip(ran, together, strict=True):
            measured[method].append(measures)
    return [
        FrontStanding(
            *_counts(method, trials, compared),
            points=_middle(len(front) for (name, _), front in fronts.items() if name == method) or 0,
            measures=FrontMeasures._make(map(_middle, zip(*runs, strict=True))),
        )
        for method, runs in measured.items()
    ]


def _methods(trials: Iterable[Trial]) -> list[str]:
    return list(dict.fromkeys(trial.method for trial in trials if not trial.refusal))


def _counts(
    method: str, trials: Iterable[Trial], compared: Iterable[Trial]
) -> tuple[str, int, int, int, int]:
    own = [trial for trial in trials if trial.method == method]
    planned = sum(bool(trial.results) for trial in own)
    short = planned - sum(trial.method == method for trial in compared)
    return method, len(own), planned, short, sum(bool(trial.broken) for trial in own)


def _middle(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return median(known) if known else None
