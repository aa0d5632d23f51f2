"""A plan as the plain data that the Present page plays: where each truck is when, and the Gantt's bars."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from solver.figures.dock_gantt import door_rows
from solver.figures.plan_view import PlanView
from solver.figures.route_map import Shapes
from solver.figures.site_positions import Point, Positions, site_positions
from solver.plan.model import truck_label
from solver.plan.rules.dock import door_visits
from solver.plan.summary import title
from solver.plan.timeline import TripFigures
from solver.plan.violation import TOLERANCE
from solver.wording import short_names

PlaybackRow = dict[str, Any]
LONGEST_NAME = 22
KM_A_DEGREE = 111.2


def playback(view: PlanView, shapes: Shapes | None = None) -> PlaybackRow:
    """Times are minutes after midnight. Places are km east and north of the dock, unless `schematic`."""
    case, positions = view.case, site_positions(view.case)
    flat = _flattening(positions, positions.points[case.dock.id])
    points = {site: flat(point) for site, point in positions.points.items()}
    lines = {name: [flat(point) for point in line] for name, line in (shapes or {}).items()}
    driven = [figures for rota in view.trucks.values() for figures in rota]
    rows = [*_door_rows(view), *_truck_rows(view)]
    times = [time for row in rows for bar in row["bars"] for time in (bar["start"], bar["end"])]
    short = short_names((site.label for site in case.sites), LONGEST_NAME)
    return {
        "title": title(case),
        "unit": case.settings.unit,
        "schematic": positions.kind == "schematic",
        "start": math.floor(min(times, default=case.settings.start)),
        "end": math.floor(max(times, default=case.settings.start)) + 1,
        "sites": [
            {
                "name": site.label,
                "short": short[site.label],
                "kind": site.kind,
                "at": points[site.id],
                "troubles": view.troubles.get(site.id, []),
            }
            for site in case.sites
        ],
        "trips": [_trip(view, figures, points, lines.get(figures.trip.id)) for figures in driven],
        "rows": rows,
    }


def _flattening(positions: Positions, dock: Point) -> Callable[[Point], Point]:
    north = KM_A_DEGREE if positions.kind == "earth" else 1.0
    east = north * math.cos(math.radians(dock[1])) if positions.kind == "earth" else 1.0
    return lambda point: (round(east * (point[0] - dock[0]), 4), round(north * (point[1] - dock[1]), 4))


def _trip(
    view: PlanView, figures: TripFigures, points: dict[str, Point], road: list[Point] | None
) -> PlaybackRow:
    """`track` is (time, x, y), to be joined by straight lines."""
    trip, dock = figures.trip, view.case.dock.id
    calls = [points[site] for site in (dock, *trip.sites, dock)]
    legs = _cut_at(road, calls) if road else [list(leg) for leg in pairwise(calls)]
    leaves = [trip.depart or 0.0, *(stop.leave for stop in figures.stops)]
    arrives = [*(stop.arrive for stop in figures.stops), figures.back]
    return {
        "name": view.labels[trip.id],
        "pickup": trip.kind == "pickup",
        "colour": view.colour(trip.id),
        "track": [mark for leg in zip(legs, leaves, arrives, strict=True) for mark in _at_even_speed(*leg)],
        "stops": [
            {"site": view.case.site_index[stop.site.id], "start": stop.start, "load": stop.load}
            for stop in figures.stops
        ],
    }


def _cut_at(road: list[Point], calls: list[Point]) -> list[list[Point]]:
    """The road's legs. It may pass a stop twice, so this takes the nearest cuts that are in order."""
    line, totals = np.array(road), [np.zeros(len(road))]
    for call in calls[1:-1]:
        totals.append(np.minimum.accumulate(totals[-1]) + np.hypot(*(line - call).T))
    cuts = [len(road) - 1]
    for total in reversed(totals):
        cuts.insert(0, int(total[: cuts[0] + 1].argmin()))
    ends = zip(pairwise(calls), pairwise(cuts), strict=True)
    return [[origin, *road[first : last + 1], goal] for (origin, goal), (first, last) in ends]


def _at_even_speed(leg: Sequence[Point], leaves: float, arrives: float) -> Iterator[tuple[float, ...]]:
    covered = np.cumsum([0.0, *(math.dist(*step) for step in pairwise(leg))])
    shares = covered / covered[-1] if covered[-1] else np.linspace(0, 1, len(leg))
    for share, point in zip(shares.tolist(), leg, strict=True):
        yield round(leaves + share * (arrives - leaves), 3), *point


def _door_rows(view: PlanView) -> list[PlaybackRow]:
    visits = door_visits(view.result.evaluation.timeline)
    names, row_of = door_rows(view, visits)
    rows: list[PlaybackRow] = [{"group": "Doors", "name": name, "bars": []} for name in names]
    for visit in visits:
        rows[row_of[visit.trip]]["bars"] += _at_door(view, view.trips[visit.trip], view.labels[visit.trip])
    return rows


def _truck_rows(view: PlanView) -> Iterator[PlaybackRow]:
    for truck, rota in view.trucks.items():
        bars: list[PlaybackRow] = []
        for figures in rota:
            name, left = figures.trip.id, figures.trip.depart or 0.0
            bars += _at_door(view, figures, figures.trip.door or "")
            for stop in figures.stops:
                bars.append(_bar(view, name, "driving", left, stop.arrive, f"drives to {stop.site.label}"))
                if stop.wait_min > TOLERANCE:
                    bars.append(
                        _bar(view, name, "waiting", stop.arrive, stop.start, f"waits at {stop.site.label}")
                    )
                work = "drops" if figures.trip.kind == "delivery" else "collects"
                says = f"{work} {view.load_text(stop.load)} at {stop.site.label}"
                bars.append(_bar(view, name, "stop", stop.start, stop.leave, says))
                left = stop.leave
            bars.append(_bar(view, name, "driving", left, figures.back, "drives back to the dock"))
        yield {"group": "Trucks", "name": truck_label(truck), "bars": bars}


def _at_door(view: PlanView, figures: TripFigures, text: str) -> Iterator[PlaybackRow]:
    trip, end, leave = figures.trip, figures.door_end, figures.door_leave
    if trip.door_start is None or end is None or leave is None:
        return
    kind, work = ("loading", "loads") if trip.kind == "delivery" else ("unloading", "unloads")
    says = f"{work} {view.load_text(figures.handled_load)}" + (f" at door {trip.door}" if trip.door else "")
    yield _bar(view, trip.id, kind, trip.door_start, end, says) | {"text": text}
    if leave > end + TOLERANCE:
        yield _bar(view, trip.id, "waiting", end, leave, "holds its door until its goods are loaded")


def _bar(view: PlanView, trip: str, kind: str, start: float, end: float, says: str) -> PlaybackRow:
    return {
        "kind": kind,
        "start": start,
        "end": end,
        "colour": view.colour(trip),
        "says": f"{view.labels[trip]} {says}",
    }
