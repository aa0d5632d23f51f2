"""The dock Gantt: a row for each door, receiving above shipping."""

from collections import Counter
from collections.abc import Iterator

import plotly.graph_objects as go

from solver.figures.palette import NEUTRAL
from solver.figures.plan_view import PlanView
from solver.figures.tables import truck_name
from solver.figures.time_bars import Bar, Look, time_chart
from solver.plan.rules.dock import DoorVisit, door_visits
from solver.plan.violation import TOLERANCE
from solver.wording import clock, duration

UNLOADING = Look("Unloading", fill=0.35)
LOADING = Look("Loading")
HELD = Look("Door held", fill=0.18, pattern="/")
CHANGEOVER = Look("Changeover", thickness=0.26)
YARD = Look("Waiting in yard", thickness=0.03)
GATHERING = Look("Goods on the floor", thickness=0.3, fill=0.12)

ROLE_ORDER = ("receiving", "both", "shipping")
ROLE_NOTES = {"receiving": "in", "both": "in/out", "shipping": "out"}
LEAST_ROW_PIXELS, TWO_LINE_PIXELS = 17, 42
MOST_TRIP_ROWS = 24
YARD_LANES = 3


def dock_gantt(view: PlanView, height: int = 340) -> go.Figure:
    """It grows past `height` if the rows would be too thin to read.

    A small case without a doors table gets a row for each trip, which also shows how long its goods wait.
    """
    visits = door_visits(view.result.evaluation.timeline)
    by_trip = not view.case.doors and len(visits) <= MOST_TRIP_ROWS
    rows, row_of = _trip_rows(view, visits) if by_trip else door_rows(view, visits)
    bars: list[Bar] = []
    waits = Counter[int]()
    for visit in visits:
        row = row_of[visit.trip]
        bars += _floor_bars(view, visit, row) if by_trip else ()
        bars += _door_bars(view, visit, row, two_lines=height >= 70 + TWO_LINE_PIXELS * len(rows))
        if view.trips[visit.trip].yard_wait_min > TOLERANCE:
            bars.append(_yard_bar(view, visit, row - 0.38 - 0.09 * (waits[row] % YARD_LANES)))
            waits[row] += 1
    chart = time_chart(bars, rows, max(height, 70 + LEAST_ROW_PIXELS * len(rows)))
    if not visits:
        chart.add_annotation(
            text="Nothing is unloaded or loaded.", showarrow=False, xref="paper", yref="paper"
        )
    return chart


def door_rows(view: PlanView, visits: list[DoorVisit]) -> tuple[list[str], dict[str, int]]:
    """The rows' names, and each trip's row. Work without a door is packed into as few rows as it needs."""
    doors = sorted(view.case.doors, key=lambda door: ROLE_ORDER.index(door.role))
    names = [f"{door.id} · {ROLE_NOTES[door.role]}" for door in doors]
    index = {door.id: row for row, door in enumerate(doors)}
    row_of = {visit.trip: index[visit.door] for visit in visits if visit.door and visit.door in index}
    for side, shipping in (("Receiving", False), ("Shipping", True)):
        free_from: list[float] = []
        for visit in sorted(visits):
            if visit.trip in row_of or (view.trips[visit.trip].trip.kind == "delivery") != shipping:
                continue
            lane = next((n for n, free in enumerate(free_from) if free <= visit.start), len(free_from))
            free_from[lane : lane + 1] = [max(visit.leave, visit.start + TOLERANCE)]
            row_of[visit.trip] = len(names) + lane
        names += [f"{side} {lane + 1}" for lane in range(len(free_from))]
    return names, row_of


def _trip_rows(view: PlanView, visits: list[DoorVisit]) -> tuple[list[str], dict[str, int]]:
    in_order = sorted(visits, key=lambda visit: (view.trips[visit.trip].trip.kind == "delivery", visit.start))
    row_of = {visit.trip: row for row, visit in enumerate(in_order)}
    return [view.labels[trip] for trip in row_of], row_of


def _floor_bars(view: PlanView, visit: DoorVisit, row: int) -> Iterator[Bar]:
    lots = view.lots_by_trip[visit.trip]
    first = min(
        (item.release for item in lots if item.lot.inbound and item.release is not None), default=None
    )
    if first is not None and first < visit.start - TOLERANCE:
        hover = [f"The first goods for {view.labels[visit.trip]} are on the floor from {clock(first)}"]
        yield Bar(
            GATHERING, row, first, visit.start, view.colour(visit.trip), view.opacity(visit.trip), hover
        )


def _door_bars(view: PlanView, visit: DoorVisit, row: int, two_lines: bool) -> Iterator[Bar]:
    figures, label = view.trips[visit.trip], view.labels[visit.trip]
    # A label that is wider than its bar is hidden.
    text = truck_name(figures)
    if two_lines and figures.trip.kind == "delivery" and label != text:
        text += "\n" + label.removeprefix(text).strip(" ()")
    ink = view.colour(visit.trip), view.opacity(visit.trip)
    look = LOADING if figures.trip.kind == "delivery" else UNLOADING
    goods = view.cargo_text(item for item in figures.cargo if not item.on_board)
    hover = [
        f"{label}: {look.name.lower()} {clock(visit.start)} to {clock(visit.end)}",
        view.load_text(figures.handled_load) + (f": {goods}" if goods else ""),
        _waited_for(view, visit),
    ]
    yield Bar(look, row, visit.start, visit.end, *ink, [line for line in hover if line], text)
    if visit.leave > visit.end + TOLERANCE:
        why = f"{label} holds the door until {clock(visit.leave)}: there is no floor storage"
        yield Bar(HELD, row, visit.end, visit.leave, *ink, [why], text)
    if visit.door and (minutes := view.case.settings.changeover_min):
        hover = [f"Changeover: {duration(minutes)}"]
        yield Bar(CHANGEOVER, row, visit.leave, visit.leave + minutes, NEUTRAL, ink[1], hover)


def _yard_bar(view: PlanView, visit: DoorVisit, row: float) -> Bar:
    waited = view.trips[visit.trip].yard_wait_min
    hover = [f"{view.labels[visit.trip]} waits {duration(waited)} in the yard, until {clock(visit.start)}"]
    ink = view.colour(visit.trip), view.opacity(visit.trip)
    return Bar(YARD, row, visit.start - waited, visit.start, *ink, hover)


def _waited_for(view: PlanView, visit: DoorVisit) -> str:
    figures = view.trips[visit.trip]
    if figures.trip.kind != "delivery":
        waited = f"; waited {duration(figures.yard_wait_min)}" if figures.yard_wait_min > TOLERANCE else ""
        return f"In the yard at {clock(figures.back)}{waited}{_door_before(view, visit)}"
    at_door = [
        (item.release + item.transfer_min, item.lot.inbound)
        for item in view.lots_by_trip[visit.trip]
        if item.release is not None and item.lot.inbound is not None
    ]
    if not at_door:
        return f"Loads from stock{_door_before(view, visit)}"
    time, inbound = max(at_door)
    return f"Its last goods came from {view.labels[inbound]} at {clock(time)}{_door_before(view, visit)}"


def _door_before(view: PlanView, visit: DoorVisit) -> str:
    """Names the truck that had this door until the visit could begin, if one did."""
    free_by = visit.start - view.case.settings.changeover_min
    for name, other in view.trips.items() if visit.door else ():
        just_left = other.door_leave is not None and abs(other.door_leave - free_by) < TOLERANCE
        if just_left and name != visit.trip and other.trip.door == visit.door:
            return f"; {view.labels[name]} had the door until {clock(free_by)}"
    return ""
