"""The terms on which one trip, on one truck, would take a loose stop: how much, at what cost, and when."""

from solver.methods.search.kernels.clock import back_at, driving_minutes, handling_minutes
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.drivers import driver_cost
from solver.methods.search.kernels.figures import CHANGES, CO2, COST, FAULTS, KM, LATENESS, OVERLOAD, SHORTAGE
from solver.methods.search.kernels.freshness import ageing_price
from solver.methods.search.kernels.goods import has_optional_load, portion
from solver.methods.search.kernels.holds import (
    note_room,
    overload_with,
    quantity_within,
    trip_overload,
    use_room,
)
from solver.methods.search.kernels.outlines import latest_back, other_ends, partner_between, truck_ready
from solver.methods.search.kernels.plan_records import RETURNS, StopRecord, TripRecord, VehicleRecord
from solver.methods.search.kernels.positions import scan_ends, scan_timed, scan_untimed
from solver.methods.search.kernels.routes import stop_on
from solver.methods.search.kernels.soft_costs import dock_price, time_price
from solver.methods.search.kernels.tables import BLANK_TRIP, COLD, DELIVERY, DUST, NEVER, NONE, Work


@kernel
def km_price(work: Work, vehicle: VehicleRecord) -> float:
    price = work.run.price
    return price[KM] + price[COST] * vehicle.cost_per_km + price[CO2] * vehicle.co2_per_km


@kernel
def _suits(work: Work, stop: StopRecord, vehicle_id: int) -> bool:
    cold_enough = stop.chilled_lots == 0 or work.vehicles[vehicle_id].cold == COLD
    return cold_enough and work.admits[stop.site, vehicle_id]


@kernel
def may_serve(work: Work, stop: StopRecord, truck_id: int) -> bool:
    pinned = work.sites[stop.site].pinned_truck
    return _suits(work, stop, work.trucks[truck_id].vehicle) and (pinned < 0 or pinned == truck_id)


@kernel
def hosting_cost(work: Work, trip_id: int, vehicle_id: int) -> float:
    """What a trip as it stands costs on a truck of this type that does nothing else."""
    trip, vehicle, price = work.trips[trip_id], work.vehicles[vehicle_id], work.run.price
    km, home = trip.km, work.stops[trip_id]
    if work.rules.one_way:
        km += work.km[work.stops[home.prev].row, vehicle.home_row] - home.km_in
    money = vehicle.fixed_cost + vehicle.cost_per_stop * trip.stops + vehicle.cost_per_unit * trip.load
    cost = price[COST] * money + km_price(work, vehicle) * km + time_price(work, vehicle) * trip.minutes
    stop_id = home.next if work.rules.restricted else trip_id
    while stop_id != trip_id:
        stop = work.stops[stop_id]
        cost, stop_id = cost + price[FAULTS] * (not _suits(work, stop, vehicle_id)), stop.next
    if work.rules.drivers:
        truck = work.trucks[trip.truck]
        cost += driver_cost(work, vehicle, truck.end - truck.origin, truck.driving)
    return cost + price[OVERLOAD] * trip_overload(work, trip_id, vehicle)


@kernel
def shortage_price(work: Work) -> float:
    return work.run.price[SHORTAGE] + work.run.price[COST]


@kernel
def consider(work: Work, stop_id: int, trip_id: int, truck_id: int, before: int) -> None:
    """Improve `work.offer` if this trip can. It may be the blank trip, or be moving to an idle truck."""
    stop, trip, truck, terms = work.stops[stop_id], work.trips[trip_id], work.trucks[truck_id], work.terms
    if work.rules.restricted and not may_serve(work, stop, truck_id):
        return
    site, vehicle, price = work.sites[stop.site], work.vehicles[truck.vehicle], work.run.price
    terms.trip, terms.truck, terms.before, terms.vehicle = trip_id, truck_id, before, truck.vehicle
    terms.twin = stop_on(work, trip_id, stop.site) if work.rules.flexible else NONE
    terms.cost = price[COST] * (site.stop_cost + vehicle.cost_per_stop) if terms.twin == NONE else 0.0
    if trip_id == BLANK_TRIP:
        work.stops[BLANK_TRIP].row = vehicle.home_row
        fixed = vehicle.fixed_cost if truck.first == NONE else 0.0
        unused = max(0.0, 1 - stop.load / vehicle.size)
        terms.cost += price[COST] * (fixed * (1 - work.run.opening_discount * unused) + work.rules.door_cost)
    elif trip.truck != truck_id:
        terms.cost += hosting_cost(work, trip_id, truck.vehicle) - hosting_cost(work, trip_id, trip.vehicle)
    if site.home_truck != NONE and site.home_truck != truck_id:
        terms.cost += price[CHANGES]
    _set_load(work, stop, trip, vehicle)
    terms.cost += price[COST] * vehicle.cost_per_unit * terms.take
    if terms.cost >= work.offer.cost or terms.take + terms.takes_back <= 0:
        return
    terms.per_km, terms.knows_peaks = km_price(work, vehicle), False
    if work.rules.timed:
        terms.per_min = driving_minutes(
            vehicle, price[COST] * vehicle.cost_per_min + time_price(work, vehicle)
        )
        _set_times(work, stop_id)
        if terms.cost + terms.least_soft < work.offer.cost:
            scan_timed(work, stop_id)
    elif work.offer.far:
        scan_ends(work, stop_id)
    else:
        scan_untimed(work, stop_id)


@kernel
def _set_load(work: Work, stop: StopRecord, trip: TripRecord, vehicle: VehicleRecord) -> None:
    """Take all of the stop; or overload the truck, leave some out, or split it, whichever costs least."""
    terms, penalty, returns = work.terms, work.run.price[OVERLOAD], stop.bulk[RETURNS]
    excess = overload_with(work, vehicle, trip, stop)
    terms.take, terms.takes_back, terms.overloads = stop.load, returns, excess > 0
    if excess == 0:
        return
    cost = penalty * (excess - overload_with(work, vehicle, trip, work.stops[BLANK_TRIP]))
    if work.rules.flexible:
        room, room_back = _part_that_fits(work, stop, trip, vehicle)
        if has_optional_load(stop):
            take = max(room, stop.needed)
            left_out = stop.value * (stop.load - take) / (stop.load - stop.needed)
            terms.take, terms.overloads = (
                take,
                take > room + DUST * work.rules.bulky or returns > room_back + DUST,
            )
            cost = shortage_price(work) * left_out + penalty * (take - room + (returns - room_back))
        if work.sites[stop.site].splits and (room >= work.offer.least_load or room_back > 0):
            rest = (stop.load - room + (returns - room_back)) / work.rules.largest_capacity
            split_cost = work.run.split_price * work.offer.alone * (0.2 + rest)
            if split_cost < cost or _is_too_large(work, stop, vehicle):
                terms.take, terms.takes_back, terms.overloads, cost = room, room_back, False, split_cost
        if terms.take < work.offer.least_load:
            terms.take = 0.0
    terms.cost += cost


@kernel
def _is_too_large(work: Work, stop: StopRecord, vehicle: VehicleRecord) -> bool:
    if work.rules.bulky:
        return overload_with(work, vehicle, work.trips[BLANK_TRIP], stop) > 0
    return stop.load > vehicle.capacity


@kernel
def _part_that_fits(
    work: Work, stop: StopRecord, trip: TripRecord, vehicle: VehicleRecord
) -> tuple[float, float]:
    """Of the stop's load, and of its returns. What may be left out gets room only after all the rest."""
    load, weight, room = vehicle.capacity - trip.load, vehicle.max_weight - trip.weight, work.terms.room
    if not work.rules.bulky:
        return max(0.0, min(load, weight * stop.load / max(stop.weight, DUST))), 0.0
    note_room(room, vehicle, trip)
    side, taken, taken_back = work.sites[stop.site].side, 0.0, 0.0
    for needed in (True, False):
        lot_id = stop.first_lot if needed or taken > stop.needed - 1e-7 else NONE
        while lot_id != NONE:
            lot = work.lots[lot_id]
            order, lot_id = work.orders[lot.order], lot.next[side]
            if order.needed == needed:
                quantity = portion(
                    order, lot.quantity, quantity_within(work, order, load - taken, weight, room)
                )
                use_room(room, order, quantity)
                taken, weight = taken + quantity * order.size, weight - quantity * order.weight
                taken_back += quantity * order.bulk[RETURNS]
    return taken, taken_back


@kernel
def _set_times(work: Work, stop_id: int) -> None:
    terms, rules, stop = work.terms, work.rules, work.stops[stop_id]
    trip, truck, site = work.trips[terms.trip], work.trucks[terms.truck], work.sites[stop.site]
    if terms.trip != BLANK_TRIP:
        terms.after, terms.old_soft = trip.after, NEVER
    else:
        terms.after = truck.first if terms.before == NONE else work.trips[terms.before].after
        terms.old_soft = 0.0
    terms.partner = partner_between(work, site.side, terms.before, terms.after)
    crossing, limit, awaited = stop.load, work.offer.limit, work.offer.awaited
    if terms.partner != NONE:
        crossing, _, limit, awaited = other_ends(work, stop_id, terms.partner)
        saved = 2 * rules.door_cost_per_unit + rules.transfer_cost_per_unit
        terms.cost -= work.run.price[COST] * saved * (stop.load - crossing)
    handled = trip.handled + crossing * terms.take / max(stop.load, DUST)
    handling, begin = (
        handling_minutes(work, site.side, handled),
        truck_ready(work, terms.vehicle, terms.before),
    )
    next_begin = NEVER if terms.after == NONE else work.trips[terms.after].begin
    if site.side == DELIVERY:
        begin = max(begin, trip.goods, trip.slot, limit) + work.run.slack_min
        terms.depart, terms.push_from, wanted = begin + handling, next_begin - rules.yard_min, NEVER
    else:
        awaited = min(awaited, trip.awaited, next_begin)
        terms.depart, wanted = begin, min(limit, trip.wanted) - work.run.slack_min
        terms.push_from = max(awaited - rules.yard_min - handling, trip.early_back)
    terms.due = latest_back(work, site.side, terms.vehicle, terms.after, handled, wanted)
    terms.old_lateness, terms.old_walk = trip.lateness, NEVER
    if rules.shifts or rules.drivers:
        _set_shift(work)
    if rules.durations or rules.walks:
        terms.loading = handling * (site.side == DELIVERY)
        terms.next_due = next_begin - rules.yard_min - (handling - terms.loading)
    terms.trim_minutes = terms.least_soft = terms.road_price = 0.0
    if rules.rehearses and rules.timed_goods and site.side == DELIVERY and terms.partner == NONE:
        _set_least_soft(work, stop)
    if has_optional_load(stop) and not rules.walks:
        _set_trimming(work, stop)


@kernel
def _set_least_soft(work: Work, stop: StopRecord) -> None:
    """What the stop's own goods cost in any place on this trip, so that few places need a full pricing."""
    terms, offer, vehicle = work.terms, work.offer, work.vehicles[work.terms.vehicle]
    on_the_dock = dock_price(work, stop) * max(0.0, terms.depart - max(offer.limit, work.rules.now))
    terms.road_price = ageing_price(work, stop, vehicle.cold)
    drive = driving_minutes(vehicle, work.minutes_to[stop.row, work.rules.dock_row])
    terms.least_soft = offer.aged + on_the_dock + terms.road_price * drive


@kernel
def _set_shift(work: Work) -> None:
    terms, trip = work.terms, work.trips[work.terms.trip]
    truck = work.trucks[terms.truck if terms.trip == BLANK_TRIP else trip.truck]
    terms.old_shift = 0.0 if truck.first == NONE else truck.end - truck.origin
    terms.old_driver = 0.0
    if (work.rules.durations or work.rules.walks) and truck.first != NONE:
        terms.old_driver = driver_cost(work, work.vehicles[terms.vehicle], terms.old_shift, truck.driving)
    terms.old_outline = terms.old_driver
    if work.rules.walks and terms.trip != BLANK_TRIP:
        # Offers are estimated from outlines, so what they are set against must be too.
        back = back_at(trip, trip.early_depart)
        shift = terms.old_shift + (back - trip.early_back) * (trip.after == NONE)
        if trip.before == NONE and not work.rules.shift_from_start:
            depart = max(trip.early_depart, min(trip.latest_depart, back - trip.minutes))
            shift += truck.origin - (trip.begin + depart - trip.early_depart)
        driving = truck.driving + trip.least_driving - trip.early_driving
        terms.old_outline = driver_cost(work, work.vehicles[terms.vehicle], shift, driving)


@kernel
def _set_trimming(work: Work, stop: StopRecord) -> None:
    """Where load takes time, leaving some out can save a trip from being late."""
    terms, site = work.terms, work.sites[stop.site]
    terms.unit_minutes = site.service_per_unit + work.rules.handling_per_unit[site.side]
    if terms.unit_minutes > 0:
        terms.trim_price = shortage_price(work) * stop.value / (stop.load - stop.needed) / terms.unit_minutes
        if terms.trim_price < work.run.price[LATENESS]:
            terms.trim_minutes = (terms.take - max(stop.needed, work.offer.least_load)) * terms.unit_minutes
