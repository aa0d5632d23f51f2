"""Builds a Case from a draft, or says everything that is wrong with it."""

from dataclasses import replace
from typing import Any

from solver.case.checks import completed, faults, with_warnings
from solver.case.columns import Column
from solver.case.faults import size_faults
from solver.case.model import Case
from solver.case.places import DraftRow, Places
from solver.case.problems import InputError, Problem, abridged
from solver.case.schema import ROW_TABLES, SETTINGS, TABLES, Table
from solver.case.settings import Settings
from solver.case.spelling import CellError, did_you_mean, quoted
from solver.case.travel import Travel
from solver.files.cells.reading import NO_VALUE, as_text, is_blank, read_cell
from solver.files.drafts.bare_times import bare_time_findings
from solver.files.drafts.build_travel import build_travel
from solver.files.drafts.dates import with_dates_read
from solver.files.drafts.draft import EXTRA, TRUCK_LIMITS, CaseDraft, extra_headings
from solver.files.drafts.links import linked
from solver.wording import MINUTES_A_DAY


def build_case(draft: CaseDraft) -> Case:
    counts = (len(draft.tables.get(name, ())) for name in ("sites", "orders"))
    if too_large := list(size_faults(next(counts), next(counts), Places(draft.tables))):
        raise InputError(too_large)
    draft, unclear_dates = with_dates_read(draft)
    problems, warnings = [*draft.problems, *unclear_dates], list(draft.warnings)
    case, places = _read_tables(draft, problems, warnings)
    questions, doubts = bare_time_findings(case, places)
    case = completed(linked(case))
    problems += questions + _missing_tables(draft)
    if "sites" in draft.tables:
        case = replace(case, travel=build_travel(draft, case, problems, warnings))
        has_travel = case.travel != Travel() or bool(draft.travel and problems)
        problems += _not_knock_on(faults(case, places, has_travel), problems, draft)
    if problems:
        problems.sort(key=lambda problem: (problem.file or "", problem.table or "", problem.row or 0))
        raise InputError(abridged(problems), abridged([*warnings, *doubts]))
    return with_warnings(replace(case, warnings=(*warnings, *doubts)), places)


def _read_tables(draft: CaseDraft, problems: list[Problem], warnings: list[Problem]) -> tuple[Case, Places]:
    tables: dict[str, Any] = {}
    sources = {}
    for name in ROW_TABLES:
        rows = draft.tables.get(name, [])
        extras = extra_headings(row.cells for row in rows) if name in ("sites", "orders") else []
        read = [(_read_row(TABLES[name], row, extras, problems), row) for row in rows]
        tables[name] = tuple(built for built, _ in read if built is not None)
        sources[name] = [row for built, row in read if built is not None]
    settings, setting_rows = _read_settings(draft.tables.get("settings", []), problems, warnings)
    origins = {measure: table.origin for measure, table in draft.travel.items()}
    case = _with_dock_hours(Case(**tables, settings=settings), sources["sites"], setting_rows)
    return case, Places(sources, setting_rows, origins)


def _with_dock_hours(case: Case, site_rows: list[DraftRow], setting_rows: dict[str, DraftRow]) -> Case:
    """Where the settings give no start or end, the dock's own hours become them."""
    index = next((index for index, site in enumerate(case.sites) if site.kind == "dock"), None)
    if index is None:
        return case
    dock, row = case.sites[index], site_rows[index]
    for key, column in (("start", "opens"), ("end", "closes")):
        is_set = key in setting_rows and not is_blank(setting_rows[key].cells.get("value"))
        if (time := getattr(dock, column)) is None or is_set:
            continue
        # 00:00 to 00:00 is round the clock.
        is_all_day = key == "end" and time == case.settings.start
        case = case.with_settings(**{key: time + MINUTES_A_DAY if is_all_day else time})
        dock = replace(dock, opens=None) if key == "start" else replace(dock, closes=None)
        origin = replace(row.origin, headings={"value": row.origin.headings.get(column, column)})
        setting_rows[key] = replace(row, origin=origin)
    return replace(case, sites=(*case.sites[:index], dock, *case.sites[index + 1 :]))


def _read_row(table: Table, row: DraftRow, extras: list[str], problems: list[Problem]) -> Any:
    """A bad cell gets a stand-in, so that the rest of its row is still checked. None if it has no name."""
    values: dict[str, Any] = {}
    if extras:
        texts = ((name.removeprefix(EXTRA), as_text(row.cells.get(name))) for name in extras)
        values["extras"] = tuple((heading, text) for heading, text in texts if text)
    for name, column in table.columns.items():
        if name not in row.cells and not column.required:
            continue
        try:
            values[column.attribute] = read_cell(column, row.cells.get(name))
        except CellError as error:
            if name not in row.origin.missing:
                problems.append(row.problem(name, error.message, error.remedy))
            values[column.attribute] = _stand_in(column)
    if values.get("one_way") and as_text(row.cells.get("role")).lower() in ("", *NO_VALUE):
        values["role"] = "delivery"
    unnamed = any(values[column.attribute] is None for column in table.columns.values() if column.required)
    return None if unnamed else table.row_class(**values)


def _stand_in(column: Column) -> Any:
    is_needed = column.required or column.name in TRUCK_LIMITS
    return 1.0 if is_needed and column.kind != "id" else column.default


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


def _missing_tables(draft: CaseDraft) -> list[Problem]:
    problems = []
    for table in TABLES.values():
        if table.required and table.name not in draft.tables:
            columns = " and ".join(
                name for name, column in table.columns.items() if column.required or name == "capacity"
            )
            remedy = f"Add a file or sheet named {table.name}, with a column for {columns}."
            problems.append(Problem(f"The {table.name} table is missing.", remedy, table=table.name))
    return problems


def _not_knock_on(found: list[Problem], earlier: list[Problem], draft: CaseDraft) -> list[Problem]:
    """Leaves out what only follows from a cell or a table that could not be read."""
    if any("id" in row.origin.missing for row in draft.tables["sites"][:1]):
        return [problem for problem in found if problem.table == "vehicles" and "vehicles" in draft.tables]
    cells = {(p.file, p.table, p.row, p.column) for p in earlier}
    no_fleet = "vehicles" not in draft.tables or any(row.origin.missing for row in draft.tables["vehicles"])
    return [
        problem
        for problem in found
        if (problem.file, problem.table, problem.row, problem.column) not in cells
        and not (no_fleet and {"vehicles", "capacity"} & {problem.table, problem.column})
    ]
