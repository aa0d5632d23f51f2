"""A plan with the names, colours and descriptions that all its figures share."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from solver.case.model import Case
from solver.case.rows import Window
from solver.editing.labels import trip_labels
from solver.figures.palette import FADED_OPACITY, NEUTRAL, truck_colours
from solver.plan.goods_text import cargo_by_site, handling_text, quantities, quantity_text, work_text
from solver.plan.model import Truck
from solver.plan.timeline import Cargo, LotFigures, StopFigures, TripFigures
from solver.plan.topics import has_load_rules
from solver.plan.violation import TOLERANCE
from solver.result import Result
from solver.wording import clock, counted, duration, percent

MOST_PRODUCTS_NAMED = 4


@dataclass(frozen=True)
class PlanView:
    """What the plan figures take: `dock_gantt(PlanView(case, result))`. Its texts are not yet escaped."""

    case: Case
    result: Result
    highlight: Truck | None = None
    """The truck to pick out; the others fade."""

    @property
    def trips(self) -> dict[str, TripFigures]:
        return self.result.evaluation.timeline.trips

    @property
    def lots(self) -> tuple[LotFigures, ...]:
        return self.result.evaluation.timeline.lots

    @cached_property
    def trucks(self) -> dict[Truck, tuple[TripFigures, ...]]:
        return dict(sorted(self.result.evaluation.timeline.trucks.items()))

    @cached_property
    def labels(self) -> dict[str, str]:
        return trip_labels(self.result.plan)

    @cached_property
    def colours(self) -> dict[Truck, str]:
        return truck_colours(self.result.plan)

    @cached_property
    def visitors(self) -> dict[str, list[str]]:
        """By site, the ids of the trips that stop there."""
        visitors = defaultdict(list)
        for name, figures in self.trips.items():
            for stop in figures.stops:
                visitors[stop.site.id].append(name)
        return dict(visitors)

    @cached_property
    def lots_by_trip(self) -> dict[str, list[LotFigures]]:
        """The lots of each delivery trip."""
        lots: dict[str, list[LotFigures]] = {name: [] for name in self.trips}
        for item in self.lots:
            lots[item.lot.outbound].append(item)
        return lots

    @cached_property
    def troubles(self) -> dict[str, list[str]]:
        """By site, what a planner would want to be told: late, short, stale, or outside its hours."""
        found: dict[str, dict[str, None]] = defaultdict(dict)
        for stop in (stop for figures in self.trips.values() for stop in figures.stops):
            if stop.late_min > TOLERANCE:
                found[stop.site.id][f"{duration(stop.late_min)} late"] = None
        for order in self.case.orders:
            if (short := order.quantity - self.result.evaluation.delivered[order.id]) > TOLERANCE:
                missing = quantity_text(self.case, self.case.product[order.product], short)
                found[order.customer][f"{missing} short"] = None
        for item in self.lots:
            if item.freshness < self.case.freshness_floor(item.order) - TOLERANCE:
                found[item.order.customer][f"{item.product.label} stale ({percent(item.freshness)})"] = None
        for broken in self.result.evaluation.violations:
            if broken.site in self.case.site and broken.site and broken.order is None:
                found[broken.site][broken.message] = None
        return {site: list(lines) for site, lines in found.items()}

    @cached_property
    def early(self) -> dict[str, list[str]]:
        """By site, the stops that start before they are wanted."""
        found = defaultdict(list)
        for stop in (stop for figures in self.trips.values() for stop in figures.stops):
            if stop.early_min > TOLERANCE:
                found[stop.site.id].append(f"{duration(stop.early_min)} early")
        return dict(found)

    def colour(self, trip: str) -> str:
        truck = self.trips[trip].trip.truck
        return NEUTRAL if truck is None else self.colours[truck]

    def is_faded(self, trip: str) -> bool:
        return self.highlight is not None and self.trips[trip].trip.truck != self.highlight

    def opacity(self, trip: str) -> float:
        return FADED_OPACITY if self.is_faded(trip) else 1.0

    def load_text(self, load: float) -> str:
        return counted(load, self.case.settings.unit)

    def cargo_text(self, cargo: Iterable[Cargo]) -> str:
        """`8 × Apples, 3 cages of Leeks and 2 more`, largest first."""
        totals = sorted(quantities(cargo).items(), key=lambda total: -total[1])
        text = ", ".join(quantity_text(self.case, *total) for total in totals[:MOST_PRODUCTS_NAMED])
        rest = len(totals) - MOST_PRODUCTS_NAMED
        return f"{text} and {rest} more" if rest > 0 else text

    def stop_text(self, trip: str, number: int, stop: StopFigures) -> str:
        goods = handling_text(self.case, cargo_by_site(self.trips[trip])[stop.site.id])
        work = work_text(self.case, self.trips[trip], stop, goods)
        after = f"; {self.load_text(round(stop.load_after, 6))} on board after" * self.has_load_rules
        return f"{clock(stop.start)} {self.labels[trip]}, stop {number}: {work}{after}"

    @cached_property
    def has_load_rules(self) -> bool:
        return has_load_rules(self.case)

    def breaks(self, truck: Truck | None) -> list[Window]:
        return self.result.evaluation.timeline.breaks[truck] if truck else []

    def break_place(self, truck: Truck, start: float) -> str:
        """`at the dock`, `on the road`, or at a site."""
        for figures in self.trucks[truck]:
            for stop in figures.stops:
                if stop.arrive - TOLERANCE <= start <= stop.leave + TOLERANCE:
                    return f"at {stop.site.label}"
            if (figures.trip.depart or 0.0) + TOLERANCE < start < figures.back - TOLERANCE:
                return "on the road"
        return "at the dock"

    def waits(self, trip: str, since: float, until: float) -> list[Window]:
        """The parts of a wait that are not a break."""
        parts = []
        for start, end in self.breaks(self.trips[trip].trip.truck):
            parts.append((since, min(start, until)))
            since = max(since, end)
        return [(start, end) for start, end in (*parts, (since, until)) if end > start + TOLERANCE]

    def rush_hours(self, since: float, until: float) -> list[tuple[float, float, float]]:
        """When traffic slows the trucks in this time, and by what factor."""
        stretches = self.case.road_clock.stretches(since, until)
        return [
            (max(a, since), min(b, until), factor) for a, b, factor in stretches if factor > 1 and a < until
        ]
