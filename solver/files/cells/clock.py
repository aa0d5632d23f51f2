"""Times of day in any common spelling, and the one spelling that is written."""

import re
from collections.abc import Sequence
from typing import Any

from solver.case.spelling import CellError, plain, quoted
from solver.case.times import ClockTime
from solver.files.cells.numbers import parse_number
from solver.wording import MINUTES_A_DAY, clock

LEAST_IN_SECONDS = 10 * MINUTES_A_DAY
"""A bare time from here on is more likely 04:00 or later in seconds, than ten days in minutes."""

_NEXT_DAY = re.compile(r"\s*\(?(?:\+\s*(\d{1,2})\s*(?:d|days?)?|next day)\)?$")
_CLOCK = re.compile(
    r"(?P<before>am|pm)?\s*(?P<hour>\d{1,3})"
    r"(?:\s*(?P<mark>[:h.])\s*(?:(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?)?)?"
    r"\s*(?P<after>am|pm|a|p|h|hrs?|uhr|o'clock)?"
)
_FOUR_FIGURES = re.compile(r"(0\d)(\d\d)|(\d\d)(\d\d)\s*(?:h|hrs)")
_MINUTES = re.compile(r"(.*\d)\s*min(?:utes?|s)?")
_WORDS = {
    "noon": "12:00",
    "midday": "12:00",
    "midnight": "00:00",
    "a.m.": "am",
    "p.m.": "pm",
    "a.m": "am",
    "p.m": "pm",
    "오전": "am",
    "오후": "pm",
    "ق.ظ": "am",
    "ب.ظ": "pm",
}


class BareNumber(float):
    """Minutes from a number with no unit, which may have been meant as hours."""


def read_time(text: str) -> float:
    """Minutes after midnight, as a ClockTime or a BareNumber where the spelling leaves something open."""
    spelled = plain(text)
    for word, meaning in _WORDS.items():
        spelled = spelled.replace(word, meaning)
    if found := _MINUTES.fullmatch(spelled):
        return parse_number(found[1])
    if day := _NEXT_DAY.search(spelled):
        minutes = _clock_minutes(spelled[: day.start()])
        if minutes is not None:
            return minutes + MINUTES_A_DAY * int(day[1] or 1)
    elif (minutes := _clock_minutes(spelled)) is not None:
        return ClockTime(minutes) if minutes < MINUTES_A_DAY else minutes
    elif re.fullmatch(r"[-\d.,e]+", spelled) and spelled.count(".") < 2:
        return BareNumber(parse_number(spelled))
    raise CellError(
        f"{quoted(text)} is not a time.", "Write 06:30, 06:30+1 for the next day, or minutes after midnight."
    )


def with_digits_as_clock(cells: Sequence[Any]) -> list[Any]:
    """Beside 0800, the digits 1200 are noon. `cells` are those of both ends of a window."""
    if not any(type(cell) is str and re.fullmatch(r"0\d{3}", plain(cell)) for cell in cells):
        return list(cells)

    def as_clock(cell: Any) -> Any:
        digits = re.fullmatch(r"(\d{3,4})(?:\.0)?", plain(str(cell)))
        return f"{digits[1][:-2]:0>2}:{digits[1][-2:]}" if digits else cell

    return list(map(as_clock, cells))


def _clock_minutes(spelled: str) -> float | None:
    if found := _FOUR_FIGURES.fullmatch(spelled):
        spelled = ":".join(part for part in found.groups() if part)
    found = _CLOCK.fullmatch(spelled)
    if not found:
        return None
    word = found["before"] or found["after"] or ""
    if found["mark"] == ":" and not found["minute"]:
        return None
    if not word and found["mark"] not in (":", "h"):
        return None
    hour, minute = int(found["hour"]), int(found["minute"] or 0)
    second = float((found["second"] or "0").replace(",", "."))
    if word[:1] in ("a", "p"):
        if hour > 12:
            return None
        hour = hour % 12 + (12 if word[0] == "p" else 0)
    return 60.0 * hour + minute + second / 60 if hour <= 48 and minute < 60 and second < 60 else None


def time_text(minutes: float, moved_by_day: bool = False) -> str:
    """The spelling that reads back as the same time. `moved_by_day`: a clock time would be tomorrow's."""
    if minutes % 1 == 0 and not moved_by_day and minutes < 99 * MINUTES_A_DAY:
        return clock(minutes)
    number = repr(float(minutes)).removesuffix(".0")
    return number if 24 < minutes < LEAST_IN_SECONDS else f"{number} min"
