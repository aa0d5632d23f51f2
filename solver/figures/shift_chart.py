"""What each driver's shift is made of, against its limits."""

import math

import plotly.graph_objects as go

from solver.figures.palette import ACCENT, BAD, GOOD, NEUTRAL, WARNING, chart_text, styled, translucent
from solver.figures.plan_view import PlanView
from solver.plan.model import truck_label
from solver.wording import duration

PARTS = (
    ("Driving", "driving_min", ACCENT),
    ("Other work", "work_min", translucent(ACCENT, 0.45)),
    ("Breaks", "break_min", GOOD),
    ("Idle", "idle_min", translucent(NEUTRAL, 0.4)),
)


def shift_chart(view: PlanView) -> go.Figure:
    """Driving comes first, so that it can be read against its own limit."""
    shifts = [view.result.evaluation.shifts[truck] for truck in view.trucks]
    rows, chart = list(range(len(shifts))), go.Figure()
    for name, part, colour in PARTS:
        minutes = [getattr(shift, part) for shift in shifts]
        if any(minutes):
            hover = {"hovertext": [f"{name}: {duration(m)}" for m in minutes], "hoverinfo": "text"}
            hours = [m / 60 for m in minutes]
            chart.add_bar(name=name, orientation="h", y=rows, x=hours, marker_color=colour, **hover)
    longest = view.case.settings.max_shift_min or math.inf
    for name, colour, symbol, limits in (
        ("Driving limit", ACCENT, "diamond-open", [shift.hours.max_driving_min for shift in shifts]),
        ("Overtime begins", WARNING, "line-ns", [shift.hours.overtime_after_min for shift in shifts]),
        ("Shift limit", BAD, "line-ns", [min(shift.hours.max_shift_min, longest) for shift in shifts]),
    ):
        if limited := {row: limit for row, limit in enumerate(limits) if limit < math.inf}:
            size = 18 if symbol == "line-ns" else 9
            chart.add_scatter(
                name=name,
                y=list(limited),
                x=[limit / 60 for limit in limited.values()],
                mode="markers",
                marker={
                    "symbol": symbol,
                    "size": size,
                    "color": colour,
                    "line": {"color": colour, "width": 2},
                },
                hovertext=[f"{name}: {duration(limit)}" for limit in limited.values()],
                hoverinfo="text",
            )
    chart.update_xaxes(ticksuffix=" h", rangemode="tozero", showgrid=True)
    chart.update_yaxes(
        tickvals=rows,
        ticktext=[chart_text(truck_label(truck)) for truck in view.trucks],
        range=[max(len(rows), 1) - 0.5, -0.5],
        showgrid=False,
        zeroline=False,
        fixedrange=True,
    )
    styled(chart, 80 + 26 * max(len(rows), 2))
    return chart.update_layout(barmode="stack", bargap=0.4, legend_traceorder="normal")
