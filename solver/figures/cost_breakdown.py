"""Where the money goes."""

import plotly.graph_objects as go

from solver.figures.palette import ACCENT, chart_text, styled
from solver.figures.plan_view import PlanView
from solver.plan.violation import TOLERANCE
from solver.wording import money, percent

COST_LABELS = {
    "vehicles": "Trucks",
    "driving": "Driving",
    "stops": "Stops",
    "doors": "Doors",
    "transfers": "Transfers",
    "holding": "Holding on the dock",
    "waiting": "Waiting",
    "early": "Arriving early",
    "late": "Arriving late",
    "spoilage": "Spoilage",
    "shortage": "Shortage",
}


def cost_breakdown(view: PlanView) -> go.Figure:
    """The parts that cost anything, largest on top."""
    costs, currency = view.result.evaluation.costs, view.case.settings.currency
    parts = sorted((part for part in costs if costs[part] > TOLERANCE), key=lambda part: costs[part])
    total = sum(costs.values())
    bars = go.Bar(
        orientation="h",
        y=[COST_LABELS[part] for part in parts],
        x=[costs[part] for part in parts],
        text=[chart_text(f"{money(costs[p], currency)} · {percent(costs[p] / total)}") for p in parts],
        textposition="outside",
        marker_color=ACCENT,
        hoverinfo="skip",
    )
    chart = styled(go.Figure(bars), height=60 + 40 * max(len(parts), 2))
    chart.update_xaxes(visible=False, range=[0, 1.3 * max(costs.values()) or 1], fixedrange=True)
    return chart.update_yaxes(fixedrange=True).update_layout(barcornerradius=3, margin_t=8)
