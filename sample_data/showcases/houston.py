"""`houston_stores` and `houston_week`: the `houston` sample's real places, with a working day of ours."""

from dataclasses import replace
from random import Random

from sample_data.generators.drawing import doors, order
from sample_data.showcases.rounds import sector_routes
from solver.case.model import Case
from solver.case.rows import Arrival, Order, Product, RouteStop, Site, TrafficPeriod, Vehicle
from solver.case.settings import Settings

HOUR = 60
WEEK = {"Mon": 1.0, "Tue": 0.75, "Wed": 0.85, "Thu": 0.95, "Fri": 1.0}
"""Each day's demand, as a share of the single day's."""
TOWNS = {"store-2724": "Pasadena"}
WINDOW_STARTS = (6 * HOUR, 7 * HOUR, 8 * HOUR, 9 * HOUR)
WINDOW_MIN = 2 * HOUR

PRODUCTS = (
    Product("grocery", "Dry grocery", weight_kg=450, temperature="ambient"),
    Product(
        "dairy",
        "Dairy",
        weight_kg=500,
        temperature="chilled",
        shelf_life_min=8 * HOUR,
        chilled_shelf_life_min=72 * HOUR,
    ),
    Product(
        "produce",
        "Cut fruit and salads",
        weight_kg=300,
        temperature="chilled",
        shelf_life_min=6 * HOUR,
        chilled_shelf_life_min=24 * HOUR,
    ),
    Product("frozen", "Frozen food", weight_kg=450, temperature="frozen"),
)
PALLETS = {"grocery": (1, 3), "dairy": (1, 2), "produce": (1, 2), "frozen": (0, 1)}
"""The least and the most that a store orders."""
ARRIVALS = (
    Arrival("sealy-1", 3 * HOUR, latest=6 * HOUR),
    Arrival("sealy-2", 3 * HOUR, latest=6 * HOUR),
    Arrival("palestine-1", 3 * HOUR, chilled=True, latest=6 * HOUR),
    Arrival("palestine-2", 3 * HOUR, chilled=True, latest=6 * HOUR),
    Arrival("temple-1", 4 * HOUR, chilled=True, latest=7 * HOUR),
    Arrival("temple-2", 4 * HOUR, chilled=True, latest=7 * HOUR),
)
CENTRES = {"grocery": "sealy", "dairy": "palestine", "frozen": "palestine", "produce": "temple"}

_OWN = Vehicle(
    id="own",
    role="delivery",
    chilled=True,
    hours_rule="us",
    cost_per_hour=29,
    overtime_after_min=8 * HOUR,
    overtime_cost_per_hour=43.5,
)
SEMI = replace(
    _OWN,
    id="semi",
    count=2,
    capacity=26,
    frozen_capacity=8,
    fixed_cost=150,
    cost_per_km=0.85,
    co2_kg_per_km=1.1,
    co2_kg_per_hour=8,
)
BOX_TRUCK = replace(
    _OWN,
    id="box-truck",
    count=4,
    capacity=16,
    frozen_capacity=4,
    fixed_cost=95,
    cost_per_km=0.6,
    co2_kg_per_km=0.55,
    co2_kg_per_hour=4,
)
OWN_FLEET = (BOX_TRUCK, SEMI)
CARRIER = Vehicle(
    id="carrier",
    role="delivery",
    count=2,
    capacity=12,
    chilled=True,
    frozen_capacity=4,
    one_way=True,
    fixed_cost=140,
    cost_per_km=1.2,
    cost_per_stop=20,
    co2_kg_per_km=0.55,
    co2_kg_per_hour=4,
)
SETTINGS = Settings(
    name="Houston stores",
    start=3 * HOUR,
    end=18 * HOUR,
    objective="off_window",
    budget=3000,
    min_freshness=0.65,
    chilled_dock=True,
    yard_min=10,
    unload_min=10,
    unload_min_per_unit=1.5,
    transfer_min=10,
    load_min=10,
    load_min_per_unit=1.5,
    changeover_min=5,
    speed_kmh=70,
)
RUSH_HOURS = (TrafficPeriod(6.5 * HOUR, 9 * HOUR, 1.4), TrafficPeriod(15.5 * HOUR, 18.5 * HOUR, 1.5))


def houston_stores(paper: Case, seed: int = 0) -> Case:
    """`paper` is the `houston` sample, which gives the dock and the stores."""
    rng = Random(seed)
    stores = [_store(rng, site) for site in paper.sites if site.kind == "customer"]
    orders = (
        order(store.id, product, pallets, source=f"{CENTRES[product]}-{1 + _is_west(store)}")
        for store in stores
        for product, (least, most) in PALLETS.items()
        if (pallets := rng.randint(least, most))
    )
    case = Case(
        sites=(paper.dock, *stores),
        orders=tuple(orders),
        vehicles=(*OWN_FLEET, CARRIER),
        products=PRODUCTS,
        arrivals=ARRIVALS,
        doors=doors(3, 4),
        settings=SETTINGS,
        traffic=RUSH_HOURS,
    )
    return replace(case, current_routes=tuple(sector_routes(case, OWN_FLEET)))


def houston_week(day: Case, seed: int = 0) -> Case:
    """`day` is `houston_stores`, which is also the Monday. The sectors are cut anew for each day."""
    rng = Random(seed)
    orders, routes = list[Order](), list[RouteStop]()
    for date, demand in WEEK.items():
        todays = day.orders if date == "Mon" else tuple(_varied(rng, each, demand) for each in day.orders)
        orders += [replace(each, date=date) for each in todays]
        routes += sector_routes(replace(day, orders=todays), OWN_FLEET, date)
    return replace(
        day.with_settings(name="Houston stores, a week"), orders=tuple(orders), current_routes=tuple(routes)
    )


def _store(rng: Random, site: Site) -> Site:
    name, street = site.name.split(", ")
    wanted = rng.choice(WINDOW_STARTS)
    return replace(
        site,
        name=name,
        address=f"{street}, {TOWNS.get(site.id, 'Houston')}, TX",
        opens=5 * HOUR,
        closes=15 * HOUR,
        wanted_from=wanted,
        wanted_until=wanted + WINDOW_MIN,
        service_min=15,
        service_min_per_unit=3,
        returns=rng.choice((0, 0, 1, 2)),
    )


def _is_west(store: Site) -> bool:
    """Each centre sends one trailer for the east of the city, and one for the west."""
    return (store.lon or 0) < -95.47


def _varied(rng: Random, usual: Order, demand: float) -> Order:
    return replace(usual, quantity=max(1, round(usual.quantity * demand * rng.uniform(0.7, 1.3))))
