"""The experiments of Hasani Goodarzi et al. (2020): split pickups and deliveries, cost against punctuality.

Theirs: the sizes, demands, capacities, speed, costs a km, wanted windows and the 18-hour day.
Ours: the places, the hard windows, an hour at the dock, and the fixed costs, taken from their Houston case.
Their 10 to 80 minutes of service are for a stop here: for each unit, no plan would fit the day.
"""

import math
from random import Random

from sample_data.generators.drawing import DOCK, around_dock, numbered, order, require_at_least, shares
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.rows import Site, Supply, Vehicle
from solver.case.settings import Settings

LEAST_CAPACITY, MOST_CAPACITY = 150, 250
# The hours between which a supplier's, and a customer's, wanted window ends.
TIMETABLES = {"6H-10H": ((3, 7), (13, 17)), "8H-8H": ((4, 9), (15, 17))}
SPLIT_ORDERS_SIZES = tuple(
    {"suppliers": suppliers, "customers": customers, "products": products, "timetable": timetable}
    for timetable in TIMETABLES
    for suppliers, customers in ((4, 6), (10, 20), (15, 35))
    for products in (3, 5, 8)
)


def split_orders(
    suppliers: int = 4, customers: int = 6, products: int = 3, timetable: str = "6H-10H", seed: int = 0
) -> Case:
    require_at_least(1, suppliers=suppliers, customers=customers, products=products)
    if timetable not in TIMETABLES:
        raise InputError(
            Problem(f"There is no timetable {timetable!r}.", f"Choose from {', '.join(TIMETABLES)}.")
        )
    rng = Random(seed)
    pickup_hours, delivery_hours = TIMETABLES[timetable]
    farms = [_site(rng, name, "supplier", pickup_hours) for name in numbered("P", suppliers)]
    shops = [_site(rng, name, "customer", delivery_hours) for name in numbered("D", customers)]
    goods = numbered("product-", products)
    orders = tuple(
        order(shop.id, product, quantity)
        for shop in shops
        for product, quantity in _spread(rng, rng.randint(20, 100), goods).items()
    )
    demand = {product: sum(int(o.quantity) for o in orders if o.product == product) for product in goods}
    supply = tuple(
        Supply(source=farm, product=product, quantity=quantity)
        for product in goods
        for farm, quantity in _spread(rng, demand[product], [farm.id for farm in farms]).items()
    )
    # Enough trucks for every load to travel alone, so that a plan within the rules always exists.
    held = [sum(row.quantity for row in supply if row.source == farm.id) for farm in farms]
    pickup_loads = sum(math.ceil(units / LEAST_CAPACITY) for units in held)
    return Case(
        sites=(DOCK, *farms, *shops),
        orders=orders,
        supply=supply,
        vehicles=(*_fleet(rng, "pickup", pickup_loads, 5, 1.8), *_fleet(rng, "delivery", customers, 13, 0.8)),
        settings=Settings(
            name=f"Split orders, {suppliers} suppliers and {customers} customers (generated, seed {seed})",
            unit="units",
            end=18 * 60,
            split_deliveries=True,
            transfer_min=60,
            speed_kmh=60,
        ),
    )


def _site(rng: Random, name: str, kind: str, hours: tuple[int, int]) -> Site:
    wanted_until = rng.randint(60 * hours[0], 60 * hours[1])
    return Site(
        name,
        kind=kind,
        opens=wanted_until - 180,
        closes=min(wanted_until + 120, 18 * 60),
        wanted_from=wanted_until - 60,
        wanted_until=wanted_until,
        service_min=rng.randint(10, 80),
        **around_dock(rng, 20, 100),
    )


def _spread(rng: Random, total: int, names: list[str]) -> dict[str, int]:
    parts = shares(total, [rng.uniform(1, 5) for _ in names])
    return {name: part for name, part in zip(names, parts, strict=True) if part}


def _fleet(rng: Random, role: str, trucks: int, fixed_cost: float, cost_per_km: float) -> list[Vehicle]:
    capacities = sorted(rng.sample(range(LEAST_CAPACITY, MOST_CAPACITY + 1, 10), 3))
    return [
        Vehicle(
            id=f"{role}{capacity}",
            count=math.ceil(trucks / len(capacities)),
            role=role,
            capacity=capacity,
            fixed_cost=fixed_cost,
            cost_per_km=cost_per_km,
        )
        for capacity in capacities
    ]
