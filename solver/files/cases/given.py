"""Cuts a recognised sheet into the schema's columns, with the cells still as the file has them."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

from solver.case.columns import Column
from solver.case.spelling import likely, listed, quoted, snake
from solver.case.times import WINDOWS
from solver.files.cases.body import data_rows
from solver.files.cases.contents import ColumnCells
from solver.files.cases.date_column import day_of, find_dates
from solver.files.cases.findings import ON_THE_PAGE, report_columns
from solver.files.cases.guessing import Unknowns
from solver.files.cases.headings import is_extra, words
from solver.files.cases.layout import check_width
from solver.files.cases.pairs import split_pairs
from solver.files.cases.questions import ask_about_columns
from solver.files.cases.recognise import Reading
from solver.files.cases.sheet import cell_at
from solver.files.cases.units import LOAD_WORDS, counts_load
from solver.files.cases.values import unit_in_cells
from solver.files.cases.vocabulary import (
    BY_TEMPERATURE,
    CARRY_EXTRAS,
    COLUMNS,
    FURTHER_WINDOWS,
    PAIRS,
    PARTS,
    SITE_TABLES,
)
from solver.files.cells.clock import with_digits_as_clock
from solver.files.cells.reading import as_text, choice_named, is_blank, yes_or_no
from solver.files.drafts.draft import EXTRA, TRUCK_LIMITS, CaseDraft

_NOT_QUANTITIES = frozenset({"priority", "id", "code", "sequence", "seq", "route", "zone", "date", "day"})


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


def given_table(reading: Reading, draft: CaseDraft, known_names: Collection[str]) -> GivenTable:
    check_width(reading.sheet)
    numbered = data_rows(reading, draft, known_names)
    rows, schema = [row for _, row in numbered], COLUMNS[reading.table or ""]
    find_dates(reading, rows)
    ask_about_columns(reading, rows, draft)
    report_columns(reading, rows, draft)
    table = GivenTable(reading, [number for number, _ in numbered])
    for position, match in enumerate(reading.matches):
        heading, cells = reading.layout.heading(position), [cell_at(row, position) for row in rows]
        if match is None:
            _ride_along(table, heading, cells)
            continue
        parts = split_pairs(match.column, cells) if match.column in PAIRS else {match.column: cells}
        for name, part in parts.items():
            unit = match.unit or (_unit_of_load(name, heading, part) if counts_load(schema[name]) else "")
            _add(table, GivenColumn(schema[name], heading, unit, part), draft)
    _read_digits_as_clock(table)
    _join_parts(table)
    _sort_out_kinds(table, draft)
    _stand_in_for_missing(table, draft)
    table.missing = frozenset(n for n, column in schema.items() if column.required and n not in table.columns)
    if reading.table == "vehicles" and table.columns.keys().isdisjoint(TRUCK_LIMITS):
        table.missing |= {"capacity"}
    if table.missing and rows:
        _report_missing(table, draft)
    return table


def _unit_of_load(name: str, heading: str, cells: list[Any]) -> str:
    """As in Frozen pallets, or 4 pallets."""
    named = (word for word in words(heading).split("_") if word in LOAD_WORDS)
    return unit_in_cells(cells) or ("" if name in ("quantity", "capacity") else next(named, ""))


def _ride_along(table: GivenTable, heading: str, cells: list[Any]) -> None:
    if table.reading.table in CARRY_EXTRAS and not all(map(is_blank, cells)):
        name = EXTRA + heading[len(EXTRA) * is_extra([heading]) :]
        while name in table.columns:
            name += "'"
        texts = [cell if isinstance(cell, str) else day_of(cell) for cell in cells]
        table.columns[name] = GivenColumn(replace(COLUMNS["sites"]["notes"], name=name), heading, "", texts)


def _read_digits_as_clock(table: GivenTable) -> None:
    every_window = ("opens", "closes", *(name for ends in FURTHER_WINDOWS for name in ends))
    windows = [window for windows in WINDOWS.values() for window in windows]
    for window in (every_window, *windows, *[("from", "until")] * (table.reading.table == "traffic")):
        ends = [
            table.columns[name] for name in window if name in table.columns and not table.columns[name].unit
        ]
        cells = iter(with_digits_as_clock([cell for end in ends for cell in end.cells]))
        for end in ends:
            end.cells[:] = islice(cells, len(end.cells))


def _join_parts(table: GivenTable) -> None:
    """A street, a town and a postcode make one address."""
    for name, whole in PARTS.items():
        if part := table.columns.pop(name, None):
            column = COLUMNS["sites"][whole]
            start = table.columns.setdefault(
                whole, replace(part, column=column, cells=[None] * len(part.cells))
            )
            pairs = zip(start.cells, part.cells, strict=True)
            between = " " if name == "house_number" else ", "
            start.cells[:] = [between.join(filter(None, map(as_text, pair))) for pair in pairs]


def _sort_out_kinds(table: GivenTable, draft: CaseDraft) -> None:
    """A column headed Type often holds brands or formats. Only the words for a dock or a supplier count."""
    kind, choices = table.columns.get("kind"), COLUMNS["sites"]["kind"].choices
    if kind and snake(kind.heading) != "kind" and table.reading.columns["kind"] not in table.reading.chosen:
        others = [
            text
            for text in dict.fromkeys(map(as_text, kind.cells))
            if text and not choice_named(text, choices)
        ]
        if table.reading.table == "stops" and others and ColumnCells(kind.cells).are_order_types:
            table.columns.setdefault("order_type", replace(kind, column=COLUMNS["stops"]["order_type"]))
            table.columns["kind"] = replace(
                kind, cells=[choice_named(as_text(c), ("dock",)) for c in kind.cells]
            )
        elif others and not any(likely(text, choices, cutoff=0.8) for text in others):
            message = (
                f"This holds {listed(map(quoted, others), 3)}, which are no kinds of site, "
                "so it is set aside and those rows are customers."
            )
            remedy = "To mark the dock or a supplier, write that word in a column headed kind."
            draft.warnings.append(table.reading.sheet.problem(message, remedy, column=kind.heading))
            _ride_along(table, kind.heading, kind.cells)
            table.columns["kind"] = replace(
                kind, cells=[choice_named(as_text(c), choices) for c in kind.cells]
            )
    if flags := table.columns.pop("is_dock", None):
        blank = GivenColumn(COLUMNS["sites"]["kind"], flags.heading, "", [None] * len(flags.cells))
        kind = table.columns.setdefault("kind", blank)
        kind.cells[:] = [
            "dock" if yes_or_no(f) else cell for f, cell in zip(flags.cells, kind.cells, strict=True)
        ]


def _add(table: GivenTable, given: GivenColumn, draft: CaseDraft) -> None:
    name = given.column.name
    if name in table.columns and not all(map(is_blank, table.columns[name].cells)):
        if not all(map(is_blank, given.cells)):
            message = f"{quoted(table.columns[name].heading)} also gives {name}."
            draft.problems.append(
                table.reading.sheet.problem(message, "Keep one of the two.", column=given.heading)
            )
    else:
        table.columns[name] = given


def _stand_in_for_missing(table: GivenTable, draft: CaseDraft) -> None:
    """A name will do for an id, a position for the id of a stop, and a weight or volume for a quantity."""
    columns, kind, sheet = table.columns, table.reading.table or "", table.reading.sheet
    schema = COLUMNS[kind]
    zones = [columns[name] for name in BY_TEMPERATURE if name in columns]
    if zones and "quantity" not in columns:
        blank = [None] * len(table.numbers)
        columns["quantity"] = replace(zones[0], column=schema["quantity"], cells=blank)
    if kind in ("orders", "stops") and "quantity" not in columns:
        _count_by_bulk(table, draft)
    if kind == "stops" and "quantity" not in columns and not _has_unread_amounts(table.reading):
        kinds = columns["kind"].cells if "kind" in columns else [None] * len(table.numbers)
        names = next((columns[name].cells for name in ("id", "name") if name in columns), kinds)
        is_call = [
            not choice_named(as_text(kind or name), ("dock",))
            and not choice_named(as_text(kind), ("supplier",))
            for kind, name in zip(kinds, names, strict=True)
        ]
        columns["quantity"] = GivenColumn(schema["quantity"], "quantity", "", list(map(int, is_call)))
        message = "There is no quantity, so each stop takes one unit of a truck's capacity."
        draft.warnings.append(sheet.problem(message, "If loads differ, add a column headed quantity."))
    if "id" in columns or "id" not in schema or not schema["id"].required:
        return
    axes = [columns[name].cells for name in ("lat", "lon", "x", "y") if name in columns]
    if "name" in columns:
        columns["id"] = replace(columns.pop("name"), column=schema["id"])
    elif kind in SITE_TABLES and "address" in columns and not any(map(is_blank, columns["address"].cells)):
        columns["id"] = replace(columns["address"], column=schema["id"])
        draft.notes.append(sheet.problem("No column names the sites, so each is named by its address."))
    elif kind in SITE_TABLES and kind != "sites" and axes:
        names = [" ".join(map(as_text, position)) for position in zip(*axes, strict=True)]
        columns["id"] = GivenColumn(schema["id"], "id", "", names)
        draft.notes.append(sheet.problem("No column names the sites, so each is named by its position."))


def _count_by_bulk(table: GivenTable, draft: CaseDraft) -> None:
    """A bare Volume may count anything, so it names no unit."""
    columns = table.columns
    heading = words(columns["volume_m3"].heading) if "volume_m3" in columns else ""
    name = "weight" if "weight" in columns and "volume" not in heading else "volume_m3"
    if given := columns.pop(name, None):
        unit = given.unit or ("kg" if name == "weight" else "m3" * (heading != "volume"))
        unit = unit if given.unit else unit_in_cells(given.cells) or unit
        columns["quantity"] = replace(given, column=COLUMNS["orders"]["quantity"], unit=unit)
        message = f"There is no quantity, so load is counted in {unit or 'this'}."
        draft.notes.append(table.reading.sheet.problem(message, column=given.heading))


def _has_unread_amounts(reading: Reading) -> bool:
    """Any of them could be the quantity, so none is assumed."""
    unknowns = Unknowns(reading.layout, "stops", reading.matches, reading.chosen)
    return any(
        cells.are_amounts and not unknowns.tokens(position) & _NOT_QUANTITIES
        for position, cells in unknowns.cells.items()
    )


def _report_missing(table: GivenTable, draft: CaseDraft) -> None:
    reading = table.reading
    headings = [quoted(spellings[0]) for spellings in reading.layout.spellings if spellings]
    seen = f"The headings are {listed(headings, 8)}." if headings else "No row of headings was found."
    days = [heading for heading in headings if ColumnCells([heading.strip("'")]).are_dates]
    for name in sorted(table.missing):
        remedy = f"Head a column {name}, {ON_THE_PAGE}"
        if name == "quantity" and len(days) > 1:
            remedy = f"These are {len(days)} days. Head the column of the day to plan quantity, {ON_THE_PAGE}"
        draft.problems.append(
            reading.sheet.problem(f"The column {name} is missing. {seen}", remedy, column=name)
        )
