"""A generated dock with the rules of a real working day: goods, trucks, drivers and the clock."""

import math
from dataclasses import replace
from random import Random

from sample_data.generators.large import large_dock
from solver.case.model import Case
from solver.case.rows import Order, Product, Site, TrafficPeriod, Vehicle

TEMPERATURES = {"meat": "frozen", "dairy": "chilled", "salad": "chilled"}
RUSH_HOURS = (TrafficPeriod(420, 540, 1.4), TrafficPeriod(960, 1080, 1.3))
TAIL_LIFT = ("tail lift",)
LATER_MIN = 180
"""Added to the plain dock's windows and day, for the rush hours, the breaks and the returns."""


def working_day_dock(customers: int = 1000, seed: int = 0) -> Case:
    """The large dock under rules 14 to 22. Unlike that, it comes with no plan to show that one exists."""
    case, rng = large_dock(customers, seed=seed), Random(seed)
    lorry, rigid, van = case.vehicles
    carrier = Vehicle(
        id="carrier",
        role="delivery",
        count=math.ceil(rigid.count / 4),
        capacity=18,
        chilled=True,
        frozen_capacity=18,
        one_way=True,
        fixed_cost=120,
        cost_per_km=1.6,
        cost_per_stop=14,
        cost_per_unit=3,
        co2_kg_per_km=0.7,
    )
    return replace(
        case.with_settings(
            name=f"Working day, {customers:,} customers (generated, seed {seed})",
            end=case.day[1] + 2 * LATER_MIN,
            chilled_dock=True,
        ),
        sites=tuple(_site(rng, site) for site in case.sites),
        orders=tuple(_order(rng, order) for order in case.orders),
        products=tuple(map(_product, case.products)),
        vehicles=(
            _own(lorry, frozen_capacity=33, max_volume_m3=80),
            _own(
                rigid,
                frozen_capacity=8,
                chilled_capacity=14,
                max_volume_m3=34,
                features=TAIL_LIFT,
                max_trips=2,
            ),
            _own(van, max_volume_m3=14),
            carrier,
        ),
        traffic=RUSH_HOURS,
    )


def _own(vehicle: Vehicle, **columns: object) -> Vehicle:
    paid = {"cost_per_hour": 24, "overtime_after_min": 480, "overtime_cost_per_hour": 36, "hours_rule": "eu"}
    changes: dict = paid | columns | {"co2_kg_per_hour": 6.7 * vehicle.chilled}
    return replace(vehicle, **changes)


def _site(rng: Random, site: Site) -> Site:
    if site.opens is None or site.closes is None:
        return site
    opens, closes = site.opens, site.closes + LATER_MIN
    if site.kind != "customer":
        return replace(site, closes=closes)
    gap = opens + 30 * rng.randint(3, 6)
    return replace(
        site,
        closes=closes,
        windows=((opens, gap), (gap + 60, closes)) if rng.random() < 0.3 else (),
        needs=TAIL_LIFT if rng.random() < 0.2 else (),
        returns=rng.choice([0.5, 1, 2]) if rng.random() < 0.3 else 0,
    )


def _order(rng: Random, order: Order) -> Order:
    floor = order.min_freshness and order.min_freshness / 2
    return replace(order, age_min=60 * rng.randint(0, 4), min_freshness=floor)


def _product(product: Product) -> Product:
    return replace(
        product, temperature=TEMPERATURES.get(product.id), volume_m3=0.6 + product.weight_kg / 1000
    )
