"""A plan as the terminal shows it."""

from collections.abc import Sequence

from solver.case.model import Case
from solver.cli.terminal import say, show_list, show_table
from solver.figures import tables
from solver.figures.topic_tables import topic_tables
from solver.plan import summary
from solver.plan.broken_rules import MOST_IN_FULL, by_rule, indented
from solver.plan.evaluation import Evaluation
from solver.plan.route import is_one_way
from solver.plan.timeline import TripFigures
from solver.wording import clock, counted, figure, money, percent, plural, short_names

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
    names = short_names((site.label for site in case.sites), LONGEST_NAME)
    _show_inbound(case, evaluation, names)
    _show_deliveries(case, evaluation, names)
    for table in topic_tables(case, evaluation):
        _show_listing(table)
    _show_undelivered(case, evaluation)


def show_violations(evaluation: Evaluation) -> None:
    show_list("Broken rules", indented(by_rule(evaluation.violations)))
    if len(evaluation.violations) > MOST_IN_FULL:
        say(f"  That is {len(evaluation.violations):,} in all; --out plan.xlsx lists each one.")


def _show_inbound(case: Case, evaluation: Evaluation, names: dict[str, str]) -> None:
    trips = [figures for figures in evaluation.timeline.trips.values() if figures.trip.kind != "delivery"]
    rows = [
        (t.trip.id, _time(t.trip.depart), clock(t.back), _at_door(t), figure(t.load), _route(t, names))
        for t in sorted(trips, key=lambda t: (t.trip.door_start or t.back, t.trip.id))
    ]
    _show_trips("Inbound", ("Trip", "Leaves", "Arrives", "Unloads", "Load", "Stops"), rows, case)


def _show_deliveries(case: Case, evaluation: Evaluation, names: dict[str, str]) -> None:
    trips = [t for t in tables.trips_by_truck(evaluation.timeline) if t.trip.kind == "delivery"]
    rows = [
        (
            t.trip.id,
            _at_door(t),
            _time(t.trip.depart),
            "one way" if is_one_way(case, t.trip) else clock(t.back),
            figure(t.load),
            _route(t, names),
        )
        for t in trips
    ]
    _show_trips("Deliveries", ("Trip", "Loads", "Leaves", "Back", "Load", "Stops"), rows, case)


def _show_trips(title: str, headings: Sequence[str], rows: Sequence[Sequence[str]], case: Case) -> None:
    if rows:
        used = [index for index in range(len(headings)) if any(row[index] for row in rows)]
        shown = [[row[index] for index in used] for row in (headings, *rows[:MOST_LINES])]
        show_table(f"{title} (load in {plural(case.settings.unit)})", shown, right=[shown[0].index("Load")])
        _say_rest(len(rows))


def _show_listing(table: tables.ShownTable) -> None:
    columns = [column for column in table.filled_columns() if column.key != "goods"]
    lines = [[column.show(row) for column in columns] for row in table.rows[:MOST_LINES]]
    right = [index for index, column in enumerate(columns) if column.kind not in ("text", "time")]
    show_table(table.title, [[column.heading for column in columns], *lines], right)
    _say_rest(len(table.rows))


def _show_undelivered(case: Case, evaluation: Evaluation) -> None:
    rows = tables.undelivered_table(case, evaluation).rows
    lines = [
        f"{row['order']} for {row['customer']}: {figure(row['short'])} of {figure(row['ordered'])} short"
        + (f", at a shortage cost of {money(row['cost'], case.settings.currency)}" if row["cost"] else "")
        for row in rows[:MOST_LINES]
    ]
    show_list(f"NOT DELIVERED IN FULL: {len(rows):,} of {counted(len(case.orders), 'order')}", lines)
    _say_rest(len(rows))


def _say_rest(count: int) -> None:
    if count > MOST_LINES:
        say(f"  and {count - MOST_LINES:,} more; --out plan.xlsx lists them all.")


def _at_door(figures: TripFigures) -> str:
    trip = figures.trip
    if trip.door_start is None or figures.door_end is None:
        return "" if figures.handled_load or not figures.load else "kept on board"
    return tables.spell(trip.door_start, figures.door_end) + (f" at {trip.door}" if trip.door else "")


def _route(figures: TripFigures, short: dict[str, str]) -> str:
    names = [short[stop.site.label] for stop in figures.stops]
    if len(names) > MOST_STOPS:
        names[MOST_STOPS - 2 : -1] = [f"({len(names) - MOST_STOPS + 1} more)"]
    return " > ".join(names)


def _time(minutes: float | None) -> str:
    return "" if minutes is None else clock(minutes)
