"""Finds the column that gives each row's day, where its heading does not say so."""

from collections.abc import Sequence

from solver.files.cases.guessing import BOOKKEEPING, Unknowns
from solver.files.cases.headings import Match
from solver.files.cases.recognise import Reading
from solver.files.cases.sheet import Row, cell_at
from solver.files.cases.vocabulary import PADDING
from solver.files.cells.reading import as_text

_DATED_TABLES = ("orders", "stops", "vehicles", "arrivals", "supply")
_DAY_WORDS = frozenset({"date", "dt", "day", "weekday", "datum", "fecha"})
_DAYS_A_WEEK = 7


def find_dates(reading: Reading, rows: Sequence[Row]) -> None:
    """Only a column with several days is taken. It may take every row to show that."""
    if reading.table not in _DATED_TABLES or "date" in reading.columns:
        return
    unknowns = Unknowns(reading.layout, reading.table, reading.matches, reading.chosen)
    padding = PADDING[reading.table] | {"plan", "route", "due", "week"}
    dated = [
        position
        for position, cells in unknowns.cells.items()
        if not (tokens := unknowns.tokens(position)) & BOOKKEEPING
        and (cells.are_dates or (tokens & _DAY_WORDS and tokens <= _DAY_WORDS | padding))
    ]
    # The day on which an order was placed gives way to any other.
    position = min(dated, key=lambda position: "order" in unknowns.tokens(position), default=None)
    if position is None:
        return
    days = [day for day in dict.fromkeys(day_of(cell_at(row, position)) for row in rows) if day]
    if len(days) < 2 or ("order" in unknowns.tokens(position) and _is_one_round(reading, rows, position)):
        return
    reading.matches[position] = Match("date")
    reading.guessed |= {position}


def _is_one_round(reading: Reading, rows: Sequence[Row], dated: int) -> bool:
    """Orders placed within a week, by no customer on two days, are one day's work and not a history."""
    named = reading.columns.get("customer", reading.columns.get("id"))
    if named is None:
        return False
    calls = {(as_text(cell_at(row, named)), day_of(cell_at(row, dated))) for row in rows}
    customers, days = zip(*calls, strict=True)
    return len(set(customers)) == len(calls) and len(set(days) - {""}) <= _DAYS_A_WEEK


def day_of(cell: object) -> str:
    return as_text(cell).removesuffix(" 00:00:00")
