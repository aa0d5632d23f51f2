import csv
import io
import json
import re
from dataclasses import replace
from datetime import time
from html.parser import HTMLParser

import pytest
from openpyxl import load_workbook
from pytest import approx

from solver.case.problems import InputError
from solver.plan.model import Lot, Plan, Trip
from solver.plan.summary import standing
from solver.reports.export import export_bytes, exports_for, write_result
from tests.support.cases import customer, dock, door, make_case, order, product, vehicle
from tests.support.worked import result_of, stops, tehran, worked

AWKWARD = [
    "=1+1",
    "{=1+1}",
    "@SUM(A1)",
    "<b>x</b>",
    "<r>x</r>",
    "*a* [b](c)",
    '"><script>x</script>',
    "{{ 7*7 }}",
    "007",
    "فروشگاه 가게",
]


def exported(example, ending, shapes=None):
    case, plan = example
    return export_bytes(case, result_of(case, plan), ending, shapes)


def workbook(example):
    return load_workbook(io.BytesIO(exported(example, ".xlsx")))


def records(sheet):
    headings, *rows = sheet.iter_rows(values_only=True)
    return [dict(zip(headings, row, strict=True)) for row in rows]


def csv_rows(example):
    return list(csv.DictReader(io.StringIO(exported(example, ".csv").decode("utf-8-sig"))))


class Page(HTMLParser):
    def __init__(self, content):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(content.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.texts.append(" ".join(text.split()))

    def count(self, css_class):
        return sum(css_class in attributes.get("class", "").split() for _, attributes in self.tags)


def all_called(name, depart=0):
    """A day in which everything that can have a name has this one."""
    rows = dock(lat=50, lon=10), customer(name, lat=50.1, lon=10), vehicle(name), door(name), product(name)
    case = make_case(*rows, order(name, 1, name, id=name), name=name, unit=name, currency=name, load_min=5)
    trip = Trip(name, "delivery", name, 1, depart + 5, stops(**{name: depart + 30}), name, depart)
    return case, Plan((trip,), (Lot(name, "dock", None, name, 1),))


def test_the_workbook_has_the_docks_five_sheets_and_the_cost_to_serve():
    book = workbook(worked())
    summary = {row[0]: row[1:] for row in book["Summary"].iter_rows(values_only=True)}

    assert book.sheetnames[:5] == ["Summary", "Stops", "Doors", "Transfers", "Undelivered"]
    assert book.sheetnames[5:] == ["Cost by trip", "Cost by customer", "Cost by order"]
    assert summary["Cost"] == (approx(495.013333), "$", "55% of the $900.00 budget")
    assert summary["Spoilage"][0] == approx(38.133333)
    assert [(row["Truck"], row["Site"], row["Starts"]) for row in records(book["Stops"])] == [
        ("reefer 1", "farm", time(6, 30)),
        ("reefer 1", "cafe", time(8, 40)),
        ("van 1", "shop", time(8, 25)),
        ("van 1", "kiosk", time(9, 30)),
        ("van 1", "shop", time(10, 10)),
    ]
    assert [(row["Door"], row["Trip"], row["Starts"], row["Ends"]) for row in records(book["Doors"])] == [
        ("R1", "T1", time(7, 5), time(7, 13)),
        ("R1", "P1", time(7, 40), time(7, 46)),
        ("S1", "D1", time(7, 50), time(7, 54)),
        ("S1", "D3", time(8, 55), time(9, 1)),
        ("S2", "D2", time(8, 0), time(8, 6)),
    ]
    [short] = records(book["Undelivered"])
    assert list(short.values()) == ["salt-kiosk", "kiosk", "salt", 3, 2, 1, 25]


def test_the_transfer_list_is_in_loading_order_without_goods_that_stay_on_board():
    rows = records(workbook(worked())["Transfers"])

    assert [
        (row["From"], row["From door"], row["To door"], row["Order"], row["Quantity"]) for row in rows
    ] == [
        ("T1", "R1", "S1", "pears-cafe", 2),
        ("P1", "R1", "S2", "pears-shop", 4),
        ("T1", "R1", "S2", "pears-shop", 2),
        ("T1", "R1", "S1", "pears-shop", 2),
        ("stock", None, "S1", "salt-kiosk", 2),
    ]


def test_a_held_door_is_in_the_schedule_and_the_gantt():
    example = worked("no_floor_storage")

    assert records(workbook(example)["Doors"])[0]["Held until"] == time(2, 20)
    # Two lorries, and the legend.
    assert Page(exported(example, ".html")).count("held") == 3


def test_a_time_on_the_next_day_says_so():
    night = all_called("shop", depart=1440)

    assert workbook(night)["Stops"]["I2"].number_format == 'hh:mm"+1"'
    assert csv_rows(night)[0]["starts"] == "00:30+1"


def test_the_csv_has_a_row_for_each_stop():
    rows = csv_rows(worked())

    assert [row["site"] for row in rows] == ["farm", "cafe", "shop", "kiosk", "shop"]
    cafe = [rows[1][key] for key in ("starts", "leaves", "load", "late_min", "goods")]
    assert cafe == ["08:40", "08:45", "5", "10", "4 × milk; 2 × pears"]


def test_geojson_puts_longitude_first_and_follows_given_roads():
    road = [(10, 50), (10.05, 50.05), (10, 50.1), (10, 50)]
    line, *points = json.loads(exported(all_called("shop"), ".geojson"))["features"]
    on_roads = json.loads(exported(all_called("shop"), ".geojson", {"shop": road}))["features"][0]

    assert line["geometry"] == {"type": "LineString", "coordinates": [[10, 50], [10, 50.1], [10, 50]]}
    assert [point["geometry"]["coordinates"] for point in points] == [[10, 50], [10, 50.1]]
    assert points[1]["properties"]["visits"][0]["starts"] == "00:30"
    assert on_roads["geometry"]["coordinates"] == [list(point) for point in road]


def test_geojson_is_refused_for_a_case_that_is_not_on_the_earth():
    assert ".geojson" not in exports_for(worked()[0])
    with pytest.raises(InputError, match="latitude and longitude"):
        exported(worked(), ".geojson")


def test_the_report_has_map_gantt_measures_and_a_sheet_for_each_driver():
    content = exported(tehran(), ".html")
    page = Page(content)

    # Six trucks, each on the overview and on its own sheet; six arrivals and six loadings.
    assert (page.count("driver"), page.count("route"), page.count("bar")) == (6, 12, 12 + 3)
    assert {"Longest shift", "3 h 13 min", "75% of the $2,000.00 budget"} <= set(page.texts)
    assert not re.search(rb"<script|<link|<img|src=|href=|url\(|@import", content)


@pytest.mark.parametrize("name", AWKWARD)
def test_users_text_stays_text(name):
    example = all_called(name)

    book = workbook(example)
    assert not any(c.data_type == "f" or c.hyperlink for sheet in book for row in sheet for c in row)
    assert book["Summary"]["A1"].value == records(book["Stops"])[0]["Site"] == name

    page, plain_page = Page(exported(example, ".html")), Page(exported(all_called("x" * len(name)), ".html"))
    assert name in page.texts
    assert [tag for tag, _ in page.tags] == [tag for tag, _ in plain_page.tags]

    assert csv_rows(example)[0]["name"] == (f"'{name}" if name[0] in "=@" else name)
    assert json.loads(exported(example, ".geojson"))["features"][-1]["properties"]["name"] == name


def test_a_plan_that_breaks_rules_is_marked_as_such():
    case, plan = worked()
    example = case.with_settings(budget=400), plan
    wanted = {"This plan breaks the rules.", "Cost is $495.01; the budget is $400.00."}

    assert wanted <= {cell.value for cell in workbook(example)["Summary"]["A"]}
    assert wanted <= set(Page(exported(example, ".html")).texts)


@pytest.mark.parametrize("ending", [".xlsx", ".html", ".csv", ".geojson", ".json"])
def test_empty_and_senseless_plans_can_still_be_written(ending, tmp_path):
    case, plan = all_called("shop")
    odd = replace(plan.trips[0], depart=-90, door="nowhere", door_start=None)
    for trips in ((), (odd,), (replace(odd, vehicle="bus"),), (replace(odd, stops=()),)):
        path = tmp_path / f"PLAN{ending.upper()}"
        write_result(case, result_of(case, replace(plan, trips=trips)), path)
        assert path.stat().st_size > 100


@pytest.mark.parametrize(
    ("claims", "sentence"),
    [
        ({}, "Best found, not proved optimal. Longest shift: 3 h 13 min."),
        ({"proved": True, "bound": 193}, "Proved optimal. Longest shift: 3 h 13 min."),
        # (193 - 180) / 193
        (
            {"bound": 180},
            "Best found, not proved optimal. Longest shift: 3 h 13 min; no plan can beat 3 h (gap 6.7%).",
        ),
    ],
)
def test_optimal_is_said_only_when_proved(claims, sentence):
    case, plan = tehran()
    assert standing(case, result_of(case, plan, **claims)) == sentence
