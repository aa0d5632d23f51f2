"""How fresh each order arrives, against its floor."""

import plotly.graph_objects as go

from solver.figures.palette import BAD, chart_text, styled, translucent
from solver.figures.plan_view import PlanView
from solver.plan.goods_text import days_left
from solver.plan.timeline import LotFigures
from solver.plan.topics import counts_days_of_life
from solver.plan.violation import TOLERANCE
from solver.wording import clock, counted, percent

MOST_NAMED_ORDERS = 70
FRESH_OPACITY = 0.55
"""Pale enough for the floor and the stale orders to stand out."""


def freshness_chart(view: PlanView) -> go.Figure:
    """A bar for the least fresh lot of each order that ages, in its truck's colour, least fresh first."""
    worst: dict[str, LotFigures] = {}
    for item in sorted(view.lots, key=lambda item: item.freshness):
        if item.product.ages:
            worst.setdefault(item.order.id, item)
    lots, places = list(worst.values()), list(range(len(worst)))
    floors = [view.case.freshness_floor(item.order) for item in lots]
    colours = [
        translucent(BAD, view.opacity(item.lot.outbound))
        if item.freshness < floor - TOLERANCE
        else translucent(view.colour(item.lot.outbound), FRESH_OPACITY * view.opacity(item.lot.outbound))
        for item, floor in zip(lots, floors, strict=True)
    ]
    lives = (
        [counted(round(days_left(item), 1), "day") for item in lots]
        if counts_days_of_life(view.case)
        else None
    )
    chart = go.Figure()
    chart.add_bar(
        x=places,
        y=[item.freshness for item in lots],
        marker={"color": colours, "line_width": 0},
        text=lives if len(lots) <= MOST_NAMED_ORDERS else None,
        textposition="inside",
        insidetextanchor="start",
        hovertext=[
            _hover(view, item) + (f"<br>{lives[n]} of life left" if lives else "")
            for n, item in enumerate(lots)
        ],
        hoverinfo="text",
        showlegend=False,
    )
    named = len(lots) <= MOST_NAMED_ORDERS
    if any(floors):
        dash = {"symbol": "line-ew", "size": 12 if named else 4, "line": {"color": BAD, "width": 2.5}}
        chart.add_scatter(
            x=places, y=floors, name="Least allowed", mode="markers", marker=dash, hoverinfo="skip"
        )
    chart.update_xaxes(
        title="Orders, least fresh first",
        tickvals=places if named else [],
        ticktext=[chart_text(order) for order in worst] if named else [],
        tickfont_size=10,
    )
    lowest = min([0.0, *(item.freshness for item in lots)])
    chart.update_yaxes(title="Shelf life left on delivery", tickformat=".0%", range=[lowest, 1.02])
    return styled(chart, height=380).update_layout(bargap=0.25 if named else 0)


def _hover(view: PlanView, item: LotFigures) -> str:
    lines = (
        f"{item.product.label} for {view.case.site[item.order.customer].label}",
        f"{percent(item.freshness)} fresh; needs {percent(view.case.freshness_floor(item.order))}",
        f"{view.labels[item.lot.outbound]} delivers at {clock(item.delivered_at)}",
    )
    return "<br>".join(map(chart_text, lines))
