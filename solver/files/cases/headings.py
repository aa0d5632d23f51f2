"""Works out which column a heading means, and in what unit."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import product, takewhile

from solver.case.columns import Column
from solver.case.spelling import likely, snake
from solver.files.cases.contents import ColumnCells
from solver.files.cases.units import BULK_UNITS, LOAD_WORDS, UNITS, counts_load, factors_for
from solver.files.cases.vocabulary import (
    COLUMN_WORDS,
    COLUMNS,
    DESTINATION_WORDS,
    KNOWN_BY_CELLS_TOO,
    PADDING,
    PAIRS,
)
from solver.files.drafts.draft import EXTRA

LONGEST_HEADING = 80

_BRACKET = re.compile(r"(.*?)[(\[](.*)[)\]]\W*", re.DOTALL)
_CURRENCY = re.compile(r"\b(usd|eur|gbp|chf|cad|aud|irr|krw|jpy|cny|inr)\b", re.IGNORECASE)
_SAYS_NOTHING = re.compile(r"optional|required|each|hh?_mm(_ss)?|time|24h|0_1|deg|degrees|wgs_?84|m2|money|")
_LOOSE = 200
"""Added to the rank of a meaning for each word that had to be passed over."""
_CHANGES_MEANING = frozenset(
    {
        "pickup",
        "collection",
        "return",
        "origin",
        "src",
        "actual",
        "last",
        "min",
        "max",
        "cost",
        "wanted",
        "time",
    }
)
_NEVER_FIRST = ("min", "m", "s", "d", "h", "g", "t", "l", "day", "second")
"""Units that mean something else at the start or in the middle of a heading."""


@dataclass(frozen=True)
class Match:
    column: str
    unit: str = ""


def match_headings(
    headings: Sequence[Sequence[str]], table: str, cells: Sequence[ColumnCells]
) -> list[Match | None]:
    """Each heading comes as its possible spellings, best first. No column is given to two of them.

    A meaning that the cells do not fit comes last, and holds only if the heading plainly has it.
    """
    padding = PADDING.get(table, frozenset()) | _shared_prefix(headings)
    offers = []
    for position, spellings in enumerate(headings):
        for choice, spelling in enumerate(spellings if not is_extra(spellings) else ()):
            for rank, match in meanings(spelling, table, padding):
                column = COLUMNS[table][match.column]
                # A temperature in degrees names no compartment.
                is_own_name = rank < 1 and not (column.name == "temperature" and cells[position].numbers)
                fits = is_own_name or cells[position].could_be(column)
                if fits or (rank < _LOOSE and not _needs_fitting_cells(column, cells[position])):
                    offers.append((not fits, rank >= _LOOSE, choice, rank, position, match))
    matches: list[Match | None] = [None] * len(headings)
    taken, outdone = set(), set()
    for _, is_loose, _, _, position, match in sorted(offers, key=lambda offer: offer[:5]):
        if match.column in taken:
            outdone.add(position)
        # A heading that lost its plain meaning to another column does not fall back on a loose one.
        elif matches[position] is None and not (is_loose and position in outdone):
            matches[position] = match
            taken.add(match.column)
    return matches


def _needs_fitting_cells(column: Column, cells: ColumnCells) -> bool:
    """Depot, Units, To, Due and Hours each mean several things."""
    if column.name in KNOWN_BY_CELLS_TOO:
        return not cells.has_failed_formulas
    if column.name in PAIRS:
        return column.name == "shift_window" or cells.are_dates or bool(cells.numbers)
    return column.name in ("is_dock", "unit") or (column.kind == "time" and not cells.has_failed_formulas)


def is_extra(spellings: Sequence[str]) -> bool:
    return bool(spellings) and spellings[0].lower().startswith(EXTRA)


def _shared_prefix(headings: Sequence[Sequence[str]]) -> frozenset[str]:
    """As in CUST_NO, CUST_LAT and CUST_LON."""
    tokens = [words(spellings[0][:LONGEST_HEADING]).split("_") for spellings in headings if spellings]
    firsts = Counter(parts[0] for parts in tokens if len(parts) > 1)
    return frozenset(word for word, n in firsts.items() if n >= max(2, len(tokens) / 2)) - _CHANGES_MEANING


@lru_cache(maxsize=16384)
def meanings(
    heading: str, table: str, padding: frozenset[str] = frozenset()
) -> tuple[tuple[float, Match], ...]:
    """What the heading could be in this table, each with its rank; 0 is the column's own name."""
    found = []
    for padded, unit in _stems_and_units(heading) if len(heading) <= LONGEST_HEADING else ():
        for passed_over, stem in _unpadded(padded, padding):
            for name, rank, needs_unit in _index(table).get(stem.replace("_", ""), ()):
                column = COLUMNS[table][name]
                taken = _unit_taken(column, unit)
                # An Order date may be the day on which it was placed, which only its cells can tell.
                if name == "date" and passed_over:
                    continue
                if taken is not None and (taken in UNITS or not needs_unit):
                    # Beside a capacity in pallets, the one in kg is the weight limit.
                    second_choice = 0.5 * (taken in BULK_UNITS and counts_load(column))
                    # An hourly cost is the wage, unless its heading says that it is for driving.
                    second_choice += 50 * (name == "cost_per_min" and taken == "per hour")
                    # Beside Drop_Latitude, Store_Latitude is where the goods come from.
                    if passed_over and name in ("lat", "lon") and not _names_destination(padded):
                        second_choice += 2 * _LOOSE
                    match = Match(name, taken or (stem if stem in LOAD_WORDS else ""))
                    found.append((rank + second_choice + _LOOSE * passed_over, match))
    return tuple(sorted(found, key=lambda entry: entry[0]))


def _names_destination(stem: str) -> bool:
    return any(word in DESTINATION_WORDS for word in stem.split("_"))


def _unpadded(stem: str, padding: frozenset[str]) -> Iterator[tuple[int, str]]:
    """The stem without each run of padding words at its ends, and how many were taken off."""
    tokens = stem.split("_")
    yield 0, stem
    leading = len(list(takewhile(padding.__contains__, tokens)))
    trailing = len(list(takewhile(padding.__contains__, reversed(tokens))))
    for start, cut in product(range(leading + 1), range(trailing + 1)):
        if 0 < start + cut <= len(tokens):
            yield start + cut, "_".join(tokens[start : len(tokens) - cut])


def is_heading(cell: object) -> bool:
    return isinstance(cell, str) and len(cell) <= LONGEST_HEADING and _is_heading(cell)


@lru_cache(maxsize=4096)
def _is_heading(text: str) -> bool:
    known = _every_word()
    return any(stem and stem.replace("_", "") in known for stem, _ in _stems_and_units(text))


def is_unit(text: str) -> bool:
    """Whether it is what a row of units under the headings holds."""
    word = words(text)
    is_bracketed = text.strip()[:1] in "(["
    return is_bracketed or word in (*UNITS, *LOAD_WORDS, "units") or bool(_SAYS_NOTHING.fullmatch(word))


def unit_in(heading: str, column: Column) -> str:
    """The unit that a heading ends in, if it suits the column."""
    return next(filter(None, (_unit_taken(column, unit) for _, unit in _stems_and_units(heading))), "")


def likely_column(heading: str, table: str) -> str | None:
    spellings = {word.rstrip("+"): name for name, word in _spellings(table) if len(word) > 3}
    found = likely(heading, [*spellings, *COLUMNS[table]], cutoff=0.75)
    return found if found in COLUMNS[table] else spellings.get(found or "")


def words(text: str) -> str:
    text = "".join(letter for letter in _CURRENCY.sub("", text) if unicodedata.category(letter) != "Sc")
    return snake(text.replace("%", " percent ").replace("/", " per ").replace("#", " no "))


@lru_cache(maxsize=4096)
def _stems_and_units(heading: str) -> tuple[tuple[str, str], ...]:
    tokens = words(heading).split("_")
    found = [("_".join(tokens), "")] if tokens != [""] else []
    for length in (3, 2, 1):
        if len(tokens) >= length and (unit := UNITS.get("_".join(tokens[-length:]))):
            found.append(("_".join(tokens[:-length]).removesuffix("_in"), unit))
    for length, start in product((3, 2, 1), range(len(tokens) - 1)):
        spelled = "_".join(tokens[start : start + length])
        if start + length < len(tokens) and spelled in UNITS and spelled not in _NEVER_FIRST:
            found.append(("_".join(tokens[:start] + tokens[start + length :]), UNITS[spelled]))
    if inner := re.fullmatch(r"(.*?)[(\[](.*)[)\]]\W*(\w.*)", heading):
        found.append((words(f"{inner[1]} {inner[3]}"), UNITS.get(words(inner[2]), words(inner[2]))))
    elif bracket := _BRACKET.fullmatch(heading):
        inside = words(bracket[2])
        found.append((words(bracket[1]), UNITS.get(inside, inside)))
    elif len(tokens) > 1 and tokens[-1] in LOAD_WORDS:
        found.append(("_".join(tokens[:-1]).removesuffix("_in"), tokens[-1]))
    return tuple(found)


def _unit_taken(column: Column, unit: str) -> str | None:
    """None if the column cannot be in this unit. A unit that is not understood is never passed over."""
    if unit == "metres" and column.unit == "min":
        return "minutes"
    if unit in factors_for(column):
        return unit
    if _SAYS_NOTHING.fullmatch(unit):
        return ""
    if counts_load(column):
        return unit if unit in BULK_UNITS or unit not in UNITS else None
    if column.kind == "yes_no" and unit in LOAD_WORDS:
        return None
    is_words = column.kind in ("id", "ids", "text", "choice", "yes_no")
    return "" if is_words and unit not in UNITS else None


def _spellings(table: str) -> Iterator[tuple[str, str]]:
    for name in COLUMNS[table]:
        yield from ((name, word) for word in (name, *COLUMN_WORDS[table].get(name, "").split()))


@cache
def _index(table: str) -> dict[str, list[tuple[str, int, bool]]]:
    index = defaultdict(list)
    ranks: dict[str, int] = {}
    for name, word in _spellings(table):
        ranks[name] = ranks.get(name, -1) + 1
        # A heading such as Store is the id where there is no better one, and only then the name.
        later = 100 * (name == "name" and ranks[name] > 0)
        index[word.rstrip("+").replace("_", "")].append((name, ranks[name] + later, word.endswith("+")))
    return dict(index)


@cache
def _every_word() -> frozenset[str]:
    every = {"key", "value"}.union(*(_index(table) for table in COLUMNS if table != "settings"))
    # These are more often the first cell of the data.
    return frozenset(every - {"dock", "depot", "warehouse", "hub"})
