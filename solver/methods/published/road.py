"""The times of a route on the road."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from solver.case.model import Case
from solver.case.rows import Site, Vehicle
from solver.plan.model import Stop


class Drive(NamedTuple):
    depart: float
    stops: tuple[Stop, ...]
    back: float


def drive(case: Case, vehicle: Vehicle, loads: Mapping[str, float], ready: float, patient: bool) -> Drive:
    """Serves the sites of `loads` in order, as early as their hard windows allow.

    A `patient` driver also waits for a soft window to open, for as long as that makes no later stop late.
    """
    sites = [case.site[site] for site in loads]
    path = [case.dock.id, *loads, case.dock.id]
    # The evaluator reports a closed leg, and counts no time for it.
    legs = [0.0 if math.isinf(m) else m / vehicle.speed_factor for m, _ in map(case.leg, path, path[1:])]
    onward = [service_min(site, loads[site.id]) + leg for site, leg in zip(sites, legs[1:], strict=True)]
    opens = [-math.inf if site.opens is None else site.opens for site in sites]
    if patient:
        latest = case.vehicle_hours(vehicle)[1]
        for index, site in reversed(list(enumerate(sites))):
            latest = min(latest - onward[index], _or_never(site.closes), _or_never(site.wanted_until))
            if site.wanted_from is not None:
                opens[index] = max(opens[index], min(site.wanted_from, latest))
    now, stops = ready + legs[0], []
    for site, earliest, minutes in zip(sites, opens, onward, strict=True):
        stops.append(Stop(site.id, max(now, earliest)))
        now = stops[-1].start + minutes
    # A truck that would only stand at its first stop leaves later, unless time on the dock has a price.
    depart = ready if case.settings.holding_cost else max(ready, stops[0].start - legs[0])
    return Drive(depart, tuple(stops), now)


def service_min(site: Site, load: float) -> float:
    return site.service_min + site.service_min_per_unit * load


def _or_never(time: float | None) -> float:
    return math.inf if time is None else time
