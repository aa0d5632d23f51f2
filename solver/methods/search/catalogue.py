"""A case's sites, goods and trucks in the order in which the kernels number them.

Everything is sorted by id, so that the order of the input's rows cannot change a plan.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from solver.case.features import Feature
from solver.case.limits import MOST_EXTRA_TRIPS
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.rows import Arrival, Door, Order, Product, Site, Vehicle
from solver.case.schema import features
from solver.plan.model import Plan, Truck

SIDES = ("pickup", "delivery")
RETURNED = Product("", size=0.0)
"""Returns are planned as an order for this, from the stock."""


@dataclass(frozen=True)
class Demand:
    """The part of an order that must be delivered, or the part that may be left out."""

    order: Order
    quantity: float
    needed: bool
    product: Product
    whole: bool
    bulk: dict[str, float]
    """What one takes of a truck's limits, and of its room for `returns`."""


@dataclass(frozen=True)
class Stock:
    source: str
    product: str
    quantity: float


class Catalogue:
    def __init__(self, case: Case, start: Plan | None = None, close_to: Plan | None = None) -> None:
        self.case, self._start, self.close_to = case, start or Plan(), close_to or Plan()
        demands = [demand for order in case.orders for demand in _demands(case, order)]
        demands += [_returns(case, site) for site in case.sites if site.returns]
        self.demands = sorted(demands, key=lambda demand: (demand.order.customer, demand.order.id))
        self.features = features(case)
        self.has_compartments = Feature.TEMPERATURES in self.features
        self.stocks, self.stock_ranges = _stocks(case, self.demands)
        sources = {stock.source for stock in self.stocks}
        self.customers = [case.site[name] for name in dict.fromkeys(d.order.customer for d in self.demands)]
        self.suppliers = [case.site[name] for name in sorted(sources & case.site.keys() - {case.dock.id})]
        self.arrivals: list[Arrival] = [a for _, a in sorted(case.arrival.items()) if case.arrival_load[a.id]]
        self.vehicles: list[Vehicle] = [vehicle for _, vehicle in sorted(case.vehicle.items())]
        self.doors: list[Door] = [door for _, door in sorted(case.door.items())]

    @cached_property
    def routed(self) -> list[Site]:
        return self.customers + self.suppliers

    @cached_property
    def site_names(self) -> list[str]:
        """The sites that trucks visit, then the stock, then the arrivals."""
        return [site.id for site in self.routed] + [self.case.dock.id] + [a.id for a in self.arrivals]

    @cached_property
    def site_id(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.site_names)}

    @cached_property
    def door_id(self) -> dict[str | None, int]:
        return {door.id: number for number, door in enumerate(self.doors)}

    @cached_property
    def totals(self) -> dict[str, float]:
        """What all the demands take of each limit."""
        totals: dict[str, float] = defaultdict(float)
        for demand in self.demands:
            for name, each in demand.bulk.items():
                totals[name] += demand.quantity * each
        return totals

    def size_of(self, vehicle: Vehicle) -> float:
        """Its capacity; with none, the usual load that fills it."""
        return vehicle.capacity or (self.totals["capacity"] or 1.0) / max(1.0, self._loads_for(vehicle))

    def _loads_for(self, vehicle: Vehicle) -> float:
        limits = vehicle.limits | {"returns": vehicle.limits["capacity"]}
        return max(self.totals[name] / most for name, most in limits.items() if most)

    @cached_property
    def least_trips(self) -> int:
        return math.ceil(min(map(self._loads_for, self.vehicles), default=0)) if self.splits(1) else 0

    def splits(self, side: int) -> bool:
        return self.case.settings.split_deliveries if side else self.case.settings.split_pickups

    def most_stops(self, side: int) -> int:
        """More than any sensible plan makes on one side of the dock, and so more than its trips."""
        sites = len(self.customers if side else self.suppliers)
        fleet = [v for v in self.vehicles if v.count and v.trips_allowed(SIDES[side])]
        if not (sites and fleet and self.splits(side)):
            return sites
        loads = max(map(self._loads_for, fleet))
        trips = sum(v.count * v.trips_allowed(SIDES[side]) for v in fleet)
        if (least := min(trips, math.ceil(min(map(self._loads_for, fleet))))) > sites + MOST_EXTRA_TRIPS:
            message = (
                f"The orders take at least {least:,} {SIDES[side]} trips; "
                f"the limit is {MOST_EXTRA_TRIPS:,} more than there are sites."
            )
            raise InputError(Problem(message, "Check the quantities' unit, or plan the full loads apart."))
        given = sum(len(trip.stops) for trip in self._start.trips)
        return 2 * sites + 2 * min(trips, math.ceil(loads) + len(self.demands)) + given

    @cached_property
    def most_trips(self) -> int:
        allowed = (sum(v.count * v.trips_allowed(kind) for v in self.vehicles) for kind in SIDES)
        return sum(min(trips, self.most_stops(side)) for side, trips in enumerate(allowed))

    @cached_property
    def trucks(self) -> list[Truck]:
        """Of a very large fleet, only as many as could be used, and those that the start plan names."""
        named = defaultdict(set)
        for item in (*self._start.trips, *self._start.pins, *self.close_to.trips):
            named[getattr(item, "vehicle", None)].add(getattr(item, "number", None))
        trucks = []
        for vehicle in self.vehicles:
            numbers = {n for n in named[vehicle.id] if n is not None and 1 <= n <= vehicle.count}
            numbers.update(range(1, min(vehicle.count, self.most_trips + 1) + 1))
            trucks += [(vehicle.id, number) for number in sorted(numbers)]
        return trucks

    @cached_property
    def truck_id(self) -> dict[Truck | None, int]:
        return {truck: number for number, truck in enumerate(self.trucks)}


def returns_id(site: str) -> str:
    """No order of a case can have it."""
    return f"\0{site}"


def _returns(case: Case, site: Site) -> Demand:
    order = Order(
        id=returns_id(site.id), customer=site.id, product="", quantity=site.returns, source=case.dock.id
    )
    return Demand(order, site.returns, True, RETURNED, site.returns % 1 == 0, {"returns": 1.0})


def _demands(case: Case, order: Order) -> list[Demand]:
    needed, whole = order.least_quantity, order.product in case.whole_products
    if whole:
        needed = math.ceil(needed - 1e-7)
    goods = case.product[order.product], whole, case.bulk[order.id]
    parts = Demand(order, needed, True, *goods), Demand(order, order.quantity - needed, False, *goods)
    return [part for part in parts if part.quantity > 0]


def _stocks(case: Case, demands: list[Demand]) -> tuple[list[Stock], list[range]]:
    """The stocks, and those that each demand may draw on.

    Goods that a needed order must take from one source are set aside for it, where the source has enough.
    """
    tied: dict[tuple[str, str], float] = defaultdict(float)
    for demand in demands:
        if demand.needed and demand.order.source is not None:
            tied[demand.order.source, demand.order.product] += demand.quantity
    set_aside = {key: amount for key, amount in tied.items() if amount <= case.supplied.get(key, -1)}
    products = {demand.order.product for demand in demands}
    stocks: list[Stock] = []
    pools: dict[str, range] = {}
    rows: dict[tuple[str, str], range] = {}
    for product, source in sorted((product, source) for source, product in case.supplied):
        if product in products and (source not in case.arrival or case.arrival_load[source]):
            rows[source, product] = range(len(stocks), len(stocks) + 1)
            pools[product] = range(pools.get(product, rows[source, product]).start, len(stocks) + 1)
            left = case.supplied[source, product] - set_aside.get((source, product), 0.0)
            stocks.append(Stock(source, product, left))
    endless: dict[tuple[str, str], range] = {}
    ranges = []
    for demand in demands:
        order = demand.order
        key = case.sources_for(order)[0], order.product
        if order.source is None and key in case.supplied:
            ranges.append(pools.get(order.product, range(0)))
        elif key in case.supplied and not (demand.needed and key in set_aside):
            ranges.append(rows.get(key, range(0)))
        else:
            if key not in endless:
                endless[key] = range(len(stocks), len(stocks) + 1)
                stocks.append(Stock(*key, math.inf))
            ranges.append(endless[key])
    return stocks, ranges
