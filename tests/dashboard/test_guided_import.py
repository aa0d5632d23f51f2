"""The Data page's guided import, run without a browser."""

import json
from pathlib import Path

import pytest

from solver import load_case
from solver.store.database import DATA_VARIABLE
from tests.support.data_page import case_of, labelled, new_tab, press, run, select, upload
from tests.support.small_files import files, sites_with
from tests.support.unknown_headings import COLUMNS, MONDAY, TUESDAY, mapping

PLANNERS_FILES = Path(__file__).parents[1] / "data" / "planners_files"


@pytest.fixture
def app(tmp_path, monkeypatch):
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path))
    return new_tab()


def fill(app, boxes):
    for label, value in boxes.items():
        run(labelled(app.number_input, label).set_value(value))


def answer_all(app, windows="firm"):
    select(upload(app, {"monday.csv": MONDAY}), "Read monday", "stops")
    for heading, column in COLUMNS.items():
        select(app, f"Column {heading}", column)
    fill(app, {"Dock latitude": 52.39, "Dock longitude": 4.84, "Trucks": 2, "Capacity": 10})
    return run(app.radio[0].set_value(windows))


def with_saved_mapping(app, **changes):
    return upload(app, {"monday.csv": MONDAY, "saved.json": json.dumps(mapping(**changes)).encode()})


def is_guiding(app):
    return any(button.label == "Make the case" for button in app.button)


def captions(app):
    return " ".join(caption.value for caption in app.caption).replace("\\", "")


def test_an_unknown_sheet_opens_on_questions_and_not_on_errors(app):
    upload(app, {"monday.csv": MONDAY})
    assert is_guiding(app) and not app.error
    press(app, "Make the case")
    assert "the dock" in app.warning[0].value and case_of(app) == load_case("tehran")


def test_the_answers_make_a_case_named_after_its_file(app):
    case = case_of(press(answer_all(app), "Make the case"))
    bakery = case.site["Bakery"]
    assert (case.settings.name, case.dock.lat, case.dock.lon, case.ordered_load) == (
        "monday",
        52.39,
        4.84,
        10,
    )
    assert (bakery.opens, bakery.closes, bakery.address, bakery.notes) == (
        480,
        720,
        "12 Mill Lane",
        "Rear gate only",
    )


def test_wished_windows_are_wanted_ones(app):
    bakery = case_of(press(answer_all(app, "wished"), "Make the case")).site["Bakery"]
    assert (bakery.opens, bakery.closes, bakery.wanted_from, bakery.wanted_until) == (None, None, 480, 720)


def test_the_fleet_may_have_several_types(app, monkeypatch):
    monkeypatch.setattr("dashboard.controls.once.DOUBLE_CLICK_SECONDS", 0)
    press(press(press(answer_all(app), "Add a type"), "Add a type"), "Remove the last")
    fill(app, {"Trucks, type 2": 3, "Capacity, type 2": 4.5})
    vehicles = case_of(press(app, "Make the case")).vehicles
    assert [(vehicle.count, vehicle.capacity) for vehicle in vehicles] == [(2, 10), (3, 4.5)]


def test_a_stop_can_be_named_as_the_dock(app):
    case = case_of(press(select(answer_all(app), "The dock is", "Florist"), "Make the case"))
    assert (case.dock.id, [order.customer for order in case.orders]) == ("Florist", ["Bakery"])


def test_a_new_tab_needs_no_step_until_the_mapping_is_forgotten(app):
    press(answer_all(app), "Make the case")
    tab = upload(new_tab(), {"tuesday.csv": TUESDAY})
    grocer = case_of(tab).site["Grocer"]
    assert (grocer.lat, grocer.lon, grocer.opens, grocer.notes) == (52.369, 4.89, 420, "Ring twice")
    assert "mapping remembered" in captions(tab) and case_of(tab).settings.name == "tuesday"

    press(tab, "Forget mapping")
    assert case_of(tab).settings.name == "tuesday"
    assert is_guiding(upload(new_tab(), {"tuesday.csv": TUESDAY}))


def test_a_folder_that_cannot_be_written_costs_only_the_remembering(app, tmp_path):
    (tmp_path / "mappings").write_text("in the way")
    with_saved_mapping(app)
    assert case_of(app).settings.name == "monday" and "not remembered" in captions(app)


def test_a_damaged_remembered_mapping_is_passed_over(app, tmp_path):
    with_saved_mapping(app)
    (kept,) = (tmp_path / "mappings").iterdir()
    kept.write_text("{")
    assert is_guiding(upload(new_tab(), {"tuesday.csv": TUESDAY}))


def test_changing_the_mapping_keeps_the_limits_and_other_files_do_not(app):
    with_saved_mapping(app)
    app.session_state["limits"] = {"budget": 900.0, "objective": "distance"}
    for capacity in (12, 14):
        fill(press(run(app), "Change mapping"), {"Capacity": capacity})
        case = case_of(press(app, "Make the case"))
        assert (case.vehicles[0].capacity, case.settings.budget, case.settings.objective) == (
            capacity,
            900,
            "distance",
        )
    assert case_of(upload(app, files())).settings.budget is None


def test_discarding_a_change_keeps_the_case_and_its_mapping(app):
    before = case_of(with_saved_mapping(app))
    fill(press(app, "Change mapping"), {"Capacity": 99})
    assert case_of(press(app, "Discard")) == before
    assert labelled(press(app, "Change mapping").number_input, "Capacity").value == 10


def test_a_second_upload_starts_with_no_answers(app):
    upload(answer_all(app), {"other.csv": b"id,lat,lon,quantity\na,52.1,4.9,3\n"})
    assert labelled(app.number_input, "Dock latitude").value is None and not app.radio


def test_a_mapping_may_follow_its_files_and_a_bad_one_loses_no_answer(app):
    upload(answer_all(app), {"saved.json": json.dumps(mapping(windows="soft")).encode()})
    assert "kind of window" in app.error[0].value and app.radio[0].value == "firm"
    upload(app, {"saved.json": json.dumps(mapping()).encode()})
    assert case_of(app).vehicles[0].id == "van"


def test_only_windows_under_other_headings_are_asked_about(app):
    assert not is_guiding(upload(app, files(sites=sites_with("opens,closes", "08:00,17:00"))))
    assert upload(app, files(sites=sites_with("earliest,latest", "08:00,17:00"))).radio[0].value is None


def test_coordinates_are_not_offered_as_a_quantity(app):
    upload(app, {"stops.csv": b"id,Nordwert,Ostwert\na,52.40112,4.93305\nb,52.33127,4.87841\n"})
    assert is_guiding(app) and not any("quantity" in button.label for button in app.button)


def test_the_size_of_a_cage_is_asked_for(app):
    upload(app, {path.name: path.read_bytes() for path in (PLANNERS_FILES / "mixed-units").iterdir()})
    assert not app.error
    fill(app, {"How many pallets is one cage": 0.6})
    assert case_of(press(app, "Make the case")).ordered_load == pytest.approx(4 + 10 * 0.6)


def test_an_unused_file_is_named_beside_errors(app):
    upload(app, files(orders="customer,quantity\na,many\n") | {"photo.png": b"x"})
    assert "many" in app.error[0].value and "photo" in app.warning[0].value


def test_a_remedy_is_remembered_but_spares_times_in_minutes(app):
    press(upload(app, files(sites=sites_with("opens,closes", "8,17"))), "read them as hours")
    assert case_of(upload(new_tab(), files(sites=sites_with("opens,closes", "9,16")))).site["a"].opens == 540
    assert case_of(upload(new_tab(), files(sites=sites_with("opens,closes", "9,600")))).site["a"].opens == 9


def test_limits_outlast_a_remedy_and_then_a_change_of_mapping(app):
    upload(
        app, files(sites="id,kind,lat,lon\ndock,dock,35.7,51.1\na,,35.6,51.3\nc,,35.7,51.3\nb,,51.4,35.8\n")
    )
    app.session_state["limits"] = {"budget": 900.0}
    press(press(press(run(app), "Swap latitude"), "Change mapping"), "Make the case")
    assert (case_of(app).site["b"].lat, case_of(app).settings.budget) == (35.8, 900)


def test_a_new_column_is_asked_about_with_the_earlier_answers_kept(app):
    with_saved_mapping(app)
    lines = zip(TUESDAY.splitlines(), (b"Farbe", b"rot", b"blau"), strict=True)
    tab = upload(new_tab(), {"tuesday.csv": b"\n".join(map(b",".join, lines))})
    assert case_of(press(tab, "Make the case")).site["Grocer"].address == "7 Dyke Road"


def test_one_date_today_does_not_merge_two_tomorrow(app):
    def dated(second):
        return files(orders=f"customer,quantity,Date,Farbe\na,4,2026-03-02,rot\nb,6,{second},blau\n")

    press(upload(app, dated("2026-03-02")), "Make the case")
    assert not is_guiding(upload(new_tab(), dated("2026-03-02")))
    orders = case_of(upload(new_tab(), dated("2026-03-03"))).orders
    assert [(order.date, order.quantity) for order in orders] == [("2026-03-02", 4), ("2026-03-03", 6)]


def test_a_mapping_for_fewer_headings_does_not_touch_files_that_need_none(app):
    upload(app, {"stops.csv": b"id,x,y\na,3,4\n"})
    fill(app, {"Dock x": 0, "Dock y": 0, "Trucks": 1, "Capacity": 5})
    assert case_of(press(app, "Make the case")).ordered_load == 1
    assert case_of(upload(new_tab(), files())).ordered_load == 10


def test_a_column_of_brands_is_read_alike_after_a_change_of_mapping(app):
    upload(app, {path.name: path.read_bytes() for path in (PLANNERS_FILES / "type-is-not-kind").iterdir()})
    press(press(app, "Change mapping"), "Make the case")
    assert not app.error and case_of(app).dock.id == "Hub"
