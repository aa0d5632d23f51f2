"""Fills the report's template."""

from collections.abc import Sequence

from solver.case.model import Case
from solver.figures import tables
from solver.figures.cost_tables import HOW_SHARED, printed_cost_tables
from solver.figures.plan_view import PlanView
from solver.figures.site_positions import Positions, site_positions
from solver.figures.topic_tables import topic_tables
from solver.plan import summary, topics
from solver.plan.broken_rules import MOST_IN_FULL, by_rule
from solver.plan.goods_text import compartments_text, handling_text
from solver.plan.model import Truck, truck_label
from solver.plan.route import is_one_way
from solver.reports.geojson import Shapes
from solver.reports.printed.break_rows import break_rows
from solver.reports.printed.door_chart import door_chart
from solver.reports.printed.route_sketch import Sketch, route_sketch
from solver.reports.printed.templates import render
from solver.reports.savings import BeforeAndAfter, savings_of
from solver.result import Result

MAP_HEIGHT = 350
DRIVER_MAP_HEIGHT = 270


def report_bytes(
    case: Case,
    result: Result,
    shapes: Shapes,
    marks: Sequence[str],
    baseline: Result | None,
    baseline_name: str,
) -> bytes:
    view, positions, evaluation = PlanView(case, result), site_positions(case), result.evaluation
    return render(
        "page.html",
        savings=baseline and savings_of([BeforeAndAfter(case.date, case, baseline, result)], baseline_name),
        case=case,
        view=view,
        evaluation=evaluation,
        title=summary.title(case),
        standing=summary.standing(case, result),
        marks=marks,
        findings=by_rule(evaluation.violations),
        summarised=len(evaluation.violations) > MOST_IN_FULL,
        measures=summary.measure_lines(case, evaluation),
        costs=summary.cost_lines(evaluation),
        notes=[*summary.caveats(case, result), *map(str, case.warnings)],
        delivery_map=_side_map(view, positions, shapes, "delivery", "customer"),
        pickup_map=_side_map(view, positions, shapes, "pickup", "supplier"),
        schematic=positions.kind == "schematic",
        follows_roads=bool(shapes),
        chart=door_chart(view),
        doors=tables.door_table(case, evaluation.timeline),
        transfers=tables.transfer_table(case, evaluation.timeline),
        undelivered=tables.undelivered_table(case, evaluation),
        topic_tables=topic_tables(case, evaluation),
        cost_tables=printed_cost_tables(case, evaluation),
        how_shared=HOW_SHARED,
        has_compartments=topics.has_compartments(case),
        has_driver_rules=topics.has_driver_rules(case),
        driver_maps={truck: _driver_map(view, positions, shapes, truck) for truck in view.trucks},
        truck_label=truck_label,
        stop_rows=tables.stop_rows,
        spell=tables.spell,
        handling_text=handling_text,
        compartments_text=compartments_text,
        is_one_way=is_one_way,
        break_rows=break_rows,
    )


def _side_map(view: PlanView, positions: Positions, shapes: Shapes, trip_kind: str, site_kind: str) -> Sketch:
    """Each side has its own map: far suppliers would squeeze a town's customers into one spot."""
    trips = [name for name, figures in view.trips.items() if figures.trip.kind == trip_kind]
    sites = [site.id for site in view.case.sites if site.kind == site_kind]
    return route_sketch(view, positions, shapes, trips, MAP_HEIGHT, also=sites)


def _driver_map(view: PlanView, positions: Positions, shapes: Shapes, truck: Truck) -> Sketch:
    trips = [figures.trip.id for figures in view.trucks[truck]]
    return route_sketch(view, positions, shapes, trips, DRIVER_MAP_HEIGHT)
