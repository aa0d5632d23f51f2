"""A plan as moments that wait for each other: along each trip, and for goods, trucks, doors and crews."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.case.model import Case
from solver.case.rows import Window
from solver.case.traffic import Traffic
from solver.plan.model import Break, Trip
from solver.plan.timeline import Timeline, TripFigures
from solver.plan.violation import TOLERANCE
from solver.timing.floor_order import room_makers
from solver.timing.queues import crew_queues, door_queues
from solver.timing.trip_work import TripWork, jobs_of
from solver.wording import MINUTES_A_DAY

Times = NDArray[np.float64]
"""A row for each moment, leg or lot, and a column for each simulated day."""


class Moment(NamedTuple):
    trip: str
    what: Literal["depart", "serve", "back", "door_start", "door_end", "door_leave"]
    site: str | None = None


class Wait(NamedTuple):
    """`then` comes at least `minutes` plus free-flow `driving` after `first`. Only driving can run late."""

    first: Moment
    then: Moment
    minutes: float = 0.0
    driving: float = 0.0


class Rest(NamedTuple):
    given: Break
    minutes: float
    after_road: float | None = None
    """On the road, the free-flow minutes driven since the last stop or break. None: the truck stands."""


class Gap(NamedTuple):
    """Breaks at the dock, before `trip` departs."""

    trip: str
    first: Moment | None
    """None is the shift's start."""
    then: Moment
    rests: list[Rest]


@dataclass(frozen=True)
class Network:
    planned: dict[Moment, float]
    within: dict[str, list[Wait]]
    """By trip, along its road and then at its door."""
    between: list[Wait]
    """For another trip's goods, door or crew."""
    for_truck: dict[str, Wait]
    """By trip, for its truck to finish the trip before."""
    for_room: list[Wait]
    """For room on the floor. A plan that overloads the floor does not keep them all."""
    on_legs: dict[Moment, list[Rest]]
    """The breaks on the way to a stop or home, and in the wait at that stop."""
    gaps: list[Gap]
    """Each truck's in order."""
    windows: dict[Moment, Sequence[Window]]
    """When a service may start, where its site's `opens` and `closes` do not say it all."""
    clock: Traffic

    @classmethod
    def of(cls, case: Case, timeline: Timeline) -> "Network":
        jobs = jobs_of(case, timeline)
        planned = dict(_moments(timeline))
        return cls(
            planned,
            {name: [*_on_road(job), *_at_door(case, job)] for name, job in jobs.items()},
            [*_for_goods(case, timeline), *_in_queues(case, timeline)],
            {name: _for_truck(case, job, jobs[job.follows]) for name, job in jobs.items() if job.follows},
            [Wait(Moment(a, "door_start"), Moment(b, "door_end")) for a, b in room_makers(case, timeline)],
            *_placed_breaks(case, timeline, planned),
            {
                Moment(name, "serve", site.id): windows
                for name, job in jobs.items()
                for site, windows in zip(job.way.sites, job.way.windows, strict=False)
            },
            case.road_clock,
        )

    @cached_property
    def waits(self) -> list[Wait]:
        """All of them, in order of planned time."""
        room = (w for w in self.for_room if self.planned[w.first] <= self.planned[w.then] + TOLERANCE)
        rests = (Wait(g.first, g.then, sum(rest.minutes for rest in g.rests)) for g in self.gaps if g.first)
        waits = chain(*self.within.values(), self.between, self.for_truck.values(), room, rests)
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

    def still_ahead(self, case: Case, now: float | None) -> tuple[set[Moment], Times]:
        """What can still run late: the arrivals to come, and the share of each leg that is yet to drive."""
        arrivals = {Moment(name, "back") for name in case.arrival} & self.planned.keys()
        shares, no_delay = np.ones((len(self.legs), 1)), np.ones((len(self.legs), 1))
        if now is None:
            return arrivals, shares
        for wait, leg in self.legs.items():
            leaves = self.planned[wait.first] + wait.minutes
            if leaves < now:
                ends = float(self.leg_end(wait, np.array([leaves]), no_delay)[0])
                shares[leg] = (ends - now) / (ends - leaves) if ends > now else 0.0
        return {moment for moment in arrivals if self.planned[moment] >= now}, shares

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
                    possible = self.leg_end(wait, possible, slowdown)
                if rests := self.on_legs.get(wait.then):
                    possible += sum(rest.minutes for rest in rests if rest.after_road is None)
                then = times[self.row[wait.then]]
                if (held_up := possible > then + TOLERANCE).any():
                    np.copyto(then, _in_window(possible, self.windows.get(wait.then, ())), where=held_up)
                    moved.add(wait.then)
        return times

    def leg_end(self, wait: Wait, leaves: Times, slowdown: Times) -> Times:
        """A break on the road is taken at the same point of the leg as planned."""
        slower, left = slowdown[self.legs[wait]], wait.driving
        for rest in self.on_legs.get(wait.then, ()):
            if rest.after_road is not None:
                leaves = arrive_on_days(self.clock, leaves, rest.after_road * slower) + rest.minutes
                left -= rest.after_road
        return arrive_on_days(self.clock, leaves, left * slower)


def arrive_on_days(clock: Traffic, leaves: Times, free_min: Times) -> Times:
    """`Traffic.arrive` for many days at once."""
    if not clock:
        return leaves + free_min
    ends = [*clock.starts, MINUTES_A_DAY]
    days, time = np.divmod(leaves, MINUTES_A_DAY)
    more_days, road = np.divmod(np.interp(time, ends, clock.road) + free_min, clock.road[-1])
    return (days + more_days) * MINUTES_A_DAY + np.interp(road, clock.road, ends)


def _in_window(times: Times, windows: Sequence[Window]) -> Times:
    """A missed window waits for the next."""
    starts = times
    for opens, closes in reversed(windows):
        starts = np.where(times <= closes + TOLERANCE, np.maximum(times, opens), starts)
    return starts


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


def _placed_breaks(
    case: Case, timeline: Timeline, planned: dict[Moment, float]
) -> tuple[dict[Moment, list[Rest]], list[Gap]]:
    """Each break goes to the first leg or gap that ends after it starts. One after the shift has no place."""
    on_legs: dict[Moment, list[Rest]] = {}
    gaps = []
    for truck, rota in timeline.trucks.items():
        if not timeline.breaks[truck]:
            continue
        ahead = [Rest(Break(*truck, start), end - start) for start, end in sorted({*timeline.breaks[truck]})]
        for trip, first, then, leg in _pauses(case, rota):
            here = [rest for rest in ahead if rest.given.start < planned[then] - TOLERANCE]
            ahead = ahead[len(here) :]
            if here and leg:
                on_legs[then] = list(_along(case.road_clock, here, *leg))
            elif here:
                gaps.append(Gap(trip, first, then, here))
    return on_legs, gaps


def _pauses(
    case: Case, rota: Sequence[TripFigures]
) -> Iterator[tuple[str, Moment | None, Moment, Window | None]]:
    """Where a driver may rest, in order: a trip, two moments, and a leg's start and free-flow minutes."""
    last: Moment | None = None
    unloads = None
    for figures in rota:
        trip, handled = figures.trip, figures.door_end is not None
        name, depart = trip.id, Moment(trip.id, "depart")
        if unloads:
            yield name, last, Moment(unloads, "door_start"), None
            last = Moment(unloads, "door_end")
        if last or case.settings.shift_from == "start":
            yield name, last, first_work(trip, handled), None
        if handled and trip.kind == "delivery":
            yield name, Moment(name, "door_end"), depart, None
        last, unloads = Moment(name, "back"), name if handled and trip.kind == "pickup" else None
        ends = [*(Moment(name, "serve", site) for site in trip.sites), last]
        leaves = [trip.depart or 0.0, *(stop.leave for stop in figures.stops)]
        for then, leg in zip(ends, zip(leaves, figures.free_minutes, strict=False), strict=False):
            yield name, None, then, leg


def _along(clock: Traffic, rests: list[Rest], now: float, left: float) -> Iterator[Rest]:
    for rest in rests:
        start = max(now, rest.given.start)
        if start < clock.arrive(now, left) - TOLERANCE:
            rest = rest._replace(after_road=clock.covered(now, start))
            now, left = start + rest.minutes, left - clock.covered(now, start)
        yield rest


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
