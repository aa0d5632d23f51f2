"""A study or a comparison of scenarios as a printed page, in the style of the savings page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.case.settings import Settings
from solver.figures.palette import series_colour
from solver.figures.plan_view import PlanView
from solver.figures.site_positions import site_positions
from solver.plan.fronts import Objectives
from solver.plan.measures import MEASURE_OF_OBJECTIVE, Measure
from solver.reports.printed.route_sketch import HALF_WIDTH, route_sketch
from solver.reports.printed.templates import render
from solver.result import Result
from solver.roads.shapes import Shapes
from solver.studies.sweep import SweepPoint
from solver.studies.variations import Variation

MAP_HEIGHT = 230
LEFT, RIGHT, TOP, BOTTOM = 100, 670, 30, 260
TICKS = 4


class Bar(NamedTuple):
    label: str
    value: float | None
    """None where there is no plan."""
    text: str


class Fronts(NamedTuple):
    objectives: Objectives
    settings: Settings
    named: Mapping[str, Sequence[Result]]


@dataclass(frozen=True)
class StudyPage:
    title: str
    question: str
    findings: Sequence[str] = ()
    rows: Sequence[Mapping[str, str]] = ()
    bars: Mapping[str, Sequence[Bar]] = field(default_factory=dict)
    """A chart under each heading."""
    fronts: Fronts | None = None
    maps: Mapping[str, PlanView] = field(default_factory=dict)
    shapes: Mapping[str, Shapes] = field(default_factory=dict)
    """For those maps whose routes follow the roads."""


def study_page(page: StudyPage, marks: Sequence[str] = ()) -> bytes:
    return render(
        "frame.html",
        sheet="study_sheet.html",
        title=f"{page.title}: {page.question}",
        page=page,
        marks=marks,
        bars={heading: _placed(bars) for heading, bars in page.bars.items()},
        plot=page.fronts and _plot(page.fronts),
        maps={
            name: route_sketch(
                view,
                site_positions(view.case),
                page.shapes.get(name, {}),
                _deliveries(view),
                MAP_HEIGHT,
                (),
                HALF_WIDTH,
            )
            for name, view in page.maps.items()
        },
    )


def sweep_bars(variation: Variation, points: Sequence[SweepPoint], measure: Measure) -> list[Bar]:
    bars = []
    for point in points:
        settings, value = point.case.settings, point.result.measures[measure.key]
        shown = (
            (value, measure.show(value, settings)) if point.result.evaluation.feasible else (None, "no plan")
        )
        bars.append(Bar(variation.show(point.value, settings), *shown))
    return bars


def _deliveries(view: PlanView) -> list[str]:
    return [name for name, figures in view.trips.items() if figures.trip.kind == "delivery"]


def _placed(bars: Sequence[Bar]) -> list[tuple[Bar, float, float]]:
    """Each with its left edge and its width, in per cent. All of them start at zero."""
    values = [bar.value or 0.0 for bar in bars]
    least, most = min([0.0, *values]), max([0.0, *values])
    scale = 100 / (most - least or 1.0)
    return [
        (bar, round(scale * (min(value, 0.0) - least), 1), round(scale * abs(value), 1))
        for bar, value in zip(bars, values, strict=True)
    ]


def _plot(fronts: Fronts) -> dict[str, object]:
    results = [result for front in fronts.named.values() for result in front]
    axes, places = [], []
    for objective, (start, end) in zip(fronts.objectives, ((LEFT, RIGHT), (BOTTOM, TOP)), strict=True):
        measure = MEASURE_OF_OBJECTIVE[objective]
        values = [result.measures[measure.key] for result in results]
        least, span = min(values), max(values) - min(values)
        steps = [step / TICKS for step in range(TICKS + 1 if span else 1)]
        ticks = [
            (start + (end - start) * step, measure.show(least + span * step, fronts.settings))
            for step in steps
        ]
        axes.append((measure.label, ticks))
        places.append([round(start + (end - start) * (value - least) / (span or 1.0), 1) for value in values])
    points = zip(*places, strict=True)
    series = [
        (name, series_colour(index), [next(points) for _ in front])
        for index, (name, front) in enumerate(fronts.named.items())
    ]
    return {"x": axes[0], "y": axes[1], "series": series, "box": (LEFT, RIGHT, TOP, BOTTOM)}
