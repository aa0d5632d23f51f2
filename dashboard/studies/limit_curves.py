"""The freshness, budget and CO₂ curves side by side, and the offer to draw them on an empty page."""

from collections.abc import Sequence
from functools import partial
from typing import Literal

import streamlit as st

from dashboard import state
from dashboard.studies import running as studies
from dashboard.studies.points import show_actions, show_clickable
from dashboard.text import bullets, plain
from dashboard.window import window_size
from solver.figures.sweep_curves import sweep_curves
from solver.plan.measures import MEASURE_OF_OBJECTIVE, Measure
from solver.plan.summary import title
from solver.reports.study_page import StudyPage, sweep_bars
from solver.store.studies import Study
from solver.studies.findings import findings, what_blocks
from solver.studies.found_ranges import limits_to_draw, points_by_limit
from solver.studies.sweep import SweepPoint
from solver.studies.variations import THREE_LIMITS, Variation, variations

NAMES = {"min_freshness": "freshness", "budget": "budget", "max_co2_kg": "CO₂"}
# Pixels of the window above and below the curves.
AROUND = 520


def is_of_limits(study: Study) -> bool:
    return study.saved.kind == "sweep" and study.arguments["variation"].name == THREE_LIMITS


def curves_in_words(limits: Sequence[str]) -> str:
    *first, last = (NAMES[name] for name in limits)
    return f"{', '.join(first)} and {last} curves" if first else f"{last} curve"


def show_draw_button(seconds: float, is_offer: bool = False) -> None:
    case = state.current_case()
    curves = curves_in_words(limits_to_draw(case))

    kind: Literal["primary", "tertiary"] = "primary" if is_offer else "tertiary"
    if st.button(f"Draw the {curves}", "draw-limits", type=kind, icon=":material/show_chart:"):
        effort, variation = studies.effort_for(case, seconds), variations(case)[THREE_LIMITS]
        studies.start_study("sweep", curves, case, effort=effort, variation=variation, values=[])
        st.rerun()


def show_offer(seconds: float, otherwise: str) -> None:
    with st.container(key="study-offer", border=True, horizontal_alignment="center"):
        st.space("small")
        name = plain(title(state.current_case()))
        st.markdown(f"#### {name}: what do tighter limits cost?", text_alignment="center")
        st.markdown(
            f"In about {seconds:g} seconds, each limit is tightened as far as a plan can be found. "
            "A click on a point opens its plan.",
            text_alignment="center",
        )
        show_draw_button(seconds, is_offer=True)
        st.caption(otherwise, text_alignment="center")
        st.space("small")


def show_limit_curves(study: Study) -> None:
    sweeps = points_by_limit(study.case, study.outcome)
    studies.show_subject(study, curves_in_words(limits_to_draw(study.case)))
    height = min(max(window_size()[1] - AROUND, 260), 420)
    for column, (variation, points) in zip(st.columns(len(sweeps)), sweeps, strict=True):
        with column:
            values = [point.value for point in points]
            curve = sweep_curves(variation, values, points, [_aim(points).key], height)
            show_clickable(study, curve, f"curve-{variation.name}", points, _names(variation, points))
            if study.finished:
                with st.container(key=f"findings-{variation.name}"):
                    st.markdown(bullets(_found(variation, points)))
    names = [name for sweep in sweeps for name in _names(*sweep)]
    show_actions(study, "sweep", study.outcome, names, partial(_page, study))


def _aim(points: Sequence[SweepPoint]) -> Measure:
    return MEASURE_OF_OBJECTIVE[points[0].case.settings.objective]


def _names(variation: Variation, points: Sequence[SweepPoint]) -> list[str]:
    return [variation.change_in_words(point.value, point.case.settings) for point in points]


def _found(variation: Variation, points: Sequence[SweepPoint]) -> list[str]:
    return [*findings(variation, points), *what_blocks(variation, points)[:1]]


def _page(study: Study) -> StudyPage:
    sweeps = points_by_limit(study.case, study.outcome)
    bars = {
        f"{variation.label}: {_aim(points).label}": sweep_bars(variation, points, _aim(points))
        for variation, points in sweeps
    }
    found = [line for sweep in sweeps for line in _found(*sweep)]
    return StudyPage(title(study.case), curves_in_words(limits_to_draw(study.case)), found, bars=bars)
