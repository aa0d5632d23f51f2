"""The spellings of a day. A case holds a date as 2026-03-03, a weekday as Tue, or any other label."""

import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from datetime import date, timedelta

from solver.case.spelling import plain

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_WEEKDAY = r"(mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?"
_AROUND_A_DATE = re.compile(rf"^{_WEEKDAY},? +|[ t]00:00(:00(\.0+)?)?z?$|(?<=\d)(st|nd|rd|th)\b")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(20\d\d)(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d\d|\d{4})")
_NAMED_MONTH = re.compile(r"(?:(\d\d?)[-. ]+([a-z]{3,9})|([a-z]{3,9})\.? (\d\d?))[-., ]+(\d\d|\d{4})")
_SPREADSHEET_ZERO = date(1899, 12, 30)


def meanings_of(text: str) -> list[str]:
    """One day, or two for 02/03/2026 with the day first and then the month first. None for 31/02/2026."""
    spelled = plain(text)
    if weekday := re.fullmatch(_WEEKDAY, spelled):
        return [weekday[1][:3].title()]
    spelled = _AROUND_A_DATE.sub("", spelled)
    if re.fullmatch(r"[45]\d{4}", spelled):
        return [str(_SPREADSHEET_ZERO + timedelta(int(spelled)))]
    if found := _YEAR_FIRST.fullmatch(spelled):
        return _dates([tuple(int(part) for part in found.groups() if part)])
    if found := _YEAR_LAST.fullmatch(spelled):
        first, second, year = int(found[1]), int(found[3]), int(found[4])
        # Those who write dots put the day first.
        return _dates([(year, second, first), *[(year, first, second)] * (found[2] != ".")])
    if (found := _NAMED_MONTH.fullmatch(spelled)) and (month := (found[2] or found[3])[:3]) in _MONTHS:
        return _dates([(int(found[5]), _MONTHS.index(month) + 1, int(found[1] or found[4]))])
    return [text.strip()]


def order_shown(text: str) -> int | None:
    """0 if it can only have the day first, as 13/03/2026 does, and 1 if only the month."""
    found = _YEAR_LAST.fullmatch(_AROUND_A_DATE.sub("", plain(text)))
    if not found or (int(found[1]) > 12) == (int(found[3]) > 12):
        return None
    return int(int(found[3]) > 12)


def holds_on(given: str, day: str) -> bool:
    """Whether a row with this date counts on the day. One for Tue counts on every Tuesday."""
    return given in ("", day) or given == _weekday_of(day)


def days_meant(text: str, days: Collection[str]) -> list[str]:
    """Those of `days` that the text could mean. The year may be left out."""
    meant = {plain(meaning) for meaning in meanings_of(text)}
    if exact := [day for day in days if meant & set(map(plain, (day, *meanings_of(day))))]:
        return exact
    mark = next((mark for mark in "/.-" if mark in text), " ")
    return [
        day
        for day in days
        if (weekday := _weekday_of(day))
        and (plain(weekday) in meant or day in meanings_of(f"{text.rstrip('.')}{mark}{day[:4]}"))
    ]


def in_order(days: Iterable[str]) -> tuple[str, ...]:
    """Dates, weekdays and numbers as they follow each other. Other labels go by their letters and figures."""

    def place(day: str) -> tuple[int, str]:
        padded = re.sub(r"\d+", lambda digits: digits[0].zfill(8), day)
        return WEEKDAYS.index(day) if day in WEEKDAYS else -1, padded

    return tuple(sorted(set(days), key=place))


def _weekday_of(day: str) -> str | None:
    with suppress(ValueError):
        return WEEKDAYS[date.fromisoformat(day).weekday()]
    return None


def _dates(candidates: Iterable[tuple[int, ...]]) -> list[str]:
    found = []
    for year, month, day in candidates:
        with suppress(ValueError):
            found.append(str(date(year + 2000 * (year < 100), month, day)))
    return list(dict.fromkeys(found))
