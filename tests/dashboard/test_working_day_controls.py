"""The Data page's topics and example traffic, and the sidebar's hours rule, run without a browser."""

import pytest
from streamlit.testing.v1 import AppTest

from solver.store.cases import digests_of, list_cases
from solver.store.database import DATA_VARIABLE
from solver.store.values import get_value
from tests.support.data_page import case_of, labelled, new_tab, press, run, select, upload
from tests.support.small_files import files, sites_with


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path))


def hours_control():
    from dashboard import state
    from dashboard.controls.limits import hours_rule_control
    from tests.support.small_files import read

    if state.saved_case().kind != "own":
        state.add_case(
            read(vehicles="id,capacity,hours_rule,break_after_work_min\nvan,10,us,300\nlorry,20,,\n")
        )
    hours_rule_control()


def stored_case():
    return get_value(digests_of(list_cases()[0].id)["case"])


def test_a_table_shows_the_columns_in_use_and_the_rest_by_topic():
    app = upload(new_tab(), files(sites=sites_with("windows", "06:00-08:00; 18:00-20:00")))
    assert stored_case().site["a"].windows == ((360, 480), (1080, 1200))
    shown = set(app.dataframe[-1].proto.column_order)
    assert shown == {"row", "id", "kind", "lat", "lon", "x", "y", "windows"}
    run(app.button_group(key="data-topics-sites").set_value(["Returns"]))
    assert set(app.dataframe[-1].proto.column_order) == shown | {"returns"}


def test_traffic_starts_from_an_example_that_says_so():
    app = upload(new_tab(), files())
    run(app.button_group(key="data-table").set_value("traffic"))
    assert any("are invented" in caption.value for caption in app.caption)
    press(app, "example rush hours")
    assert [(period.since, period.until) for period in case_of(app).traffic] == [(420, 540), (960, 1110)]
    assert stored_case().traffic == case_of(app).traffic


def test_the_hours_rule_holds_for_all_trucks_and_is_saved():
    app = run(AppTest.from_function(hours_control, default_timeout=120))
    assert labelled(app.selectbox, "Drivers' hours").value == "by truck"
    select(app, "Drivers' hours", "eu")
    assert [truck.hours_rule for truck in stored_case().vehicles] == ["eu", "eu"]
    # Without a rule, the van's break would have no length.
    select(app, "Drivers' hours", "none")
    assert labelled(app.selectbox, "Drivers' hours").value == "eu"
    assert "stay as they were" in next(iter(app.session_state["notices"]))
