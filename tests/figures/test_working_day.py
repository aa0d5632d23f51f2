"""What the figures and files show of rules 14 to 25, and that other cases see none of it."""

import csv
import io
import json
import re

import numpy as np
import openpyxl
import pytest

from solver import solve
from solver.cli.plan_text import show_plan
from solver.figures.dock_gantt import dock_gantt
from solver.figures.driver_timeline import driver_timeline
from solver.figures.freshness_chart import freshness_chart
from solver.figures.plan_view import PlanView
from solver.figures.playback import playback
from solver.figures.route_map import route_layers
from solver.figures.share_bars import limit_shares, truck_fill
from solver.figures.shift_chart import shift_chart
from solver.figures.site_positions import site_positions
from solver.figures.tables import stop_table
from solver.figures.topic_tables import topic_tables
from solver.plan.model import Break, Lot, Plan, Stop, Trip
from solver.plan.summary import cost_lines, measure_lines
from solver.reports.export import export_bytes
from tests.support.cases import arrival, customer, make_case, order, product, rush, vehicle
from tests.support.full_day import DAY, full_day_planned
from tests.support.random_rules import covering_case, dock_case, drivers_case, goods_case
from tests.support.tiers import tiered
from tests.support.worked import result_of, worked


@pytest.fixture(scope="module")
def view():
    """The van rests at 30 km, collects returns alone at 60 km, and drives home in traffic of factor 2."""
    case = make_case(
        customer("shop", 40, windows=((0, 50), (120, 200))),
        customer("depot", 60, returns=9),
        customer("far", 0, 50, service_min=10),
        product("ice", temperature="frozen", chilled_shelf_life_min=10 * DAY),
        order("shop", 2, "ice", source="A", age_min=2 * DAY),
        order("far", 4, volume_m3=8),
        arrival("A", 0, latest=60, chilled=True),
        vehicle(frozen_capacity=4, break_min=30, cost_per_hour=6, max_driving_min=200, co2_kg_per_hour=6),
        vehicle(
            "hire", None, role="delivery", one_way=True, max_volume_m3=10, cost_per_stop=20, co2_kg_per_km=0.1
        ),
        rush("02:30", "06:00", 2),
        unload_min=10,
        chilled_dock=True,
        max_floor_load=5,
    )
    trips = (
        Trip("A", "arrival", door_start=20, arrives=20),
        Trip("V", "delivery", "van", 1, 50, (Stop("shop", 120), Stop("depot", 140, 9)), None, 50),
        Trip("H", "delivery", "hire", 1, 0, (Stop("far", 50),), None, 0),
    )
    lots = Lot("shop-ice", "A", "A", "V", 2), Lot("far-goods", "dock", None, "H", 4)
    result = result_of(case, Plan(trips, lots, breaks=(Break("van", 1, 80),)))
    assert result.evaluation.violations == ()
    return PlanView(case, result)


def trace(chart, name):
    return next(trace for trace in chart.data if trace.name == name)


def spans(chart, name, row):
    bars = trace(chart, name)
    return [
        (start, start + length)
        for y, start, length in zip(bars.y, bars.base, bars.x, strict=True)
        if y == row
    ]


def rows_of(view, title, *keys):
    table = next(t for t in topic_tables(view.case, view.result.evaluation) if t.title == title)
    return [tuple(row[key] for key in keys) for row in table.rows]


def test_each_truck_is_measured_by_the_limit_that_fills_it(view):
    assert truck_fill(view).layout.yaxis2.ticktext == ("80% of 10 m³", "90% of 10 pallets, with returns")
    assert rows_of(view, "Loads", "ambient", "frozen", "returns") == [(4, 0, 0), (0, 2, 9)]


def test_the_stop_list_has_returns_the_load_after_life_left_and_every_window(view):
    far, shop, depot = csv.DictReader(
        io.StringIO(export_bytes(view.case, view.result, ".csv").decode("utf-8-sig"))
    )
    assert (far["back"], depot["returns"], depot["load_after"], depot["days_left"]) == ("", "9", "9", "")
    # Ten days, less two of age and the 100 minutes since it was booked in.
    assert (shop["days_left"], shop["window"]) == ("7.93", "open 00:00–00:50 or 02:00–03:20")
    assert freshness_chart(view).data[0].text == ("7.9 days",)


def test_wages_the_chiller_and_hired_trucks_are_told_apart(view):
    # The van starts at 00:50. Homeward it covers 10 km by 02:30, and 50 km at half speed by 04:10.
    assert rows_of(view, "Shifts", "shift", "driving", "idle")[1] == (200, 170, 0)
    assert rows_of(view, "Own and hired", "fleet", "load", "cost") == [("Own", 2, 20), ("Hired", 4, 20)]
    assert dict(cost_lines(view.result.evaluation))["Wages"] == 20
    lines = {line.measure.label: line[1:] for line in measure_lines(view.case, view.result.evaluation)}
    assert lines["CO₂ from chillers"] == (20, "80% of all CO₂")
    assert trace(shift_chart(view), "Driving limit").x == (200 / 60,)


def test_the_drivers_chart_has_breaks_rush_hours_and_no_way_home_for_a_carrier(view):
    chart = driver_timeline(view)
    assert spans(chart, "Driving", 0) == [(0, 50)]
    assert spans(chart, "Driving", 1) == [(50, 80), (110, 120), (120, 140), (140, 250)]
    assert spans(chart, "Break", 1) == [(80, 110)]
    assert [shape.x0 for shape in chart.layout.shapes] == [150]


def test_the_played_truck_stands_for_its_break_and_slows_in_traffic(view):
    day = json.loads(json.dumps(playback(view), allow_nan=False))
    hired, van = (trip["track"] for trip in day["trips"])
    times, east, _ = zip(*van, strict=True)
    assert np.interp([65, 80, 110, 120, 150, 200, 250], times, east) == pytest.approx(
        [15, 30, 30, 40, 50, 25, 0]
    )
    assert hired[-1] == [60, 0, 50]
    assert "van 1 takes back 9 pallets at depot" in [bar["says"] for bar in day["rows"][-1]["bars"]]


def test_a_one_way_route_ends_at_its_last_stop(view):
    routes = route_layers(view, site_positions(view.case), {})[1].data
    assert [len(route["path"]) for route in routes] == [4, 2]


def test_the_gantt_has_the_booking_and_the_floor_against_its_limit(view):
    chart = dock_gantt(view)
    floor = trace(chart, "Floor")
    assert list(zip(floor.x, floor.y, strict=True))[1:-1] == [(30, 2), (50, 0)]
    assert (trace(chart, "Booked").x, trace(chart, "Floor limit").y) == ((20,), (5, 5))
    assert limit_shares(view)[0][:3] == ("Floor", 0.4, "2 of 5 pallets")
    assert rows_of(view, "Bookings", "booked", "window", "leaves") == [(20, "00:00–01:00", 30)]


def test_the_drivers_sheet_has_breaks_and_returns_in_their_places(view):
    sheets = export_bytes(view.case, view.result, ".html").decode().split('class="sheet driver"')[1:]
    hired, van = (" ".join(re.sub("<[^>]+>", " ", sheet).split()) for sheet in sheets)
    assert re.search(
        "2 frozen.*Leave the dock 01:20–01:50 Break on the road 1 02:00.*Take back 9 pallets", van
    )
    assert "The trip ends at its last stop" in hired and "Back at the dock" not in hired


def test_a_day_with_every_rule_reaches_every_form(capsys):
    case, result = full_day_planned()
    titles = ["Bookings", "Loads", "Shifts", "Own and hired", "Loaded against ordered"]
    book = openpyxl.load_workbook(io.BytesIO(export_bytes(case, result, ".xlsx")))
    show_plan(case, result.evaluation)
    printed, report = capsys.readouterr().out, export_bytes(case, result, ".html").decode()
    assert book.sheetnames[5:] == [*titles, "Cost by trip", "Cost by customer", "Cost by order"]
    assert all(f"\n{title}\n" in printed and f"<h2>{title}</h2>" in report for title in titles)
    # No whole pallet of milk arrives wholly fresh, so three take a fourth.
    assert list(book["Loaded against ordered"].values)[1][3:] == (3, 4, 1, 3)
    for trip in json.loads(export_bytes(case, result, ".geojson"))["features"][
        : len(result.evaluation.shifts)
    ]:
        line, goes_home = trip["geometry"]["coordinates"], "carrier" not in trip["properties"]["truck"]
        assert (line[0] == line[-1]) == goes_home == bool(trip["properties"]["back"])


@pytest.mark.parametrize("seed", tiered(range(8), quick=1))
@pytest.mark.parametrize("draw", [goods_case, drivers_case, dock_case, covering_case])
def test_any_plan_is_drawn_with_each_break_and_each_truck_at_its_stops(draw, seed):
    case = draw(seed)
    view = PlanView(case, solve(case, iterations=100, seed=seed, workers=1))
    for chart in (dock_gantt, driver_timeline, freshness_chart, shift_chart, truck_fill):
        assert "NaN" not in chart(view).to_json()
    report = export_bytes(case, view.result, ".html").decode()
    assert report.count("<b>Break</b>") == len(view.result.plan.breaks)
    day = playback(view)
    for trip in day["trips"]:
        times, *axes = zip(*trip["track"], strict=True)
        assert list(times) == sorted(times)
        for stop in trip["stops"]:
            place = [np.interp(stop["start"], times, axis) for axis in axes]
            assert place == pytest.approx(day["sites"][stop["site"]]["at"], abs=0.01)


def test_a_case_without_these_rules_sees_nothing_of_them():
    case, plan = worked()
    evaluation = result_of(case, plan).evaluation
    shown = {line.measure.key for line in measure_lines(case, evaluation, everything=True)}
    assert evaluation.measures.keys() - shown == {"shift_min", "overtime_min", "idle_min", "peak_floor_load"}
    assert topic_tables(case, evaluation) == []
    assert stop_table(case, evaluation.timeline, keep_unused=True).columns[-1].key == "marks"
