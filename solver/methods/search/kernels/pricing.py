"""Works out a trip's figures: first those of its route, and after scheduling those of its times."""

import math

from solver.methods.search.kernels import figures as f
from solver.methods.search.kernels.clock import (
    driving_minutes,
    first_work,
    free_flow_minutes,
    in_the_yard,
    lateness_of,
)
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.doors import transfer_minutes
from solver.methods.search.kernels.drivers import minutes_over, wages
from solver.methods.search.kernels.freshness import lost_by_departure, minutes_spoiled
from solver.methods.search.kernels.goods import trip_at
from solver.methods.search.kernels.holds import trip_overload
from solver.methods.search.kernels.journal import edit_stop
from solver.methods.search.kernels.plan_records import StopRecord, TripRecord, TruckRecord
from solver.methods.search.kernels.tables import (
    ARRIVAL,
    CLOSED_MINUTES,
    DELIVERY,
    DUST,
    NEVER,
    NONE,
    PICKUP,
    STOCK_TRIP,
    Work,
)
from solver.methods.search.kernels.terms import may_serve

GRAVITY = 9.81


@kernel
def price_route(work: Work, trip_id: int) -> None:
    trip, rules, home = work.trips[trip_id], work.rules, work.stops[trip_id]
    vehicle, figures = work.vehicles[trip.vehicle], trip.figures
    km, minutes, load, weight, cost, faults, changes = home.km_in, home.minutes_in, 0.0, 0.0, 0.0, 0.0, 0.0
    stop_id, serving = home.next, 0.0
    while stop_id != trip_id:
        stop = work.stops[stop_id]
        km, minutes, serving = km + stop.km_in, minutes + stop.minutes_in, serving + stop.service
        load, weight, stop_id = load + stop.load, weight + stop.weight, stop.next
        if rules.priced_stops:
            site = work.sites[stop.site]
            cost += site.stop_cost + site.stop_cost_per_unit * stop.load
            faults += not (trip.departed or may_serve(work, stop, trip.truck))
            changes += site.home_truck != NONE and site.home_truck != trip.truck
    trip.km, trip.load, trip.weight = km, load, weight
    if not rules.timed:
        trip.handled, trip.transferred = load, 0.0
    cost += vehicle.cost_per_km * km + driving_minutes(vehicle, vehicle.cost_per_min * minutes)
    cost += vehicle.cost_per_stop * trip.stops + vehicle.cost_per_unit * load
    cost += vehicle.fixed_cost * (trip.before == NONE) + rules.transfer_cost_per_unit * trip.transferred
    if rules.drivers or rules.walks:
        # With the least wages in it, a route's cost can rule a step out before it is timed.
        trip.serving = serving
        trip.prepaid = vehicle.wage * (serving + min(trip.least_driving, CLOSED_MINUTES / 1000))
        cost += trip.prepaid
    if trip.handled > DUST:
        cost += rules.door_cost + rules.door_cost_per_unit * trip.handled
    faults += trip.locked and abs(load - trip.locked_load) > 1e-7
    faults += trip.door_begun and abs(trip.handled - trip.locked_handled) > 1e-7
    figures[f.COST], figures[f.KM], figures[f.FAULTS], figures[f.CHANGES] = cost, km, faults, changes
    figures[f.OVERLOAD] = trip_overload(work, trip_id, vehicle)
    figures[f.CO2] = vehicle.co2_per_km * km
    if vehicle.empty_weight > 0 and rules.weighs_co2:
        figures[f.CO2] = _joules(work, trip_id) * rules.co2_per_joule


@kernel
def _joules(work: Work, trip_id: int) -> float:
    trip, rules = work.trips[trip_id], work.rules
    vehicle, sign = work.vehicles[trip.vehicle], -1.0 if trip.kind == DELIVERY else 1.0
    mass = vehicle.empty_weight + (trip.weight if trip.kind == DELIVERY else 0.0)
    joules, height, stop_id = 0.0, rules.dock_elevation, work.stops[trip_id].next
    while True:
        stop = work.stops[stop_id]
        next_height = rules.dock_elevation if stop_id == trip_id else work.sites[stop.site].elevation
        metres, rise, seconds = (
            1000 * stop.km_in,
            next_height - height,
            free_flow_minutes(vehicle, 60 * stop.minutes_in),
        )
        if metres > 0:
            pull = GRAVITY * (rise + rules.rolling_resistance * metres) / math.sqrt(metres**2 + rise**2)
            speed = metres / seconds if seconds > 0 else 0.0
            joules += max(0.0, (pull * mass + vehicle.drag * speed * speed) * metres)
        if stop_id == trip_id:
            return joules
        mass, height, stop_id = mass + sign * stop.weight, next_height, stop.next


@kernel
def price_times(work: Work, trip_id: int) -> None:
    """Adds to the figures that the scheduler has begun."""
    trip, rules = work.trips[trip_id], work.rules
    figures, waiting = trip.figures, 0.0
    if trip.kind != DELIVERY and trip.handled > DUST:
        waiting = trip.door_start - in_the_yard(work, trip) - rules.yard_min
    if trip.kind != ARRIVAL:
        vehicle = work.vehicles[trip.vehicle]
        lateness = trip.walked_late if rules.walks else lateness_of(trip, trip.depart)
        figures[f.LATENESS] += lateness + max(0.0, trip.back - vehicle.end)
        figures[f.FINISH], figures[f.TIME_CO2] = trip.back, vehicle.co2_per_min * (trip.back - trip.depart)
        # Where times have no price, trips leave at once; the last pass sends them off later to save waiting.
        depart = trip.depart if rules.soft else min(trip.latest_depart, trip.back - trip.minutes)
        waiting += max(
            0.0, trip.back - depart - (trip.driving + trip.serving if rules.walks else trip.minutes)
        )
        if rules.walks:
            figures[f.TIME_COST] += vehicle.cost_per_min * (trip.driving - trip.least_driving)
        figures[f.TIME_COST] -= trip.prepaid
        if rules.soft:
            _price_stops(work, trip_id)
        if trip.after == NONE:
            truck = work.trucks[trip.truck]
            origin = vehicle.start if rules.shift_from_start else first_work(work.trips[truck.first])
            put_off = 0.0 if rules.shift_from_start or trip.before != NONE else max(0.0, depart - trip.depart)
            truck.shift = trip.back - origin - put_off
            if rules.drivers:
                _price_driver(work, trip, truck)
    figures[f.WAITING] = waiting
    figures[f.TIME_COST] += rules.wait_cost * waiting


@kernel
def _price_driver(work: Work, last: TripRecord, truck: TruckRecord) -> None:
    """A truck's last trip bears the whole shift."""
    vehicle, trip_id, driving = work.vehicles[truck.vehicle], truck.first, 0.0
    while trip_id != NONE:
        trip = work.trips[trip_id]
        driving, trip_id = driving + (trip.driving if work.rules.walks else trip.least_driving), trip.after
    last.figures[f.TIME_COST] += wages(vehicle, truck.shift)
    last.figures[f.LATENESS] += minutes_over(vehicle, truck.shift, driving)


@kernel
def _price_stops(work: Work, trip_id: int) -> None:
    trip, rules, stop_id = work.trips[trip_id], work.rules, work.stops[trip_id].next
    while stop_id != trip_id:
        stop = edit_stop(work, stop_id)
        site, stop_id = work.sites[stop.site], stop.next
        early, late = max(0.0, site.wanted_from - stop.start), max(0.0, stop.start - site.wanted_until)
        trip.figures[f.OFF_WINDOW] += early + late
        trip.figures[f.TIME_COST] += stop.load * (rules.early_cost * early + rules.late_cost * late)
        if trip.kind == DELIVERY and rules.timed_goods:
            _price_goods(work, trip, stop)


@kernel
def _price_goods(work: Work, trip: TripRecord, stop: StopRecord) -> None:
    rules, figures, lot_id, cost = work.rules, trip.figures, stop.first_lot, 0.0
    stop.fresh_until = NEVER
    while lot_id != NONE:
        lot = work.lots[lot_id]
        order, feeder_id, lot_id = work.orders[lot.order], trip_at(work, lot, PICKUP), lot.next[DELIVERY]
        load, feeder = lot.quantity * order.size, work.trips[feeder_id]
        if feeder_id != trip.partner:
            cost += rules.holding_cost * load * (trip.depart - feeder.door_end)
            if feeder_id != STOCK_TRIP:
                cost += rules.transfer_cost_per_unit_min * load * transfer_minutes(work, feeder, trip)
                figures[f.LATENESS] += max(0.0, trip.depart - feeder.door_end - rules.max_dwell - DUST)
        if order.ages:
            lost = lost_by_departure(work, lot, trip.depart, trip.partner)
            lost += order.rate[trip.cold] * max(0.0, stop.start - trip.depart)
            if order.rate[trip.cold] > 0:
                left = (order.most_ageing - lost) / order.rate[trip.cold]
                stop.fresh_until = min(stop.fresh_until, stop.start + left)
            cost += order.spoil_cost * lot.quantity * lost
            figures[f.STALENESS] += load * lost
            figures[f.AGEING_LOAD] += load
            figures[f.SPOILED] += minutes_spoiled(order, lost)
    figures[f.TIME_COST] += cost
