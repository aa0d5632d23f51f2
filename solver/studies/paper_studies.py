"""The papers' own what-if questions, each ready to run on its sample."""

from dataclasses import dataclass

from solver.case.model import Case
from solver.files.cases.load import load_case
from solver.plan.fronts import Objectives
from solver.studies.variations import PLANT_AIMS, Value, Variation, variations


@dataclass(frozen=True)
class PaperStudy:
    title: str
    question: str
    sample: str
    vary: str
    values: tuple[Value, ...]
    measures: tuple[str, ...]

    def load(self) -> tuple[Case, Variation]:
        case = load_case(self.sample)
        return case, variations(case)[self.vary]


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
        "plant_aim",
        PLANT_AIMS,
        ("shortage", "distance_km"),
    ),
)

PAPER_FRONTS: dict[str, tuple[str, Objectives]] = {
    "Tehran: cost and longest shift": ("tehran", ("cost", "longest_shift")),
    "Houston: cost and punctuality": ("houston", ("cost", "off_window")),
    "Alborz: cost and makespan": ("alborz", ("cost", "longest_shift")),
}
