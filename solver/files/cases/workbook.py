"""A case as a workbook to go on working in: each column with its help and its drop-down list."""

import io
from collections.abc import Collection, Sequence
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from solver.case.columns import Column
from solver.case.model import Case
from solver.case.places import Cells
from solver.case.rows import Order, Site, Vehicle
from solver.case.schema import ROW_TABLES, SETTINGS, TABLES
from solver.case.settings import Settings
from solver.files.cases.json_form import travel_cells
from solver.files.drafts.draft import DraftTravel, draft_of, extra_headings
from solver.files.drafts.reference import describe
from solver.files.drafts.topics import is_specialised

SPARE_ROWS = 2000
INTRODUCTION = (
    "Fill in sites, orders and vehicles. The other sheets may stay empty.",
    "Dark headings must be filled in. A blank cell takes its default. Select a cell to see its help.",
    "Write times as 06:30, or 06:30+1 for the next day. Durations are minutes, distances km and weights kg.",
    "Upload this file on the Data page, or run: crossdock solve FILE",
)
EXAMPLE = Case(
    sites=(
        Site("dock", "Example dock", "dock", 52.3907, 4.8380),
        Site("north", "Example shop north", lat=52.4010, lon=4.9330, opens=480, closes=720, service_min=10),
        Site("centre", "Example shop centre", lat=52.3690, lon=4.8900, opens=420, closes=600, service_min=15),
        Site("south", "Example shop south", lat=52.3310, lon=4.8780, service_min=10),
    ),
    orders=(
        Order(id="1001", customer="north", quantity=4),
        Order(id="1002", customer="centre", quantity=6),
        Order(id="1003", customer="south", quantity=5),
    ),
    vehicles=(Vehicle(id="van", count=2, role="delivery", capacity=10, fixed_cost=50, cost_per_km=0.8),),
    settings=Settings(name="Example day", start=360, end=1080, load_min=15),
)


class _InFull(float):
    """XlsxWriter keeps 16 digits, and a float needs up to 17 to read back the same."""

    def __format__(self, _: str) -> str:
        return repr(float(self))


def template_workbook() -> bytes:
    return case_workbook(EXAMPLE, is_template=True)


def case_workbook(case: Case, is_template: bool = False) -> bytes:
    """Only the template has the specialised columns that its case does not use."""
    draft, content = draft_of(case), io.BytesIO()
    with Workbook(content, {"constant_memory": True}) as book:
        writer = _Writer(book, is_template)
        for name in (name for name in ROW_TABLES if name != "site_days" or case.site_days or is_template):
            writer.table(name, [row.cells for row in draft.tables.get(name, [])])
        for measure, table in draft.travel.items():
            writer.square(f"travel_{measure}", table)
        if not draft.travel:
            writer.table("travel", [])
        writer.settings({row.cells["key"]: row.cells["value"] for row in draft.tables["settings"]})
        writer.help()
    return content.getvalue()


class _Writer:
    def __init__(self, book: Workbook, is_template: bool) -> None:
        self.book, self.is_template = book, is_template
        self.written: dict[str, dict[str, Column]] = {"travel": TABLES["travel"].columns}
        self.required = book.add_format({"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A5F"})
        self.optional = book.add_format({"bold": True, "bg_color": "#DCE6F2"})
        # As text, or a spreadsheet would turn the id 007 into 7.
        self.text = book.add_format({"num_format": "@"})

    def table(self, name: str, rows: Sequence[Cells]) -> None:
        if not (shown := self._shown(TABLES[name].columns, {key for row in rows for key in row})):
            return
        self.written[name] = shown
        sheet, columns = self._sheet(name), list(shown.values())
        for position, column in enumerate(columns):
            longest = max((len(str(row.get(column.name, ""))) for row in rows[:200]), default=0)
            style = self.text if column.kind in ("id", "ids", "text", "time", "windows") else None
            sheet.set_column(position, position, min(40, max(longest, len(column.name), 6) + 3), style)
            sheet.write_string(
                0,
                position,
                column.name,
                self.required if column.required or column.name == "capacity" else self.optional,
            )
            sheet.data_validation(0, position, 0, position, _help(column) | {"validate": "any"})
            sheet.data_validation(1, position, len(rows) + SPARE_ROWS, position, _validation(name, column))
        extras = extra_headings(rows)
        for position, heading in enumerate(extras, len(columns)):
            sheet.set_column(position, position, min(40, len(heading) + 3), self.text)
            sheet.write_string(0, position, heading, self.optional)
        for number, row in enumerate(rows, 1):
            self._row(sheet, number, [row.get(heading) for heading in (*shown, *extras)])

    def square(self, name: str, table: DraftTravel) -> None:
        sheet = self._sheet(name)
        sheet.freeze_panes(1, 1)
        self._row(sheet, 0, ["from", *table.to_sites], self.optional)
        for number, (site, row) in enumerate(zip(table.from_sites, table.values, strict=True), 1):
            self._row(sheet, number, [site, *travel_cells(row)])

    def settings(self, values: Cells) -> None:
        sheet = self._sheet("settings")
        sheet.set_column(0, 1, 28)
        sheet.set_column(2, 2, 100)
        self._row(sheet, 0, ["key", "value", "help"], self.required)
        for number, (key, column) in enumerate(self._shown(SETTINGS, values).items(), 1):
            self._row(sheet, number, [key, values.get(key), describe(column)])
            sheet.data_validation(number, 1, number, 1, _validation("settings", column))

    def help(self) -> None:
        sheet = self.book.add_worksheet("help")
        sheet.set_column(0, 0, 26)
        sheet.set_column(1, 1, 110)
        lines: list[tuple[list[str], Any]] = [([line], None) for line in INTRODUCTION]
        for table in (table for table in TABLES.values() if table.name in self.written):
            lines += [([], None), ([table.name, table.help], self.required)]
            lines += [([name, describe(column)], None) for name, column in self.written[table.name].items()]
        for number, (cells, style) in enumerate(lines):
            self._row(sheet, number, cells, style)

    def _shown(self, columns: dict[str, Column], used: Collection[str]) -> dict[str, Column]:
        return {
            name: column
            for name, column in columns.items()
            if self.is_template or name in used or not is_specialised(column)
        }

    def _sheet(self, name: str) -> Worksheet:
        sheet = self.book.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        return sheet

    def _row(self, sheet: Worksheet, number: int, cells: Sequence[Any], style: Any = None) -> None:
        for position, cell in enumerate(cells):
            if isinstance(cell, str):
                sheet.write_string(number, position, cell, style)
            elif cell is not None:
                sheet.write_number(number, position, _InFull(cell), style)


def _help(column: Column) -> dict[str, Any]:
    return {"input_title": column.name, "input_message": describe(column)[:255]}


def _validation(table: str, column: Column) -> dict[str, Any]:
    ids_in = (
        "doors"
        if table == "door_transfers"
        else {"customer": "sites", "product": "products"}.get(column.name)
    )
    if options := ("yes", "no") if column.kind == "yes_no" else column.choices:
        return _help(column) | {"validate": "list", "source": list(options)}
    if column.kind == "id" and ids_in:
        return _help(column) | {"validate": "list", "source": f"={ids_in}!$A$2:$A$6001", "show_error": False}
    return _help(column) | {"validate": "any"}
