"""Keeps the trips that a search comes across, and builds a plan from a choice of them."""

import numpy as np

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.figures import (
    CO2,
    COST,
    FAULTS,
    LATENESS,
    OVERLOAD,
    SHIFT,
    SPOILED,
    TIME_CO2,
    TIME_COST,
    TRIP_FIGURES,
)
from solver.methods.search.kernels.journal import TRIPS
from solver.methods.search.kernels.routes import join_truck, link_stop, open_trip, unlink_stop
from solver.methods.search.kernels.tables import DELIVERY, DUST, NONE, Work

PROBES = 8


@kernel
def pool_changed_trips(work: Work) -> None:
    for entry in range(work.journal_sizes[TRIPS]):
        trip_id = work.journal[TRIPS, entry]
        trip = work.trips[trip_id]
        figures = trip.figures
        breaches = figures[OVERLOAD] + figures[FAULTS] + figures[LATENESS] + figures[SPOILED]
        if trip.kind == DELIVERY and breaches < DUST and work.trucks[trip.truck].shift <= work.aim.cap[SHIFT]:
            _pool(work, trip_id)


@kernel
def _pool(work: Work, trip_id: int) -> None:
    """Of trips with the same sites and type of truck, the cheapest is kept."""
    trip, run = work.trips[trip_id], work.run
    key, stop_id = _scrambled(-1 - trip.vehicle), work.stops[trip_id].next
    while stop_id != trip_id:
        key, stop_id = key ^ _scrambled(work.stops[stop_id].site), work.stops[stop_id].next
    energy = work.aim.weight[COST] * trip.figures[TIME_COST] + work.aim.weight[CO2] * trip.figures[TIME_CO2]
    for figure in range(TRIP_FIGURES):
        energy += work.aim.weight[figure] * trip.figures[figure]
    for probe in range(PROBES):
        pooled = work.pool[(key + probe) & (len(work.pool) - 1)]
        if pooled.stops == 0 and run.pooled_sites + trip.stops <= len(work.pooled_sites):
            pooled.key, pooled.vehicle, pooled.stops, pooled.energy = key, trip.vehicle, trip.stops, 1e300
            pooled.first, pooled.plan_energy = run.pooled_sites, 1e300
            run.pooled_sites += trip.stops
        if pooled.key == key and pooled.stops == trip.stops:
            pooled.plan_energy = min(pooled.plan_energy, run.energy)
            if energy < pooled.energy - DUST:
                pooled.energy = energy
                _write_sites(work, trip_id, pooled.first)
            return


@kernel
def _scrambled(number: int) -> int:
    """As in splitmix64."""
    bits = np.uint64(number + 1000) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    return int(np.int64((bits ^ (bits >> np.uint64(27))) >> np.uint64(2)))


@kernel
def _write_sites(work: Work, trip_id: int, position: int) -> None:
    stop_id = work.stops[trip_id].next
    while stop_id != trip_id:
        work.pooled_sites[position] = work.stops[stop_id].site
        position, stop_id = position + 1, work.stops[stop_id].next


@kernel
def impose_trips(work: Work) -> None:
    """In place of all the plan's trips. Stops that are not imposed are left loose."""
    for site_id in range(work.rules.routed_sites):
        if work.sites[site_id].first_stop != NONE:
            unlink_stop(work, work.sites[site_id].first_stop)
    trip_id = NONE
    for entry in range(work.run.imposed):
        imposed = work.imposed[entry]
        if imposed.vehicle != NONE:
            trip_id = open_trip(work, DELIVERY)
            join_truck(work, trip_id, work.vehicles[imposed.vehicle].spare, NONE)
        link_stop(work, work.sites[imposed.site].first_stop, work.stops[trip_id].prev)
