"""Chooses the site that a ruin spreads from."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.dice import below, chance
from solver.methods.search.kernels.figures import LATENESS, OVERLOAD, SPOILED
from solver.methods.search.kernels.goods import trip_at
from solver.methods.search.kernels.tables import DELIVERY, NEVER, NONE, PICKUP, Work


@kernel
def site_on(work: Work, trip_id: int) -> int:
    """A random site of a trip; of any trip, if this one has no route."""
    if trip_id < work.rules.first_trip:
        first = work.rules.customers if work.run.pickups_only else 0
        return first + below(work, work.rules.routed_sites - first)
    stop = work.stops[work.stops[trip_id].next]
    for _ in range(below(work, work.trips[trip_id].stops)):
        stop = work.stops[stop.next]
    return stop.site


@kernel
def troubled_site(work: Work) -> int:
    """A site on a trip that breaks a rule, or the supplier whose goods that trip waits for."""
    trip_id = _troubled_trip(work)
    if trip_id != NONE and work.trips[trip_id].kind == DELIVERY and work.rules.coupled and chance(work, 0.4):
        site_id = _last_supplier(work, trip_id)
        if site_id != NONE:
            return site_id
    return site_on(work, trip_id)


@kernel
def _troubled_trip(work: Work) -> int:
    first, excess = work.rules.first_trip, work.run.kept_excess
    count = work.totals.end_trip - first
    start = below(work, count)
    for offset in range(count if max(excess[OVERLOAD], excess[LATENESS], excess[SPOILED]) > 1e-6 else 0):
        trip_id = first + (start + offset) % count
        figures = work.trips[trip_id].figures
        if figures[OVERLOAD] + figures[LATENESS] + figures[SPOILED] > 1e-7:
            return trip_id
    return NONE


@kernel
def _last_supplier(work: Work, trip_id: int) -> int:
    site_id, latest, stop_id = NONE, -NEVER, work.stops[trip_id].next
    while stop_id != trip_id:
        lot_id = work.stops[stop_id].first_lot
        while lot_id != NONE:
            lot = work.lots[lot_id]
            feeder, lot_id = work.trips[trip_at(work, lot, PICKUP)], lot.next[DELIVERY]
            if feeder.kind == PICKUP and feeder.release > latest:
                site_id, latest = work.stops[lot.stop[PICKUP]].site, feeder.release
        stop_id = work.stops[stop_id].next
    return site_id
