"""Decides which table each sheet is, and which column each of its headings."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from solver.case.cells import as_text
from solver.case.spelling import snake
from solver.files.cases.headings import Match, match_headings, meanings, words
from solver.files.cases.layout import Layout, find_layout
from solver.files.cases.sheet import Sheet, filled
from solver.files.cases.units import UNITS, factors_for
from solver.files.cases.vocabulary import COLUMNS, NOT_TABLES, PAIRS, SQUARE_TABLES, TABLE_WORDS

CHOSEN, OWN_NAME, OTHER_NAME, PART_OF_NAME, HEADINGS = range(5)
"""How a sheet was recognised, surest first."""

_NAMES = {word: table for table, others in TABLE_WORDS.items() for word in (table, *others.split())}
_BARE_UNITS = ("minutes", "seconds", "km", "miles")
# The columns that give a table away when its sheet's name does not.
_TELLTALES = (
    ("sites", {"lat", "lon"}),
    ("sites", {"x", "y"}),
    *(("sites", {name}) for name, pair in PAIRS.items() if "lat" in pair),
    ("travel", {"from", "to", "km"}),
    ("travel", {"from", "to", "minutes"}),
    ("orders", {"customer", "quantity"}),
    ("vehicles", {"capacity"}),
    ("products", {"id", "shelf_life_min"}),
)


@dataclass(frozen=True)
class Choice:
    """What the planner says a sheet is. With no table it is left out; `columns` go by position."""

    table: str | None
    columns: Mapping[int, Match | None] = field(default_factory=dict)
    unit: str = ""


@dataclass
class Reading:
    sheet: Sheet
    layout: Layout
    table: str | None
    basis: int
    unit: str = ""
    """Of a square travel table."""
    matches: list[Match | None] = field(default_factory=list)
    chosen: frozenset[int] = frozenset()
    rival: Sheet | None = None
    """The sheet that is read in this one's place."""
    guessed: frozenset[int] = frozenset()
    """The columns that were recognised from their cells or from part of their heading."""
    questions: dict[int, str] = field(default_factory=dict)
    """Why no plan is made until the planner says what these columns are, or sets them aside."""

    @property
    def columns(self) -> dict[str, int]:
        return {match.column: position for position, match in enumerate(self.matches) if match}


def recognise(sheets: Sequence[Sheet], choices: Mapping[str, Choice]) -> list[Reading]:
    readings = [_reading(sheet, choices.get(sheet.label)) for sheet in sheets if any(map(filled, sheet.head))]
    _find_flat_sheet(readings)
    for reading in readings:
        rivals = (other for other in readings if other.table == reading.table and other.basis < reading.basis)
        if reading.table and (rival := next(rivals, None)):
            reading.table, reading.rival = None, rival.sheet
        if reading.table in COLUMNS and reading.table != "settings":
            _match_columns(reading, choices.get(reading.sheet.label))
    return readings


def is_for_people(sheet: Sheet) -> bool:
    return snake(sheet.name) in NOT_TABLES


def _reading(sheet: Sheet, choice: Choice | None) -> Reading:
    layout = find_layout(sheet)
    table, basis, unit = _by_name(sheet.name)
    if table is None and sheet.tab and re.fullmatch(r"(sheet|tabelle|feuil|hoja)_?1", snake(sheet.tab)):
        table, basis, unit = _by_name(Sheet(sheet.file, None, sheet.rows).name)
    if choice:
        return Reading(sheet, layout, choice.table, CHOSEN, choice.unit or unit)
    telltale = next((name for name, columns in _TELLTALES if columns <= _columns(layout, name)), None)
    is_list = {"from", "to"} <= _columns(layout, "travel")
    if table in ("travel", *SQUARE_TABLES) and basis != OWN_NAME and telltale == "sites":
        table = None
    if table in SQUARE_TABLES and is_list:
        # Minutes and km may come as two lists.
        return Reading(sheet, layout, "travel", OWN_NAME, unit)
    if table in ("travel", *SQUARE_TABLES) and not is_list:
        labels = [as_text(cell) for row in sheet.head[:5] for cell in row[:1]]
        for named, _, named_unit in map(_by_name, labels):
            if named in SQUARE_TABLES and table in ("travel", named):
                basis = OTHER_NAME if unit and named_unit not in ("", unit) else basis
                table, unit = named, named_unit or unit
    elif not is_for_people(sheet) and (table is None or (basis == PART_OF_NAME and telltale)):
        table, basis = (
            (telltale, HEADINGS) if telltale or not _holds_settings(sheet) else ("settings", HEADINGS)
        )
    elif table == "sites" and basis != OWN_NAME and telltale == "orders":
        table = "orders"
    return Reading(sheet, layout, table, basis, unit)


def _by_name(name: str) -> tuple[str | None, int, str]:
    """The table, how surely, and the unit that a travel table's name gives."""
    word = re.sub(r"^\d+_", "", words(name[:100]))
    tokens = word.split("_")
    unit = next((UNITS[token] for token in reversed(tokens) if token in UNITS and token != "t"), "")
    for table, measure in SQUARE_TABLES.items():
        stem = "_".join(token for token in tokens if token not in (*UNITS, "in"))
        about_travel = _NAMES.get(stem) in ("travel", table) or "travel" in tokens or word in _BARE_UNITS
        if unit in factors_for(COLUMNS["travel"][measure]) and about_travel:
            return table, OWN_NAME if word == table else OTHER_NAME, unit
    if found := _NAMES.get(word) or _NAMES.get(snake(name)):
        return found, OWN_NAME if found == word else OTHER_NAME, ""
    inside = [
        known
        for known in _NAMES
        if f"_{known}_" in f"_{word}_" and (known[-1] == "s" or known in TABLE_WORDS)
    ]
    if inside:
        table = _NAMES[max(inside, key=lambda known: (known.count("_"), word.rfind(known)))]
        return table, PART_OF_NAME, unit if table in SQUARE_TABLES else ""
    return None, HEADINGS, ""


def _columns(layout: Layout, table: str) -> set[str]:
    return {match.column for match in match_headings(layout.spellings, table) if match}


def _has_quantity(layout: Layout) -> bool:
    return bool({"quantity", "weight"} & _columns(layout, "stops"))


def _holds_settings(sheet: Sheet) -> bool:
    rows = [cells for row in sheet.head if len(cells := filled(row)) > 1]
    return sum(bool(meanings(as_text(row[0]), "settings")) for row in rows) > max(1, len(rows) / 2)


def _find_flat_sheet(readings: Sequence[Reading]) -> None:
    """Sites with a quantity and no orders beside them, or orders with a position and no sites."""
    tables = {reading.table for reading in readings}
    for reading in (reading for reading in readings if reading.basis != CHOSEN):
        if reading.table == "sites" and not {"orders", "stops"} & tables:
            if reading.basis != OWN_NAME or _has_quantity(reading.layout):
                reading.table = "stops"
        elif reading.table == "orders" and "sites" not in tables:
            if {"lat", "x", "lat_lon", "lon_lat", "coordinates"} & _columns(reading.layout, "stops"):
                reading.table = "stops"
        elif reading.table == "stops" and "orders" in tables:
            reading.table = "sites"
        elif (
            reading.table == "stops"
            and "sites" in tables
            and "customer" in _columns(reading.layout, "orders")
        ):
            reading.table = "orders"


def _match_columns(reading: Reading, choice: Choice | None) -> None:
    chosen = choice.columns if choice else {}
    taken = {match.column for match in chosen.values() if match}
    guesses = match_headings(reading.layout.spellings, reading.table or "")
    reading.matches = [
        chosen.get(position, None if guess and guess.column in taken else guess)
        for position, guess in enumerate(guesses)
    ]
    reading.chosen = frozenset(chosen)
