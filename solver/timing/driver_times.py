"""The timing program's legs and breaks. A break keeps its place, and a drive its periods of traffic."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from solver.case.hours import Hours
from solver.case.traffic import Traffic
from solver.plan.model import Break
from solver.timing.linear import LinearProgram, Sum, total, weighted
from solver.timing.network import Rest, Wait


class DriverTimes:
    """`start_of` makes the variable for a break's start."""

    def __init__(self, program: LinearProgram, clock: Traffic, start_of: Callable[[Break], Sum]) -> None:
        self.program, self.clock, self._start_of = program, clock, start_of
        self.starts: dict[Break, Sum] = {}
        self._day: dict[str, list[Sum | Break]] = defaultdict(list)
        """By trip, its minutes of driving and its breaks, in order."""

    def leg(self, wait: Wait, leaves: Sum, given: float, rests: Sequence[Rest]) -> tuple[Sum, Sum]:
        """When the driver is there and rested, and the minutes of driving. It left at `given` in the plan."""
        day, left, given_left, driven = self._day[wait.then.trip], Sum(wait.driving), wait.driving, []
        for rest in (rest for rest in rests if rest.after_road is not None):
            start = self._break(rest, leaves)
            left -= self._road(start, rest.given.start) - self._road(leaves, given)
            self.program.in_order(Sum(), left)
            driven.append(start - leaves)
            day += [driven[-1], rest.given]
            leaves, given = start + rest.minutes, rest.given.start + rest.minutes
            given_left -= rest.after_road or 0.0
        if self.clock and wait.driving:
            arrives = self._time(
                total([self._road(leaves, given), left]), self.clock.arrive(given, given_left)
            )
        else:
            arrives = total([leaves, left])
        driven.append(arrives - leaves)
        day.append(driven[-1])
        for rest in (rest for rest in rests if rest.after_road is None):
            arrives = self._break(rest, arrives) + rest.minutes
            day.append(rest.given)
        return arrives, total(driven)

    def at_dock(self, trip: str, since: Sum, rests: Sequence[Rest], until: Sum) -> None:
        """Breaks before `trip` departs. Give a trip's later gaps first."""
        for rest in rests:
            since = self._break(rest, since) + rest.minutes
        self.program.in_order(since, until)
        self._day[trip][:0] = [rest.given for rest in rests]

    def limit(self, hours: Hours, trips: Sequence[str], begins: Sum, ends: Sum) -> None:
        """The limits on the shift, and on each spell between breaks."""
        day = [part for trip in trips for part in self._day[trip]]
        self.program.cap(ends - begins, hours.max_shift_min)
        self.program.cap(total(part for part in day if isinstance(part, Sum)), hours.max_driving_min)
        driven: list[Sum] = []
        for part in (*day, None) if hours.needs_breaks else ():
            if isinstance(part, Sum):
                driven.append(part)
                continue
            until = ends if part is None else self.starts[part]
            self.program.cap(until - begins, hours.break_after_work_min)
            self.program.cap(total(driven), hours.break_after_driving_min)
            begins, driven = until + hours.break_min, []

    def _break(self, rest: Rest, earliest: Sum) -> Sum:
        start = self.starts[rest.given] = self._start_of(rest.given)
        self.program.in_order(earliest, start)
        return start

    def _road(self, time: Sum, given: float) -> Sum:
        """The road clock at `time`, which is held in the period of `given`."""
        if not self.clock:
            return time
        start, end, factor = next(self.clock.stretches(given, given))
        self._within(time, start, end)
        return weighted([(1 / factor, time + -start)]) + self.clock.covered(0.0, start)

    def _time(self, road: Sum, given: float) -> Sum:
        """The inverse of `_road`. A drive that ends just as a period does belongs to that period."""
        start, end, factor = next(self.clock.stretches(given - 1e-9, given))
        time = weighted([(factor, road + -self.clock.covered(0.0, start))]) + start
        self._within(time, start, end)
        return time

    def _within(self, time: Sum, start: float, end: float) -> None:
        self.program.in_order(Sum(start), time)
        self.program.cap(time, end)
