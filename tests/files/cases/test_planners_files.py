"""Small cases in the shapes that planners keep, each planned as it stands or refused for its real cause."""

import csv
import json
from pathlib import Path

import pytest
from pytest import approx

from solver import InputError, load_case, solve, write_result
from tests.support.command import crossdock
from tests.support.small_files import warnings_of

FILES = Path(__file__).parents[2] / "data" / "planners_files"


def planned(name):
    case = load_case(FILES / name)
    result = solve(case, iterations=300, workers=1)
    assert result.status == "feasible"
    return case, result


def service_starts(result):
    return {stop.site: stop.start for trip in result.plan.trips for stop in trip.stops}


@pytest.mark.parametrize(
    ("name", "km", "trucks", "quantities"),
    [
        # 1,800 kg on trucks of 1,000 kg: each drives 10 km out and back.
        ("kg-capacity-counts-items", 40, 2, [1, 1]),
        # So do 16 m³ on trucks of 10 m³.
        ("weight-and-volume", 40, 2, [8, 8]),
        # Both shops, 20 minutes out on opposite sides, are due 30 minutes after the vans start.
        ("order-deadline-ignored", 80, 2, [1, 1]),
        # The rest lie on a line, so a tour is twice the way to its furthest stop.
        ("night-truck", 40, 1, [1, 1]),
        ("one-address-two-orders", 40, 1, [5, 7, 4]),
        ("order-lines-share-id", 40, 1, [2, 3, 4]),
        ("type-is-not-kind", 40, 1, [3, 4]),
        ("dock-row-in-demand", 40, 1, [3, 4]),
        ("stops-without-quantity", 40, 1, [1, 1]),
        ("appointment-sheet", 20, 1, [2]),
        ("errors-hide-warnings", 20, 1, [300]),
        ("matrix-with-label-rows", 10 + 8 + 12, 1, [2, 3]),
    ],
)
def test_it_plans_as_it_stands(name, km, trucks, quantities):
    case, result = planned(name)
    assert (result.measures["distance_km"], result.measures["vehicles_used"]) == (approx(km), trucks)
    assert [order.quantity for order in case.orders] == quantities


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("windows-in-seconds", "look like seconds"),
        ("windows-unix-time", "look like Unix timestamps"),
        ("mixed-units", "How many pallets is one cage?"),
        ("merged-quantity.xlsx", "C4:C5 are merged"),
        ("tables-stacked-in-one-file", "holds several tables"),
        ("days-stacked", "2 days: Mon, Tue"),
    ],
)
def test_one_message_names_the_cause(name, words):
    run = crossdock("solve", FILES / name)
    assert (run.exit_code, run.stderr.count("Error:")) == (2, 1)
    assert words in run.stderr


def test_a_pickup_row_is_collected_and_never_delivered():
    case, result = planned("pickup-rows")
    assert [(order.customer, order.quantity) for order in case.orders] == [("A", 4), ("B", 4)]
    assert {stop.site: stop.returns for trip in result.plan.trips for stop in trip.stops} == {"A": 3, "B": 0}


def test_a_cost_per_hour_pays_the_whole_shift():
    case, result = planned("cost-per-hour")
    # 334 minutes at $20 an hour.
    assert (result.measures["shift_min"], result.measures["cost"]) == approx((334, 111), abs=0.5)
    assert not case.warnings


@pytest.mark.parametrize(("start", "window"), [(0, (480, 720)), (12 * 60, (840, 1020))])
def test_either_window_of_a_cell_serves(start, window):
    case = load_case(FILES / "two-windows-in-a-cell").with_settings(start=start)
    assert case.site["Alder"].windows == ((480, 720), (840, 1020))
    assert window[0] <= service_starts(solve(case, iterations=300, workers=1))["Alder"] <= window[1]


def test_formulas_that_were_never_calculated_are_refused_by_cell():
    with pytest.raises(InputError) as error:
        load_case(FILES / "formulas-never-calculated.xlsx")
    assert [(p.table, p.row, p.column) for p in error.value.problems] == [
        ("sites", 3, "service_min"),
        ("vehicles", 2, "fixed_cost"),
    ]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("metres-read-as-km", "look like metres"),
        ("no-route-marker", "Hub → Isle, Alder → Isle, Birch → Isle"),
        ("type-is-not-kind", "'FreshCo', 'MiniMart', which are no kinds of site"),
        ("wanted-with-no-price", "no price"),
        ("stops-without-quantity", "one unit"),
    ],
)
def test_one_warning_names_the_doubt(name, words):
    case = load_case(FILES / name)
    assert len(case.warnings) == 1 and words in warnings_of(case)


@pytest.mark.parametrize(
    ("name", "site", "window"),
    [
        ("military-times", "A", (8 * 60, 12 * 60)),
        ("military-times", "B", (7 * 60, 10 * 60)),
        ("iso-times-with-zone", "Alder", (8 * 60, 12 * 60)),
        ("times-past-midnight.xlsx", "a", (25 * 60, 26 * 60)),
        ("night-truck", "Alder", (25 * 60, 27 * 60)),
        ("prefixed-headings", "72", (480, 900)),
    ],
)
def test_windows(name, site, window):
    found = load_case(FILES / name).site[site]
    assert (found.opens, found.closes) == window


def test_prefixed_headings_are_read_with_no_warning():
    case = load_case(FILES / "prefixed-headings")
    assert (len(case.orders), case.ordered_load, case.settings.unit, case.warnings) == (2, 500, "kg", ())
    assert (case.dock.id, case.dock.lat, case.site["71"].lon) == ("9", 45.0, 15.2)


def test_a_site_with_no_road_is_proved_out_of_reach_with_no_stand_in_time():
    run = crossdock("solve", FILES / "no-route-marker", "--iterations", 100)
    assert run.exit_code == 1 and "Isle" in run.stdout and "+" not in run.stdout


@pytest.mark.parametrize(("name", "leaves"), [("dock-hours-ignored", 8 * 60), ("appointment-sheet", 7 * 60)])
def test_the_van_leaves_when_it_first_can(name, leaves):
    (trip,) = (trip for trip in planned(name)[1].plan.trips if trip.kind == "delivery")
    assert trip.depart == leaves


def test_wanted_windows_are_kept_where_that_is_free():
    starts = service_starts(planned("wanted-with-no-price")[1])
    assert len(starts) == 2 and all(8 * 60 <= start <= 10 * 60 for start in starts.values())


def test_lines_of_one_order_keep_its_number():
    assert [order.number for order in load_case(FILES / "order-lines-share-id").orders] == ["A1", "A1", "A2"]


def test_a_note_reaches_the_drivers_sheet(tmp_path):
    write_result(*planned("driver-notes"), tmp_path / "plan.html")
    assert "Rear gate only" in (tmp_path / "plan.html").read_text().partition("Driver's sheet")[2]


def test_stores_of_one_name_can_be_told_apart(tmp_path):
    case, result = planned("same-name-two-stops")
    for ending in ("csv", "html", "json"):
        write_result(case, result, tmp_path / f"plan.{ending}")
    rows = csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines())
    stores = {"FreshCo Millbank", "MiniMart Millbank"}
    assert {row["name"] for row in rows} == stores
    assert all(
        store in (tmp_path / "plan.html").read_text().partition("Driver's sheet")[2] for store in stores
    )
    assert {
        s["site"] for s in json.loads((tmp_path / "plan.json").read_text())["trips"][0]["stops"]
    } == stores
