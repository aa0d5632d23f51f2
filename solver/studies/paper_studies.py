"""The papers' own what-if questions, each ready to run on its sample."""

from dataclasses import dataclass, replace

from solver.case.model import Case
from solver.files.cases.load import load_case
from solver.studies.fronts import Objectives
from solver.studies.variations import Value, Variation, find_variation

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


def _with_plant_aim(case: Case, aim: str) -> Case:
    """The objectives that Al Theeb et al. (2019) compare in their Table 5."""
    if aim == UNMET_DEMAND:
        return case.with_settings(objective="shortage")
    km_price, fill = DISTANCE_AIMS[aim]
    vehicles = tuple(replace(truck, cost_per_km=km_price) for truck in case.vehicles)
    orders = tuple(replace(order, min_fill=fill) for order in case.orders)
    return replace(case, vehicles=vehicles, orders=orders).with_settings(objective="cost")


@dataclass(frozen=True)
class PaperStudy:
    title: str
    question: str
    sample: str
    vary: str | Variation
    values: tuple[Value, ...]
    measures: tuple[str, ...]

    def load(self) -> tuple[Case, Variation]:
        case = load_case(self.sample)
        return case, find_variation(case, self.vary) if isinstance(self.vary, str) else self.vary


PAPER_STUDIES = (
    PaperStudy(
        "Tehran: shelf life",
        "Does a longer shelf life shorten the longest shift? After Shahrabi et al. (2024).",
        "tehran",
        "shelf_life",
        (0.6, 0.7, 0.8, 0.9, 1.0, 1.2, 1.5, 2.0),
        ("longest_shift_min", "cost", "mean_freshness"),
    ),
    PaperStudy(
        "Tehran: budget",
        "What does a larger budget buy the drivers? After Shahrabi et al. (2024).",
        "tehran",
        "budget",
        (600, 900, 1000, 1100, 1200, 1400, 1600, 2000),
        ("longest_shift_min", "cost", "mean_freshness"),
    ),
    PaperStudy(
        "Houston: split deliveries",
        "What does it save to let several trucks serve one store? After Hasani Goodarzi et al. (2020).",
        "houston",
        "split_deliveries",
        (False, True),
        ("cost", "vehicles_used", "delivery_fill"),
    ),
    PaperStudy(
        "Plant: objectives",
        "How much demand goes unmet under each objective? After Al Theeb et al. (2019).",
        "plant_to_retail",
        Variation("plant_aim", "Objective", "choice", _with_plant_aim, UNMET_DEMAND, choices=PLANT_AIMS),
        PLANT_AIMS,
        ("shortage", "distance_km"),
    ),
)

PAPER_FRONTS: dict[str, tuple[str, Objectives]] = {
    "Tehran: cost and longest shift": ("tehran", ("cost", "longest_shift")),
    "Houston: cost and punctuality": ("houston", ("cost", "off_window")),
    "Alborz: cost and makespan": ("alborz", ("cost", "longest_shift")),
}
