"""Prices each place in one trip for a loose stop, on the terms in `work.terms`."""

from solver.methods.search.kernels.clock import driving_minutes, rest_of_trip, served, service_for
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.dice import chance, uniform
from solver.methods.search.kernels.drivers import driver_cost, shift_cost
from solver.methods.search.kernels.figures import LATENESS, OVERLOAD
from solver.methods.search.kernels.holds import added_peak_overload
from solver.methods.search.kernels.itineraries import offered_walk
from solver.methods.search.kernels.plan_records import StopRecord
from solver.methods.search.kernels.soft_costs import soft_cost, window_prices
from solver.methods.search.kernels.tables import BLANK_TRIP, DELIVERY, DUST, NEVER, NONE, Work

BLINK = 0.01
"""The chance of overlooking a place, as in Christiaens and Vanden Berghe (2020)."""
USUAL_BIAS = 0.3
"""The most, as a share of an estimate, that traffic and breaks are expected to add to any place."""


@kernel
def _take_offer(work: Work, place: int, cost: float, take: float, late: bool) -> None:
    offer, terms = work.offer, work.terms
    over = added_peak_overload(work, place, take) if work.rules.returns else 0.0
    cost += work.run.price[OVERLOAD] * over
    if (over > 0 and cost >= offer.cost) or (offer.trip != NONE and chance(work, BLINK)):
        return
    offer.cost, offer.take, offer.takes_back, offer.place = cost, take, terms.takes_back, place
    offer.overloads, offer.troubled = terms.overloads, terms.overloads or late or over > 0
    offer.trip, offer.truck, offer.before, offer.twin = terms.trip, terms.truck, terms.before, terms.twin


@kernel
def scan_untimed(work: Work, stop_id: int) -> None:
    terms, stops, row = work.terms, work.stops, work.stops[stop_id].row
    if terms.twin != NONE:
        _take_offer(work, terms.twin, terms.cost, terms.take, False)
        return
    km_from, km_to, trip_id = work.km[row], work.km_to[row], terms.trip
    shortest = (work.offer.cost - terms.cost) / terms.per_km
    place, km_here = trip_id, km_to[stops[trip_id].row]
    while True:
        following_id = stops[place].next
        following = stops[following_id]
        detour = km_here + km_from[following.row] - following.km_in
        if detour < shortest:
            _take_offer(work, place, terms.cost + terms.per_km * detour, terms.take, False)
            shortest = (work.offer.cost - terms.cost) / terms.per_km
        if following_id == trip_id:
            return
        place, km_here = following_id, km_to[following.row]


@kernel
def scan_ends(work: Work, stop_id: int) -> None:
    """A trip with no stop nearby can pass close only on its way out or back."""
    terms, row = work.terms, work.stops[stop_id].row
    home = work.stops[terms.trip]
    first, last = work.stops[home.next], work.stops[home.prev]
    outward = work.km_to[row, home.row] + work.km[row, first.row] - first.km_in
    homeward = work.km_to[row, last.row] + work.km[row, home.row] - home.km_in
    cost = terms.cost + terms.per_km * min(outward, homeward)
    if cost < work.offer.cost:
        _take_offer(work, terms.trip if outward < homeward else home.prev, cost, terms.take, False)


@kernel
def scan_timed(work: Work, stop_id: int) -> None:
    terms, stops, stop = work.terms, work.stops, work.stops[stop_id]
    km_from, km_to, trip_id = work.km[stop.row], work.km_to[stop.row], terms.trip
    vehicle, lateness_price = work.vehicles[terms.vehicle], work.run.price[LATENESS]
    place, clock, lateness = trip_id, terms.depart, -terms.old_lateness
    least, terms.elapsed, terms.latest_depart = terms.cost + terms.least_soft, 0.0, NEVER
    while True:
        here = stops[place]
        following = stops[here.next]
        if terms.twin == NONE:
            # Most places are ruled out by the windows, without a look at the travel tables.
            too_early = lateness + stop.opens - following.latest - terms.trim_minutes
            if least + lateness_price * too_early < work.offer.cost:
                driving = terms.per_km * (km_to[here.row] + km_from[following.row] - following.km_in)
                if least + driving < work.offer.cost:
                    _price_place(work, stop_id, place, terms.cost + driving, clock, lateness)
        elif terms.twin == place:
            _price_place(work, stop_id, place, terms.cost, clock, lateness)
        if here.next == trip_id:
            return
        leg = driving_minutes(vehicle, following.minutes_in)
        start, late = served(following, clock + leg)
        if work.rules.durations:
            terms.latest_depart = min(terms.latest_depart, following.closes - terms.elapsed - leg)
            terms.elapsed += leg + following.service
        place, clock, lateness = here.next, start + following.service, lateness + late
        too_late = lateness + max(0.0, clock - stop.closes) - terms.trim_minutes
        if terms.twin == NONE and least + lateness_price * too_late > work.offer.cost:
            return


@kernel
def _price_place(work: Work, stop_id: int, place: int, cost: float, clock: float, lateness: float) -> None:
    """The truck leaves `place` at `clock`, having gathered `lateness` more than the whole trip had."""
    terms, stop, here = work.terms, work.stops[stop_id], work.stops[place]
    site, following, vehicle = work.sites[stop.site], work.stops[here.next], work.vehicles[terms.vehicle]
    leg_in, leg_out = work.minutes_to[stop.row, here.row], work.minutes[stop.row, following.row]
    on_the_route, detour = cost, leg_in + leg_out - following.minutes_in
    cost += terms.per_min * detour
    if work.run.jitter > 0:
        noise = work.run.jitter * uniform(work)
        cost, on_the_route = cost + noise, on_the_route + noise
    start, least_soft = clock, terms.least_soft
    if terms.twin == NONE:
        reached = clock + driving_minutes(vehicle, leg_in)
        start, late = served(stop, reached)
        lateness += late
        if least_soft > 0:
            direct = driving_minutes(vehicle, work.minutes_to[stop.row, work.rules.dock_row])
            least_soft += terms.road_price * (reached - terms.depart - direct)
            least_soft += window_prices(work, stop.load)[1] * max(0.0, start + late - site.wanted_until)
        start += site.service_min
    back, late = rest_of_trip(
        following,
        start + service_for(site, terms.take + terms.takes_back) + driving_minutes(vehicle, leg_out),
    )
    lateness += late + max(0.0, back - terms.due)
    take = terms.take
    if DUST < lateness < terms.trim_minutes:
        cost, take, lateness = cost + terms.trim_price * lateness, take - lateness / terms.unit_minutes, 0.0
    cost += work.run.price[LATENESS] * lateness
    if cost + least_soft >= work.offer.cost:
        return
    if work.rules.durations:
        cost += _driver_cost_with(work, stop, place, back, detour) - terms.old_outline
    if work.rules.walks and work.tuning.walks_every_place:
        if cost + least_soft + terms.old_outline - terms.old_driver < work.offer.cost:
            _walk_place(work, stop_id, place, on_the_route, lateness > DUST, NEVER)
        return
    bar = work.offer.cost - work.offer.bias
    push = max(0.0, back - terms.push_from)
    cost += work.run.delay_price * push
    if work.rules.shifts and not work.rules.durations:
        end = back if terms.after == NONE else work.trucks[terms.truck].end + push
        cost += shift_cost(work, end - work.vehicles[terms.vehicle].start) - shift_cost(work, terms.old_shift)
    if work.rules.soft and cost < bar:
        if terms.old_soft == NEVER:
            trip = work.trips[terms.trip]
            depart = trip.early_depart + work.run.slack_min * (trip.kind == DELIVERY)
            terms.old_soft = soft_cost(work, terms.trip, trip.vehicle, depart, NONE, NONE)
        cost += soft_cost(work, terms.trip, terms.vehicle, terms.depart, stop_id, place) - terms.old_soft
    if cost < bar and work.rules.walks:
        _walk_place(work, stop_id, place, on_the_route, lateness > DUST, cost)
    elif cost < bar:
        _take_offer(work, place, cost, take, lateness > DUST)


@kernel
def _driver_cost_with(work: Work, stop: StopRecord, place: int, back: float, detour: float) -> float:
    """A first trip starts as late as it can without coming back later."""
    terms, here, site = work.terms, work.stops[place], work.sites[stop.site]
    vehicle, following = work.vehicles[terms.vehicle], work.stops[here.next]
    truck = work.trucks[terms.truck if terms.trip == BLANK_TRIP else work.trips[terms.trip].truck]
    origin = vehicle.start if work.rules.shift_from_start else truck.origin
    if terms.before == NONE and not work.rules.shift_from_start:
        reached = terms.elapsed + driving_minutes(vehicle, work.minutes_to[stop.row, here.row])
        onward = reached + service_for(site, terms.take + terms.takes_back)
        onward += driving_minutes(vehicle, work.minutes[stop.row, following.row])
        latest = terms.latest_depart
        if terms.twin == NONE:
            onward, latest = onward + site.service_min, min(latest, stop.closes - reached)
        latest = min(latest, following.latest - onward, back - following.tail - onward)
        origin = max(terms.depart, latest) - terms.loading
    end = back if terms.after == NONE else truck.end + max(0.0, back - terms.next_due)
    driving = driving_minutes(vehicle, detour)
    if work.rules.walks:
        # The hopeful figure for this trip, beside the estimates for the truck's others.
        driving += work.trips[terms.trip].least_driving - work.trips[terms.trip].early_driving
    driving += 0.0 if truck.first == NONE else truck.driving
    return driver_cost(work, vehicle, end - origin, driving)


@kernel
def _walk_place(work: Work, stop_id: int, place: int, cost: float, late: bool, estimate: float) -> None:
    terms, offer, side = work.terms, work.offer, work.sites[work.stops[stop_id].site].side
    if terms.old_walk == NEVER:
        terms.old_walk = (
            terms.old_driver if terms.trip == BLANK_TRIP else offered_walk(work, side, NONE, NONE)
        )
    cost += offered_walk(work, side, stop_id, place) - terms.old_walk
    if cost < offer.cost:
        _take_offer(work, place, cost, terms.take, late or work.walk.missed + work.walk.late > DUST)
        offer.bias = max(0.0, min(offer.cost - estimate, USUAL_BIAS * estimate))
