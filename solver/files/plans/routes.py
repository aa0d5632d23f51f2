"""Reads a route sheet: which truck calls where, in any form that a case can have."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from solver.case import limits
from solver.case.model import Case
from solver.case.problems import InputError, Problem, abridged
from solver.case.route_names import RouteNames, filled_down
from solver.case.rows import RouteStop
from solver.case.schema import TABLES
from solver.case.spelling import CellError, snake
from solver.case.times import on_day
from solver.files.cases.headings import match_headings
from solver.files.cases.layout import Layout, find_layout
from solver.files.cases.load import open_files
from solver.files.cases.moments import Calendar, MixedZonesError
from solver.files.cases.sheet import Row, Sheet, cell_at, filled
from solver.files.cases.sources import ENDINGS, files_at
from solver.files.cells.reading import as_text, is_blank, read_cell
from solver.files.plans.routes_details import with_details

COLUMNS = TABLES["current_routes"].columns
_TOTALS = ("total", "totals", "subtotal", "grand_total", "sum")


def is_route_sheet(path: Path) -> bool:
    """Rather than a plan file, which is JSON with trips."""
    try:
        with path.open("rb") as file:
            content = file.read(limits.MOST_FILE_BYTES)
    except OSError:
        return False
    if path.suffix.lower() == ".json" or content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{"):
        return b'"truck"' in content and b'"trips"' not in content
    return path.suffix.lower() in ENDINGS


def load_routes(path: str | Path, case: Case) -> tuple[RouteStop, ...]:
    return _routes_in(files_at(Path(path)), str(path), case)


def read_routes(content: bytes, name: str, case: Case) -> tuple[RouteStop, ...]:
    """The rows, with each site as its id. Raises InputError with every problem."""
    return _routes_in({name: content}, name, case)


def _routes_in(files: dict[str, bytes], name: str, case: Case) -> tuple[RouteStop, ...]:
    sheets = [sheet for sheet in open_files(files).sheets if any(map(filled, sheet.head))]
    names = RouteNames(case)
    tables = [_Table(sheet, find_layout(sheet), names) for sheet in sheets]
    tables = [table for table in tables if {"truck", "site"} <= table.columns.keys()]
    if not tables:
        remedy = "Head one column truck and another site, and give a row for each stop."
        raise InputError(Problem("This is neither a plan file nor a route sheet.", remedy, name))
    named = [t for t in tables if "route" in snake(t.sheet.name) or snake(t.sheet.name) == "stops"]
    if len(tables := named or tables) > 1:
        message = f"Both {tables[0].sheet.name} and {tables[1].sheet.name} hold routes."
        raise InputError(Problem(message, "Put them on one sheet, with a date column for the days.", name))
    rows, cells = tables[0].read()
    if not any(row.site for row in rows) and "leaves_dock" not in tables[0].headings:
        raise InputError(tables[0].sheet.problem("There are no stops here.", "Give a row for each stop."))
    return tuple(with_details(case, rows, cells, sheets))


class _Table:
    def __init__(self, sheet: Sheet, layout: Layout, names: RouteNames) -> None:
        self.sheet, self.layout, self.names = sheet, layout, names
        self.headings = [snake(as_text(cell)) for cell in layout.top]
        matches = match_headings(layout.spellings, "current_routes", layout.cells)
        self.columns = {match.column: position for position, match in enumerate(matches) if match}
        if "site_id" in self.headings:
            self.columns["site"] = self.headings.index("site_id")
        if "truck" not in self.columns and "trip" in self.columns:
            self.columns["truck"] = self.columns.pop("trip")
        if "site" not in self.columns and "stop" in self.columns:
            self.columns["site"] = self.columns.pop("stop")
        # People head the place Stop, and their order numbers Order.
        if "stop" in self.columns and not layout.cells[self.columns["stop"]].are_amounts:
            del self.columns["stop"]

    def read(self) -> tuple[list[RouteStop], list[dict[str, Any]]]:
        """Each row, and its cells by heading."""
        body, problems = list(self._body()), list[Problem]()
        times = Calendar(cell_at(row, self.columns.get("departs", len(row))) for _, row in body)
        rows = [self._stop(number, row, times, problems) for number, row in body]
        problems += [
            self._problem(body[fault.position][0], fault.column, fault.message, fault.remedy)
            for fault in self.names.faults(rows)
        ]
        if problems:
            raise InputError(abridged(problems))
        rows = [replace(row, site=self.names.site(row.site) or "") for row in filled_down(rows)]
        for index in range(1, len(rows)):
            rows[index] = replace(rows[index], date=rows[index].date or rows[index - 1].date)
        return rows, [dict(zip(self.headings, row, strict=False)) for _, row in body]

    def _body(self) -> Iterator[tuple[int, Row]]:
        for index, row in enumerate(self.sheet.rows()):
            if index > limits.MOST_ROWS:
                message = f"The sheet is over the limit of {limits.MOST_ROWS:,} rows."
                raise InputError(self.sheet.problem(message, "Give fewer days at a time."))
            keys = [as_text(cell_at(row, self.columns[name])) for name in ("truck", "site")]
            is_total = any(snake(key) in _TOTALS for key in keys) and not self.names.site(keys[1])
            is_stop = any(keys) or self._site_name(row)
            if index >= self.layout.body and is_stop and not is_total and list(row) != list(self.layout.top):
                yield index + self.sheet.first_number, row

    def _site_name(self, row: Row) -> str:
        """For a row that was added to our own stop list with a name and no id."""
        name = next((heading for heading in ("name", "site") if heading in self.headings), None)
        return as_text(cell_at(row, self.headings.index(name))) if name else ""

    def _stop(self, number: int, row: Row, times: Calendar, problems: list[Problem]) -> RouteStop:
        values: dict[str, Any] = {}
        for name, position in self.columns.items():
            if is_blank(cell := cell_at(row, position)):
                continue
            try:
                values[name] = self._value(name, cell, times)
            except CellError as error:
                if name != "load":
                    problems.append(self._problem(number, name, error.message, error.remedy))
            except MixedZonesError as error:
                problems.append(self._problem(number, name, str(error), "Write every time in one zone."))
        values["site"] = values.get("site") or self._site_name(row)
        return RouteStop(**values)

    def _value(self, name: str, cell: Any, times: Calendar) -> Any:
        if name == "departs":
            time = read_cell(COLUMNS[name], times.clock(cell))
            return None if time is None else on_day(time, self.names.case.settings)
        value = read_cell(COLUMNS[name], cell)
        # Our CSV guards text that looks like a formula.
        is_guarded = isinstance(value, str) and value[:2] in ("'=", "'+", "'-", "'@")
        return value[1:] if is_guarded else value

    def _problem(self, number: int, column: str, message: str, remedy: str) -> Problem:
        return self.sheet.problem(message, remedy, number, self.layout.heading(self.columns[column]))
