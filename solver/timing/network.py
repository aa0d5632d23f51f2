"""A plan as moments that wait for each other: along each trip, and for goods, trucks, doors and crews."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.case.model import Case
from solver.plan.timeline import Timeline
from solver.plan.violation import TOLERANCE
from solver.timing.queues import crew_queues, door_queues
from solver.timing.trip_work import TripWork, jobs_of

Times = NDArray[np.float64]
"""A row for each moment, leg or lot, and a column for each simulated day."""


class Moment(NamedTuple):
    trip: str
    what: Literal["depart", "serve", "back", "door_start", "door_end", "door_leave"]
    site: str | None = None


class Wait(NamedTuple):
    """`then` comes at least `minutes` plus `driving` after `first`. Only driving can run late."""

    first: Moment
    then: Moment
    minutes: float = 0.0
    driving: float = 0.0


@dataclass(frozen=True)
class Network:
    planned: dict[Moment, float]
    waits: list[Wait]
    """In order of planned time."""

    @classmethod
    def of(cls, case: Case, timeline: Timeline) -> "Network":
        planned, jobs = dict(_moments(timeline)), jobs_of(case, timeline)
        waits = [
            *(wait for job in jobs.values() for wait in _on_road(job)),
            *(wait for job in jobs.values() for wait in _at_dock(case, job, jobs)),
            *(_after_earlier_trip(case, job, jobs[job.follows]) for job in jobs.values() if job.follows),
            *_in_queues(case, timeline),
        ]
        return cls(planned, sorted(waits, key=lambda wait: (planned[wait.then], planned[wait.first])))

    @cached_property
    def row(self) -> dict[Moment, int]:
        return {moment: row for row, moment in enumerate(self.planned)}

    @cached_property
    def legs(self) -> dict[Wait, int]:
        """The waits that involve driving, numbered."""
        return {wait: leg for leg, wait in enumerate(wait for wait in self.waits if wait.driving > 0)}

    def as_planned(self, days: int) -> Times:
        return np.repeat(np.array(list(self.planned.values()), dtype=float)[:, None], days, axis=1)

    def replay(self, earliest: Times, slowdown: Times, only: Moment | None = None) -> Times:
        """When each moment happens, if no sooner than `earliest`. Each leg takes `slowdown` times as long.

        `only` saves work where `earliest` is an earlier replay with just that moment put later.
        """
        times = earliest.copy()
        moved = set(self.planned) if only is None else {only}
        # Work that takes no time can tie, and so be out of order: go round again for whatever moved.
        while moved:
            stale, moved = moved, set()
            for wait in self.waits:
                if wait.first not in stale and wait.first not in moved:
                    continue
                possible = times[self.row[wait.first]] + wait.minutes
                if wait.driving > 0:
                    possible += wait.driving * slowdown[self.legs[wait]]
                then = times[self.row[wait.then]]
                if (held_up := possible > then + TOLERANCE).any():
                    np.copyto(then, possible, where=held_up)
                    moved.add(wait.then)
        return times


def _moments(timeline: Timeline) -> Iterator[tuple[Moment, float]]:
    for name, figures in timeline.trips.items():
        trip = figures.trip
        yield Moment(name, "back"), figures.back
        if trip.depart is not None:
            yield Moment(name, "depart"), trip.depart
        yield from ((Moment(name, "serve", stop.site), stop.start) for stop in trip.stops)
        if trip.door_start is not None and figures.door_end is not None and figures.door_leave is not None:
            yield Moment(name, "door_start"), trip.door_start
            yield Moment(name, "door_end"), figures.door_end
            yield Moment(name, "door_leave"), figures.door_leave


def _on_road(job: TripWork) -> Iterator[Wait]:
    name = job.trip.id
    way = [Moment(name, "depart"), *(Moment(name, "serve", s) for s in job.trip.sites), Moment(name, "back")]
    for index, driving in enumerate(job.drives):
        yield Wait(way[index], way[index + 1], job.services[index - 1] if index else 0.0, driving)


def _at_dock(case: Case, job: TripWork, jobs: dict[str, TripWork]) -> Iterator[Wait]:
    if job.handling is None:
        return
    name = job.trip.id
    start, end = Moment(name, "door_start"), Moment(name, "door_end")
    yield Wait(start, end, job.handling)
    yield Wait(end, Moment(name, "door_leave"))
    if job.trip.kind == "delivery":
        yield Wait(end, Moment(name, "depart"))
    else:
        yield Wait(Moment(name, "back"), start, case.settings.yard_min)
    for inbound in job.draws_on:
        yield Wait(
            Moment(inbound, "door_end"), start, case.transfer_minutes(jobs[inbound].trip.door, job.trip.door)
        )
        if not case.settings.floor_storage:
            yield Wait(end, Moment(inbound, "door_leave"))


def _after_earlier_trip(case: Case, job: TripWork, earlier: TripWork) -> Wait:
    loads = job.trip.kind == "delivery" and job.handling is not None
    first_work = Moment(job.trip.id, "door_start" if loads else "depart")
    if earlier.trip.kind == "pickup" and earlier.handling is not None:
        return Wait(Moment(earlier.trip.id, "door_leave"), first_work)
    return Wait(Moment(earlier.trip.id, "back"), first_work, case.settings.yard_min)


def _in_queues(case: Case, timeline: Timeline) -> Iterator[Wait]:
    for first, then in door_queues(timeline):
        yield Wait(Moment(first, "door_leave"), Moment(then, "door_start"), case.settings.changeover_min)
    for first, then in crew_queues(case, timeline):
        yield Wait(Moment(first, "door_end"), Moment(then, "door_start"))
