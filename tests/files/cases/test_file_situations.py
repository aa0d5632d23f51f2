"""What users of routing tools trip over in their files."""

import io
from datetime import datetime, time, timedelta

import openpyxl
import pytest
from pytest import approx

from solver import solve
from solver.files.cases.load import open_files
from solver.files.cases.write import case_bytes
from solver.files.drafts import mending
from solver.files.drafts.build import build_case
from solver.files.drafts.draft import draft_of
from solver.wording import clock
from tests.support.small_files import (
    files,
    grids,
    load_uploads,
    notes,
    read,
    refusal,
    sites_with,
    warnings_of,
)
from tests.support.spreadsheets import ods_bytes, xls_bytes, xlsx_bytes

ON_EARTH = "id,kind,lat,lon\ndock,dock,35.72,51.11\na,,35.68,51.35\nc,,35.70,51.30\nd,,35.75,51.40\nb,,{}\n"
FLAT = [
    "north,52.40,4.93,4",
    "south,52.33,4.88,6",
    "north,52.40,4.93,1",
    "west,52.37,4.80,3",
    "east,52.36,4.99,5",
]


def test_a_window_over_midnight_ends_the_next_day():
    site = read(sites=sites_with("opens,closes", "22:00,02:00")).site["a"]
    assert (site.opens, site.closes, clock(site.closes)) == (22 * 60, 26 * 60, "02:00+1")


def test_8_and_17_are_asked_about_and_can_be_read_as_hours():
    sites = sites_with("opens,closes", "8,17")
    assert "row 3, column closes: The time 17 has no unit" in refusal(sites=sites)

    draft = open_files(files(sites=sites)).read({})[1]
    site = build_case(mending.with_bare_times_as_hours(draft)).site["a"]
    assert (site.opens, site.closes) == (480, 1020)


def test_swapped_coordinates_are_named_and_can_be_swapped_back():
    case = read(sites=ON_EARTH.format("51.36,35.66"))
    assert "row 6, column lat: 'b' is" in warnings_of(case) and "look swapped" in warnings_of(case)
    assert build_case(mending.with_positions_swapped(draft_of(case))) == read(
        sites=ON_EARTH.format("35.66,51.36")
    )


def test_a_site_at_0_0_is_named():
    assert "'b' is at 0, 0" in warnings_of(read(sites=ON_EARTH.format("0,0")))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ('"Lat, Lon"', '"29.75, -95.5"'),
        ("lng/lat", "-95.5 29.75"),
        ("Coordinates", '"(29.75,-95.5)"'),
        ("Coordinates", '"-95,5; 29,75"'),
        ("GPS", "29°45'N 95°30'W"),
        ("geometry", "POINT (-95.5 29.75)"),
    ],
)
def test_both_coordinates_in_one_cell(heading, cell):
    site = read(sites=f"id,kind,{heading}\ndock,dock,{cell}\na,,{cell}\nb,,{cell}\n").site["a"]
    assert (site.lat, site.lon) == (29.75, -95.5)


def test_coordinates_in_no_clear_order_are_asked_about():
    sites = "id,kind,position\ndock,dock,35.7 51.1\na,,35.6 51.3\nb,,35.5 51.2\n"
    assert "whether latitude or longitude comes first" in refusal(sites=sites)


def test_a_misspelt_column_or_setting_gets_the_likely_name():
    case = read(sites=sites_with("time_windw", "08:00-12:00"), settings="key,value\nbudjet,900\n")
    assert "Did you mean 'time_window'?" in warnings_of(case)
    assert "Did you mean 'budget'?" in warnings_of(case)


def test_planners_own_headings_and_units_are_understood_and_shown():
    tables = {
        "sites": "Store,Type,Lat,Long\ndock,Depot,52.39,4.84\na,Store,52.40,4.93\n",
        "orders": "Store,SKU,Demand\na,milk,4\n",
        "products": "SKU,Weight (lb)\nmilk,100\n",
        "travel": "From,To,Distance (miles),Duration (s)\ndock,a,5,750\na,dock,5,750\n",
    }
    case = read(**tables)

    assert case.leg("dock", "a") == approx((12.5, 5 * 1.609344))
    assert (case.product["milk"].weight_kg, case.orders[0].quantity, case.warnings) == (45.359237, 4, ())
    for reading in ("Long: Read as lon.", "(miles): Read as km, converted from miles.", "converted from lb"):
        assert reading in notes(**tables)


def test_a_travel_table_by_name_in_another_order_and_in_seconds():
    sites = "id,name,kind,x,y\ndock,Hub,dock,0,0\na,Shop A,,3,4\nb,Shop B,,6,8\n"
    table = ",Shop B,Hub,Shop A\nShop A,420,480,0\nShop B,0,900,450\nHub,840,0,510\n"
    unnamed = read(sites=sites, travel_minutes=table)

    assert (unnamed.leg("dock", "a")[0], unnamed.leg("a", "dock")[0]) == (510, 480)
    assert "implausible" in warnings_of(unnamed) and "travel_seconds" in warnings_of(unnamed)
    named = read(sites=sites, travel_seconds=table)
    assert (named.leg("dock", "a")[0], named.warnings) == (8.5, ())


def test_a_hole_in_the_travel_table_is_estimated_and_named():
    case = read(travel_minutes="from,dock,a,b\ndock,0,7,14\na,7,0,\nb,14,,0\n")
    assert case.leg("a", "b") == (6, 5)  # 5 km at 50 km/h
    assert "a → b" in warnings_of(case)


@pytest.mark.parametrize("write", [xlsx_bytes, xls_bytes, ods_bytes])
def test_ids_stay_as_typed(write):
    ids = ["007", "7", "NA", "1E5", 12]
    sites = [["id", "kind", "x", "y"], ["dock", "dock", 0, 0], *([name, None, 1, 1] for name in ids)]
    orders = [["customer", "quantity"], *([name, 1] for name in ["007", 7, "NA", "1E5", "12.0"])]
    case = load_uploads({"case": write(grids(sites=sites, orders=orders))})
    assert [order.customer for order in case.orders] == ["007", "7", "NA", "1E5", "12"]


def test_mixed_times_under_three_rows_of_headings_with_padding_and_totals():
    times = [time(6, 30), datetime(1900, 1, 1, 6, 30), "6:30 AM", timedelta(hours=6.5), "1899-12-30 06:30:00"]
    sites = [
        [None, "Monday's stops"],
        [],
        [None, "Store", "Type", "Position", None, "Window", None, "Service"],
        [None, None, None, "X", "Y", "From", "To", "time"],
        [None, None, None, "(m)", "(m)", "hh:mm", "hh:mm", "(s)"],
        [None, "dock", "dock", 0, 0],
        *(
            [None, f" {name} ", None, 3000, 4000, opens, "5 pm", 90]
            for name, opens in zip("abcde", times, strict=True)
        ),
        [],
        [None, "TOTAL", None, None, None, None, None, 450],
    ]
    case = load_uploads({"case.xlsx": xlsx_bytes(grids(sites=sites))})

    assert list(case.site) == ["dock", *"abcde"]
    assert {(s.x, s.y, s.opens, s.closes, s.service_min) for s in case.sites[1:]} == {(3, 4, 390, 1020, 1.5)}
    assert case.warnings == ()


def test_other_scripts_and_spellings_of_numbers():
    case = read(
        sites="id;name;kind;x;y\ndock;انبار;dock;۰;۰\na;서울 상회;;۳٫۵;۴\nb;;;1.234,5;8\n",
        orders="customer,quantity,min_freshness\na,۱۲,85%\nb,6,\n",
        vehicles='id,capacity,fixed_cost\nvan,20,"$1,200"\n',
    )
    assert (case.dock.name, case.site["a"].name) == ("انبار", "서울 상회")
    assert (case.site["a"].x, case.site["b"].x, case.vehicles[0].fixed_cost) == (3.5, 1234.5, 1200)
    assert (case.orders[0].quantity, case.orders[0].min_freshness) == (12, 0.85)


@pytest.mark.parametrize(
    ("vehicles", "capacity"),
    [
        ('id,capacity,cost_per_km\nvan,"1,200",0.8\n', 1200),
        ("id;capacity;cost_per_km\nvan;1,200;0,8\n", 1.2),
        ("id;capacity;cost_per_km\nvan;1.200;0,8\n", 1200),
        ("id,capacity\nvan,1.200\n", 1.2),
    ],
)
def test_1200_is_settled_from_the_file(vehicles, capacity):
    assert read(vehicles=vehicles).vehicles[0].capacity == capacity


@pytest.mark.parametrize("vehicles", ['id,capacity\nvan,"1,200"\n', "id;capacity\nvan;1.200\n"])
def test_1200_is_asked_about_when_nothing_settles_it(vehicles):
    assert "could be 1200 or 1.2" in refusal(vehicles=vehicles)


def flat_case(rows):
    draft = open_files({"day.csv": "\n".join(["Store,Lat,Long,Demand", *rows]).encode()}).read({})[1]
    draft = mending.with_dock(draft, {"id": "dock", "lat": 52.39, "lon": 4.84})
    return build_case(mending.with_added(draft, "vehicles", [{"id": "van", "count": 2, "capacity": 10}]))


def test_one_flat_sheet_is_a_case_once_the_dock_and_a_fleet_are_given():
    case = flat_case(FLAT)
    assert list(case.site) == ["north", "south", "west", "east", "dock"]
    assert sorted(order.quantity for order in case.orders if order.customer == "north") == [1, 4]


def test_the_same_sheet_sorted_differently_gives_the_same_plan():
    first, second = (solve(flat_case(rows), iterations=200, seed=3, workers=1) for rows in (FLAT, FLAT[::-1]))
    assert first.plan == second.plan


@pytest.mark.parametrize("name", ["=1+1", "'=1+1", "<b>x</b>", "*a* [b](c)", "@home", "-2"])
def test_a_name_stays_text_in_a_written_case(name):
    case = build_case(mending.with_cells(draft_of(read()), "sites", {1: {"id": name}}))
    cell = openpyxl.load_workbook(io.BytesIO(case_bytes(case, ".xlsx")))["sites"]["A3"]

    assert (cell.value, cell.data_type) == (name, "s")
    assert load_uploads({"case.zip": case_bytes(case, ".zip")}).orders[0].customer == name
