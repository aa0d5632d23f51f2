"""The plan as an Excel workbook: summary, stops by truck, doors, transfers, undelivered orders and more."""

import io
from collections.abc import Sequence
from functools import cache
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from solver.case.model import Case
from solver.figures import tables
from solver.figures.cost_tables import cost_tables
from solver.figures.tables import ShownTable
from solver.figures.topic_tables import topic_tables
from solver.plan import summary
from solver.plan.broken_rules import MOST_IN_FULL, by_rule, indented
from solver.plan.measures import Measure
from solver.result import Result
from solver.wording import MINUTES_A_DAY, clock, duration

HEADING: dict[str, Any] = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A5F", "valign": "vcenter"}
WIDEST_COLUMN = 60
A4 = 9
LONGEST_HEADER = 200
RED = "#B3261E"


def workbook_bytes(case: Case, result: Result, marks: Sequence[str]) -> bytes:
    timeline, content = result.evaluation.timeline, io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        writer = _Writer(book, marks)
        _write_summary(writer, case, result)
        _write_table(writer, tables.stop_table(case, timeline), group_by="trip")
        _write_table(writer, tables.door_table(case, timeline), group_by="door")
        _write_table(writer, tables.transfer_table(case, timeline), group_by="outbound")
        _write_table(writer, tables.undelivered_table(case, result.evaluation))
        for table in (*topic_tables(case, result.evaluation), *cost_tables(case, result.evaluation)):
            _write_table(writer, table)
        if len(result.evaluation.violations) > MOST_IN_FULL:
            _write_table(writer, tables.violation_table(result.evaluation))
    return content.getvalue()


def table_workbook_bytes(*sheets: ShownTable) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        writer = _Writer(book)
        for table in sheets:
            _write_table(writer, table)
    return content.getvalue()


class _Writer:
    """Writes each cell as its own kind, so that no text is ever taken for a formula, a number or a link."""

    def __init__(self, book: Workbook, marks: Sequence[str] = ()) -> None:
        self.book, self.marks = book, marks
        self.style = cache(lambda **style: book.add_format(style))

    def sheet(self, title: str) -> Worksheet:
        sheet = self.book.add_worksheet(title)
        sheet.set_paper(A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")
        if self.marks:
            sheet.set_header("&L&B " + " ".join(self.marks)[:LONGEST_HEADER].replace("&", "&&"))
        return sheet

    def cell(
        self, sheet: Worksheet, at: tuple[int, int], value: Any, kind: str = "text", **style: Any
    ) -> None:
        if kind == "time" and value is not None and value < 0:
            value, kind = clock(value), "text"
        if value is None or value == "":
            sheet.write_blank(*at, None, self.style(**style))
        elif kind == "text":
            self._text(sheet, at, value, self.style(**style))
        elif kind == "duration":
            shown = '[h]" h "mm" min"'
            sheet.write_number(*at, round(value) / MINUTES_A_DAY, self.style(num_format=shown, **style))
        elif kind == "time":
            day = round(value) // MINUTES_A_DAY
            shown = f'hh:mm"+{day}"' if day else "hh:mm"
            sheet.write_number(*at, round(value) / MINUTES_A_DAY, self.style(num_format=shown, **style))
        else:
            whole = kind != "money" and abs(value - round(value)) < 0.005
            shown = "0.0%" if kind == "share" else "#,##0" if whole else "#,##0.00"
            sheet.write_number(*at, value, self.style(num_format=shown, **style))

    @staticmethod
    def _text(sheet: Worksheet, at: tuple[int, int], text: str, style: Any) -> None:
        # XlsxWriter would store a string of this shape as raw markup; in pieces it is escaped.
        if text.startswith("<r>") and text.endswith("</r>"):
            sheet.write_rich_string(*at, text[0], text[1], text[2:], style)
        else:
            sheet.write_string(*at, text, style)


def _write_summary(writer: _Writer, case: Case, result: Result) -> None:
    sheet, evaluation, currency = writer.sheet("Summary"), result.evaluation, case.settings.currency
    sheet.hide_gridlines(2)
    for column, width in enumerate((26, 14, 8, 60)):
        sheet.set_column(column, column, width)
    writer.cell(sheet, (0, 0), summary.title(case), bold=True, font_size=15)
    colour = "#000000" if evaluation.feasible else RED
    writer.cell(sheet, (1, 0), summary.standing(case, result), bold=True, font_color=colour)
    units = {"money": currency, "share": ""}
    measures = [
        (
            measure.label,
            value,
            measure.unit,
            units.get(measure.unit, measure.unit),
            _remark(measure, value, limit),
        )
        for measure, value, limit in summary.measure_lines(case, evaluation, everything=True)
    ]
    costs = [(label, amount, "money", currency, "") for label, amount in summary.cost_lines(evaluation)]
    for line, mark in enumerate(writer.marks, start=2):
        writer.cell(sheet, (line, 0), mark, bold=True, font_color=RED)
    row = _write_lines(
        writer, sheet, 3 + len(writer.marks), "Broken rules", indented(by_rule(evaluation.violations))
    )
    for heading, figures in (("Measures", measures), ("Cost parts", costs)):
        _write_heading(writer, sheet, row, heading)
        for line, (label, value, kind, unit, limit) in enumerate(figures, start=row + 1):
            writer.cell(sheet, (line, 0), label)
            writer.cell(sheet, (line, 1), value, kind if kind in units else "number")
            writer.cell(sheet, (line, 2), unit, indent=1)
            writer.cell(sheet, (line, 3), limit)
        row += len(figures) + 2
    row = _write_lines(writer, sheet, row, "Notes", summary.caveats(case, result))
    _write_lines(writer, sheet, row, "Warnings about the data", [str(warning) for warning in case.warnings])


def _remark(measure: Measure, value: float, limit: str) -> str:
    """The cell holds minutes, which few can read as hours."""
    return "; ".join(filter(None, [duration(value) if measure.unit == "min" and value >= 60 else "", limit]))


def _write_heading(writer: _Writer, sheet: Worksheet, row: int, heading: str) -> None:
    for column, text in enumerate((heading, None, None, None)):
        writer.cell(sheet, (row, column), text, **HEADING)


def _write_lines(writer: _Writer, sheet: Worksheet, row: int, heading: str, lines: list[str]) -> int:
    """Returns the next free row."""
    if not lines:
        return row
    _write_heading(writer, sheet, row, heading)
    for position, line in enumerate(lines, start=row + 1):
        writer.cell(sheet, (position, 0), line)
    return row + len(lines) + 2


def _write_table(writer: _Writer, table: ShownTable, group_by: str | None = None) -> None:
    table = table.marked(writer.marks) if table.rows else table
    sheet = writer.sheet(table.title)
    sheet.set_landscape()
    sheet.repeat_rows(0)
    sheet.freeze_panes(1, 0)
    for position, column in enumerate(table.columns):
        writer.cell(sheet, (0, position), column.heading, **HEADING)
        widest = max((len(column.show(row)) for row in table.rows), default=0)
        widest = max(widest, len("10 h 00 min")) if column.kind == "duration" else widest
        # The heading needs room for its filter button.
        sheet.set_column(position, position, min(max(widest + 2, len(column.heading) + 4), WIDEST_COLUMN))
    if not table.rows:
        writer.cell(sheet, (1, 0), table.when_empty, italic=True)
        return
    sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
    for line, row in enumerate(table.rows, start=1):
        new_group = group_by is not None and line > 1 and row[group_by] != table.rows[line - 2][group_by]
        for position, column in enumerate(table.columns):
            indent = int(column.kind == "text" and position > 0)
            writer.cell(
                sheet, (line, position), row[column.key], column.kind, top=int(new_group), indent=indent
            )
