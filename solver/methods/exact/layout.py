"""The choices that a case offers: the trips that could be made, and the paths that goods could take."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from solver.case.features import DOCK_RULES, DRIVERS_AND_CLOCK, GOODS_AND_TRUCKS, PAPERS_MODEL, Feature, Scope
from solver.case.model import Case
from solver.case.rows import Order, Site, Vehicle
from solver.case.schema import features
from solver.plan.model import TripKind, Truck, trip_name
from solver.plan.violation import TOLERANCE

SCOPE = Scope(
    "The exact model",
    PAPERS_MODEL | GOODS_AND_TRUCKS | DRIVERS_AND_CLOCK | (DOCK_RULES - {Feature.COVER_SPOILAGE}),
)
"""Breaks and traffic are handled by a relaxation: see `Choices.left_out`."""

# Beyond this, building the model and solving its first relaxation would outlast most time limits.
MOST_CHOICES = 20_000


@dataclass(frozen=True, eq=False)
class TripSlot:
    """A trip that a plan may make, or an arrival that it must unload."""

    index: int
    name: str
    kind: TripKind


@dataclass(frozen=True, eq=False)
class RoadSlot(TripSlot):
    """The `turn`-th trip of its kind by one truck."""

    vehicle: Vehicle
    number: int
    turn: int
    sites: tuple[Site, ...]

    @property
    def truck(self) -> Truck:
        return self.vehicle.id, self.number

    def collects(self, site: Site) -> bool:
        """Whether it may take returns there, and so may stop with no lot."""
        return self.kind == "delivery" and site.returns > 0 and self.vehicle.takes_returns

    @cached_property
    def may_collect(self) -> bool:
        return any(map(self.collects, self.sites))


@dataclass(frozen=True, eq=False)
class Path:
    """A lot that a plan may have. Stock has no inbound slot."""

    index: int
    order: Order
    source: str
    inbound: TripSlot | None
    outbound: RoadSlot

    @property
    def on_board(self) -> bool:
        inbound = self.inbound
        return isinstance(inbound, RoadSlot) and (inbound.truck, 1) == (
            self.outbound.truck,
            self.outbound.turn,
        )


class Choices:
    def __init__(self, case: Case) -> None:
        self.case = case
        sources = {source for order in case.orders for source in self.sources(order)}
        self.sites: dict[TripKind, tuple[Site, ...]] = {
            "pickup": tuple(s for s in case.sites if s.id in sources and s is not case.dock),
            "delivery": tuple(s for s in case.sites if s.id in self.orders_at),
        }

    @cached_property
    def orders_at(self) -> dict[str, list[Order]]:
        """For every customer that has orders or returns."""
        orders: dict[str, list[Order]] = {site.id: [] for site in self.case.sites if site.returns}
        for order in self.case.orders:
            orders.setdefault(order.customer, []).append(order)
        return orders

    def sources(self, order: Order) -> list[str]:
        held = self.case.supplied
        return [source for source in self.case.sources_for(order) if held.get((source, order.product), 1) > 0]

    def splits(self, kind: TripKind) -> bool:
        settings = self.case.settings
        return settings.split_deliveries if kind == "delivery" else settings.split_pickups

    def is_whole(self, order: Order) -> bool:
        return order.product in self.case.whole_products

    def least_quantity(self, order: Order) -> float:
        return math.ceil(order.least_quantity - TOLERANCE) if self.is_whole(order) else order.least_quantity

    def size(self, order: Order) -> float:
        return self.case.product[order.product].size

    @cached_property
    def required_load(self) -> dict[str, float]:
        """The load that every plan delivers to a customer or picks up from a supplier."""
        loads = {site.id: 0.0 for sites in self.sites.values() for site in sites}
        for order in self.case.orders:
            load, sources = self.least_quantity(order) * self.size(order), self.sources(order)
            loads[order.customer] += load
            if len(sources) == 1 and sources[0] in loads:
                loads[sources[0]] += load
        return loads

    def least_load(self, kind: TripKind, site: Site) -> float:
        """Of any one stop there."""
        return 0.0 if self.splits(kind) else self.required_load[site.id]

    def least_returns(self, site: Site) -> float:
        """Of any one stop there."""
        return 0.0 if self.splits("delivery") else site.returns

    @cached_property
    def shares_returns(self) -> bool:
        return self.splits("delivery") and any(site.returns for site in self.case.sites)

    def most_load(self, vehicle: Vehicle) -> float:
        """Of the goods on one trip. Finite, even for a truck with no capacity."""
        return min(vehicle.limits["capacity"], self._ordered_load)

    @cached_property
    def _ordered_load(self) -> float:
        return self.case.ordered_load

    @cached_property
    def floor_may_fill(self) -> bool:
        most = self.case.settings.max_floor_load
        return most is not None and most < self._ordered_load

    def speed(self, vehicle: Vehicle) -> float:
        """Travel times are divided by this. No hour of the day is quicker."""
        return vehicle.speed_factor / self.case.road_clock.least_factor

    @cached_property
    def left_out(self) -> str | None:
        """Says which rules the model only bounds, if any.

        A real plan is a solution of the model at the very same times: what its trucks lose to breaks and
        traffic becomes waiting. A break is charged as that anyway. Traffic is not, so waiting is then free.
        """
        rules = {
            Feature.BREAKS: any(vehicle.hours.needs_breaks for vehicle in self.case.vehicles),
            Feature.TRAFFIC: bool(self.case.road_clock),
        }
        if not (names := " and ".join(rule for rule, applies in rules.items() if applies)):
            return None
        return f"The exact model leaves out {names}, so it is a relaxation and gives only a bound."

    def most_trips(self, kind: TripKind) -> float:
        """No plan has more trips of a kind, however large the fleet."""
        if not (self.splits(kind) and self.sites[kind]):
            return len(self.sites[kind])
        if kind == "delivery" and self.shares_returns:
            return math.inf
        return sum(order.quantity if self.is_whole(order) else math.inf for order in self.case.orders)

    def trucks_of(self, vehicle: Vehicle) -> int:
        useful = sum(self.most_trips(kind) for kind in self.sites if vehicle.trips_allowed(kind))
        return int(min(vehicle.count, useful))

    def turns_of(self, vehicle: Vehicle, kind: TripKind) -> int:
        return int(min(vehicle.trips_allowed(kind), self.most_trips(kind)))

    @cached_property
    def choices(self) -> int:
        """Roughly how many legs, paths and turns at a door there are to decide. Quick for any case."""
        slots = {
            kind: sum(self.trucks_of(v) * self.turns_of(v, kind) for v in self.case.vehicles)
            for kind in self.sites
        }
        legs = sum(slots[kind] * (len(sites) + 1) ** 2 for kind, sites in self.sites.items())
        suppliers = {site.id for site in self.sites["pickup"]}
        ways_in = sum(
            slots["pickup"] if source in suppliers else 1
            for order in self.case.orders
            for source in self.sources(order)
        )
        queues = len(self.case.doors) + (self.case.settings.crews or 0)
        jobs = sum(slots.values()) + len(self.case.arrivals)
        inbounds = (jobs - slots["delivery"]) * self.floor_may_fill
        floor = inbounds**2 * (slots["delivery"] + inbounds // 3)
        windows = sum(
            len(site.windows) * (slots[kind] if self.splits(kind) else 1)
            for kind, sites in self.sites.items()
            for site in sites
        )
        return legs + ways_in * slots["delivery"] + queues * jobs**2 // 4 + floor + windows

    @property
    def refusal(self) -> str | None:
        """Why the model is not built, if so."""
        return SCOPE.refusal(features(self.case)) or self.too_large

    @property
    def too_large(self) -> str | None:
        if self.choices <= MOST_CHOICES:
            return None
        return (
            f"This case is too large for the exact model: it has about {self.choices:,} choices of legs, "
            f"lots and doors, and the limit is {MOST_CHOICES:,}."
        )

    @cached_property
    def rotas(self) -> dict[Truck, list[RoadSlot]]:
        """Each truck's slots in the order that it would make them."""
        rotas: dict[Truck, list[RoadSlot]] = defaultdict(list)
        for slot in self.road_slots:
            rotas[slot.truck].append(slot)
        return dict(rotas)

    @cached_property
    def road_slots(self) -> list[RoadSlot]:
        slots: list[RoadSlot] = []
        for vehicle in self.case.vehicles:
            opens, closes = self.case.vehicle_hours(vehicle)
            for number in range(1, 1 + self.trucks_of(vehicle) * (opens <= closes)):
                for kind in self.sites:
                    sites = tuple(site for site in self.sites[kind] if self._may_serve(vehicle, kind, site))
                    for turn in range(1, 1 + self.turns_of(vehicle, kind) * bool(sites)):
                        name = trip_name((vehicle.id, number), kind, turn)
                        slots.append(RoadSlot(len(slots), name, kind, vehicle, number, turn, sites))
        return slots

    def _may_serve(self, vehicle: Vehicle, kind: TripKind, site: Site) -> bool:
        returns = self.least_returns(site)
        if returns and not vehicle.takes_returns:
            return False
        fits = max(self.least_load(kind, site), returns) <= vehicle.limits["capacity"] + TOLERANCE
        return fits and vehicle.may_call_at(site)

    @cached_property
    def arrival_slots(self) -> dict[str, TripSlot]:
        loaded = [name for name, load in self.case.arrival_load.items() if load > 0]
        return {
            name: TripSlot(index, name, "arrival") for index, name in enumerate(loaded, len(self.road_slots))
        }

    @property
    def slots(self) -> list[TripSlot]:
        return [*self.arrival_slots.values(), *self.road_slots]

    @cached_property
    def paths(self) -> dict[str, list[Path]]:
        """By order id."""
        paths: dict[str, list[Path]] = {}
        count = 0
        for order in self.case.orders:
            outbounds = self._carriers(order, "delivery", order.customer)
            ways = [(*way, outbound) for way in self.ways_in(order) for outbound in outbounds]
            paths[order.id] = [Path(index, order, *way) for index, way in enumerate(ways, count)]
            count += len(ways)
        return paths

    def ways_in(self, order: Order) -> Iterator[tuple[str, TripSlot | None]]:
        for source in self.sources(order):
            if source == self.case.dock.id:
                yield source, None
            elif source in self.arrival_slots:
                yield source, self.arrival_slots[source]
            else:
                yield from ((source, slot) for slot in self._carriers(order, "pickup", source))

    def _carriers(self, order: Order, kind: TripKind, site: str) -> list[RoadSlot]:
        product = self.case.product[order.product]
        return [
            slot
            for slot in self.road_slots
            if slot.kind == kind
            and any(stop.id == site for stop in slot.sites)
            and slot.vehicle.may_carry(product)
        ]
