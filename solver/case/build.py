"""Builds a Case from a draft, or says everything that is wrong with it."""

from dataclasses import replace
from typing import Any

from solver.case.bare_times import bare_time_findings
from solver.case.build_travel import build_travel
from solver.case.cells import as_text, read_cell
from solver.case.checks import abridged, completed, faults, with_warnings
from solver.case.columns import Column
from solver.case.draft import ROW_TABLES, Draft, DraftRow
from solver.case.faults import size_faults
from solver.case.links import linked
from solver.case.model import Case
from solver.case.places import Places
from solver.case.problems import InputError, Problem
from solver.case.schema import SETTINGS, TABLES, Table
from solver.case.settings import Settings
from solver.case.spelling import CellError, did_you_mean, quoted


def build_case(draft: Draft) -> Case:
    counts = (len(draft.tables.get(name, ())) for name in ("sites", "orders"))
    if too_large := list(size_faults(next(counts), next(counts), Places(draft.tables))):
        raise InputError(too_large)
    problems, warnings = list(draft.problems), list(draft.warnings)
    case, places = _read_tables(draft, problems, warnings)
    questions, doubts = bare_time_findings(case, places)
    case = completed(linked(case))
    problems += questions + _missing_tables(draft)
    if "sites" in draft.tables:
        case = replace(case, travel=build_travel(draft, case, problems, warnings))
        problems += _not_knock_on(faults(case, places, bool(draft.travel)), problems, draft)
    if problems:
        problems.sort(key=lambda problem: (problem.file or "", problem.table or "", problem.row or 0))
        raise InputError(abridged(problems), abridged(warnings))
    return with_warnings(replace(case, warnings=(*warnings, *doubts)), places)


def _read_tables(draft: Draft, problems: list[Problem], warnings: list[Problem]) -> tuple[Case, Places]:
    tables: dict[str, Any] = {}
    sources = {}
    for name in ROW_TABLES:
        read = [(_read_row(TABLES[name], row, problems), row) for row in draft.tables.get(name, [])]
        tables[name] = tuple(built for built, _ in read if built is not None)
        sources[name] = [row for built, row in read if built is not None]
    settings, setting_rows = _read_settings(draft.tables.get("settings", []), problems, warnings)
    origins = {measure: table.origin for measure, table in draft.travel.items()}
    return Case(**tables, settings=settings), Places(sources, setting_rows, origins)


def _read_row(table: Table, row: DraftRow, problems: list[Problem]) -> Any:
    """A bad cell gets a stand-in, so that the rest of its row is still checked. None if it has no name."""
    values = {}
    for name, column in table.columns.items():
        if name not in row.cells and not column.required:
            continue
        try:
            values[column.attribute] = read_cell(column, row.cells.get(name))
        except CellError as error:
            if name not in row.origin.missing:
                problems.append(row.problem(name, error.message, error.remedy))
            values[column.attribute] = _stand_in(column)
    unnamed = any(values[column.attribute] is None for column in table.columns.values() if column.required)
    return None if unnamed else table.row_class(**values)


def _stand_in(column: Column) -> Any:
    return 1.0 if column.required and column.kind != "id" else column.default


def _read_settings(
    rows: list[DraftRow], problems: list[Problem], warnings: list[Problem]
) -> tuple[Settings, dict[str, DraftRow]]:
    values: dict[str, Any] = {}
    places: dict[str, DraftRow] = {}
    for row in rows:
        key = as_text(row.cells.get("key"))
        if key not in SETTINGS:
            remedy = did_you_mean(key, SETTINGS, "The template lists the settings.")
            warnings.append(
                row.problem("key", f"There is no setting {quoted(key)}, so it is not used.", remedy)
            )
            continue
        try:
            value = read_cell(SETTINGS[key], row.cells.get("value"))
        except CellError as error:
            message = error.message if key in error.message else f"For {key}, {error.message}"
            problems.append(row.problem("value", message, error.remedy))
            continue
        if values.setdefault(key, value) != value:
            message = f"The setting {key} has another value in row {places[key].number}."
            problems.append(row.problem("key", message, "Keep one of the two."))
        places.setdefault(key, row)
    return Settings(**values), places


def _missing_tables(draft: Draft) -> list[Problem]:
    problems = []
    for table in TABLES.values():
        if table.required and table.name not in draft.tables:
            columns = " and ".join(name for name, column in table.columns.items() if column.required)
            remedy = f"Add a file or sheet named {table.name}, with a column for {columns}."
            problems.append(Problem(f"The {table.name} table is missing.", remedy, table=table.name))
    return problems


def _not_knock_on(found: list[Problem], earlier: list[Problem], draft: Draft) -> list[Problem]:
    """Leaves out what only follows from a cell or a table that could not be read."""
    if any("id" in row.origin.missing for row in draft.tables["sites"][:1]):
        return [problem for problem in found if problem.table == "vehicles" and "vehicles" in draft.tables]
    cells = {(p.file, p.table, p.row, p.column) for p in earlier}
    no_fleet = "vehicles" not in draft.tables or any(row.origin.missing for row in draft.tables["vehicles"])
    return [
        problem
        for problem in found
        if (problem.file, problem.table, problem.row, problem.column) not in cells
        and not (no_fleet and "vehicles" in (problem.table, problem.column))
    ]
