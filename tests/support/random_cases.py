"""Seeded random cases with random features switched on. Most have a plan within the rules; some have none."""

import math
import random
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.case.model import Case
from solver.case.rows import Arrival, Door, DoorTransfer, Order, Product, Site, Supply, Vehicle
from solver.case.settings import OBJECTIVES, Settings
from solver.case.travel import Travel

START = 360


class Size(NamedTuple):
    customers: tuple[int, int]
    extra_orders: int
    most_quantity: int
    sources: int
    trucks: tuple[int, int]
    """The fewest and most for deliveries."""


SIZES = {
    "tiniest": Size((2, 2), 0, 2, 1, (1, 2)),
    "tiny": Size((2, 4), 1, 4, 2, (2, 2)),
    "small": Size((6, 12), 6, 6, 3, (3, 5)),
}


class Dice(random.Random):
    def chance(self, share):
        return self.random() < share

    def maybe(self, share, low, high, otherwise=None):
        """A whole number from low to high, with a chance of `share`."""
        return self.randint(low, high) if self.chance(share) else otherwise

    def one_of(self, share, *values, otherwise=0.0):
        return self.choice(values) if self.chance(share) else otherwise


def random_case(seed, size="tiny"):
    """`size` is `tiniest` (for brute force), `tiny` (proved in seconds) or `small` (6 to 12 customers)."""
    dice, shape = Dice(f"{size} {seed}"), SIZES[size]
    customers = [f"c{n + 1}" for n in range(dice.randint(*shape.customers))]
    suppliers, arrivals, sources = _sources(dice, shape)
    products = _products(dice)
    orders, supply = _goods(dice, shape, customers, products, sources)
    settings = _settings(dice, f"Random {size} case {seed}")
    vehicles = _fleet(dice, shape, orders, products, settings, bool(suppliers))
    sites = _sites(dice, suppliers, customers, vehicles)
    doors = _doors(dice, settings, len(sources))
    case = Case(
        sites=sites,
        orders=orders,
        vehicles=vehicles,
        products=products,
        arrivals=arrivals,
        supply=supply,
        doors=doors,
        door_transfers=_door_transfers(dice, doors),
        travel=_travel(dice, sites),
        settings=settings,
    )
    case = _with_limits(dice, _with_objective(dice, case))
    # Each later group of columns has dice of its own, so that a seed keeps the rest of its case.
    case = _with_physics(Dice(f"physics {size} {seed}"), case)
    return _with_geography(Dice(f"geography {size} {seed}"), case)


def _with_physics(dice, case):
    if dice.chance(0.8):
        return case
    vehicles = tuple(replace(v, frontal_area_m2=dice.choice([4.0, 7.0])) for v in case.vehicles)
    return replace(case, vehicles=vehicles).with_settings(
        co2_kg_per_litre=dice.choice([2.3, 3.1]),
        kwh_per_litre=dice.choice([8.8, 11.0]),
        engine_efficiency=dice.choice([0.18, 0.35]),
        drag=dice.choice([0.5, 0.8]),
        rolling_resistance=dice.choice([0.007, 0.012]),
        air_density=dice.choice([1.0, 1.3]),
    )


def _with_geography(dice, case):
    if dice.chance(0.85):
        return case
    if dice.chance(0.5):
        # At 60° north, a degree is about 111 km northwards and half of that eastwards.
        sites = (replace(s, lat=60 + s.y / 111, lon=10 + s.x / 55.5, x=None, y=None) for s in case.sites)
        case = replace(case, sites=tuple(sites))
    return case.with_settings(speed_kmh=dice.choice([45.0, 60.0]), road_factor=dice.choice([1.05, 1.15]))


def _sources(dice, shape):
    kinds = dice.choice(["stock", "arrival", "arrival", "supplier", "supplier", "supplier", "mixed", "mixed"])
    suppliers, arrivals = [], []
    for n in range(0 if kinds == "stock" else dice.randint(1, shape.sources)):
        if kinds == "supplier" or (kinds == "mixed" and n % 2 == 0):
            suppliers.append(f"s{n + 1}")
        else:
            arrivals.append(Arrival(f"a{n + 1}", dice.maybe(0.7, START, START + 60), dice.chance(0.3)))
    if kinds == "mixed" and not arrivals and dice.chance(0.5):
        arrivals.append(Arrival("a9", START + dice.randint(0, 60)))
    stock = ["dock"] if kinds == "stock" or dice.chance(0.4 if kinds == "mixed" else 0.1) else []
    return suppliers, tuple(arrivals), suppliers + [arrival.id for arrival in arrivals] + stock


def _products(dice):
    products = []
    for n in range(dice.randint(1, 2)):
        life = dice.maybe(0.55, 300, 900)
        products.append(
            Product(
                f"p{n + 1}",
                size=dice.one_of(0.3, 0.5, 1.5, 2.0, otherwise=1.0),
                weight_kg=dice.one_of(0.6, 100.0, 250.0, 400.0),
                shelf_life_min=life,
                chilled_shelf_life_min=life and dice.one_of(0.5, 2 * life, 4 * life, otherwise=None),
                spoil_cost=dice.maybe(0.4, 5, 60, 0.0) if life else 0.0,
                needs_chilled=dice.chance(0.12),
            )
        )
    return tuple(products)


def _goods(dice, shape, customers, products, sources):
    fractional, optional = dice.chance(0.15), dice.chance(0.3)
    pooled = {product.id for product in products if dice.chance(0.35)}
    orders = []
    for n, customer in enumerate(customers + dice.choices(customers, k=dice.randint(0, shape.extra_orders))):
        product = dice.choice(products)
        shortage_cost = dice.maybe(0.7, 5, 80) if optional else None
        orders.append(
            Order(
                id=f"o{n + 1}",
                customer=customer,
                product=product.id,
                quantity=dice.randint(1, shape.most_quantity) - fractional * dice.choice([0, 0.25, 0.5]),
                source=None if product.id in pooled and dice.chance(0.9) else dice.choice(sources),
                min_freshness=dice.one_of(0.3 * product.ages, 0.4, 0.55, 0.7, otherwise=None),
                shortage_cost=shortage_cost,
                min_fill=dice.one_of(0.3, 0.3, 0.5) if shortage_cost else 0.0,
            )
        )
    supply = []
    for product in sorted(pooled):
        wanted = [order for order in orders if order.product == product]
        holders = dice.sample(sources, dice.randint(1, len(sources)))
        scarce = all(order.shortage_cost for order in wanted) and dice.chance(0.5)
        each = sum(order.quantity for order in wanted) / len(holders) * (0.75 if scarce else 1)
        for source in holders if wanted else ():
            named = sum(order.quantity for order in wanted if order.source == source)
            held = math.ceil(max(each, named)) + dice.maybe(0.4, 1, 2, 0)
            supply.append(Supply(source=source, product=product, quantity=held))
    return tuple(orders), tuple(supply)


def _settings(dice, name):
    return Settings(
        name=name,
        start=START,
        end=dice.maybe(0.6, START + 420, START + 720),
        split_deliveries=dice.chance(0.3),
        split_pickups=dice.chance(0.6),
        floor_storage=dice.chance(0.8),
        chilled_dock=dice.chance(0.25),
        ages_in_yard=dice.chance(0.7),
        shift_from=dice.choice(["first_work", "start"]),
        crews=dice.maybe(0.3, 1, 2),
        yard_min=dice.maybe(0.4, 1, 8, 0.0),
        unload_min=dice.maybe(0.7, 3, 15, 0.0),
        unload_min_per_unit=dice.one_of(0.4, 0.5, 1.0, 2.0),
        transfer_min=dice.maybe(0.5, 2, 10, 0.0),
        load_min=dice.maybe(0.7, 3, 15, 0.0),
        load_min_per_unit=dice.one_of(0.4, 0.5, 1.0, 2.0),
        changeover_min=dice.maybe(0.3, 1, 6, 0.0),
        door_cost=dice.maybe(0.3, 2, 12, 0.0),
        door_cost_per_unit=dice.one_of(0.25, 0.5, 1.0),
        transfer_cost_per_unit=dice.one_of(0.25, 0.5, 2.0),
        transfer_cost_per_unit_min=dice.one_of(0.2, 0.1, 0.3),
        holding_cost=dice.one_of(0.35, 0.05, 0.1, 0.4),
        early_cost=dice.one_of(0.4, 0.05, 0.2),
        late_cost=dice.one_of(0.5, 0.1, 0.3),
        wait_cost_per_min=dice.one_of(0.3, 0.1, 0.5),
    )


def _fleet(dice, shape, orders, products, settings, picks_up):
    product = {product.id: product for product in products}
    loads = {order.customer: 0.0 for order in orders}
    for order in orders:
        loads[order.customer] += order.quantity * product[order.product].size
    total, trucks = sum(loads.values()), dice.randint(*shape.trucks)
    least = max(product.size for product in products) if settings.split_deliveries else max(loads.values())
    if trucks == 1:
        least = max(least, total / 2, *loads.values())
    capacity = math.ceil(max(least, total / trucks * dice.uniform(1.1, 1.9)))
    shared = picks_up and dice.chance(0.5)
    role = "both" if shared or (not picks_up and dice.chance(0.3)) else "delivery"
    counts = [trucks] if trucks == 1 or dice.chance(0.45) else [trucks - trucks // 2, trucks // 2]
    rows = [
        (name, role, count, capacity + n * dice.randint(0, 3))
        for n, (name, count) in enumerate(zip(("van", "truck"), counts, strict=False))
    ]
    if shared and (not settings.split_pickups or trucks == 1):
        rows[0] = (*rows[0][:3], math.ceil(total))
    if picks_up and (not shared or dice.chance(0.15)):
        count = dice.randint(1, max(1, trucks - 1))
        rows.append(("lorry", "pickup", count, math.ceil(total)))
        if settings.split_pickups and shape.sources > 1 and dice.chance(0.5):
            rows[-1] = ("lorry", "pickup", max(2, count), math.ceil(0.7 * total + 1))
    chilled = any(product.needs_chilled for product in products)
    heaviest = max(product.weight_kg / product.size for product in products)
    return tuple(_vehicle(dice, *row, chilled=chilled, heaviest=heaviest) for row in rows)


def _vehicle(dice, name, role, count, capacity, chilled, heaviest):
    trips = dice.one_of(0.3, 2, otherwise=1)
    if role == "pickup" and count == 2 and dice.chance(0.4):
        count, trips = 1, 2
    return Vehicle(
        id=name,
        role=role,
        count=count,
        capacity=capacity,
        max_weight_kg=round(0.85 * heaviest * capacity) if heaviest and dice.chance(0.15) else None,
        fixed_cost=dice.maybe(0.7, 10, 60, 0.0),
        cost_per_km=dice.one_of(0.85, 0.5, 1.0, 1.5),
        cost_per_min=dice.one_of(0.3, 0.2, 0.5),
        speed_factor=dice.one_of(0.25, 0.8, 1.25, otherwise=1.0),
        chilled=dice.chance(0.3) or (chilled and (name != "truck" or dice.chance(0.5))),
        start=dice.maybe(0.2, START + 10, START + 60),
        end=dice.maybe(0.15, START + 330, START + 600),
        max_trips=trips,
        co2_kg_per_km=dice.choice([0.3, 0.6, 0.9]),
        empty_weight_kg=dice.one_of(0.35, 2500.0, 6000.0, otherwise=None),
    )


def _sites(dice, suppliers, customers, vehicles):
    hard, soft, hills, stop_costs = dice.chance(0.35), dice.chance(0.5), dice.chance(0.3), dice.chance(0.3)
    sites = [Site("dock", kind="dock", x=0.0, y=0.0, elevation_m=300.0 * hills)]
    for name in suppliers + customers:
        kind = "supplier" if name in suppliers else "customer"
        due = START + (dice.randint(20, 80) if kind == "supplier" else dice.randint(80, 240))
        allowed = [v.id for v in vehicles if v.id != "truck"] if dice.chance(0.1) else []
        sites.append(
            Site(
                name,
                kind=kind,
                x=float(dice.randint(-18, 18)),
                y=float(dice.randint(-18, 18)),
                elevation_m=float(dice.randint(0, 600) * hills),
                opens=dice.maybe(0.6 * hard, due - 20, due + 20),
                closes=dice.maybe(0.6 * hard, due + 70, due + 200),
                wanted_from=dice.maybe(0.7 * soft, due - 10, due + 10),
                wanted_until=dice.maybe(0.8 * soft, due + 10, due + 30),
                service_min=dice.maybe(0.6, 2, 12, 0.0),
                service_min_per_unit=dice.one_of(0.3, 0.5, 2.0),
                stop_cost=dice.maybe(0.8 * stop_costs, 2, 12, 0.0),
                stop_cost_per_unit=dice.one_of(0.6 * stop_costs, 0.5, 1.0),
                vehicles=tuple(allowed),
            )
        )
    return tuple(sites)


def _doors(dice, settings, sources):
    if dice.chance(0.35):
        return ()
    if settings.floor_storage:
        roles = dice.choice([["both"], ["both"] * 2, ["receiving", "shipping"], ["receiving", "both"]])
    else:
        # Every truck that feeds a loading is at a door with it.
        roles = [dice.choice(["receiving", "both"]) for _ in range(sources)] + ["shipping"]
    if sources > 2 or dice.chance(0.2):
        roles = [*roles, "shipping"]
    hours = dice.chance(0.3)
    return tuple(
        Door(
            f"d{n + 1}",
            role,
            dice.maybe(0.5 * hours, START + 10, START + 80),
            dice.maybe(0.5 * hours, START + 200, START + 420),
        )
        for n, role in enumerate(roles)
    )


def _door_transfers(dice, doors):
    if dice.chance(0.6):
        return ()
    return tuple(
        DoorTransfer(first.id, second.id, float(dice.randint(0, 15)))
        for first in doors
        for second in doors
        if first.serves("pickup") and second.serves("delivery") and dice.chance(0.8)
    )


def _travel(dice, sites):
    """Given tables are asymmetric, break the triangle inequality, and may have closed legs."""
    if dice.chance(0.6):
        return Travel()
    count = len(sites)
    minutes, km = np.zeros((count, count)), np.zeros((count, count))
    closed = dice.one_of(0.5, 0.12)
    for row, first in enumerate(sites):
        for column, second in enumerate(sites):
            if row != column:
                straight = math.dist((first.x, first.y), (second.x, second.y))
                km[row, column] = round(1 + straight * dice.uniform(0.7, 1.6), 1)
                minutes[row, column] = round(1 + straight * dice.uniform(0.5, 2.0))
                if dice.chance(closed if row and column else closed / 4):
                    minutes[row, column] = math.inf
    return Travel(minutes, km if dice.chance(0.6) else None)


def _with_objective(dice, case):
    """An objective is drawn only where the case gives it something to decide."""
    matters = {
        "off_window": any(site.wanted_from or site.wanted_until for site in case.sites),
        "shortage": any(order.shortage_cost for order in case.orders),
        "freshness": any(case.product[order.product].ages for order in case.orders),
    }
    choices = ["cost", "cost", *(name for name in OBJECTIVES if matters.get(name, True))]
    return case.with_settings(objective=dice.choice(choices))


def _with_limits(dice, case):
    """Limits are drawn around rough figures for an ordinary plan, so that some bind."""
    rates = case.settings
    km = sum(1.6 * math.hypot(site.x, site.y) + 3 for site in case.sites)
    load = sum(order.quantity * case.product[order.product].size for order in case.orders)
    trucks = sum(v.count for v in case.vehicles)
    cost = (
        sum(v.count * (v.fixed_cost + km * (v.cost_per_km + v.cost_per_min) / trucks) for v in case.vehicles)
        + sum(site.stop_cost + site.stop_cost_per_unit * 3 for site in case.sites)
        + (trucks + len(case.arrivals)) * rates.door_cost
        + load * (2 * rates.door_cost_per_unit + rates.transfer_cost_per_unit)
        + load * (25 * rates.holding_cost + 15 * rates.late_cost + 6 * rates.transfer_cost_per_unit_min)
        + sum(0.2 * order.quantity * case.product[order.product].spoil_cost for order in case.orders)
    )
    at_stake = sum(order.quantity * (order.shortage_cost or 0) for order in case.orders)
    limits = {
        "budget": round(cost * dice.uniform(0.9, 1.4)) + 5,
        "max_co2_kg": round(km * dice.uniform(0.55, 0.95)),
        "min_freshness": dice.choice([0.4, 0.55, 0.7]),
        "max_shift_min": dice.randint(150, 280) + 8 * len(case.sites),
        "max_off_window_min": dice.randint(0, 25) * len(case.sites),
        "max_shortage": round(at_stake * dice.uniform(0.1, 0.6)),
    }
    return replace(case, settings=replace(rates, **{k: v for k, v in limits.items() if dice.chance(0.15)}))
