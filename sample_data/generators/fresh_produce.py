"""The experiments of Shahrabi et al. (2024): vegetables from arrivals to a city, for the shortest day.

Theirs: the sizes, fleet, shelf lives, windows, handling times, rates and budget.
Ours: the places, orders, freshness floors and weights, and a door on each side for every two trucks.
"""

from itertools import cycle
from random import Random

from sample_data.generators.drawing import DOCK, doors, numbered, order, require_at_least
from solver.case.model import Case
from solver.case.rows import Arrival, Order, Product, Site, Vehicle
from solver.case.settings import Settings

START = 390.0
SHELF_LIVES = (220, 250, 300, 300, 500)
# Capacity, fixed cost and empty weight.
TRUCK_TYPES = {"small": (20, 20, 5000), "medium": (22, 30, 6000), "large": (25, 40, 7000)}

# Their Tables 3 and 4.
FRESH_PRODUCE_SIZES = tuple(
    dict(zip(("arrivals", "trucks", "products", "customers"), size, strict=True))
    for size in (
        *((3, 5, 3, 8), (4, 4, 4, 9), (4, 5, 5, 8), (3, 3, 4, 9), (3, 5, 4, 10)),
        *((3, 4, 5, 8), (4, 5, 3, 9), (3, 4, 5, 9), (4, 4, 3, 10), (4, 5, 5, 10)),
        *((5, 6, 8, 17), (6, 7, 7, 18), (7, 7, 9, 17), (6, 6, 8, 15), (6, 6, 7, 19)),
        *((7, 6, 8, 16), (6, 7, 9, 18), (5, 6, 7, 19), (5, 5, 7, 15), (5, 7, 8, 16)),
    )
)


def fresh_produce(
    customers: int = 8, arrivals: int = 3, trucks: int = 5, products: int = 3, seed: int = 0
) -> Case:
    require_at_least(1, customers=customers, arrivals=arrivals, trucks=trucks, products=products)
    rng = Random(seed)
    shops = [_shop(rng, name) for name in numbered("C", customers)]
    inbound = [Arrival(name, START) for name in numbered("farm-truck-", arrivals)]
    goods = [
        Product(name, weight_kg=50 * rng.randint(5, 12), shelf_life_min=life)
        for name, life in zip(numbered("vegetable-", products), cycle(SHELF_LIVES))
    ]
    orders = [row for shop, source in zip(shops, cycle(inbound)) for row in _orders(rng, shop, source, goods)]
    return Case(
        sites=(DOCK, *shops),
        orders=tuple(orders),
        vehicles=_fleet(trucks),
        products=tuple(goods),
        arrivals=tuple(inbound),
        doors=doors((arrivals + 1) // 2, (trucks + 1) // 2),
        settings=Settings(
            name=f"Fresh produce, {customers} customers (generated, seed {seed})",
            start=START,
            end=START + 1440,
            objective="longest_shift",
            shift_from="start",
            ages_in_yard=False,
            budget=2000,
            yard_min=5,
            unload_min=15,
            load_min_per_unit=1,
            holding_cost=0.4,
            early_cost=0.1,
            late_cost=0.3,
            speed_kmh=30,
        ),
    )


def _shop(rng: Random, name: str) -> Site:
    wanted_from = START + rng.randint(20, 160)
    return Site(
        name,
        x=round(rng.uniform(20, 34), 1),
        y=round(rng.uniform(-6, 6), 1),
        wanted_from=wanted_from,
        wanted_until=wanted_from + rng.randint(20, 40),
        service_min_per_unit=1,
    )


def _orders(rng: Random, shop: Site, source: Arrival, goods: list[Product]) -> list[Order]:
    floors = (0.2, 0.25, 0.3, 0.35)
    return [
        order(shop.id, product.id, rng.randint(1, 2), source=source.id, min_freshness=rng.choice(floors))
        for product in rng.sample(goods, min(3, len(goods)))
    ]


def _fleet(trucks: int) -> tuple[Vehicle, ...]:
    return tuple(
        Vehicle(
            id=name,
            count=len(range(turn, trucks, len(TRUCK_TYPES))),
            role="delivery",
            capacity=capacity,
            fixed_cost=fixed_cost,
            cost_per_min=0.1,
            empty_weight_kg=empty_kg,
        )
        for turn, (name, (capacity, fixed_cost, empty_kg)) in enumerate(TRUCK_TYPES.items())
        if turn < trucks
    )
