"""A reason why no plan can keep the rules, and the terms that all such reasons share."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from solver.case.features import DOCK_RULES, DRIVERS_AND_CLOCK, GOODS_AND_TRUCKS, PAPERS_MODEL
from solver.case.model import Case
from solver.case.rows import LIMITS, Order, Product, Site, Vehicle
from solver.wording import plural

MARGIN = 1e-4
"""A plan may stretch each rule by its tolerance, so a proof must hold by more than several of them."""
MOST_NAMED = 3
KNOWN_RULES = PAPERS_MODEL | GOODS_AND_TRUCKS | DRIVERS_AND_CLOCK | DOCK_RULES
"""Every proof holds under these."""


@dataclass(frozen=True)
class Proof:
    rule: str
    """The key of the rule that cannot be kept, as in a Violation."""
    message: str
    site: str | None = None
    orders: tuple[str, ...] = ()
    excess: float = 1.0
    """By how much at least, as in a Violation."""


def needed_orders(case: Case) -> dict[str, list[Order]]:
    """By customer, the orders of which something must be delivered."""
    needed = defaultdict(list)
    for order in case.orders:
        if order.least_quantity > MARGIN:
            needed[order.customer].append(order)
    return dict(needed)


def least_load(case: Case, orders: Iterable[Order]) -> float:
    return sum(order.least_quantity * case.product[order.product].size for order in orders)


def least_bulk(case: Case, orders: Iterable[Order]) -> dict[str, float]:
    """What must be carried, by each of a truck's limits. Covering spoilage only adds to it."""
    bulk = dict.fromkeys(LIMITS, 0.0)
    for order in orders:
        for limit, each in case.bulk[order.id].items():
            bulk[limit] += order.least_quantity * each
    return bulk


def fleet_for(case: Case, kind: str) -> list[Vehicle]:
    return [vehicle for vehicle in case.vehicles if vehicle.count and vehicle.trips_allowed(kind)]


def carriers(case: Case, kind: str, site: Site, products: Iterable[Product]) -> list[Vehicle]:
    """The types that may call at `site` on a trip of this kind with all of `products` on board."""
    goods = list(products)
    return [v for v in fleet_for(case, kind) if v.may_call_at(site) and all(map(v.may_carry, goods))]


def named(noun: str, names: Iterable[str]) -> str:
    """`order a`, `orders a and b`, `orders a, b, c and 4 more`."""
    words = list(names)
    if len(words) == 1:
        return f"{noun} {words[0]}"
    if len(words) > MOST_NAMED + 1:
        words = [*words[:MOST_NAMED], f"{len(words) - MOST_NAMED} more"]
    return f"{plural(noun)} {', '.join(words[:-1])} and {words[-1]}"
