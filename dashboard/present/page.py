"""The Present page: plays the day for a room. It all runs in the browser, and fetches nothing."""

from pathlib import Path

import streamlit as st

from dashboard import state
from dashboard.controls.plan_needed import show_plan_needed
from dashboard.links import scenario_link
from dashboard.road_shapes import road_shapes_of
from solver.figures.plan_view import PlanView
from solver.figures.playback import playback
from solver.plan.summary import standing
from solver.store.scenarios import find_scenario

PLAYER = Path(__file__).parents[1] / "assets" / "player"
# A component takes one script, so these are joined.
SCRIPTS = ("drawing.js", "map.js", "gantt.js", "player.js")


def show() -> None:
    shown = state.current_plan()
    if shown is None:
        show_plan_needed("Present")
        return
    if not shown.result.evaluation.timeline.trips:
        st.subheader("Present")
        st.info("Nothing moves in this plan, so there is nothing to play.")
        return
    day = playback(PlanView(shown.case, shown.result), road_shapes_of(shown.case, shown.result.plan)[0])
    stale = " The inputs have changed since." * state.is_out_of_date()
    said = " ".join([*state.case_marks(), standing(shown.case, shown.result)])
    day |= {"standing": said + stale, "dark": state.is_dark()}
    script = "\n".join(map(_source, SCRIPTS))
    player = st.components.v2.component(
        "player", html=_source("player.html"), css=_source("player.css"), js=script
    )
    player(key="player", data=day)
    if shown.scenario and find_scenario(shown.scenario):
        st.caption("This link opens this page with this plan:")
        st.code(scenario_link(shown.scenario, "present"), language=None)
    else:
        st.caption("For a link to this plan, save it first on the Plan page.")


def _source(name: str) -> str:
    return (PLAYER / name).read_text(encoding="utf-8")
