"""The road part of one trip, timed forwards from its departure. It needs no plan and no evaluation."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from solver.case.model import Case
from solver.case.rows import Site, Vehicle, Window
from solver.case.traffic import Traffic
from solver.plan.model import Stop
from solver.plan.violation import TOLERANCE
from solver.timing.driver import NO_TRAFFIC, Driver


class Way(NamedTuple):
    """A trip's stops in order, and how long its parts take."""

    sites: Sequence[Site]
    drives: Sequence[float]
    """Free-flow minutes of the leg to each stop, then of the leg home, which is 0 for a one-way truck."""
    services: Sequence[float]
    returns: Sequence[float] = ()
    windows: Sequence[Sequence[Window]] = ()
    """When each service may start. Without these, between its site's `opens` and `closes`."""
    clock: Traffic = NO_TRAFFIC

    @classmethod
    def of(
        cls,
        case: Case,
        vehicle: Vehicle,
        loads: Mapping[str, float],
        returns: Mapping[str, float] | None = None,
    ) -> "Way":
        """To the sites of `loads` in order. As in the evaluator, a closed leg takes no time."""
        sites = [case.site[site] for site in loads]
        path = [case.dock.id, *loads, *([] if vehicle.one_way else [case.dock.id])]
        legs = (driving_min(case, vehicle, *leg) for leg in pairwise(path))
        taken = [returns.get(site, 0.0) if returns else 0.0 for site in loads]
        services = list(map(Site.service_minutes, sites, loads.values(), taken))
        return cls.along(case, sites, [0.0 if math.isinf(leg) else leg for leg in legs], services, taken)

    @classmethod
    def along(
        cls,
        case: Case,
        sites: Sequence[Site],
        drives: Sequence[float],
        services: Sequence[float],
        returns: Sequence[float],
    ) -> "Way":
        """`drives` may lack the leg home."""
        has_lists = case.settings.windows_bound == "end" or any(site.windows for site in sites)
        windows = list(map(case.start_windows, sites, services)) if has_lists else []
        return cls(sites, [*drives, 0.0][: len(sites) + 1], services, returns, windows, case.road_clock)

    def onward(self, first: int) -> "Way":
        """For a truck that has reached this stop."""
        drives = [0.0, *self.drives[first + 1 :]]
        later = self.services[first:], self.returns[first:], self.windows[first:]
        return Way(self.sites[first:], drives, *later, self.clock)

    def stops(self, starts: Sequence[float]) -> tuple[Stop, ...]:
        returns = self.returns or [0.0] * len(starts)
        return tuple(Stop(site.id, *rest) for site, *rest in zip(self.sites, starts, returns, strict=True))

    def first_start(self, index: int, time: float) -> float:
        """From `time` on. A missed window waits for the next; after the last there is nothing to wait for."""
        for opens, closes in self.windows[index] if self.windows else ():
            if time <= closes + TOLERANCE:
                return time if time >= opens - TOLERANCE else opens
        return time

    def last_start(self, index: int, since: float = math.inf) -> float:
        """In the last window that has opened by `since`. Midnight where the service fits no window."""
        if not self.windows:
            return closing(self.sites[index])
        return max((end for start, end in self.windows[index] if start <= since + TOLERANCE), default=0.0)


class Drive(NamedTuple):
    arrivals: list[float]
    starts: list[float]
    back: float


def drive(
    way: Way,
    depart: float,
    earliest: Sequence[float] | None = None,
    planned: Sequence[float] | None = None,
    driver: Driver | None = None,
) -> Drive:
    """Serves each stop as soon as it can, but not before its `earliest` time, by default when it opens.

    A `planned` start stands unless it is too early. Lateness is left for the caller to judge.
    A `driver` takes breaks on the way, and is left as the trip ends.
    """

    def start_from(index: int, time: float) -> float:
        time = max(time, opening(way.sites[index]) if earliest is None else earliest[index])
        return way.first_start(index, time if planned is None else not_before(planned[index], time))

    leg = partial(driver.drive, clock=way.clock) if driver else way.clock.arrive
    time, arrivals, starts = depart, [], []
    for index, service in enumerate(way.services):
        arrivals.append(leg(time, way.drives[index]))
        time = driver.work(partial(start_from, index), service) if driver else start_from(index, arrivals[-1])
        starts.append(time)
        time += service
    return Drive(arrivals, starts, leg(time, way.drives[-1]))


def minutes_too_late(way: Way, driven: Drive, home_by: float) -> float:
    """After the sites close, and after the truck must be back."""
    late = (max(0.0, start - way.last_start(index)) for index, start in enumerate(driven.starts))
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


def opening(site: Site) -> float:
    return -math.inf if site.opens is None else site.opens


def closing(site: Site) -> float:
    return math.inf if site.closes is None else site.closes


def not_before(planned: float | None, earliest: float) -> float:
    """A planned time stands, rounding and all, unless it is too early."""
    return planned if planned is not None and planned >= earliest - TOLERANCE else earliest
