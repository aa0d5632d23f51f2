"""A sweep as a curve for each measure, and as cost parts. A mark's `customdata` is its point's index."""

import math
import textwrap
from collections.abc import Sequence
from itertools import groupby, pairwise

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from solver.case.settings import Settings
from solver.figures.measure_axes import CLICK, axis_format, axis_title
from solver.figures.palette import BAD, NEUTRAL, chart_text, series_colour, styled
from solver.plan.measures import MEASURES, Measure
from solver.plan.summary import COST_LABELS
from solver.plan.violation import TOLERANCE
from solver.studies.findings import status_in_words, stops_binding_at
from solver.studies.sweep import SweepPoint
from solver.studies.variations import Value, Variation

MOST_ACROSS = 3
MOST_TICKS = 8


class _Axis:
    """Where the values lie: on a scale if all are numbers, otherwise side by side."""

    def __init__(self, variation: Variation, values: Sequence[Value], settings: Settings) -> None:
        self.on_scale = variation.numeric and None not in values
        distinct = list(dict.fromkeys(values))
        if variation.numeric:
            distinct.sort(key=lambda value: math.inf if value is None else float(value))
        self.place = {v: float(v or 0) if self.on_scale else index for index, v in enumerate(distinct)}
        self.label = {value: chart_text(variation.show(value, settings)) for value in distinct}
        places = list(self.place.values())
        margin = ((places[-1] - places[0]) * 0.06 or 1.0) if self.on_scale else 0.6
        self.range = places[0] - margin, places[-1] + margin
        self.title = axis_title(variation.label, variation.unit if self.on_scale else "", settings)
        self._kind = variation.kind

    def layout(self) -> dict[str, object]:
        layout: dict[str, object] = {"range": self.range, "title": self.title, "showgrid": False}
        if self.on_scale and self._kind not in ("time", "count"):
            return layout | {
                "tickformat": ".0%" if self._kind == "share" else ",~r",
                "tickprefix": "×" * (self._kind == "factor"),
            }
        shown = list(self.place)[:: math.ceil(len(self.place) / MOST_TICKS)]
        labels = [
            "<br>".join(textwrap.wrap(self.label[value], 16, break_long_words=False)) for value in shown
        ]
        return layout | {"tickvals": [self.place[value] for value in shown], "ticktext": labels}


def sweep_curves(
    variation: Variation,
    values: Sequence[Value],
    points: Sequence[SweepPoint],
    measures: Sequence[str],
    height: int,
    other: Sequence[SweepPoint] = (),
    names: tuple[str, str] = ("", ""),
) -> go.Figure:
    """`values` are all that were asked for, so that the axes stand still while `points` come in.

    `other` is a second sweep of the same input to overlay, and `names` are those of the two.
    """
    settings = points[0].case.settings
    axis, across = (
        _Axis(variation, [*values, *(point.value for point in other)], settings),
        min(MOST_ACROSS, len(measures)),
    )
    rows = math.ceil(len(measures) / across)
    titles = [f"<b>{axis_title(MEASURES[key].label, MEASURES[key].unit, settings)}</b>" for key in measures]
    figure = make_subplots(
        rows, across, subplot_titles=titles, horizontal_spacing=0.07, vertical_spacing=0.3 / rows
    )
    figure.update_annotations(font_size=14)
    ordered = sorted(enumerate(points), key=lambda entry: axis.place[entry[1].value])
    binding = stops_binding_at(variation, points) if axis.on_scale else None
    for index, key in enumerate(measures):
        cell = {"row": index // across + 1, "col": index % across + 1}
        overlaid = _add_overlay(figure, cell, axis, other, MEASURES[key], names[1]) if other else []
        _add_measure(
            figure,
            cell,
            axis,
            ordered,
            MEASURES[key],
            series_colour(0 if other else index),
            overlaid,
            names[0],
        )
        _shade_no_plan(figure, cell, axis, [point for _, point in ordered])
        if binding is not None and axis.range[0] < binding < axis.range[1]:
            figure.add_vline(binding, line={"color": NEUTRAL, "dash": "dot", "width": 1.5}, **cell)
            if index == 0:
                # In the margin below the curve.
                along = (binding - axis.range[0]) / (axis.range[1] - axis.range[0])
                side = "left" if along < (0.75 if variation.looser > 0 else 0.25) else "right"
                at = {"x": binding, "y": 0.02, "yref": "y domain", "xanchor": side}
                figure.add_annotation(text="stops binding", showarrow=False, font_size=12, **at)
    figure.update_xaxes(axis.layout())
    figure = styled(figure, height * rows)
    if other:
        # Below the axes' titles, since the measures' names are above.
        figure.update_layout(legend={"yref": "container", "y": 0, "yanchor": "bottom"}, margin_b=90)
    return figure.update_layout(showlegend=bool(other), hovermode="closest", dragmode=False)


def _add_overlay(
    figure: go.Figure,
    cell: dict[str, int],
    axis: _Axis,
    points: Sequence[SweepPoint],
    measure: Measure,
    name: str,
) -> list[float]:
    """Returns the heights that the axis must take in."""
    ordered = sorted(points, key=lambda point: axis.place[point.value])
    heights = [p.result.measures[measure.key] if p.result.evaluation.feasible else None for p in ordered]
    drawing = {
        "x": [axis.place[point.value] for point in ordered],
        "y": heights,
        "name": chart_text(name),
        "showlegend": _is_first(cell),
        "legendrank": 2000,
        "hovertext": [f"{chart_text(name)}<br>{_hover(axis, point, measure)}" for point in ordered],
        "hoverinfo": "text",
    }
    line, marker = {"color": series_colour(1), "dash": "dash"}, {"symbol": "diamond-open", "size": 14}
    mode = "lines+markers" if axis.on_scale else "markers"
    figure.add_trace(go.Scatter(mode=mode, line=line, marker=marker, **drawing), **cell)
    return [height for height in heights if height is not None]


def _is_first(cell: dict[str, int]) -> bool:
    return cell["row"] == cell["col"] == 1


def _add_measure(
    figure: go.Figure,
    cell: dict[str, int],
    axis: _Axis,
    ordered: Sequence[tuple[int, SweepPoint]],
    measure: Measure,
    colour: str,
    overlaid: Sequence[float],
    name: str,
) -> None:
    def marks(entries: Sequence[tuple[int, SweepPoint]]) -> dict[str, object]:
        return {
            "x": [axis.place[point.value] for _, point in entries],
            "customdata": [index for index, _ in entries],
            "hovertext": [_hover(axis, point, measure) for _, point in entries],
            "hovertemplate": "%{hovertext}<br>" + CLICK,
        }

    heights = [p.result.measures[measure.key] if p.result.evaluation.feasible else None for _, p in ordered]
    known = [*overlaid, *(height for height in heights if height is not None)]
    low, high = min(known, default=0.0), max(known, default=1.0)
    if axis.on_scale:
        span = max(high - low, 0.05 * abs(high)) or 1.0
        bottom, top = low - 0.25 * span, high + 0.2 * span
        curve = go.Scatter(
            y=heights, mode="lines+markers", marker_size=10, line_color=colour, **marks(ordered)
        )
    else:
        bottom, top = 0.0, 1.2 * high or 1.0
        texts = [
            "" if h is None else chart_text(measure.show(h, ordered[0][1].case.settings)) for h in heights
        ]
        curve = go.Bar(
            y=heights, text=texts, textposition="outside", width=0.55, marker_color=colour, **marks(ordered)
        )
    figure.add_trace(curve.update(name=chart_text(name), showlegend=_is_first(cell)), **cell)
    failed = [entry for entry, height in zip(ordered, heights, strict=True) if height is None]
    cross = {"symbol": "x", "size": 11, "color": BAD}
    level = [bottom + 0.06 * (top - bottom)] * len(failed)
    figure.add_trace(
        go.Scatter(y=level, mode="markers", marker=cross, showlegend=False, **marks(failed)), **cell
    )
    figure.update_yaxes(range=(bottom, top), visible=bool(known), **axis_format(measure), **cell)


def _hover(axis: _Axis, point: SweepPoint, measure: Measure) -> str:
    result, lines = point.result, [f"<b>{axis.label[point.value]}</b>: {status_in_words(point.result)}"]
    if result.evaluation.feasible:
        lines.append(
            chart_text(f"{measure.label} {measure.show(result.measures[measure.key], point.case.settings)}")
        )
    return "<br>".join(lines)


def _shade_no_plan(
    figure: go.Figure, cell: dict[str, int], axis: _Axis, ordered: Sequence[SweepPoint]
) -> None:
    """Each run of values without a plan, up to halfway to its neighbours."""
    places = list(axis.place.values())
    edges = [axis.range[0], *((a + b) / 2 for a, b in pairwise(places)), axis.range[1]]
    for feasible, group in groupby(ordered, key=lambda point: point.result.evaluation.feasible):
        if not feasible:
            run = [places.index(axis.place[point.value]) for point in group]
            label = {"text": "no plan", "font": {"color": BAD, "size": 12}}
            shade = {"fillcolor": BAD, "opacity": 0.1, "line_width": 0, "layer": "below"}
            figure.add_vrect(
                edges[run[0]],
                edges[run[-1] + 1],
                annotation=label,
                annotation_position="top left",
                **shade,
                **cell,
            )


def cost_part_bars(variation: Variation, points: Sequence[SweepPoint], height: int) -> go.Figure:
    settings = points[0].case.settings
    planned = [(index, point) for index, point in enumerate(points) if point.result.evaluation.feasible]
    axis, figure = _Axis(variation, [point.value for _, point in planned], settings), go.Figure()
    planned.sort(key=lambda entry: axis.place[entry[1].value])
    for colour, (part, label) in enumerate(COST_LABELS.items()):
        amounts = [point.result.evaluation.costs[part] for _, point in planned]
        if max(amounts) > TOLERANCE:
            figure.add_bar(
                x=list(range(len(planned))),
                y=amounts,
                name=label,
                marker_color=series_colour(colour),
                customdata=[index for index, _ in planned],
                hovertext=[chart_text(f"{label} {MEASURES['cost'].show(a, settings)}") for a in amounts],
                hovertemplate="%{hovertext}<br>" + CLICK,
            )
    labels = [axis.label[point.value] for _, point in planned]
    figure.update_xaxes(
        title=chart_text(variation.label), tickvals=list(range(len(planned))), ticktext=labels
    )
    figure.update_yaxes(title=axis_title("Cost", "money", settings), **axis_format(MEASURES["cost"]))
    figure.update_layout(
        barmode="stack", bargap=0.45, showlegend=True, legend_traceorder="normal", dragmode=False
    )
    return styled(figure, height)
