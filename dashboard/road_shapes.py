"""The lines along the roads for a plan that a page draws. Those of the current plan are kept with it."""

from contextlib import suppress

import streamlit as st

from dashboard import state
from dashboard.workspace import or_else, recall, remember
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.travel import Travel
from solver.geography.extract import find_extract
from solver.plan.model import Plan
from solver.roads.shapes import KeptLines, Shapes, kept_shapes, line_keys, lines_to_keep
from solver.store.scenarios import keep_road_lines, road_lines_of

MOST_LINES_AT_HAND = 2000


def road_shapes_of(case: Case, plan: Plan, scenario: str | None = None) -> tuple[Shapes, str]:
    """The kept lines, then those from the case's map or server; and why any are missing."""
    keys, lines, problem = _lines_of(case, plan, scenario)
    return kept_shapes(keys, lines), problem


def keep_current_shapes() -> None:
    """With the open case and with the plan's scenario, whichever page is open."""
    shown = state.current_plan()
    if not shown or shown.case.travel == Travel() or st.session_state.get("shapes-kept-for") is shown:
        return
    _, lines, problem = _lines_of(shown.case, shown.result.plan, shown.scenario)
    if lines and lines != recall("road_lines"):
        remember("road_lines", lines)
    with suppress(InputError):
        if lines and shown.scenario:
            keep_road_lines(shown.scenario, lines)
        if not problem:
            st.session_state["shapes-kept-for"] = shown


def _lines_of(case: Case, plan: Plan, scenario: str | None) -> tuple[dict[str, str], KeptLines, str]:
    if case.travel == Travel() or any(site.lat is None for site in case.sites):
        return {}, {}, ""
    keys, problem = line_keys(case, plan), ""
    known = st.session_state.get("road-lines", {}) | recall("road_lines", {})
    if scenario and not known.keys() >= set(keys.values()):
        known |= or_else(lambda: road_lines_of(scenario), {})
    missing = {trip: key for trip, key in keys.items() if key not in known}
    # Another table's plan was not timed on the roads that the case has now.
    if missing and case.travel == state.whole_case().travel:
        fetched, problem = _fetch(case, plan, missing)
        known |= fetched
    lines = {key: known[key] for key in keys.values() if key in known}
    st.session_state["road-lines"] = known if len(known) <= MOST_LINES_AT_HAND else lines
    return keys, lines, problem


def _fetch(case: Case, plan: Plan, keys: dict[str, str]) -> tuple[KeptLines, str]:
    road_map = state.road_map()
    source = find_extract(road_map["key"]) if road_map else state.road_server()
    if not source:
        if not road_map:
            return {}, ""
        return {}, str(
            Problem(f"The map {road_map['name']} is no longer kept.", "Give it again on the Data page.")
        )
    # A server that is down is not asked again on every click.
    asked, problem = st.session_state.get("road-lines-failed", (None, ""))
    if asked == (source, keys):
        return {}, problem
    from solver.roads.source import road_shapes

    try:
        with st.spinner("Following the roads…"):
            shapes = road_shapes(case, Plan(tuple(trip for trip in plan.trips if trip.id in keys)), source)
    except InputError as error:
        st.session_state["road-lines-failed"] = (source, keys), str(error)
        return {}, str(error)
    return lines_to_keep(keys, shapes), ""
