"""Gives a plan's trips times that fit together, keeping the order of stops, trips and door visits.

A trip gives up its turn at a door only where its goods or its truck are no longer ready in time for it.
A driver's breaks stay up to the first trip that changes, and are placed afresh from there.
"""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import astuple, dataclass, replace
from functools import partial

from solver.case.features import (
    DAY_UNDER_WAY,
    DOCK_RULES,
    DRIVERS_AND_CLOCK,
    GOODS_AND_TRUCKS,
    PAPERS_MODEL,
    Scope,
)
from solver.case.rows import Site
from solver.case.schema import features
from solver.plan.begun import door_work_has_begun, trip_has_begun
from solver.plan.draft import Draft
from solver.plan.model import Break, Plan, Trip, Truck
from solver.plan.violation import TOLERANCE
from solver.timing.breaks import settled_until, without_needless_breaks
from solver.timing.dock import Dock
from solver.timing.driver import Driver
from solver.timing.floor_order import later_releases
from solver.timing.road import drive, not_before, opening
from solver.timing.trip_work import TripWork, jobs_of
from solver.timing.wanted_times import wanted_times

SCOPE = Scope(
    "Re-timing a plan", PAPERS_MODEL | GOODS_AND_TRUCKS | DRIVERS_AND_CLOCK | DOCK_RULES | DAY_UNDER_WAY
)

MOST_FLOOR_ROUNDS = 12
"""Each puts off some unloading for the floor's sake, and times the whole plan again."""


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
    case, plan = draft.case, _with_breaks(draft, style, {})
    if case.settings.max_floor_load is None and case.settings.max_dwell_min is None:
        return plan
    options, releases = [replace(draft, plan=plan)], dict[str, float]()
    for _ in range(MOST_FLOOR_ROUNDS):
        later = later_releases(case, options[-1].evaluation.timeline, draft.now)
        if not later:
            break
        releases |= later
        options.append(replace(draft, plan=_with_breaks(draft, style, releases)))
    return min(options, key=lambda option: option.rank).plan


def _with_breaks(draft: Draft, style: Style, releases: Mapping[str, float]) -> Plan:
    """Timed again whenever a trip moves that was to keep its breaks."""
    plan, trucks = draft.plan, draft.evaluation.timeline.trucks
    rotas = {
        truck: [figures.trip for figures in trucks[truck] if not trip_has_begun(figures.trip, draft.now)]
        for truck, shift in draft.evaluation.shifts.items()
        if shift.breaks or shift.hours.needs_breaks
    }
    broken = {v.trip for v in draft.evaluation.violations if v.rule in ("break", "break_due", "travel")}
    changed = set(style.new_route)
    changed.update(t.trip.id for r in trucks.values() if any(t.trip.id in broken for t in r) for t in r)
    while True:
        firsts = {k: t.id for k, rota in rotas.items() for t in reversed(rota) if t.id in changed}
        scheduler = _Scheduler(draft, style, releases, firsts)
        timed = scheduler.run()
        moved = set(_moved(draft, timed)) - changed - scheduler.afresh
        if not any(trip.id in moved for rota in rotas.values() for trip in rota):
            break
        changed |= moved
    plan = replace(plan, trips=tuple(timed.get(trip.id, trip) for trip in plan.trips))
    new = [Break(*truck, start) for truck, driver in scheduler.drivers.items() for start in driver.breaks]
    if firsts:
        kept = (rest for rest in plan.breaks if rest.start < scheduler.kept_until.get(rest.truck, math.inf))
        plan = replace(plan, breaks=tuple(sorted((*kept, *new), key=astuple)))
    return without_needless_breaks(draft.case, plan, among=new)


def _moved(draft: Draft, timed: Mapping[str, Trip]) -> Iterator[str]:
    """Trips with other times. An unloading counts towards the truck's next trip, as its breaks do."""
    for rota in draft.evaluation.timeline.trucks.values():
        unloading_moved = False
        for old in (figures.trip for figures in rota):
            new = timed[old.id]
            at_door = new.door_start != old.door_start
            on_road = (new.depart, new.stops) != (old.depart, old.stops)
            if unloading_moved or on_road or (at_door and old.kind == "delivery"):
                yield old.id
            unloading_moved = at_door


class _Scheduler:
    def __init__(
        self, draft: Draft, style: Style, releases: Mapping[str, float], firsts: Mapping[Truck, str]
    ) -> None:
        """No unloading ends before `releases`. Each truck's breaks are placed from its trip in `firsts`."""
        self.draft, self.case, self.style, self.releases = draft, draft.case, style, releases
        self.settings = draft.case.settings
        self.opening = self.settings.start if draft.now is None else max(self.settings.start, draft.now)
        self.jobs = jobs_of(draft.case, draft.evaluation.timeline)
        self.promised = {pin.site: pin.time for pin in draft.plan.pins if pin.kind == "time"}
        self.pinned_door = {pin.trip: pin.door for pin in draft.plan.pins if pin.kind == "door"}
        self.timed: dict[str, Trip] = {}
        self.back: dict[str, float] = {}
        self.door_end: dict[str, float] = {}
        self.truck_free: dict[str, float] = {}
        """By the trip that the truck has finished."""
        self.dock = Dock(self.case)
        self.holding: dict[str, str | None] = {}
        """Inbound trips that still hold a door for want of floor storage, with that door."""
        self.drivers: dict[Truck, Driver] = {}
        self.kept_until: dict[Truck, float] = {}
        self.afresh: set[str] = set()
        """Trips whose breaks are placed here."""
        self.unloads_in_shift: set[str | None] = set()
        for truck, first in firsts.items():
            self._add_driver(truck, first)

    def _add_driver(self, truck: Truck, first: str) -> None:
        rota, shift = self.draft.evaluation.timeline.trucks[truck], self.draft.evaluation.shifts[truck]
        turn = [figures.trip.id for figures in rota].index(first)
        self.afresh.update(figures.trip.id for figures in rota[turn:])
        self.unloads_in_shift.update(self.jobs[figures.trip.id].follows for figures in rota[turn:])
        until = settled_until(rota, self.draft.now)
        if turn:
            last = rota[turn - 1]
            until = max(until, last.back)
            driver = Driver.resuming(shift, last.back, until)
            if (lost := last.back + self.draft.late_back.get(last.trip.id, 0.0) - driver.free_at) > 0:
                driver.lose(driver.free_at, lost)
            if door_work_has_begun(last.trip, self.draft.now):
                driver.free_at = max(driver.free_at, last.door_end or 0.0)
        elif self.settings.shift_from == "start":
            driver = Driver.resuming(shift, shift.begins, until)
        else:
            driver, until = Driver(shift.hours), -math.inf
        self.drivers[truck], self.kept_until[truck] = driver, until

    def _driver(self, job: TripWork, at_door: bool = False) -> Driver | None:
        """None where the breaks stay as they are, and for an unloading after the shift."""
        unloads = at_door and job.trip.kind == "pickup"
        is_placing = job.trip.id in (self.unloads_in_shift if unloads else self.afresh)
        return self.drivers[job.trip.truck] if is_placing and job.trip.truck else None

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
            trip, self.back[trip.id] = self._driven(job, self._truck_ready(job), self._driver(job))
        door, start = (None, None) if job.handling is None else self._take_door(job)
        trip = replace(trip, door=door, door_start=start)
        if trip.kind == "arrival":
            trip = replace(trip, arrives=self._booking(job.trip, start))
        if trip.kind == "delivery":
            ready = self.door_end.get(trip.id, self._truck_ready(job))
            driven, back = self._driven(job, ready, self._driver(job))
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
            if driver := self._driver(job, at_door=True):
                start = driver.work(partial(not_before, start), handling)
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

    def _bookable(self, trip: Trip) -> tuple[float, float]:
        """When an arrival can still come. Only a trip that starts afresh comes sooner than it is booked."""
        first, last = self.case.booking_window(trip.id)
        booked = min(max(first, first if trip.arrives is None else trip.arrives), last)
        if booked < self.opening:
            return booked, booked
        return max(first, self.opening) if trip.id in self.style.new_start else booked, last

    def _booking(self, trip: Trip, door_start: float | None) -> float | None:
        """An arrival whose unloading moves is booked so as not to wait."""
        if self.case.arrival[trip.id].latest is None:
            return None
        first, last = self._bookable(trip)
        if door_start is None or (door_start == trip.door_start and trip.id not in self.style.new_route):
            return None if trip.arrives is None else min(max(first, trip.arrives), last)
        return min(max(first, door_start - self.settings.yard_min), last)

    def _at_door(self, job: TripWork, door: str | None) -> float:
        """When the truck, and the goods that it loads, can be at `door`."""
        name = job.trip.id
        if job.trip.kind != "delivery":
            if job.trip.kind == "arrival":
                back = self._bookable(job.trip)[0]
            elif (back := self.back.get(name, math.inf)) == math.inf:
                driver = self._driver(job)
                back = self._driven(job, self._truck_ready(job), driver and driver.copy())[1]
            room = self.releases.get(name, -math.inf) - (job.handling or 0.0)
            return max(back + self.settings.yard_min, room)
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

    def _driven(self, job: TripWork, ready: float, driver: Driver | None) -> tuple[Trip, float]:
        """The trip with its road times if it can leave at `ready`, and when it is back."""
        trip, given = job.trip, self.draft.evaluation.timeline.trips[job.trip.id]
        if trip_has_begun(trip, self.draft.now):
            return trip, given.back + self.draft.late_back.get(trip.id, 0.0)
        if trip.id not in self.style.new_start:
            ready = not_before(trip.depart, ready)
        elif trip.id not in self.door_end:
            ready += self._idle_ahead(job, ready)
        if driver:
            ready = driver.work(partial(not_before, ready), 0.0)
        planned = None if trip.id in self.style.new_route else [stop.start for stop in trip.stops]
        driven = drive(job.way, ready, self._earliest_starts(job, ready), planned, driver)
        timed = replace(trip, depart=ready, stops=job.way.stops(driven.starts))
        keeps_breaks = driver is None and given.paused_min > TOLERANCE and timed == trip
        return timed, given.back if keeps_breaks else driven.back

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
        return self._openings(job)

    def _openings(self, job: TripWork) -> list[float]:
        return [self._opens(job, site, job.way.last_start(i)) for i, site in enumerate(job.way.sites)]

    def _opens(self, job: TripWork, site: Site, last_start: float) -> float:
        if (promised := self.promised.get(site.id)) is not None:
            return promised
        if site.wanted_from is None or not self.style.waits or job.trip.id not in self.style.new_route:
            return opening(site)
        return max(opening(site), min(site.wanted_from, last_start))

    def _idle_ahead(self, job: TripWork, depart: float) -> float:
        """How much later the trip can leave with less waiting, and no stop late because of it."""
        if not self.style.just_in_time:
            return 0.0
        driven = drive(job.way, depart, self._openings(job))
        waited, slack = 0.0, math.inf
        for index, site in enumerate(job.way.sites):
            arrive, time = driven.arrivals[index], driven.starts[index]
            waited += time - arrive
            for due in (job.way.last_start(index, time), site.wanted_until, self.promised.get(site.id)):
                if due is not None:
                    slack = min(slack, waited + max(0.0, due - time))
        return min(waited, slack)
