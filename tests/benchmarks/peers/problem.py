"""One side of a case as a plain routing problem, in the whole numbers that the peers need."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

NO_LIMIT_MIN = 1_000_000


@dataclass(frozen=True)
class Visit:
    """A stop to make. `goods` is quantity by order id for a delivery, and by product for a pickup."""

    site: str
    goods: dict
    load: float
    opens: float | None
    closes: float | None
    release: float = 0.0
    returns: float = 0.0
    prize: float | None = None
    """What leaving it out costs. None: it must be made."""


@dataclass(frozen=True)
class Rota:
    """A truck of the type `vehicle`, and the visits of each of its trips."""

    vehicle: str
    trips: list[list[Visit]]


@dataclass(frozen=True)
class TruckType:
    id: str
    count: int
    capacity: int
    fixed_cost: int
    unit_cost: int
    max_trips: int


@dataclass(frozen=True)
class RoutingProblem:
    """Node 0 is the dock, and node n is `visits[n - 1]`."""

    visits: list[Visit]
    fleet: list[TruckType]
    points: list[tuple[float, float]]
    lengths: np.ndarray
    durations: np.ndarray
    loads: list[int]
    returns: list[int]
    service: list[int]
    windows: list[tuple[int, int]]
    releases: list[int]
    timed: bool
    cost_scale: int
    """How many whole cost units make one of the case's."""

    @property
    def reloads(self):
        return any(truck.max_trips > 1 for truck in self.fleet)

    def trucks(self):
        """One entry for each truck, for the solvers that slow down with every spare one."""
        return [truck for truck in self.fleet for _ in range(min(truck.count, self._useful(truck)))]

    def _useful(self, truck):
        return truck.count if self.timed else math.ceil(1.25 * sum(self.loads) / truck.capacity) + 3

    def rota(self, truck, nodes):
        """`nodes` are in driving order, and each 0 among them is a call at the dock."""
        trips = [[]]
        for node in nodes:
            if node:
                trips[-1].append(self.visits[node - 1])
            else:
                trips.append([])
        return Rota(truck.id, [trip for trip in trips if trip])


def delivery_visits(case, release_of):
    """A visit to each customer. `release_of(order)` is when its goods may leave the dock."""
    orders = defaultdict(list, {site.id: [] for site in case.sites if site.returns})
    for order in case.orders:
        orders[order.customer].append(order)
    return [
        Visit(
            customer,
            {order.id: order.quantity for order in rows},
            sum(order.quantity * case.product[order.product].size for order in rows),
            case.site[customer].opens,
            case.site[customer].closes,
            max(map(release_of, rows), default=0.0),
            case.site[customer].returns,
            _prize(rows),
        )
        for customer, rows in orders.items()
    ]


def _prize(orders):
    if not orders or any(order.least_quantity for order in orders):
        return None
    return sum(order.quantity * order.shortage_cost for order in orders)


def routing_problem(case, kind, visits):
    vehicles = [vehicle for vehicle in case.vehicles if vehicle.trips_allowed(kind)]
    sites = [case.dock, *(case.site[visit.site] for visit in visits)]
    cells = np.ix_(*[[case.site_index[site.id] for site in sites]] * 2)
    minutes = case.legs.minutes[cells] / min(vehicle.speed_factor for vehicle in vehicles)
    by_km = any(vehicle.cost_per_km for vehicle in vehicles)
    lengths = case.legs.km[cells] if by_km else minutes
    rates = [vehicle.cost_per_km if by_km else vehicle.cost_per_min for vehicle in vehicles]
    loads = [0.0, *(visit.load for visit in visits)]
    service = [site.service_min + site.service_min_per_unit * n for site, n in zip(sites, loads, strict=True)]
    windows = [_hours(case, None, None), *(_hours(case, visit.opens, visit.closes) for visit in visits)]
    # PyVRP's own benchmarks scale these sets in the same way, loads included.
    scale = _scale((1, 10, 1000), lengths, minutes, loads, service)
    money = _scale((1, 100), rates)
    return RoutingProblem(
        visits=visits,
        fleet=[
            TruckType(
                vehicle.id,
                vehicle.count,
                round(scale * vehicle.capacity),
                round(scale * money * (vehicle.fixed_cost + case.settings.door_cost)),
                round(money * rate),
                vehicle.trips_allowed(kind),
            )
            for vehicle, rate in zip(vehicles, rates, strict=True)
        ],
        points=[(site.x or site.lon or 0.0, site.y or site.lat or 0.0) for site in sites],
        lengths=np.rint(scale * lengths).astype(np.int64),
        durations=_rounded_up(scale, minutes),
        loads=_rounded_up(scale, loads).tolist(),
        returns=_rounded_up(scale, [0.0, *(visit.returns for visit in visits)]).tolist(),
        service=_rounded_up(scale, service).tolist(),
        windows=[(round(scale * opens), round(scale * closes)) for opens, closes in windows],
        releases=_rounded_up(scale, [0.0, *(visit.release for visit in visits)]).tolist(),
        timed=any(closes < NO_LIMIT_MIN for _, closes in windows),
        cost_scale=scale * money,
    )


def _hours(case, opens, closes):
    start, end = case.day
    return start if opens is None else opens, min(end if closes is None else closes, NO_LIMIT_MIN)


def _scale(choices, *tables):
    """The first of `choices` that makes every figure whole, or else the last."""
    for scale in choices:
        scaled = [scale * np.asarray(table, dtype=float) for table in tables]
        if all(np.abs(table - np.rint(table)).max() < 1e-6 for table in scaled):
            break
    return scale


def _rounded_up(scale, values):
    """So that a peer's route that fits in whole numbers fits in real ones too."""
    return np.ceil(scale * np.asarray(values, dtype=float) - 1e-6).astype(np.int64)
