"""Asks about times given as small bare numbers: 8 is eight minutes past midnight, and rarely meant so."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from solver.case.clock import BareNumber
from solver.case.model import Case
from solver.case.places import Places
from solver.case.problems import Problem
from solver.case.times import WINDOWS
from solver.wording import MINUTES_A_DAY, clock

HOURS_A_DAY = 24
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
    small = [time for time in times if could_be_hours(time.value)]
    questions = [time.problem(*hours_question(time.value)) for time in small]
    counts_in_minutes = any(time.value > HOURS_A_DAY for time in times)
    if not counts_in_minutes and any(time.ends_window for time in small):
        return questions, []
    return [], [*questions[:3], *_clock_without_colon(times)]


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
    for table, windows in WINDOWS.items():
        columns = [(name, position == 1) for window in windows for position, name in enumerate(window)]
        for index, row in enumerate(getattr(case, table)):
            for name, ends_window in columns:
                if isinstance(value := getattr(row, name), BareNumber):
                    yield _BareTime(value, ends_window, partial(places.in_row, table, index, name))
