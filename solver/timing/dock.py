"""The dock's doors and crews, given out forwards in time. It needs no plan and no evaluation."""

import heapq
import math
from collections.abc import Mapping

from solver.case.model import Case
from solver.plan.model import TripKind
from solver.plan.violation import TOLERANCE


def handling_min(case: Case, kind: TripKind, load: float) -> float:
    """How long a trip of this kind is loaded or unloaded."""
    settings = case.settings
    if kind == "delivery":
        return settings.load_min + settings.load_min_per_unit * load
    return settings.unload_min + settings.unload_min_per_unit * load


class Dock:
    """When each door and crew is next free. The door None stands for a case without doors."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self._free: dict[str | None, float] = {door.id: case.door_hours(door)[0] for door in case.doors}
        self._closes: dict[str | None, float] = {door.id: case.door_hours(door)[1] for door in case.doors}
        self._crews = [case.settings.start] * (case.settings.crews or 0)

    def doors_for(self, kind: TripKind) -> list[str | None]:
        return [door.id for door in self.case.doors if door.serves(kind)] or [None]

    def start_at(self, door: str | None, ready: float, minutes: float) -> float:
        crew = self._crews[0] if self._crews and minutes > TOLERANCE else ready
        return max(ready, crew, self._free.get(door, ready))

    def overrun(self, door: str | None, end: float) -> float:
        return max(0.0, end - self._closes.get(door, math.inf))

    def first_free(self, ready_at: Mapping[str | None, float], minutes: float) -> tuple[str | None, float]:
        """The door, among those of `ready_at`, where the work can start first and end within hours."""
        starts = ((door, self.start_at(door, ready, minutes)) for door, ready in ready_at.items())
        return min(starts, key=lambda option: (self.overrun(option[0], option[1] + minutes) > 0, option[1]))

    def book(self, ready_at: Mapping[str | None, float], minutes: float) -> tuple[str | None, float]:
        door, start = self.first_free(ready_at, minutes)
        self.occupy(door, start, minutes)
        return door, start

    def occupy(self, door: str | None, start: float, minutes: float) -> None:
        if self._crews and minutes > TOLERANCE:
            heapq.heapreplace(self._crews, max(self._crews[0], start + minutes))
        self.keep(door, start + minutes)

    def keep(self, door: str | None, until: float) -> None:
        """A truck stands at the door, with no crew."""
        if door in self._free:
            self._free[door] = max(self._free[door], until + self.case.settings.changeover_min)
