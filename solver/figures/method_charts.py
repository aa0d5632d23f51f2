"""Several methods on one case: their convergence, and their fronts overlaid."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from solver.case.settings import Settings
from solver.figures.measure_axes import axis_format, axis_title
from solver.figures.palette import NEUTRAL, chart_text, series_colour, styled
from solver.plan.fronts import Objectives
from solver.plan.measures import MEASURE_OF_OBJECTIVE, Measure
from solver.studies.comparison import METHOD_NAMES, Trace, Trial
from solver.wording import running_time

# Open shapes of several sizes, so that methods at one point can all be seen.
MARKS = {
    "search": ("circle", 8),
    "exact": ("circle-open", 16),
    "weighted": ("square-open", 18),
    "nsga2": ("diamond-open", 11),
    "moea": ("triangle-up-open", 12),
    "paes": ("x-thin-open", 9),
}
COLOURS = {"search": 0, "exact": 1, "mga": 2, "nsga2": 2, "mga_mip": 3, "moea": 3, "ga": 5, "paes": 5}
OTHER_COLOUR = 6


def convergence_chart(settings: Settings, trials: Sequence[Trial], seconds: float, height: int) -> go.Figure:
    """A line for each trial, from its first plan within the rules; and the bound, where one was proved."""
    aim, figure = MEASURE_OF_OBJECTIVE[settings.objective], go.Figure()
    ends = max([seconds, *(at for trial in trials for at, _ in (*trial.best, *trial.bound))])

    def draw(trace: Trace, name: str, seed: int, line: dict[str, Any]) -> None:
        times, values = zip(*trace, (ends, trace[-1][1]), strict=True)
        hover = [
            f"{chart_text(aim.show(value, settings))} at {running_time(at)}"
            for at, value in zip(times, values, strict=True)
        ]
        _add(figure, name, seed, hover, x=times, y=values, line={"shape": "hv", **line}, marker_size=5)

    for trial in trials:
        line = {"color": _colour(trial.method), "width": 6 if trial.method == "search" else 2}
        draw(trial.best, METHOD_NAMES[trial.method], trial.seed, line)
    for trial in trials:
        # The solver's first bound is often nil, which would squeeze every curve against the top.
        if rising := tuple(step for step in trial.bound if step[1]):
            draw(rising, "Proved bound", trial.seed, {"color": NEUTRAL, "width": 2, "dash": "dash"})
    figure.update_xaxes(title="Seconds", range=[-0.01 * ends, 1.01 * ends], zeroline=False)
    figure.update_yaxes(**_axis(aim, settings))
    return styled(figure, height)


def overlaid_fronts(
    objectives: Objectives, settings: Settings, trials: Sequence[Trial], height: int
) -> go.Figure:
    across, up = measures = [MEASURE_OF_OBJECTIVE[name] for name in objectives]
    figure = go.Figure()
    for trial in trials:
        xs, ys = ([plan.measures[measure.key] for plan in trial.results] for measure in measures)
        hover = [
            "<br>".join(chart_text(f"{m.label} {m.show(plan.measures[m.key], settings)}") for m in measures)
            for plan in trial.results
        ]
        colour, (symbol, size) = _colour(trial.method), MARKS[trial.method]
        line = {"shape": "hv", "color": colour, "width": 1}
        marker = {"symbol": symbol, "size": size, "color": colour, "line": {"color": colour, "width": 2}}
        _add(figure, METHOD_NAMES[trial.method], trial.seed, hover, x=xs, y=ys, line=line, marker=marker)
    figure.update_xaxes(**_axis(across, settings))
    figure.update_yaxes(**_axis(up, settings))
    return styled(figure, height)


def _add(figure: go.Figure, name: str, seed: int, hover: Sequence[str], **drawing: Any) -> None:
    """A method's seeds share one entry in the legend."""
    figure.add_scatter(
        name=name,
        mode="lines+markers",
        legendgroup=name,
        showlegend=all(drawn.name != name for drawn in figure.data),
        hovertext=[f"<b>{name}, seed {seed}</b><br>{text}" for text in hover],
        hoverinfo="text",
        **drawing,
    )
    figure.update_layout(showlegend=True, hovermode="closest")


def _axis(measure: Measure, settings: Settings) -> dict[str, object]:
    return {"title": axis_title(measure.label, measure.unit, settings), **axis_format(measure)}


def _colour(method: str) -> str:
    return series_colour(COLOURS.get(method, OTHER_COLOUR))
