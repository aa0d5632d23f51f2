"""Routes in the making: trips that have a truck, stops and goods, but no times yet."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.case.model import Case
from solver.case.payload import Payload, misfits, room_for
from solver.case.rows import Vehicle
from solver.methods.published.goods import Consignment, Parcel, Pool
from solver.plan.model import TripKind, Truck, trip_name


class Slot(NamedTuple):
    """One trip that the fleet could make."""

    vehicle: Vehicle
    number: int
    kind: TripKind
    turn: int

    @property
    def truck(self) -> Truck:
        return self.vehicle.id, self.number

    @property
    def capacity(self) -> float:
        return self.vehicle.limits["capacity"]

    @property
    def name(self) -> str:
        return trip_name(self.truck, self.kind, self.turn)


def fleet_slots(case: Case, kind: TripKind, consignments: Sequence[Consignment]) -> list[Slot]:
    """Every truck's first trip, then every second trip, and so on; but no more than the goods could fill."""
    load = sum(consignment.load for consignment in consignments)
    weight_kg = sum(consignment.weight_kg for consignment in consignments)
    slots = []
    for vehicle in case.vehicles:
        fills = max(load / vehicle.limits["capacity"], weight_kg / (vehicle.max_weight_kg or math.inf))
        enough = len(consignments) + math.floor(fills)
        trucks = min(vehicle.count, enough)
        turns = min(vehicle.trips_allowed(kind), math.ceil(enough / max(trucks, 1)) + 1)
        slots += [Slot(vehicle, n + 1, kind, turn + 1) for turn in range(turns) for n in range(trucks)]
    return sorted(slots, key=lambda slot: slot.turn)


@dataclass(eq=False)
class Route:
    slot: Slot
    stops: list[Consignment] = field(default_factory=list)
    load: float = 0.0
    weight_kg: float = 0.0

    @property
    def parcels(self) -> list[Parcel]:
        return [parcel for stop in self.stops for parcel in stop.parcels]

    def takes(self, case: Case, goods: Consignment) -> bool:
        payload = Payload(self.load + goods.load, self.weight_kg + goods.weight_kg, goods.needs_chilled)
        return not misfits(self.slot.vehicle, payload, case.site[goods.site])

    def put(self, goods: Consignment) -> None:
        self.load += goods.load
        self.weight_kg += goods.weight_kg
        for index, stop in enumerate(self.stops):
            if stop.site == goods.site:
                self.stops[index] = Consignment.of(goods.site, _merged(stop.parcels + goods.parcels))
                return
        self.stops.append(goods)

    def sort_stops(self, key_of_site: Mapping[str, float]) -> None:
        """Sites without a key go last."""
        self.stops.sort(key=lambda stop: key_of_site.get(stop.site, math.inf))

    def put_part(self, case: Case, goods: Consignment, most_load: float = math.inf) -> Consignment:
        """Loads as much as fits, up to `most_load`, and returns the rest."""
        part, rest = self.part_that_fits(case, goods, most_load)
        if part.parcels:
            self.put(part)
        return rest

    def part_that_fits(
        self, case: Case, goods: Consignment, most_load: float = math.inf
    ) -> tuple[Consignment, Consignment]:
        aboard = Payload(self.load, self.weight_kg)
        part, rest = [], []
        for parcel in goods.parcels:
            product = parcel.product
            room = room_for(product, self.slot.vehicle, aboard, case.site[goods.site])
            fits = max(0.0, min(parcel.quantity, room, most_load / product.size))
            if parcel.whole:
                fits = float(math.floor(fits + 1e-9))
            aboard, most_load = aboard.plus(Payload.of(product, fits)), most_load - fits * product.size
            part.append(parcel._replace(quantity=fits))
            rest.append(parcel._replace(quantity=parcel.quantity - fits))
        return Consignment.of(goods.site, part), Consignment.of(goods.site, rest)


def _merged(parcels: Iterable[Parcel]) -> Iterable[Parcel]:
    merged: dict[tuple[str, Pool], Parcel] = {}
    for parcel in parcels:
        before = merged.get((parcel.owner, parcel.pool))
        quantity = parcel.quantity + (before.quantity if before else 0.0)
        merged[parcel.owner, parcel.pool] = parcel._replace(quantity=quantity)
    return merged.values()


def may_split(case: Case, kind: TripKind) -> bool:
    return case.settings.split_pickups if kind == "pickup" else case.settings.split_deliveries


def place(case: Case, goods: Consignment, routes: Sequence[Route]) -> None:
    """Puts the goods on the first route that takes them all, or else spreads them if the case allows.

    No truck is ever overloaded. What does not fit stays behind, and the evaluator counts it as short.
    """
    if not goods.parcels or not routes:
        return
    for route in routes:
        if route.takes(case, goods):
            route.put(goods)
            return
    if not may_split(case, routes[0].slot.kind):
        routes = [max(routes, key=lambda route: route.part_that_fits(case, goods)[0].load)]
    spread(case, goods, routes)


def spread(case: Case, goods: Consignment, routes: Iterable[Route]) -> None:
    for route in routes:
        if not goods.parcels:
            return
        goods = route.put_part(case, goods)


def driven(case: Case, route: Route) -> tuple[float, float]:
    """The minutes and km that the route's truck drives."""
    sites = [case.dock.id, *(stop.site for stop in route.stops), case.dock.id]
    minutes, km = zip(*map(case.leg, sites, sites[1:]), strict=True)
    return sum(minutes) / route.slot.vehicle.speed_factor, sum(km)
