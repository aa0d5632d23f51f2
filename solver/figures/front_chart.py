"""A Pareto front with its knee. A mark's `customdata` is its plan's index."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from solver.case.settings import Settings
from solver.figures.measure_axes import CLICK, axis_format, axis_title
from solver.figures.palette import ACCENT, NEUTRAL, WARNING, chart_text, series_colour, styled
from solver.plan.fronts import Objectives, knee, objective_vector, step_in_words
from solver.plan.measures import MEASURE_OF_OBJECTIVE
from solver.result import Result

LABEL_ROOM = 0.035
"""The share of an axis that a point's number takes up."""


def front_chart(
    objectives: Objectives,
    settings: Settings,
    front: Sequence[Result],
    current: Mapping[str, float] | None,
    height: int,
    other: Sequence[Result] = (),
    names: tuple[str, str] = ("", ""),
) -> go.Figure:
    """`current` has the measures of the plan on screen, if that is for the same case.

    `other` is a second front to overlay, and `names` are those of the two.
    """
    across, up = (MEASURE_OF_OBJECTIVE[name] for name in objectives)
    xs, ys = ([result.measures[measure.key] for result in front] for measure in (across, up))
    bend, figure = knee(objectives, front), go.Figure()
    if current:
        figure.add_scatter(
            x=[current[across.key]],
            y=[current[up.key]],
            name="The plan on screen",
            mode="markers",
            marker={"symbol": "diamond-open", "size": 16, "color": NEUTRAL, "line_width": 2},
            hoverinfo="skip",
        )
    if other:
        ordered = sorted(other, key=lambda result: objective_vector(objectives, result.measures))
        figure.add_scatter(
            x=[result.measures[across.key] for result in ordered],
            y=[result.measures[up.key] for result in ordered],
            name=chart_text(names[1]),
            mode="lines+markers",
            line={"shape": "hv", "color": series_colour(1), "width": 1.5, "dash": "dash"},
            marker={"symbol": "square-open", "size": 14},
            hovertext=[
                "<br>".join(map(chart_text, [names[1], *_figures(objectives, settings, result)]))
                for result in ordered
            ],
            hoverinfo="text",
        )
    if bend is not None:
        ring = {"symbol": "circle-open", "size": 24, "color": WARNING, "line_width": 3}
        figure.add_scatter(
            x=[xs[bend]], y=[ys[bend]], name="The knee", mode="markers", marker=ring, hoverinfo="skip"
        )
    figure.add_scatter(
        x=xs,
        y=ys,
        name=chart_text(names[0]) if other else "Plans that no other found beats on both",
        mode="lines+markers+text",
        # In steps: there are no plans between the points.
        line={"shape": "hv", "color": ACCENT, "width": 1.5},
        marker={"size": 11, "color": ACCENT},
        text=_numbers(xs, ys),
        textposition="top right",
        cliponaxis=False,
        customdata=list(range(len(front))),
        hovertext=[_hover(objectives, settings, front, index) for index in range(len(front))],
        hovertemplate="%{hovertext}<br>" + CLICK,
    )
    figure.update_xaxes(title=axis_title(across.label, across.unit, settings), **axis_format(across))
    figure.update_yaxes(title=axis_title(up.label, up.unit, settings), **axis_format(up))
    figure.update_layout(showlegend=True, legend_traceorder="reversed", hovermode="closest", dragmode="zoom")
    return styled(figure, height)


def _numbers(xs: Sequence[float], ys: Sequence[float]) -> list[str]:
    """Blank for a point so near the last numbered one that the two would overlap."""
    numbers, last = ["1"], 0
    for index in range(1, len(xs)):
        if any(abs(at[index] - at[last]) > LABEL_ROOM * abs(at[-1] - at[0]) for at in (xs, ys)):
            last = index
        numbers.append(str(index + 1) if last == index else "")
    return numbers


def _figures(objectives: Objectives, settings: Settings, result: Result) -> list[str]:
    measures = (MEASURE_OF_OBJECTIVE[name] for name in objectives)
    return [f"{m.label} {m.show(result.measures[m.key], settings)}" for m in measures]


def _hover(objectives: Objectives, settings: Settings, front: Sequence[Result], index: int) -> str:
    lines = _figures(objectives, settings, front[index])
    if index:
        lines.append(
            f"From plan {index}: {step_in_words(objectives, settings, front[index - 1], front[index])}"
        )
    return "<br>".join([f"<b>Plan {index + 1}</b>", *map(chart_text, lines)])
