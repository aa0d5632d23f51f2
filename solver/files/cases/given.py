"""Cuts a recognised sheet into the schema's columns, with the cells still as the file has them."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

from solver.case.cells import as_text, is_blank
from solver.case.columns import Column
from solver.case.draft import Draft
from solver.case.spelling import listed, quoted
from solver.files.cases.body import data_rows
from solver.files.cases.findings import ON_THE_PAGE, report_columns
from solver.files.cases.layout import check_width
from solver.files.cases.pairs import split_pairs
from solver.files.cases.recognise import Reading
from solver.files.cases.sheet import cell_at
from solver.files.cases.units import counts_load
from solver.files.cases.values import unit_in_cells
from solver.files.cases.vocabulary import COLUMNS, PAIRS, SITE_TABLES


@dataclass(frozen=True)
class GivenColumn:
    column: Column
    heading: str
    unit: str
    cells: list[Any]


@dataclass
class GivenTable:
    reading: Reading
    numbers: list[int]
    columns: dict[str, GivenColumn] = field(default_factory=dict)
    missing: frozenset[str] = frozenset()


def given_table(reading: Reading, draft: Draft, known_names: Collection[str]) -> GivenTable:
    check_width(reading.sheet)
    numbered = data_rows(reading, draft, known_names)
    rows, schema = [row for _, row in numbered], COLUMNS[reading.table or ""]
    report_columns(reading, rows, draft)
    table = GivenTable(reading, [number for number, _ in numbered])
    for position, match in enumerate(reading.matches):
        if match is None:
            continue
        heading, cells = reading.layout.heading(position), [cell_at(row, position) for row in rows]
        parts = split_pairs(match.column, cells) if match.column in PAIRS else {match.column: cells}
        for name, part in parts.items():
            unit = match.unit or (unit_in_cells(part) if counts_load(schema[name]) else "")
            _add(table, GivenColumn(schema[name], heading, unit, part), draft)
    _stand_in_for_missing(table, draft)
    table.missing = frozenset(n for n, column in schema.items() if column.required and n not in table.columns)
    if table.missing and rows:
        _report_missing(table, draft)
    return table


def _add(table: GivenTable, given: GivenColumn, draft: Draft) -> None:
    name = given.column.name
    if name in table.columns and not all(map(is_blank, table.columns[name].cells)):
        if not all(map(is_blank, given.cells)):
            message = f"{quoted(table.columns[name].heading)} also gives {name}."
            draft.problems.append(
                table.reading.sheet.problem(message, "Keep one of the two.", column=given.heading)
            )
    else:
        table.columns[name] = given


def _stand_in_for_missing(table: GivenTable, draft: Draft) -> None:
    """A name will do for an id, a position for the id of a stop, and a weight for a quantity."""
    columns, kind, sheet = table.columns, table.reading.table or "", table.reading.sheet
    schema = COLUMNS[kind]
    if "quantity" not in columns and "weight" in columns:
        weight = columns.pop("weight")
        columns["quantity"] = replace(weight, column=schema["quantity"], unit=weight.unit or "kg")
        message = f"There is no quantity, so load is counted in {columns['quantity'].unit}."
        draft.notes.append(sheet.problem(message, column=weight.heading))
    if "capacity" not in columns and "max_weight_kg" in columns:
        payload = columns.pop("max_weight_kg")
        columns["capacity"] = replace(payload, column=schema["capacity"], unit=payload.unit or "kg")
        message = f"There is no capacity, so this is taken as the capacity, in {columns['capacity'].unit}."
        draft.warnings.append(
            sheet.problem(message, "Check that the orders are in that unit.", column=payload.heading)
        )
    if "id" in columns or "id" not in schema or not schema["id"].required:
        return
    axes = [columns[name].cells for name in ("lat", "lon", "x", "y") if name in columns]
    if "name" in columns:
        columns["id"] = replace(columns.pop("name"), column=schema["id"])
    elif kind in SITE_TABLES and kind != "sites" and axes:
        names = [" ".join(map(as_text, position)) for position in zip(*axes, strict=True)]
        columns["id"] = GivenColumn(schema["id"], "id", "", names)
        draft.notes.append(sheet.problem("No column names the sites, so each is named by its position."))


def _report_missing(table: GivenTable, draft: Draft) -> None:
    reading = table.reading
    headings = [quoted(spellings[0]) for spellings in reading.layout.spellings if spellings]
    seen = f"The headings are {listed(headings, 8)}." if headings else "No row of headings was found."
    for name in sorted(table.missing):
        remedy = f"Head a column {name}, {ON_THE_PAGE}"
        draft.problems.append(
            reading.sheet.problem(f"The column {name} is missing. {seen}", remedy, column=name)
        )
