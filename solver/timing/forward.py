"""Gives a plan's trips times that fit together, keeping the order of stops, trips and door visits.

A trip gives up its turn at a door only where its goods or its truck are no longer ready in time for it.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

from solver.case.features import DAY_UNDER_WAY, PAPERS_MODEL, Scope
from solver.case.rows import Site
from solver.case.schema import features
from solver.plan.begun import door_work_has_begun, trip_has_begun
from solver.plan.draft import Draft
from solver.plan.model import Plan, Trip
from solver.plan.violation import TOLERANCE
from solver.timing.dock import Dock
from solver.timing.road import closing, drive, not_before, opening
from solver.timing.trip_work import TripWork, jobs_of
from solver.timing.wanted_times import wanted_times

SCOPE = Scope("Re-timing a plan", PAPERS_MODEL | DAY_UNDER_WAY)


@dataclass(frozen=True)
class Style:
    """How to time trips. Those not named here keep their times, unless something holds them up."""

    new_route: Collection[str] = ()
    """Trips whose stops are timed afresh."""
    new_start: Collection[str] = ()
    """Those of them that also start as early as they can."""
    waits: bool = True
    """Whether a truck that is early waits for the soft window."""
    just_in_time: bool = False
    """Whether to start later rather than wait on the road."""
    looks_ahead: bool = False
    """Whether it waits for a soft window only as long as that makes the later stops no later in all."""


def schedule(draft: Draft, style: Style) -> Plan:
    """Where no times can keep the rules, the plan breaks them, and the evaluator says how."""
    SCOPE.check(features(draft.case))
    timed = _Scheduler(draft, style).run()
    return replace(draft.plan, trips=tuple(timed.get(trip.id, trip) for trip in draft.plan.trips))


class _Scheduler:
    def __init__(self, draft: Draft, style: Style) -> None:
        self.draft, self.case, self.style = draft, draft.case, style
        self.settings = draft.case.settings
        self.opening = self.settings.start if draft.now is None else max(self.settings.start, draft.now)
        self.jobs = jobs_of(draft.case, draft.evaluation.timeline)
        self.promised = {pin.site: pin.time for pin in draft.plan.pins if pin.kind == "time"}
        self.pinned_door = {pin.trip: pin.door for pin in draft.plan.pins if pin.kind == "door"}
        self.timed: dict[str, Trip] = {}
        self.door_end: dict[str, float] = {}
        self.truck_free: dict[str, float] = {}
        """By the trip that the truck has finished."""
        self.dock = Dock(self.case)
        self.holding: dict[str, str | None] = {}
        """Inbound trips that still hold a door for want of floor storage, with that door."""

    def run(self) -> dict[str, Trip]:
        pending = sorted(self.jobs.values(), key=self._turn)
        while pending:
            job = self._next(pending)
            pending.remove(job)
            self._place(job)
        return self.timed

    def _turn(self, job: TripWork) -> tuple[float, float]:
        start = job.trip.door_start
        if job.handling is None:
            start = -math.inf
        elif start is None:
            # New at the doors: it either pushes in when ready, or lets everyone else go first.
            start = self.opening if job.trip.id in self.style.new_start else math.inf
        leave = self.draft.evaluation.timeline.trips[job.trip.id].door_leave
        return round(start, 5), start if leave is None else leave

    def _next(self, pending: list[TripWork]) -> TripWork:
        best, best_turn = None, math.inf
        for job in pending:
            turn = self._turn(job)[0]
            if best is not None and turn >= best_turn - TOLERANCE:
                break
            if not self._can_start(job) or self._door_is_held(job):
                continue
            if job.handling is not None and not door_work_has_begun(job.trip, self.draft.now):
                turn = max(turn, round(self._at_door(job, job.trip.door), 5))
            if best is None or turn < best_turn - TOLERANCE:
                best, best_turn = job, turn
        # Otherwise held doors block everyone: a trip takes another door, or at worst breaks the rule.
        free = [] if best else [job for job in pending if self._can_start(job)]
        return best or min(free or pending, key=lambda job: not self._usable_doors(job))

    def _can_start(self, job: TripWork) -> bool:
        truck_is_free = job.follows is None or job.follows in self.truck_free
        return truck_is_free and all(inbound in self.timed for inbound in job.draws_on)

    def _door_is_held(self, job: TripWork) -> bool:
        if job.handling is None or not self.holding or not self.case.doors:
            return False
        return job.trip.door in self.holding.values() if job.trip.door else not self._usable_doors(job)

    def _usable_doors(self, job: TripWork) -> list[str]:
        held = self.holding.values()
        doors = [door.id for door in self.case.doors if door.serves(job.trip.kind) and door.id not in held]
        pinned = self.pinned_door.get(job.trip.id)
        return [door for door in doors if pinned in (None, door)]

    def _place(self, job: TripWork) -> None:
        trip = job.trip
        if trip.kind == "pickup":
            trip = self._driven(job, self._truck_ready(job))[0]
        door, start = (None, None) if job.handling is None else self._take_door(job)
        trip = replace(trip, door=door, door_start=start)
        if trip.kind == "delivery":
            driven, back = self._driven(job, self.door_end.get(trip.id, self._truck_ready(job)))
            trip = replace(driven, door=door, door_start=start)
            self.truck_free[trip.id] = back + self.settings.yard_min
        elif start is None:
            self.truck_free[trip.id] = self._at_door(job, None)
        else:
            self.holding[trip.id] = door
        self.timed[trip.id] = trip
        for inbound in (trip.id, *job.draws_on):
            self._leave_door_if_done(inbound)

    def _take_door(self, job: TripWork) -> tuple[str | None, float]:
        trip, handling = job.trip, job.handling or 0.0
        door, start = trip.door, trip.door_start
        if start is None or not door_work_has_begun(trip, self.draft.now):
            door = self._door_for(job)
            start = self._door_start(job, door)
        self.dock.occupy(door, start, handling)
        self.door_end[trip.id] = start + handling
        return door, start

    def _door_for(self, job: TripWork) -> str | None:
        usable = self._usable_doors(job)
        if job.trip.door in usable or not self.case.doors:
            return job.trip.door if self.case.doors else None

        def fitness(door: str) -> tuple[float, float]:
            start = self._door_start(job, door)
            return self.dock.overrun(door, start + (job.handling or 0.0)), start

        return min(usable, key=fitness, default=job.trip.door or self.dock.doors_for(job.trip.kind)[0])

    def _door_start(self, job: TripWork, door: str | None) -> float:
        trip, handling = job.trip, job.handling or 0.0
        start = self.dock.start_at(door, max(self._at_door(job, door), self.opening), handling)
        if trip.id not in self.style.new_start:
            return not_before(trip.door_start, start)
        return start + self._idle_ahead(job, start + handling) if trip.kind == "delivery" else start

    def _at_door(self, job: TripWork, door: str | None) -> float:
        """When the truck, and the goods that it loads, can be at `door`."""
        if job.trip.kind == "arrival":
            return self.case.arrives(job.trip.id) + self.settings.yard_min
        if job.trip.kind == "pickup":
            return self._driven(job, self._truck_ready(job))[1] + self.settings.yard_min
        goods = (
            self.door_end[inbound] + self.case.transfer_minutes(self.timed[inbound].door, door)
            for inbound in job.draws_on
            if inbound in self.door_end
        )
        return max([self._truck_ready(job), *goods])

    def _truck_ready(self, job: TripWork) -> float:
        starts = self.case.vehicle_hours(self.case.vehicle[job.trip.vehicle or ""])[0]
        return max(self.truck_free.get(job.follows or "", starts), self.opening)

    def _leave_door_if_done(self, inbound: str) -> None:
        loadings = [] if self.settings.floor_storage else self.jobs[inbound].feeds
        if inbound in self.holding and all(name in self.timed for name in loadings):
            leaves = max(self.door_end[name] for name in (inbound, *loadings))
            self.dock.keep(self.holding.pop(inbound), leaves)
            self.truck_free[inbound] = leaves

    def _driven(self, job: TripWork, ready: float) -> tuple[Trip, float]:
        """The trip with its road times if it can leave at `ready`, and when it is back."""
        trip = job.trip
        if trip_has_begun(trip, self.draft.now):
            back = self.draft.evaluation.timeline.trips[trip.id].back
            return trip, back + self.draft.late_back.get(trip.id, 0.0)
        if trip.id not in self.style.new_start:
            ready = not_before(trip.depart, ready)
        elif trip.id not in self.door_end:
            ready += self._idle_ahead(job, ready)
        planned = None if trip.id in self.style.new_route else [stop.start for stop in trip.stops]
        driven = drive(job.way, ready, self._earliest_starts(job, ready), planned)
        return replace(trip, depart=ready, stops=job.way.stops(driven.starts)), driven.back

    def _earliest_starts(self, job: TripWork, depart: float) -> list[float]:
        if self.style.looks_ahead and job.trip.id in self.style.new_route:
            sites = [
                site
                if (time := self.promised.get(site.id)) is None
                else replace(site, opens=time, closes=time)
                for site in job.way.sites
            ]
            ends = self.case.vehicle_hours(self.case.vehicle[job.trip.vehicle or ""])[1]
            if best := wanted_times(sites, job.way.drives, job.way.services, depart, ends):
                return best.starts
        return [self._opens(job, site) for site in job.way.sites]

    def _opens(self, job: TripWork, site: Site) -> float:
        if (promised := self.promised.get(site.id)) is not None:
            return promised
        if site.wanted_from is None or not self.style.waits or job.trip.id not in self.style.new_route:
            return opening(site)
        return max(opening(site), min(site.wanted_from, closing(site)))

    def _idle_ahead(self, job: TripWork, depart: float) -> float:
        """How much later the trip can leave with less waiting, and no stop late because of it."""
        if not self.style.just_in_time:
            return 0.0
        driven = drive(job.way, depart, [self._opens(job, site) for site in job.way.sites])
        waited, slack = 0.0, math.inf
        for site, arrive, time in zip(job.way.sites, driven.arrivals, driven.starts, strict=True):
            waited += time - arrive
            for due in (site.closes, site.wanted_until, self.promised.get(site.id)):
                if due is not None:
                    slack = min(slack, waited + max(0.0, due - time))
        return min(waited, slack)
