"""The road part of one trip, timed forwards from its departure. It needs no plan and no evaluation."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from solver.case.model import Case
from solver.case.rows import Site, Vehicle
from solver.plan.model import Stop
from solver.plan.violation import TOLERANCE


class Way(NamedTuple):
    """A trip's stops in order, and how long its parts take."""

    sites: Sequence[Site]
    drives: Sequence[float]
    """Minutes of the leg to each stop, then of the leg home."""
    services: Sequence[float]

    @classmethod
    def of(cls, case: Case, vehicle: Vehicle, loads: Mapping[str, float]) -> "Way":
        """To the sites of `loads` in order. As in the evaluator, a closed leg takes no time."""
        sites, path = [case.site[site] for site in loads], [case.dock.id, *loads, case.dock.id]
        drives = (driving_min(case, vehicle, *leg) for leg in pairwise(path))
        services = [service_min(site, loads[site.id]) for site in sites]
        return cls(sites, [0.0 if math.isinf(minutes) else minutes for minutes in drives], services)

    def stops(self, starts: Sequence[float]) -> tuple[Stop, ...]:
        return tuple(Stop(site.id, start) for site, start in zip(self.sites, starts, strict=True))


class Drive(NamedTuple):
    arrivals: list[float]
    starts: list[float]
    back: float


def drive(
    way: Way, depart: float, earliest: Sequence[float] | None = None, planned: Sequence[float] | None = None
) -> Drive:
    """Serves each stop as soon as it can, but not before its `earliest` time, by default when it opens.

    A `planned` start stands unless it is too early. Lateness is left for the caller to judge.
    """
    time, arrivals, starts = depart, [], []
    for index, site in enumerate(way.sites):
        arrivals.append(time + way.drives[index])
        time = max(arrivals[-1], opening(site) if earliest is None else earliest[index])
        if planned is not None:
            time = not_before(planned[index], time)
        starts.append(time)
        time += way.services[index]
    return Drive(arrivals, starts, time + way.drives[-1])


def minutes_too_late(way: Way, driven: Drive, home_by: float) -> float:
    """After the sites close, and after the truck must be back."""
    late = (max(0.0, start - closing(site)) for site, start in zip(way.sites, driven.starts, strict=True))
    return sum(late) + max(0.0, driven.back - home_by)


def patient_starts(way: Way, home_by: float) -> list[float]:
    """The `earliest` times of a driver who waits for a wanted window, while that makes no later stop late."""
    earliest, latest = [opening(site) for site in way.sites], home_by
    for index, site in reversed(list(enumerate(way.sites))):
        onward = way.services[index] + way.drives[index + 1]
        latest = min(
            latest - onward, closing(site), math.inf if site.wanted_until is None else site.wanted_until
        )
        if site.wanted_from is not None:
            earliest[index] = max(earliest[index], min(site.wanted_from, latest))
    return earliest


def driving_min(case: Case, vehicle: Vehicle, origin: str, destination: str) -> float:
    """Infinite where the leg is closed."""
    return case.leg(origin, destination)[0] / vehicle.speed_factor


def service_min(site: Site, load: float) -> float:
    return site.service_min + site.service_min_per_unit * load


def opening(site: Site) -> float:
    return -math.inf if site.opens is None else site.opens


def closing(site: Site) -> float:
    return math.inf if site.closes is None else site.closes


def not_before(planned: float | None, earliest: float) -> float:
    """A planned time stands, rounding and all, unless it is too early."""
    return planned if planned is not None and planned >= earliest - TOLERANCE else earliest
