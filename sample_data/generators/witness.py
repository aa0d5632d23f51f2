"""The plan that a generated case is drawn around. The case has no windows yet, and orders name suppliers.

A lorry fetches from each supplier. Delivery trucks each take a slice of the map, nearest shop first.
Trucks take the first free door.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from solver.case.model import Case
from solver.case.rows import Order, Site, Vehicle
from solver.plan.model import Lot, Plan, Stop, Trip, TripKind, trip_name
from solver.timing.dock import Dock, handling_min
from solver.timing.road import (
    Drive,
    Way,
    drive,
)

Load = list[Order]


def witness_plan(case: Case, lorry: Vehicle, truck: Vehicle) -> Plan:
    by_supplier, by_shop = defaultdict(list), defaultdict(list)
    for order in case.orders:
        by_supplier[order.source].append([order])
        by_shop[order.customer].append(order)
    fetched = [load for orders in by_supplier.values() for load in _packed(case, orders, lorry)]
    around_the_clock = sorted(by_shop, key=lambda shop: math.atan2(*_position(case.site[shop])))
    delivered = list(_packed(case, (by_shop[shop] for shop in around_the_clock), truck))

    dock = Dock(case)
    trips = []
    inbound: dict[str, str] = {}
    at_door: dict[str, float] = {}
    for number, load in enumerate(
        sorted(fetched, key=lambda load: _fetched(case, lorry, load).back), start=1
    ):
        trip, released = _pickup(case, lorry, number, load, dock)
        trips.append(trip)
        inbound |= {order.id: trip.id for order in load}
        at_door |= {order.id: released + case.settings.transfer_min for order in load}

    def ready(load: Load) -> float:
        return max(at_door[order.id] for order in load)

    lots = []
    for number, load in enumerate(sorted(delivered, key=ready), start=1):
        trip = _delivery(case, truck, number, load, ready(load), dock)
        trips.append(trip)
        lots += [Lot(o.id, str(o.source), inbound[o.id], trip.id, o.quantity) for o in load]
    return Plan(tuple(trips), tuple(lots))


def _packed(case: Case, parcels: Iterable[Load], vehicle: Vehicle) -> Iterator[Load]:
    load: Load = []
    for parcel in parcels:
        if load and _size(case, load + parcel) > (vehicle.capacity or math.inf):
            yield load
            load = []
        load = load + parcel
    yield load


def _fetched(case: Case, lorry: Vehicle, load: Load) -> Drive:
    return drive(Way.of(case, lorry, {str(load[0].source): _size(case, load)}), case.settings.start)


def _pickup(case: Case, lorry: Vehicle, number: int, load: Load, dock: Dock) -> tuple[Trip, float]:
    """The trip, and when its goods are released."""
    truck, driven = (lorry.id, number), _fetched(case, lorry, load)
    door, start, end = _take_door(dock, "pickup", load, driven.back + case.settings.yard_min)
    stops = (Stop(str(load[0].source), driven.starts[0]),)
    return Trip(trip_name(truck, "pickup"), "pickup", *truck, case.settings.start, stops, door, start), end


def _delivery(case: Case, vehicle: Vehicle, number: int, load: Load, ready: float, dock: Dock) -> Trip:
    here, left, loads = case.dock.id, {order.customer for order in load}, {}
    while left:
        here = min((case.leg(here, shop)[0], shop) for shop in left)[1]
        left.remove(here)
        loads[here] = _size(case, [order for order in load if order.customer == here])
    truck, way = (vehicle.id, number), Way.of(case, vehicle, loads)
    door, start, depart = _take_door(dock, "delivery", load, ready)
    stops = way.stops(drive(way, depart).starts)
    return Trip(trip_name(truck, "delivery"), "delivery", *truck, depart, stops, door, start)


def _take_door(dock: Dock, kind: TripKind, load: Load, ready: float) -> tuple[str | None, float, float]:
    """The door, and when the work starts and ends."""
    minutes = handling_min(dock.case, kind, _size(dock.case, load))
    door, start = dock.book(dict.fromkeys(sorted(dock.doors_for(kind), key=str), ready), minutes)
    return door, start, start + minutes


def _size(case: Case, load: Load) -> float:
    return sum(order.quantity * case.product[order.product].size for order in load)


def _position(site: Site) -> tuple[float, float]:
    return site.x or 0.0, site.y or 0.0
