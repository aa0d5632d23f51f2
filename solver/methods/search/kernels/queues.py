"""The order of trucks at each door, which on a large dock is part of the plan."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.doors import goods_at_door, moving_price
from solver.methods.search.kernels.journal import edit_queue, edit_trip
from solver.methods.search.kernels.plan_records import TripRecord
from solver.methods.search.kernels.tables import DELIVERY, DUST, NONE, Work


@kernel
def _chain(work: Work, door_id: int, ahead: int, behind: int) -> None:
    if ahead == NONE:
        edit_queue(work, door_id).first = behind
    else:
        edit_trip(work, ahead).behind = behind
    if behind != NONE:
        edit_trip(work, behind).ahead = ahead


@kernel
def join_queue(work: Work, trip_id: int, door_id: int, ahead: int) -> None:
    """Behind the trip `ahead` or, with NONE, first."""
    behind = work.queues[door_id].first if ahead == NONE else work.trips[ahead].behind
    _chain(work, door_id, ahead, trip_id)
    _chain(work, door_id, trip_id, behind)
    work.trips[trip_id].queue = door_id


@kernel
def leave_queue(work: Work, trip_id: int) -> int:
    """Returns the trip behind, if its time may now change, or NONE."""
    trip = edit_trip(work, trip_id)
    if trip.queue == NONE:
        return NONE
    behind = trip.behind
    busy = (
        trip.booked_until
        if trip.ahead == NONE
        else max(trip.booked_until, work.trips[trip.ahead].booked_until)
    )
    _chain(work, trip.queue, trip.ahead, behind)
    trip.queue = trip.ahead = trip.behind = NONE
    return behind if behind != NONE and work.trips[behind].booked_from <= busy + DUST else NONE


@kernel
def may_use(work: Work, trip: TripRecord, door_id: int) -> bool:
    serves = work.doors[door_id].serves[int(trip.kind == DELIVERY)]
    return serves and (door_id == trip.door_wish or not trip.door_pinned)


@kernel
def choose_place(work: Work, trip_id: int, minutes: float) -> None:
    """Join the queue where work starts soonest, and least delays the truck behind."""
    trip, changeover = work.trips[trip_id], work.rules.changeover_min
    best_door, best_ahead, least = NONE, NONE, 1e300
    for door_id in range(len(work.doors)):
        if not may_use(work, trip, door_id):
            continue
        door = work.doors[door_id]
        goods, moving = goods_at_door(work, trip, door_id)
        ready, moving_cost = max(trip.ready, goods, door.opens), moving_price(work) * moving
        start, ahead, behind = ready, NONE, work.queues[door_id].first
        while start < least:
            cost = start + moving_cost + 1e3 * max(0.0, start + minutes - door.closes)
            if behind == NONE:
                if cost < least:
                    best_door, best_ahead, least = door_id, ahead, cost
                break
            other = work.trips[behind]
            cost += work.run.queue_delay_weight * max(0.0, start + minutes + changeover - other.booked_from)
            if cost < least and other.booked_until > ready and not other.door_begun:
                best_door, best_ahead, least = door_id, ahead, cost
            start, ahead, behind = max(ready, other.booked_until), behind, other.behind
    if best_door != NONE:
        join_queue(work, trip_id, best_door, best_ahead)
