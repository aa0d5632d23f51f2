"""The objectives of the plant sample's paper, each as a change of the case."""

from dataclasses import replace

from solver.case.model import Case

UNMET_DEMAND = "Least unmet demand"
# What a km is worth in units of shortage cost, and the share of each order that must arrive. The paper
# gives no penalty, so the first is ours. Under the others, no further goods are worth a detour. Half is the
# paper's share, which leaves many of its own cases without a plan.
DISTANCE_AIMS = {
    "Distance plus a penalty": (30.0, 0.0),
    "Distance, 10% of each order": (10_000.0, 0.1),
    "Distance, 50% of each order": (10_000.0, 0.5),
}
PLANT_AIMS = (UNMET_DEMAND, *DISTANCE_AIMS)


def with_plant_aim(case: Case, aim: str) -> Case:
    """The objectives that Al Theeb et al. (2019) compare in their Table 5."""
    if aim == UNMET_DEMAND:
        return case.with_settings(objective="shortage")
    km_price, fill = DISTANCE_AIMS[aim]
    vehicles = tuple(replace(truck, cost_per_km=km_price) for truck in case.vehicles)
    orders = tuple(replace(order, min_fill=fill) for order in case.orders)
    return replace(case, vehicles=vehicles, orders=orders).with_settings(objective="cost")
