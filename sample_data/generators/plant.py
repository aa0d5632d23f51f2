"""The experiments of Al Theeb et al. (2019): a plant feeds retailers through a dock with no floor storage.

Theirs: every range of their Table 4, and those of capacities, masses, handling rates, demands and priorities.
Ours: a period of 30 minutes, the places, the speeds and up to four trips for a van.
"""

from random import Random

from sample_data.generators.drawing import DOCK, around_dock, doors, numbered, order
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.rows import Product, Site, Supply, Vehicle
from solver.case.settings import Settings

START, PERIOD_MIN = 360.0, 30
# Their lorries begin the day at the plant. Ours leave the dock in time to be there when it opens.
DRIVE_OUT_MIN = 60
SIZES = ("lorries", "vans", "periods", "products", "customers", "receiving", "shipping")
RANGES = {
    "small": ((1, 2), (3, 5), (7, 13), (1, 2), (3, 5), (1, 2), (2, 4)),
    "medium": ((3, 5), (6, 9), (14, 20), (3, 5), (6, 12), (3, 4), (5, 7)),
    "large": ((6, 12), (10, 18), (21, 36), (6, 10), (13, 25), (5, 10), (8, 16)),
}
PLANT_TO_RETAIL_SIZES = tuple({"scale": scale} for scale in RANGES)


def plant_to_retail(scale: str = "medium", seed: int = 0) -> Case:
    if scale not in RANGES:
        raise InputError(Problem(f"There is no scale {scale!r}.", f"Choose from {', '.join(RANGES)}."))
    rng = Random(seed)
    size = {name: rng.randint(*bounds) for name, bounds in zip(SIZES, RANGES[scale], strict=True)}
    plant = Site("plant", "Plant", "supplier", opens=START, **around_dock(rng, 20, 40))
    retailers = [_retailer(rng, name) for name in numbered("C", size["customers"])]
    masses = {name: rng.randint(1, 6) for name in numbered("product-", size["products"])}
    orders = tuple(
        order(retailer.id, product, rng.randint(100, 400), shortage_cost=rng.randint(1, 4))
        for retailer in retailers
        for product in masses
    )
    settings = Settings(
        name=f"Plant to retail, {scale} (generated, seed {seed})",
        unit="kg",
        start=START - DRIVE_OUT_MIN,
        end=START + PERIOD_MIN * size["periods"],
        objective="shortage",
        split_deliveries=True,
        floor_storage=False,
        # One crew at the dock's whole rate keeps their cap on what is loaded in a period.
        crews=1,
        load_min_per_unit=round(PERIOD_MIN / rng.randint(800, 1800), 4),
    )
    return Case(
        sites=(DOCK, plant, *retailers),
        orders=orders,
        vehicles=(
            *(_truck(rng, name, "pickup", 1200, 3400, 1) for name in numbered("lorry", size["lorries"])),
            *(_truck(rng, name, "delivery", 500, 1500, 4) for name in numbered("van", size["vans"])),
        ),
        products=tuple(Product(name, size=kg, weight_kg=kg) for name, kg in masses.items()),
        supply=tuple(
            Supply(
                source=plant.id, product=name, quantity=sum(o.quantity for o in orders if o.product == name)
            )
            for name in masses
        ),
        doors=doors(size["receiving"], size["shipping"]),
        settings=settings,
    )


def _retailer(rng: Random, name: str) -> Site:
    minutes_a_kg = round(PERIOD_MIN / rng.randint(300, 1000), 4)
    return Site(name, service_min_per_unit=minutes_a_kg, **around_dock(rng, 10, 40))


def _truck(rng: Random, name: str, role: str, least_kg: int, most_kg: int, trips: int) -> Vehicle:
    capacity, speed_factor = rng.randrange(least_kg, most_kg + 1, 50), rng.choice((0.9, 1.0, 1.1))
    return Vehicle(id=name, role=role, capacity=capacity, speed_factor=speed_factor, max_trips=trips)
