"""Finds trips that are no longer the other way round, and keep their wanted windows better so.

A step of the search moves a few stops, and so never turns a long route.
"""

import math
from collections.abc import Collection
from dataclasses import replace

from solver.case.model import Case
from solver.plan.begun import trip_has_begun
from solver.plan.model import Plan
from solver.plan.timeline import TripFigures, build_timeline
from solver.plan.violation import TOLERANCE
from solver.result import Result
from solver.timing.wanted_times import wanted_times


def with_trips_turned(plan: Plan, names: Collection[str]) -> Plan:
    """Their times are left for the timing program to mend."""
    trips = (replace(trip, stops=trip.stops[::-1]) if trip.id in names else trip for trip in plan.trips)
    return replace(plan, trips=tuple(trips))


def turns_to_try(case: Case, result: Result, now: float | None) -> list[frozenset[str]]:
    """Sets of trips to turn, the most promising first. The dock and other trips may yet stand in the way."""
    locked = {pin.trip for pin in result.plan.pins if pin.kind == "trip"}
    missed = {
        name: figures
        for name, figures in result.evaluation.timeline.trips.items()
        if len(figures.stops) > 1 and _off_window(figures) > TOLERANCE
        if name not in locked and not trip_has_begun(figures.trip, now)
    }
    if not missed:
        return []
    turned = build_timeline(case, with_trips_turned(result.plan, missed)).trips
    gains, if_alone, in_place = {}, set(), set()
    for name, figures in missed.items():
        if turned[name].km > figures.km + 1e-7:
            continue
        start, end = case.vehicle_hours(case.vehicle[figures.trip.vehicle or ""])
        start = max(start, now or start)
        if figures.trip.kind == "delivery" and figures.door_end is not None:
            start += figures.door_end - (figures.trip.door_start or 0.0)
        least, bar = _least_off_window(turned[name], start, end), _off_window(figures) - TOLERANCE
        if least < bar:
            gains[name] = bar - least
            if least < _least_off_window(figures, start, end) - TOLERANCE:
                if_alone.add(name)
            if _least_off_window(turned[name], figures.trip.depart or 0.0, figures.back) < bar:
                in_place.add(name)
    singly = ({name} for name in sorted(gains, key=lambda name: -gains[name]))
    return list(dict.fromkeys(frozenset(names) for names in (if_alone, in_place, *singly) if names))


def _off_window(figures: TripFigures) -> float:
    return sum(stop.early_min + stop.late_min for stop in figures.stops)


def _least_off_window(figures: TripFigures, earliest: float, latest: float) -> float:
    stops = figures.stops
    # Traffic, breaks and lists of windows are left to the timing program. A one-way trip has no leg home.
    drives = [*figures.free_minutes, 0.0][: len(stops) + 1]
    services = [stop.leave - stop.start for stop in stops]
    times = wanted_times([stop.site for stop in stops], drives, services, earliest, latest)
    return math.inf if times is None else times.off_window
