"""What differs between two cases, in a planner's words."""

from collections.abc import Iterator
from typing import Any

from solver.case.columns import Column
from solver.case.model import Case
from solver.case.schema import SETTINGS, TABLES, Table
from solver.case.settings import Settings
from solver.plan.measures import MEASURE_OF_OBJECTIVE
from solver.wording import AS_TYPED, FINEST, clock, figure, measured, percent

_LABELS = {
    "max_co2_kg": "CO₂ cap",
    "min_freshness": "Minimum freshness",
    "max_shift_min": "Shift limit",
    "max_off_window_min": "Off-window limit",
    "max_shortage": "Shortage limit",
    "max_floor_load": "Room on the floor",
    "max_dwell_min": "Time allowed on the dock",
}
_ROW_KEYS = {"supply": ("source", "product"), "door_transfers": ("from_door", "to_door")}


def column_label(name: str) -> str:
    words = (
        name.removesuffix("_min")
        .removesuffix("_kg")
        .removesuffix("_m3")
        .replace("_min_", "_minutes_")
        .replace("_", " ")
    )
    return _LABELS.get(name, words.capitalize().replace("Co2", "CO₂"))


def changed_settings(before: Settings, after: Settings) -> list[str]:
    return [name for name in SETTINGS if getattr(before, name) != getattr(after, name)]


def setting_text(settings: Settings, name: str) -> str:
    if name == "objective":
        return MEASURE_OF_OBJECTIVE[settings.objective].label
    return _value_text(SETTINGS[name], getattr(settings, name), settings)


def case_differences(before: Case, after: Case) -> list[str]:
    """Settings first, then each table's rows."""
    old, new = before.settings, after.settings
    lines = [
        f"{column_label(name)}: {setting_text(old, name)} → {setting_text(new, name)}"
        for name in changed_settings(old, new)
    ]
    for table in TABLES.values():
        if table.name != "travel" and getattr(before, table.name) != getattr(after, table.name):
            lines += _row_differences(table, before, after)
    return lines + ["Travel times or distances differ"] * (before.travel != after.travel)


def _row_differences(table: Table, before: Case, after: Case) -> Iterator[str]:
    old, new, title = _by_key(table, before), _by_key(table, after), column_label(table.name)
    yield from (f"{title}: {key} removed" for key in old if key not in new)
    yield from (f"{title}: {key} added" for key in new if key not in old)
    for key in (key for key in new if key in old and old[key] != new[key]):
        for column in table.columns.values():
            was, now = getattr(old[key], column.attribute), getattr(new[key], column.attribute)
            if was != now:
                was, now = _value_text(column, was, before.settings), _value_text(column, now, after.settings)
                yield f"{title}: {key}, {column_label(column.name).lower()} {was} → {now}"


def _by_key(table: Table, case: Case) -> dict[str, Any]:
    if table.name == "traffic":
        return {_span(row.since, row.until): row for row in case.traffic}
    if table.name == "current_routes":
        return {f"stop {number}": row for number, row in enumerate(case.current_routes, 1)}
    parts = _ROW_KEYS.get(table.name, ("id",))
    return {
        " / ".join(filter(None, (getattr(row, part, "") for part in (*parts, "date")))): row
        for row in getattr(case, table.name)
    }


def _span(since: float, until: float) -> str:
    return f"{clock(since)}–{clock(until)}"


def _value_text(column: Column, value: Any, settings: Settings) -> str:
    if value is None or value in ("", ()):
        return "none"
    match column.kind:
        case "yes_no":
            return "yes" if value else "no"
        case "time":
            return clock(value)
        case "share":
            return percent(value)
        case "ids":
            return "; ".join(value)
        case "windows":
            return "; ".join(_span(*window) for window in value)
        case "choice":
            return value.replace("_", " ")
        case "id" | "text":
            return value
    if column.unit == "degrees":
        return f"{figure(value, FINEST - 2)} degrees"
    return measured(
        value, settings.unit if column.unit == "units" else column.unit, settings.currency, AS_TYPED
    )
