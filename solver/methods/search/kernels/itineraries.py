"""Walks a trip: for its estimates, for an offer, and for the schedule."""

from solver.methods.search.kernels.clock import first_work
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.departures import choose_walk, try_departure, walk_the_best, weigh_walk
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
from solver.methods.search.kernels.walking import PAUSES, latest_departure, lay_out, walk_from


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
    walk.hasty = not (scheduled or work.tuning.walks_every_place)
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
    choose_walk(work, trip, trip.early_depart)
    walk_the_best(work)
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
    choose_walk(work, trip, depart)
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
def _keep_walk(work: Work, trip: TripRecord, depart: float, rests: int) -> None:
    walk, trip.pauses = work.walk, rests & PAUSES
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
    choose_walk(work, trip, earliest)
    walk_the_best(work)
    _keep_walk(work, trip, walk.best_depart, walk.best_rests)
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
    weigh_walk(work, trip.depart, trip.pauses)
    try_departure(work, max(trip.depart, latest_departure(work, due, True, True)))
    walk_the_best(work)
    if walk.clock <= due + DUST:
        _keep_walk(work, trip, walk.best_depart, walk.best_rests)


@kernel
def confirm_breaks(work: Work, trip_id: int) -> None:
    """Door work may have moved since the trip was timed. Its times slip where they now lack a break."""
    trip, walk = work.trips[trip_id], work.walk
    if trip.kind == ARRIVAL or trip.departed or work.vehicles[trip.vehicle].break_min == NEVER:
        return
    _begin_scheduled(work, trip_id, trip.depart)
    walk.opens_shift, walk.keeps_starts, walk.patient = False, True, False
    walk_from(work, trip.depart, trip.pauses)
    _keep_walk(work, trip, trip.depart, trip.pauses)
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
