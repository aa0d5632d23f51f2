"""Shapes outlive the server that gave them."""

import pytest
from streamlit.testing.v1 import AppTest

from solver.plan.evaluation import evaluate
from solver.result import Result
from solver.roads.shapes import kept_shapes, line_keys, lines_to_keep
from solver.roads.source import road_shapes, with_road_travel
from solver.store.database import DATA_VARIABLE
from solver.store.scenario_file import export_scenarios, import_scenarios
from solver.store.scenarios import list_scenarios, load_scenario, road_lines_of, save_scenario
from tests.support.data_page import run
from tests.support.tiny_town import tour, town

PLAN = tour("shop")


def page():
    import streamlit as st

    from dashboard import state
    from dashboard.road_shapes import keep_current_shapes, road_shapes_of

    case, result, scenario, url = st.session_state["given"]
    state.add_case(case, road_server=url)
    state.replace_plan(state.ShownPlan(case, result, "Plan", scenario))
    keep_current_shapes()
    st.session_state["drawn"] = road_shapes_of(case, result.plan)


def drawn(*given):
    app = AppTest.from_function(page, default_timeout=120)
    app.session_state["given"] = given
    return run(app).session_state["drawn"]


def test_a_scenario_follows_the_roads_elsewhere_with_no_server(roads, tmp_path, monkeypatch):
    case = with_road_travel(town(shop=(2, 1)), roads.url)
    result = Result(PLAN, evaluate(case, PLAN))
    scenario = save_scenario(case, result, "On roads")
    shapes, problem = drawn(case, result, scenario, roads.url)
    # The dock, the shop and the dock, with the server's corner on each leg.
    assert (len(shapes["D"]), problem) == (5, "")

    exported = export_scenarios(list_scenarios())
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path / "elsewhere"))
    import_scenarios(exported, "scenarios.json")
    assert road_lines_of(scenario)
    assert drawn(*load_scenario(scenario), scenario, None) == (shapes, "")


def test_a_kept_line_is_not_drawn_for_a_moved_site_or_other_roads(roads):
    case = with_road_travel(town(shop=(2, 1)), roads.url)
    shapes = road_shapes(case, PLAN, roads.url)
    lines = lines_to_keep(line_keys(case, PLAN), shapes)

    assert kept_shapes(line_keys(case, PLAN), lines)["D"] == [pytest.approx(p, abs=1e-5) for p in shapes["D"]]
    for other in (with_road_travel(town(shop=(2, -1)), roads.url), town(shop=(2, 1))):
        assert kept_shapes(line_keys(other, PLAN), lines) == {}
    assert kept_shapes(line_keys(case, PLAN), dict.fromkeys(lines, "10,50 nan,x")) == {}
