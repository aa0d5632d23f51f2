"""Lays out the dock Gantt in pixels, for the report's template to draw."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from solver.figures.dock_gantt import door_rows
from solver.figures.palette import NEUTRAL
from solver.figures.plan_view import PlanView
from solver.figures.time_bars import TICK_STEPS
from solver.plan.floor import floor_levels
from solver.plan.rules.dock import DoorVisit, door_visits
from solver.plan.topics import has_floor_rules, is_booked
from solver.plan.violation import TOLERANCE
from solver.wording import clock, figure, short_names

WIDTH = 720
LEFT, RIGHT = 96, 24
TALLEST_ROW, TALLEST_CHART = 28, 820
LETTER_WIDTH = 5.4
MOST_TICKS = 9
LONGEST_NAME = 16
FLOOR_GAP, FLOOR_HEIGHT = 14, 56


@dataclass(frozen=True)
class PrintedBar:
    kind: str
    x: float
    y: float
    width: float
    height: float
    colour: str
    label: str


@dataclass(frozen=True)
class FloorLoad:
    outline: str
    """An SVG path."""
    top: tuple[float, str]
    limit_y: float | None


@dataclass(frozen=True)
class Chart:
    width: int
    left: int
    floor: float
    """Where the rows end and the clock begins."""
    rows: list[tuple[float, str]]
    ticks: list[tuple[float, str]]
    bars: list[PrintedBar]
    bookings: list[tuple[float, float]]
    rush: list[tuple[float, float]]
    """The left edge and the width of each rush hour."""
    load: FloorLoad | None


def door_chart(view: PlanView) -> Chart | None:
    """None where nothing is unloaded or loaded."""
    visits = door_visits(view.result.evaluation.timeline)
    if not visits:
        return None
    names, row_of = door_rows(view, visits)
    spells = [(visit, *spell) for visit in visits for spell in _spells(view, visit)]
    booked = {name: view.trips[name].back for name in row_of if is_booked(view.case, view.trips[name].trip)}
    first = min([*booked.values(), *(start for _, _, start, _ in spells)])
    span = max(max(end for *_, end in spells) - first, 10.0)
    scale, pitch = (WIDTH - LEFT - RIGHT) / span, min(TALLEST_ROW, TALLEST_CHART / len(names))
    bars = []
    for visit, kind, start, end in spells:
        top, height = (0.04, 0.1) if kind == "yard" else (0.2, 0.66)
        width, label = max((end - start) * scale, 4.0), view.labels[visit.trip]
        fits = kind in ("loading", "unloading") and len(label) * LETTER_WIDTH < width and pitch > 14
        colour = NEUTRAL if kind == "changeover" else view.colour(visit.trip)
        x, y = LEFT + (start - first) * scale, (row_of[visit.trip] + top) * pitch
        bars.append(PrintedBar(kind, x, y, width, height * pitch, colour, label * fits))
    step = next((step for step in TICK_STEPS if span / step <= MOST_TICKS), span / MOST_TICKS)
    times = (step * turn for turn in range(math.ceil(first / step), math.floor((first + span) / step) + 1))
    short = short_names(names, LONGEST_NAME)
    bottom = pitch * len(names) + (FLOOR_GAP + FLOOR_HEIGHT) * has_floor_rules(view.case)

    def x_at(time: float) -> float:
        return round(LEFT + (time - first) * scale, 1)

    return Chart(
        WIDTH,
        LEFT,
        bottom,
        [((row + 0.53) * pitch, short[name]) for row, name in enumerate(names)],
        [(LEFT + (time - first) * scale, clock(time)) for time in times],
        bars,
        [(x_at(time), round((row_of[name] + 0.2) * pitch, 1)) for name, time in booked.items()],
        [(x_at(start), x_at(end) - x_at(start)) for start, end, _ in view.rush_hours(first, first + span)],
        _floor_load(view, x_at, bottom) if has_floor_rules(view.case) else None,
    )


def _floor_load(view: PlanView, x_at: Callable[[float], float], bottom: float) -> FloorLoad:
    levels, most = floor_levels(view.result.evaluation.timeline), view.case.settings.max_floor_load
    top = max([most or 0.0, *(load for _, load in levels)]) or 1.0
    steps = "".join(f"H{x_at(time)}V{bottom - FLOOR_HEIGHT * load / top:.1f}" for time, load in levels)
    return FloorLoad(
        f"M{LEFT} {bottom}{steps}H{WIDTH - RIGHT}",
        (bottom - FLOOR_HEIGHT, f"Floor {figure(top)}"),
        None if most is None else bottom - FLOOR_HEIGHT * most / top,
    )


def _spells(view: PlanView, visit: DoorVisit) -> Iterator[tuple[str, float, float]]:
    figures = view.trips[visit.trip]
    yield "loading" if figures.trip.kind == "delivery" else "unloading", visit.start, visit.end
    changeover = view.case.settings.changeover_min if visit.door else 0.0
    for kind, start, end in (
        ("yard", visit.start - figures.yard_wait_min, visit.start),
        ("held", visit.end, visit.leave),
        ("changeover", visit.leave, visit.leave + changeover),
    ):
        if end > start + TOLERANCE:
            yield kind, start, end
