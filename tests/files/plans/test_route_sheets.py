"""Route sheets: how they are read, what they are priced at, and that a case keeps its own."""

import io
import json
from dataclasses import replace

import openpyxl
import pytest

from solver import InputError, load_case, solve
from solver.case.days import on_day, routes_on
from solver.case.rows import RouteStop
from solver.files.cases.write import write_case
from solver.files.plans.routes import read_routes
from solver.plan.draft import Draft
from solver.reports.days import days_bytes
from solver.reports.export import export_bytes
from solver.result import Request
from solver.store.database import writing
from solver.store.values import get_value, put_value
from solver.studies.days import plan_days
from solver.studies.own_routes import own_baseline, priced_routes
from tests.support.cases import customer, make_case, order, product, supplier, vehicle
from tests.support.data_page import case_of, new_tab, upload
from tests.support.route_sheets import bare_sheet, priced, rotas
from tests.support.small_files import files, load_uploads, read
from tests.support.spreadsheets import csv_bytes, ods_bytes, xls_bytes, xlsx_bytes, zip_bytes
from tests.support.tiers import tiered
from tests.support.two_shops import routed, shops
from tests.support.weeks import generated_week, week_files
from tests.support.working_days import working_day

ROWS = [["Truck", "Site"], ["van 2", "b"], ["van 2", "a"]]
RECORDS = [{"truck": truck, "site": site} for truck, site in ROWS[1:]]
FORMS = {
    "routes.csv": lambda: csv_bytes(ROWS, ";"),
    "routes.tsv": lambda: csv_bytes(ROWS, "\t", "utf-16"),
    "routes.xlsx": lambda: xlsx_bytes({"Monday": [["Our routes"], [], *ROWS]}),
    "routes.xls": lambda: xls_bytes({"Sheet1": ROWS}),
    "routes.ods": lambda: ods_bytes({"Sheet1": ROWS}),
    "routes.zip": lambda: zip_bytes({"routes.csv": csv_bytes(ROWS)}),
    "routes.json": lambda: json.dumps({"current_routes": RECORDS}).encode(),
}
SAMPLES = ["tehran_small", "tehran", "houston", "plant_to_retail", "moving_shipments", "alborz"]
# A van costs 20, and 1 for each km.
ONE_ROUND, TWO_ROUNDS = 20 + 30 + 40 + 50, 2 * 20 + 60 + 100
OWN = "truck,site,stop,trip,departs,load\nvan 1,b,2,x,06:30,6\n,a,1,,,\n"


def assert_no_worse(case, plan, than):
    ours, theirs = (tuple(round(part, 3) for part in Draft(case, each).rank) for each in (plan, than))
    assert ours <= theirs


@pytest.mark.parametrize("name", FORMS)
def test_every_form_is_read(name):
    result = priced(shops(), FORMS[name](), name)
    assert rotas(result.plan) == {("van", 2): [("b", "a")]}
    assert result.evaluation.feasible and result.measures["cost"] == pytest.approx(ONE_ROUND)


@pytest.mark.parametrize(
    ("sheet", "trips"),
    [
        ("Vehicle,Customer\nVan #1,NORTH SHOP\n,b\n", [("a", "b")]),
        ("truck,site,stop\nvan 1,a,2\nvan 1,b,1\n", [("b", "a")]),
        ("truck,site,trip\nvan 1,a,2\nvan 1,b,1\n", [("b",), ("a",)]),
        ("truck,site,departs\nvan 1,a,11:00\nvan 1,b,07:00\n", [("b",), ("a",)]),
        ("truck,site\nvan 1,depot\nvan 1,a\nvan 1,dock\nvan 1,b\n", [("a",), ("b",)]),
        ("truck,site\nAB12 CDE,a\nAB12 CDE,a\nAB12 CDE,b\nTotal,\n", [("a", "b")]),
    ],
)
def test_names_and_optional_columns(sheet, trips):
    sites = customer("a", 30, name="North shop"), customer("b", 30, 40)
    result = priced(make_case(*sites, order("a"), order("b"), vehicle(max_trips=2)), sheet)
    assert rotas(result.plan) == {("van", 1): trips} and result.evaluation.feasible


@pytest.mark.parametrize(("case", "rule"), [(shops(capacity=5), "capacity"), (shops(closes=60), "window")])
def test_routes_that_break_a_rule_are_priced_all_the_same(case, rule):
    result = priced(case, "truck,site\nvan 1,a\nvan 1,b\n")
    assert {broken.rule for broken in result.evaluation.violations} == {rule}
    assert result.measures["cost"] == pytest.approx(ONE_ROUND)


def test_a_customer_left_out_is_said():
    result = priced(shops(), "truck,site\nvan 1,a\n")
    assert not result.evaluation.feasible and result.notes == ("The routes leave 1 customer unserved: b.",)


def test_open_pickups_are_planned():
    sites = supplier("farm", -10), customer("a", 30)
    case = make_case(*sites, order("a", 3, source="farm"), vehicle(count=2))
    result = priced(case, "truck,site\nvan 1,a\n")
    assert result.evaluation.feasible and result.measures["distance_km"] == pytest.approx(80)
    assert "1 pickup trip had to be planned" in result.notes[0]


def test_no_pickup_is_added_where_going_short_costs_less():
    sites = supplier("farm", -100), customer("a", 30)
    orders = order("a", 3, "milk", source="dock"), order("a", 1, "eggs", source="farm", shortage_cost=5)
    case = make_case(*sites, *orders, product("milk"), product("eggs"), vehicle(count=2, cost_per_km=1))
    assert priced(case, "truck,site\nvan 1,a\n").measures["cost"] == pytest.approx(60 + 5)


@pytest.mark.slow
def test_less_than_one_unit_at_a_stop_reads_back_no_worse():
    case = working_day(10).case
    result = solve(case, iterations=300, workers=1)
    assert_no_worse(case, priced(case, export_bytes(case, result, ".xlsx"), "plan.xlsx").plan, result.plan)


@pytest.mark.parametrize(
    ("sheet", "says"),
    [
        ("truck,site\nvan 1,a\nvan 1,zz\n", ["routes.csv", "row 3", "zz", "not a site"]),
        ("truck,site,departs\nvan 1,a,soon\n", ["routes.csv", "row 2", "departs"]),
        ("truck,site\n,a\n", ["row 2", "The truck is missing"]),
        ("truck,site\n", ["routes.csv"]),
        ("colour,size\nred,4\n", ["routes.csv", "Head one column truck"]),
        ("truck,site,date\nvan 1,a,Mon\nvan 1,b,Tue\n", ["several days", "Mon", "Tue"]),
    ],
)
def test_a_bad_sheet_gets_a_message(sheet, says):
    with pytest.raises(InputError) as error:
        priced(shops(), sheet)
    assert [words for words in says if words not in str(error.value)] == []


@pytest.mark.parametrize("name", tiered(SAMPLES, quick=1))
def test_a_samples_workbook_reads_back_no_worse(name):
    case = load_case(name)
    result = solve(case, iterations=300, workers=1)
    again = priced(case, export_bytes(case, result, ".xlsx"), "plan.xlsx")
    assert rotas(again.plan) == rotas(result.plan)
    assert_no_worse(case, again.plan, result.plan)


@pytest.mark.parametrize("number", tiered(range(18)))
def test_a_working_days_workbook_reads_back_no_worse_and_a_bare_sheet_keeps_its_routes(number):
    day = working_day(number)
    again = priced(day.case, export_bytes(day.case, day.result, ".xlsx"), "plan.xlsx")
    assert rotas(again.plan) == rotas(day.plan)
    assert_no_worse(day.case, again.plan, day.plan)
    bare = priced(day.case, bare_sheet(day.plan)).plan
    given, driven = ({(t.truck, t.kind, t.sites) for t in plan.trips if t.truck} for plan in (day.plan, bare))
    assert given <= driven and all(kind == "pickup" for _, kind, _ in driven - given)


@pytest.mark.parametrize("seed", tiered(range(4), quick=1))
def test_a_bare_sheet_of_plain_deliveries_is_no_worse(seed):
    case = load_uploads(generated_week(25, days=1, seed=seed, windows=True))
    case = on_day(case, "Mon").with_settings(wait_cost_per_min=0.5)
    plan = solve(case, iterations=200, workers=1).plan
    again = priced(case, bare_sheet(plan))
    assert again.evaluation.feasible and rotas(again.plan) == rotas(plan)
    assert_no_worse(case, again.plan, plan)


def test_our_own_csv_and_workbook_read_back_edited():
    case = shops()
    result = routed(case, "a", "b")
    text = export_bytes(case, result, ".csv").decode("utf-8-sig")
    assert priced(case, text).measures["cost"] == pytest.approx(TWO_ROUNDS)
    book = openpyxl.load_workbook(io.BytesIO(export_bytes(case, on_two_vans(case), ".xlsx")))
    stops = book["Stops"]
    stops["A3"] = stops["A2"].value
    book.save(content := io.BytesIO())
    edited = priced(case, content.getvalue(), "plan.xlsx")
    assert edited.evaluation.feasible and edited.measures["cost"] == pytest.approx(ONE_ROUND)


def on_two_vans(case):
    return priced(case, "truck,site\nvan 1,a\nvan 2,b\n")


def test_a_weeks_workbook_gives_each_day_its_own_details():
    case = load_uploads(week_files(orders="customer,quantity,date\na,4,Mon\na,3,Tue\n"))
    days = plan_days(case, Request(iterations=20, workers=1))
    rows = read_routes(days_bytes(days, ".xlsx", {}), "week.xlsx", case)
    assert [[lot[2] for lot in dict(row.details)["lots"]] for row in rows] == [[4], [3]]
    for day in days:
        assert_no_worse(day.case, priced_routes(day.case, routes_on(rows, day.day)).plan, day.result.plan)


@pytest.mark.parametrize("name", ["case.xlsx", "case.json", "case.zip", "folder"])
def test_current_routes_survive_every_form_of_a_case(name, tmp_path):
    case = read(current_routes=OWN)
    assert case.current_routes == (RouteStop("van 1", "b", 2, "x", 390, load=6), RouteStop("", "a", 1))
    write_case(case, tmp_path / name)
    assert load_case(tmp_path / name).current_routes == case.current_routes


def test_routes_from_our_own_workbook_survive_the_store_and_a_case_file(tmp_path):
    case = shops()
    rows = read_routes(export_bytes(case, on_two_vans(case), ".xlsx"), "plan.xlsx", case)
    case = replace(case, current_routes=rows)
    with writing() as connection:
        digest = put_value(connection, case)
    assert get_value(digest).current_routes == rows
    write_case(case, tmp_path / "case.xlsx")
    assert own_baseline(load_case(tmp_path / "case.xlsx")).measures["cost"] == pytest.approx(TWO_ROUNDS)


@pytest.mark.slow
def test_current_routes_survive_the_data_page():
    app = upload(new_tab(), files(current_routes=OWN))
    assert rotas(own_baseline(case_of(app)).plan) == {("van", 1): [("a", "b")]}
