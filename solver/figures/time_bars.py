"""Bars along a clock, for the dock Gantt and the driver timeline. The x axis is minutes after midnight."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import plotly.graph_objects as go

from solver.figures.palette import NEUTRAL, WARNING, chart_text, styled, translucent
from solver.figures.plan_view import PlanView
from solver.wording import clock

TICK_STEPS = (5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440)
FULL_THICKNESS = 0.62
TALL_PIXELS = 720
"""A taller chart scrolls, so its clock goes on top."""
LEAST_WIDTH = 0.008
"""Work that takes no time is still drawn, as this share of the axis."""


@dataclass(frozen=True)
class Look:
    """How one kind of bar is drawn, and its name in the legend."""

    name: str
    thickness: float = FULL_THICKNESS
    fill: float = 1.0
    pattern: str = ""


@dataclass(frozen=True)
class Bar:
    look: Look
    row: float
    start: float
    end: float
    colour: str
    opacity: float
    hover: Sequence[str]
    text: str = ""


def time_chart(
    bars: Sequence[Bar], rows: Sequence[str], height: int, most_ticks: int = 7, also: Sequence[float] = ()
) -> go.Figure:
    """One trace for each look, however many bars there are. Row 0 is on top. The clock takes in `also`."""
    first = min([*also, *(bar.start for bar in bars)], default=0.0)
    span = max(max((bar.end for bar in bars), default=60.0) - first, 10.0)
    figure = go.Figure()
    for look in dict.fromkeys(bar.look for bar in bars):
        figure.add_trace(_trace(look, [bar for bar in bars if bar.look == look], LEAST_WIDTH * span))
        figure.add_trace(_legend_entry(look))
    step = next((step for step in TICK_STEPS if span / step <= most_ticks), span / most_ticks)
    ticks = [step * turn for turn in range(math.floor(first / step), math.ceil((first + span) / step) + 1)]
    figure.update_xaxes(
        tickvals=ticks,
        ticktext=[clock(tick) for tick in ticks],
        range=[first - 0.02 * span, first + 1.02 * span],
        side="top" if height > TALL_PIXELS else "bottom",
        showgrid=True,
        zeroline=False,
    )
    figure.update_yaxes(
        tickvals=list(range(len(rows))),
        ticktext=[chart_text(row) for row in rows],
        range=[max(len(rows), 1) - 0.5, -0.6],
        showgrid=False,
        zeroline=False,
        fixedrange=True,
    )
    figure.update_layout(barmode="overlay", barcornerradius=3, uniformtext={"mode": "hide", "minsize": 9})
    styled(figure, height)
    if height > TALL_PIXELS:
        figure.update_layout(margin_t=56, legend={"yref": "container", "yanchor": "top"})
    return figure


def shade_rush_hours(figure: go.Figure, view: PlanView) -> None:
    shade = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below", "line_width": 0}
    shade |= {"fillcolor": translucent(WARNING, 0.14), "name": "Rush hour", "legendgroup": "Rush hour"}
    for turn, (start, end, factor) in enumerate(view.rush_hours(*figure.layout.xaxis.range)):
        label = {"text": f"×{factor:g}", "textposition": "top right", "font_size": 10}
        figure.add_shape(x0=start, x1=end, showlegend=not turn, label=label, **shade)


def _trace(look: Look, bars: Sequence[Bar], least_width: float) -> go.Bar:
    return go.Bar(
        name=look.name,
        legendgroup=look.name,
        showlegend=False,
        orientation="h",
        y=[bar.row for bar in bars],
        base=[bar.start for bar in bars],
        x=[max(bar.end - bar.start, least_width) for bar in bars],
        width=look.thickness,
        marker=_marker(look, [(bar.colour, bar.opacity) for bar in bars]),
        text=[chart_text(bar.text).replace("\n", "<br>") for bar in bars],
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        textfont={"color": "white"} if look.fill == 1 else None,
        hovertext=["<br>".join(map(chart_text, bar.hover)) for bar in bars],
        hoverinfo="text",
    )


def _legend_entry(look: Look) -> go.Bar | go.Scatter:
    entry = {"name": look.name, "legendgroup": look.name, "x": [None], "y": [None]}
    if look.fill == 1 and look.thickness < FULL_THICKNESS:
        line = {"color": NEUTRAL, "width": max(2, 24 * look.thickness)}
        return go.Scatter(mode="lines", line=line, **entry)
    return go.Bar(orientation="h", marker=_marker(look, [(NEUTRAL, 1.0)]), **entry)


def _marker(look: Look, inks: Sequence[tuple[str, float]]) -> dict[str, object]:
    edges = [translucent(colour, opacity) for colour, opacity in inks]
    fills = [translucent(colour, round(opacity * look.fill, 2)) for colour, opacity in inks]
    marker: dict[str, object] = {"color": fills, "line": {"color": edges, "width": 1}}
    if look.pattern:
        marker["pattern"] = {
            "shape": look.pattern,
            "fgcolor": NEUTRAL,
            "fillmode": "overlay",
            "solidity": 0.15,
        }
    return marker
