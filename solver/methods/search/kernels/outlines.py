"""Cached values from which a change to a trip is priced at once: its own slack, and what it waits for."""

from solver.methods.search.kernels.clock import (
    back_at,
    draw_outline,
    driving_minutes,
    handling_minutes,
    lateness_of,
)
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.freshness import fresh_until
from solver.methods.search.kernels.goods import trip_at
from solver.methods.search.kernels.itineraries import estimate_walk
from solver.methods.search.kernels.journal import TRIPS, edit_stop, edit_trip, edit_truck
from solver.methods.search.kernels.tables import DELIVERY, DUST, NEVER, NONE, PICKUP, STOCK_TRIP, Work


@kernel
def truck_ready(work: Work, vehicle_id: int, before: int) -> float:
    return max(work.rules.now, work.vehicles[vehicle_id].start if before == NONE else work.trips[before].free)


@kernel
def partner_between(work: Work, side: int, before: int, after: int) -> int:
    """The trip that a trip in this place of a rota shares on-board goods with, or NONE."""
    other = after if side == PICKUP else before
    return other if other != NONE and work.trips[other].kind != side else NONE


@kernel
def other_ends(work: Work, stop_id: int, partner: int) -> tuple[float, float, float, float]:
    """For a stop's lots that cross the dock: their load, the part of it that is stock, and two times.

    At a customer, the first is when they are all at a door. At a supplier, they are the latest release that
    their deliveries can bear, and the latest that delays none of them.
    """
    stop, transfer = work.stops[stop_id], work.rules.transfer_min
    side, lot_id = work.sites[stop.site].side, stop.first_lot
    handled, stock, limit, awaited = 0.0, 0.0, -NEVER if side == DELIVERY else NEVER, NEVER
    while lot_id != NONE:
        lot = work.lots[lot_id]
        order, other_id = work.orders[lot.order], trip_at(work, lot, 1 - side)
        lot_id = lot.next[side]
        if other_id == partner and partner != NONE:
            continue
        handled += lot.quantity * order.size
        if other_id == STOCK_TRIP:
            stock += lot.quantity * order.size
        elif side == DELIVERY:
            limit = max(limit, order.soonest if other_id == NONE else work.trips[other_id].release + transfer)
        elif other_id == NONE:
            limit = min(limit, order.latest - transfer)
        else:
            limit = min(limit, work.trips[other_id].latest_begin - transfer)
            awaited = min(awaited, work.trips[other_id].begin - transfer)
    return handled, stock, limit, awaited


@kernel
def refresh_changed(work: Work) -> None:
    """Bring the outlines and estimates of changed trips, and of their trucks, up to date."""
    for entry in range(work.journal_sizes[TRIPS]):
        trip = work.trips[work.journal[TRIPS, entry]]
        if trip.outdated and trip.kind != NONE:
            trip_id = work.trucks[trip.truck].first
            while trip_id != NONE:
                member = work.trips[trip_id]
                if member.outdated:
                    _outline(work, trip_id)
                if member.outdated or work.rules.on_board:
                    _link(work, trip_id)
                trip_id = member.after
            estimate_truck(work, trip.truck)
            if work.rules.timed_goods:
                _note_freshness(work, trip.truck)


@kernel
def _note_freshness(work: Work, truck_id: int) -> None:
    trip_id = work.trucks[truck_id].first
    while trip_id != NONE:
        trip, stop_id = work.trips[trip_id], work.stops[trip_id].next
        while stop_id != trip_id and trip.kind == DELIVERY:
            stop = edit_stop(work, stop_id)
            stop.fresh_until, stop_id = fresh_until(work, stop, trip), stop.next
        trip_id = trip.after


@kernel
def _outline(work: Work, trip_id: int) -> None:
    trip, later = work.trips[trip_id], work.stops[trip_id]
    vehicle, stop_id, minutes = work.vehicles[trip.vehicle], later.prev, later.minutes_in
    while stop_id != trip_id:
        stop = edit_stop(work, stop_id)
        draw_outline(stop, later, vehicle)
        later, stop_id, minutes = stop, stop.prev, minutes + stop.minutes_in
    trip.early_driving = trip.least_driving = driving_minutes(vehicle, minutes)
    leg = driving_minutes(vehicle, later.minutes_in)
    trip.latest_depart, trip.own_lateness = later.latest - leg, later.lateness
    trip.minutes, trip.soonest_back = later.tail + leg, later.soonest_back


@kernel
def _link(work: Work, trip_id: int) -> None:
    trip = edit_trip(work, trip_id)
    trip.outdated, trip.reshaped = False, True
    trip.partner = partner_between(work, trip.kind, trip.before, trip.after)
    trip.goods, trip.wanted, trip.awaited = -NEVER, NEVER, NEVER
    trip.handled, trip.transferred = trip.load, 0.0
    if not work.rules.inbound:
        return
    trip.handled, stop_id = 0.0, work.stops[trip_id].next
    while stop_id != trip_id:
        handled, stock, limit, awaited = other_ends(work, stop_id, trip.partner)
        trip.handled += handled
        if trip.kind == DELIVERY:
            trip.goods, trip.transferred = max(trip.goods, limit), trip.transferred + handled - stock
        else:
            trip.wanted, trip.awaited = min(trip.wanted, limit), min(trip.awaited, awaited)
        stop_id = work.stops[stop_id].next


@kernel
def latest_back(work: Work, side: int, vehicle_id: int, after: int, handled: float, wanted: float) -> float:
    """When a trip must be back, for its truck's day, its next trip, and the trips that its goods go on."""
    limit = wanted if after == NONE else min(wanted, work.trips[after].latest_begin)
    unloading = handling_minutes(work, side, handled) if side == PICKUP else 0.0
    return min(work.vehicles[vehicle_id].end, limit - work.rules.yard_min - unloading)


@kernel
def estimate_truck(work: Work, truck_id: int) -> None:
    """Time a truck's rota as if no other truck had changed."""
    truck = edit_truck(work, truck_id)
    trip_id = last = truck.first
    truck.driving = 0.0
    while trip_id != NONE:
        _estimate_forward(work, trip_id)
        truck.driving += work.trips[trip_id].early_driving
        last, trip_id = trip_id, work.trips[trip_id].after
    truck.origin, truck.end = work.trips[truck.first].best_begin, work.trips[last].early_back
    if work.rules.shift_from_start:
        truck.origin = work.vehicles[truck.vehicle].start
    while last != NONE:
        trip = work.trips[last]
        due = latest_back(work, trip.kind, trip.vehicle, trip.after, trip.handled, trip.wanted)
        latest = min(trip.latest_depart, max(due, trip.soonest_back) - trip.minutes)
        if work.rules.walks:
            latest = min(latest, trip.latest_walked)
        else:
            trip.lateness = lateness_of(trip, trip.early_depart)
        trip.latest_begin = latest - (trip.early_depart - trip.begin)
        trip.lateness += max(0.0, trip.early_back - due)
        last = trip.before


@kernel
def _estimate_forward(work: Work, trip_id: int) -> None:
    trip = edit_trip(work, trip_id)
    handling = handling_minutes(work, trip.kind, trip.handled)
    trip.begin = trip.early_depart = truck_ready(work, trip.vehicle, trip.before)
    if trip.departed:
        trip.begin = trip.early_depart = trip.depart
    elif trip.kind == DELIVERY:
        trip.begin = max(trip.begin, trip.goods, trip.slot)
        trip.early_depart = trip.begin + handling
    # A shift that counts from the first work starts late enough to save waiting.
    saved = min(trip.soonest_back - trip.minutes, trip.latest_depart) - trip.early_depart
    trip.early_back, trip.best_begin = back_at(trip, trip.early_depart), trip.begin + max(0.0, saved)
    if work.rules.walks:
        estimate_walk(work, trip_id)
    trip.free = trip.release = trip.early_back + work.rules.yard_min
    if trip.kind == PICKUP and trip.handled > DUST:
        trip.free = trip.release = (
            trip.door_start if trip.door_begun else max(trip.free, trip.slot, work.rules.now)
        ) + handling
