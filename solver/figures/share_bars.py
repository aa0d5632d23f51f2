"""Bars against a full 100%: how much of each limit the plan uses, and how full each trip is."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from solver.figures.palette import ACCENT, BAD, NEUTRAL, WARNING, chart_text, styled, translucent
from solver.figures.plan_view import PlanView
from solver.figures.topic_tables import fullest_limit
from solver.plan.measures import MEASURES, trip_fill
from solver.plan.violation import TOLERANCE
from solver.wording import apart, duration, figure, percent

NEARLY_USED = 0.95
ROW_PIXELS = 24


class Share(NamedTuple):
    label: str
    share: float
    text: str
    colour: str


def limit_shares(view: PlanView) -> list[Share]:
    """One for each limit that the case sets, and for the fleet, which is always one."""
    return [*_caps(view), *_freshness(view), *_floor(view), _fleet(view)]


def limits_used(view: PlanView) -> go.Figure:
    return _chart(limit_shares(view))


def truck_fill(view: PlanView) -> go.Figure:
    shares = []
    for (vehicle, _), rota in view.trucks.items():
        truck = view.case.vehicle[vehicle]
        for figures in rota:
            share, limit = (
                fullest_limit(view.case, truck, figures)
                if view.has_load_rules
                else (trip_fill(truck, figures), view.load_text(truck.limits["capacity"]))
            )
            name, text = figures.trip.id, f"{percent(share)} of {limit}"
            colour = translucent(view.colour(name), view.opacity(name))
            shares.append(Share(view.labels[name], share, text, colour))
    return _chart(shares)


def _caps(view: PlanView) -> Iterator[Share]:
    settings = view.case.settings
    for measure in MEASURES.values():
        cap = getattr(settings, measure.limit) if measure.limit and not measure.more_is_better else None
        if cap is not None:
            value = view.result.measures[measure.key]
            label = "Budget" if measure.limit == "budget" else measure.label
            yield _used(
                label, value, cap, f"{measure.show(value, settings)} of {measure.show(cap, settings)}"
            )


def _freshness(view: PlanView) -> Iterator[Share]:
    """For the lot that has used most of the ageing that its floor allows."""
    ageing = [
        (item.freshness, view.case.freshness_floor(item.order)) for item in view.lots if item.product.ages
    ]
    if any(floor or freshness < 0 for freshness, floor in ageing):
        freshness, floor = max(ageing, key=lambda pair: (1 - pair[0]) / max(1 - pair[1], TOLERANCE))
        left, needed = (
            apart(percent, freshness, floor)
            if freshness < floor - TOLERANCE
            else (percent(freshness), percent(floor))
        )
        yield _used("Freshness", 1 - freshness, 1 - floor, f"{left}, needs {needed}")


def _floor(view: PlanView) -> Iterator[Share]:
    settings, peak = view.case.settings, view.result.measures["peak_floor_load"]
    if (most := settings.max_floor_load) is not None:
        yield _used("Floor", peak, most, f"{figure(peak)} of {view.load_text(most)}")
    if (most := settings.max_dwell_min) is not None:
        stay = max((item.holding_min for item in view.lots if item.lot.inbound), default=0.0)
        yield _used("Time on the dock", stay, most, f"{duration(stay)} of {duration(most)}")


def _fleet(view: PlanView) -> Share:
    used, owned = len(view.trucks), sum(vehicle.count for vehicle in view.case.vehicles)
    return Share("Trucks", used / max(owned, 1), f"{used:,} of {owned:,}", ACCENT)


def _used(label: str, value: float, cap: float, text: str) -> Share:
    share = value / cap if cap else float(value > TOLERANCE)
    colour = BAD if value > cap + TOLERANCE else WARNING if share >= NEARLY_USED else ACCENT
    return Share(label, share, text, colour)


def _chart(shares: Sequence[Share]) -> go.Figure:
    rows = list(range(len(shares)))
    bar = {"y": rows, "orientation": "h", "width": 0.45, "hoverinfo": "skip"}
    track = go.Bar(x=[1] * len(rows), marker_color=translucent(NEUTRAL, 0.22), yaxis="y2", **bar)
    used = go.Bar(x=[min(row.share, 1) for row in shares], marker_color=[row.colour for row in shares], **bar)
    chart = styled(go.Figure([track, used]), height=max(ROW_PIXELS * len(rows), 10))
    axis = {"tickvals": rows, "range": [len(rows) - 0.5, -0.5], "fixedrange": True, "automargin": True}
    axis |= {"showgrid": False, "zeroline": False, "ticklabelstandoff": 6}
    return chart.update_layout(
        barmode="overlay",
        barcornerradius=6,
        showlegend=False,
        margin={"t": 0, "b": 0, "l": 0, "r": 0},
        xaxis={"visible": False, "range": [0, 1], "fixedrange": True},
        yaxis={"ticktext": [chart_text(row.label) for row in shares], "overlaying": "y2", **axis},
        yaxis2={"ticktext": [chart_text(row.text) for row in shares], "side": "right", **axis},
    )
