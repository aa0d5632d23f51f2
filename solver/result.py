"""What a method is asked, what it reports on its way, and what it returns."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from solver.case.features import Feature
from solver.plan.evaluation import Evaluation
from solver.plan.model import Plan

Status = Literal["optimal", "feasible", "infeasible"]


@dataclass(frozen=True)
class Progress:
    stage: Literal["compiling", "building", "solving"]
    seconds: float = 0.0
    share_done: float = 0.0
    best: float | None = None
    """The objective of the best plan within the rules so far."""
    bound: float | None = None


@dataclass(frozen=True)
class Request:
    """With `iterations`, a method ignores `seconds` and its result is repeatable."""

    seconds: float = 10.0
    iterations: int | None = None
    seed: int = 0
    workers: int | None = None
    """None: one for each core."""
    start: Plan | None = None
    now: float | None = None
    on_progress: Callable[[Progress], None] = lambda progress: None
    stop: threading.Event = field(default_factory=threading.Event)
    caps: Mapping[str, float] = field(default_factory=dict)
    """Further limits for a point of a front, by objective. For `freshness`, the least mean."""
    close_to: Plan | None = None
    """The search keeps each site on the truck that it has in this plan, unless moving it saves enough."""

    @property
    def features(self) -> frozenset[Feature]:
        """What it asks for beyond its case: a day under way, or staying close."""
        start = Plan() if self.start is None else self.start
        has_begun = self.now is not None or start.day.now is not None
        asked = {
            Feature.PINS: start.pins,
            Feature.STAYING_CLOSE: self.close_to is not None,
            Feature.TIME_NOW: has_begun,
            Feature.TRUCKS_OUT: start.day.out or (has_begun and start.day.late_back),
        }
        return frozenset(feature for feature, is_asked in asked.items() if is_asked)


@dataclass(frozen=True)
class Result:
    plan: Plan
    evaluation: Evaluation
    proved: bool = False
    """For a plan within the rules, that none is better; for one that breaks them, that none keeps them."""
    bound: float | None = None
    notes: tuple[str, ...] = ()
    """What the planner should know about how the plan was found."""
    iterations: int = 0
    edited: bool = False
    """Changed by hand since a method made it, and so not the best that was found."""

    @property
    def status(self) -> Status:
        if not self.evaluation.feasible:
            return "infeasible"
        return "optimal" if self.proved else "feasible"

    @property
    def measures(self) -> dict[str, float]:
        return self.evaluation.measures
