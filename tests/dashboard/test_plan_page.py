"""The frame and the Plan page, run without a browser."""

from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import dashboard
from dashboard.controls.limits import limit_steps
from sample_data.generators.large import large_dock_with_plan
from solver import load_case, solve
from solver.store.database import DATA_VARIABLE
from solver.store.jobs import active_jobs
from solver.store.scenarios import save_scenario
from tests.support.samples import ONE_DAY_SAMPLES
from tests.support.tiers import tiered
from tests.support.worked import result_of, tehran, worked
from tests.support.workspace import of_case

APP = Path(dashboard.__file__).with_name("app.py")
TABS = ("Costs and measures", "Freshness", "Service and fill", "Goods flow", "Stop list", "Door schedule")


@pytest.fixture(autouse=True)
def first_plan_at_hand(tmp_path, monkeypatch):
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path))
    save_scenario(tehran()[0], result_of(*tehran()), "Best known", reusable=True)


def opened(**query):
    app = AppTest.from_file(str(APP), default_timeout=120)
    app.query_params.update(query)
    return run(app)


def opened_on(case, result):
    return opened(scenario=save_scenario(case, result, "A run"))


def run(app):
    app.run()
    assert not app.exception, app.exception
    return app


def text_of(app):
    """The page's Markdown, with its escapes undone."""
    elements = (*app.markdown, *app.caption, *app.info, *app.warning, *app.error)
    return "\n".join(element.value for element in elements).replace("\\", "")


def cards(app):
    return {metric.label: metric.value.replace("\\", "") for metric in app.metric}


def test_it_opens_on_tehrans_saved_plan_without_a_new_solve():
    app = opened()

    assert cards(app)[":primary[**Longest shift**]"] == "3 h 13 min"
    assert "Best found, not proved optimal" in text_of(app)
    assert active_jobs() == []


@pytest.mark.parametrize("sample", tiered(ONE_DAY_SAMPLES, quick=1))
def test_every_tab_of_every_sample_is_drawn(sample):
    case = load_case(sample)
    app = opened_on(case, solve(case, iterations=2000, workers=1))

    for name in TABS:
        app.session_state["details"] = name
        tab = next(tab for tab in run(app).tabs if tab.label == name)
        assert tab.children, name
    assert of_case(app.selectbox, "case-choice").value == sample


def test_a_changed_limit_marks_the_plan_out_of_date_until_it_is_changed_back():
    app = opened()

    of_case(app.number_input, "setting-budget").set_value(1234.5)
    assert "Budget: $2,000.00 → $1,234.50" in text_of(run(app))
    assert "Out of date" in text_of(app)
    assert of_case(app.select_slider, "slider-budget").value == 1234.5

    of_case(app.select_slider, "slider-budget").set_value(2000.0)
    assert "Out of date" not in text_of(run(app))
    assert of_case(app.number_input, "setting-budget").value == 2000


def test_an_order_left_short_is_listed_with_a_reason():
    app = opened_on(worked("no_floor_storage")[0], result_of(*worked("no_floor_storage")))

    (row,) = app.dataframe[0].value.to_dict("records")
    assert (row["Order"], row["Ordered"], row["Delivered"], row["Short"]) == ("b", 800, 500, 300)
    assert row["Why"]
    assert "Schematic" in text_of(app)


def test_optimal_is_said_only_of_a_proved_plan():
    case, plan = tehran()

    bounded = text_of(opened_on(case, result_of(case, plan, bound=154.4)))
    proved = text_of(opened_on(case, result_of(case, plan, bound=193.0, proved=True)))

    # 38.6 of 193 is a fifth.
    assert "no plan can beat 2 h 34 min (gap 20%)" in bounded
    assert "Proved optimal" in proved and "Proved optimal" not in bounded


def test_the_exact_model_is_offered_for_download_unless_it_is_too_large():
    def offers(app):
        return {button.proto.label for button in app.get("download_button")}

    large, plan = large_dock_with_plan(300)
    app = opened_on(large, result_of(large, plan))

    assert {"Exact model (LP)", "Exact model (MPS)", "Workbook", "Routes (GeoJSON)"} <= offers(opened())
    assert offers(app) == {"Workbook", "Printable report", "Stop list (CSV)", "Plan file (JSON)"}
    assert "too large for the exact model" in text_of(app)


def test_a_link_to_a_scenario_that_is_not_here_says_so():
    assert "not saved here" in text_of(opened(scenario="abcdef"))


@pytest.mark.parametrize("usual", [0.004, 7, 1115.3, 2.5e7])
def test_a_limits_slider_spans_half_to_twice_the_usual_figure_and_holds_the_exact_one(usual):
    *steps, last = limit_steps(usual, [1.234 * usual, None])

    assert steps[0] <= usual / 2 and steps[-1] >= 2 * usual
    assert 1.234 * usual in steps and 15 < len(steps) < 60
    assert last == float("inf")
