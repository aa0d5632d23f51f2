"""Where the money goes."""

import plotly.graph_objects as go

from solver.figures.palette import ACCENT, chart_text, styled
from solver.figures.plan_view import PlanView
from solver.plan.summary import cost_lines
from solver.wording import money, percent


def cost_breakdown(view: PlanView) -> go.Figure:
    """The parts that cost anything, dearest on top."""
    parts, currency = dict(cost_lines(view.result.evaluation)), view.case.settings.currency
    total = sum(parts.values())
    bars = go.Bar(
        orientation="h",
        y=list(parts),
        x=list(parts.values()),
        text=[chart_text(f"{money(cost, currency)} · {percent(cost / total)}") for cost in parts.values()],
        textposition="outside",
        cliponaxis=False,
        marker_color=ACCENT,
        hoverinfo="skip",
    )
    chart = styled(go.Figure(bars), height=40 + 42 * max(len(parts), 2))
    chart.update_xaxes(visible=False, range=[0, 1.35 * max(parts.values(), default=1)], fixedrange=True)
    chart.update_yaxes(fixedrange=True, autorange="reversed")
    return chart.update_layout(barcornerradius=3, margin_t=8)
