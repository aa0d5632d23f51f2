"""How goods cross the dock, from inbound trips and stock to delivery trips."""

from collections import defaultdict

import plotly.graph_objects as go

from solver.figures.palette import NEUTRAL, chart_text, styled, translucent
from solver.figures.plan_view import PlanView
from solver.wording import plural

MOST_LINKS = 300
"""More than this are a blur, so only the largest are drawn."""


def goods_flow(view: PlanView) -> go.Figure:
    loads: dict[tuple[str | None, str], float] = defaultdict(float)
    on_board = set()
    for item in view.lots:
        loads[item.lot.inbound, item.lot.outbound] += item.load
        if item.on_board:
            on_board.add((item.lot.inbound, item.lot.outbound))
    links = sorted(loads, key=lambda link: (-_opacity(view, *link), -loads[link]))[:MOST_LINKS]
    inbound, outbound = (list(dict.fromkeys(link[end] for link in links)) for end in (0, 1))
    nodes = {trip: index for index, trip in enumerate([*inbound, *outbound])}
    sankey = go.Sankey(
        node={
            "label": [chart_text(_label(view, trip)) for trip in nodes],
            "color": [NEUTRAL if trip is None else view.colour(trip) for trip in nodes],
            "line": {"width": 0},
            "pad": 10,
            "hovertemplate": "%{label}: %{value}<extra></extra>",
        },
        link={
            "source": [nodes[source] for source, _ in links],
            "target": [nodes[target] for _, target in links],
            "value": [loads[link] for link in links],
            "color": [translucent(view.colour(link[1]), 0.4 * _opacity(view, *link)) for link in links],
            "customdata": [", staying on board" if link in on_board else "" for link in links],
            "hovertemplate": "%{source.label} → %{target.label}: %{value}%{customdata}<extra></extra>",
        },
        valueformat=",.6~r",
        valuesuffix=chart_text(f" ({plural(view.case.settings.unit)})"),
        textfont={"shadow": "none", "size": 13},
    )
    chart = styled(go.Figure(sankey), height=max(360, 22 * max(len(inbound), len(outbound))))
    if len(loads) > MOST_LINKS:
        note = f"{MOST_LINKS} of {len(loads):,} flows: the largest, and those of the highlighted truck"
        chart.add_annotation(text=note, showarrow=False, x=0, y=1, yanchor="bottom")
    return chart


def _label(view: PlanView, trip: str | None) -> str:
    return "Stock" if trip is None else view.labels[trip]


def _opacity(view: PlanView, inbound: str | None, outbound: str) -> float:
    return max(view.opacity(trip) for trip in (inbound, outbound) if trip is not None)
