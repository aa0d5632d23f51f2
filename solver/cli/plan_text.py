"""A plan as the terminal shows it."""

from collections.abc import Sequence

from solver.case.model import Case
from solver.cli.terminal import say, show_list, show_table
from solver.files.plans import summary, tables
from solver.plan.evaluation import Evaluation
from solver.plan.timeline import TripFigures
from solver.wording import clock, figure, money, percent

MOST_LINES = 40
MOST_STOPS = 6
LONGEST_NAME = 20


def show_plan(case: Case, evaluation: Evaluation) -> None:
    settings, total = case.settings, evaluation.measures["cost"]
    measures = [
        (measure.label, measure.show(value, settings), limit)
        for measure, value, limit in summary.measure_lines(case, evaluation)
    ]
    costs = [
        (label, money(amount, settings.currency), percent(amount / total) if total else "")
        for label, amount in summary.cost_lines(evaluation)
    ]
    show_table("Measures", measures, right=[1])
    show_table("Cost parts", costs, right=[1, 2])
    _show_inbound(case, evaluation)
    _show_deliveries(case, evaluation)
    _show_undelivered(case, evaluation)


def show_violations(evaluation: Evaluation) -> None:
    show_list("Broken rules", [broken.message for broken in evaluation.violations])


def _show_inbound(case: Case, evaluation: Evaluation) -> None:
    trips = [figures for figures in evaluation.timeline.trips.values() if figures.trip.kind != "delivery"]
    rows = [
        (t.trip.id, _time(t.trip.depart), clock(t.back), _at_door(t), figure(t.load), _route(t))
        for t in sorted(trips, key=lambda t: (t.trip.door_start or t.back, t.trip.id))
    ]
    _show_trips("Inbound", ("Trip", "Leaves", "Arrives", "Unloads", "Load", "Stops"), rows, case)


def _show_deliveries(case: Case, evaluation: Evaluation) -> None:
    trips = [t for t in tables.trips_by_truck(evaluation.timeline) if t.trip.kind == "delivery"]
    rows = [
        (t.trip.id, _at_door(t), _time(t.trip.depart), clock(t.back), figure(t.load), _route(t))
        for t in trips
    ]
    _show_trips("Deliveries", ("Trip", "Loads", "Leaves", "Back", "Load", "Stops"), rows, case)


def _show_trips(title: str, headings: Sequence[str], rows: Sequence[Sequence[str]], case: Case) -> None:
    if rows:
        used = [index for index in range(len(headings)) if any(row[index] for row in rows)]
        shown = [[row[index] for index in used] for row in (headings, *rows[:MOST_LINES])]
        show_table(f"{title} (load in {case.settings.unit})", shown, right=[shown[0].index("Load")])
        _say_rest(len(rows))


def _show_undelivered(case: Case, evaluation: Evaluation) -> None:
    rows = tables.undelivered_table(case, evaluation).rows
    lines = [
        f"{row['order']} for {row['customer']}: {figure(row['short'])} of {figure(row['ordered'])} short"
        + (f", at a shortage cost of {money(row['cost'], case.settings.currency)}" if row["cost"] else "")
        for row in rows[:MOST_LINES]
    ]
    show_list(f"NOT DELIVERED IN FULL: {len(rows)} of {len(case.orders)} orders", lines)
    _say_rest(len(rows))


def _say_rest(count: int) -> None:
    if count > MOST_LINES:
        say(f"  and {count - MOST_LINES:,} more; --out plan.xlsx lists them all.")


def _at_door(figures: TripFigures) -> str:
    trip = figures.trip
    if trip.door_start is None or figures.door_end is None:
        return "" if figures.handled_load or not figures.load else "kept on board"
    return tables.spell(trip.door_start, figures.door_end) + (f" at {trip.door}" if trip.door else "")


def _route(figures: TripFigures) -> str:
    labels = [stop.site.label for stop in figures.stops]
    names = [label if len(label) <= LONGEST_NAME else f"{label[: LONGEST_NAME - 1]}…" for label in labels]
    if len(names) > MOST_STOPS:
        names[MOST_STOPS - 2 : -1] = [f"({len(names) - MOST_STOPS + 1} more)"]
    return " > ".join(names)


def _time(minutes: float | None) -> str:
    return "" if minutes is None else clock(minutes)
