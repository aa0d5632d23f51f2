"""Keeps the goods on the dock's floor within its room, and within the time that they may stay."""

from solver.methods.search.kernels.clock import handling_minutes
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.figures import LATENESS
from solver.methods.search.kernels.goods import trip_at
from solver.methods.search.kernels.heaps import NO_ROOM, pop, push
from solver.methods.search.kernels.plan_records import TripRecord
from solver.methods.search.kernels.tables import (
    ARRIVAL,
    DELIVERY,
    DUST,
    JUST_IN_TIME,
    NEVER,
    NONE,
    PICKUP,
    STOCK_TRIP,
    Work,
)

OVERFLOW_MINUTES = 10.0
"""The lateness that is as bad as one customer's goods too many."""


@kernel
def floor_load(work: Work, trip_id: int) -> float:
    """What a trip puts on the floor or, as a negative load, takes off it."""
    trip = work.trips[trip_id]
    if trip.kind == ARRIVAL:
        return work.stops[work.stops[trip_id].next].load
    return -trip.transferred if trip.kind == DELIVERY else trip.handled


@kernel
def has_room_for(work: Work, trip_id: int) -> bool:
    """Once the loadings that are scheduled so far have started."""
    return work.run.on_the_floor + floor_load(work, trip_id) <= work.rules.max_floor_load + 1e-8


@kernel
def wait_for_room(work: Work, trip_id: int) -> None:
    """Make an inbound trip ready so late that its goods are released only when they fit."""
    trip = work.trips[trip_id]
    minutes = handling_minutes(work, PICKUP, trip.handled)
    room = work.rules.max_floor_load - work.run.on_the_floor - floor_load(work, trip_id)
    release = trip.ready + minutes
    while True:
        still_there, next_loading = 0.0, NEVER
        for job in range(work.run.jobs):
            other = work.trips[work.job_order[job]]
            if other.kind == DELIVERY and other.transferred > DUST and other.door_start > release + DUST:
                still_there, next_loading = (
                    still_there + other.transferred,
                    min(next_loading, other.door_start),
                )
        if still_there <= room + 1e-8 or next_loading == NEVER:
            return
        trip.ready, release = next_loading - minutes, next_loading


@kernel
def note_floor_levels(work: Work) -> None:
    """An overflow counts as lateness of the trip whose goods do not fit."""
    level = 0.0
    for job in range(work.run.jobs):
        trip = work.trips[work.job_order[job]]
        if trip.handled > DUST:
            time = trip.door_start - 1e-7 if trip.kind == DELIVERY else trip.door_end
            push(work, NO_ROOM, time, work.job_order[job])
    while work.heap_sizes[NO_ROOM] > 0:
        trip_id = pop(work, NO_ROOM)
        trip, level = work.trips[trip_id], level + floor_load(work, trip_id)
        trip.floor_time, trip.floor_level = trip.door_end, level
        if trip.kind != DELIVERY and level > work.rules.max_floor_load + 1e-7:
            trip.figures[LATENESS] += (
                OVERFLOW_MINUTES * (level - work.rules.max_floor_load) / work.rules.usual_load
            )


@kernel
def keep_on_the_floor(work: Work, trip: TripRecord, start: float) -> float:
    """Put a loading off towards `start`, as far as its goods leave room for others. Returns how far."""
    most = work.rules.max_floor_load + 1e-8 - trip.transferred
    for turn in range(2):
        for job in range(work.run.jobs):
            other = work.trips[work.job_order[job]]
            if other.kind == DELIVERY or other.handled <= DUST:
                continue
            if trip.door_start - 1e-7 <= other.floor_time < start - 1e-7:
                if turn == 1:
                    other.floor_level += trip.transferred
                elif other.floor_level > most:
                    start = max(trip.door_start, other.floor_time)
    return start


@kernel
def leave_by(work: Work, trip_id: int) -> float:
    """For none of a delivery trip's goods to stay too long, as they are released now."""
    trip, released, stop_id = work.trips[trip_id], NEVER, work.stops[trip_id].next
    if not work.rules.dwell_limit or trip.kind != DELIVERY or trip.pace == JUST_IN_TIME:
        return NEVER
    while stop_id != trip_id:
        lot_id = work.stops[stop_id].first_lot
        while lot_id != NONE:
            lot = work.lots[lot_id]
            feeder_id, lot_id = trip_at(work, lot, PICKUP), lot.next[DELIVERY]
            if feeder_id > STOCK_TRIP and feeder_id != trip.partner:
                released = min(released, work.trips[feeder_id].door_end)
        stop_id = work.stops[stop_id].next
    return released + work.rules.max_dwell
