"""The best that could happen to an order if it had the dock and the fleet to itself."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.case.hours import Hours
from solver.case.model import Case
from solver.case.rows import Order, Product, Site, Vehicle, Window
from solver.proofs.proof import MARGIN, carriers

Minutes = NDArray[np.float64]
Drives = Callable[[Case, Vehicle, str, float], tuple[Minutes, Minutes]]
"""For a vehicle and a kind of trip: free-flow minutes out to each site, and back from it.

The last argument is how many of those a minute of service on the way counts for."""


class Stint(NamedTuple):
    """The least that a part of a shift takes, when the roads are at their quickest."""

    work: float
    driving: float

    def plus(self, work: float, driving: float = 0.0) -> "Stint":
        return Stint(self.work + work, self.driving + driving)

    def breaks(self, hours: Hours) -> int:
        if not hours.needs_breaks or math.isinf(self.work):
            return 0
        by_driving = (self.driving - MARGIN) / hours.break_after_driving_min
        return max(1, math.ceil(max(by_driving, (self.work - MARGIN) / hours.break_after_work_min))) - 1

    def minutes(self, hours: Hours) -> float:
        return self.work + self.breaks(hours) * hours.break_min


@dataclass(frozen=True)
class Inbound:
    """One way for goods to reach the dock, at its earliest and freshest."""

    ready: float
    """At a shipping door or, if they stay on board, ready to leave."""
    aged: float
    """Freshness lost by then."""
    idle_rate: float = 0.0
    """The least freshness lost for each minute of delay; nil where the goods can start later instead."""
    stays_on: str | None = None
    """The type of truck that keeps them on board."""
    slack: float = 0.0
    """The delay that a later booking takes up at no loss."""
    unloaded: bool = False


@dataclass(frozen=True)
class Delivery:
    """Bounds on one order's delivery by one type of truck. No plan does better on any of them."""

    arrive: float
    back: float
    shift: float
    freshness: float
    driving: float
    breaks: int
    dwell: float


class BestCase:
    def __init__(self, case: Case, drives: Drives) -> None:
        self.case = case
        self._drives = cache(lambda vehicle, kind, toll: drives(case, case.vehicle[vehicle], kind, toll))
        self._stints = cache(self._find_stints)
        # Most cases need no count of the driving alone, which takes a second search for shortest ways.
        self._counts_driving = bool(case.road_clock) or any(
            truck.hours.needs_breaks or truck.hours.max_driving_min < math.inf for truck in case.vehicles
        )
        self._inbound = cache(lambda source, product: list(self._ways_in(source, case.product[product])))
        self.transfer = min([case.settings.transfer_min, *(row.minutes for row in case.door_transfers)])
        self._receiving, self._shipping = self._door_opens("pickup"), self._door_opens("delivery")

    def stints(self, vehicle: Vehicle, kind: str, site: Site) -> tuple[Stint, Stint]:
        """The way out and the way home."""
        return self._stints(vehicle.id, kind, self.case.site_index[site.id])

    def _find_stints(self, vehicle: str, kind: str, site: int) -> tuple[Stint, Stint]:
        factor = self.case.road_clock.least_factor
        work = [factor * float(way[site]) for way in self._drives(vehicle, kind, 1 / factor)]
        driving = [0.0, 0.0]
        if self._counts_driving:
            driving = [factor * float(way[site]) for way in self._drives(vehicle, kind, 0.0)]
        out, home = map(Stint, work, driving)
        return out, Stint(0.0, 0.0) if self.case.vehicle[vehicle].one_way else home

    def round_trip(self, vehicle: Vehicle, kind: str, site: Site, standing: float = 0.0) -> Stint:
        out, home = self.stints(vehicle, kind, site)
        return out.plus(standing).plus(*home)

    def reaches(self, vehicle: Vehicle, stint: Stint, leaves: float) -> float:
        """Leaving later never arrives earlier, so the traffic met from `leaves` on gives a bound too."""
        clock, ends = self.case.road_clock, leaves + stint.minutes(vehicle.hours)
        if not clock or math.isinf(ends):
            return ends
        return max(ends, clock.arrive(leaves, stint.driving / clock.least_factor))

    def windows(self, site: Site, service: float) -> list[Window]:
        return self.case.start_windows(site, max(0.0, service - MARGIN / 10))

    def served(self, site: Site, service: float, arrive: float) -> float:
        """The earliest start of service; `arrive` itself where every window is past."""
        starts = (first for first, last in self.windows(site, service) if arrive <= last + MARGIN)
        return max(arrive, next(starts, arrive))

    def too_late(self, site: Site, service: float, arrive: float) -> float:
        """The minutes by which the last window is missed."""
        return arrive - max((last for _, last in self.windows(site, service)), default=-math.inf)

    def ways_in(self, order: Order) -> list[Inbound]:
        return [
            replace(way, aged=way.aged + lost) if (lost := self.case.lost_beforehand(order, source)) else way
            for source in self.case.sources_for(order)
            for way in self._inbound(source, order.product)
        ]

    def pickup_arrives(self, vehicle: Vehicle, supplier: Site) -> float:
        out = self.stints(vehicle, "pickup", supplier)[0]
        return self.reaches(vehicle, out, self.case.vehicle_hours(vehicle)[0])

    def pickup_back(self, vehicle: Vehicle, supplier: Site) -> float:
        served = self.served(supplier, supplier.service_min, self.pickup_arrives(vehicle, supplier))
        return self.reaches(
            vehicle, self.stints(vehicle, "pickup", supplier)[1], served + supplier.service_min
        )

    def delivery(
        self, site: Site, order: Order | None, vehicle: Vehicle, loaded: float, service: float
    ) -> Delivery:
        """`loaded` is the least that the trip takes on at a door, if any. No order: returns alone."""
        case, settings, hours = self.case, self.case.settings, vehicle.hours
        product = case.product[order.product] if order else Product("")
        way_out, way_home = self.stints(vehicle, "delivery", site)
        out, starts = way_out.minutes(hours), case.vehicle_hours(vehicle)[0]
        on_dock = product.ageing_rate(settings.chilled_dock)
        on_road = product.ageing_rate(vehicle.keeps_cold(product))
        departs = least_loading = dwell = math.inf
        freshness = -math.inf
        for way in self.ways_in(order) if order else [Inbound(starts, 0.0, stays_on=vehicle.id)]:
            if way.stays_on is None:
                loading = settings.load_min + settings.load_min_per_unit * loaded
                leaves = max(way.ready, starts, self._shipping) + loading
            elif way.stays_on == vehicle.id:
                loading, leaves = 0.0, way.ready
            else:
                continue
            if math.isfinite(there := self.reaches(vehicle, way_out, leaves)):
                delay = max(0.0, self.served(site, service, there) - (way.ready + loading + out) - way.slack)
                aged = way.aged + loading * on_dock + out * on_road + delay * min(way.idle_rate, on_road)
                departs, freshness = min(departs, leaves), max(freshness, 1 - aged)
                least_loading = min(least_loading, loading)
                dwell = min(dwell, self.transfer + loading if way.unloaded else 0.0)
        arrive, trip = (
            self.reaches(vehicle, way_out, departs),
            self.round_trip(vehicle, "delivery", site, service),
        )
        back = self.reaches(vehicle, way_home, self.served(site, service, arrive) + service)
        back, at_work = max(back, departs + trip.minutes(hours)), trip.plus(least_loading)
        shift = max(at_work.minutes(hours), back - starts if settings.shift_from == "start" else 0.0)
        return Delivery(arrive, back, shift, freshness, trip.driving, at_work.breaks(hours), dwell)

    def unloaded(self, arrival: str, arrives: float) -> float:
        settings = self.case.settings
        begins = max(arrives + settings.yard_min, self._receiving)
        return begins + settings.unload_min + settings.unload_min_per_unit * self.case.arrival_load[arrival]

    def _door_opens(self, kind: str) -> float:
        case = self.case
        opens = [case.door_hours(door)[0] for door in case.doors if door.serves(kind)]
        return min(opens, default=math.inf if case.doors else case.settings.start)

    def _ways_in(self, source: str, product: Product) -> Iterator[Inbound]:
        case, settings = self.case, self.case.settings
        on_dock = product.ageing_rate(settings.chilled_dock)
        if source == case.dock.id:
            yield Inbound(settings.start, 0.0, on_dock)
        elif source in case.arrival:
            first, last = case.booking_window(source)
            release, latest = self.unloaded(source, first), self.unloaded(source, last)
            in_yard = product.ageing_rate(case.arrival[source].chilled) if settings.ages_in_yard else 0.0
            if math.isfinite(release):
                aged = (latest - last) * in_yard + self.transfer * on_dock
                idle_rate = min(in_yard, on_dock)
                yield Inbound(release + self.transfer, aged, idle_rate, slack=latest - release, unloaded=True)
        else:
            for vehicle in carriers(case, "pickup", case.site[source], [product]):
                yield from self._pickups(vehicle, case.site[source], product)

    def _pickups(self, vehicle: Vehicle, supplier: Site, product: Product) -> Iterator[Inbound]:
        settings, hours, service = self.case.settings, vehicle.hours, supplier.service_min
        at_door = self.pickup_back(vehicle, supplier) + settings.yard_min
        trip = self.round_trip(vehicle, "pickup", supplier, service)
        if (
            math.isinf(at_door)
            or max(
                self.too_late(supplier, service, self.pickup_arrives(vehicle, supplier)),
                trip.driving - hours.max_driving_min,
                trip.minutes(hours) - hours.max_shift_min,
            )
            > MARGIN
        ):
            return
        to_door = service + self.stints(vehicle, "pickup", supplier)[1].minutes(hours) + settings.yard_min
        on_road = product.ageing_rate(vehicle.keeps_cold(product))
        on_dock = product.ageing_rate(settings.chilled_dock)
        ready = max(at_door, self._receiving) + settings.unload_min + self.transfer
        if math.isfinite(ready):
            aged = (to_door + settings.unload_min) * on_road + self.transfer * on_dock
            yield Inbound(ready, aged, unloaded=True)
        if vehicle.role == "both":
            yield Inbound(at_door, to_door * on_road, stays_on=vehicle.id)


def direct_drives(case: Case, vehicle: Vehicle, kind: str, toll: float) -> tuple[Minutes, Minutes]:
    """By the direct leg. No bound: where legs are closed or uneven, a way round may be quicker."""
    minutes, dock = case.legs.minutes, case.site_index[case.dock.id]
    return minutes[dock] / vehicle.speed_factor, minutes[:, dock] / vehicle.speed_factor


def shortest_drives(case: Case, vehicle: Vehicle, kind: str, toll: float) -> tuple[Minutes, Minutes]:
    """By way of any sites where such a trip could stop, each at its fixed service time."""
    customers = {order.customer for order in case.orders} | {site.id for site in case.sites if site.returns}
    passing = np.full(len(case.sites), np.inf)
    for index, site in enumerate(case.sites):
        has_goods = site.id in customers if kind == "delivery" else site.kind == "supplier"
        if has_goods and vehicle.may_call_at(site):
            passing[index] = toll * site.service_min * vehicle.speed_factor
    minutes, dock = case.legs.minutes, case.site_index[case.dock.id]
    out, back = (_dijkstra(table, dock, passing) / vehicle.speed_factor for table in (minutes, minutes.T))
    return out, back


def _dijkstra(minutes: Minutes, origin: int, passing: Minutes) -> Minutes:
    # On the table as it is: scipy's would copy it, and reads a leg of no minutes as no leg.
    reached, toll = minutes[origin].copy(), passing.copy()
    while np.isfinite(leaving := reached + toll).any():
        site = int(leaving.argmin())
        np.minimum(reached, leaving[site] + minutes[site], out=reached)
        toll[site] = np.inf
    return reached
