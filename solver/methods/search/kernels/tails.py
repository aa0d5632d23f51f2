"""Trips trade their last stops, split or join: changes that no ruin is large enough for."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.dice import below, chance
from solver.methods.search.kernels.routes import join_truck, link_stop, open_trip, unlink_stop
from solver.methods.search.kernels.tables import NONE, Work

NEAR_SITES = 12


@kernel
def trade_tails(work: Work, site_id: int) -> None:
    stop_id = work.sites[site_id].first_stop
    if stop_id == NONE or not _is_free(work, work.stops[stop_id].trip):
        return
    if work.rules.mixed_fleet and chance(work, 0.5):
        _cut(work, work.stops[stop_id].trip)
        return
    stop, near, place, least = work.stops[stop_id], work.neighbours[site_id], NONE, 1e300
    for rank in range(1, min(NEAR_SITES, len(near))):
        other_id = NONE if near[rank] == NONE else work.sites[near[rank]].first_stop
        if other_id == NONE or work.stops[other_id].trip == stop.trip or chance(work, 0.3):
            continue
        other, before = work.stops[other_id], work.stops[stop.prev]
        after = work.stops[other.next]
        km = work.km[other.row, stop.row] + work.km[before.row, after.row] - stop.km_in - after.km_in
        if km < least and other.opens <= stop.closes and before.opens <= after.latest:
            place, least = other_id, km
    if place == NONE or not _is_free(work, work.stops[place].trip):
        return
    trip_id, other_trip = stop.trip, work.stops[place].trip
    if work.rules.mixed_fleet and chance(work, 0.3):
        stop_id, place = work.stops[trip_id].next, work.stops[other_trip].prev
    last = work.stops[trip_id].prev
    if work.stops[place].next != other_trip:
        _move_run(work, work.stops[place].next, work.stops[other_trip].prev, last)
    _move_run(work, stop_id, last, place)


@kernel
def _is_free(work: Work, trip_id: int) -> bool:
    """Whether its stops may go to any other trip: none is pinned down, and none shares its site."""
    stop_id, free = work.stops[trip_id].next, not work.trips[trip_id].locked
    while free and stop_id != trip_id:
        stop = work.stops[stop_id]
        free, stop_id = stop.twin == NONE and work.sites[stop.site].first_stop == stop_id, stop.next
    return free


@kernel
def _cut(work: Work, trip_id: int) -> None:
    """An idle truck takes as many of the trip's last stops as it holds."""
    trip, vehicle = work.trips[trip_id], work.vehicles[below(work, len(work.vehicles))]
    if vehicle.spare == vehicle.end_truck or vehicle.allowed[trip.kind] == 0:
        return
    if work.totals.end_trip == len(work.trips):
        return
    last = work.stops[trip_id].prev
    first, load = last, work.stops[last].load
    while (
        work.stops[first].prev != trip_id
        and load + work.stops[work.stops[first].prev].load <= vehicle.capacity
    ):
        first = work.stops[first].prev
        load += work.stops[first].load
    new_trip = open_trip(work, trip.kind)
    join_truck(work, new_trip, vehicle.spare, NONE)
    _move_run(work, first, last, new_trip)


@kernel
def _move_run(work: Work, first: int, last: int, place: int) -> None:
    while place != last:
        following = work.stops[first].next
        unlink_stop(work, first)
        link_stop(work, first, place)
        place, first = first, following
