"""The Sensitivity page's tornado chart: which inputs matter most?"""

from functools import partial

import streamlit as st

from dashboard import state
from dashboard.studies import running as studies
from dashboard.studies.kept import show_studies
from dashboard.studies.points import show_actions, show_clickable
from dashboard.text import plain
from solver.figures.tornado_chart import effect_in_words, tornado_chart
from solver.plan.fronts import mid_sentence
from solver.plan.measures import MEASURE_OF_OBJECTIVE
from solver.plan.summary import title
from solver.reports.study_page import Bar, StudyPage
from solver.store.studies import Study
from solver.studies.aims import aims_for
from solver.studies.tornado import SWING, Tornado
from solver.wording import percent

AIM_HELP = "Every plan of the study is searched for this, so only aims are offered."
BY_CHANCE = "Each bar compares two plans found in a short search, so the shortest bars may be chance."
SWING_HELP = (
    "Each input in use moves down and up by this share. Trucks, doors and crews move by one at least."
)


def show_tornado() -> None:
    case = state.current_case()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        aim = studies.choose(
            "Effect on",
            "tornado-aim",
            aims_for(case),
            case.settings.objective,
            _label,
            help=AIM_HELP,
            width=250,
        )
        swing = (
            studies.choose_number(
                "Move by (%)", "tornado-swing", round(100 * SWING), 90, step=5, help=SWING_HELP
            )
            / 100
        )
        seconds = studies.choose_seconds("tornado")
        if st.button("Run", key="run-tornado", type="primary", icon=":material/play_arrow:"):
            question = f"effect on {mid_sentence(_label(aim))} of ±{percent(swing)}"
            effort = studies.effort_for(case, seconds)
            studies.start_study("tornado", question, case, effort=effort, swing=swing, objective=aim)
    study = show_studies("tornado")
    if study is None:
        st.info(
            "Press **Run** to move each input down and up on its own, and plan the day again each time. "
            "The longest bars are the inputs that matter most.",
            icon=":material/tornado:",
        )
    elif study.outcome:
        _show_chart(study, study.outcome, aim)
    elif not study.finished:
        st.skeleton(height=300)


def _label(objective: str) -> str:
    return MEASURE_OF_OBJECTIVE[objective].label


def _show_chart(study: Study, tornado: Tornado, wanted: str) -> None:
    if not tornado.base.evaluation.feasible:
        st.warning(
            "No plan within the rules was found for the case as it is, so there is nothing to compare with. "
            "Press **Solve**, and the Plan page says what is in the way.",
            icon=":material/block:",
        )
        return
    searched = MEASURE_OF_OBJECTIVE[tornado.case.settings.objective]
    measure, aim = searched.key, mid_sentence(searched.label)
    studies.show_subject(study, f"the effect on {aim} of each input moved on its own")
    if wanted != searched.objective:
        st.caption(f"These plans were searched for {aim}. Press **Run** for {mid_sentence(_label(wanted))}.")
    other_aim = f", best on {aim}" * (searched.objective != study.case.settings.objective)
    names = [
        swing.variation.change_in_words(point.value, study.case.settings) + other_aim
        for swing in tornado.swings
        for point in swing.points
    ]
    if moving := {swing.variation.name for swing in tornado.ranked(measure)}:
        show_clickable(study, tornado_chart(tornado, measure), "tornado", tornado.points, names)
        st.caption(BY_CHANCE)
    idle = [mid_sentence(s.variation.label) for s in tornado.swings if s.variation.name not in moving]
    if idle and study.finished:
        st.markdown(f"**No effect found:** {plain(', '.join(idle))}.")
    if names:
        show_actions(study, "tornado", tornado.points, names, partial(_page, tornado, idle))


def _page(tornado: Tornado, idle: list[str]) -> StudyPage:
    settings = tornado.case.settings
    measure = MEASURE_OF_OBJECTIVE[settings.objective]
    bars = [
        Bar(
            swing.variation.change_in_words(point.value, settings),
            tornado.change(point, measure.key),
            effect_in_words(tornado, point, measure.key),
        )
        for swing in tornado.ranked(measure.key)
        for point in swing.points
    ]
    aim, base = mid_sentence(measure.label), measure.show(tornado.base.measures[measure.key], settings)
    found = [BY_CHANCE, *[f"No effect found: {', '.join(idle)}."] * bool(idle)]
    question = f"the effect on {aim} of each input moved on its own"
    return StudyPage(title(tornado.case), question, found, bars={f"Change in {aim} from {base}": bars})
