"""What a column's cells look like, whatever its heading says."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import cached_property
from statistics import median
from typing import Any

from solver.case.columns import NUMBER_KINDS, Column
from solver.case.spelling import CellError, plain, snake
from solver.files.cases.sheet import is_figure
from solver.files.cases.units import LOAD_WORDS, MASSES, load_unit
from solver.files.cases.vocabulary import DELIVERY_WORDS, PAIRS, PICKUP_WORDS
from solver.files.cells.clock import read_time
from solver.files.cells.numbers import parse_number
from solver.files.cells.reading import NO_LIMIT, NO_VALUE, as_text, choice_named, is_blank, yes_or_no

MOST = 0.8
"""The share of a column's cells that makes its kind: the rest may be typing errors."""
WIDEST_AREA_DEGREES = 15

_HOUR = r"\d{1,2}(?:[:h]\d\d(?::\d\d)?\s*(?:[ap]\.?m\.?)?|\s*[ap]\.?m\.?)"
_DAY = r"\d{4}-\d\d-\d\d|\d{1,2}([-/.])\d{1,2}\1(?:\d\d|\d{4})|\d{1,2}[- ][a-z]{3,9}[- ]\d{2,4}"
_CLOCK = re.compile(rf"(?:(?:{_DAY})[ t,]+)?{_HOUR}(?:\.\d+)?(?:z|[-+]\d\d:?\d\d|\s*\+\d)?")
_SPAN = re.compile(rf"(?:(?:{_HOUR}|\d{{1,2}})\s*(?:-|to|~)\s*{_HOUR}|0\d{{3}}\s*-\s*\d{{4}})(?:\W.*)?")
_DATE = re.compile(rf"(?:{_DAY})(?:[ t]00:00(?::00)?z?)?")
_DIGITS_OF_A_DATE = re.compile(r"20\d\d[01]\d[0-3]\d")
_WEEKDAY = re.compile(r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\.?")
_POINT = re.compile(r"\(?-?\d{1,3}\.\d{3,}\s*[,; ]\s*-?\d{1,3}\.\d{3,}\)?|point ?\(.*\)")
_PHONE = re.compile(r"\+?\(?\d[\d ()/-]{7,}")


class ColumnCells:
    """The cells of one column that say something."""

    def __init__(self, cells: Iterable[Any]) -> None:
        self.cells = [c for c in cells if not is_blank(c) and plain(as_text(c)) not in NO_VALUE | NO_LIMIT]

    @cached_property
    def texts(self) -> list[str]:
        return [plain(as_text(cell)) for cell in self.cells]

    @cached_property
    def numbers(self) -> list[float]:
        """Empty unless most cells are numbers."""
        found = []
        for text in self.texts:
            with suppress(CellError):
                found.append(parse_number(text, "," if "," in text and "." not in text else "."))
        return found if len(found) >= MOST * len(self.cells) else []

    def mostly(self, holds: Callable[[Any], object], cells: list[Any] | None = None) -> bool:
        cells = self.texts if cells is None else cells
        return bool(cells) and sum(map(bool, map(holds, cells))) >= MOST * len(cells)

    @property
    def are_dates(self) -> bool:
        return self.mostly(lambda text: _DATE.fullmatch(text) or _WEEKDAY.fullmatch(text))

    @property
    def are_clock_times(self) -> bool:
        is_clock = self.mostly(_is_clock_time, self.cells) and not self.are_dates
        return is_clock and not self.are_windows

    @property
    def usual_minutes(self) -> float | None:
        """The median time of day, of cells that are clock times."""
        clocks = (re.search(r"(\d{1,2})(?:[:h](\d\d)(?::\d\d)?|(?= ?[ap]))\s*([ap])?", t) for t in self.texts)
        minutes = [
            60 * (int(c[1]) % 12 + 12 * (c[3] == "p") if c[3] else int(c[1])) + int(c[2] or 0)
            for c in clocks
            if c
        ]
        return median(minutes) if minutes else None

    @property
    def are_windows(self) -> bool:
        return self.mostly(_SPAN.fullmatch)

    @property
    def are_points(self) -> bool:
        return self.mostly(_POINT.fullmatch)

    @property
    def are_degrees(self) -> bool:
        """Fine fractions that lie close together, unlike prices and weights."""
        if not self.numbers or max(map(abs, self.numbers)) > 180:
            return False
        fine = sum(bool(re.search(r"[.,]\d{3}", text)) for text in self.texts)
        spread = max(self.numbers) - min(self.numbers)
        is_close = len(self.numbers) > 1 and spread < 0.05 * min(map(abs, self.numbers))
        has_fractions = self.mostly(lambda number: number % 1, self.numbers)
        return spread < WIDEST_AREA_DEGREES and (2 * fine >= len(self.texts) or (is_close and has_fractions))

    @property
    def are_phones(self) -> bool:
        return self.mostly(_PHONE.fullmatch) and not self.are_dates

    @property
    def are_addresses(self) -> bool:
        return self.mostly(
            lambda text: re.search(r"\d", text) and len(re.findall(r"[^\W\d]{2,}", text)) > 1
        ) or (self.mostly(lambda text: re.fullmatch(r"[^\W\d]{8,}\.? \d+\w?", text)))

    @property
    def are_amounts(self) -> bool:
        is_amount = bool(self.numbers) and min(self.numbers) >= 0
        return is_amount and not (self.are_degrees or self.are_phones)

    @property
    def are_words(self) -> bool:
        return bool(self.cells) and not (
            self.numbers or self.are_clock_times or self.are_windows or self.are_dates or self.are_points
        )

    @property
    def are_units(self) -> bool:
        return self.mostly(lambda text: load_unit(text).rpartition(" ")[2] in (*LOAD_WORDS, *MASSES))

    @property
    def are_order_types(self) -> bool:
        words = {snake(text) for text in self.texts} - {"t", "task", "depot", "dock"}
        # A lone letter is as likely a zone or a class.
        return words <= {*PICKUP_WORDS, *DELIVERY_WORDS} and words not in (set(), {"p"}, {"d"})

    @property
    def has_failed_formulas(self) -> bool:
        return any(text.startswith(("#", "err:")) for text in self.texts)

    @property
    def are_distinct(self) -> bool:
        return len(set(self.texts)) == len(self.texts)

    def could_be(self, column: Column) -> bool:
        """Whether the column could hold these cells. No cells at all could be anything."""
        if not self.cells:
            return True
        if column.name in ("shift_window", "windows"):
            return self.are_windows
        if column.name in ("temperature", "hours_rule"):
            return self.mostly(lambda text: choice_named(text, column.choices))
        if column.name in ("needs", "features"):
            return self.are_words and not self.mostly(lambda text: yes_or_no(text) is not None)
        if column.name in PAIRS:
            return not self.numbers and not self.are_clock_times and self.mostly(re.compile(r".*\d").match)
        if column.name == "unit":
            return self.are_words
        if column.name in ("lat", "lon"):
            most = 90 if column.name == "lat" else 180
            return self.mostly(lambda n: abs(n) <= most, self.numbers) or self.mostly(
                lambda text: "°" in text
            )
        if column.kind in NUMBER_KINDS:
            is_timed = self.are_dates or self.are_windows or (self.are_clock_times and column.unit != "min")
            return not is_timed and self.mostly(_starts_with_a_figure, self.cells)
        if column.kind == "time":
            is_time = any(map(_is_clock_time, self.cells)) or any(map(_reads_as_time, self.texts))
            return is_time and not self.are_dates and not self.mostly(_DIGITS_OF_A_DATE.fullmatch)
        if column.kind == "yes_no":
            return self.mostly(lambda text: yes_or_no(text) is not None)
        return column.kind == "text" or not (self.are_clock_times or self.are_windows)


def _is_clock_time(cell: object) -> bool:
    if isinstance(cell, time | datetime | timedelta):
        return True
    return not isinstance(cell, date) and bool(_CLOCK.fullmatch(plain(as_text(cell))))


def _reads_as_time(text: str) -> bool:
    try:
        read_time(text)
    except CellError:
        return False
    return True


def _starts_with_a_figure(cell: object) -> bool:
    return is_figure(cell) or bool(re.match(r"\W{0,2}\d[\d.,]* ?[^\W\d]+3?$", plain(as_text(cell))))
