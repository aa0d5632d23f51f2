"""The papers' own questions, each ready to run on its sample, with what the paper found."""

from collections.abc import Sequence
from dataclasses import dataclass

from solver.case.model import Case
from solver.files.cases.load import load_case
from solver.plan.fronts import Objectives
from solver.studies import paper_findings as we_find
from solver.studies.paired_fronts import PairedFronts
from solver.studies.paper_inputs import FLEETS, PLANT_AIMS
from solver.studies.sweep import SweepPoint
from solver.studies.variations import Value, Variation, variations

PAPER_FOUND, WE_FIND = "The paper found", "We find"


@dataclass(frozen=True)
class PaperStudy:
    title: str
    """Kept studies name their paper's study by this."""
    question: str
    sample: str
    vary: str
    values: tuple[Value, ...]
    """Empty where the study finds its own range."""
    measures: tuple[str, ...]
    paper_found: str
    verdict: we_find.Verdict
    covers_spoilage: bool = False

    def load(self) -> tuple[Case, Variation]:
        case = load_case(self.sample)
        if self.covers_spoilage:
            case = case.with_settings(cover_spoilage=True, name=f"{case.settings.name}, spoilage covered")
        return case, variations(case)[self.vary]

    def findings(self, variation: Variation, points: Sequence[SweepPoint]) -> dict[str, str]:
        return {PAPER_FOUND: self.paper_found, WE_FIND: self.verdict(variation, points)}


_CHILLING = (
    "Chilled trucks spoil less and cost more to run, so freshness trades against the cost of distribution. "
    "The Alborz study argues this, but does not compare fleets."
)
PAPER_STUDIES = (
    PaperStudy(
        "Tehran: shelf life",
        "Does a longer shelf life shorten the longest shift?",
        "tehran",
        "shelf_life",
        (),
        ("longest_shift_min", "cost", "mean_freshness"),
        "Goods that keep longer allow a shorter longest shift, on a case cut to nine customers "
        "(Shahrabi et al., 2024).",
        we_find.as_it_loosens,
    ),
    PaperStudy(
        "Tehran: budget",
        "What does a larger budget buy the drivers?",
        "tehran",
        "budget",
        (),
        ("longest_shift_min", "cost", "mean_freshness"),
        "More money shortens the longest shift, while mean freshness goes up and down, on a case cut to "
        "nine customers (Shahrabi et al., 2024).",
        we_find.as_it_loosens,
    ),
    PaperStudy(
        "Tehran: CO₂ cap",
        "What does a tighter cap on CO₂ cost in time and money?",
        "tehran_markets",
        "max_co2_kg",
        (),
        ("longest_shift_min", "cost", "co2_kg"),
        "Shahrabi et al. (2024) cap CO₂ but never vary the cap, so there is no result to compare with.",
        we_find.as_the_cap_tightens,
    ),
    PaperStudy(
        "Alborz: chilled trucks",
        "Do chilled trucks pay for themselves?",
        "alborz",
        "chilled_fleet",
        FLEETS,
        ("cost", "mean_freshness", "lowest_freshness"),
        _CHILLING,
        we_find.of_chilling,
    ),
    PaperStudy(
        "Alborz: spoilage covered",
        "Do chilled trucks pay where extra must be loaded for what spoils?",
        "alborz",
        "chilled_fleet",
        FLEETS,
        ("cost", "shortage", "mean_freshness"),
        _CHILLING,
        we_find.of_chilling,
        covers_spoilage=True,
    ),
    PaperStudy(
        "Plant: objectives",
        "How much demand goes unmet, and how far do the vans drive, under each objective?",
        "plant_to_retail",
        "plant_aim",
        PLANT_AIMS,
        ("shortage", "delivery_km"),
        "Aiming at distance can shorten the vans' routes but leaves more demand unmet, and ignoring it only "
        "lengthens them. Guaranteeing half of each order left five of eight cases without a plan "
        "(Al Theeb et al., 2019, Table 5).",
        we_find.of_plant_aims,
    ),
)
PAPER_STUDY = {study.title: study for study in PAPER_STUDIES}

SPLITTING = "Houston: splitting"
PAPER_FRONTS: dict[str, tuple[str, Objectives]] = {
    SPLITTING: ("houston", ("cost", "off_window")),
    "Tehran: cost and longest shift": ("tehran", ("cost", "longest_shift")),
    "Alborz: cost and makespan": ("alborz", ("cost", "longest_shift")),
}


def splitting_findings(case: Case, fronts: PairedFronts) -> dict[str, str]:
    paper_found = (
        "Splitting pickups and deliveries helps punctuality far more than cost: on its own data, time "
        "outside windows fell by 52% and cost by 1.5% (Hasani Goodarzi et al., 2020)."
    )
    return {PAPER_FOUND: paper_found, WE_FIND: we_find.of_splitting(case, fronts)}
