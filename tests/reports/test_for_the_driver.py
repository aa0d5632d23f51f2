"""What the planner's files say reaches the driver, and every copy says what kind of plan it is."""

import csv
import io
import json
from dataclasses import replace

import openpyxl
import pytest

from solver import solve, write_result
from solver.cli.plan_text import show_violations
from solver.figures.tables import stop_table
from solver.files.plans.json_form import result_from_dict, result_to_dict, was_edited
from solver.plan.goods_text import quantity_text
from solver.plan.model import Lot, Plan, Stop, Trip
from solver.plan.summary import EDITED, OUT_OF_DATE
from solver.proofs.quick import proof_lines, quick_proofs
from solver.reports.export import EXPORTS, export_bytes
from tests.support.cases import CLOSED, customer, dock, door, leg, make_case, order, product, vehicle
from tests.support.worked import result_of

RELEASED_COLUMNS = (
    "truck,trip,kind,departs,stop,site,name,arrives,starts,leaves,window,load,goods,wait_min,early_min,"
    "late_min,back"
)


def one_truck_each(case):
    customers = list(dict.fromkeys(row.customer for row in case.orders))
    trips = [
        Trip(name, "delivery", "truck", n, 0, (Stop(name, 60 + n),), None, 0)
        for n, name in enumerate(customers, 1)
    ]
    lots = [Lot(row.id, "dock", None, row.customer, row.quantity) for row in case.orders]
    return result_of(case, Plan(tuple(trips), tuple(lots)))


def day():
    about = {"address": "1 Mill Lane", "contact": "+44 113 496 0000", "notes": "Back gate <b>only</b>"}
    case = make_case(
        dock(lat=53.8, lon=-1.5),
        customer("shop", lat=53.81, lon=-1.5, extras=(("Truck", "T9"), ("=Zone", "=1+1")), **about),
        customer("cafe", lat=53.8, lon=-1.52),
        product("cages", name="cages", unit="cages", size=0.6),
        product("milk", name="Milk", unit="crates", size=0.1),
        order("shop", 4, "cages", id="SO-1", notes="Ring first", extras=(("truck", "a"), ("Rep", "North"))),
        order("shop", 1, "milk", id="SO-2", extras=(("truck", "b"), ("Rep", "North"))),
        order("cafe", 1),
        vehicle("truck", count=2),
    )
    return case, one_truck_each(case)


def csv_rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def sheets(content):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(content))}


def drivers_sheets(content):
    return content.decode().split('class="sheet driver"')[1:]


@pytest.mark.parametrize(
    ("goods", "quantity", "unit", "text"),
    [
        (product("cages", name="cages", unit="cages", size=0.6), 4, "pallets", "4 cages"),
        (product("Cage", unit="cages"), 1, "pallets", "1 cage"),
        (product("Milk", unit="cage", size=0.6), 4, "pallets", "4 cages of Milk"),
        (product("Milk"), 4, "pallets", "4 × Milk"),
        (product(), 1, "pallets", "1 pallet"),
        (product(), 300, "kg", "300 kg"),
    ],
)
def test_goods_read_in_their_own_units(goods, quantity, unit, text):
    assert quantity_text(make_case(unit=unit), goods, quantity) == text


def test_the_csv_adds_to_its_columns_and_keeps_the_users_own_apart():
    shop, cafe = csv_rows(export_bytes(*day(), ".csv"))

    assert ",".join(shop).startswith(RELEASED_COLUMNS + ",")
    assert (shop["truck"], shop["goods"], cafe["goods"]) == (
        "truck 1",
        "1 crate of Milk; 4 cages",
        "1 pallet",
    )
    assert dict(list(shop.items())[17:]) == {
        "orders": "SO-1; SO-2",
        "address": "1 Mill Lane",
        "contact": "'+44 113 496 0000",
        "site_notes": "Back gate <b>only</b>",
        "order_notes": "SO-1: Ring first",
        "marks": "",
        "Truck (site)": "T9",
        "'=Zone": "'=1+1",
        "truck (order)": "a; b",
        "Rep": "North",
    }
    assert not any(list(cafe.values())[17:])


def test_the_workbook_holds_them_as_text():
    stops = openpyxl.load_workbook(io.BytesIO(export_bytes(*day(), ".xlsx")))["Stops"]
    shop = dict(zip(*list(stops.values)[:2], strict=True))

    assert (shop["Address"], shop["Orders"], shop["=Zone"]) == ("1 Mill Lane", "SO-1; SO-2", "=1+1")
    assert all(cell.data_type != "f" for row in stops for cell in row)


def test_a_drivers_sheet_has_its_own_stops_details():
    shop, cafe = drivers_sheets(export_bytes(*day(), ".html"))

    for text in (
        "1 Mill Lane",
        "496 0000",
        "Back gate &lt;b&gt;",
        "SO-1",
        "Ring first",
        "4 cages",
        "Truck 1",
    ):
        assert text in shop and text not in cafe
    assert "pallet" not in shop and "Contact" not in cafe


def test_a_case_without_them_has_no_further_columns():
    case = make_case(customer("shop", 5), order("shop"), vehicle("truck"))

    table = stop_table(case, one_truck_each(case).evaluation.timeline)

    assert ",".join(column.key for column in table.columns) == RELEASED_COLUMNS


@pytest.mark.parametrize("ending", EXPORTS)
def test_every_form_carries_the_marks(ending):
    case, result = day()

    def texts(content):
        match ending:
            case ".xlsx":
                return [str(rows) for name, rows in sheets(content).items() if name != "Undelivered"]
            case ".html":
                return content.decode().split('<section class="sheet')[1:]
            case ".csv":
                return [row["marks"] for row in csv_rows(content)]
            case ".geojson":
                return [str(feature["properties"]) for feature in json.loads(content)["features"]]
        return [str(json.loads(content)["marks"])]

    marked = texts(export_bytes(case, replace(result, edited=True), ending, marks=[OUT_OF_DATE]))

    assert marked and all(
        EDITED in text and OUT_OF_DATE in text and "Best found" not in text for text in marked
    )
    assert not any(
        "by hand" in text or "Out of date" in text for text in texts(export_bytes(case, result, ending))
    )


def test_a_stored_plan_remembers_that_it_was_edited():
    case, result = day()
    released = {key: value for key, value in result_to_dict(result).items() if key not in ("edited", "marks")}

    assert result_from_dict(case, result_to_dict(replace(result, edited=True))).edited
    assert not result_from_dict(case, released).edited


@pytest.mark.parametrize("edited", [False, True])
def test_a_plan_file_says_whether_it_was_edited(tmp_path, edited):
    case, result = day()

    write_result(case, replace(result, edited=edited), tmp_path / "plan.json")

    assert was_edited(tmp_path / "plan.json") is edited


def test_many_broken_rules_are_summarised_and_still_all_listed(capsys):
    shops = [f"s{n}" for n in range(1, 41)]
    rows = [*(customer(name, 5, closes=30) for name in shops), *map(order, shops)]
    case = make_case(*rows, vehicle("truck", count=40, fixed_cost=1), budget=1)
    result = one_truck_each(case)

    show_violations(result.evaluation)
    book = sheets(export_bytes(case, result, ".xlsx"))

    for text in (capsys.readouterr().out, str(book["Summary"]), export_bytes(case, result, ".html").decode()):
        assert "Opening hours: broken 40 times" in text and "the budget is $1.00" in text
        assert text.count("after it closes") == 3 and "s40 at 01:40, 1 h 10 min after" in text
    assert len(book["Broken rules"]) - 1 == len(result_to_dict(result)["violations"]) == 41


def test_many_proofs_are_summarised_and_hide_no_other_rule():
    shops = [customer(f"s{km}", km, closes=10) for km in range(21, 51)]
    far = customer("far", 400)
    case = make_case(*shops, far, *(order(site.id) for site in (*shops, far)), vehicle(count=30), end=600)

    lines = proof_lines(quick_proofs(case))

    assert lines[0] == "Opening hours: broken 30 times. The worst:"
    assert "s50" in lines[1] and "40 minutes short" in lines[1]
    assert len(lines) == 5 and "far cannot be back" in lines[-1]


@pytest.mark.parametrize("doors", [(), (door("A"),)])
@pytest.mark.parametrize("closes", [None, 300])
def test_a_closed_leg_leaves_no_stand_in_time_in_the_closest_plan(doors, closes):
    case = make_case(
        *(customer(name, 10, closes=closes) for name in "abc"),
        *(order(name, 8) for name in "abc"),
        *(leg("a", other, CLOSED) for other in ("dock", "b", "c")),
        vehicle(max_trips=3, speed_factor=1.25),
        *doors,
        end=600,
        load_min=5,
    )

    result = solve(case, iterations=200, workers=1)

    assert {broken.rule for broken in result.evaluation.violations} == {"closed_leg"}
    assert all(
        0 <= trip.trip.depart <= trip.back <= 600 for trip in result.evaluation.timeline.trips.values()
    )
