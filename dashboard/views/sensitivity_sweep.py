"""The Sensitivity page's curves: one input, several values, a plan for each."""

from collections.abc import Sequence

import streamlit as st

from dashboard import state
from dashboard.text import bullets, plain, show_problems
from dashboard.views import studies
from dashboard.window import window_size
from dashboard.workspace import recall, remember
from solver.case.model import Case
from solver.case.problems import InputError
from solver.figures.sweep_curves import cost_part_bars, sweep_curves
from solver.plan.measures import MEASURES
from solver.studies.findings import findings, status_in_words, telling_measures, what_blocks
from solver.studies.fronts import mid_sentence
from solver.studies.paper_studies import PAPER_STUDIES
from solver.studies.ranges import suggested_values
from solver.studies.sweep import SweepPoint, varied_cases
from solver.studies.variations import Value, Variation, variations

SLOT = "sweep"
INPUT_KEY, MEASURES_KEY = "sweep:input", "sweep:measures"
VALUES_HELP = "With commas between, and no thousands separators. A factor of 1 is the case as it is."
# Pixels of the window above and below the curves.
AROUND = 470


def show_sweep() -> None:
    seconds = _show_controls(state.current_case())
    _show_paper_studies(seconds)
    study = studies.follow_study(SLOT)
    if study is None:
        st.info(
            "Choose an input and press **Run**, or pick one of the papers' studies. "
            "Each value gets its own plan, and a click on a point opens it.",
            icon=":material/show_chart:",
        )
    elif study.outcome:
        _show_points(study)
    elif not study.finished:
        st.skeleton(height=300)


def _show_controls(case: Case) -> float:
    known = variations(case)
    if st.session_state.get(INPUT_KEY) not in known:
        st.session_state[INPUT_KEY] = recall(INPUT_KEY) if recall(INPUT_KEY) in known else "budget"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            "Input", list(known), format_func=lambda n: known[n].label, key=INPUT_KEY, width=250
        )
        variation = known[studies.kept(INPUT_KEY, name)]
        values = _choose_values(case, variation)
        seconds = studies.choose_seconds(SLOT)
        run = st.button("Run", key="run-sweep", type="primary", icon=":material/play_arrow:")
    if run:
        try:
            _start(case, variation, values, seconds)
        except InputError as error:
            show_problems(error.problems)
    return seconds


def _choose_values(case: Case, variation: Variation) -> list[Value]:
    shown = state.current_plan()
    fits = shown and shown.case.orders == case.orders
    suggested = suggested_values(case, variation, shown.result.measures if shown and fits else None)
    if not variation.numeric:
        labels = {variation.show(value, case.settings): value for value in suggested}
        return [labels[label] for label in st.multiselect("Values", list(labels), list(labels))]
    # What the planner has typed outlasts a new suggestion, but not a move to another case.
    key, suggestion = (
        f"sweep:values:{case.settings.name}:{variation.name}",
        ", ".join(map(variation.typed, suggested)),
    )
    unit = {"money": case.settings.currency}.get(variation.unit, variation.unit)
    st.session_state[key] = recall(key) or suggestion
    text = st.text_input(
        f"Values ({plain(unit)})" if unit else "Values",
        key=key,
        help=VALUES_HELP,
        on_change=lambda: remember(key, st.session_state[key].strip()),
    )
    return [part for part in text.split(",") if part.strip()]


def _show_paper_studies(seconds: float) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption("The papers' studies:", width="content")
        for paper in PAPER_STUDIES:
            if st.button(paper.title, help=paper.question):
                _start(*paper.load(), paper.values, seconds, paper.measures)


def _start(
    case: Case, variation: Variation, given: Sequence[Value], seconds: float, measures: Sequence[str] = ()
) -> None:
    values = list(dict.fromkeys(value for value, _ in varied_cases(case, variation, given)))
    studies.start_study(SLOT, "sweep_job", "The sweep", case, seconds, variation=variation, values=values)
    remember(MEASURES_KEY, list(measures))


def _show_points(study: studies.Study) -> None:
    variation, points, settings = study.arguments["variation"], study.outcome, study.case.settings
    names = [f"{variation.label} {variation.show(point.value, settings)}" for point in points]
    with st.container(horizontal=True, vertical_alignment="center"):
        studies.show_subject(study, mid_sentence(variation.label))
        measures = _choose_measures(study, variation, points)
    height = min(max(window_size()[1] - AROUND, 280), 480)
    curves = sweep_curves(variation, study.arguments["values"], points, measures, height)
    studies.show_clickable(curves, "sweep-curves", points, names)
    if study.finished:
        with st.container(key="findings"):
            st.markdown(bullets(findings(variation, points)))
    if "cost" in measures and any(point.result.evaluation.feasible for point in points):
        st.markdown("**Where the money goes**")
        studies.show_clickable(cost_part_bars(variation, points, 320), "sweep-costs", points, names)
    st.dataframe([_row(variation, point, measures) for point in points], hide_index=True)
    if reasons := what_blocks(variation, points):
        st.markdown(f"**What blocks a plan**\n{bullets(reasons)}")
    studies.show_actions(study, "sweep", points, names, variation)


def _choose_measures(study: studies.Study, variation: Variation, points: Sequence[SweepPoint]) -> list[str]:
    usual = [measure.key for measure in telling_measures(study.case, variation, points)][:3]
    key = f"{MEASURES_KEY}:{study.id}"
    st.session_state.setdefault(key, recall(MEASURES_KEY) or usual)
    with st.popover("Measures to plot", icon=":material/tune:"):
        chosen = st.pills(
            "Measures",
            list(MEASURES),
            selection_mode="multi",
            format_func=lambda k: MEASURES[k].label,
            key=key,
            width=420,
        )
    return studies.kept(MEASURES_KEY, chosen) or usual


def _row(variation: Variation, point: SweepPoint, measures: Sequence[str]) -> dict[str, str]:
    settings, result = point.case.settings, point.result
    feasible = result.evaluation.feasible
    figures = {
        MEASURES[key].label: MEASURES[key].show(result.measures[key], settings) if feasible else "–"
        for key in measures
    }
    standing = status_in_words(result).capitalize()
    return {variation.label: variation.show(point.value, settings), **figures, "Standing": standing}
