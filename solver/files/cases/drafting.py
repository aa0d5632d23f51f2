"""Puts recognised sheets together as the draft of a case."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from solver.case.columns import NUMBER_KINDS, Column
from solver.case.places import DraftRow, Origin
from solver.case.schema import SETTINGS
from solver.case.spelling import quoted
from solver.files.cases.calls import place_calls
from solver.files.cases.findings import report_columns, report_sheets
from solver.files.cases.given import GivenColumn, GivenTable, given_table
from solver.files.cases.loads import settle_loads
from solver.files.cases.moments import Calendar
from solver.files.cases.order_rows import sort_out_orders
from solver.files.cases.questions import ask_about_volume
from solver.files.cases.recognise import Reading
from solver.files.cases.returns import collect_returns
from solver.files.cases.settings_sheet import GivenSetting, given_settings
from solver.files.cases.sheet import Sheet
from solver.files.cases.spread_columns import gathered
from solver.files.cases.stops import add_stops
from solver.files.cases.travel_sheets import read_travel
from solver.files.cases.units import counts_load, factors_for, load_unit
from solver.files.cases.values import CellReader, marks_shown
from solver.files.cases.vocabulary import FURTHER_WINDOWS, SITE_TABLES, SQUARE_TABLES
from solver.files.cells.clock import with_digits_as_clock
from solver.files.cells.numbers import reads_either_way
from solver.files.cells.reading import Unclear, as_text
from solver.files.drafts.dates import dates_in, with_dates_read
from solver.files.drafts.draft import CaseDraft

TRAVEL_TABLES = ("travel", *SQUARE_TABLES)


class Conventions:
    """How a case's files write numbers and dates, gathered before any cell is read."""

    def __init__(self, columns: Sequence[tuple[Sheet, Column, Sequence[Any]]]) -> None:
        self.calendar = Calendar(
            cell for _, column, cells in columns if column.kind == "time" for cell in cells
        )
        self._by_sheet: dict[Sheet, set[str]] = defaultdict(set)
        self._by_separator: dict[str, set[str]] = defaultdict(set)
        for sheet, column, cells in columns:
            marks = marks_shown(cells, column)
            # Positions are pasted from maps, with points, even where all else has decimal commas.
            if column.name in ("lat", "lon") and sheet.separator in (";", ""):
                marks -= {"."}
            self._by_sheet[sheet] |= marks
            self._by_separator[sheet.separator] |= marks

    def reader(self, sheet: Sheet, column: Column, unit: str, cells: Iterable[Any]) -> CellReader:
        """The decimal mark is the column's own, else its sheet's, else that of the files saved like it."""
        marks = marks_shown(cells, column) or self._by_sheet[sheet]
        if not marks and sheet.separator != ",":
            marks = self._by_separator[sheet.separator]
        elif not marks:
            marks = self._by_separator[","] - {","}
        mark = next(iter(marks)) if len(marks) == 1 else None
        doubts_points = bool(marks) or (sheet.separator in (";", "") and not sheet.from_json)
        return CellReader(column, unit, self.calendar, mark, doubts_points, sheet)


def draft_from(
    readings: Sequence[Reading], unit_sizes: Mapping[str, float] | None = None, keeps_sites: bool = False
) -> CaseDraft:
    """With `keeps_sites`, or with several days, what orders say of their calls goes to `site_days`."""
    draft = CaseDraft()
    report_sheets(readings, draft)
    ask_about_volume(readings, draft)
    tables = _given_tables(readings, draft)
    settings = [
        (r.sheet, given)
        for r in readings
        if r.table == "settings"
        for given in given_settings(r.sheet, draft)
    ]
    conventions = Conventions(
        [
            (table.reading.sheet, given.column, given.cells)
            for table in tables
            for given in table.columns.values()
        ]
        + [(sheet, SETTINGS[given.match.column], [given.value]) for sheet, given in settings if given.match]
    )
    has_travel = any(reading.table in TRAVEL_TABLES for reading in readings)
    for table in tables:
        _add_rows(table, conventions, draft, has_travel)
    rows = [_setting_row(sheet, given, conventions, draft) for sheet, given in settings]
    draft.tables["settings"] = _with_day_as_clock(rows)
    for reading in (reading for reading in readings if reading.table in TRAVEL_TABLES):
        if reading.matches:
            report_columns(reading, reading.sheet.head[reading.layout.body :], draft)
        read_travel(reading, partial(conventions.reader, reading.sheet), draft)
    # Building the case reports the dates that are in doubt.
    draft.tables = with_dates_read(draft)[0].tables
    by_day = keeps_sites or len(dates_in(draft)) > 1
    sort_out_orders(draft)
    place_calls(draft, by_day)
    # Which unit is meant cannot be told while a column of load is in question.
    is_asked = any(reading.questions for reading in readings if reading.table == "vehicles")
    if unit := settle_loads(draft, {} if is_asked else _load_units(tables), unit_sizes or {}):
        _check_other_loads(tables, unit, draft)
    collect_returns(draft, by_day)
    if (calendar := conventions.calendar).first != calendar.last and len(dates_in(draft)) > 1:
        message = f"The times are dated from {calendar.first} to {calendar.last}, beside a column of dates."
        draft.problems.append(Origin().problem(None, None, message, "Give the times of day alone."))
    elif calendar.first != calendar.last:
        message = (
            f"The times are dated from {calendar.first} to {calendar.last}, and count from the first day."
        )
        draft.warnings.append(Origin().problem(None, None, message, "Check that they belong to one plan."))
    return draft


def _given_tables(readings: Sequence[Reading], draft: CaseDraft) -> list[GivenTable]:
    tables: list[GivenTable] = []
    names: set[str] = set()
    # The tables that name things come before those that refer to them.
    for reading in sorted(
        readings, key=lambda reading: reading.table in ("orders", "supply", "door_transfers")
    ):
        if reading.table not in (None, "settings", *TRAVEL_TABLES):
            tables.append(table := given_table(reading, draft, names))
            for given in filter(None, map(table.columns.get, ("id", "name"))):
                names.update(map(as_text, given.cells))
    return tables


def _add_rows(table: GivenTable, conventions: Conventions, draft: CaseDraft, has_travel: bool) -> None:
    sheet, kind = table.reading.sheet, table.reading.table or ""
    headings = {name: given.heading for name, given in table.columns.items()}
    if "weight" in headings:
        headings["weight_kg"] = headings["weight"]
    for further in (name for ends in FURTHER_WINDOWS for name in ends if name in table.columns):
        headings.setdefault("windows", headings[further])
    origin = Origin(sheet.file, sheet.tab, headings, table.missing)
    rows = [DraftRow({}, origin, number) for number in table.numbers]
    for name, given in table.columns.items():
        for row, cell in zip(
            rows, _read_column(sheet, given, table.numbers, conventions, draft), strict=True
        ):
            if cell is not None:
                row.cells["weight_kg" if name == "weight" else name] = cell
    rows = gathered(rows, kind, draft)
    if kind == "stops":
        add_stops(rows, draft, has_travel)
        return
    for row in rows if SITE_TABLES.get(kind) else ():
        row.cells.setdefault("kind", SITE_TABLES[kind])
    draft.tables.setdefault("sites" if kind in SITE_TABLES else kind, []).extend(rows)


def _read_column(
    sheet: Sheet, given: GivenColumn, numbers: Sequence[int], conventions: Conventions, draft: CaseDraft
) -> list[Any]:
    read = conventions.reader(sheet, given.column, given.unit, given.cells)
    texts = {text: read(text) for text in dict.fromkeys(cell for cell in given.cells if type(cell) is str)}
    for text, value in texts.items() if given.column.kind in NUMBER_KINDS else ():
        # One example of each column that could have been read another way.
        if isinstance(value, float) and (":" in text or (abs(value) >= 1000 and reads_either_way(text))):
            message = f"{quoted(text)} is read as {as_text(value)}{' minutes' * (':' in text)}."
            draft.notes.append(sheet.problem(message, "", numbers[given.cells.index(text)], given.heading))
            break
    return [texts[c] if type(c) is str else c if isinstance(c, Unclear) else read(c) for c in given.cells]


def _setting_row(sheet: Sheet, given: GivenSetting, conventions: Conventions, draft: CaseDraft) -> DraftRow:
    origin = Origin(sheet.file, sheet.tab)
    if given.match is None:
        return DraftRow({"key": given.key, "value": given.value}, origin, given.row)
    key, unit = given.match.column, given.match.unit
    column = GivenColumn(SETTINGS[key], "value", unit, [given.value])
    if factors_for(column.column).get(unit, 1) != 1:
        draft.notes.append(sheet.problem(f"Read as {key}, converted from {unit}.", "", given.row))
    (value,) = _read_column(sheet, column, [given.row], conventions, draft)
    return DraftRow({"key": key, "value": value}, origin, given.row)


def _load_units(tables: Sequence[GivenTable]) -> dict[str, str]:
    return {
        "orders" if table.reading.table == "stops" else table.reading.table or "": given.unit
        for table in tables
        for name, given in table.columns.items()
        if name in ("quantity", "capacity") and given.unit not in ("", "units")
    }


def _check_other_loads(tables: Sequence[GivenTable], unit: str, draft: CaseDraft) -> None:
    """Returns and compartments are counted as the load is."""
    for table in tables:
        for name, given in table.columns.items():
            is_other = counts_load(given.column) and name not in ("quantity", "capacity", "size")
            if is_other and given.unit not in ("", "units") and (own := load_unit(given.unit)) != unit:
                message = f"This is in {own}, but load is counted in {unit}."
                problem = table.reading.sheet.problem(message, f"Give it in {unit}.", column=given.heading)
                draft.problems.append(problem)


def _with_day_as_clock(rows: list[DraftRow]) -> list[DraftRow]:
    day = [row.cells for row in rows if row.cells["key"] in ("start", "end")]
    for cells, value in zip(day, with_digits_as_clock([cells["value"] for cells in day]), strict=True):
        cells["value"] = value
    return rows
