"""Changes to routes: stops into and out of trips, and trips onto and off trucks."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.figures import TRIP_FIGURES
from solver.methods.search.kernels.journal import (
    edit_site,
    edit_stop,
    edit_trip,
    edit_truck,
    edit_vehicle,
    reshape,
)
from solver.methods.search.kernels.plan_records import BULKS, StopRecord, TripRecord
from solver.methods.search.kernels.tables import AGELESS, NEVER, NONE, Work


@kernel
def new_stop(work: Work, site_id: int) -> int:
    """A loose stop with no lots."""
    work.totals.free_stops -= 1
    stop_id = work.free_stops[work.totals.free_stops]
    stop, site = edit_stop(work, stop_id), edit_site(work, site_id)
    stop.site, stop.row, stop.trip, stop.first_lot = site_id, site.row, NONE, NONE
    stop.twin, site.first_stop = site.first_stop, stop_id
    stop.opens, stop.closes, stop.service, stop.start = site.opens, site.closes, site.service_min, site.opens
    stop.load = stop.weight = stop.needed = stop.value = 0.0
    stop.chilled_lots, stop.fresh_until, stop.wished_start, stop.rests = 0, NEVER, 0.0, False
    for cold in range(AGELESS):
        stop.spoiling[cold] = stop.fading[cold] = 0.0
    for kind in range(BULKS if work.rules.bulky else 0):
        stop.bulk[kind] = 0.0
    work.totals.stops[site.side] += 1
    return stop_id


@kernel
def free_stop(work: Work, stop_id: int) -> None:
    stop = edit_stop(work, stop_id)
    if stop.trip != NONE:
        unlink_stop(work, stop_id)
    site = edit_site(work, stop.site)
    if site.first_stop == stop_id:
        site.first_stop = stop.twin
    else:
        earlier = site.first_stop
        while work.stops[earlier].twin != stop_id:
            earlier = work.stops[earlier].twin
        edit_stop(work, earlier).twin = stop.twin
    stop.site = NONE
    work.totals.stops[site.side] -= 1


@kernel
def stop_at(work: Work, site_id: int, trip_id: int) -> int:
    """A trip's stop at a site, or NONE. With NONE for the trip, a loose one."""
    stop_id = work.sites[site_id].first_stop
    while stop_id != NONE and work.stops[stop_id].trip != trip_id:
        stop_id = work.stops[stop_id].twin
    return stop_id


@kernel
def stop_on(work: Work, trip_id: int, site_id: int) -> int:
    """As `stop_at`. A short trip is quicker to look through than a site with very many stops."""
    if work.trips[trip_id].stops > 2:
        return stop_at(work, site_id, trip_id)
    stop_id = work.stops[trip_id].next
    while stop_id != trip_id and work.stops[stop_id].site != site_id:
        stop_id = work.stops[stop_id].next
    return NONE if stop_id == trip_id else stop_id


@kernel
def _join(work: Work, first_id: int, second_id: int) -> float:
    """Returns the km of the leg between them."""
    first, second = edit_stop(work, first_id), edit_stop(work, second_id)
    first.next, second.prev = second_id, first_id
    second.km_in = work.km[first.row, second.row]
    second.minutes_in = work.minutes[first.row, second.row]
    return second.km_in


@kernel
def _count_stop(work: Work, trip: TripRecord, stop: StopRecord, sign: int) -> None:
    trip.stops += sign
    trip.load += sign * stop.load
    trip.weight += sign * stop.weight
    for kind in range(BULKS if work.rules.bulky else 0):
        trip.bulk[kind] += sign * stop.bulk[kind]


@kernel
def link_stop(work: Work, stop_id: int, place: int) -> None:
    """Put a loose stop after the stop `place`."""
    stop, trip_id, following = work.stops[stop_id], work.stops[place].trip, work.stops[place].next
    trip = work.trips[trip_id]
    reshape(work, trip_id)
    trip.km -= work.stops[following].km_in
    trip.km += _join(work, place, stop_id) + _join(work, stop_id, following)
    stop.trip = trip_id
    _count_stop(work, trip, stop, 1)


@kernel
def unlink_stop(work: Work, stop_id: int) -> None:
    """Make a stop loose. A trip that loses its last stop is closed."""
    stop = edit_stop(work, stop_id)
    trip_id, trip = stop.trip, work.trips[stop.trip]
    reshape(work, trip_id)
    trip.km -= stop.km_in + work.stops[stop.next].km_in
    trip.km += _join(work, stop.prev, stop.next)
    stop.trip, stop.wished_start, stop.rests = NONE, 0.0, False
    _count_stop(work, trip, stop, -1)
    if trip.stops == 0:
        leave_truck(work, trip_id)
        trip.kind = NONE
        for figure in range(TRIP_FIGURES):
            trip.figures[figure] = 0.0
        totals = work.totals
        while totals.end_trip > work.rules.first_trip and work.trips[totals.end_trip - 1].kind == NONE:
            totals.end_trip -= 1


@kernel
def open_trip(work: Work, kind: int) -> int:
    """A trip with no stops and no truck."""
    trip_id = work.rules.first_trip
    while work.trips[trip_id].kind != NONE:
        trip_id += 1
    work.totals.end_trip = max(work.totals.end_trip, trip_id + 1)
    trip = edit_trip(work, trip_id)
    trip.kind, trip.pace, trip.turn, trip.not_before, trip.slot = kind, work.run.pace, NEVER, -NEVER, -NEVER
    trip.given = trip.door_wish = trip.door = NONE
    trip.locked = trip.departed = trip.door_begun = trip.door_pinned = trip.has_wishes = trip.rests_first = (
        False
    )
    trip.load = trip.weight = trip.km = trip.wished_depart = 0.0
    for bulk in range(BULKS):
        trip.bulk[bulk] = 0.0
    return trip_id


@kernel
def join_truck(work: Work, trip_id: int, truck_id: int, before: int) -> None:
    """Put a trip into a truck's rota, after the trip `before` or, with NONE, first."""
    trip, truck = edit_trip(work, trip_id), edit_truck(work, truck_id)
    trip.truck, trip.vehicle, trip.cold = truck_id, truck.vehicle, work.vehicles[truck.vehicle].cold
    after = truck.first if before == NONE else work.trips[before].after
    _follow(work, truck_id, before, trip_id)
    _follow(work, truck_id, trip_id, after)
    truck.made[trip.kind] += 1
    vehicle = edit_vehicle(work, truck.vehicle)
    home = work.stops[trip_id]
    if home.row != vehicle.home_row:
        edit_stop(work, trip_id).row = vehicle.home_row
        trip.km -= home.km_in
        trip.km += _join(work, home.prev, trip_id)
    while vehicle.spare < vehicle.end_truck and work.trucks[vehicle.spare].first != NONE:
        vehicle.spare += 1


@kernel
def leave_truck(work: Work, trip_id: int) -> None:
    trip = edit_trip(work, trip_id)
    truck = edit_truck(work, trip.truck)
    _follow(work, trip.truck, trip.before, trip.after)
    truck.made[trip.kind] -= 1
    if truck.first == NONE:
        truck.shift = 0.0
        vehicle = edit_vehicle(work, truck.vehicle)
        vehicle.spare = min(vehicle.spare, trip.truck)


@kernel
def _follow(work: Work, truck_id: int, first: int, second: int) -> None:
    if first == NONE:
        work.trucks[truck_id].first = second
    else:
        reshape(work, first)
        work.trips[first].after = second
    if second != NONE:
        reshape(work, second)
        work.trips[second].before = first


@kernel
def swap_trucks(work: Work, first_id: int, second_id: int) -> None:
    """Two trips of one kind, on different trucks, take each other's places."""
    first, second = work.trips[first_id], work.trips[second_id]
    truck, before, other_truck, other_before = first.truck, first.before, second.truck, second.before
    leave_truck(work, first_id)
    leave_truck(work, second_id)
    join_truck(work, first_id, other_truck, other_before)
    join_truck(work, second_id, truck, before)
