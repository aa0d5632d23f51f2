"""Checks the travel tables: holes, and figures that suggest the wrong unit."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from solver.case.model import Case
from solver.case.places import Places
from solver.case.problems import Problem
from solver.case.schema import TRAVEL_MEASURES
from solver.case.spelling import listed
from solver.case.travel import Matrix, great_circle_km
from solver.wording import figure

SLOWEST_KMH, FASTEST_KMH = 3.0, 150.0
LONGEST_USUAL_LEG_MIN, LONGEST_USUAL_LEG_KM = 480.0, 1500.0
SAMPLED_ROWS = 100
NAMED_LEGS = 5
IN_SECONDS = "If these are seconds, name the table travel_seconds, or head the column 'duration (s)'."
IN_HOURS = "If these are hours, name the table travel_hours, or head the column 'duration (h)'."

Mask = NDArray[np.bool_]


def travel_faults(case: Case, places: Places) -> Iterator[Problem]:
    size = len(case.sites)
    for measure, table in _given(case).items():
        if table.shape != (size, size):
            yield places.in_travel(
                measure, f"The table is not {size} by {size}.", "Give a row and column a site."
            )
        elif (table < 0).any():
            message = f"Travel is negative for {named_legs(case, table < 0)}."
            yield places.in_travel(measure, message, "Write closed to forbid a leg.")


def travel_doubts(case: Case, places: Places) -> Iterator[Problem]:
    if _given(case):
        points, on_earth = _points(case)
        yield from _holes(case, places, np.isfinite(points.sum(axis=1)))
        yield from _units(case, places, points, on_earth)
        yield from _zeros(case, places, points, on_earth)


def _given(case: Case) -> dict[str, Matrix]:
    return {name: table for name in TRAVEL_MEASURES if (table := getattr(case.travel, name)) is not None}


def _holes(case: Case, places: Places, placed: Mask) -> Iterator[Problem]:
    tables = _given(case)
    for measure, table in tables.items():
        missing = np.isnan(table)
        np.fill_diagonal(missing, False)
        if not missing.any():
            continue
        other = next((other for name, other in tables.items() if name != measure), None)
        if other is not None:
            missing &= ~np.isinf(other)
        both_ways = missing & np.isnan(table.T)
        none = np.zeros_like(missing)
        in_other = none if other is None else ~(np.isnan(other) & np.isnan(other.T))
        by_position = np.outer(placed, placed)
        if measure == "km":
            in_other = in_other & ~by_position
        for legs, outcome in (
            (missing & ~both_ways, "The reverse leg is used."),
            (both_ways & in_other, f"It is worked out at {figure(case.settings.speed_kmh)} km/h."),
            (both_ways & ~in_other & by_position, "It is estimated from the coordinates."),
            (both_ways & ~in_other & ~by_position, "With nothing to estimate from, the way is closed."),
        ):
            if legs.any():
                message = f"The {measure} are missing for {named_legs(case, legs)}. {outcome}"
                yield places.in_travel(measure, message, "Fill in the figure, or write closed.")


def _units(case: Case, places: Places, points: Matrix, on_earth: bool) -> Iterator[Problem]:
    rows = np.arange(0, len(points), max(1, len(points) // SAMPLED_ROWS))
    straight = np.array([_straight_km(points[row], points, on_earth) for row in rows])
    minutes, km = case.travel.minutes, case.travel.km
    if km is not None and (detour := _usual_ratio(km[rows], straight)) and not 0.9 <= detour <= 20:
        unit = "metres" if detour > 1 else "miles"
        remedy = f"If these are {unit}, name the table travel_{unit}, or head the column 'distance ({unit})'."
        yield places.in_travel("km", f"The km are about {figure(detour)} times the straight line.", remedy)
    elif (
        km is not None
        and (usual := _usual_ratio(km[rows], np.ones_like(straight)) or 0) > LONGEST_USUAL_LEG_KM
    ):
        message = f"The usual leg is {figure(usual)} km: the figures look like metres."
        remedy = "If they are, name the table travel_metres, or head the column 'distance (m)'."
        yield places.in_travel("km", message, remedy)
    elif minutes is not None:
        speed = _usual_ratio(60 * (straight if km is None else km[rows]), minutes[rows])
        usual = _usual_ratio(minutes[rows], np.ones_like(straight)) or 0
        if speed and not SLOWEST_KMH <= speed <= FASTEST_KMH:
            message = f"These minutes mean a usual speed of {figure(speed)} km/h, which is implausible."
            yield places.in_travel("minutes", message, IN_SECONDS if speed < SLOWEST_KMH else IN_HOURS)
        elif not speed and usual > LONGEST_USUAL_LEG_MIN:
            yield places.in_travel("minutes", f"The usual leg takes {figure(usual)} minutes.", IN_SECONDS)


def _zeros(case: Case, places: Places, points: Matrix, on_earth: bool) -> Iterator[Problem]:
    """Some tools write 0 where they found no road."""
    for measure, table in _given(case).items():
        zero = table == 0
        np.fill_diagonal(zero, False)
        for row in np.flatnonzero(zero.any(axis=1)):
            zero[row] &= _straight_km(points[row], points, on_earth) > 2
        if zero.any():
            message = f"The {measure} are 0 between sites that are over 2 km apart: {named_legs(case, zero)}."
            yield places.in_travel(measure, message, "If the figure is unknown, leave the cell blank.")


def _usual_ratio(top: Matrix, bottom: Matrix) -> float | None:
    usable = np.isfinite(top) & np.isfinite(bottom) & (top > 0) & (bottom > 0)
    return float(np.median(top[usable] / bottom[usable])) if usable.any() else None


def _points(case: Case) -> tuple[Matrix, bool]:
    on_earth = any(site.lat is not None for site in case.sites)
    return np.array([(s.lat, s.lon) if on_earth else (s.x, s.y) for s in case.sites], dtype=float), on_earth


def _straight_km(point: Matrix, points: Matrix, on_earth: bool) -> Matrix:
    return great_circle_km(point, points) if on_earth else np.hypot(*(points - point).T)


def named_legs(case: Case, legs: Mask) -> str:
    rows = np.flatnonzero(legs.any(axis=1))[:NAMED_LEGS]
    pairs = [(row, column) for row in rows for column in np.flatnonzero(legs[row])[:NAMED_LEGS]][:NAMED_LEGS]
    named = listed(f"{case.sites[origin].id} → {case.sites[destination].id}" for origin, destination in pairs)
    more = int(legs.sum()) - len(pairs)
    return f"{named} and {more:,} more legs" if more else named
