"""The one evaluator. It alone decides what a plan costs and which rules it breaks."""

from dataclasses import dataclass

from solver.case.days import check_one_day
from solver.case.model import Case
from solver.plan.measures import MEASURE_OF_OBJECTIVE, cost_parts, delivered_quantities, measure_plan
from solver.plan.model import Plan, Truck
from solver.plan.references import usable_part
from solver.plan.rules import day, dock, drivers, goods, limits, pins, road, trucks
from solver.plan.shifts import Shift, shifts_of
from solver.plan.timeline import Timeline, build_timeline
from solver.plan.violation import Violation


@dataclass(frozen=True)
class Evaluation:
    measures: dict[str, float]
    costs: dict[str, float]
    violations: tuple[Violation, ...]
    delivered: dict[str, float]
    """Quantity by order id."""
    timeline: Timeline
    shifts: dict[Truck, Shift]

    @property
    def feasible(self) -> bool:
        return not self.violations


def evaluate(case: Case, plan: Plan) -> Evaluation:
    """Work out every figure of `plan` from its decisions, and list the rules it breaks."""
    check_one_day(case)
    usable, unusable = usable_part(case, plan)
    timeline = build_timeline(case, usable)
    delivered = delivered_quantities(case, timeline)
    shifts = shifts_of(case, timeline)
    costs = cost_parts(case, timeline, shifts.values(), delivered)
    measures = measure_plan(case, timeline, shifts.values(), delivered, costs)
    violations = (
        *unusable,
        *goods.sources(case, timeline),
        *goods.quantities(case, timeline, delivered),
        *goods.visits(case, timeline),
        *trucks.fit(case, timeline),
        *trucks.returns(case, timeline),
        *goods.fleet(case, timeline),
        *road.driving(case, timeline),
        *road.working_hours(case, timeline),
        *drivers.hours(timeline, shifts),
        *dock.handling(case, timeline),
        *dock.goods_at_door(case, timeline),
        *dock.doors(case, timeline),
        *dock.crews(case, timeline),
        *dock.bookings(case, timeline),
        *dock.floor(case, timeline),
        *limits.freshness(case, timeline),
        *limits.caps(case, measures),
        *pins.kept(plan.pins, timeline),
        *day.trucks_out(usable),
    )
    return Evaluation(measures, costs, violations, delivered, timeline, shifts)


def objective_value(case: Case, evaluation: Evaluation) -> float:
    return evaluation.measures[MEASURE_OF_OBJECTIVE[case.settings.objective].key]


def rank(case: Case, evaluation: Evaluation) -> tuple[float, ...]:
    """A sort key for plans of one case: the least is the best, and a plan within the rules always wins."""
    measures, aim = evaluation.measures, MEASURE_OF_OBJECTIVE[case.settings.objective]
    broken = evaluation.violations
    keys = (
        sum(violation.rule in ("plan", "quantity", "returns_left") for violation in broken),
        len(broken),
        sum(violation.excess for violation in broken),
        0.0 if aim.key == "cost" else measures["shortage"],
        -measures[aim.key] if aim.more_is_better else measures[aim.key],
        measures["cost"],
        measures["distance_km"],
        measures["off_window_min"],
        measures["waiting_min"],
        sum(trip.back for trip in evaluation.timeline.trips.values()),
        sum(lot.load for lot in evaluation.timeline.lots) if case.settings.cover_spoilage else 0.0,
    )
    return tuple(round(key, 6) for key in keys)
