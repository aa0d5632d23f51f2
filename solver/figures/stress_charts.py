"""The stress test's charts: how the simulated days went, and which inbound truck matters most."""

import math
from collections import Counter
from collections.abc import Mapping

import plotly.graph_objects as go

from solver.figures.palette import ACCENT, GOOD, WARNING, chart_text, styled
from solver.stress.risks import StressReport
from solver.wording import counted, duration, figure, percent

MOST_BARS = 40
MOST_TRUCKS = 10


def days_chart(report: StressReport, height: int) -> go.Figure:
    """The share of days by how many orders were on time and fresh."""
    best, days = report.sound_as_planned, report.sound_by_day
    width = max(1, math.ceil((max(days) - min(days)) / MOST_BARS))
    tally = Counter(best - width * math.ceil((best - sound) / width) for sound in days)
    shares = {sound: count / len(days) for sound, count in sorted(tally.items())}
    names = (
        f"{n:,}" if width == 1 or n == best else f"{n:,} to {min(n + width, best) - 1:,}" for n in shares
    )
    bars = go.Bar(
        x=list(shares),
        y=list(shares.values()),
        width=0.85 * width,
        marker_color=[GOOD if sound >= best else ACCENT for sound in shares],
        hovertext=[
            f"{name} {'order' if name == '1' else 'orders'} on {percent(share)} of days"
            for name, share in zip(names, shares.values(), strict=True)
        ],
        hoverinfo="text",
    )
    chart = go.Figure(bars)
    chart.add_vline(
        best, line_dash="dot", line_color=GOOD, annotation_text="as planned", annotation_position="top"
    )
    left = min(min(shares), best - 8 * width) - width
    chart.update_xaxes(
        title="Orders on time and fresh",
        range=[max(left, -width), max(best, *shares) + 2 * width],
        tickformat=",d",
    )
    chart.update_yaxes(title="Share of days", tickformat=".0%")
    return styled(chart, height)


def inbound_chart(report: StressReport, labels: Mapping[str, str], height: int) -> go.Figure:
    """Orders lost to each inbound truck's delay; where none are, the minutes that it adds."""
    risks = report.inbound[:MOST_TRUCKS]
    by_orders = any(risk.orders_lost > 0 for risk in risks)
    harms = [risk.orders_lost if by_orders else risk.added_delay_min for risk in risks]
    bars = go.Bar(
        orientation="h",
        x=harms,
        y=list(range(len(risks))),
        text=[figure(round(harm, 1)) for harm in harms],
        textposition="outside",
        cliponaxis=False,
        marker_color=WARNING,
        hovertext=[
            f"{chart_text(labels[risk.trip])}"
            f"<br>{counted(round(risk.orders_lost, 1), 'more order')} late or stale"
            f"<br>The average order is {duration(risk.added_delay_min)} later"
            for risk in risks
        ],
        hoverinfo="text",
    )
    chart = go.Figure(bars)
    harm = "More orders late or stale" if by_orders else "Minutes added to the average order"
    title = f"{harm}, if it is another {duration(report.delays.probe_min)} late"
    chart.update_xaxes(title=title, range=[0, 1.12 * max(*harms, 0.1)])
    names = [chart_text(labels[risk.trip]) for risk in risks]
    chart.update_yaxes(
        tickvals=list(range(len(risks))), ticktext=names, range=[max(len(risks), 4) - 0.5, -0.5]
    )
    return styled(chart, height)
