"""The changes to a sample that only a paper's study makes."""

from dataclasses import replace

import numpy as np

from solver.case.model import Case
from solver.case.rows import Vehicle
from solver.case.travel import Travel

# Kept studies hold these labels as their values.
UNMET_DEMAND = "Least unmet demand"
NO_PENALTY = "Least unmet demand, distance ignored"
PENALISED = "Distance plus a penalty"
HALF_GUARANTEED = "Distance, 50% of each order"
# What a van's km is worth in units of shortage cost, and the share of each order that must arrive. The paper
# gives no penalty, so the first is ours. Under the others, no further goods are worth a detour. Half is the
# paper's share, which leaves many of its own cases without a plan.
DISTANCE_AIMS = {
    PENALISED: (30.0, 0.0),
    "Distance, 10% of each order": (10_000.0, 0.1),
    HALF_GUARANTEED: (10_000.0, 0.5),
}
PLANT_AIMS = (UNMET_DEMAND, NO_PENALTY, *DISTANCE_AIMS)

PLAIN, MIXED, CHILLED = FLEETS = ("All plain", "Mixed", "All chilled")


def with_plant_aim(case: Case, aim: str) -> Case:
    """The objectives that Al Theeb et al. (2019) compare in their Table 5. Only the vans' km count."""
    if aim in (UNMET_DEMAND, NO_PENALTY):
        return case.with_settings(objective="shortage")
    km_price, fill = DISTANCE_AIMS[aim]
    vehicles = tuple(v if v.role == "pickup" else replace(v, cost_per_km=km_price) for v in case.vehicles)
    orders = tuple(replace(order, min_fill=fill) for order in case.orders)
    return replace(case, vehicles=vehicles, orders=orders).with_settings(objective="cost")


def without_distances(case: Case) -> Case:
    """Legs take as long as before. A search breaks ties by distance, unless it is shown none."""
    minutes = case.legs.minutes
    return replace(case, travel=Travel(minutes.copy(), np.where(np.isfinite(minutes), 0.0, np.inf)))


def with_fleet(case: Case, fleet: str) -> Case:
    """Each truck becomes the plain or chilled type of its size, with that type's costs."""
    if fleet == MIXED:
        return case
    chilled = {PLAIN: False, CHILLED: True}[fleet]
    of_size = {truck.capacity: truck for truck in case.vehicles if truck.chilled == chilled}

    def swapped(truck: Vehicle) -> Vehicle:
        twin = of_size[truck.capacity]
        name = truck.id if twin is truck else f"{twin.id}-extra"
        return replace(twin, id=name, count=truck.count)

    return replace(case, vehicles=tuple(map(swapped, case.vehicles)))
