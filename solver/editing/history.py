"""The steps that led to a draft, with undo and redo."""

from dataclasses import dataclass, field
from typing import Literal

from solver.plan.draft import Draft

MOST_STEPS = 30


@dataclass(frozen=True)
class Step:
    title: str
    draft: Draft
    notes: tuple[str, ...] = ()
    kind: Literal["edit", "event", "solve", "handout"] = "edit"


@dataclass
class History:
    """The latest steps, with undo and redo. A new step drops those that were undone."""

    done: list[Step]
    undone: list[Step] = field(default_factory=list)
    earlier: Step | None = None
    """The step that the drivers held before the oldest of `done`."""

    @property
    def current(self) -> Step:
        return self.done[-1]

    @property
    def previous(self) -> Step | None:
        return self.done[-2] if len(self.done) > 1 else None

    @property
    def with_drivers(self) -> Step:
        """The last step that was handed out, or else the last that was solved before the day began."""
        return self._held_after(self.done)

    def _held_after(self, steps: list[Step]) -> Step:
        held = self.earlier or steps[0]
        for step in steps:
            planned_ahead = step.kind == "solve" and step.draft.now is None and held.kind != "handout"
            if planned_ahead or step.kind == "handout":
                held = step
        return held

    @property
    def baseline(self) -> Step | None:
        """What to list changes from: the drivers' plan, or the step before if that plan is newly solved."""
        held = self.with_drivers
        return self.previous if held is self.current and held.kind != "handout" else held

    @property
    def can_redo(self) -> bool:
        return bool(self.undone)

    def add(self, step: Step) -> None:
        self.done.append(step)
        if forgotten := self.done[: -MOST_STEPS - 1]:
            self.earlier, self.done = self._held_after(forgotten), self.done[len(forgotten) :]
        self.undone.clear()

    def undo(self) -> None:
        if self.previous:
            self.undone.append(self.done.pop())

    def redo(self) -> None:
        if self.undone:
            self.done.append(self.undone.pop())
