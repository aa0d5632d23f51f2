"""One driver's day, followed forwards in time, with each break placed as it falls due."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from solver.case.hours import Hours
from solver.case.traffic import Traffic
from solver.plan.shifts import Shift, overlap
from solver.plan.violation import TOLERANCE

NO_TRAFFIC = Traffic(())


@dataclass
class Driver:
    hours: Hours
    rested_at: float | None = None
    """When the last break ended, or the shift began. None: it begins with the first work."""
    free_at: float = -math.inf
    """No new break starts before this."""
    driven: float = 0.0
    """Since `rested_at`."""
    driven_in_all: float = 0.0
    breaks: tuple[float, ...] = ()
    """The starts of those placed here."""

    @classmethod
    def resuming(cls, shift: Shift, time: float, kept_until: float) -> "Driver":
        """After what the shift drives up to `time`, and the breaks that it starts before `kept_until`."""
        rested_at = max([shift.begins, *(end for start, end in shift.breaks if start < kept_until)])
        driven = overlap(shift.drives, rested_at, time)
        return cls(shift.hours, rested_at, max(rested_at, kept_until), driven)

    def copy(self) -> "Driver":
        return replace(self)

    def drive(self, now: float, free_min: float, clock: Traffic) -> float:
        """When the leg ends."""
        while True:
            arrive = clock.arrive(now, free_min)
            due = max(now, min(self._work_due, now + self.hours.break_after_driving_min - self.driven))
            until = arrive if arrive <= due + TOLERANCE / 2 or not self.hours.break_min else due
            self.driven, self.driven_in_all = self.driven + until - now, self.driven_in_all + until - now
            if until == arrive:
                self.free_at = max(self.free_at, arrive)
                return arrive
            free_min -= clock.covered(now, due)
            now = self._rest(due)

    def lose(self, now: float, minutes: float) -> float:
        """Time that is neither rest nor driving. Gives its end."""
        while self.hours.break_min and now + minutes > (due := max(now, self._work_due)) + TOLERANCE:
            minutes, now = minutes - (due - now), self._rest(due)
        self.free_at = max(self.free_at, now + minutes)
        return now + minutes

    def work(self, start_from: Callable[[float], float], minutes: float) -> float:
        """When work starts that cannot be broken off. `start_from` gives its first chance from a time on.

        A wait that has room for a break gets one, as late as can be, though it may prove needless.
        """
        length, start = self.hours.break_min, start_from(self.free_at)
        if self.rested_at is None:
            self.rested_at = start
        while self.hours.needs_breaks and length and self.rested_at < start - TOLERANCE:
            has_room = start - self.free_at >= length - TOLERANCE / 2
            if not has_room and start + minutes <= self._work_due + TOLERANCE / 2:
                break
            start = start_from(self._rest(max(self.free_at, min(start - length, self._work_due))))
        self.free_at = start + minutes
        return start

    @property
    def _work_due(self) -> float:
        return math.inf if self.rested_at is None else self.rested_at + self.hours.break_after_work_min

    def _rest(self, start: float) -> float:
        self.breaks += (start,)
        self.rested_at = self.free_at = start + self.hours.break_min
        self.driven = 0.0
        return self.free_at
