"""A tornado chart. A bar's `customdata` is its point's index among `Tornado.points`."""

import plotly.graph_objects as go

from solver.figures.measure_axes import CLICK, axis_format, axis_title
from solver.figures.palette import BAD, NEUTRAL, chart_text, series_colour, styled
from solver.plan.fronts import mid_sentence
from solver.plan.measures import MEASURES
from solver.plan.violation import TOLERANCE
from solver.studies.findings import status_in_words
from solver.studies.sweep import SweepPoint
from solver.studies.tornado import Swing, Tornado

ROW_PIXELS = 36


def tornado_chart(study: Tornado, key: str) -> go.Figure:
    settings, measure, swings = study.case.settings, MEASURES[key], study.ranked(key)
    index_of = {id(point): index for index, point in enumerate(study.points)}
    figure = go.Figure()
    for colour, (name, offset) in enumerate((("Input lower", -0.2), ("Input higher", 0.2))):
        entries = [
            (row + offset, swing, point)
            for row, swing in enumerate(swings)
            for point in swing.points
            if (float(point.value or 0) < float(swing.variation.current or 0)) == (offset < 0)
        ]
        changes = [study.change(point, key) for _, _, point in entries]
        labels = [chart_text(_label(study, swing, point, key)) for _, swing, point in entries]
        figure.add_bar(
            orientation="h",
            y=[place for place, _, _ in entries],
            x=[change or 0.0 for change in changes],
            width=0.38,
            name=name,
            marker_color=series_colour(colour),
            text=labels,
            textposition="outside",
            outsidetextfont={"size": 12, "color": [BAD if c is None else NEUTRAL for c in changes]},
            constraintext="none",
            cliponaxis=False,
            customdata=[index_of[id(point)] for _, _, point in entries],
            hovertext=[
                f"<b>{chart_text(swing.variation.label)}</b> {label}"
                for (_, swing, _), label in zip(entries, labels, strict=True)
            ],
            hovertemplate="%{hovertext}<br>" + CLICK,
        )
    reach = 1.45 * max((abs(study.change(point, key) or 0.0) for point in study.points), default=0.0) or 1.0
    base = measure.show(study.base.measures[key], settings)
    title = axis_title(f"Change in {mid_sentence(measure.label)} from {base}", "", settings)
    figure.update_xaxes(title=title, range=(-reach, reach), **axis_format(measure))
    names = [chart_text(swing.variation.label) for swing in swings]
    figure.update_yaxes(
        tickvals=list(range(len(swings))),
        ticktext=names,
        range=(len(swings) - 0.5, -0.5),
        zeroline=False,
        showgrid=False,
    )
    figure.add_vline(0, line={"color": NEUTRAL, "width": 1})
    return styled(figure, 100 + ROW_PIXELS * len(swings)).update_layout(barmode="overlay", dragmode=False)


def _label(study: Tornado, swing: Swing, point: SweepPoint, key: str) -> str:
    return f"{swing.variation.show(point.value, study.case.settings)}: {effect_in_words(study, point, key)}"


def effect_in_words(study: Tornado, point: SweepPoint, key: str) -> str:
    settings, change = study.case.settings, study.change(point, key)
    if change is None:
        return status_in_words(point.result)
    if abs(change) < TOLERANCE:
        return "no change"
    return ("+" if change > 0 else "−") + MEASURES[key].show(abs(change), settings)
