"""Each driver's shift: when it runs, and how it divides into driving, other work, breaks and idling."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from solver.case.hours import Hours
from solver.case.model import Case
from solver.case.rows import Window
from solver.plan.model import Truck
from solver.plan.timeline import Timeline, TripFigures


@dataclass(frozen=True)
class Shift:
    hours: Hours
    begins: float
    ends: float
    drives: tuple[Window, ...]
    work: tuple[Window, ...]
    """Service, loading and unloading. The unloading after a last trip lies outside the shift."""
    breaks: tuple[Window, ...]

    @property
    def minutes(self) -> float:
        return self.ends - self.begins

    @property
    def driving_min(self) -> float:
        return sum(end - start for start, end in self.drives)

    @property
    def work_min(self) -> float:
        return overlap(self.work, self.begins, self.ends)

    @property
    def break_min(self) -> float:
        return overlap(self.breaks, self.begins, self.ends)

    @property
    def idle_min(self) -> float:
        return max(0.0, round(self.minutes - self.driving_min - self.work_min - self.break_min, 9))

    @property
    def overtime_min(self) -> float:
        return self.hours.overtime_min(self.minutes)

    @property
    def spells(self) -> list[Window]:
        """The parts of the shift before, between and after its breaks."""
        inside = [rest for rest in self.breaks if rest[1] > self.begins and rest[0] < self.ends]
        starts, ends = (
            [self.begins, *(end for _, end in inside)],
            [*(start for start, _ in inside), self.ends],
        )
        return list(zip(starts, ends, strict=True))


def overlap(spans: Iterable[Window], since: float, until: float) -> float:
    return sum(max(0.0, min(end, until) - max(start, since)) for start, end in spans)


def shifts_of(case: Case, timeline: Timeline) -> dict[Truck, Shift]:
    return {
        truck: _shift(case, truck, rota, timeline.breaks[truck]) for truck, rota in timeline.trucks.items()
    }


def _shift(case: Case, truck: Truck, rota: Sequence[TripFigures], breaks: Sequence[Window]) -> Shift:
    vehicle = case.vehicle[truck[0]]
    begins = case.vehicle_hours(vehicle)[0] if case.settings.shift_from == "start" else first_work(rota[0])
    work = [(stop.start, stop.leave) for figures in rota for stop in figures.stops]
    work += [(t.trip.door_start or 0.0, t.door_end) for t in rota if t.door_end is not None]
    drives = tuple(drive for figures in rota for drive in figures.drives)
    return Shift(vehicle.hours, begins, max(t.back for t in rota), drives, tuple(work), tuple(breaks))


def first_work(figures: TripFigures) -> float:
    """When a trip's loading starts, or its departure if it loads nothing."""
    trip = figures.trip
    begins = trip.door_start if trip.kind == "delivery" and figures.door_end is not None else trip.depart
    assert begins is not None
    return begins
