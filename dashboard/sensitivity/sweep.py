"""The Sensitivity page's curves: one input, several values, a plan for each."""

from collections.abc import Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard import state
from dashboard.studies import running as studies
from dashboard.studies.kept import choose_overlay, marked_name, show_studies
from dashboard.studies.limit_curves import is_of_limits, show_draw_button, show_limit_curves, show_offer
from dashboard.studies.papers import printed, show_paper_findings
from dashboard.studies.points import show_actions, show_clickable
from dashboard.text import bullets, plain, show_problems
from dashboard.window import window_size
from dashboard.workspace import prefer, preferred, recall, remember
from solver.case.model import Case
from solver.case.problems import InputError
from solver.figures.sweep_curves import cost_part_bars, sweep_curves
from solver.plan.fronts import mid_sentence
from solver.plan.measures import MEASURES
from solver.plan.summary import title
from solver.reports.study_page import StudyPage, sweep_bars
from solver.store.studies import Study
from solver.studies.findings import findings, offered_measures, status_in_words, telling_measures, what_blocks
from solver.studies.found_ranges import finds_its_range
from solver.studies.paper_studies import PAPER_STUDIES, PAPER_STUDY
from solver.studies.ranges import suggested_values
from solver.studies.sweep import SweepPoint, varied_cases
from solver.studies.value_lists import split_values
from solver.studies.variations import Value, Variation, variations
from solver.wording import counted

MEASURES_KEY = "sweep:measures"
VALUES_HELP = "With a comma and a space between. A factor of 1 is the case as it is."
FOUND_RANGE = "Found when you press Run, or type your own"
# Pixels of the window above and below the curves.
AROUND = 520
SENTENCES = 150


def show_sweep() -> None:
    seconds, beside = _show_controls(state.current_case())
    _show_paper_studies(seconds)
    study = show_studies("sweep")
    if study is None or (study.finished and not study.outcome):
        show_offer(
            seconds, "Or choose any input above and press **Run**, or pick one of the papers' findings."
        )
        return
    with beside:
        show_draw_button(seconds)
    if not study.outcome:
        st.skeleton(height=300)
    elif is_of_limits(study):
        show_limit_curves(study)
    else:
        _show_points(study)


def _show_controls(case: Case) -> tuple[float, DeltaGenerator]:
    """Returns the seconds chosen, and the row that says how the values were read."""
    known = {name: variation for name, variation in variations(case).items() if variation.offered}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = studies.choose(
            "Input", "sweep-input", list(known), "budget", lambda n: known[n].label, width=250
        )
        variation = known[name]
        given = _choose_values(case, variation)
        seconds = studies.choose_seconds("sweep")
        run = st.button("Run", key="run-sweep", type="primary", icon=":material/play_arrow:")
    reading = st.container(key="sweep-reading", horizontal=True, vertical_alignment="center")
    with reading:
        try:
            values = _read(case, variation, given)
        except InputError as error:
            show_problems(error.problems)
            return seconds, reading
        shown = " · ".join(variation.show(value, case.settings) for value in values)
        st.caption(
            f"{counted(len(values), 'value')}: {plain(shown)}"
            if values
            else "The values will run from the tightest that has a plan to one with room to spare."
        )
    if run:
        _start(case, variation, values, seconds)
    return seconds, reading


def _read(case: Case, variation: Variation, given: str | list[Value]) -> list[Value]:
    if isinstance(given, str):
        given = [part for part in split_values(given, variation) if part.strip()]
    if not given and finds_its_range(variation):
        return []
    # Kept, because reading a value builds its case.
    asked = case, variation.name, given
    if st.session_state.get("sweep:read", (None,))[0] != asked:
        values = list(dict.fromkeys(value for value, _ in varied_cases(case, variation, given)))
        st.session_state["sweep:read"] = asked, values
    return st.session_state["sweep:read"][1]


def _choose_values(case: Case, variation: Variation) -> str | list[Value]:
    shown = state.current_plan()
    fits = shown and shown.case.orders == case.orders
    suggested = suggested_values(case, variation, shown.result.measures if shown and fits else None)
    if not variation.numeric:
        labels = {variation.show(value, case.settings): value for value in suggested}
        return [labels[label] for label in st.multiselect("Values", list(labels), list(labels))]
    # What the planner has typed outlasts a new suggestion, but not a move to another case.
    kept_as, suggestion = f"sweep:values:{variation.name}", ", ".join(map(variation.typed, suggested))
    key = f"{kept_as}:{state.saved_case().id}"
    unit = {"money": case.settings.currency}.get(variation.unit, variation.unit)
    st.session_state[key] = recall(kept_as) or suggestion
    return st.text_input(
        f"Values ({plain(unit)})" if unit else "Values",
        key=key,
        help=VALUES_HELP,
        placeholder=FOUND_RANGE if finds_its_range(variation) else None,
        on_change=lambda: remember(kept_as, st.session_state[key].strip()),
    )


def _show_paper_studies(seconds: float) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption("The papers' findings:", width="content")
        for paper in PAPER_STUDIES:
            if st.button(paper.title, help=f"{paper.question} It runs on the sample `{paper.sample}`."):
                case, variation = paper.load()
                _start(case, variation, list(paper.values), seconds, paper=paper.title)


def _start(case: Case, variation: Variation, values: list[Value], seconds: float, **more: str) -> None:
    question = mid_sentence(variation.label)
    if values and variation.numeric:
        question += " " + " to ".join(
            dict.fromkeys(variation.show(values[at], case.settings) for at in (0, -1))
        )
    effort = studies.effort_for(case, seconds)
    studies.start_study("sweep", question, case, effort=effort, variation=variation, values=values, **more)


def _paper_findings(study: Study) -> dict[str, str]:
    paper = PAPER_STUDY.get(study.arguments.get("paper", ""))
    return paper.findings(study.arguments["variation"], study.outcome) if paper else {}


def _show_points(study: Study) -> None:
    variation, points, settings = study.arguments["variation"], study.outcome, study.case.settings
    names = [variation.change_in_words(point.value, settings) for point in points]
    with st.container(horizontal=True, vertical_alignment="center"):
        studies.show_subject(study, mid_sentence(variation.label))
        other = choose_overlay(study, lambda other: _misfit(variation, other))
        measures = _choose_measures(study, variation, points)
    # Always there, so that the curves keep their identity when the sentences come.
    with st.container():
        if study.finished and (found := _paper_findings(study)):
            show_paper_findings(found)
    height = min(max(window_size()[1] - AROUND - SENTENCES * ("paper" in study.arguments), 250), 480)
    overlaid, legend = (
        other.outcome if other else (),
        (marked_name(study.saved), marked_name((other or study).saved)),
    )
    values = study.arguments["values"] or [point.value for point in points]
    curves = sweep_curves(variation, values, points, measures, height, overlaid, legend)
    show_clickable(study, curves, "sweep-curves", points, names)
    if study.finished:
        with st.container(key="findings"):
            st.markdown(bullets(findings(variation, points)))
    if "cost" in measures and any(point.result.evaluation.feasible for point in points):
        st.markdown("**Where the money goes**")
        show_clickable(study, cost_part_bars(variation, points, 320), "sweep-costs", points, names)
    st.dataframe([_row(variation, point, measures) for point in points], hide_index=True)
    if reasons := what_blocks(variation, points):
        st.markdown(f"**What blocks a plan**\n{bullets(reasons)}")
    show_actions(study, "sweep", points, names, partial(_page, study, measures))


def _page(study: Study, measures: Sequence[str]) -> StudyPage:
    variation, points = study.arguments["variation"], study.outcome
    rows = [_row(variation, point, measures) for point in points]
    bars = {MEASURES[key].label: sweep_bars(variation, points, MEASURES[key]) for key in measures[:2]}
    found = printed(paper) if (paper := _paper_findings(study)) else []
    found += [*findings(variation, points), *what_blocks(variation, points)]
    return StudyPage(title(study.case), f"the effect of {mid_sentence(variation.label)}", found, rows, bars)


def _misfit(variation: Variation, other: Study) -> str | None:
    varied = other.arguments["variation"]
    return None if varied.name == variation.name else f"it varies {mid_sentence(varied.label)}"


def _choose_measures(study: Study, variation: Variation, points: Sequence[SweepPoint]) -> list[str]:
    usual = [measure.key for measure in telling_measures(study.case, variation, points)][:3]
    if paper := PAPER_STUDY.get(study.arguments.get("paper", "")):
        usual = list(paper.measures)
    key = f"{MEASURES_KEY}:{study.saved.id}"
    offered = {*offered_measures([study.case, points[0].case]), *usual, *(preferred(key) or ())}
    with st.popover("Measures to plot", icon=":material/tune:"):
        chosen = st.pills(
            "Measures",
            [name for name in MEASURES if name in offered],
            selection_mode="multi",
            format_func=lambda k: MEASURES[k].label,
            default=preferred(key) or usual,
            key=key,
            on_change=lambda: prefer(key, st.session_state[key]),
            width=420,
        )
    return chosen or usual


def _row(variation: Variation, point: SweepPoint, measures: Sequence[str]) -> dict[str, str]:
    settings, result = point.case.settings, point.result
    feasible = result.evaluation.feasible
    figures = {
        MEASURES[key].label: MEASURES[key].show(result.measures[key], settings) if feasible else "–"
        for key in measures
    }
    standing = status_in_words(result).capitalize()
    return {variation.label: variation.show(point.value, settings), **figures, "Standing": standing}
