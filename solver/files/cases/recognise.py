"""Decides which table each sheet is, and which column each of its headings."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import islice

from solver.case import limits
from solver.case.names import loose
from solver.case.spelling import snake
from solver.files.cases.guessing import Unknowns
from solver.files.cases.headings import Match, match_headings, meanings, words
from solver.files.cases.layout import TELLING_COLUMNS, Layout, find_layout
from solver.files.cases.sheet import Sheet, cell_at, filled
from solver.files.cases.units import UNITS, factors_for
from solver.files.cases.vocabulary import (
    BY_TEMPERATURE,
    COLUMNS,
    NOT_TABLES,
    PAIRS,
    SITE_TABLES,
    SQUARE_TABLES,
    TABLE_WORDS,
)
from solver.files.cells.reading import as_text

CHOSEN, OWN_NAME, OTHER_NAME, PART_OF_NAME, HEADINGS = range(5)
"""How a sheet was recognised, surest first."""

_NAMES = {word: table for table, others in TABLE_WORDS.items() for word in (table, *others.split())}
_TELLING_SINGULARS = ("order", "fleet", "depot", "demand", "distance")
_BARE_UNITS = ("minutes", "seconds", "km", "miles")
# The columns that give a table away when its sheet's name does not.
_TELLTALES = (
    ("sites", {"lat", "lon"}),
    ("sites", {"x", "y"}),
    *(("sites", {name}) for name, pair in PAIRS.items() if "lat" in pair),
    ("travel", {"from", "to", "km"}),
    ("travel", {"from", "to", "minutes"}),
    ("orders", {"customer", "quantity"}),
    ("orders", {"customer", "weight"}),
    *(("orders", {"customer", name}) for name in ("volume_m3", *BY_TEMPERATURE)),
    ("vehicles", {"capacity"}),
    ("vehicles", {"id", "max_weight_kg"}),
    ("vehicles", {"max_volume_m3", "cost_per_km"}),
    ("traffic", {"from", "until", "factor"}),
    ("products", {"id", "shelf_life_min"}),
)
_NAMING = ("id", "name")
# For each table: a column, and the tables and columns that hold the values it would have.
_REFERENCES = {
    "sites": (("id", ("orders",), ("customer",)),),
    "orders": (
        ("customer", ("sites",), _NAMING),
        ("source", ("suppliers", "arrivals"), _NAMING),
        ("product", ("products",), _NAMING),
    ),
    "supply": (("source", ("sites", "suppliers", "arrivals"), _NAMING), ("product", ("products",), _NAMING)),
}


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
    """The columns that were recognised from their cells."""
    questions: dict[int, str] = field(default_factory=dict)
    """Why no plan is made until the planner says what these columns are, or sets them aside."""

    @property
    def columns(self) -> dict[str, int]:
        return {match.column: position for position, match in enumerate(self.matches) if match}


def recognise(sheets: Sequence[Sheet], choices: Mapping[str, Choice]) -> list[Reading]:
    readings = [_reading(sheet, choices.get(sheet.label)) for sheet in sheets if any(map(filled, sheet.head))]
    _find_by_contents(readings)
    _find_flat_sheet(readings)
    for reading in readings:
        rivals = (other for other in readings if other.table == reading.table and other.basis < reading.basis)
        if reading.table and (rival := next(rivals, None)):
            reading.table, reading.rival = None, rival.sheet
        if reading.table in COLUMNS and reading.table != "settings":
            _match_columns(reading, choices.get(reading.sheet.label))
    # The sheets that name things come before those that refer to them.
    for reading in sorted(readings, key=lambda reading: reading.table not in SITE_TABLES):
        if reading.matches and reading.table != "travel" and reading.layout.top:
            _guess_columns(reading, readings)
    return readings


def is_for_people(sheet: Sheet) -> bool:
    return snake(sheet.name) in NOT_TABLES


def _is_a_plan(layout: Layout) -> bool:
    """Our own stop list, saved beside its case, has sites and loads but holds no orders."""
    return {"truck", "trip", "stop"} <= {snake(as_text(cell)) for cell in layout.top[:TELLING_COLUMNS]}


def _reading(sheet: Sheet, choice: Choice | None) -> Reading:
    layout = find_layout(sheet)
    table, basis, unit = _by_name(sheet.name)
    if table is None and sheet.tab and re.fullmatch(r"(sheet|tabelle|feuil|hoja)_?1", snake(sheet.tab)):
        table, basis, unit = _by_name(Sheet(sheet.file, None, sheet.rows).name)
    if choice:
        return Reading(sheet, layout, choice.table, CHOSEN, choice.unit or unit)
    if _is_a_plan(layout) and (basis != OWN_NAME or table == "stops"):
        return Reading(sheet, layout, None, HEADINGS)
    columns_as = cache(partial(_columns, layout))
    telltale = next((name for name, columns in _TELLTALES if columns <= columns_as(name)), None)
    if telltale == "vehicles" and "quantity" in columns_as("stops") and "id" not in columns_as("vehicles"):
        # Pallets are as likely to be ordered as carried.
        telltale = None
    if telltale == "vehicles" and (_has_position(layout) or (table is None and _has_address(layout))):
        telltale = "sites"
    if table == "traffic" and basis != OWN_NAME and "factor" not in columns_as("traffic"):
        table = None
    is_list = {"from", "to"} <= columns_as("travel")
    if table in ("dock", "suppliers") and telltale == "sites" and not _has_quantity(layout):
        telltale = table if len(layout.first_rows) < 3 or table == "suppliers" else telltale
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
    elif table == "sites" and basis != OWN_NAME and telltale == "orders" and not _has_position(layout):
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
    ] or [known for known in _TELLING_SINGULARS if known in tokens]
    if inside:
        table = _NAMES[
            max(inside, key=lambda known: (_NAMES[known] != "traffic", known.count("_"), word.rfind(known)))
        ]
        return table, PART_OF_NAME, unit if table in SQUARE_TABLES else ""
    return None, HEADINGS, ""


def _columns(layout: Layout, table: str) -> set[str]:
    if len(layout.spellings) > TELLING_COLUMNS:
        layout = Layout(layout.spellings[:TELLING_COLUMNS], layout.body)
    return {match.column for match in match_headings(layout.spellings, table, layout.cells) if match}


def _has_quantity(layout: Layout) -> bool:
    return bool({"quantity", "weight", "volume_m3", *BY_TEMPERATURE} & _columns(layout, "stops"))


def _has_position(layout: Layout) -> bool:
    matches = match_headings(layout.spellings, "stops", layout.cells)
    found = [*filter(None, matches), *Unknowns(layout, "stops", matches).guesses({}).values()]
    return any(match.column in ("lat", "x", "lat_lon", "lon_lat", "coordinates") for match in found)


def _has_address(layout: Layout) -> bool:
    return bool({"address", "town", "postcode"} & _columns(layout, "stops"))


def _find_by_contents(readings: Sequence[Reading]) -> None:
    """A sheet with places holds the sites, and one with their ids beside figures the orders."""
    unknown = [r for r in readings if not r.table and r.basis != CHOSEN and not is_for_people(r.sheet)]
    unknown = [r for r in unknown if 0 < len(r.layout.top) <= TELLING_COLUMNS and not _is_a_plan(r.layout)]
    if not {"sites", "stops"} & {reading.table for reading in readings}:
        placed = [reading for reading in unknown if _has_position(reading.layout)]
        placed = placed or [reading for reading in unknown if _has_address(reading.layout)]
        if len(placed) == 1:
            placed[0].table = "sites"
    if "orders" not in {reading.table for reading in readings}:
        sites = [reading for reading in readings if reading.table == "sites"]
        known = _names_in(sites, None) if unknown else set()
        referring = [r for r in unknown if not r.table and _refers_to(r.layout, known)]
        if len(referring) == 1:
            referring[0].table = "orders"


def _refers_to(layout: Layout, sites: Collection[str]) -> bool:
    """Not a travel table, which names sites in two columns or in its headings."""
    naming = [
        cells for cells in layout.cells if cells.are_words and cells.mostly(lambda t: loose(t) in sites)
    ]
    in_headings = any(loose(as_text(cell)) in sites for cell in filled(layout.top))
    return len(naming) == 1 and not in_headings and any(cells.are_amounts for cells in layout.cells)


def _names_in(readings: Iterable[Reading], columns: Collection[str] | None) -> set[str]:
    """Every value in these columns; with None, in each column that holds words."""
    names = set()
    for reading in readings:
        positions = [position for name, position in reading.columns.items() if name in (columns or ())]
        if columns is None:
            positions = [position for position, cells in enumerate(reading.layout.cells) if cells.are_words]
        rows = islice(reading.sheet.rows(), reading.layout.body, limits.MOST_ROWS) if positions else ()
        names |= set(map(loose, {as_text(cell_at(row, position)) for row in rows for position in positions}))
    return names - {""}


def _guess_columns(reading: Reading, readings: Sequence[Reading]) -> None:
    unknowns = Unknowns(reading.layout, reading.table or "", reading.matches, reading.chosen)
    names: dict[str, Collection[str]] = {
        column: _names_in((other for other in readings if other.table in tables), columns)
        for column, tables, columns in _REFERENCES.get(reading.table or "", ())
        if unknowns.cells and unknowns.is_free(column)
    }
    guesses = unknowns.guesses(names)
    reading.matches = [guesses.get(position, match) for position, match in enumerate(reading.matches)]
    reading.guessed = frozenset(guesses)


def _holds_settings(sheet: Sheet) -> bool:
    rows = [cells for row in sheet.head if len(cells := filled(row)) > 1]
    return sum(bool(meanings(as_text(row[0]), "settings")) for row in rows) > max(1, len(rows) / 2)


def _find_flat_sheet(readings: Sequence[Reading]) -> None:
    """Sites with a quantity and no orders beside them, or orders with a place and no sites."""
    tables = {reading.table for reading in readings}
    for reading in (reading for reading in readings if reading.basis != CHOSEN):
        if reading.table == "sites" and not {"orders", "stops"} & tables:
            if reading.basis != OWN_NAME or _has_quantity(reading.layout):
                reading.table = "stops"
        elif reading.table == "orders" and "sites" not in tables:
            if _has_position(reading.layout) or _has_address(reading.layout):
                reading.table = "stops"
        elif reading.table == "stops" and "orders" in tables:
            reading.table = "sites"
        elif (
            reading.table == "stops"
            and "sites" in tables
            and "customer" in _columns(reading.layout, "orders")
        ):
            reading.table = "orders"


def _number_beside_street(layout: Layout) -> int | None:
    """A bare Number there is the house's, unless it is the first column, which counts the rows."""
    headings = [snake(layout.heading(position)) for position in range(len(layout.spellings))]
    streets = [p for p, heading in enumerate(headings) if heading in ("street", "street_name")]
    beside = (p for street in streets for p in (street + 1, street - 1) if 0 < p < len(headings))
    return next((p for p in beside if headings[p] in ("number", "no", "nr", "house")), None)


def _match_columns(reading: Reading, choice: Choice | None) -> None:
    chosen = choice.columns if choice else {}
    taken = {match.column for match in chosen.values() if match}
    guesses = match_headings(reading.layout.spellings, reading.table or "", reading.layout.cells)
    if "house_number" in COLUMNS[reading.table or ""] and (at := _number_beside_street(reading.layout)):
        # It may have been taken for the id, which another column can then be.
        spellings = [("house number",) if p == at else own for p, own in enumerate(reading.layout.spellings)]
        guesses = match_headings(spellings, reading.table or "", reading.layout.cells)
    reading.matches = [
        chosen.get(position, None if guess and guess.column in taken else guess)
        for position, guess in enumerate(guesses)
    ]
    reading.chosen = frozenset(chosen)
