"""Puts every time on its day: windows and days that cross midnight."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from solver.case.clock import ClockTime
from solver.case.settings import Settings
from solver.wording import MINUTES_A_DAY

if TYPE_CHECKING:
    from solver.case.model import Case

WINDOWS: dict[str, tuple[tuple[str, ...], ...]] = {
    "sites": (("opens", "closes"), ("wanted_from", "wanted_until")),
    "vehicles": (("start", "end"),),
    "doors": (("opens", "closes"),),
    "arrivals": (("arrives",),),
}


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
    return _moved(replace(case, settings=settings), lambda minutes: on_day(minutes, settings))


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
    return replace(row, **times) if times else row


def _window(row: Any, names: tuple[str, ...], move: Callable[[float], float]) -> dict[str, Any]:
    times = {name: move(getattr(row, name)) for name in names if getattr(row, name) is not None}
    if len(times) == 2 and times[names[1]] < times[names[0]]:
        times[names[1]] += MINUTES_A_DAY
    return times
