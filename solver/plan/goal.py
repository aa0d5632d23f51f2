"""What one run of the exact model minimises, and the caps it keeps beyond the case's own limits."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from solver.case.model import Case
from solver.plan.evaluation import Evaluation
from solver.plan.measures import MEASURE_OF_OBJECTIVE
from solver.plan.violation import TOLERANCE


def loss(objective: str, evaluation: Evaluation) -> float:
    """A plan's figure for an objective, turned so that less is better."""
    return turned(objective, evaluation.measures[MEASURE_OF_OBJECTIVE[objective].key])


def turned(objective: str, value: float) -> float:
    """A figure as a loss, or a loss as a figure."""
    return -value if MEASURE_OF_OBJECTIVE[objective].more_is_better else value


def precision(value: float) -> float:
    """Figures closer than this count as equal: one part in a million, and no finer than the rules."""
    return max(1e-5, 1e-6 * abs(value))


@dataclass(frozen=True)
class Goal:
    """Weights and caps are by objective, and apply to losses."""

    weights: Mapping[str, float]
    caps: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def of(cls, objective: str, caps: Mapping[str, float] | None = None) -> "Goal":
        """Freshness counts in percent: as a share, its differences would be lost in the tolerances."""
        return cls({objective: 100.0 if objective == "freshness" else 1.0}, caps or {})

    def figure(self, bound: float) -> float | None:
        """A bound on a goal of one objective, as a figure of that objective. None if it says nothing."""
        ((objective, weight),) = self.weights.items()
        return max(0.0, turned(objective, bound / weight)) if math.isfinite(bound) else None

    def value(self, evaluation: Evaluation) -> float:
        return sum(weight * loss(name, evaluation) for name, weight in self.weights.items())

    def admits(self, evaluation: Evaluation) -> bool:
        within = (loss(name, evaluation) <= cap + TOLERANCE for name, cap in self.caps.items())
        return evaluation.feasible and all(within)

    def limits(self, case: Case) -> dict[str, float]:
        """The tighter of these caps and the case's own."""
        limits = dict(self.caps)
        for name, measure in MEASURE_OF_OBJECTIVE.items():
            if measure.limit and (limit := getattr(case.settings, measure.limit)) is not None:
                limits[name] = min(limit, limits.get(name, limit))
        return limits
