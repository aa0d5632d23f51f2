"""Gives one unloading or loading its door, its crew and its time."""

from solver.methods.search.kernels.clock import handling_minutes
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.figures import COST, JAMS, LATENESS
from solver.methods.search.kernels.goods import trip_at
from solver.methods.search.kernels.plan_records import TripRecord
from solver.methods.search.kernels.tables import DELIVERY, DUST, NEVER, NONE, PICKUP, STOCK_TRIP, Work

HELD = NEVER
"""When a door is free, while a truck keeps it for loadings that have no time yet."""


@kernel
def first_free_crew(work: Work) -> int:
    first = 0
    for crew in range(1, len(work.crews)):
        if work.crews[crew] < work.crews[first]:
            first = crew
    return first


@kernel
def side_free_at(work: Work, side: int) -> float:
    """When work on one side of the dock can next start."""
    free, served = HELD, False
    for door_id in range(len(work.doors)):
        if work.doors[door_id].serves[side]:
            served = True
            if side == DELIVERY or not _is_last_way_out(work, door_id):
                free = min(free, work.doors[door_id].free)
    free = free if served else -NEVER
    return max(free, work.crews[first_free_crew(work)]) if len(work.crews) else free


@kernel
def _is_last_way_out(work: Work, door_id: int) -> bool:
    """A truck that held the last shipping door could never be relieved of its goods."""
    if work.rules.floor_storage or work.run.may_hold_last_door or not work.doors[door_id].serves[DELIVERY]:
        return False
    for other_id in range(len(work.doors)):
        if other_id != door_id and work.doors[other_id].serves[DELIVERY] and work.doors[other_id].free < HELD:
            return False
    return True


@kernel
def transfer_minutes(work: Work, feeder: TripRecord, trip: TripRecord) -> float:
    if work.rules.door_transfers and feeder.door != NONE and trip.door != NONE:
        return work.transfers[feeder.door, trip.door]
    return work.rules.transfer_min


@kernel
def take_door(work: Work, trip_id: int) -> None:
    """Sets the trip's door and times at it, from when it is `ready`."""
    trip = work.trips[trip_id]
    side = int(trip.kind == DELIVERY)
    minutes, start = handling_minutes(work, side, trip.handled), trip.ready
    trip.crew = NONE
    if trip.handled <= DUST and not trip.door_begun:
        trip.door, trip.door_start, trip.door_end, trip.door_leave = NONE, start, start, start
        return
    if len(work.crews) and minutes > 0:
        trip.crew = first_free_crew(work)
        start = max(start, work.crews[trip.crew])
    if trip.door_begun:
        trip.figures[JAMS] += trip.door != NONE and work.doors[trip.door].free == HELD
        start = trip.door_start
    elif len(work.doors):
        start = _choose_door(work, trip_id, start, minutes)
    trip.slot = start if start > trip.ready + DUST else -NEVER
    trip.door_start, trip.door_end, trip.door_leave = start, start + minutes, start + minutes
    if trip.crew != NONE:
        work.crews[trip.crew] = max(work.crews[trip.crew], trip.door_end)


@kernel
def leave_door(work: Work, trip: TripRecord) -> None:
    closes = work.rules.day_end
    if trip.door != NONE:
        door = work.doors[trip.door]
        door.free, closes = trip.door_leave + work.rules.changeover_min, door.closes
    if trip.handled > DUST:
        trip.figures[LATENESS] += max(0.0, trip.door_leave - closes)


@kernel
def _choose_door(work: Work, trip_id: int, ready: float, minutes: float) -> float:
    """The door wished for, else the one where work starts soonest and goods move least. Returns the start."""
    trip = work.trips[trip_id]
    side = int(trip.kind == DELIVERY)
    if work.rules.door_transfers and side == DELIVERY:
        gather_goods_by_door(work, trip_id)
    trip.door, best_start, least = NONE, ready, 1e300
    for door_id in range(len(work.doors)):
        door = work.doors[door_id]
        if not door.serves[side] or door.free == HELD:
            continue
        goods, moving = goods_at_door(work, trip, door_id)
        start = max(ready, door.free, goods)
        # Of equal doors, one that the other side cannot use, and then the one left idle least.
        cost = start + moving_price(work) * moving + 1e-3 * door.serves[1 - side] + 1e-7 * (start - door.free)
        cost += 1e3 * max(0.0, start + minutes - door.closes) - 1e9 * (door_id == trip.door_wish)
        if side == PICKUP and trip.holds > 0 and _is_last_way_out(work, door_id):
            cost += 1e10
        if cost < least:
            trip.door, best_start, least = door_id, start, cost
    trip.figures[JAMS] += trip.door == NONE or (trip.door_pinned and trip.door != trip.door_wish)
    return best_start


@kernel
def moving_price(work: Work) -> float:
    """Of a unit's minute in transfer, in minutes of delay."""
    return work.run.price[COST] * work.rules.transfer_cost_per_unit_min / (work.run.delay_price + 1e-4)


@kernel
def goods_at_door(work: Work, trip: TripRecord, door_id: int) -> tuple[float, float]:
    """When the goods last gathered would all be at this door, and their load times minutes in transfer."""
    latest, moving = -NEVER, 0.0
    for other_id in range(len(work.doors) if work.rules.door_transfers and trip.kind == DELIVERY else 0):
        if work.doors[other_id].load > 0:
            latest = max(latest, work.doors[other_id].goods + work.transfers[other_id, door_id])
            moving += work.doors[other_id].load * work.transfers[other_id, door_id]
    return latest, moving


@kernel
def gather_goods_by_door(work: Work, trip_id: int) -> None:
    for door in work.doors:
        door.goods, door.load = -NEVER, 0.0
    stop_id = work.stops[trip_id].next
    while stop_id != trip_id:
        lot_id = work.stops[stop_id].first_lot
        while lot_id != NONE:
            lot = work.lots[lot_id]
            feeder_id, lot_id = trip_at(work, lot, PICKUP), lot.next[DELIVERY]
            feeder = work.trips[feeder_id]
            if feeder_id != STOCK_TRIP and feeder_id != work.trips[trip_id].partner and feeder.door != NONE:
                door = work.doors[feeder.door]
                door.goods = max(door.goods, feeder.door_end)
                door.load += lot.quantity * work.orders[lot.order].size
        stop_id = work.stops[stop_id].next
