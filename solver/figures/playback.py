"""A plan as the plain data that the Present page plays: where each truck is when, and the Gantt's bars."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from solver.case.rows import Window
from solver.case.traffic import Traffic
from solver.figures.dock_gantt import door_rows
from solver.figures.ground import ground_data
from solver.figures.map_canvas import frame_of
from solver.figures.plan_view import PlanView
from solver.figures.route_map import Shapes
from solver.figures.site_positions import Point, Positions, site_positions
from solver.plan import route
from solver.plan.goods_text import work_text
from solver.plan.model import truck_label
from solver.plan.rules.dock import door_visits
from solver.plan.summary import title
from solver.plan.timeline import TripFigures
from solver.plan.topics import is_booked
from solver.plan.violation import TOLERANCE
from solver.wording import clock

PlaybackRow = dict[str, Any]
MAP_PIXELS = (900, 900)
KM_A_DEGREE = 111.2


def playback(view: PlanView, shapes: Shapes | None = None, dark: bool = False) -> PlaybackRow:
    """Times are minutes after midnight. Outside `ground`, places are km east and north of the dock."""
    case, (backdrop, points, lines) = view.case, flat_map(view, shapes, dark)
    driven = [figures for rota in view.trucks.values() for figures in rota]
    rows = [*_door_rows(view), *_truck_rows(view)]
    times = [time for row in rows for bar in row["bars"] for time in (bar["start"], bar["end"])]
    start = math.floor(min(times, default=case.settings.start))
    end = math.floor(max(times, default=case.settings.start)) + 1
    return backdrop | {
        "title": title(case),
        "unit": case.settings.unit,
        "start": start,
        "end": end,
        "rush": view.rush_hours(start, end),
        "trips": [_trip(view, figures, points, lines.get(figures.trip.id)) for figures in driven],
        "rows": rows,
    }


def flat_map(
    view: PlanView, shapes: Shapes | None, dark: bool
) -> tuple[PlaybackRow, dict[str, Point], dict[str, list[Point]]]:
    """The canvas map's `ground` and `sites`; and each site's place and each trip's road on that map."""
    case, positions = view.case, site_positions(view.case)
    dock = positions.points[case.dock.id]
    flat = _flattening(positions, dock)
    points = {site: flat(point) for site, point in positions.points.items()}
    lines = {name: [flat(point) for point in line] for name, line in (shapes or {}).items()}
    frame = frame_of(positions, MAP_PIXELS, case.site)
    ground = ground_data(case.site, positions, frame.view, MAP_PIXELS[0], dark=dark, on_roads=bool(shapes))
    sites = [
        {
            "name": site.label,
            "kind": site.kind,
            "at": points[site.id],
            "troubles": view.troubles.get(site.id, []),
        }
        for site in case.sites
    ]
    return (
        {"ground": ground | {"dock": dock, "km": _km_a_unit(positions, dock)}, "sites": sites},
        points,
        lines,
    )


def _km_a_unit(positions: Positions, dock: Point) -> Point:
    """East and north."""
    if positions.kind != "earth":
        return 1.0, 1.0
    return KM_A_DEGREE * math.cos(math.radians(dock[1])), KM_A_DEGREE


def _flattening(positions: Positions, dock: Point) -> Callable[[Point], Point]:
    east, north = _km_a_unit(positions, dock)
    return lambda point: (round(east * (point[0] - dock[0]), 4), round(north * (point[1] - dock[1]), 4))


def _trip(
    view: PlanView, figures: TripFigures, points: dict[str, Point], road: list[Point] | None
) -> PlaybackRow:
    """`track` is (time, x, y), to be joined by straight lines."""
    trip = figures.trip
    calls = [points[site] for site in route.calls(view.case, trip)]
    legs = _cut_at(road, calls) if road else [list(leg) for leg in pairwise(calls)]
    track = [
        mark
        for leg, drives in zip(legs, route.drives_by_leg(figures), strict=False)
        for mark in _along(leg, drives, view.case.road_clock)
    ]
    # It may stand for a break as it sets off, and a one-way trip ends with its last service.
    first, last = (round(trip.depart or 0.0, 3), *calls[0]), (round(figures.back, 3), *calls[-1])
    track = [first, *track] if not track or first[0] < track[0][0] else track
    track = [*track, last] if last[0] > track[-1][0] else track
    return {
        "name": view.labels[trip.id],
        "pickup": trip.kind == "pickup",
        "colour": view.colour(trip.id),
        "track": track,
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


def _along(leg: Sequence[Point], drives: Sequence[Window], traffic: Traffic) -> Iterator[tuple[float, ...]]:
    """The truck stands between its drives, and is slower in traffic."""
    covered = np.cumsum([0.0, *(math.dist(*step) for step in pairwise(leg))])
    shares = covered / covered[-1] if covered[-1] else np.linspace(0, 1, len(leg))
    steady = [
        (max(start, since), min(end, until))
        for start, end in drives
        for since, until, _ in (traffic.stretches(start, end) if traffic else [(start, end, 1.0)])
    ]
    done = np.cumsum([0.0, *(traffic.covered(*piece) for piece in steady)])
    done = done / done[-1] if done[-1] else np.linspace(0, 1, len(done))
    xs, ys = zip(*leg, strict=True)
    for (start, end), (first, last) in zip(steady, pairwise(done.tolist()), strict=True):
        passed = [share for share in shares.tolist() if first < share < last]
        times = [start, *np.interp(passed, (first, last), (start, end)).tolist(), end]
        east, north = (np.interp([first, *passed, last], shares, axis).round(4).tolist() for axis in (xs, ys))
        yield from zip((round(time, 3) for time in times), east, north, strict=True)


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
            bars += (*_at_door(view, figures, figures.trip.door or ""), *_on_road(view, figures))
        for start, end in view.breaks(truck):
            says = f"{truck_label(truck)} takes a break {view.break_place(truck, start)}"
            bars.append(
                _bar(view, rota[0].trip.id, "break", start, end, "") | {"says": says, "text": "Break"}
            )
        yield {"group": "Trucks", "name": truck_label(truck), "bars": bars}


def _on_road(view: PlanView, figures: TripFigures) -> Iterator[PlaybackRow]:
    name = figures.trip.id
    for drives, stop in zip(route.drives_by_leg(figures), (*figures.stops, None), strict=False):
        says = f"drives to {stop.site.label}" if stop else "drives back to the dock"
        yield from (_bar(view, name, "driving", *drive, says) for drive in drives)
        if stop:
            for wait in view.waits(name, stop.arrive, stop.start):
                yield _bar(view, name, "waiting", *wait, f"waits at {stop.site.label}")
            work = work_text(view.case, figures, stop, view.load_text(stop.load))
            yield _bar(view, name, "stop", stop.start, stop.leave, f"{work} at {stop.site.label}")


def _at_door(view: PlanView, figures: TripFigures, text: str) -> Iterator[PlaybackRow]:
    trip, end, leave = figures.trip, figures.door_end, figures.door_leave
    if trip.door_start is None or end is None or leave is None:
        return
    kind, work = ("loading", "loads") if trip.kind == "delivery" else ("unloading", "unloads")
    says = f"{work} {view.load_text(figures.handled_load)}" + (f" at door {trip.door}" if trip.door else "")
    says += f", booked for {clock(figures.back)}" * is_booked(view.case, trip)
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
