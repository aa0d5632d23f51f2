"""Chooses a walked trip's departure and breaks: for its estimates, for an offer, and for the schedule."""

from solver.methods.search.kernels.clock import first_work
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.floor import leave_by
from solver.methods.search.kernels.journal import edit_stop
from solver.methods.search.kernels.plan_records import TripRecord
from solver.methods.search.kernels.resting import finish_trip, wait_until
from solver.methods.search.kernels.tables import (
    ARRIVAL,
    DELIVERY,
    DUST,
    EAGER,
    JUST_IN_TIME,
    NEVER,
    NONE,
    PICKUP,
    Work,
)
from solver.methods.search.kernels.walking import energy_of_walk, latest_departure, lay_out, walk_from

LEAST_GAIN = 1e-10


@kernel
def _begin(work: Work, trip: TripRecord, truck_id: int, before: int, after: int, scheduled: bool) -> None:
    """The terms of a trip on this truck, and its driver once the trip before is finished."""
    walk, truck = work.walk, work.trucks[truck_id]
    vehicle = work.vehicles[truck.vehicle]
    if before == NONE:
        walk.driven, walk.late, walk.origin = 0.0, 0.0, vehicle.start
        walk.clock = walk.rested_at = max(vehicle.start, truck.rested_at)
    else:
        finish_trip(work, work.trips[before], scheduled)
        walk.origin = truck.origin
    walk.truck, walk.vehicle, walk.side = truck_id, truck.vehicle, trip.kind
    walk.opens_shift, walk.ends_shift = before == NONE and not work.rules.shift_from_start, after == NONE
    walk.patient, walk.goods_wait, walk.keeps_starts = trip.pace != EAGER, trip.pace != JUST_IN_TIME, False
    walk.due, walk.push_from, walk.leave_by, walk.return_price = vehicle.end, NEVER, NEVER, 0.0
    walk.later_end, walk.next_due = truck.end, trip.early_back
    walk.other_driving = 0.0 if before == NONE and after == NONE else truck.driving - trip.early_driving


@kernel
def _load(work: Work, start: float, end: float) -> None:
    """The driver stands by while the trip is loaded, which may take no time."""
    walk = work.walk
    if walk.opens_shift:
        walk.clock = walk.rested_at = start
    elif end > start:
        wait_until(work, start)
    if end > start:
        walk.clock = end
    walk.loading, walk.free_from, walk.late_before = end - start, walk.clock, walk.late
    walk.driven_before, walk.rested_before = walk.driven, walk.rested_at


@kernel
def _try(work: Work, depart: float) -> None:
    """A break that holds the truck up may cost less where it waits anyway."""
    walk, rests = work.walk, 0
    least = _weigh(work, depart, rests)
    while walk.was_stopped and walk.short_waits:
        untried, before = walk.short_waits, rests
        while untried:
            bit = untried & -untried
            untried ^= bit
            energy = _weigh(work, depart, before | bit)
            if energy < least - LEAST_GAIN:
                least, rests = energy, before | bit
        walk_from(work, depart, rests)
        if rests == before:
            return


@kernel
def _weigh(work: Work, depart: float, rests: int) -> float:
    walk = work.walk
    walk_from(work, depart, rests)
    energy = energy_of_walk(work, depart)
    if energy < walk.best_energy - LEAST_GAIN:
        walk.best_energy, walk.best_depart = energy, depart
        walk.best_rests, walk.best_follows_wishes = rests, walk.follows_wishes
    return energy


@kernel
def _try_and_later(work: Work, depart: float) -> None:
    """Leaving later, to be back at the same time, saves waiting: with the same breaks, or with new ones."""
    walk = work.walk
    _try(work, depart)
    if walk.missed > 0:
        return
    back = walk.clock if walk.ends_shift else max(walk.clock, min(walk.due, walk.next_due))
    keeping, dropping = latest_departure(work, back, True, True), latest_departure(work, back, False, True)
    at_any_price = latest_departure(work, back, True, False)
    if keeping > depart + 1e-6:
        _try(work, keeping)
    if dropping > keeping + 1e-6:
        _try(work, dropping)
    if at_any_price > keeping + 1e-6 and work.rules.drivers:
        _try(work, at_any_price)


@kernel
def _choose(work: Work, trip: TripRecord, earliest: float) -> None:
    """Sets the best walk of the calls that are laid out."""
    walk = work.walk
    walk.best_energy, walk.follows_wishes, walk.breaks = 1e300, False, 0
    _try_and_later(work, earliest)
    rested = max(walk.free_from, work.rules.now) + work.vehicles[walk.vehicle].break_min
    if walk.breaks > 0 and not walk.opens_shift and rested > earliest:
        _try_and_later(work, rested)
    if trip.has_wishes:
        walk.follows_wishes, depart = True, earliest
        if trip.wished_depart > earliest:
            walk_from(work, earliest, 0)
            depart = max(earliest, min(trip.wished_depart, latest_departure(work, walk.due, True, False)))
        _try_and_later(work, depart)


@kernel
def _walk_the_best(work: Work) -> None:
    work.walk.follows_wishes = work.walk.best_follows_wishes
    walk_from(work, work.walk.best_depart, work.walk.best_rests)


@kernel
def estimate_walk(work: Work, trip_id: int) -> None:
    trip, walk = work.trips[trip_id], work.walk
    if trip.departed:
        trip.early_back, trip.early_driving, trip.lateness = trip.back, trip.driving, 0.0
        trip.early_driven, trip.early_rested_at, trip.latest_walked = trip.driven, trip.rested_at, NEVER
        return
    _begin(work, trip, trip.truck, trip.before, NONE, False)
    _load(work, trip.begin, trip.early_depart)
    walk.other_driving, walk.ends_shift = 0.0, trip.after == NONE
    walk.later_end = walk.next_due = trip.early_depart
    if trip.before != NONE:
        walk.origin = trip.begin
    lay_out(work, trip_id, NONE, NONE)
    _choose(work, trip, trip.early_depart)
    _walk_the_best(work)
    trip.best_begin, trip.early_back = walk.best_depart - walk.loading, walk.clock
    trip.early_driving, trip.early_driven, trip.early_rested_at = walk.driving, walk.driven, walk.rested_at
    trip.lateness = walk.late + walk.missed
    trip.latest_walked = latest_departure(work, walk.due, True, False)


@kernel
def offered_walk(work: Work, side: int, added: int, place: int) -> float:
    """The energy of the times of the trip of `work.terms`: with a loose stop after `place`, or as it is."""
    terms, walk, trip = work.terms, work.walk, work.trips[work.terms.trip]
    _begin(work, trip, terms.truck, terms.before, terms.after, False)
    depart, loading = terms.depart, terms.loading
    if added == NONE:
        depart = trip.early_depart + work.run.slack_min * (side == DELIVERY)
        loading = trip.early_depart - trip.begin
    _load(work, depart - loading, depart)
    walk.side, walk.due, walk.push_from, walk.next_due = side, terms.due, terms.push_from, terms.next_due
    walk.patient, walk.goods_wait = work.run.waits_for_window, not work.run.leaves_later
    lay_out(work, terms.trip, added, place)
    _choose(work, trip, depart)
    return walk.best_energy


@kernel
def _begin_scheduled(work: Work, trip_id: int, earliest: float) -> None:
    trip = work.trips[trip_id]
    work.walk.breaks = 0
    _begin(work, trip, trip.truck, trip.before, trip.after, True)
    if trip.kind == DELIVERY and trip.handled > DUST:
        _load(work, trip.door_start, trip.door_end)
        work.walk.leave_by = leave_by(work, trip_id)
    else:
        _load(work, earliest, earliest)
    lay_out(work, trip_id, NONE, NONE)


@kernel
def _keep_walk(work: Work, trip: TripRecord, depart: float) -> None:
    walk = work.walk
    trip.depart, trip.back, trip.walked_late = depart, walk.clock, walk.late + walk.missed
    trip.driving, trip.driven, trip.rested_at = walk.driving, walk.driven, walk.rested_at
    for index in range(walk.calls - 1):
        edit_stop(work, work.calls[index].stop).start = work.calls[index].start


@kernel
def schedule_walk(work: Work, trip_id: int, earliest: float, due: float) -> None:
    trip, walk = work.trips[trip_id], work.walk
    if trip.departed:
        return
    _begin_scheduled(work, trip_id, earliest)
    walk.due, trip.rested_at_dock = due, walk.breaks > 0
    _choose(work, trip, earliest)
    _walk_the_best(work)
    _keep_walk(work, trip, walk.best_depart)
    trip.rested_at_dock |= walk.best_depart - walk.free_from >= work.vehicles[trip.vehicle].break_min - DUST
    if trip.has_wishes and not walk.best_follows_wishes:
        trip.has_wishes, trip.wished_depart = False, 0.0
        for index in range(walk.calls - 1):
            work.stops[work.calls[index].stop].wished_start = 0.0


@kernel
def postpone_walk(work: Work, trip_id: int, due: float, return_price: float) -> None:
    """All that follows the trip is fixed, and can bear its return by `due`."""
    trip, walk = work.trips[trip_id], work.walk
    if trip.after != NONE and work.trips[trip.after].rested_at_dock:
        due -= max(0.0, work.vehicles[trip.vehicle].break_min - work.rules.yard_min)
    if due <= trip.back + 1e-6 or trip.pace == EAGER:
        return
    _begin_scheduled(work, trip_id, trip.earliest)
    walk.due, walk.next_due, walk.return_price = due, due, return_price
    walk.best_energy, walk.keeps_starts, walk.patient = 1e300, True, False
    _weigh(work, trip.depart, 0)
    _try(work, max(trip.depart, latest_departure(work, due, True, True)))
    _walk_the_best(work)
    if walk.clock <= due + DUST:
        _keep_walk(work, trip, walk.best_depart)


@kernel
def confirm_breaks(work: Work, trip_id: int) -> None:
    """Door work may have moved since the trip was timed. Its times slip where they now lack a break."""
    trip, walk = work.trips[trip_id], work.walk
    if trip.kind == ARRIVAL or trip.departed or work.vehicles[trip.vehicle].break_min == NEVER:
        return
    _begin_scheduled(work, trip_id, trip.depart)
    walk.opens_shift, walk.keeps_starts, walk.patient = False, True, False
    walk_from(work, trip.depart, 0)
    _keep_walk(work, trip, trip.depart)
    if trip.kind == PICKUP and trip.handled > DUST:
        trip.walked_late += max(0.0, trip.back + work.rules.yard_min - trip.door_start - DUST)
    if trip.before != NONE:
        free = work.trips[trip.before].back + work.rules.yard_min
        trip.walked_late += max(0.0, free - first_work(trip) - DUST)


@kernel
def list_breaks(work: Work) -> None:
    work.walk.listing, work.walk.listed = True, 0
    for truck in work.trucks:
        trip_id = truck.first
        while trip_id != NONE:
            confirm_breaks(work, trip_id)
            trip_id = work.trips[trip_id].after
    work.walk.listing = False
