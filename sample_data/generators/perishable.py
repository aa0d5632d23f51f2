"""The experiments of the perishables cross-dock study: chilled and plain trucks, cost against makespan.

Theirs: the sizes, the capacities of their case study, and the door times that their Table 3 shows, read as
seconds. Ours: everything else, as they publish no other data.
"""

from random import Random

from sample_data.generators.drawing import DOCK, around_dock, doors, numbered, order, require_at_least, shares
from solver.case.model import Case
from solver.case.rows import Arrival, Door, DoorTransfer, Order, Product, Site, Supply, Vehicle
from solver.case.settings import Settings

START = 360.0
CAPACITIES = (15, 10, 8)

# Their Table 1.
PERISHABLES_SIZES = tuple(
    dict(zip(("receiving", "shipping", "customers", "trucks", "arrivals", "chilled"), size, strict=True))
    for size in (
        (2, 2, 5, 3, 3, 1),
        (3, 3, 8, 5, 5, 2),
        (3, 2, 12, 6, 6, 3),
        (4, 3, 14, 8, 8, 4),
        (5, 4, 15, 9, 9, 4),
    )
)


def perishables(
    customers: int = 5,
    arrivals: int = 3,
    trucks: int = 3,
    chilled: int = 1,
    receiving: int = 2,
    shipping: int = 2,
    products: int = 4,
    seed: int = 0,
) -> Case:
    """`chilled` of the `trucks` are chilled."""
    require_at_least(1, customers=customers, arrivals=arrivals, products=products)
    require_at_least(1, receiving=receiving, shipping=shipping)
    require_at_least(0, chilled=chilled)
    require_at_least(max(1, chilled), trucks=trucks)
    rng = Random(seed)
    shops = [Site(name, service_min=15, **around_dock(rng, 15, 90)) for name in numbered("C", customers)]
    goods = [_product(rng, name) for name in numbered("product-", products)]
    orders = tuple(
        order(shop.id, product.id, rng.randint(4, 10), shortage_cost=4 * product.spoil_cost)
        for shop in shops
        for product in rng.sample(goods, min(2, products))
    )
    inbound = [Arrival(name, START) for name in numbered("inbound-", arrivals)]
    dock_doors = doors(receiving, shipping)
    return Case(
        sites=(DOCK, *shops),
        orders=orders,
        vehicles=(*_fleet(chilled, chilled=True), *_fleet(trucks - chilled, chilled=False)),
        products=tuple(goods),
        arrivals=tuple(inbound),
        supply=tuple(row for product in goods for row in _supply(rng, product.id, orders, inbound)),
        doors=dock_doors,
        door_transfers=_transfers(dock_doors[:receiving], dock_doors[receiving:]),
        settings=Settings(
            name=f"Perishables, {customers} customers (generated, seed {seed})",
            start=START,
            shift_from="start",
            unload_min=10,
            load_min=10,
            changeover_min=1.67,
            transfer_cost_per_unit_min=0.5,
            wait_cost_per_min=0.2,
        ),
    )


def _product(rng: Random, name: str) -> Product:
    life = 60 * rng.randint(24, 96)
    value = rng.randrange(40, 121, 10)
    return Product(name, size=0.25, shelf_life_min=life, chilled_shelf_life_min=8 * life, spoil_cost=value)


def _supply(rng: Random, product: str, orders: tuple[Order, ...], inbound: list[Arrival]) -> list[Supply]:
    demand = sum(int(row.quantity) for row in orders if row.product == product)
    parts = shares(demand, [rng.uniform(1, 3) for _ in inbound])
    return [
        Supply(source=truck.id, product=product, quantity=part)
        for truck, part in zip(inbound, parts, strict=True)
        if part
    ]


def _fleet(trucks: int, *, chilled: bool) -> list[Vehicle]:
    premium = 1.3 if chilled else 1.0
    return [
        Vehicle(
            id=f"{'chilled' if chilled else 'plain'}{capacity}",
            count=len(range(turn, trucks, len(CAPACITIES))),
            role="delivery",
            capacity=capacity,
            fixed_cost=round(premium * (40 + 4 * capacity)),
            cost_per_km=round(premium * (0.5 + 0.02 * capacity), 2),
            chilled=chilled,
        )
        for turn, capacity in enumerate(CAPACITIES[:trucks])
    ]


def _transfers(receiving: tuple[Door, ...], shipping: tuple[Door, ...]) -> tuple[DoorTransfer, ...]:
    """Doors face each other across the floor, so the farther along, the longer the way."""
    return tuple(
        DoorTransfer(start.id, end.id, 4 + 2 * abs(start_bay - end_bay))
        for start_bay, start in enumerate(receiving)
        for end_bay, end in enumerate(shipping)
    )
