"""The plans of several days in one file."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from solver.case.problems import InputError, Problem
from solver.figures import tables
from solver.figures.cost_tables import cost_tables
from solver.figures.tables import ShownColumn, ShownTable
from solver.figures.topic_tables import topic_tables
from solver.files.plans.json_form import json_bytes, result_to_dict
from solver.plan.measures import MEASURES
from solver.plan.summary import title
from solver.reports.export import baseline_entry, export_bytes
from solver.result import Result
from solver.studies.days import PlannedDay, closeness_in_words, rules_kept, totals, totals_by_day

ENDINGS = (".xlsx", ".html", ".json")
_DATE = ShownColumn("date", "Date")

Baselines = Mapping[str, Result]
"""By day. A day may have none."""


def days_bytes(
    days: Sequence[PlannedDay], ending: str, baselines: Baselines, marks: Sequence[str] = ()
) -> bytes:
    if ending == ".xlsx":
        return _workbook(days, marks)
    if ending == ".html":
        return _report(days, baselines, marks)
    plans = [
        {
            "date": d.day,
            "plan": result_to_dict(d.result, marks) | baseline_entry(d.case, baselines.get(d.day)),
        }
        for d in days
    ]
    return json_bytes({"days": plans})


def savings_bytes(days: Sequence[PlannedDay], baselines: Baselines, marks: Sequence[str] = ()) -> bytes:
    from solver.reports.savings import BeforeAndAfter, savings_page

    # Without their dates, or the page would take the first day's title.
    compared = [replace(day, case=replace(day.case, date="")) for day in days if day.day in baselines]
    pairs = [BeforeAndAfter(day.day, day.case, baselines[day.day], day.result) for day in compared]
    if not pairs:
        raise InputError(Problem("A savings page needs a baseline.", "Give your own routes for these days."))
    left_out = ", ".join(day.day for day in days if day.day not in baselines)
    return savings_page(pairs, [*marks, *[f"Left out, for lack of a baseline: {left_out}."] * bool(left_out)])


def _report(days: Sequence[PlannedDay], baselines: Baselines, marks: Sequence[str]) -> bytes:
    from solver.reports.printed.templates import render

    def sheets(page: bytes) -> str:
        return page.decode().partition("<body>")[2].rpartition("</body>")[0]

    return render(
        "days.html",
        title=title(replace(days[0].case, date="")),
        marks=marks,
        savings=sheets(savings_bytes(days, baselines, marks)) if baselines else "",
        rows=totals_by_day(days),
        notes=closeness_in_words(days),
        reports=[sheets(export_bytes(day.case, day.result, ".html", marks=marks)) for day in days],
    )


def _workbook(days: Sequence[PlannedDay], marks: Sequence[str]) -> bytes:
    from solver.reports.workbook import table_workbook_bytes

    stacked: dict[str, ShownTable] = {}
    for day in days:
        for table in _tables_of(day):
            so_far = stacked.get(table.title, replace(table, columns=(_DATE,), rows=[]))
            columns = {column.key: column for column in (*so_far.columns, *table.columns)}
            rows = [*so_far.rows, *(row | {_DATE.key: day.day} for row in table.rows)]
            stacked[table.title] = replace(table, columns=tuple(columns.values()), rows=rows)
    # A column that only some days have is blank on the others.
    filled = (
        replace(
            table, rows=[dict.fromkeys(column.key for column in table.columns) | row for row in table.rows]
        )
        for table in stacked.values()
    )
    return table_workbook_bytes(_totals_table(days).marked(marks), *filled)


def _tables_of(day: PlannedDay) -> list[ShownTable]:
    case, evaluation = day.case, day.result.evaluation
    return [
        *(
            make(case, evaluation.timeline)
            for make in (tables.stop_table, tables.door_table, tables.transfer_table)
        ),
        tables.undelivered_table(case, evaluation),
        *topic_tables(case, evaluation),
        *cost_tables(case, evaluation),
        *[tables.violation_table(evaluation)] * (not evaluation.feasible),
    ]


def _totals_table(days: Sequence[PlannedDay]) -> ShownTable:
    def column(key: str) -> ShownColumn:
        label, unit = MEASURES[key].label, MEASURES[key].unit
        if unit == "money":
            return ShownColumn(key, label, "money")
        return ShownColumn(key, f"{label} ({unit})" if unit else label, "number")

    parts = [*((day.day, [day]) for day in days), ("In all", list(days))]
    rows = [{_DATE.key: label, **totals(part), "rules": rules_kept(part)} for label, part in parts]
    return ShownTable("Days", (_DATE, *map(column, totals(days)), ShownColumn("rules", "Rules")), rows, "")
