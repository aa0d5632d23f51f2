"""Sample cases, one folder each, and seeded generators of larger ones."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Sample:
    name: str
    title: str
    question: str
    illustrative: bool = False
    """Whether its sites, but for the dock, are at invented coordinates. Maps of them then say so."""
    showcase: bool = False
    """Whether it is a day of our own making, with `current_routes` by a rule of thumb, or a paper's case."""

    @property
    def label(self) -> str:
        """For a list of all the samples, in which the papers' cases stand together."""
        return self.title if self.showcase else f"Paper: {self.title}"

    @property
    def folder(self) -> Path:
        return Path(__file__).parent / self.name

    @property
    def timed_routes(self) -> Path:
        """A showcase of one day has here the plan that drives its `current_routes`."""
        return Path(__file__).parent / "showcases" / "timed_routes" / f"{self.name}.json"

    @property
    def provenance(self) -> str:
        """Markdown that says which figures are a paper's and which are ours."""
        return (self.folder / "README.md").read_text(encoding="utf-8")


SAMPLES = {
    sample.name: sample
    for sample in (
        Sample(
            "tehran_markets",
            "Tehran markets",
            "How soon can every truck be home, and what do fresher goods or less CO₂ cost?",
            illustrative=True,
            showcase=True,
        ),
        Sample(
            "houston_stores",
            "Houston stores",
            "What is the cheapest way to be on time at every store, through the morning rush?",
            showcase=True,
        ),
        Sample(
            "houston_week",
            "Houston stores, a week",
            "What does planning save over five days, and what does it cost to keep each store's truck?",
            showcase=True,
        ),
        Sample(
            "tehran",
            "Tehran vegetables",
            "How soon can every truck be home, with the vegetables fresh and the budget kept?",
            illustrative=True,
        ),
        Sample(
            "tehran_small",
            "Tehran vegetables, small",
            "What is the shortest day for nine customers, and can it be proved?",
            illustrative=True,
        ),
        Sample(
            "houston",
            "Houston supermarkets",
            "What does punctuality cost, and what does splitting a store's delivery save?",
        ),
        Sample(
            "alborz",
            "Food and medicine across Iran",
            "What does an earlier finish cost, and which loads are worth a chilled truck?",
        ),
        Sample(
            "plant_to_retail",
            "Plant to retail",
            "With no floor storage and too few lorries, whose demand should be met first?",
        ),
        Sample(
            "moving_shipments",
            "Moving shipments",
            "What are the cheapest pickup and delivery routes when every handling has a price?",
        ),
    )
}
