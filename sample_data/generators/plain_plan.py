"""A plan by rule of thumb, for a case with no windows whose orders name their suppliers.

A lorry fetches from each supplier. Delivery trucks each take a slice of the map, nearest shop first.
Trucks take the first free door.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from solver.case.model import Case
from solver.case.rows import Order, Site, Vehicle
from solver.plan.model import Lot, Plan, Stop, Trip, Truck, trip_name

Load = list[Order]


def plain_plan(case: Case, lorry: Vehicle, truck: Vehicle) -> Plan:
    by_supplier, by_shop = defaultdict(list), defaultdict(list)
    for order in case.orders:
        by_supplier[order.source].append([order])
        by_shop[order.customer].append(order)
    fetched = [load for orders in by_supplier.values() for load in _packed(case, orders, lorry)]
    around_the_clock = sorted(by_shop, key=lambda shop: math.atan2(*_position(case.site[shop])))
    delivered = list(_packed(case, (by_shop[shop] for shop in around_the_clock), truck))

    free_at = dict.fromkeys(case.door, case.settings.start)
    trips = []
    inbound: dict[str, str] = {}
    at_door: dict[str, float] = {}
    for number, load in enumerate(sorted(fetched, key=lambda load: _away_min(case, load)), start=1):
        trip, released = _pickup(case, (lorry.id, number), load, free_at)
        trips.append(trip)
        inbound |= {order.id: trip.id for order in load}
        at_door |= {order.id: released + case.settings.transfer_min for order in load}

    def ready(load: Load) -> float:
        return max(at_door[order.id] for order in load)

    lots = []
    for number, load in enumerate(sorted(delivered, key=ready), start=1):
        trip = _delivery(case, (truck.id, number), load, ready(load), free_at)
        trips.append(trip)
        lots += [Lot(o.id, str(o.source), inbound[o.id], trip.id, o.quantity) for o in load]
    return Plan(tuple(trips), tuple(lots))


def _packed(case: Case, parcels: Iterable[Load], vehicle: Vehicle) -> Iterator[Load]:
    load: Load = []
    for parcel in parcels:
        if load and _size(case, load + parcel) > vehicle.capacity:
            yield load
            load = []
        load = load + parcel
    yield load


def _pickup(case: Case, truck: Truck, load: Load, free_at: dict[str, float]) -> tuple[Trip, float]:
    """The trip, and when its goods are released."""
    settings, supplier = case.settings, case.site[str(load[0].source)]
    stop = Stop(supplier.id, settings.start + _drive_min(case, case.dock, supplier))
    trip = Trip(trip_name(truck, "pickup"), "pickup", *truck, settings.start, (stop,))
    minutes = settings.unload_min + settings.unload_min_per_unit * _size(case, load)
    ready = settings.start + _away_min(case, load) + settings.yard_min
    door, start = _take_door(case, "pickup", ready, minutes, free_at)
    return replace(trip, door=door, door_start=start), start + minutes


def _delivery(case: Case, truck: Truck, load: Load, ready: float, free_at: dict[str, float]) -> Trip:
    minutes = case.settings.load_min + case.settings.load_min_per_unit * _size(case, load)
    door, start = _take_door(case, "delivery", ready, minutes, free_at)
    here, now, stops = case.dock, start + minutes, []
    left = list(dict.fromkeys(order.customer for order in load))
    while left:
        drive_min, shop = min((_drive_min(case, here, case.site[shop]), shop) for shop in left)
        left.remove(shop)
        here = case.site[shop]
        stops.append(Stop(shop, now + drive_min))
        now += drive_min + _service_min(case, here, [order for order in load if order.customer == shop])
    return Trip(trip_name(truck, "delivery"), "delivery", *truck, start + minutes, tuple(stops), door, start)


def _take_door(
    case: Case, kind: str, ready: float, minutes: float, free_at: dict[str, float]
) -> tuple[str, float]:
    start, door = min((max(ready, free_at[door.id]), door.id) for door in case.doors if door.serves(kind))
    free_at[door] = start + minutes + case.settings.changeover_min
    return door, start


def _away_min(case: Case, load: Load) -> float:
    supplier = case.site[str(load[0].source)]
    return 2 * _drive_min(case, case.dock, supplier) + _service_min(case, supplier, load)


def _drive_min(case: Case, origin: Site, destination: Site) -> float:
    return case.leg(origin.id, destination.id)[0]


def _service_min(case: Case, site: Site, load: Load) -> float:
    return site.service_min + site.service_min_per_unit * _size(case, load)


def _size(case: Case, load: Load) -> float:
    return sum(order.quantity * case.product[order.product].size for order in load)


def _position(site: Site) -> tuple[float, float]:
    return site.x or 0.0, site.y or 0.0
