"""A plan being worked on, and the steps that led to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from solver.case.model import Case
from solver.plan.evaluation import Evaluation, evaluate, rank
from solver.plan.model import Plan, Truck
from solver.result import Result

MOST_STEPS = 30


@dataclass(frozen=True)
class Draft:
    """Every edit and event makes a new draft, so going back to an earlier one undoes it."""

    case: Case
    plan: Plan
    now: float | None = None
    """What has begun before this time stays as it is. None: the day has not started."""
    out: frozenset[Truck] = frozenset()
    """Trucks that get no further work."""
    late_back: Mapping[str, float] = field(default_factory=dict)
    """Minutes lost after a trip's last stop, by trip id. A plan has no place for these."""
    edited: bool = False
    """Whether it has been changed by hand since a method made it."""

    @cached_property
    def evaluation(self) -> Evaluation:
        return evaluate(self.case, self.plan)

    @property
    def result(self) -> Result:
        return Result(self.plan, self.evaluation, edited=self.edited)

    @cached_property
    def rank(self) -> tuple[float, ...]:
        return rank(self.case, self.evaluation)


@dataclass(frozen=True)
class Step:
    title: str
    draft: Draft
    notes: tuple[str, ...] = ()
    kind: Literal["edit", "event", "solve"] = "edit"


@dataclass
class History:
    """The latest steps, with undo and redo. A new step drops those that were undone."""

    done: list[Step]
    undone: list[Step] = field(default_factory=list)

    @property
    def current(self) -> Step:
        return self.done[-1]

    @property
    def previous(self) -> Step | None:
        return self.done[-2] if len(self.done) > 1 else None

    @property
    def baseline(self) -> Step | None:
        """What to list changes from. For a replan, that is the plan the drivers had before the events."""
        passed_over = "event" if self.current.kind == "solve" else None
        return next((step for step in self.done[-2::-1] if step.kind != passed_over), self.previous)

    @property
    def can_redo(self) -> bool:
        return bool(self.undone)

    def add(self, step: Step) -> None:
        self.done.append(step)
        del self.done[: -MOST_STEPS - 1]
        self.undone.clear()

    def undo(self) -> None:
        if self.previous:
            self.undone.append(self.done.pop())

    def redo(self) -> None:
        if self.undone:
            self.done.append(self.undone.pop())
