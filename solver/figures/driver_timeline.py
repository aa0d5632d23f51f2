"""Each truck's day: at the dock, driving, waiting, serving and on a break."""

from collections.abc import Iterator

import plotly.graph_objects as go

from solver.figures.dock_gantt import HELD
from solver.figures.palette import BAD
from solver.figures.plan_view import PlanView
from solver.figures.time_bars import Bar, Look, shade_rush_hours, time_chart
from solver.plan.model import Truck, truck_label
from solver.plan.violation import TOLERANCE
from solver.wording import clock, duration, figure

AT_DOCK = Look("At a door", fill=0.35)
DRIVING = Look("Driving", thickness=0.1)
WAITING = Look("Waiting", thickness=0.4, fill=0.0)
SERVING = Look("At a stop")
BREAK = Look("Break", fill=0.1, pattern="x")


def driver_timeline(view: PlanView) -> go.Figure:
    bars = [
        bar
        for row, rota in enumerate(view.trucks.values())
        for figures in rota
        for bar in (*_at_dock(view, figures.trip.id, row), *_on_road(view, figures.trip.id, row))
    ]
    bars += [bar for row, truck in enumerate(view.trucks) for bar in _breaks(view, truck, row)]
    rows = [truck_label(truck) for truck in view.trucks]
    row_pixels = 36 if len(rows) <= 14 else 22
    chart = time_chart(bars, rows, max(200, 80 + row_pixels * len(rows)), most_ticks=12)
    shade_rush_hours(chart, view)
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


def _breaks(view: PlanView, truck: Truck, row: int) -> Iterator[Bar]:
    trip = view.trucks[truck][0].trip.id
    for start, end in view.breaks(truck):
        hover = [
            f"{truck_label(truck)}: break {view.break_place(truck, start)}",
            f"{clock(start)} to {clock(end)}",
        ]
        yield Bar(BREAK, row, start, end, view.colour(trip), view.opacity(trip), hover)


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
    for since, until in view.waits(name, start - figures.yard_wait_min, start):
        yield Bar(WAITING, row, since, until, *ink, [f"{label} waits {duration(until - since)} in the yard"])


def _on_road(view: PlanView, name: str, row: int) -> Iterator[Bar]:
    figures, label, ink = view.trips[name], view.labels[name], (view.colour(name), view.opacity(name))
    left = figures.trip.depart or 0.0
    hover = [f"{label}: {clock(left)} to {clock(figures.back)}", f"{figure(figures.km)} km"]
    for start, end in figures.drives:
        yield Bar(DRIVING, row, start, end, *ink, hover)
    for number, stop in enumerate(figures.stops, start=1):
        for since, until in view.waits(name, stop.arrive, stop.start):
            waits = [f"{label} waits {duration(until - since)} at {stop.site.label}"]
            yield Bar(WAITING, row, since, until, *ink, waits)
        lines = [stop.site.label, view.stop_text(name, number, stop), *view.troubles.get(stop.site.id, ())]
        yield Bar(SERVING, row, stop.start, stop.leave, *ink, lines, stop.site.id)
