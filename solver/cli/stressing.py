"""What `crossdock stress` does once its options are known to be sound."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from solver.case.model import Case
from solver.cli.events import typed_time
from solver.cli.plan_text import show_violations
from solver.cli.progress import Watch
from solver.cli.studying import STOPPED, write_points
from solver.cli.terminal import NO_PLAN, say, show_list, show_table
from solver.editing.events import at_time
from solver.editing.labels import trip_labels
from solver.figures.stress_tables import fleet_in_words, offer_rows, why_no_offer
from solver.plan import summary
from solver.plan.draft import Draft
from solver.plan.model import truck_label
from solver.result import Request, Result
from solver.stress.risks import SAFE_CHANCE, Delays, OrderRisk, StressReport, stress_test
from solver.studies.own_routes import load_result
from solver.studies.sturdier import Offer, run_sturdier
from solver.studies.variations import Variation
from solver.wording import clock, counted, duration, figure, percent

MOST_ROWS = 10
VALUE = Variation("late_or_stale", "Orders late or stale on an average day", "amount", lambda c, _: c, None)


def read_given(case: Case, path: Path, now: str | None) -> Result:
    given = load_result(path, case)
    if now is None:
        return given
    return at_time(Draft(case, given.plan, edited=given.edited), typed_time(case, "--now", now)).draft.result


def stress_and_show(
    case: Case,
    given: Result,
    delays: Delays,
    request: Request | None,
    scheduler: str | None,
    paths: Sequence[Path],
) -> int:
    """With a `request`, it also looks for sturdier plans. Returns the exit status."""
    report = stress_test(case, given.plan, delays)
    watch = Watch(case, "Ctrl-C keeps the plans so far")
    offers = [Offer.of(case, given, report, given.measures["cost"])]
    if request:
        watched = replace(request, on_progress=watch.report, stop=watch.stop)
        offers = watch.run(lambda: run_sturdier(case, given, delays, watched, scheduler))
    try:
        write_points(offers, VALUE, paths, watch)
    finally:
        _show_report(case, given, report)
        show_violations(given.evaluation)
        if len(offers) > 1:
            rows = offer_rows(offers)
            table = [list(rows[0]), *(list(row.values()) for row in rows)]
            show_table("Sturdier plans", table, right=range(1, len(table[0])))
        elif request:
            show_list("Sturdier plans", [why_no_offer(offers[0])])
        show_list("Notes", [STOPPED] * watch.stop.is_set())
    return 0 if any(offer.result.evaluation.feasible for offer in offers) else NO_PLAN


def _show_report(case: Case, given: Result, report: StressReport) -> None:
    labels, now, count = trip_labels(given.plan), given.plan.day.now, len(report.orders)
    say(summary.title(case))
    lines = [
        f"On time and fresh as planned: {report.sound_as_planned:,} of {counted(count, 'order')}.",
        f"Late or stale on an average day: {figure(round(report.late_or_stale, 1))}.",
        *(
            f"The delay that hurts most: {labels[worst.trip]}. Another {duration(report.delays.probe_min)} "
            f"makes {counted(round(worst.orders_lost, 1), 'more order')} late or stale."
            for worst in report.inbound[:1]
            if worst.orders_lost > 0
        ),
        *fleet_in_words(report),
    ]
    since = "" if now is None else f", from {clock(now)}"
    show_list(f"On {counted(report.delays.days, 'simulated day')}{since}", lines)

    def order_row(risk: OrderRisk) -> list[str]:
        due = "" if risk.due is None else clock(risk.due)
        return [
            risk.order,
            labels[risk.trip],
            clock(risk.planned),
            due,
            percent(risk.on_time),
            percent(risk.fresh),
        ]

    headings = ["Order", "Truck", "Planned", "Due", "On time", "Fresh"]
    _show_first("Late or stale as planned", headings, [order_row(risk) for risk in report.lost], 2)
    at_risk = [order_row(risk) for risk in report.at_risk]
    _show_first(f"Put under a {percent(SAFE_CHANCE)} chance by delays", headings, at_risk, 2)
    trucks = [
        [
            truck_label(risk.truck),
            percent(risk.overflows),
            figure(round(risk.strands, 1)),
            f"{risk.strands_at_worst:,}",
        ]
        for risk in report.fleet.trucks
    ]
    _show_first("Trucks", ["Truck", "Overflows", "Orders that a breakdown strands", "At worst"], trucks, 1)
    drivers = [[truck_label(d.truck), percent(d.over_shift), percent(d.over_driving)] for d in report.drivers]
    _show_first("Drivers", ["Truck", "Shift too long", "Too much driving"], drivers, 1)


def _show_first(title: str, headings: list[str], rows: list[list[str]], names: int) -> None:
    if rows:
        shown = f": the first {MOST_ROWS} of {len(rows):,}" if len(rows) > MOST_ROWS else ""
        show_table(title + shown, [headings, *rows[:MOST_ROWS]], right=range(names, len(headings)))
