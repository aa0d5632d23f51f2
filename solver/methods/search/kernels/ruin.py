"""Takes strings of stops out of neighbouring trips, as in Christiaens and Vanden Berghe (2020)."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.dice import below, chance, uniform
from solver.methods.search.kernels.goods import pour
from solver.methods.search.kernels.journal import edit_trip
from solver.methods.search.kernels.routes import stop_at, unlink_stop
from solver.methods.search.kernels.tables import DELIVERY, NONE, PICKUP, Work


@kernel
def loosen(work: Work, stop_id: int) -> None:
    """Take a stop out of its trip. The loose lots of one site stay together."""
    loose_twin = stop_at(work, work.stops[stop_id].site, NONE) if work.rules.flexible else NONE
    unlink_stop(work, stop_id)
    if loose_twin != NONE:
        pour(work, stop_id, loose_twin)


@kernel
def ruin_around(work: Work, site_id: int) -> None:
    side, totals = work.sites[site_id].side, work.totals
    trips = max(1, totals.end_trip - work.rules.first_trip)
    stops = totals.stops[PICKUP] + (0 if work.run.pickups_only else totals.stops[DELIVERY])
    longest = min(work.tuning.string_length, max(1.0, stops / trips))
    removals = min(work.tuning.removals, 1 + 0.4 * totals.stops[side])
    strings = int(1 + uniform(work) * max(1.0, 4 * removals / (1 + longest) - 1))
    whole_trip = chance(work, work.tuning.empty_trip_chance)
    work.run.stamp += 1
    for near_id in work.neighbours[site_id]:
        if near_id == NONE or strings <= 0:
            return
        stop_id = _untouched_stop_at(work, near_id)
        while stop_id != NONE:
            trip_id = work.stops[stop_id].trip
            size = work.trips[trip_id].stops
            work.seen[trip_id] = work.run.stamp
            if work.rules.soft and chance(work, 0.1):
                edit_trip(work, trip_id).pace = work.run.pace
            length = int(1 + uniform(work) * min(size, longest))
            _remove_string(work, stop_id, size if whole_trip and size < 3 * longest else min(size, length))
            strings, whole_trip = strings - 1, False
            stop_id = _untouched_stop_at(work, near_id)


@kernel
def _untouched_stop_at(work: Work, site_id: int) -> int:
    """Where a site has many stops, a few are taken at random."""
    stop_id = work.sites[site_id].first_stop
    while stop_id != NONE:
        trip_id = work.stops[stop_id].trip
        untouched = (
            trip_id != NONE and work.seen[trip_id] != work.run.stamp and not work.trips[trip_id].locked
        )
        if untouched and (work.stops[stop_id].twin == NONE or chance(work, 0.7)):
            return stop_id
        stop_id = work.stops[stop_id].twin
    return NONE


@kernel
def _remove_string(work: Work, stop_id: int, length: int) -> None:
    """Remove `length` stops from around this one; half the time, a run in their middle stays."""
    trip_id = work.stops[stop_id].trip
    size, spared = work.trips[trip_id].stops, 0
    if 1 < length < size and chance(work, 0.5):
        spared = 1
        while length + spared < size and chance(work, work.tuning.spare_chance):
            spared += 1
    span, ahead, last = length + spared, 0, stop_id
    while ahead < span - 1 and work.stops[last].next != trip_id:
        ahead, last = ahead + 1, work.stops[last].next
    behind, first = 0, stop_id
    wanted_behind = span - 1 - below(work, ahead + 1)
    while behind < wanted_behind and work.stops[first].prev != trip_id:
        behind, first = behind + 1, work.stops[first].prev
    spared_from = 1 + below(work, length - 1)
    for position in range(span):
        following = work.stops[first].next
        if not spared_from <= position < spared_from + spared:
            loosen(work, first)
        first = following
