"""A plan being worked on, with its case."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from solver.case.model import Case
from solver.plan.evaluation import Evaluation, evaluate, rank
from solver.plan.model import Plan, Truck
from solver.result import Result


@dataclass(frozen=True, init=False)
class Draft:
    """Every edit and event makes a new draft, so going back to an earlier one undoes it."""

    case: Case
    plan: Plan
    edited: bool = False
    """Whether it has been changed by hand since a method made it."""

    def __init__(self, case: Case, plan: Plan, now: float | None = None, *, edited: bool = False) -> None:
        """`now`, if given, becomes the plan's time of day."""
        vars(self).update(case=case, plan=plan if now is None else plan.with_day(now=now), edited=edited)

    @property
    def now(self) -> float | None:
        return self.plan.day.now

    @property
    def out(self) -> frozenset[Truck]:
        return self.plan.day.out

    @property
    def late_back(self) -> Mapping[str, float]:
        return dict(self.plan.day.late_back)

    def with_day(self, **changes: Any) -> "Draft":
        return replace(self, plan=self.plan.with_day(**changes))

    @cached_property
    def evaluation(self) -> Evaluation:
        return evaluate(self.case, self.plan)

    @property
    def result(self) -> Result:
        return Result(self.plan, self.evaluation, edited=self.edited)

    @cached_property
    def rank(self) -> tuple[float, ...]:
        return rank(self.case, self.evaluation)
