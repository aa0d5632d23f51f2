"""A plan as moments that wait for each other: along each trip, and for goods, trucks, doors and crews."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.case.model import Case
from solver.plan.model import Trip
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
    within: dict[str, list[Wait]]
    """By trip, along its road and then at its door."""
    between: list[Wait]
    """For another trip's goods, door or crew."""
    for_truck: dict[str, Wait]
    """By trip, for its truck to finish the trip before."""

    @classmethod
    def of(cls, case: Case, timeline: Timeline) -> "Network":
        jobs = jobs_of(case, timeline)
        return cls(
            dict(_moments(timeline)),
            {name: [*_on_road(job), *_at_door(case, job)] for name, job in jobs.items()},
            [*_for_goods(case, timeline), *_in_queues(case, timeline)],
            {name: _for_truck(case, job, jobs[job.follows]) for name, job in jobs.items() if job.follows},
        )

    @cached_property
    def waits(self) -> list[Wait]:
        """All of them, in order of planned time."""
        waits = chain(*self.within.values(), self.between, self.for_truck.values())
        return sorted(waits, key=lambda wait: (self.planned[wait.then], self.planned[wait.first]))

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


def first_work(trip: Trip, handled: bool) -> Moment:
    """When a trip first needs its truck."""
    return Moment(trip.id, "door_start" if handled and trip.kind == "delivery" else "depart")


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
    for index, driving in enumerate(job.way.drives):
        yield Wait(way[index], way[index + 1], job.way.services[index - 1] if index else 0.0, driving)


def _at_door(case: Case, job: TripWork) -> Iterator[Wait]:
    if job.handling is None or job.trip.door_start is None:
        return
    name = job.trip.id
    start, end = Moment(name, "door_start"), Moment(name, "door_end")
    if job.trip.kind != "delivery":
        yield Wait(Moment(name, "back"), start, case.settings.yard_min)
    yield Wait(start, end, job.handling)
    if job.trip.kind == "delivery":
        yield Wait(end, Moment(name, "depart"))
    yield Wait(end, Moment(name, "door_leave"))


def _for_goods(case: Case, timeline: Timeline) -> Iterator[Wait]:
    transfers = {
        (item.lot.inbound, item.lot.outbound): item.transfer_min
        for item in timeline.lots
        if item.lot.inbound is not None and not item.on_board
    }
    for (inbound, outbound), minutes in transfers.items():
        yield Wait(Moment(inbound, "door_end"), Moment(outbound, "door_start"), minutes)
        if not case.settings.floor_storage:
            yield Wait(Moment(outbound, "door_end"), Moment(inbound, "door_leave"))


def _for_truck(case: Case, job: TripWork, earlier: TripWork) -> Wait:
    then = first_work(job.trip, job.handling is not None)
    if earlier.trip.kind == "pickup" and earlier.handling is not None:
        return Wait(Moment(earlier.trip.id, "door_leave"), then)
    return Wait(Moment(earlier.trip.id, "back"), then, case.settings.yard_min)


def _in_queues(case: Case, timeline: Timeline) -> Iterator[Wait]:
    for first, then in door_queues(timeline):
        yield Wait(Moment(first, "door_leave"), Moment(then, "door_start"), case.settings.changeover_min)
    for first, then in crew_queues(case, timeline):
        yield Wait(Moment(first, "door_end"), Moment(then, "door_start"))
