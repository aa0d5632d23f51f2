"""The dock Gantt: a row for each door, receiving above shipping."""

from collections import Counter
from collections.abc import Iterator

import plotly.graph_objects as go

from solver.figures.palette import ACCENT, BAD, NEUTRAL, chart_text, translucent
from solver.figures.plan_view import PlanView
from solver.figures.tables import truck_name
from solver.figures.time_bars import Bar, Look, shade_rush_hours, time_chart
from solver.plan.floor import floor_levels
from solver.plan.rules.dock import DoorVisit, door_visits
from solver.plan.topics import has_floor_rules, is_booked
from solver.plan.violation import TOLERANCE
from solver.wording import clock, duration, figure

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
FLOOR_PIXELS = 84


def dock_gantt(view: PlanView, height: int = 340) -> go.Figure:
    """It grows past `height` if the rows would be too thin to read.

    A small case without a doors table gets a row for each trip, which also shows how long its goods wait.
    """
    visits = door_visits(view.result.evaluation.timeline)
    by_trip = not view.case.doors and len(visits) <= MOST_TRIP_ROWS
    rows, row_of = _trip_rows(view, visits) if by_trip else door_rows(view, visits)
    floor_pixels = FLOOR_PIXELS * (has_floor_rules(view.case) and bool(visits))
    bars: list[Bar] = []
    waits = Counter[int]()
    for visit in visits:
        row = row_of[visit.trip]
        bars += _floor_bars(view, visit, row) if by_trip else ()
        bars += _door_bars(
            view, visit, row, two_lines=height >= 70 + floor_pixels + TWO_LINE_PIXELS * len(rows)
        )
        if view.trips[visit.trip].yard_wait_min > TOLERANCE:
            bars.append(_yard_bar(view, visit, row - 0.38 - 0.09 * (waits[row] % YARD_LANES)))
            waits[row] += 1
    booked = {name: view.trips[name].back for name in row_of if is_booked(view.case, view.trips[name].trip)}
    height = max(height, 70 + floor_pixels + LEAST_ROW_PIXELS * len(rows))
    chart = time_chart(bars, rows, height, also=list(booked.values()))
    if booked:
        _mark_bookings(chart, booked, row_of)
    if floor_pixels:
        _add_floor(chart, view, floor_pixels / (height - 70))
    shade_rush_hours(chart, view)
    if not visits:
        chart.add_annotation(
            text="Nothing is unloaded or loaded.", showarrow=False, xref="paper", yref="paper"
        )
    return chart


def _mark_bookings(chart: go.Figure, booked: dict[str, float], row_of: dict[str, int]) -> None:
    chart.add_scatter(
        name="Booked",
        x=list(booked.values()),
        y=[row_of[name] - 0.38 for name in booked],
        mode="markers",
        marker={"symbol": "triangle-down", "color": ACCENT, "size": 9},
        hovertext=[chart_text(f"{name} is booked for {clock(time)}") for name, time in booked.items()],
        hoverinfo="text",
    )


def _add_floor(chart: go.Figure, view: PlanView, share: float) -> None:
    """The floor's load, in this share of the height, under the doors and on their clock."""
    (first, last), most = chart.layout.xaxis.range, view.case.settings.max_floor_load
    times, loads = zip((first, 0.0), *floor_levels(view.result.evaluation.timeline), (last, 0.0), strict=True)
    below = {"yaxis": "y2", "mode": "lines", "hoverinfo": "text", "showlegend": False}
    chart.add_scatter(
        name="Floor",
        x=times,
        y=loads,
        line={"shape": "hv", "color": ACCENT, "width": 1.5},
        fill="tozeroy",
        fillcolor=translucent(ACCENT, 0.25),
        hovertext=[
            chart_text(f"{view.load_text(load)} on the floor from {clock(time)}")
            for time, load in zip(times, loads, strict=True)
        ],
        **below,
    )
    if most is not None:
        line, hover = {"color": BAD, "dash": "dash", "width": 1.5}, f"The floor takes {view.load_text(most)}"
        limit = below | {"showlegend": True, "hovertext": chart_text(hover)}
        chart.add_scatter(name="Floor limit", x=[first, last], y=[most, most], line=line, **limit)
    top = max(*loads, most or 0.0) or 1.0
    axis = {"domain": [0, 0.85 * share], "range": [0, 1.15 * top], "fixedrange": True, "automargin": True}
    axis |= {"tickvals": [0, top], "ticktext": ["0", f"Floor {figure(top)}"], "zeroline": False}
    chart.update_layout(yaxis_domain=[share, 1], yaxis2=axis)
    if chart.layout.xaxis.side == "bottom":
        chart.update_layout(xaxis_anchor="y2")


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
        comes = "Booked for" if is_booked(view.case, figures.trip) else "In the yard at"
        return f"{comes} {clock(figures.back)}{waited}{_door_before(view, visit)}"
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
