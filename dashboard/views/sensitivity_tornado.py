"""The Sensitivity page's tornado chart: which inputs matter most?"""

import streamlit as st

from dashboard import state
from dashboard.text import plain
from dashboard.views import studies
from solver.figures.tornado_chart import tornado_chart
from solver.plan.measures import MEASURE_OF_OBJECTIVE, MEASURES
from solver.studies.fronts import mid_sentence
from solver.studies.tornado import SWING, Tornado

SLOT = "tornado"
SWING_HELP = (
    "Each input in use moves down and up by this share. Trucks, doors and crews move by one at least."
)


def show_tornado() -> None:
    case = state.current_case()
    keys = list(MEASURES)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        aim = keys.index(MEASURE_OF_OBJECTIVE[case.settings.objective].key)
        measure = st.selectbox("Effect on", keys, aim, format_func=lambda key: MEASURES[key].label, width=250)
        swing = st.number_input("Move by (%)", 1, 90, round(100 * SWING), 5, help=SWING_HELP, width=150)
        seconds = studies.choose_seconds(SLOT)
        if st.button("Run", key="run-tornado", type="primary", icon=":material/play_arrow:"):
            studies.start_study(SLOT, "tornado_job", "The tornado study", case, seconds, swing=swing / 100)
    study = studies.follow_study(SLOT)
    if study is None:
        st.info(
            "Press **Run** to move each input down and up on its own, and plan the day again each time. "
            "The longest bars are the inputs that matter most.",
            icon=":material/tornado:",
        )
    elif study.outcome:
        _show_chart(study, study.outcome, measure)
    elif not study.finished:
        st.skeleton(height=300)


def _show_chart(study: studies.Study, tornado: Tornado, measure: str) -> None:
    if not tornado.base.evaluation.feasible:
        st.warning(
            "No plan within the rules was found for the case as it is, so there is nothing to compare with. "
            "Press **Solve**, and the Plan page says what is in the way.",
            icon=":material/block:",
        )
        return
    studies.show_subject(study, "each input moved on its own")
    names = [
        f"{swing.variation.label} {swing.variation.show(point.value, study.case.settings)}"
        for swing in tornado.swings
        for point in swing.points
    ]
    if moving := {swing.variation.name for swing in tornado.ranked(measure)}:
        studies.show_clickable(tornado_chart(tornado, measure), "tornado", tornado.points, names)
        st.caption("Each bar compares two plans found in a short search, so the shortest bars may be chance.")
    idle = [mid_sentence(s.variation.label) for s in tornado.swings if s.variation.name not in moving]
    if idle and study.finished:
        st.markdown(f"**No effect found:** {plain(', '.join(idle))}.")
