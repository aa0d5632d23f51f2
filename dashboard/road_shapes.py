"""The lines along the roads for a plan that a page draws."""

import streamlit as st

from dashboard import state
from solver.case.model import Case
from solver.case.problems import InputError
from solver.figures.route_map import Shapes
from solver.plan.model import Plan
from solver.plan.route import calls


def road_shapes_of(case: Case, plan: Plan) -> tuple[Shapes, str]:
    """The lines from the OSRM server, if one has been named; or else why it gave none."""
    url = state.road_server()
    if not url or case.dock.lat is None:
        return {}, ""
    asked = (url, case.sites, [(trip.id, calls(case, trip)) for trip in plan.trips])
    if st.session_state.get("road_shapes", (None,))[0] != asked:
        from solver.roads.osrm import road_shapes

        try:
            with st.spinner("Fetching the roads…"):
                st.session_state["road_shapes"] = asked, (road_shapes(case, plan, url), "")
        except InputError as error:
            st.session_state["road_shapes"] = asked, ({}, str(error))
    return st.session_state["road_shapes"][1]
