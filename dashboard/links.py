"""A link that opens a saved scenario: any page's address with `?scenario=ID`."""

from dataclasses import replace
from urllib.parse import urlsplit

import streamlit as st

from dashboard import state
from dashboard.cases import open_scenario
from solver.store.scenarios import LONGEST_NAME, find_scenario, save_scenario

SCENARIO_PARAMETER = "scenario"


def scenario_link(scenario_id: str, page: str = "") -> str:
    """`page` is the name of a page's folder; the Plan page needs none."""
    here = urlsplit(st.context.url or "")
    folder = st.get_option("server.baseUrlPath").strip("/")
    path = "/".join(filter(None, (folder, page)))
    return here._replace(path=f"/{path}", query=f"{SCENARIO_PARAMETER}={scenario_id}").geturl()


def scenario_on_screen(name: str | None = None) -> str | None:
    """The id of the current plan's scenario. A plan that has none is saved now, as `name` or by its title."""
    shown = state.current_plan()
    if shown is None:
        return None
    if shown.scenario and find_scenario(shown.scenario):
        return shown.scenario
    name = shown.title[:LONGEST_NAME] if name is None else name
    scenario = save_scenario(shown.case, shown.result, name)
    state.replace_plan(replace(shown, title=name, scenario=scenario))
    return scenario


def follow_link() -> None:
    scenario_id = st.query_params.pop(SCENARIO_PARAMETER, None)
    if scenario_id is None:
        return
    if scenario := find_scenario(scenario_id):
        open_scenario(scenario.id, scenario.name)
        st.session_state.pop("dead_link", None)
    else:
        st.session_state["dead_link"] = True


def report_dead_link() -> None:
    """Stays until dismissed, so that nobody takes the plan on screen for the one they were sent."""
    if st.session_state.get("dead_link"):
        with st.container(horizontal=True, vertical_alignment="center"):
            message = "The link's scenario is not saved here. It may have been deleted: look under Scenarios."
            st.warning(message, icon=":material/link_off:")
            st.button("Dismiss", on_click=st.session_state.pop, args=("dead_link",))
