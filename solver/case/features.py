"""The rules that a case can switch on, and how a method, a proof or a replay says which it handles.

Each column of the schema names its feature. A consumer lists the features that it handles, so one that is
added later is declined by name until someone has taught it.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from solver.case.problems import InputError, Problem


class Feature(StrEnum):
    """Each value completes the sentence "This does not handle …"."""

    LABELS = "names and notes"
    BASIC = "plain deliveries"
    PICKUPS = "pickups from suppliers"
    ARRIVALS = "arriving trucks"
    SOURCES = "named sources and supply"
    SHORTAGES = "orders that may be left short"
    SPLIT_DELIVERIES = "split deliveries"
    WHOLE_PICKUPS = "pickups that may not be split"
    SEVERAL_TRIPS = "several trips for one truck"
    WEIGHT = "weights"
    ACCESS = "sites that admit only some trucks"
    CHILLING = "chilled goods and trucks"
    FRESHNESS = "shelf life"
    WORKING_HOURS = "the hours of the day and of trucks"
    OPENING_HOURS = "opening hours"
    WANTED_WINDOWS = "wanted windows"
    SERVICE = "service times and stop costs"
    CLOSED_LEGS = "closed roads"
    DOORS = "doors"
    CREWS = "a limit on crews"
    NO_FLOOR_STORAGE = "a dock without floor storage"
    HANDLING = "handling times and costs at the dock"
    TIME_COSTS = "the cost of holding and waiting"
    EMISSIONS = "CO₂"
    OTHER_AIMS = "aims other than cost"
    LIMITS = "limits on the measures"
    VOLUME = "volumes"
    ORDER_WEIGHTS = "weights given for whole orders"
    NO_CAPACITY = "trucks limited by weight or volume alone"
    TEMPERATURES = "temperatures and compartments"
    TRUCK_FEATURES = "sites that need features of a truck"
    RETURNS = "returns"
    CARRIER_RATES = "a truck's cost for each stop or unit"
    ONE_WAY = "one-way trucks"
    CHILLER_FUEL = "CO₂ by the hour"
    AGE = "goods that are already some time old"
    WAGES = "drivers' wages"
    DRIVER_LIMITS = "limits on a driver's shift or driving"
    BREAKS = "drivers' breaks"
    SEVERAL_WINDOWS = "a site's list of windows"
    ENDING_IN_WINDOW = "service that must end inside its window"
    TRAFFIC = "rush hours"
    BOOKED_ARRIVALS = "arrivals that the plan books"
    FLOOR_LIMIT = "a limit on the floor's load"
    DWELL_LIMIT = "a limit on the time that goods stay on the dock"
    COVER_SPOILAGE = "loading extra to cover spoilage"
    # These three belong to a plan that is under way, and not to its case.
    PINS = "pins"
    TIME_NOW = "replanning from a time of day"
    TRUCKS_OUT = "trucks that are out or held up"
    # And this one to a request.
    STAYING_CLOSE = "staying close to another plan"


PAPERS_MODEL = frozenset(
    {
        Feature.LABELS,
        Feature.BASIC,
        Feature.PICKUPS,
        Feature.ARRIVALS,
        Feature.SOURCES,
        Feature.SHORTAGES,
        Feature.SPLIT_DELIVERIES,
        Feature.WHOLE_PICKUPS,
        Feature.SEVERAL_TRIPS,
        Feature.WEIGHT,
        Feature.ACCESS,
        Feature.CHILLING,
        Feature.FRESHNESS,
        Feature.WORKING_HOURS,
        Feature.OPENING_HOURS,
        Feature.WANTED_WINDOWS,
        Feature.SERVICE,
        Feature.CLOSED_LEGS,
        Feature.DOORS,
        Feature.CREWS,
        Feature.NO_FLOOR_STORAGE,
        Feature.HANDLING,
        Feature.TIME_COSTS,
        Feature.EMISSIONS,
        Feature.OTHER_AIMS,
        Feature.LIMITS,
    }
)
"""Rules 1 to 13. A later rule is never added here: each consumer adds it once it knows it."""
GOODS_AND_TRUCKS = frozenset(
    {
        Feature.VOLUME,
        Feature.ORDER_WEIGHTS,
        Feature.NO_CAPACITY,
        Feature.TEMPERATURES,
        Feature.TRUCK_FEATURES,
        Feature.RETURNS,
        Feature.CARRIER_RATES,
        Feature.ONE_WAY,
        Feature.CHILLER_FUEL,
        Feature.AGE,
    }
)
"""Rules 14 to 18."""
DRIVERS_AND_CLOCK = frozenset(
    {
        Feature.WAGES,
        Feature.DRIVER_LIMITS,
        Feature.BREAKS,
        Feature.SEVERAL_WINDOWS,
        Feature.ENDING_IN_WINDOW,
        Feature.TRAFFIC,
    }
)
"""Rules 19 to 22."""
DOCK_RULES = frozenset(
    {Feature.BOOKED_ARRIVALS, Feature.FLOOR_LIMIT, Feature.DWELL_LIMIT, Feature.COVER_SPOILAGE}
)
"""Rules 23 to 25."""
DAY_UNDER_WAY = frozenset({Feature.PINS, Feature.TIME_NOW, Feature.TRUCKS_OUT})


@dataclass(frozen=True)
class Scope:
    name: str
    """As a sentence starts with it: "The method ga"."""
    handled: frozenset[Feature]

    def lacks(self, used: Iterable[Feature]) -> list[Feature]:
        return sorted(set(used) - self.handled, key=list(Feature).index)

    def refusal(self, used: Iterable[Feature]) -> str | None:
        """None if it handles them all."""
        if not (lacking := self.lacks(used)):
            return None
        *others, last = lacking
        return f"{self.name} does not handle {' or '.join(filter(None, (', '.join(others), last)))}."

    def check(self, used: Iterable[Feature], remedy: str = "") -> None:
        if refusal := self.refusal(used):
            raise InputError(Problem(refusal, remedy))
