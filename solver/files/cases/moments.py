"""Times that come with a date, or as a spreadsheet's own time cells."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from solver.case.spelling import CellError, plain, quoted
from solver.files.cases.workbook_cells import Midnight

# Spreadsheets and programs put a bare time of day on one of these dates.
_NO_DATE = {date(1899, 12, 30), date(1899, 12, 31), date(1900, 1, 1), date(1904, 1, 1), date(1970, 1, 1)}
_DATED = re.compile(r"(\d{1,4})[-/.](\d{1,2})[-/.](\d{1,4})[ t,]+(\d.*)")
_ZONED = re.compile(
    r"(?P<time>.*?\d:\d\d(?P<seconds>:\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?) ?"
    r"(?:z|utc|gmt|(?P<named>utc|gmt)?(?P<sign>[-+])(?P<hours>[01]?\d)(?::?(?P<minutes>00|30|45))?)"
)
_ELAPSED = re.compile(r"PT(\d{1,4})H(\d\d?)M(\d\d?(?:\.\d+)?)S")


class MixedZonesError(Exception):
    """Times are taken as they are written, which is right only if all are in one zone."""


class Calendar:
    """Counts days from a case's first date. It reads 1/2 in the order that keeps the dates closest."""

    def __init__(self, cells: Iterable[object]) -> None:
        distinct = dict.fromkeys(cell for cell in cells if isinstance(cell, str | datetime | Midnight))
        dated = [cell for cell in distinct if not isinstance(cell, str) or _spelled_date(cell)]
        zoned = ((cell, _without_zone(cell)[1]) for cell in distinct if isinstance(cell, str))
        self._first_zoned = next(((cell, zone) for cell, zone in zoned if zone is not None), None)
        options = []
        for day_first in (True, False):
            found = [_date(cell, day_first) for cell in dated]
            days = [day for day in found if day and day not in _NO_DATE] or [date.min]
            options.append((found.count(None), max(days) - min(days), day_first, min(days), max(days)))
        *_, self._day_first, self.first, self.last = min(options)

    def clock(self, cell: object, ends_window: bool = False) -> object:
        """The cell as clock text, with +1 for the day after the first. Other cells come back as they are."""
        if isinstance(cell, str):
            cell = self._in_own_zone(cell)
        if isinstance(cell, Midnight):
            cell = datetime.combine(cell, time())
        if isinstance(cell, timedelta):
            return _clock_text(cell.total_seconds())
        if isinstance(cell, time):
            return _clock_text(seconds_of(cell))
        if isinstance(cell, date) and not isinstance(cell, datetime):
            if cell not in _NO_DATE:
                raise CellError(
                    f"{quoted(cell)} is a date with no time of day.", "Write a time such as 06:30."
                )
            return "24:00" if ends_window and cell == date(1900, 1, 1) else "00:00"
        if isinstance(cell, datetime):
            text = _clock_text(seconds_of(cell.time()))
        elif spelled := _spelled_date(cell):
            text = spelled[4]
        else:
            return cell
        day = _date(cell, self._day_first)
        if day is None:
            raise CellError(f"{quoted(cell)} has no valid date.", "Write the time alone, such as 06:30.")
        return text if day in _NO_DATE or day == self.first else f"{text}+{(day - self.first).days}"

    def _in_own_zone(self, cell: str) -> str:
        text, zone = _without_zone(cell)
        if zone is not None and self._first_zoned and zone != self._first_zoned[1]:
            raise MixedZonesError(
                f"{quoted(cell)} and {quoted(self._first_zoned[0])} are in different time zones."
            )
        return text


def elapsed(text: str) -> timedelta | None:
    """From PT25H00M00S, which is how an ods file holds a time of a day or more."""
    found = _ELAPSED.fullmatch(text)
    return found and timedelta(hours=int(found[1]), minutes=int(found[2]), seconds=float(found[3]))


def _without_zone(cell: str) -> tuple[str, int | None]:
    """The time as written, and its zone in minutes from UTC if it has one."""
    found = _ZONED.fullmatch(plain(cell)) if len(cell) > 5 else None
    if not found:
        return cell, None
    if not found["sign"]:
        return found["time"], 0
    # Elsewhere 08:00+1 is the next day, and 08:00-12:00 is a window.
    is_stamp = re.search(r"\dt\d", found["time"]) or (found["seconds"] and _spelled_date(cell))
    is_offset = len(found["hours"]) == 2 and (is_stamp or (found["sign"] == "+" and found["minutes"]))
    if not (found["named"] or is_offset):
        return cell, None
    return found["time"], int(f"{found['sign']}1") * (60 * int(found["hours"]) + int(found["minutes"] or 0))


def seconds_of(moment: time) -> float:
    return 3600 * moment.hour + 60 * moment.minute + moment.second + moment.microsecond / 1e6


def _clock_text(seconds: float) -> str:
    days, rest = divmod(round(seconds), 86400)
    text = f"{rest // 3600:02d}:{rest // 60 % 60:02d}" + (f":{rest % 60:02d}" if rest % 60 else "")
    return f"{text}{days:+d}" if days else text


def _spelled_date(cell: object) -> re.Match[str] | None:
    return _DATED.fullmatch(plain(cell)) if isinstance(cell, str) and len(cell) > 9 else None


def _date(cell: object, day_first: bool) -> date | None:
    if isinstance(cell, date):
        return date(cell.year, cell.month, cell.day)
    if spelled := _spelled_date(cell):
        first, second, third = map(int, spelled.groups()[:3])
        with suppress(ValueError):
            if first > 31:
                return date(first, second, third)
            year = third + 2000 * (third < 100)
            return date(year, second, first) if day_first else date(year, first, second)
    return None
