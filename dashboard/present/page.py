"""The Present page: plays the day for a room. It all runs in the browser, and fetches nothing."""

import streamlit as st

from dashboard import state
from dashboard.charts import asset_text
from dashboard.controls.once import uninterrupted
from dashboard.controls.plan_needed import show_plan_needed
from dashboard.links import scenario_link, scenario_on_screen
from dashboard.road_shapes import keep_current_shapes, road_shapes_of
from dashboard.workspace import or_else
from solver.figures.plan_view import PlanView
from solver.figures.playback import playback
from solver.plan.summary import standing

SCRIPTS = ("map/ground.js", "player/drawing.js", "player/map.js", "player/gantt.js", "player/player.js")


def show() -> None:
    shown = state.current_plan()
    if shown is None:
        show_plan_needed("Present")
        return
    if not shown.result.evaluation.timeline.trips:
        st.subheader("Present")
        st.info("Nothing moves in this plan, so there is nothing to play.")
        return
    shapes = road_shapes_of(shown.case, shown.result.plan)[0]
    day = playback(PlanView(shown.case, shown.result), shapes, state.is_dark())
    stale = " The inputs have changed since." * state.is_out_of_date()
    said = " ".join([*state.case_marks(), standing(shown.case, shown.result)])
    day |= {"standing": said + stale, "dark": state.is_dark(), "link": _link()}
    html, css = asset_text("player/player.html"), asset_text("player/player.css")
    player = st.components.v2.component("player", html=html, css=css, js=asset_text(*SCRIPTS))
    player(key="player", data=day)


@uninterrupted()
def _link() -> str:
    """Empty while nothing can be saved."""
    scenario = or_else(scenario_on_screen, None)
    keep_current_shapes()
    return scenario_link(scenario, "present") if scenario else ""
