"""Puts every time on its day: windows and days that cross midnight."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from solver.case.settings import Settings
from solver.wording import MINUTES_A_DAY

if TYPE_CHECKING:
    from solver.case.model import Case

WINDOWS: dict[str, tuple[tuple[str, ...], ...]] = {
    "sites": (("opens", "closes"), ("wanted_from", "wanted_until")),
    "site_days": (("opens", "closes"), ("wanted_from", "wanted_until")),
    "vehicles": (("start", "end"),),
    "doors": (("opens", "closes"),),
    "arrivals": (("arrives", "latest"),),
}
EVENING, NIGHT_MIN = 18 * 60, 12 * 60
"""A shift with no end that starts in the evening is taken to last the night."""


class ClockTime(float):
    """Minutes from a clock time that names no day, so that a day across midnight may move it."""


def crosses_midnight(settings: Settings) -> bool:
    return settings.end is not None and settings.start < MINUTES_A_DAY <= settings.end


def falls_on_next_day(minutes: float, settings: Settings) -> bool:
    """Whether this clock time, with no day named, is after the day's midnight."""
    end = settings.end or 0.0
    return crosses_midnight(settings) and minutes < settings.start and minutes <= end % MINUTES_A_DAY


def on_day(minutes: float, settings: Settings) -> float:
    moves = isinstance(minutes, ClockTime) and falls_on_next_day(minutes, settings)
    return float(minutes) + (MINUTES_A_DAY if moves else 0)


def with_times_resolved(case: "Case") -> "Case":
    settings = _resolved_day(case.settings)
    case = replace(case, settings=settings)
    if night := night_shifts(case):
        case = _with_small_hours_moved(case, night)
    traffic = tuple(replace(row, since=float(row.since), until=float(row.until)) for row in case.traffic)
    return _moved(replace(case, traffic=traffic), lambda minutes: on_day(minutes, settings))


def night_shifts(case: "Case") -> Settings | None:
    """The trucks' hours as a day, where they cross midnight and the settings give no end."""
    starts, ends = [], [0.0]
    for vehicle in case.vehicles if case.settings.end is None else ():
        start = max(case.settings.start, vehicle.start or 0.0)
        starts.append(start)
        if vehicle.end is not None:
            ends.append(vehicle.end + MINUTES_A_DAY * (vehicle.end < start))
        elif start >= EVENING:
            ends.append(start + NIGHT_MIN)
    night = replace(case.settings, start=min(starts, default=0.0), end=max(ends))
    return night if crosses_midnight(night) else None


def _with_small_hours_moved(case: "Case", night: Settings) -> "Case":
    """Only a window that is over before any truck starts is moved: any other can be met as it stands."""

    def moved(row: Any, windows: tuple[tuple[str, ...], ...]) -> Any:
        changes: dict[str, Any] = {}
        for window in windows:
            times = {name: time for name in window if (time := getattr(row, name)) is not None}
            is_over = all(isinstance(time, ClockTime) and time < night.start for time in times.values())
            if times and is_over and falls_on_next_day(next(iter(times.values())), night):
                changes |= {name: time + MINUTES_A_DAY for name, time in times.items()}
        if listed := getattr(row, "windows", ()):
            changes["windows"] = tuple(map(moved_pair, listed))
        return replace(row, **changes) if changes else row

    def moved_pair(window: tuple[float, float]) -> tuple[float, ...]:
        is_over = all(isinstance(time, ClockTime) and time < night.start for time in window)
        moves = is_over and falls_on_next_day(window[0], night)
        return tuple(time + MINUTES_A_DAY for time in window) if moves else window

    tables: dict[str, Any] = {
        table: tuple(moved(row, windows) for row in getattr(case, table))
        for table, windows in WINDOWS.items()
    }
    return replace(case, **tables)


def with_day_changed(case: "Case", settings: Settings) -> "Case":
    """The case under other settings, with the small hours on the side of midnight that the new day has."""
    old, new = case.settings, _resolved_day(settings)

    def move(minutes: float) -> float:
        # A later start must not put this morning's trucks off until tomorrow.
        was_settled = crosses_midnight(old) and minutes >= old.start
        if falls_on_next_day(minutes, new) and not was_settled:
            return minutes + MINUTES_A_DAY
        earlier = minutes - MINUTES_A_DAY
        if earlier >= new.start and falls_on_next_day(earlier, old) and not crosses_midnight(new):
            return earlier
        return minutes

    changed = replace(case, settings=new)
    return changed if (old.start, old.end) == (new.start, new.end) else _moved(changed, move)


def _resolved_day(settings: Settings) -> Settings:
    return replace(settings, **_window(settings, ("start", "end"), float))


def _moved(case: "Case", move: Callable[[float], float]) -> "Case":
    tables: dict[str, Any] = {
        table: tuple(_moved_row(row, windows, move) for row in getattr(case, table))
        for table, windows in WINDOWS.items()
    }
    return replace(case, **tables)


def _moved_row(row: Any, windows: tuple[tuple[str, ...], ...], move: Callable[[float], float]) -> Any:
    times = {name: value for window in windows for name, value in _window(row, window, move).items()}
    if listed := getattr(row, "windows", ()):
        pairs = ((move(start), move(end)) for start, end in listed)
        times["windows"] = tuple((start, end + MINUTES_A_DAY * (end < start)) for start, end in pairs)
    return replace(row, **times) if times else row


def _window(row: Any, names: tuple[str, ...], move: Callable[[float], float]) -> dict[str, Any]:
    times = {name: move(getattr(row, name)) for name in names if getattr(row, name) is not None}
    if len(times) == 2 and times[names[1]] < times[names[0]]:
        times[names[1]] += MINUTES_A_DAY
    return times
