"""Moves the driver of `work.walk` through driving, waiting and door work, with the breaks that fall due."""

from solver.methods.search.kernels.clock import after_driving, handling_minutes, road_clock
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.plan_records import TripRecord
from solver.methods.search.kernels.tables import DELIVERY, DUST, NEVER, NONE, PICKUP, Work

LONGEST_WALK = 2e4
"""Minutes. Only a closed leg makes a drive or a wait as long."""
ARRIVED = 2e-8
"""A break that falls due so near the end of a leg comes after it."""


@kernel
def break_due(work: Work) -> float:
    return work.walk.rested_at + work.vehicles[work.walk.vehicle].most_worked


@kernel
def _take_break(work: Work, start: float) -> None:
    walk, minutes = work.walk, work.vehicles[work.walk.vehicle].break_min
    walk.late += max(0.0, start - break_due(work))
    walk.clock = walk.rested_at = start + minutes
    walk.driven, walk.paused, walk.breaks = 0.0, walk.paused + minutes, walk.breaks + 1
    if walk.listing and walk.listed < len(work.breaks):
        work.breaks[walk.listed].truck, work.breaks[walk.listed].start = walk.truck, start
        walk.listed += 1


@kernel
def wait_until(work: Work, until: float) -> None:
    """A break that fits costs nothing, so it is taken, as late as can be. Needless ones are dropped later."""
    walk, minutes = work.walk, work.vehicles[work.walk.vehicle].break_min
    walk.clock = max(walk.clock, work.rules.now)
    while minutes - DUST <= until - walk.clock < LONGEST_WALK:
        start = until - minutes
        if start > break_due(work) + DUST:
            # Too late: an earlier one, which leaves room for another if it can.
            start = min(break_due(work), start - minutes if start - minutes >= walk.clock else start)
        _take_break(work, max(start, walk.clock))
    walk.clock = until


@kernel
def work_at_door(work: Work, start: float, end: float) -> None:
    wait_until(work, start)
    work.walk.clock = end


@kernel
def drive_leg(work: Work, free_minutes: float) -> None:
    walk, vehicle = work.walk, work.vehicles[work.walk.vehicle]
    if free_minutes > LONGEST_WALK:
        walk.missed += free_minutes
        return
    while True:
        arrive = after_driving(work, walk.clock, free_minutes)
        stop_at = max(walk.clock, min(walk.clock + vehicle.most_driven - walk.driven, break_due(work)))
        until = arrive if arrive <= stop_at + ARRIVED else stop_at
        walk.driven, walk.driving = walk.driven + (until - walk.clock), walk.driving + (until - walk.clock)
        if until == arrive:
            walk.clock = arrive
            return
        free_minutes -= road_clock(work, until) - road_clock(work, walk.clock)
        walk.was_stopped = True
        _take_break(work, until)


@kernel
def come_back(work: Work, trip: TripRecord, scheduled: bool) -> None:
    """Put the driver where a trip leaves them: by its schedule, or by its estimates."""
    walk = work.walk
    walk.vehicle, walk.truck, walk.late = trip.vehicle, trip.truck, 0.0
    walk.clock, walk.driven, walk.rested_at = trip.early_back, trip.early_driven, trip.early_rested_at
    if scheduled:
        walk.clock, walk.driven, walk.rested_at = trip.back, trip.driven, trip.rested_at
    walk.clock = max(walk.clock, walk.rested_at)


@kernel
def finish_trip(work: Work, trip: TripRecord, scheduled: bool) -> None:
    come_back(work, trip, scheduled)
    if trip.kind == PICKUP and trip.handled > DUST:
        end = trip.door_end if scheduled else trip.release
        work_at_door(work, end - handling_minutes(work, PICKUP, trip.handled), end)


@kernel
def rested_for_door(work: Work, trip: TripRecord, ready: float) -> float:
    """When a trip can be at a door, if a break that would fall due during the work there is taken first."""
    walk, minutes = work.walk, work.vehicles[trip.vehicle].break_min
    in_the_shift = trip.before != NONE if trip.kind == DELIVERY else trip.after != NONE
    if minutes == NEVER or not in_the_shift:
        return ready
    if trip.kind == DELIVERY:
        finish_trip(work, work.trips[trip.before], True)
    else:
        come_back(work, trip, True)
    # A queue may add a wait that is too short for a break.
    done = ready + handling_minutes(work, trip.kind, trip.handled) + minutes * work.rules.queued
    if trip.rests_first or done > break_due(work):
        return max(ready, max(walk.clock, work.rules.now) + minutes)
    return max(ready, walk.clock)
