"""Goods, trucks, drivers and the clock, under the headings that planners use."""

import io

import openpyxl
import pytest
from pytest import approx

from solver.case.checks import checked
from solver.case.schema import TABLES
from solver.files.cases.workbook import template_workbook
from solver.files.cases.write import CASE_FORMS, case_bytes
from solver.files.drafts.overrides import apply_overrides
from solver.files.plans.json_form import plan_from_dict
from tests.support.random_rules import covering_case, dock_case, drivers_case, goods_case
from tests.support.small_files import load_uploads, read, refusal, sites_with, warnings_of
from tests.support.tiers import tiered

TWO_WINDOWS = ((360, 480), (1080, 1200))


def van(headings, cells):
    return read(vehicles=f"id,capacity,{headings}\nvan,10,{cells}\n").vehicles[0]


def goods(case):
    return sorted((o.customer, case.product[o.product].kept_at, o.quantity) for o in case.orders)


@pytest.mark.parametrize("ending", CASE_FORMS)
@pytest.mark.parametrize("seeds", tiered([range(3), range(3, 25)], quick=1))
def test_every_rule_reads_back_the_same(ending, seeds):
    for make in (goods_case, drivers_case, dock_case, covering_case):
        for seed in seeds:
            case = checked(make(seed))
            assert load_uploads({f"case{ending}": case_bytes(case, ending)}) == case, (make, seed)


@pytest.mark.parametrize("ending", CASE_FORMS)
def test_a_nights_windows_and_a_truck_without_capacity_read_back(ending):
    case = read(
        sites=sites_with("windows", "23:00-23:30; 01:00-02:00", "10.5 min to 20 min; 23:30-00:30"),
        vehicles="id,capacity,max_weight_kg\nvan,,900\n",
        settings="key,value\nstart,22:00\nend,06:00\n",
        traffic="from,until,factor\n05:00,07:00,2\n",
    )
    assert [case.site[name].windows for name in "ab"] == [
        ((1380, 1410), (1500, 1560)),
        ((10.5, 20), (1410, 1470)),
    ]
    assert case.vehicles[0].capacity is None and "limits nothing" in warnings_of(case)
    assert load_uploads({f"case{ending}": case_bytes(case, ending)}) == case


def test_only_the_template_has_the_columns_that_are_not_used():
    def headings(data):
        return {
            sheet.title: [cell.value for cell in sheet[1]]
            for sheet in openpyxl.load_workbook(io.BytesIO(data))
        }

    template, written = (
        headings(template_workbook()),
        headings(case_bytes(read(sites=sites_with("returns", 2)), ".xlsx")),
    )
    assert all(template[name] == list(table.columns) for name, table in TABLES.items())
    assert "returns" in written["sites"] and "windows" not in written["sites"] and "traffic" not in written


@pytest.mark.parametrize(
    ("heading", "cell", "column", "value"),
    [
        ("Cube", "12", "max_volume_m3", 12),
        ("m3", "12", "max_volume_m3", 12),
        ("Capacity (m³)", "12", "max_volume_m3", 12),
        ("Volume (l)", "9000", "max_volume_m3", 9),
        ("Frozen pallets", "4", "frozen_capacity", 4),
        ("Chilled pallets", "1", "chilled_capacity", 1),
        ("Tail lift", "yes", "features", ("tail lift",)),
        ("Tail lift", "no", "features", ()),
        ("Cost per hour", "20", "cost_per_hour", 20),
        ("Cost per min", "2", "cost_per_min", 2),
        ("Overtime after (h)", "8", "overtime_after_min", 480),
        ("Overtime rate ($/h)", "30", "overtime_cost_per_hour", 30),
        ("Max shift (h)", "10", "max_shift_min", 600),
        ("Max driving (h)", "9", "max_driving_min", 540),
        ("Hours rule", "EU", "hours_rule", "eu"),
        ("Cost per drop", "15", "cost_per_stop", 15),
        ("Cost per pallet", "5", "cost_per_unit", 5),
        ("CO2 (kg/h)", "6.7", "co2_kg_per_hour", 6.7),
        ("One way", "yes", "role", "delivery"),
        # These mean something else.
        ("Break", "12:00-12:30", "break_min", None),
        ("Fuel tank (l)", "300", "max_volume_m3", None),
        ("L", "7", "max_volume_m3", None),
        ("Frozen", "1", "frozen_capacity", 0),
    ],
)
def test_a_trucks_heading(heading, cell, column, value):
    assert getattr(van(heading, cell), column) == value


@pytest.mark.parametrize(
    ("heading", "cell", "column", "value"),
    [
        ("Cube", "1.5", "volume_m3", 1.5),
        ("Volume (l)", "500", "volume_m3", 0.5),
        ("Volume", "2 m3", "volume_m3", 2),
        ("Unit volume", "0.5", "volume_m3", 2),
        ("Age (days)", "2", "age_min", 2880),
        ("Age", "2", "extras", (("Age", "2"),)),
        ("Temperature", "4", "extras", (("Temperature", "4"),)),
        ("Storage", "Aisle 4", "extras", (("Storage", "Aisle 4"),)),
    ],
)
def test_an_orders_heading(heading, cell, column, value):
    assert getattr(read(orders=f"customer,quantity,{heading}\na,4,{cell}\n").orders[0], column) == value


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("windows", "06:00-08:00; 18:00-20:00"),
        ("Time window", "6-8am and 6-8pm"),
        ("Opening hours", "0600-0800 / 1800-2000"),
        ("Window,Window 2", "06:00-08:00,18:00-20:00"),
        ("Window 1 from,Window 1 until,Window 2 from,Window 2 until", "0600,0800,1800,2000"),
        ("opens,closes,Opens 2,Closes 2", "06:00,08:00,18:00,20:00"),
    ],
)
def test_two_windows_on_a_site_or_an_order(headings, cells):
    for tables in (
        {"sites": sites_with(headings, cells)},
        {"orders": f"customer,qty,{headings}\na,4,{cells}\n"},
    ):
        shop = read(**tables).site["a"]
        assert (shop.windows, shop.opens, shop.closes) == (TWO_WINDOWS, None, None)


def test_a_tail_lift_is_a_need_of_a_site_or_its_order():
    case = read(sites=sites_with("Tail lift", "yes", "no"), orders="customer,qty,Skills\na,4,ADR\nb,6,-\n")
    assert [case.site[name].needs for name in "ab"] == [("tail lift", "ADR"), ()]


@pytest.mark.parametrize("heading", ["Temp", "Temperature zone"])
def test_words_for_temperatures(heading):
    case = read(
        orders=f"Order no,customer,qty,{heading}\n7,a,1,dry\n7,a,2,Fresh\n8,b,3,cold\n8,b,4,freezer\n"
    )
    assert goods(case) == [("a", "ambient", 1), ("a", "chilled", 2), ("b", "chilled", 3), ("b", "frozen", 4)]
    assert "entered twice" not in warnings_of(case)
    case = read(orders="customer,product,qty\na,ice,1\n", products=f"id,{heading}\nice,freezer\n")
    assert goods(case) == [("a", "frozen", 1)]


@pytest.mark.parametrize("third", ["Ambient pallets\na,4,4,500,2", "Total pallets\na,4,4,500,10"])
def test_a_column_for_each_temperature_gives_an_order_for_each(third):
    case = read(orders=f"customer,Frozen pallets,Chilled pallets,Weight,{third}\n")
    assert goods(case) == [("a", "ambient", 2), ("a", "chilled", 4), ("a", "frozen", 4)]
    assert sorted(order.weight_kg for order in case.orders) == approx([100, 200, 200])


def test_empties_and_pickups_add_up_to_returns():
    orders = "customer,qty,Empties,Type\na,4,1,delivery\na,3,,pickup\nb,,5,\n"
    case = read(sites=sites_with("Empties", 2), orders=orders)
    assert (goods(case), case.site["a"].returns, case.site["b"].returns) == ([("a", "ambient", 4)], 6, 5)
    stops = "id,x,y,qty,Empties\ndock,0,0,,\na,3,4,4,1\na,3,4,2,2\nb,6,8,,5\n"
    case = read(sites=None, orders=None, stops=stops)
    assert ([site.returns for site in case.sites], case.warnings) == ([0, 3, 5], ())


def test_a_customer_with_two_calls_has_its_returns_once():
    orders = "customer,qty,Time window\na,4,06:00-08:00\na,3,18:00-20:00\n"
    assert sum(site.returns for site in read(sites=sites_with("returns", 2), orders=orders).sites) == 2


def test_a_volume_alone_is_still_the_load():
    case = read(orders="customer,Volume (l)\na,400\n", vehicles="id,Capacity (m3)\nvan,2\n")
    assert (case.orders[0].quantity, case.vehicles[0].capacity, case.settings.unit) == (400, 2000, "litres")


def test_a_plan_of_the_release_still_finds_its_weighed_orders():
    case = read(orders="customer,quantity,Weight\na,2,90\na,1,7\na,4,180\n")
    old = ["a-goods of 45 kg", "a-goods of 7 kg", "a-goods of 45 kg-2"]
    lots = [{"order": name, "source": "dock", "outbound": "out-1", "quantity": 1} for name in old]
    plan = plan_from_dict({"trips": [], "lots": lots}, case)
    assert [case.order[lot.order].weight_kg for lot in plan.lots] == [90, 7, 180]


def test_a_fleet_is_known_by_its_weight_limit():
    case = read(vehicles=None, tuesday="Truck,Max weight\nvan,900\n", orders="customer,qty,Weight\na,4,90\n")
    assert (case.vehicles[0].capacity, case.vehicles[0].max_weight_kg, case.warnings) == (None, 900, ())


def test_booked_arrivals_rush_hours_and_the_docks_settings():
    case = read(
        arrivals="Truck,ETA,Latest arrival\nT,02:00,06:00\n",
        rush_hours="From,To,Multiplier\n0700,0900,1.5\n",
        settings="key,value\nMax dwell (h),2\n",
    )
    period = case.traffic[0]
    assert (case.booking_window("T"), period.since, period.until, period.factor) == (
        (120, 360),
        420,
        540,
        1.5,
    )
    settings = apply_overrides(case, {"windows_bound": "end", "max_floor_load": "9"}).settings
    assert (settings.max_dwell_min, settings.windows_bound, settings.max_floor_load) == (120, "end", 9)


def test_a_break_that_nothing_calls_for_gets_a_warning():
    assert "none is planned" in warnings_of(read(vehicles="id,capacity,Break (min)\nvan,10,30\n"))


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"vehicles": "id,count\nvan,2\nlorry,1\n"}, "The column capacity is missing"),
        ({"vehicles": "id,capacity,max_volume_m3\nvan,,big\n"}, "'big'"),
        ({"vehicles": "id,capacity,one_way,role\nvan,9,yes,both\n"}, "only delivers"),
        ({"sites": sites_with("windows", "8-12; 14-17")}, "have no unit"),
        ({"sites": sites_with("windows", "1000-1200; 1400-1600")}, "have no unit"),
        ({"sites": sites_with("opens,closes,Window 2 from", "06:00,08:00,18:00")}, "lacks an end"),
        ({"traffic": "from,until,factor\n7,9,2\n"}, "Were hours meant?"),
        ({"orders": "customer,Pallets,Frozen pallets\na,4,2\n"}, "whether this includes"),
        ({"orders": "customer,Total pallets,Frozen pallets\na,4,5\n"}, "add up to 5"),
        ({"orders": "customer,Pallets,Empty cages\na,4,2\n"}, "This is in cages"),
        ({"orders": "customer,qty,returns\na,4,some\n"}, "'some'"),
        ({"orders": "customer,qty,temperature\na,4,warm\n"}, "not a known temperature"),
        (
            {"orders": "customer,qty,Cube\na,4,2\n", "vehicles": "id,capacity,Box vol\nv,9,9\n"},
            "holds volumes",
        ),
    ],
)
def test_one_cause_gives_one_message(tables, words):
    message = refusal(**tables)
    assert words in message and len(message.splitlines()) == 1


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Vehicle height,GVW", "3.2,7500", (3.2, 7500)),
        ("Height (m),Gross vehicle weight (t)", "4,18", (4, 18_000)),
        ("Truck height (ft),GVWR (lbs)", "10,10000", (3.048, 4535.9237)),
    ],
)
def test_a_trucks_height_and_gross_weight(headings, cells, expected):
    truck = van(headings, cells)
    assert (truck.height_m, truck.gross_weight_kg) == approx(expected)
    assert truck.max_weight_kg == van("count", "1").max_weight_kg
