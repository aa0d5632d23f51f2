"""The experiments of Gnanapragasam and Daundasekera: two fleets, and a price on every handling of a unit.

Theirs: the sizes, capacities and costs. Ours: the places and quantities, which they do not publish, at a
scale that needs about as many trucks as their Table 5 reports.
"""

import math
from random import Random

from sample_data.generators.drawing import DOCK, around_dock, numbered, order, require_at_least, shares
from solver.case.model import Case
from solver.case.problems import InputError
from solver.case.rows import UNNAMED_PRODUCT, Site, Supply, Vehicle
from solver.case.settings import Settings

PICKUP_CAPACITY, DELIVERY_CAPACITY = 80, 50
PREPARATION_COST, UNIT_COST = 10, 1
MEAN_QUANTITY = 13

# Their Tables 4 and 5.
MOVING_SHIPMENTS_SIZES = tuple(
    {"suppliers": suppliers, "customers": customers}
    for suppliers, customers in (
        *((few, few + more) for few in range(2, 7) for more in range(3)),
        *((many, many + more) for many in range(10, 51, 10) for more in (0, 5)),
        *((many, many) for many in range(60, 101, 10)),
    )
)


def moving_shipments(suppliers: int = 30, customers: int = 30, seed: int = 0) -> Case:
    require_at_least(1, suppliers=suppliers, customers=customers)
    rng = Random(seed)
    farms = [_site(rng, name, "supplier", 60) for name in numbered("S", suppliers)]
    shops = [_site(rng, name, "customer", 120) for name in numbered("C", customers)]
    # Where the two sides differ much in number, keep the loads of both within reason.
    total = max(min(MEAN_QUANTITY * customers, 25 * suppliers), 3 * max(suppliers, customers))
    supplied, ordered = _quantities(rng, total, suppliers), _quantities(rng, total, customers)
    if max(supplied) > PICKUP_CAPACITY or max(ordered) > DELIVERY_CAPACITY:
        raise InputError("With so many more sites on one side than the other, a load would not fit a truck.")
    return Case(
        sites=(DOCK, *farms, *shops),
        orders=tuple(order(s.id, UNNAMED_PRODUCT, units) for s, units in zip(shops, ordered, strict=True)),
        supply=tuple(Supply(source=s.id, quantity=units) for s, units in zip(farms, supplied, strict=True)),
        vehicles=(
            _trucks("inbound", "pickup", PICKUP_CAPACITY, 150, total),
            _trucks("outbound", "delivery", DELIVERY_CAPACITY, 100, total),
        ),
        settings=Settings(
            name=f"Moving shipments, {suppliers} suppliers, {customers} customers (generated, seed {seed})",
            unit="units",
            start=360,
            split_pickups=False,
            door_cost=PREPARATION_COST,
            door_cost_per_unit=UNIT_COST,
            transfer_cost_per_unit=UNIT_COST,
            speed_kmh=60,
        ),
    )


def _site(rng: Random, name: str, kind: str, farthest_km: float) -> Site:
    place = around_dock(rng, 10, farthest_km)
    return Site(name, kind=kind, stop_cost=PREPARATION_COST, stop_cost_per_unit=UNIT_COST, **place)


def _quantities(rng: Random, total: int, sites: int) -> list[int]:
    return [1 + share for share in shares(total - sites, [rng.uniform(5, 21) for _ in range(sites)])]


def _trucks(name: str, role: str, capacity: int, fixed_cost: float, total: int) -> Vehicle:
    ample = 2 * math.ceil(total / capacity)
    return Vehicle(id=name, count=ample, role=role, capacity=capacity, fixed_cost=fixed_cost, cost_per_km=1)
