"""A large dock that collects fresh food from suppliers and delivers it to shops in towns around it.

The windows, freshness floors and fleet are drawn around a plain plan, so one within the rules always exists.
"""

import math
from dataclasses import replace
from random import Random

from sample_data.generators.drawing import DOCK, around_dock, numbered, order, require_at_least
from sample_data.generators.drawing import doors as door_rows
from sample_data.generators.witness import witness_plan
from solver.case.model import Case
from solver.case.rows import Order, Product, Site, Vehicle
from solver.case.settings import Settings
from solver.plan.model import Plan
from solver.plan.timeline import Timeline, build_timeline

WINDOW_MIN, WANTED_MIN = 240, 120
SPARE_TRUCKS = 1.25
USUAL_FRESHNESS = 0.7
# Name, kg a half pallet, hours of life unchilled and chilled, and value.
GOODS = (
    ("salad", 120, 24, 72, 30),
    ("dairy", 350, 30, 120, 40),
    ("meat", 300, 24, 96, 60),
    ("bread", 90, 48, 48, 20),
    ("fruit", 280, 72, 240, 30),
)
LORRY = Vehicle(
    id="lorry", role="pickup", capacity=33, fixed_cost=180, cost_per_km=1.3, chilled=True, co2_kg_per_km=0.95
)
RIGID = Vehicle(
    id="rigid", role="delivery", capacity=18, fixed_cost=140, cost_per_km=1.0, chilled=True, co2_kg_per_km=0.7
)
VAN = Vehicle(id="van", role="delivery", capacity=8, fixed_cost=70, cost_per_km=0.55, co2_kg_per_km=0.3)
SETTINGS = Settings(
    start=120,
    yard_min=5,
    unload_min=6,
    unload_min_per_unit=0.5,
    transfer_min=10,
    load_min=5,
    load_min_per_unit=0.5,
    changeover_min=2,
    early_cost=0.02,
    late_cost=0.05,
    road_factor=1.3,
)


def large_dock(
    customers: int = 1000, suppliers: int | None = None, doors: int | None = None, seed: int = 0
) -> Case:
    """Unless given, there is a supplier for every 10 customers and a door for every 50, at least 4."""
    return large_dock_with_plan(customers, suppliers, doors, seed)[0]


def large_dock_with_plan(
    customers: int = 1000, suppliers: int | None = None, doors: int | None = None, seed: int = 0
) -> tuple[Case, Plan]:
    """The case, and the plain plan that shows that its rules can be kept."""
    suppliers = max(1, customers // 10) if suppliers is None else suppliers
    doors = max(4, customers // 50) if doors is None else doors
    require_at_least(1, customers=customers, suppliers=suppliers)
    require_at_least(2, doors=doors)
    rng = Random(seed)
    name = f"Large dock, {customers:,} customers (generated, seed {seed})"
    loose = replace(_unbounded_case(rng, customers, suppliers, doors), settings=replace(SETTINGS, name=name))
    plan = witness_plan(loose, LORRY, RIGID)
    return _bounded(rng, loose, plan), plan


def _unbounded_case(rng: Random, customers: int, suppliers: int, doors: int) -> Case:
    farms = [
        Site(name, kind="supplier", service_min=10, service_min_per_unit=0.5, **around_dock(rng, 10, 55))
        for name in numbered("P", suppliers)
    ]
    towns = [around_dock(rng, 5, 40) for _ in range(math.ceil(math.sqrt(customers) / 2))]
    shops = [_shop(rng, name, rng.choice(towns)) for name in numbered("C", customers)]
    # Each supplier sells one product, and each shop buys from up to three of them.
    sellers = {name: farms[turn :: len(GOODS)] for turn, (name, *_) in enumerate(GOODS[:suppliers])}
    orders = tuple(
        order(shop.id, product, rng.randint(1, 3), source=rng.choice(sellers[product]).id)
        for shop in shops
        for product in rng.sample(list(sellers), min(rng.randint(1, 3), len(sellers)))
    )
    products = tuple(
        Product(
            name,
            size=0.5,
            weight_kg=kg,
            shelf_life_min=60 * plain,
            chilled_shelf_life_min=60 * cold,
            spoil_cost=value,
        )
        for name, kg, plain, cold, value in GOODS[:suppliers]
    )
    return Case(
        (DOCK, *farms, *shops),
        orders,
        (LORRY, RIGID, VAN),
        products,
        doors=door_rows(doors // 2, doors - doors // 2),
    )


def _shop(rng: Random, name: str, town: dict[str, float]) -> Site:
    x, y = (round(rng.gauss(town[axis], 4), 2) for axis in "xy")
    return Site(name, x=x, y=y, service_min=8, service_min_per_unit=2)


def _bounded(rng: Random, loose: Case, plan: Plan) -> Case:
    end = 60.0 * math.ceil(max(trip.back for trip in build_timeline(loose, plan).trips.values()) / 60 + 1)
    # With far too few doors the plan takes days, which only longer-lived goods survive.
    days = math.ceil((end - SETTINGS.start) / 1440)
    loose = replace(loose, products=tuple(_lasting(product, days) for product in loose.products))
    visits: dict[str, list[float]] = {}
    for trip in plan.trips:
        for stop in trip.stops:
            visits.setdefault(stop.site, []).append(stop.start)
    return replace(
        loose,
        sites=tuple(_with_windows(rng, s, visits[s.id], end) if s.id in visits else s for s in loose.sites),
        orders=_with_floors(loose, build_timeline(loose, plan)),
        vehicles=_fleet(plan),
        settings=replace(loose.settings, end=end),
    )


def _lasting(product: Product, days: int) -> Product:
    plain, chilled = product.shelf_life_min or 0, product.chilled_shelf_life_min or 0
    return replace(product, shelf_life_min=days * plain, chilled_shelf_life_min=days * chilled)


def _with_windows(rng: Random, site: Site, visits: list[float], end: float) -> Site:
    opens = max(SETTINGS.start, 30.0 * (min(visits) // 30 - rng.randint(1, 6)))
    closes = min(end, max(opens + WINDOW_MIN, 30.0 * math.ceil(max(visits) / 30)))
    if site.kind == "supplier":
        return replace(site, opens=opens, closes=closes)
    wanted_from = opens + 30 * rng.randint(0, max(0, int(closes - opens - WANTED_MIN) // 30))
    wanted_until = min(closes, wanted_from + WANTED_MIN)
    return replace(site, opens=opens, closes=closes, wanted_from=wanted_from, wanted_until=wanted_until)


def _with_floors(case: Case, timeline: Timeline) -> tuple[Order, ...]:
    reached = {lot.order.id: math.floor(20 * lot.freshness - 1) / 20 for lot in timeline.lots}
    return tuple(replace(o, min_freshness=max(0.0, min(USUAL_FRESHNESS, reached[o.id]))) for o in case.orders)


def _fleet(plan: Plan) -> tuple[Vehicle, ...]:
    lorries, rigids = (sum(trip.vehicle == truck.id for trip in plan.trips) for truck in (LORRY, RIGID))
    return (
        replace(LORRY, count=math.ceil(SPARE_TRUCKS * lorries)),
        replace(RIGID, count=math.ceil(SPARE_TRUCKS * rigids)),
        replace(VAN, count=math.ceil(rigids / 4)),
    )
