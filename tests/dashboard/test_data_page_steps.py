"""The Data page, run without a browser."""

from dataclasses import replace

import pytest

from solver import load_case
from solver.store.database import DATA_VARIABLE
from tests.support.data_page import case_of, labelled, new_tab, press, run, select, upload
from tests.support.osrm import running_road_server
from tests.support.small_files import files, read, sites_with


@pytest.fixture
def app(tmp_path, monkeypatch):
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path))
    return new_tab()


def named(case, name):
    return replace(case, settings=replace(case.settings, name=name))


def test_good_files_become_the_case_and_times_are_called_estimates(app):
    upload(app, files())
    assert case_of(app) == named(read(), "orders")
    assert any("straight-line estimates" in caption.value for caption in app.caption)


@pytest.mark.parametrize("uploads", [{"a.xlsx": b"PK\x03\x04"}, files(orders="customer,quantity\na,*x*\n")])
def test_a_failed_upload_leaves_the_case_untouched(app, uploads):
    upload(app, uploads)
    assert case_of(app) == load_case("tehran")
    assert "as it was" in app.error[0].value and "*x*" not in app.error[0].value


def test_hours_are_read_as_hours_on_request(app):
    press(upload(app, files(sites=sites_with("opens,closes", "8,17"))), "read them as hours")
    assert case_of(app) == named(read(sites=sites_with("opens,closes", "08:00,17:00")), "orders")


def test_swapping_is_offered(app):
    sites = "id,kind,lat,lon\ndock,dock,35.7,51.1\na,,35.6,51.3\nc,,35.7,51.3\nb,,51.4,35.8\n"
    press(upload(app, files(sites=sites)), "Swap latitude")
    assert (case_of(app).site["b"].lat, case_of(app).warnings) == (35.8, ())


def test_an_unknown_sheet_is_mapped_column_by_column(app):
    upload(app, files(Tiempos="Desde,Hasta,Tiempo\ndock,a,600\n"))
    for label, choice in (
        ("Read Tiempos", "travel"),
        ("Column Desde", "from"),
        ("Column Hasta", "to"),
        ("Column Tiempo", "minutes"),
    ):
        select(app, label, choice)
    press(select(app, "Unit of Tiempo", "seconds"), "Make the case")
    assert case_of(app).leg("dock", "a")[0] == 10


def test_a_sample_opens(app):
    press(run(labelled(app.selectbox, "Sample").set_value("houston")), "Open this sample")
    assert case_of(app) == load_case("houston")


def test_road_times_are_fetched_and_dropped_again(app, tmp_path, monkeypatch):
    monkeypatch.setattr("solver.roads.server.cache_folder", lambda name: tmp_path / name)
    run(labelled(app.radio, "Take road times from").set_value("An OSRM server"))
    with running_road_server() as server:
        press(
            run(labelled(app.text_input, "The address of your OSRM server").set_value(server.url)),
            "Fetch road times",
        )
    assert case_of(app).travel.km is not None

    press(app, "Use straight lines")
    assert (case_of(app).travel.km, case_of(app).travel.minutes, case_of(app).warnings) == (None, None, ())
