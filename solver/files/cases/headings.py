"""Works out which column a heading means, and in what unit."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from solver.case.columns import Column
from solver.case.spelling import likely, snake
from solver.files.cases.units import MASSES, UNITS, counts_load, factors_for
from solver.files.cases.vocabulary import COLUMN_WORDS, COLUMNS

LONGEST_HEADING = 80

_BRACKET = re.compile(r"(.*?)[(\[](.*)[)\]]\W*", re.DOTALL)
_CURRENCY = re.compile(r"\b(usd|eur|gbp|chf|cad|aud|irr|krw|jpy|cny|inr)\b", re.IGNORECASE)
_SAYS_NOTHING = re.compile(r"optional|required|each|hh?_mm(_ss)?|time|24h|0_1|deg|degrees|wgs_?84|m2|money|")
_LOAD_WORDS = ("pallets", "cases", "boxes")


@dataclass(frozen=True)
class Match:
    column: str
    unit: str = ""


def match_headings(headings: Sequence[Sequence[str]], table: str) -> list[Match | None]:
    """Each heading comes as its possible spellings, best first. No column is given to two of them."""
    offers = [
        (choice, rank, position, match)
        for position, spellings in enumerate(headings)
        for choice, spelling in enumerate(spellings)
        for rank, match in meanings(spelling, table)
    ]
    matches: list[Match | None] = [None] * len(headings)
    taken = set()
    for *_, position, match in sorted(offers, key=lambda offer: offer[:3]):
        if matches[position] is None and match.column not in taken:
            matches[position] = match
            taken.add(match.column)
    return matches


@lru_cache(maxsize=4096)
def meanings(heading: str, table: str) -> tuple[tuple[float, Match], ...]:
    """What the heading could be in this table, each with its rank; 0 is the column's own name."""
    found = []
    for stem, unit in _stems_and_units(heading) if len(heading) <= LONGEST_HEADING else ():
        for name, rank, needs_unit in _index(table).get(stem.replace("_", ""), ()):
            taken = _unit_taken(COLUMNS[table][name], unit)
            if taken is not None and (taken in UNITS or not needs_unit):
                # Beside a capacity in pallets, the one in kg is the weight limit.
                second_choice = 0.5 * (taken in MASSES and counts_load(COLUMNS[table][name]))
                found.append(
                    (rank + second_choice, Match(name, taken or (stem if stem in _LOAD_WORDS else "")))
                )
    return tuple(sorted(found, key=lambda entry: entry[0]))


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
    return is_bracketed or word in (*UNITS, *_LOAD_WORDS, "units") or bool(_SAYS_NOTHING.fullmatch(word))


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
    if bracket := _BRACKET.fullmatch(heading):
        inside = words(bracket[2])
        found.append((words(bracket[1]), UNITS.get(inside, inside)))
    elif len(tokens) > 1 and tokens[-1] in _LOAD_WORDS:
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
        return unit if unit in MASSES or unit not in UNITS else None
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
    return frozenset({"key", "value"}.union(*(_index(table) for table in COLUMNS if table != "settings")))
