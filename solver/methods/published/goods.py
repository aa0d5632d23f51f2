"""The goods to move: what each customer gets, what each source gives, and the lots that join the two."""

import math
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from solver.case.model import Case
from solver.case.rows import Order, Product
from solver.methods.published.scope import suppliers_drawn_on
from solver.plan.model import Lot
from solver.plan.violation import TOLERANCE

Pool = tuple[str | None, str]
"""Goods that stand in for each other: the source that their orders name, if any, and the product."""


class Parcel(NamedTuple):
    owner: str
    """The order on the way out, and the source on the way in."""
    pool: Pool
    product: Product
    quantity: float
    whole: bool


class Consignment(NamedTuple):
    """What is picked up or delivered at one site."""

    site: str
    parcels: tuple[Parcel, ...]
    load: float
    weight_kg: float
    needs_chilled: bool

    @classmethod
    def of(cls, site: str, parcels: Iterable[Parcel]) -> "Consignment":
        kept = tuple(parcel for parcel in parcels if parcel.quantity > TOLERANCE)
        return cls(
            site,
            kept,
            sum(parcel.quantity * parcel.product.size for parcel in kept),
            sum(parcel.quantity * parcel.product.weight_kg for parcel in kept),
            any(parcel.product.needs_chilled for parcel in kept),
        )


class Goods:
    """None of the papers' encodings chooses to leave an order short: each gets all that the supply allows."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.suppliers = suppliers_drawn_on(case)
        self.arrivals = [arrival for arrival, load in case.arrival_load.items() if load > 0]
        self.rations = _rations(case)
        parcels = defaultdict(list)
        self._wanted: dict[Pool, float] = defaultdict(float)
        # What must arrive comes first, so that a full truck leaves behind what matters least.
        for order in sorted(case.orders, key=lambda order: -_priority(case, order)):
            pool = (order.source, order.product)
            parcels[order.customer].append(self._parcel(order.id, pool, self.rations[order.id]))
            self._wanted[pool] += self.rations[order.id]
        drops = (Consignment.of(site.id, parcels[site.id]) for site in case.sites)
        self.drops = [drop for drop in drops if drop.parcels]
        self._held = self._holdings()
        self.at_dock = {
            source: Consignment.of(source, self._held[source]) for source in (case.dock.id, *self.arrivals)
        }
        for consignment in self.at_dock.values():
            for parcel in consignment.parcels:
                self._wanted[parcel.pool] -= parcel.quantity
        self._everything = [Consignment.of(source, self._held[source]) for source in self.suppliers]
        offered = sum(parcel.quantity for held in self._everything for parcel in held.parcels)
        self._surplus = offered - sum(max(0.0, wanted) for wanted in self._wanted.values()) > TOLERANCE

    def collections(self, preference: Iterable[int]) -> list[Consignment]:
        """What to pick up at each of `suppliers`. With supply to spare, the preferred are drawn on first."""
        if not self._surplus:
            return self._everything
        wanted, found = self._wanted.copy(), list(self._everything)
        for index in preference:
            taken = []
            for parcel in found[index].parcels:
                taken.append(parcel._replace(quantity=max(0.0, min(parcel.quantity, wanted[parcel.pool]))))
                wanted[parcel.pool] -= taken[-1].quantity
            found[index] = Consignment.of(found[index].site, taken)
        return found

    def _holdings(self) -> dict[str, list[Parcel]]:
        """What each source has for each pool. Orders that name a source have the first claim on it."""
        held = defaultdict(list)
        for (source, product), wanted in self._wanted.items():
            if source is not None:
                held[source].append(self._parcel(source, (source, product), wanted))
        pooled = {product for _, product in self.case.supplied}
        for (named, product), wanted in self._wanted.items():
            if named is None and product not in pooled:
                held[self.case.dock.id].append(self._parcel(self.case.dock.id, (None, product), wanted))
        for (source, product), quantity in self.case.supplied.items():
            if (None, product) in self._wanted:
                spare = quantity - self._wanted.get((source, product), 0.0)
                held[source].append(self._parcel(source, (None, product), spare))
        return held

    def _parcel(self, owner: str, pool: Pool, quantity: float) -> Parcel:
        return Parcel(owner, pool, self.case.product[pool[1]], quantity, pool[1] in self.case.whole_products)


def link(
    inbound: Iterable[tuple[str | None, Sequence[Parcel]]], outbound: Iterable[tuple[str, Sequence[Parcel]]]
) -> Iterator[Lot]:
    """First come, first served: the first goods in go on the first trip out that wants them."""
    waiting: dict[Pool, deque[tuple[str | None, str, float]]] = defaultdict(deque)
    for trip, parcels in inbound:
        for parcel in parcels:
            waiting[parcel.pool].append((trip, parcel.owner, parcel.quantity))
    for leaves_on, parcels in outbound:
        for parcel in parcels:
            wanted, queue = parcel.quantity, waiting[parcel.pool]
            while wanted > TOLERANCE and queue:
                trip, source, offered = queue.popleft()
                yield Lot(parcel.owner, source, trip, leaves_on, min(wanted, offered))
                if offered - wanted > TOLERANCE:
                    queue.appendleft((trip, source, offered - wanted))
                wanted -= offered


def _priority(case: Case, order: Order) -> float:
    if order.shortage_cost is None:
        return math.inf
    return order.shortage_cost / case.product[order.product].size


def _rations(case: Case) -> dict[str, float]:
    """Shares out the supply: first what must arrive, then the rest by its shortage cost."""
    left: dict[Pool, float] = defaultdict(lambda: math.inf)
    for (source, product), quantity in case.supplied.items():
        left[source, product] = quantity
        left[None, product] = left.get((None, product), 0.0) + quantity
    rations = dict.fromkeys(case.order, 0.0)
    orders = sorted(case.orders, key=lambda order: (-(order.shortage_cost or math.inf), order.source is None))
    for in_full in (False, True):
        for order in orders:
            aim = order.quantity if in_full else least_to_deliver(case, order)
            pools = {(order.source, order.product)}
            if (order.source, order.product) in case.supplied:
                pools.add((None, order.product))
            given = min(aim - rations[order.id], *(left[pool] for pool in pools))
            rations[order.id] += given
            for pool in pools:
                left[pool] -= given
    return rations


def least_to_deliver(case: Case, order: Order) -> float:
    if order.product in case.whole_products:
        return float(math.ceil(order.least_quantity - TOLERANCE))
    return order.least_quantity
