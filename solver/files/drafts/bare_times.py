"""Asks about bare numbers as times: 8 and 36000 are minutes after midnight, and rarely meant so."""

from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import NamedTuple

from solver.case.model import Case
from solver.case.places import Places
from solver.case.problems import Problem
from solver.case.times import WINDOWS
from solver.files.cells.clock import LEAST_IN_SECONDS, BareNumber
from solver.wording import MINUTES_A_DAY, clock

HOURS_A_DAY = 24
SERIAL_ZERO, FIRST_SERIAL, LAST_SERIAL = datetime(1899, 12, 30), 36526, 73051
"""Spreadsheets count days from the first. The others are the years 2000 and 2100."""
ASKS_ABOUT_HOURS = "Were hours meant?"


class _BareTime(NamedTuple):
    value: float
    ends_window: bool
    problem: Callable[[str, str], Problem]


def could_be_hours(minutes: object) -> bool:
    return isinstance(minutes, BareNumber) and 0 < minutes <= HOURS_A_DAY


def hours_question(value: float) -> tuple[str, str]:
    meant = f"{clock(value * 60)} for hours"
    if round(value % 1, 2) in (0.15, 0.3, 0.45):
        meant = f"{value:05.2f}".replace(".", ":") + " if that was meant"
    if value < 1:
        meant = f"{clock(value * MINUTES_A_DAY)} if it is a spreadsheet's fraction of a day"
    message = f"The time {value:g} has no unit, so it would be minutes after midnight. {ASKS_ABOUT_HOURS}"
    return message, f"Write {meant}, or '{value:g} min' for minutes."


def bare_time_findings(case: Case, places: Places) -> tuple[list[Problem], list[Problem]]:
    """Errors and warnings. Only where other times are plainly in minutes is a small one let through."""
    times = list(_bare_times(case, places))
    if question := _seconds_question(times):
        return [question], []
    small = [time for time in times if could_be_hours(time.value)]
    questions = [time.problem(*hours_question(time.value)) for time in small]
    counts_in_minutes = any(time.value > HOURS_A_DAY for time in times)
    if not counts_in_minutes and any(time.ends_window for time in small):
        # A window's two ends are one question, unless the first needs another remedy.
        asked = zip(small, questions, strict=True)
        return [question for time, question in asked if time.ends_window or time.value % 1], []
    return [], [*questions[:1], *_clock_without_colon(times)]


def _seconds_question(times: list[_BareTime]) -> Problem | None:
    """Routing programs write seconds after midnight, or after 1970. Spreadsheets count days."""
    for time in times:
        per_second = 1000 if time.value > 1e11 else 1
        # 1e9 and 2^31 - 1 stand for no limit.
        if 1e9 < time.value / per_second < 2e9:
            moment = datetime.fromtimestamp(time.value / per_second, UTC)
            return time.problem(
                f"The times look like Unix timestamps: {time.value:.0f} is {moment:%Y-%m-%d %H:%M} UTC.",
                "Write local clock times, such as 06:30.",
            )
    latest = max(times, key=lambda time: time.value, default=None)
    is_whole = all(time.value % 1 == 0 for time in times)
    if latest and not is_whole and all(FIRST_SERIAL < time.value < LAST_SERIAL for time in times):
        moment = SERIAL_ZERO + timedelta(minutes=round(latest.value * MINUTES_A_DAY))
        return latest.problem(
            f"The times look like a spreadsheet's dates: {latest.value:.10g} is {moment:%Y-%m-%d %H:%M}.",
            "Format the cells as times, or write clock times such as 06:30.",
        )
    if latest and is_whole and LEAST_IN_SECONDS <= latest.value <= 2 * 86400 and latest.value != 99999:
        return latest.problem(
            f"The times look like seconds: {latest.value:.0f} is {clock(latest.value / 60)} in seconds, "
            f"and {latest.value // MINUTES_A_DAY:.0f} days in minutes.",
            "End the heading of each column of times or durations in (s), or in (min) for minutes.",
        )
    return None


def _clock_without_colon(times: list[_BareTime]) -> Iterator[Problem]:
    latest = max(times, key=lambda time: time.value, default=None)
    looks_like_clock = all(time.value % 100 in (0, 15, 30, 45) and time.value <= 2400 for time in times)
    # 800 is an odd count of minutes, where 600 and 720 are not.
    is_odd = len(times) > 1 and any(time.value % 15 for time in times)
    is_late = latest and latest.value > MINUTES_A_DAY
    if latest and looks_like_clock and (is_late or (is_odd and min(time.value for time in times) >= 400)):
        hour, minute = divmod(int(latest.value), 100)
        yield latest.problem(
            f"The time {latest.value:g} is read as minutes after midnight, which is {clock(latest.value)}.",
            f"If {hour}:{minute:02d} was meant, write the times with a colon.",
        )


def _bare_times(case: Case, places: Places) -> Iterator[_BareTime]:
    for key in ("start", "end"):
        if isinstance(value := getattr(case.settings, key), BareNumber):
            yield _BareTime(value, key == "end", partial(places.in_setting, key))
    for index, period in enumerate(case.traffic):
        for name, value in (("from", period.since), ("until", period.until)):
            if isinstance(value, BareNumber):
                yield _BareTime(value, name == "until", partial(places.in_row, "traffic", index, name))
    for table, windows in WINDOWS.items():
        columns = [(name, position == 1) for window in windows for position, name in enumerate(window)]
        for index, row in enumerate(getattr(case, table)):
            for name, ends_window in columns:
                if isinstance(value := getattr(row, name), BareNumber):
                    yield _BareTime(value, ends_window, partial(places.in_row, table, index, name))
