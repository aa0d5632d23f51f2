"""The Case: immutable, and already valid when it comes from a reader."""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from solver.case.problems import Problem
from solver.case.rows import (
    Arrival,
    Door,
    DoorTransfer,
    Order,
    Product,
    RouteStop,
    Site,
    SiteDay,
    Supply,
    TrafficPeriod,
    Vehicle,
    Window,
)
from solver.case.settings import Settings
from solver.case.traffic import Traffic
from solver.case.travel import Legs, Travel, resolve_legs

DATED_TABLES = ("orders", "vehicles", "arrivals", "supply", "site_days", "current_routes")


@dataclass(frozen=True)
class Case:
    """A day to plan. Times are resolved: minutes after the first midnight, so the next day is 1440 on."""

    sites: tuple[Site, ...]
    orders: tuple[Order, ...]
    vehicles: tuple[Vehicle, ...]
    products: tuple[Product, ...] = ()
    arrivals: tuple[Arrival, ...] = ()
    supply: tuple[Supply, ...] = ()
    doors: tuple[Door, ...] = ()
    door_transfers: tuple[DoorTransfer, ...] = ()
    travel: Travel = field(default_factory=Travel)
    settings: Settings = field(default_factory=Settings)
    warnings: tuple[Problem, ...] = field(default=(), compare=False)
    traffic: tuple[TrafficPeriod, ...] = ()
    current_routes: tuple[RouteStop, ...] = ()
    site_days: tuple[SiteDay, ...] = ()
    date: str = field(default="", compare=False)
    """Which day it is, if it was picked from a case with dates. See `solver.case.days`."""

    def with_settings(self, **changes: Any) -> "Case":
        """A copy with other settings. None clears a limit."""
        return replace(self, settings=replace(self.settings, **changes))

    def __getstate__(self) -> dict[str, Any]:
        # Cached look-ups can be far larger than the case itself.
        return {name: getattr(self, name) for name in self.__dataclass_fields__}

    @cached_property
    def dates(self) -> frozenset[str]:
        return frozenset(row.date for name in DATED_TABLES for row in getattr(self, name) if row.date)

    @cached_property
    def site(self) -> dict[str, Site]:
        return {site.id: site for site in self.sites}

    @cached_property
    def site_index(self) -> dict[str, int]:
        return {site.id: index for index, site in enumerate(self.sites)}

    @cached_property
    def order(self) -> dict[str, Order]:
        return {order.id: order for order in self.orders}

    @cached_property
    def vehicle(self) -> dict[str, Vehicle]:
        return {vehicle.id: vehicle for vehicle in self.vehicles}

    @cached_property
    def product(self) -> dict[str, Product]:
        """Every product in use. One without a row has the defaults."""
        names = [order.product for order in self.orders] + [row.product for row in self.supply]
        return {name: Product(name) for name in dict.fromkeys(names)} | {p.id: p for p in self.products}

    @cached_property
    def arrival(self) -> dict[str, Arrival]:
        return {arrival.id: arrival for arrival in self.arrivals}

    @cached_property
    def door(self) -> dict[str, Door]:
        return {door.id: door for door in self.doors}

    @cached_property
    def dock(self) -> Site:
        return next(site for site in self.sites if site.kind == "dock")

    @cached_property
    def legs(self) -> Legs:
        return resolve_legs(self.sites, self.travel, self.settings)

    @cached_property
    def road_clock(self) -> Traffic:
        return Traffic(self.traffic)

    def start_windows(self, site: Site, service_min: float) -> list[Window]:
        """When a service of this length may start, earliest first. Empty if it never may."""
        opens = -math.inf if site.opens is None else site.opens
        closes = math.inf if site.closes is None else site.closes
        inside = service_min if self.settings.windows_bound == "end" else 0.0
        windows = ((max(a, opens), min(b, closes) - inside) for a, b in site.windows or [(opens, closes)])
        return sorted(window for window in windows if window[0] <= window[1] + 1e-9)

    def leg(self, origin: str, destination: str) -> tuple[float, float]:
        """Minutes at a speed factor of 1, and km. Both are infinite where the leg is closed."""
        cell = self.site_index[origin], self.site_index[destination]
        return float(self.legs.minutes[cell]), float(self.legs.km[cell])

    @cached_property
    def supplied(self) -> dict[tuple[str, str], float]:
        """Quantity by (source, product). A source that an order names has enough if it is not here."""
        totals: dict[tuple[str, str], float] = defaultdict(float)
        for row in self.supply:
            totals[row.source, row.product] += row.quantity
        return dict(totals)

    @cached_property
    def bulk(self) -> dict[str, dict[str, float]]:
        """By order id, what one of its quantity takes of each of a truck's `limits` that it touches."""
        return {order.id: self._bulk_of(order) for order in self.orders}

    def _bulk_of(self, order: Order) -> dict[str, float]:
        product = self.product[order.product]
        return {
            "capacity": product.size,
            "weight": product.weight_kg if order.weight_kg is None else order.weight_kg / order.quantity,
            "volume": product.volume_m3 if order.volume_m3 is None else order.volume_m3 / order.quantity,
            product.kept_at: product.size,
        }

    def lost_beforehand(self, order: Order, source: str) -> float:
        """The freshness that an order's goods from this source have lost before the plan touches them."""
        age = self.supply_age.get((source, order.product), 0.0) if order.age_min is None else order.age_min
        return age * self.product[order.product].ageing_rate(chilled=True)

    @cached_property
    def supply_age(self) -> dict[tuple[str, str], float]:
        """By (source, product). A lot names no row, so of several rows the oldest counts."""
        oldest_last = sorted(self.supply, key=lambda row: row.age_min)
        return {(row.source, row.product): row.age_min for row in oldest_last}

    @cached_property
    def held(self) -> dict[tuple[str, str], float]:
        """`supplied`, with what arrivals bring for the orders that name them. Any other source has enough."""
        named: dict[tuple[str, str], float] = defaultdict(float)
        for order in self.orders:
            if order.source is not None and order.source in self.arrival:
                named[order.source, order.product] += order.quantity
        return self.supplied | {key: held for key, held in named.items() if key not in self.supplied}

    def sources_for(self, order: Order) -> tuple[str, ...]:
        if order.source is not None:
            return (order.source,)
        return self._sources_by_product.get(order.product, (self.dock.id,))

    @cached_property
    def _sources_by_product(self) -> dict[str, tuple[str, ...]]:
        sources = defaultdict(list)
        for source, product in self.supplied:
            sources[product].append(source)
        return {product: tuple(found) for product, found in sources.items()}

    @cached_property
    def whole_products(self) -> frozenset[str]:
        """Products whose every quantity is whole, and whose lots must therefore be."""
        rows: tuple[Order | Supply, ...] = (*self.orders, *self.supply)
        return frozenset(self.product) - {row.product for row in rows if row.quantity % 1}

    @cached_property
    def arrival_load(self) -> dict[str, float]:
        """What each arrival unloads: its supply rows, and the orders that name it for other products."""
        loads = dict.fromkeys(self.arrival, 0.0)
        for (source, product), quantity in self.held.items():
            if source in loads:
                loads[source] += quantity * self.product[product].size
        return loads

    @property
    def ordered_load(self) -> float:
        return sum(order.quantity * self.product[order.product].size for order in self.orders)

    @property
    def counts(self) -> dict[str, int]:
        """How many the case has of each thing, by its singular noun."""
        kinds = [site.kind for site in self.sites]
        return {
            "customer": kinds.count("customer"),
            "supplier": kinds.count("supplier"),
            "arrival": len(self.arrivals),
            "truck": sum(vehicle.count for vehicle in self.vehicles),
            "door": len(self.doors),
        }

    def arrives(self, arrival: str) -> float:
        given = self.arrival[arrival].arrives
        return self.settings.start if given is None else given

    def booking_window(self, arrival: str) -> Window:
        """One moment, unless it has a `latest`."""
        first, latest = self.arrives(arrival), self.arrival[arrival].latest
        return first, first if latest is None else max(first, latest)

    def freshness_floor(self, order: Order) -> float:
        return max(order.min_freshness or 0.0, self.settings.min_freshness)

    @property
    def day(self) -> Window:
        return self.settings.start, math.inf if self.settings.end is None else self.settings.end

    def vehicle_hours(self, vehicle: Vehicle) -> Window:
        return self._within_day(vehicle.start, vehicle.end)

    def door_hours(self, door: Door) -> Window:
        return self._within_day(door.opens, door.closes)

    def _within_day(self, opens: float | None, closes: float | None) -> Window:
        start, end = self.day
        return start if opens is None else max(start, opens), end if closes is None else min(end, closes)

    def transfer_minutes(self, from_door: str | None, to_door: str | None) -> float:
        return self._transfers.get((from_door, to_door), self.settings.transfer_min)

    @cached_property
    def _transfers(self) -> dict[tuple[str | None, str | None], float]:
        return {(row.from_door, row.to_door): row.minutes for row in self.door_transfers}

    def source_label(self, source: str) -> str:
        if source == self.dock.id:
            return "the dock's stock"
        return self.site[source].label if source in self.site else source
