"""Reads the trips, lots, breaks, pins and day of a plan file, and says what is wrong with damaged ones."""

import json
import math
from collections.abc import Callable, Iterator
from typing import Any

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.files.plans.old_ids import with_order_ids_of_today
from solver.plan.model import Break, Day, Lot, Pin, Plan, Report, Stop, Trip

TRIP_KINDS = ("pickup", "arrival", "delivery")
PIN_KEYS = {
    "trip": ("trip",),
    "truck": ("site", "vehicle", "number"),
    "door": ("trip", "door"),
    "time": ("site", "time"),
}
# Far beyond any real time or quantity, and far below where the evaluator's products would overflow.
LARGEST = 1e15


def read_decisions(data: dict[str, Any], case: Case | None) -> Plan:
    """With `case`, a clock time in a day that crosses midnight falls on the right day."""
    problems: list[Problem] = []
    top = _Entry(data if case is None else with_order_ids_of_today(data, case), "", case, problems)
    plan = Plan(
        tuple(_trip(entry) for entry in top.entries("trips", "trip", required=True)),
        tuple(_lot(entry) for entry in top.entries("lots", "lot", required=True)),
        tuple(_pin(entry) for entry in top.entries("pins", "pin")),
        _day(top.part("day")),
        tuple(_break(entry) for entry in top.entries("breaks", "break")),
    )
    if problems:
        raise InputError(problems)
    return plan


class _Entry:
    """One JSON object. A value that cannot be read is noted in `problems` and comes back as None."""

    def __init__(self, data: dict[str, Any], place: str, case: Case | None, problems: list[Problem]) -> None:
        self.data, self.place, self.case, self.problems = data, place, case, problems

    def entries(self, key: str, noun: str, required: bool = False) -> Iterator["_Entry"]:
        for position, item in enumerate(self._read(key, _as_list, "a list", required) or (), start=1):
            place = f"{self.place}, {noun} {position}".removeprefix(", ")
            if isinstance(item, dict):
                yield _Entry(item, place, self.case, self.problems)
            else:
                self.problems.append(Problem(f"{_shown(item)} is not a {noun}.", "Remove it.", table=place))

    def part(self, key: str) -> "_Entry":
        data = self._read(key, lambda value: value if isinstance(value, dict) else None, "an object", False)
        return _Entry(data or {}, key, self.case, self.problems)

    def minutes(self, key: str) -> Any:
        return self._read(key, _as_minutes, "a number of minutes, 0 or more", required=True)

    def name(self, key: str, required: bool = False) -> Any:
        return self._read(key, _as_name, "a name in quotes", required)

    def number(self, key: str, required: bool = False) -> Any:
        return self._read(key, _as_number, "a number", required)

    def whole(self, key: str, required: bool = False) -> Any:
        return self._read(key, _as_whole, "a whole number", required)

    def time(self, key: str, required: bool = False) -> Any:
        return self._read(key, self._as_time, 'minutes after midnight, or a time such as "06:30"', required)

    def choice(self, key: str, choices: tuple[str, ...]) -> Any:
        wanted = f"one of {', '.join(choices)}"
        return self._read(key, lambda value: value if value in choices else None, wanted, required=True)

    def _read(self, key: str, convert: Callable[[Any], Any], wanted: str, required: bool) -> Any:
        given = self.data.get(key)
        value = None if given is None else convert(given)
        if value is None and (required or given is not None):
            fault = "is missing" if given is None else f"is {_shown(given)}"
            self.problems.append(Problem(f'"{key}" {fault}.', f"Give {wanted}.", table=self.place or None))
        return value

    def _as_time(self, value: Any) -> float | None:
        if not isinstance(value, str):
            return _as_number(value)
        from solver.files.cells.reading import parse_time, time_in_day

        try:
            return _as_number(parse_time(value) if self.case is None else time_in_day(self.case, value))
        except ValueError:
            return None


def _trip(entry: _Entry) -> Trip:
    kind = entry.choice("kind", TRIP_KINDS)
    driven = kind in ("pickup", "delivery")
    return Trip(
        id=entry.name("id", required=True),
        kind=kind,
        vehicle=entry.name("vehicle", driven),
        number=entry.whole("number", driven),
        depart=entry.time("depart", driven),
        stops=tuple(
            Stop(
                stop.name("site", required=True),
                stop.time("start", required=True),
                stop.number("returns") or 0.0,
            )
            for stop in entry.entries("stops", "stop", driven)
        ),
        door=entry.name("door"),
        door_start=entry.time("door_start"),
        arrives=None if driven else entry.time("arrives"),
    )


def _lot(entry: _Entry) -> Lot:
    return Lot(
        order=entry.name("order", required=True),
        source=entry.name("source", required=True),
        inbound=entry.name("inbound"),
        outbound=entry.name("outbound", required=True),
        quantity=entry.number("quantity", required=True),
    )


def _break(entry: _Entry) -> Break:
    return Break(entry.name("vehicle", True), entry.whole("number", True), entry.time("start", True))


def _pin(entry: _Entry) -> Pin:
    kind = entry.choice("kind", tuple(PIN_KEYS))
    readers = {"number": entry.whole, "time": entry.time}
    return Pin(kind, **{key: readers.get(key, entry.name)(key, True) for key in PIN_KEYS.get(kind, ())})


def _day(entry: _Entry) -> Day:
    out, losses = entry.entries("out", "truck"), entry.entries("late_back", "delay")
    events = entry.entries("events", "event")
    return Day(
        entry.time("now"),
        frozenset((truck.name("vehicle", True), truck.whole("number", True)) for truck in out),
        tuple((loss.name("trip", True), loss.minutes("minutes")) for loss in losses),
        tuple(Report(event.time("time", True), event.name("text", True)) for event in events),
    )


def _as_minutes(value: Any) -> float | None:
    number = _as_number(value)
    return number if number is not None and number >= 0 else None


def _as_list(value: Any) -> list[Any] | None:
    return value if isinstance(value, list) else None


def _as_name(value: Any) -> str | None:
    if type(value) is int:
        return str(value)
    # Half a surrogate pair is valid JSON, but could never be shown or written again.
    return value.encode(errors="replace").decode() if isinstance(value, str) else None


def _as_number(value: Any) -> float | None:
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return float(value) if is_number and abs(value) < LARGEST else None


def _as_whole(value: Any) -> int | None:
    number = _as_number(value)
    return int(number) if number is not None and number == math.floor(number) else None


def _shown(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False, default=str)
    return text if len(text) <= 40 else f"{text[:39]}…"
