"""Each trip as a job to be timed: how long its parts take, and what it must wait for."""

from dataclasses import dataclass, field
from itertools import pairwise

from solver.case.model import Case
from solver.plan.model import Trip
from solver.plan.timeline import Timeline, TripFigures
from solver.timing.dock import handling_min
from solver.timing.road import Way


@dataclass
class TripWork:
    trip: Trip
    way: Way
    """Empty for an arrival."""
    handling: float | None
    """Minutes at a door; None if it has nothing to unload or load."""
    follows: str | None = None
    """The truck's trip before this one."""
    draws_on: list[str] = field(default_factory=list)
    """Inbound trips whose unloaded goods it loads."""
    feeds: list[str] = field(default_factory=list)
    """Delivery trips that load what it unloads."""


def jobs_of(case: Case, timeline: Timeline) -> dict[str, TripWork]:
    jobs = {name: _job(case, figures) for name, figures in timeline.trips.items()}
    for rota in timeline.trucks.values():
        for earlier, later in pairwise(rota):
            jobs[later.trip.id].follows = earlier.trip.id
    crossings = ((item.lot.inbound, item.lot.outbound) for item in timeline.lots if not item.on_board)
    for inbound, outbound in dict.fromkeys(crossings):
        if inbound is not None:
            jobs[outbound].draws_on.append(inbound)
            jobs[inbound].feeds.append(outbound)
    return jobs


def _job(case: Case, figures: TripFigures) -> TripWork:
    trip, load = figures.trip, figures.handled_load
    stops, way = figures.stops, Way([], [], [])
    if trip.depart is not None:
        services = [stop.site.service_minutes(stop.load, stop.returns) for stop in stops]
        sites, returns = [stop.site for stop in stops], [stop.returns for stop in stops]
        way = Way.along(case, sites, figures.free_minutes, services, returns)
    return TripWork(trip, way, handling_min(case, trip.kind, load) if load else None)
