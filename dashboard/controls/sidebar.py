"""Lays out the sidebar."""

import streamlit as st

from dashboard import state
from dashboard.controls.binding import bound_option, bound_setting, bound_to_case
from dashboard.controls.case_menu import case_control
from dashboard.controls.deferred import deferred
from dashboard.controls.limits import cap_control, freshness_control, hours_rule_control
from dashboard.job_slots import current_job, show_progress
from dashboard.solving import solve_current_case
from solver.case.schema import SETTINGS
from solver.case.settings import OBJECTIVES
from solver.jobs.solve_job import OWN_METHODS
from solver.solving import METHODS
from solver.studies.differences import column_label
from solver.wording import running_time

SOLVE_SECONDS = (1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 30.0, 60.0, 120.0, 300.0, 600.0, 1800.0)
RULE_SWITCHES = ("split_deliveries", "split_pickups", "floor_storage", "chilled_dock", "ages_in_yard")
AIMS = {
    "cost": "Lowest cost",
    "distance": "Least distance",
    "longest_shift": "Shortest shifts",
    "off_window": "Most punctual",
    "co2": "Least CO₂",
    "shortage": "Least shortage",
    "freshness": "Freshest goods",
}
METHOD_LABELS = {
    "search": "Search (recommended)",
    "exact": "Exact model, with proof",
    "mga": "Shahrabi et al.: genetic",
    "mga_mip": "Shahrabi et al.: genetic, MIP",
    "grasp": "Al Theeb et al.: GRASP",
    "ga": "Gnanapragasam: genetic",
}


def show_sidebar() -> None:
    with st.sidebar:
        case_control()
        if len(days := state.days()) > 1:
            st.selectbox("Day", days, **bound_to_case("day", state.current_case().date, state.pick_day))
        st.selectbox("Objective", OBJECTIVES, format_func=AIMS.__getitem__, **bound_setting("objective"))
        freshness_control()
        cap_control("budget")
        cap_control("max_co2_kg")
        st.select_slider("Solve time", SOLVE_SECONDS, format_func=running_time, **bound_option("seconds"))
        st.selectbox(
            "Method", list(METHODS), format_func=lambda m: METHOD_LABELS.get(m, m), **bound_option("method")
        )
        with st.expander("More limits and rules"):
            _further_controls()
        with st.container(key="solve-bar"):
            _solve_control()


def _further_controls() -> None:
    hours_rule_control()
    for name in ("max_shift_min", "max_off_window_min", "max_shortage"):
        cap_control(name)
    for name in RULE_SWITCHES:
        st.toggle(column_label(name), help=SETTINGS[name].help, **bound_setting(name))
    crews_help = SETTINGS["crews"].help
    st.number_input("Crews", 1, value=None, placeholder="No limit", help=crews_help, **bound_setting("crews"))
    st.number_input("Seed", 0, 2**31 - 1, help="Another seed searches differently.", **bound_option("seed"))
    st.toggle(
        "Start from the plan on screen",
        disabled=state.solve_options().method not in OWN_METHODS,
        help="Keeps its pins, and never gives a worse plan. Turn it off to start afresh.",
        **bound_option("from_plan"),
    )
    as_loaded = state.loaded_case().settings
    st.button(
        "Reset to the case's settings",
        icon=":material/undo:",
        width="stretch",
        disabled=as_loaded == state.current_case().settings,
        on_click=deferred(lambda: state.set_settings(state.loaded_case().settings)),
    )


def _solve_control() -> None:
    job = current_job(state.SOLVE_SLOT)
    # One that is done has ended during this run, and the bar's next poll has it collected.
    if job and (job.active or job.state == "done"):
        show_progress(state.SOLVE_SLOT, job.published, "Stop and keep best")
    else:
        st.button(
            "Solve",
            key="solve",
            type="primary",
            icon=":material/play_arrow:",
            width="stretch",
            on_click=deferred(_solve),
        )


def _solve() -> None:
    job = current_job(state.SOLVE_SLOT)
    if not (job and job.active):
        solve_current_case()
