"""The Plan page against a baseline, and the printed pages of comparisons."""

import threading
from dataclasses import replace

import pytest

from dashboard.data.work import try_draft
from dashboard.plan import baseline
from dashboard.scenarios.compare import comparison_page
from solver.case.rows import RouteStop
from solver.files.drafts.draft import draft_of
from solver.store.database import DATA_VARIABLE
from solver.store.scenarios import find_scenario, save_scenario
from tests.support.data_page import run
from tests.support.two_shops import routed, shops, words
from tests.support.workspace import case_of, do, of_case, on_page, plan_of, refreshed, tab, text_of

SAVING = "The plan costs $60.00 (30%) less than the baseline."


@pytest.fixture(autouse=True)
def own_store(tmp_path, monkeypatch):
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path))
    monkeypatch.setattr(baseline, "PATIENCE_SECONDS", 60)


def saved(case, *routes):
    return save_scenario(case, routed(case, *routes), " ".join(routes))


def test_a_scenario_is_priced_on_the_open_case_and_the_choice_is_kept():
    dearer = replace(shops(), vehicles=(replace(shops().vehicles[0], cost_per_km=9),))
    before = saved(dearer, "a", "b")
    app = tab("plan", scenario=saved(shops(), "ab"))
    assert SAVING not in text_of(app)

    app.session_state["details"] = "Cost to serve"
    run(of_case(app.selectbox, "baseline").set_value(before))

    assert app.metric[0].delta.replace("\\", "") == "-$60.00 (30%)"
    assert app.dataframe[0].value["Cost ($)"].sum() == pytest.approx(140)
    assert SAVING in text_of(refreshed(app))


def test_a_scenario_on_a_truck_type_that_the_case_lacks_keeps_its_own_figures():
    lorries = replace(shops(), vehicles=(replace(shops().vehicles[0], id="lorry"),))
    priced = baseline._priced(lorries, saved(shops(), "a", "b"))

    assert (priced.is_repriced, priced.result.measures["cost"]) == (False, 200)


def test_another_case_does_not_take_over_the_choice():
    before = saved(shops(), "a", "b")
    other = replace(shops(name="Other"), orders=(shops().orders[0],))
    app = tab("plan", scenario=saved(shops(), "ab"))
    run(of_case(app.selectbox, "baseline").set_value(before))

    app.query_params.clear()
    app.query_params["scenario"] = saved(other, "a")
    assert of_case(run(app).selectbox, "baseline").value == baseline.NONE

    run(of_case(app.selectbox, "baseline").set_value(before))
    assert "keeps its own figures" in text_of(app) and "The plan costs" not in text_of(app)


def test_the_current_routes_are_priced_once_and_the_page_does_not_wait(monkeypatch):
    case = replace(
        shops(), current_routes=(RouteStop(truck="van 1", site="a"), RouteStop(truck="van 2", site="b"))
    )
    release, calls, priced = threading.Event(), [], baseline._priced

    def held_up(*arguments):
        calls.append(release.wait(60))
        return priced(*arguments)

    monkeypatch.setattr(baseline, "_priced", held_up)
    monkeypatch.setattr(baseline, "PATIENCE_SECONDS", 0)
    app = tab("plan", scenario=saved(case, "ab"))
    assert "Pricing the baseline" in text_of(app) and app.metric

    release.set()
    app.session_state["baseline-pricing"][1].result()

    assert SAVING in text_of(run(app))
    assert calls == [True]


def test_a_comparison_of_scenarios_prints_with_its_changes_and_maps():
    page = comparison_page([find_scenario(saved(shops(), *routes)) for routes in (["ab"], ["a", "b"])])

    assert "Cost $140.00 $200.00 (+$60.00, +42.9%, worse)" in words(page)
    assert page.count(b'<svg class="map"') == 2


def test_editing_the_current_routes_moves_the_baseline_and_leaves_the_plan_up_to_date():
    together, apart = (
        (RouteStop(truck="van 1", site="a"), RouteStop(truck=truck, site="b")) for truck in ("van 1", "van 2")
    )
    app = tab("data", scenario=saved(replace(shops(), current_routes=together), "ab"))
    edited = draft_of(replace(case_of(app), current_routes=apart))

    on_page(do(app, lambda: try_draft(edited)), "plan")

    assert case_of(app).current_routes == plan_of(app).case.current_routes == apart
    assert SAVING in text_of(app) and "Out of date" not in text_of(app)
