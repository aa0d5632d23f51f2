"""Each truck's day: at the dock, driving, waiting and serving."""

from collections.abc import Iterator

import plotly.graph_objects as go

from solver.figures.dock_gantt import HELD
from solver.figures.palette import BAD
from solver.figures.plan_view import PlanView
from solver.figures.time_bars import Bar, Look, time_chart
from solver.plan.model import truck_label
from solver.plan.violation import TOLERANCE
from solver.wording import clock, duration, figure

AT_DOCK = Look("At a door", fill=0.35)
DRIVING = Look("Driving", thickness=0.1)
WAITING = Look("Waiting", thickness=0.4, fill=0.0)
SERVING = Look("At a stop")


def driver_timeline(view: PlanView) -> go.Figure:
    bars = [
        bar
        for row, rota in enumerate(view.trucks.values())
        for figures in rota
        for bar in (*_at_dock(view, figures.trip.id, row), *_on_road(view, figures.trip.id, row))
    ]
    rows = [truck_label(truck) for truck in view.trucks]
    row_pixels = 36 if len(rows) <= 14 else 22
    chart = time_chart(bars, rows, max(200, 80 + row_pixels * len(rows)), most_ticks=12)
    late = [
        (stop.start, row - 0.4)
        for row, rota in enumerate(view.trucks.values())
        for figures in rota
        for stop in figures.stops
        if stop.late_min > TOLERANCE
    ]
    if late:
        times, heights = zip(*late, strict=True)
        marker = {"symbol": "triangle-down", "color": BAD, "size": 9}
        chart.add_scatter(x=times, y=heights, name="Late", mode="markers", marker=marker, hoverinfo="skip")
    return chart


def _at_dock(view: PlanView, name: str, row: int) -> Iterator[Bar]:
    figures, label, ink = view.trips[name], view.labels[name], (view.colour(name), view.opacity(name))
    start, end, leave = figures.trip.door_start, figures.door_end, figures.door_leave
    if start is None or end is None or leave is None:
        return
    work = "loads" if figures.trip.kind == "delivery" else "unloads"
    place = f" at door {figures.trip.door}" if figures.trip.door else ""
    hover = [
        f"{label} {work} {view.load_text(figures.handled_load)}{place}",
        f"{clock(start)} to {clock(end)}",
    ]
    yield Bar(AT_DOCK, row, start, end, *ink, hover, figures.trip.door or "")
    if leave > end + TOLERANCE:
        yield Bar(HELD, row, end, leave, *ink, [f"{label} holds its door until {clock(leave)}"])
    if figures.yard_wait_min > TOLERANCE:
        hover = [f"{label} waits {duration(figures.yard_wait_min)} in the yard"]
        yield Bar(WAITING, row, start - figures.yard_wait_min, start, *ink, hover)


def _on_road(view: PlanView, name: str, row: int) -> Iterator[Bar]:
    figures, label, ink = view.trips[name], view.labels[name], (view.colour(name), view.opacity(name))
    left = figures.trip.depart or 0.0
    hover = [f"{label}: {clock(left)} to {clock(figures.back)}", f"{figure(figures.km)} km"]
    for number, stop in enumerate(figures.stops, start=1):
        yield Bar(DRIVING, row, left, stop.arrive, *ink, hover)
        if stop.wait_min > TOLERANCE:
            waits = [f"{label} waits {duration(stop.wait_min)} at {stop.site.label}"]
            yield Bar(WAITING, row, stop.arrive, stop.start, *ink, waits)
        lines = [stop.site.label, view.stop_text(name, number, stop), *view.troubles.get(stop.site.id, ())]
        yield Bar(SERVING, row, stop.start, stop.leave, *ink, lines, stop.site.id)
        left = stop.leave
    yield Bar(DRIVING, row, left, figures.back, *ink, hover)
