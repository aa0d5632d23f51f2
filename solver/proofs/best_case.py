"""The best that could happen to an order if it had the dock and the fleet to itself."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from solver.case.model import Case
from solver.case.rows import Order, Product, Site, Vehicle
from solver.proofs.proof import MARGIN, carriers

Minutes = NDArray[np.float64]
Drives = Callable[[Case, Vehicle, str], tuple[Minutes, Minutes]]
"""For a vehicle and a kind of trip: minutes out to each site, and back from it."""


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


@dataclass(frozen=True)
class Delivery:
    """Bounds on one order's delivery by one type of truck. No plan does better on any of them."""

    arrive: float
    back: float
    shift: float
    freshness: float


class BestCase:
    def __init__(self, case: Case, drives: Drives) -> None:
        self.case = case
        self._drives = cache(lambda vehicle, kind: drives(case, case.vehicle[vehicle], kind))
        self._inbound = cache(lambda source, product: list(self._ways_in(source, case.product[product])))
        self._transfer = min([case.settings.transfer_min, *(row.minutes for row in case.door_transfers)])
        self._receiving, self._shipping = self._door_opens("pickup"), self._door_opens("delivery")

    def drive(self, vehicle: Vehicle, kind: str, site: Site) -> tuple[float, float]:
        out, back = self._drives(vehicle.id, kind)
        index = self.case.site_index[site.id]
        return float(out[index]), float(back[index])

    def ways_in(self, order: Order) -> list[Inbound]:
        return [
            way for source in self.case.sources_for(order) for way in self._inbound(source, order.product)
        ]

    def pickup_arrives(self, vehicle: Vehicle, supplier: Site) -> float:
        return self.case.vehicle_hours(vehicle)[0] + self.drive(vehicle, "pickup", supplier)[0]

    def delivery(self, order: Order, vehicle: Vehicle, loaded: float) -> Delivery:
        """`loaded` is the least that the trip takes on at a door, if it loads at all."""
        case, settings = self.case, self.case.settings
        site, rate = case.site[order.customer], case.product[order.product].ageing_rate
        out, home = self.drive(vehicle, "delivery", site)
        starts = case.vehicle_hours(vehicle)[0]
        on_dock, on_road = rate(settings.chilled_dock), rate(vehicle.chilled)
        arrive, freshness, least_loading = math.inf, -math.inf, math.inf
        for way in self.ways_in(order):
            if way.stays_on is None:
                loading = settings.load_min + settings.load_min_per_unit * loaded
                there = max(way.ready, starts, self._shipping) + loading + out
            elif way.stays_on == vehicle.id:
                loading, there = 0.0, way.ready + out
            else:
                continue
            if math.isfinite(there):
                delay = _served(site, there) - (way.ready + loading + out)
                aged = way.aged + loading * on_dock + out * on_road + delay * min(way.idle_rate, on_road)
                arrive, freshness = min(arrive, there), max(freshness, 1 - aged)
                least_loading = min(least_loading, loading)
        back = _served(site, arrive) + site.service_min + home
        at_work = least_loading + out + site.service_min + home
        return Delivery(arrive, back, back - starts if settings.shift_from == "start" else at_work, freshness)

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
            arrives = case.arrives(source)
            release = max(arrives + settings.yard_min, self._receiving) + settings.unload_min
            release += settings.unload_min_per_unit * case.arrival_load[source]
            in_yard = product.ageing_rate(case.arrival[source].chilled) if settings.ages_in_yard else 0.0
            if math.isfinite(release):
                aged = (release - arrives) * in_yard + self._transfer * on_dock
                yield Inbound(release + self._transfer, aged, min(in_yard, on_dock))
        else:
            for vehicle in carriers(case, "pickup", case.site[source], [product]):
                yield from self._pickups(vehicle, case.site[source], product)

    def _pickups(self, vehicle: Vehicle, supplier: Site, product: Product) -> Iterator[Inbound]:
        settings = self.case.settings
        arrives = self.pickup_arrives(vehicle, supplier)
        to_door = supplier.service_min + self.drive(vehicle, "pickup", supplier)[1] + settings.yard_min
        at_door = _served(supplier, arrives) + to_door
        if math.isinf(at_door) or (supplier.closes is not None and arrives > supplier.closes + MARGIN):
            return
        on_road, on_dock = product.ageing_rate(vehicle.chilled), product.ageing_rate(settings.chilled_dock)
        ready = max(at_door, self._receiving) + settings.unload_min + self._transfer
        if math.isfinite(ready):
            yield Inbound(ready, (to_door + settings.unload_min) * on_road + self._transfer * on_dock)
        if vehicle.role == "both":
            yield Inbound(at_door, to_door * on_road, stays_on=vehicle.id)


def _served(site: Site, arrive: float) -> float:
    return arrive if site.opens is None else max(arrive, site.opens)


def direct_drives(case: Case, vehicle: Vehicle, kind: str) -> tuple[Minutes, Minutes]:
    """By the direct leg. No bound: where legs are closed or uneven, a way round may be quicker."""
    minutes, dock = case.legs.minutes, case.site_index[case.dock.id]
    return minutes[dock] / vehicle.speed_factor, minutes[:, dock] / vehicle.speed_factor


def shortest_drives(case: Case, vehicle: Vehicle, kind: str) -> tuple[Minutes, Minutes]:
    """By way of any sites where such a trip could stop, each at its fixed service time."""
    customers = {order.customer for order in case.orders}
    passing = np.full(len(case.sites), np.inf)
    for index, site in enumerate(case.sites):
        has_goods = site.id in customers if kind == "delivery" else site.kind == "supplier"
        if has_goods and site.admits(vehicle.id):
            passing[index] = site.service_min * vehicle.speed_factor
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
