"""Puts a loose stop where it costs least: on a trip, on a trip with a larger truck, or on a new trip."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.dice import below, chance
from solver.methods.search.kernels.figures import COST, OVERLOAD
from solver.methods.search.kernels.goods import (
    LEAST_QUANTITY,
    carve,
    drop_lot,
    has_optional_load,
    is_locked,
    pour,
)
from solver.methods.search.kernels.holds import lift_room, note_room, overload_with
from solver.methods.search.kernels.outlines import other_ends, refresh_changed
from solver.methods.search.kernels.plan_records import RETURNS, StopRecord, TripRecord
from solver.methods.search.kernels.routes import join_truck, leave_truck, link_stop, open_trip
from solver.methods.search.kernels.soft_costs import added_goods_cost
from solver.methods.search.kernels.tables import BLANK_TRIP, COLD, DELIVERY, DUST, NEVER, NONE, PICKUP, Work
from solver.methods.search.kernels.terms import consider, km_price, may_serve, shortage_price

MANY_LOADS = 50
"""A stop that needs more trips than this takes the first truck that suits, until few are left."""


@kernel
def place_stop(work: Work, stop_id: int) -> None:
    """Afterwards each of the stop's lots is on a trip, or dropped; or the step has given up."""
    stop = work.stops[stop_id]
    while stop.site != NONE and stop.trip == NONE:
        _find_offer(work, stop_id)
        if work.offer.trip == NONE and work.run.gives_up:
            work.run.stuck = True
            return
        if work.offer.trip == NONE or (work.run.on_trial and _breaks_rules_on_credit(work, stop)):
            drop_stop(work, stop_id)
        else:
            _accept_offer(work, stop_id)
        if work.rules.timed:
            refresh_changed(work)


@kernel
def _breaks_rules_on_credit(work: Work, stop: StopRecord) -> bool:
    offer = work.offer
    return offer.optional and offer.troubled and offer.cost > shortage_price(work) * stop.value


@kernel
def _find_offer(work: Work, stop_id: int) -> None:
    stop, offer = work.stops[stop_id], work.offer
    site = work.sites[stop.site]
    _prepare_offer(work, stop_id)
    work.run.stamp += 1
    twin_id = site.first_stop
    while twin_id != NONE:
        trip_id = work.stops[twin_id].trip
        if trip_id != NONE:
            _try_trip(work, stop_id, trip_id)
            if not site.splits:
                return
        twin_id = work.stops[twin_id].twin
    first, end = work.rules.first_trip, work.totals.end_trip
    many = end - first > work.tuning.few_trips
    if many:
        _try_near_trips(work, stop_id)
    if end < len(work.trips) or _has_gap(work):
        _try_new_trips(work, stop_id)
    thorough = not many or chance(work, work.tuning.all_trips_chance)
    poor = offer.trip == BLANK_TRIP or offer.troubled or (work.run.gives_up and offer.trip == NONE)
    lacks_offer = offer.trip == NONE and not (work.run.gives_up or (work.run.on_trial and offer.optional))
    if thorough or lacks_offer or (poor and _looks_further(work)):
        offer.far = not thorough
        for trip_id in range(first, end):
            if work.trips[trip_id].kind == site.side and work.seen[trip_id] != work.run.stamp:
                _try_trip(work, stop_id, trip_id)


@kernel
def _looks_further(work: Work) -> bool:
    return work.tuning.far_trips_chance >= 1 or chance(work, work.tuning.far_trips_chance)


@kernel
def _has_gap(work: Work) -> bool:
    trip_id = work.rules.first_trip
    while trip_id < len(work.trips) and work.trips[trip_id].kind != NONE:
        trip_id += 1
    return trip_id < len(work.trips)


@kernel
def _prepare_offer(work: Work, stop_id: int) -> None:
    stop, offer, dock = work.stops[stop_id], work.offer, work.rules.dock_row
    offer.trip, offer.troubled, offer.far, offer.bias = NONE, False, False, 0.0
    offer.cost = work.run.most_offered if work.run.gives_up else 1e300
    side = work.sites[stop.site].side
    offer.limit, offer.awaited = -NEVER if side == DELIVERY else NEVER, NEVER
    if work.rules.inbound:
        _, _, offer.limit, offer.awaited = other_ends(work, stop_id, NONE)
    if work.rules.rehearses and work.rules.timed_goods and side == DELIVERY:
        work.terms.partner, soonest = NONE, max(offer.limit, work.rules.now)
        offer.aged = added_goods_cost(work, stop, COLD, soonest, soonest)
    if not work.rules.flexible:
        return
    vehicle = work.vehicles[work.rules.largest_vehicle[side]]
    round_trip = work.km[dock, stop.row] + work.km[stop.row, dock]
    offer.alone = 1 + km_price(work, vehicle) * round_trip + work.run.price[COST] * vehicle.fixed_cost
    offer.least_load, lot_id, optional = NEVER, stop.first_lot, True
    while lot_id != NONE:
        lot = work.lots[lot_id]
        order = work.orders[lot.order]
        least = order.size * (1.0 if order.whole else min(lot.quantity, 100 * LEAST_QUANTITY))
        if least > 0:
            offer.least_load = min(offer.least_load, least - DUST)
        optional = optional and not order.needed and not is_locked(work, lot, 1 - side)
        lot_id = lot.next[side]
    offer.optional = optional
    if optional:
        # A trip that does not pay for one stop may pay for several.
        offer.cost = shortage_price(work) * stop.value + work.run.shared_trip_credit * offer.alone
        offer.cost += work.run.trial_credit


@kernel
def _try_near_trips(work: Work, stop_id: int) -> None:
    near = work.neighbours[work.stops[stop_id].site]
    for rank in range(1, min(work.tuning.near_sites, len(near))):
        if near[rank] == NONE:
            return
        other_id = work.sites[near[rank]].first_stop
        while other_id != NONE:
            trip_id = work.stops[other_id].trip
            if trip_id != NONE and work.seen[trip_id] != work.run.stamp:
                _try_trip(work, stop_id, trip_id)
            other_id = work.stops[other_id].twin


@kernel
def _try_trip(work: Work, stop_id: int, trip_id: int) -> None:
    stop, trip = work.stops[stop_id], work.trips[trip_id]
    work.seen[trip_id] = work.run.stamp
    if trip.locked:
        return
    excess = trip.load + stop.load - work.vehicles[trip.vehicle].capacity
    if (
        stop.load > MANY_LOADS * trip.load >= MANY_LOADS * work.vehicles[trip.vehicle].capacity
        and work.offer.trip != NONE
    ):
        return
    divisible = work.rules.flexible and (work.sites[stop.site].splits or has_optional_load(stop))
    if divisible or min(excess, stop.load) * work.run.price[OVERLOAD] < work.offer.cost:
        consider(work, stop_id, trip_id, trip.truck, trip.before)
    if work.rules.bulky:
        excess = overload_with(work, work.vehicles[trip.vehicle], trip, stop)
    unfit = excess > DUST or (work.rules.restricted and not may_serve(work, stop, trip.truck))
    if unfit and work.rules.mixed_fleet and trip.before == NONE and trip.after == NONE:
        larger = _cheapest_fit_truck(work, trip, stop)
        if larger != NONE:
            consider(work, stop_id, trip_id, larger, NONE)


@kernel
def _cheapest_fit_truck(work: Work, trip: TripRecord, stop: StopRecord) -> int:
    """Of those that end their trips where this one does, so that its legs stay as they are."""
    truck_id, least, home_row = NONE, NEVER, work.vehicles[trip.vehicle].home_row
    for vehicle in work.vehicles:
        fits = vehicle.capacity >= trip.load + stop.load and vehicle.home_row == home_row
        if fits and vehicle.spare < vehicle.end_truck and vehicle.allowed[trip.kind] > 0:
            if work.rules.bulky and overload_with(work, vehicle, trip, stop) > 0:
                continue
            if work.rules.restricted and not may_serve(work, stop, vehicle.spare):
                continue
            cost = work.run.price[COST] * vehicle.fixed_cost + km_price(work, vehicle) * trip.km
            if cost < least:
                truck_id, least = vehicle.spare, cost
    return truck_id


@kernel
def _try_new_trips(work: Work, stop_id: int) -> None:
    stop, dock = work.stops[stop_id], work.rules.dock_row
    site = work.sites[stop.site]
    for vehicle in work.vehicles:
        round_trip = work.km_to[stop.row, dock] + work.km[stop.row, vehicle.home_row]
        if vehicle.allowed[site.side] == 0 or km_price(work, vehicle) * round_trip >= work.offer.cost:
            continue
        if vehicle.spare < vehicle.end_truck:
            consider(work, stop_id, BLANK_TRIP, vehicle.spare, NONE)
        if not (work.rules.rotas or work.rules.pinned):
            continue
        count, enough = vehicle.end_truck - vehicle.first_truck, work.tuning.busy_trucks
        if stop.load > MANY_LOADS * vehicle.size:
            enough = 0
        first = below(work, count) if count > enough and not work.rules.pinned else 0
        for turn in range(count):
            if (
                turn >= enough
                and not work.rules.pinned
                and work.offer.trip != NONE
                and not work.offer.troubled
            ):
                break
            truck_id = vehicle.first_truck + (first + turn) % count
            truck = work.trucks[truck_id]
            matters = truck.first != NONE or truck_id == site.pinned_truck or truck_id == site.home_truck
            if matters and truck.made[site.side] < vehicle.allowed[site.side]:
                before, after = NONE, truck.first
                while True:
                    if fits_between(work, site.side, before, after):
                        consider(work, stop_id, BLANK_TRIP, truck_id, before)
                    if after == NONE:
                        break
                    before, after = after, work.trips[after].after


@kernel
def fits_between(work: Work, side: int, before: int, after: int) -> bool:
    """Pickups come first, and nothing goes before a trip that has begun."""
    if after != NONE and (work.trips[after].departed or work.trips[after].kind < side):
        return False
    return before == NONE or side != PICKUP or work.trips[before].kind == PICKUP


@kernel
def _accept_offer(work: Work, stop_id: int) -> None:
    stop, offer = work.stops[stop_id], work.offer
    site, trip_id, place, placed = work.sites[stop.site], offer.trip, offer.place, stop_id
    if offer.take < stop.load - DUST or offer.takes_back < stop.bulk[RETURNS] - DUST:
        vehicle, trip = work.vehicles[work.trucks[offer.truck].vehicle], work.trips[trip_id]
        weight = NEVER if offer.troubled else vehicle.max_weight - trip.weight
        if offer.overloads:
            lift_room(offer.room)
        else:
            note_room(offer.room, vehicle, trip)
        offer.room[RETURNS] = offer.takes_back
        placed = carve(work, stop_id, offer.take, weight, has_optional_load(stop))
        if placed == NONE and stop.needed <= 1e-7:
            drop_stop(work, stop_id)
            return
        placed = stop_id if placed == NONE else placed
    if trip_id == BLANK_TRIP:
        trip_id = place = open_trip(work, site.side)
        join_truck(work, trip_id, offer.truck, offer.before)
    elif work.trips[trip_id].truck != offer.truck:
        leave_truck(work, trip_id)
        join_truck(work, trip_id, offer.truck, NONE)
    if offer.twin == NONE:
        link_stop(work, placed, place)
    else:
        pour(work, placed, offer.twin)
    if placed != stop_id and not site.splits and stop.site != NONE:
        drop_stop(work, stop_id)


@kernel
def drop_stop(work: Work, stop_id: int) -> None:
    while work.stops[stop_id].first_lot != NONE:
        drop_lot(work, work.stops[stop_id].first_lot)
