"""Proofs that promised times cannot be kept, from windows and the least driving times."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from solver.case.features import Scope
from solver.case.model import Case
from solver.case.rows import Site
from solver.case.schema import features
from solver.plan.begun import trip_has_begun
from solver.plan.model import Pin, Plan, Trip, Truck, truck_label
from solver.plan.violation import TOLERANCE
from solver.proofs.proof import KNOWN_RULES
from solver.wording import apart, clock, duration

SCOPE = Scope("A proof about promised times", KNOWN_RULES)

Conflict = tuple[list[Pin], str]


def promise_conflicts(case: Case, plan: Plan, pins: Sequence[Pin], now: float | None) -> Iterator[Conflict]:
    """`pins` must name only things that the case and the plan have."""
    promises = {pin.site: pin for pin in pins if pin.kind == "time" and pin.site}
    if not promises or not case.vehicles or SCOPE.lacks(features(case)):
        return
    under_way = {site for trip in plan.trips if trip_has_begun(trip, now) for site in trip.sites}
    least = _least_minutes(case, [case.dock.id, *promises])
    for site, pin in promises.items():
        if site not in under_way and (reason := _out_of_reach(case, case.site[site], _time(pin), least, now)):
            yield [pin], reason
    for pin in pins:
        if pin.kind == "trip":
            yield from _along_trip(case, pin, plan.trip[pin.trip or ""], promises)
    yield from _on_one_truck(case, pins, promises, least)


def _least_minutes(case: Case, sites: list[str]) -> dict[tuple[str, str], float]:
    """Shortest paths, since a detour can be quicker than the direct leg, in the lightest traffic."""
    from scipy.sparse.csgraph import csgraph_from_dense, dijkstra  # slow to load, and seldom needed

    rows = [case.site_index[site] for site in sites]
    table = dijkstra(csgraph_from_dense(case.legs.minutes, null_value=np.inf), indices=rows)[:, rows]
    table *= case.road_clock.least_factor
    return {(a, b): float(table[i, j]) for i, a in enumerate(sites) for j, b in enumerate(sites)}


def _out_of_reach(
    case: Case, site: Site, time: float, least: dict[tuple[str, str], float], now: float | None
) -> str | None:
    if site.opens is not None and time < site.opens - TOLERANCE:
        return f"it opens at {clock(site.opens)}"
    if site.closes is not None and time > site.closes + TOLERANCE:
        return f"it closes at {clock(site.closes)}"
    windows = case.start_windows(site, max(0.0, site.service_min - TOLERANCE))
    if not any(first - TOLERANCE <= time <= last + TOLERANCE for first, last in windows):
        must_end = case.settings.windows_bound == "end"
        return "its service would not lie inside a window" if must_end else "that is outside its windows"
    fastest = max(vehicle.speed_factor for vehicle in case.vehicles)
    out, home = least[case.dock.id, site.id] / fastest, least[site.id, case.dock.id] / fastest
    home = 0.0 if any(vehicle.one_way for vehicle in case.vehicles) else home
    if np.isinf(out + home):
        return "no open road leads there and back"
    ready = min(case.vehicle_hours(vehicle)[0] for vehicle in case.vehicles)
    earliest = max(ready, _goods_ready(case, site), ready if now is None else now) + out
    if time < earliest - TOLERANCE:
        return f"no truck can be there before {clock(earliest)}"
    end = max(case.vehicle_hours(vehicle)[1] for vehicle in case.vehicles)
    if time + site.service_min + home > end + TOLERANCE:
        return f"no truck could be back by {clock(end)}"
    return None


def _goods_ready(case: Case, site: Site) -> float:
    """A time before which some goods that the site must get cannot have been unloaded."""
    settings = case.settings

    def released(source: str) -> float:
        unloading = settings.yard_min + settings.unload_min
        return case.arrives(source) + unloading if source in case.arrival else settings.start

    needed = (order for order in case.orders if order.customer == site.id and order.least_quantity)
    return max((min(map(released, case.sources_for(order))) for order in needed), default=settings.start)


def _along_trip(case: Case, pin: Pin, trip: Trip, promises: dict[str, Pin]) -> Iterator[Conflict]:
    """A pinned trip keeps its stop order, so each promise on it bounds the later stops."""
    if trip.vehicle is None or not all(site in case.site for site in trip.sites):
        return
    last: Pin | None = None
    here, leaves = case.dock.id, case.vehicle_hours(case.vehicle[trip.vehicle])[0]
    for site in (case.site[name] for name in trip.sites):
        drive = case.leg(here, site.id)[0] * case.road_clock.least_factor
        start = leaves + drive / case.vehicle[trip.vehicle].speed_factor
        if np.isinf(start):
            return
        start = start if site.opens is None else max(start, site.opens)
        promise = promises.get(site.id)
        involved = [each for each in (pin, last, promise) if each]
        limit = _time(promise) if promise else site.closes
        if limit is not None and start > limit + TOLERANCE and len(involved) > 1:
            closing = "" if promise else f", and it closes at {clock(limit)}"
            yield involved, f"that trip cannot reach {site.label} before {clock(start)}{closing}"
            return
        if promise:
            last, start = promise, _time(promise)
        here, leaves = site.id, start + site.service_min


def _on_one_truck(
    case: Case, pins: Sequence[Pin], promises: dict[str, Pin], least: dict[tuple[str, str], float]
) -> Iterator[Conflict]:
    bound: dict[Truck, list[tuple[Pin, Pin]]] = defaultdict(list)
    for pin in pins:
        if pin.kind == "truck" and pin.site in promises:
            bound[pin.vehicle or "", pin.number or 0].append((pin, promises[pin.site]))
    for truck, pairs in bound.items():
        for first, second in combinations(sorted(pairs, key=lambda pair: _time(pair[1])), 2):
            origin, destination = case.site[first[0].site or ""], case.site[second[0].site or ""]
            speed, gap = case.vehicle[truck[0]].speed_factor, _time(second[1]) - _time(first[1])
            needed = origin.service_min + least[origin.id, destination.id] / speed
            if gap <= TOLERANCE:
                needed = min(needed, destination.service_min + least[destination.id, origin.id] / speed)
            if gap + TOLERANCE < needed < np.inf:
                needs, has = apart(duration, needed, gap)
                reason = f"{truck_label(truck)} needs {needs} between them, and has {has}"
                yield [*first, *second], reason


def _time(pin: Pin) -> float:
    assert pin.time is not None
    return pin.time
