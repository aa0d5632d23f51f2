"""An ordinary file gives what a clean one gives. A doubtful one is named, and never misread in silence."""

import csv
import json
from datetime import date, datetime, time

import pytest
from pytest import approx

from sample_data import SAMPLES
from solver import load_case
from solver.files.cases.headings import Match
from solver.files.cases.load import open_files
from solver.files.cases.recognise import Choice
from tests.support.small_files import (
    PLAIN,
    files,
    grids,
    load_uploads,
    read,
    refusal,
    sites_with,
    warnings_of,
)
from tests.support.spreadsheets import csv_bytes, ods_bytes, xls_bytes, xlsx_bytes, zip_bytes


def typed(cell):
    """As a spreadsheet stores what is typed."""
    for parse in (float, time.fromisoformat):
        try:
            return parse(cell) if "+" not in cell else cell
        except ValueError:
            continue
    return cell or None


def each_cell(tables, change):
    return {name: [list(map(change, row)) for row in rows] for name, rows in tables.items()}


def as_text_files(tables, ending=".csv", **dialect):
    return {name + ending: csv_bytes(rows, **dialect) for name, rows in tables.items()}


def decimal_comma(cell):
    return cell.replace(".", ",") if isinstance(typed(cell), float) else cell


def dressed(tables):
    """With a title, a margin, headings in words and empty rows."""
    return {
        name.replace("_", " ").title(): [
            ["", f"Our {name} for Monday"],
            [],
            [
                "",
                *(cell if name.startswith("travel_") else cell.replace("_", " ").upper() for cell in rows[0]),
            ],
            *(["", *row] for row in rows[1:2]),
            [],
            *(["", *row] for row in rows[2:]),
        ]
        for name, rows in tables.items()
    }


FORMS = {
    "xlsx": lambda t: {"case.xlsx": xlsx_bytes(each_cell(dressed(t), typed))},
    "xlsx of text": lambda t: {"case.xlsx": xlsx_bytes(t)},
    "xls": lambda t: {"case.xls": xls_bytes(each_cell(t, typed))},
    "ods": lambda t: {"case.ods": ods_bytes(each_cell(t, typed))},
    "tsv in utf-16": lambda t: as_text_files(t, ".TSV", separator="\t", encoding="utf-16"),
    "continental": lambda t: as_text_files(each_cell(t, decimal_comma), separator=";", encoding="utf-8-sig"),
    "dressed": lambda t: as_text_files(dressed(t)),
    "padded": lambda t: as_text_files(each_cell(t, lambda cell: f" {cell}\xa0"), separator="|"),
    "zip from a mac": lambda t: {
        "case.zip": zip_bytes(
            {f"day/{name}": data for name, data in as_text_files(t).items()} | {"__MACOSX/._sites.csv": b"\0"}
        )
    },
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("sample", SAMPLES)
def test_every_sample_reads_the_same_in_every_form(sample, form):
    paths = SAMPLES[sample].folder.glob("*.csv")
    tables = {path.stem: list(csv.reader(path.read_text("utf-8").splitlines())) for path in paths}
    case = load_uploads(FORMS[form](tables))
    clean = load_case(sample)
    assert (case, [w.message for w in case.warnings]) == (clean, [w.message for w in clean.warnings])


@pytest.mark.parametrize(
    "orders",
    [
        "sep=;\ncustomer;quantity\na;4\nb;6\n",
        "Report, printed 2024-03-05\nBy: Ann\n\ncustomer,quantity\na,4\nb,6\n",
        "customer,quantity\na,4\ncustomer,quantity\nb,6\nTotal,10\n",
        "customer,quantity\na,4\nSubtotal north,4\nb,6\nSubtotal south,6\nGrand total:,10\n",
        "customer,quantity\na,4\nb,6\n,10\n",
        "customer,quantity,,\ra,4,,\rb,6,,\r,,,\r\x1a",
        'customer , quantity\n "a" , 4\n="b",6\n',
        "Qty,Customer ID,Notes\n4 pallets,A,\n6 pallets,B,\n",
        "customer,quantity\n,(pallets)\na,4\nb,6\n",
    ],
)
def test_ordinary_spellings_of_a_table(orders):
    case = read(orders=orders)
    assert (case, case.warnings) == (read(), ())


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Café Müller", "Größe"]),
        ("cp949", ["서울 상회", "부산 마트"]),
        ("cp1256", ["فروشگاه مرکزي", "ميدان آزادي"]),
        ("cp1251", ["Магазин на углу", "Центральный рынок"]),
        ("cp1250", ["Łódź Bałuty", "Świętochłowice"]),
        ("cp932", ["東京ストア", "さくら商店"]),
    ],
)
def test_a_code_page_is_guessed_with_a_warning(encoding, names):
    case = read(sites=sites_with("name", *names).encode(encoding))
    assert [site.name for site in case.sites[1:]] == names
    assert encoding in warnings_of(case)


@pytest.mark.parametrize(
    ("heading", "cell", "attribute", "value"),
    [
        ("Service time (h)", "0.25", "service_min", 15),
        ("service_min", "0:15", "service_min", 15),
        ("service_min", "90 s", "service_min", 1.5),
        ("Service", "1h30", "service_min", 90),
        ("Opens (h)", "8.5", "opens", 510),
        ("opens", "0830", "opens", 510),
        ("opens", "8h30", "opens", 510),
        ("opens", "5/3/2024 8:30 pm", "opens", 1230),
        ("Time window", "8am – 12:30", "closes", 750),
        ("Elevation (ft)", "1000", "elevation_m", 304.8),
        ("Stop cost (€)", "€ 12.50", "stop_cost", 12.5),
    ],
)
def test_units_and_spellings_of_a_cell(heading, cell, attribute, value):
    assert getattr(read(sites=sites_with(heading, cell)).site["a"], attribute) == approx(value)


def test_rates_and_load_are_brought_to_the_cases_units():
    case = read(
        orders="customer,Demand (kg)\na,400\n",
        vehicles="Truck,Capacity (t),Cost ($/mile),Cost per hour\nvan,1.5,1.609344,30\n",
        settings="Setting,Value,Unit\nMax shift,8,h\nSpeed,10,mph\nunit,kg\n",
    )
    van = case.vehicles[0]
    assert (van.capacity, van.cost_per_km, van.cost_per_hour) == approx((1500, 1, 30))
    assert (case.settings.max_shift_min, case.settings.speed_kmh, case.settings.unit) == (480, 16.09344, "kg")


def test_a_second_capacity_in_kg_is_the_weight_limit_and_orders_are_weighed():
    case = read(
        orders="customer,quantity,Weight (lb)\na,4,1000\n",
        vehicles="id,Capacity (kg),Capacity (pallets)\nvan,900,10\n",
    )
    assert (case.vehicles[0].capacity, case.vehicles[0].max_weight_kg) == (10, 900)
    assert case.orders[0].weight_kg == approx(453.59237)


def test_a_groups_unit_holds_for_its_columns():
    assert read(sites=",,Position (m),\nid,kind,x,y\ndock,dock,0,0\na,,3000,4000\nb,,6000,8000\n") == read()


def test_a_square_table_takes_the_unit_in_its_title():
    case = read(travel_km="Distances in miles\n,dock,a\ndock,0,4\na,4,0\n")
    assert case.leg("dock", "a")[1] == approx(4 * 1.609344)


def test_dates_count_days_from_the_first():
    case = read(sites=sites_with("opens", "31/03/2024 22:00", "01/04/2024 01:00"))
    assert (case.site["a"].opens, case.site["b"].opens) == (22 * 60, 25 * 60)


def test_a_customer_called_total_is_kept():
    case = read(
        sites="id,kind,x,y\ndock,dock,0,0\na,,3,4\nTotal,,6,8\n", orders="customer,quantity\na,4\nTotal,4\n"
    )
    assert [order.customer for order in case.orders] == ["a", "Total"]


def test_sheets_are_known_by_other_names_and_by_their_headings():
    book = {
        "Depot": [["Name", "X", "Y"], ["dock", 0, 0]],
        "Stores": [["Store no", "X", "Y"], ["a", 3, 4], ["b", 6, 8]],
        "Sheet3": [["Store", "Qty"], ["a", 4], ["b", 6]],
        "Our fleet 2024": [["Truck", "Capacity"], ["van", 10]],
    }
    assert load_uploads({"day.xlsx": xlsx_bytes(book)}) == read()


@pytest.mark.parametrize(
    "name", ["day", "hours", "km", "travel plan", "times", "deliveries", "route 12", "sites"]
)
def test_a_flat_sheet_is_known_whatever_its_name(name):
    flat = "Stop,X,Y,Pallets\ndock,0,0,\na,3,4,4\nb,6,8,6\n"
    assert read(**{"sites": None, "orders": None} | {name: flat}) == read()


def test_a_merged_cell_holds_for_each_of_its_rows():
    orders = [["customer", "product", "quantity"], ["a", "milk", 1], [None, "eggs", 2]]
    book = xlsx_bytes(grids(orders=orders), lambda book: book["orders"].merge_cells("A2:A3"))
    assert [order.id for order in load_uploads({"case.xlsx": book}).orders] == ["a-milk", "a-eggs"]


@pytest.mark.parametrize(
    "settings", ["budget,900\ncrews,2\n", "Budget,Crews\n900,2\n", "Our day\nBudget:,900\ncrews,2"]
)
def test_settings_with_no_headings_or_across(settings):
    assert read(settings=settings) == read().with_settings(budget=900, crews=2)


def test_the_planners_mapping_overrules_the_guesses():
    opened = open_files(files(orders=None, Aufträge="Kunde;Menge\na;4\nb;6\n"))
    choice = Choice("orders", {0: Match("customer"), 1: Match("quantity")})
    rows = opened.read({"Aufträge.csv": choice})[1].tables["orders"]
    assert [row.cells for row in rows] == [{"customer": "a", "quantity": 4}, {"customer": "b", "quantity": 6}]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"orders": "customer,quantity\na,1,200\nb,6\n"}, "row 2: The row has 3 cells"),
        ({"orders": 'customer,quantity,id\na,4,"x\nb,6,y\n'}, "row 2: A quotation mark opens here"),
        ({"orders": "customer,quantity,Quantity\na,4,5\n"}, "Two columns are headed"),
        ({"orders": "a,4\nb,6\n"}, "No row of headings"),
        ({"orders": "customer,quantity\na,4 kg\nb,6 pallets\n"}, "'4 kg' is not a number"),
        ({"orders": "customer,quantity\na,50%\n"}, "percentage"),
        (
            {"orders": "customer,Qty (kg)\na,4\n", "vehicles": "id,Capacity (pallets)\nv,9\n"},
            "orders are in kg",
        ),
        ({"sites": sites_with("Opens (h)", "8.30")}, "with a colon"),
        ({"sites": sites_with("Service (min)", "10:00")}, "or minutes and seconds"),
        ({"sites": sites_with("opens,closes", "6.30,12")}, "Write 06:30 if that was meant"),
        ({"sites": sites_with("window", "mornings")}, "not one window"),
        ({"sites": sites_with("preferred window", "08:00-10:00 14:00-16:00")}, "not one window"),
        ({"sites": sites_with("name", "Café Müller", "Zoë's").encode() + b"\xff"}, "Line 5 is damaged"),
        ({"settings": "key,value\nbudget,1,200\n"}, "split over several cells"),
        (
            {"travel": "from,to,minutes\ndock,a,5\ndock,a,6\n"},
            "row 2: The leg from 'dock' to 'a' is given again",
        ),
        ({"travel": "from,to,minutes\ndock,a,5,5\n"}, "row 2: The row has 4 cells"),
        ({"travel": ",dock,a\ndock,0,5\na,5,0\n"}, "name it travel_minutes or travel_km"),
        ({"travel_km": ",dock,a\ndock,0,-1\na,5,0\n"}, "row 2, column a: The km cannot be negative"),
        ({"travel_km": "dock,a,b\ndock,0,5,9\na,5,0,5\nb,9,5,0\n"}, "corner cell"),
        ({"travel_km": ";dock;a\ndock;0;5.000\na;5.000;0\n"}, "could be 5000 or 5"),
        (
            {"orders": None, "orders 1": PLAIN["orders"], "orders 2": PLAIN["orders"]},
            "both look like the orders",
        ),
        ({"sites": "id,kind,x,y,qty\ndock,dock,0,0,\na,,3,4,1\na,,5,4,1\n", "orders": None}, "here in row 3"),
    ],
)
def test_what_could_be_misread_is_refused_by_name(tables, words):
    assert words in refusal(**tables)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"sites": sites_with("Service (shifts)", "2")}, "'Service (shifts)' is not a known column"),
        ({"orders": "customer,quantity,id\na,1,200,\nb,6,o2\n"}, "row 2: The row has 4 cells"),
        ({"sites": sites_with("opens,closes", "800,1200")}, "If 12:00 was meant"),
        (
            {"sites": "id,kind,x,y\ndock,dock,-95.4,29.7\na,,-95.3,29.8\nb,,-95.2,29.7\n"},
            "If they are degrees",
        ),
        ({"sites": "id,kind,x,y\ndock,dock,121000,487000\na,,125000,489000\nb,,0,0\n"}, "If they are metres"),
        ({"orders": "customer,product,quantity\na,Milk,4\nb,milk,6\n"}, "taken as two products"),
        ({"vehicles": "id,capacity,count\nvan,10,2\nTotal capacity,20,\n"}, "looks like a row of totals"),
        ({"vehicles": "id,capacity\nvan,10\nbig,20\nAverage,15\n"}, "looks like a row of totals"),
        ({"doors": "id,role\nD1,both\nTotal: 1,-\n"}, "looks like a row of totals"),
        ({"vehicles": "id,Payload (kg)\nvan,900\n"}, "taken as the capacity, in kg"),
        ({"travel_km": "to/from,dock,a,b\ndock,0,5,10\na,5,0,5\nb,10,5,0\n"}, "Transpose the table"),
        ({"sites": sites_with("", "2")}, "has no heading"),
        ({"orders": "customer,Qty,Demand\na,4,5\n"}, "'Qty' is read as quantity in its place"),
        ({"orders": "customer,quantity\na,4\nb,6\nTotal,15\n"}, "do not add up"),
        ({"orders old": "customer,quantity\na,1\n"}, "orders.csv is read in its place"),
        ({"dors": "id\nD1\n"}, "Did you mean 'doors'?"),
        ({"doors": "id,role\nD1,both\n\nDoor two is broken\n"}, "looks like a remark"),
        ({"settings": "key,value\nbudget,9\nbudjet 900\n"}, "no setting 'budjet 900'"),
    ],
)
def test_what_is_left_out_gets_a_warning(tables, words):
    assert words in warnings_of(read(**tables))


@pytest.mark.parametrize(
    ("write", "cell", "words"),
    [
        (xlsx_bytes, "#N/A", "failed with #N/A"),
        (xls_bytes, "#DIV/0!", "failed with #DIV/0!"),
        (ods_bytes, "#DIV/0!", "failed with #DIV/0!"),
        (xlsx_bytes, "=2*3", "no stored result"),
        (xlsx_bytes, date(2024, 5, 1), "is a date or a time, not a number"),
        (xlsx_bytes, datetime(2024, 5, 1, 3), "is a date or a time, not a number"),
        (xlsx_bytes, True, "is not a number"),
    ],
)
def test_a_spoilt_cell_does_not_pass_for_a_blank(write, cell, words):
    message = refusal({"case": write(grids(vehicles=[["id", "capacity", "count"], ["van", 10, cell]]))})
    assert "vehicles, row 2, column count" in message and words in message


def test_every_problem_comes_at_once_with_its_place():
    message = refusal(
        sites=sites_with("Opens", "noonish"),
        orders="Store,Demand\na,-1\nc,6\n",
        vehicles="id,capacity,role\nvan,,lorry\n",
    )
    assert [line.partition(":")[0] for line in message.splitlines()] == [
        "orders.csv, row 2, column Demand",
        "orders.csv, row 3, column Store",
        "sites.csv, row 3, column Opens",
        "vehicles.csv, row 2, column role",
        "vehicles.csv, row 2, column capacity",
    ]


def test_json_typed_by_a_person():
    document = {
        "sites": [
            {"id": "dock", "kind": "dock", "x": 0, "y": 0},
            {"id": 12, "x": 3, "y": "4", "vehicles": ["van"]},
        ],
        "orders": [{"customer": 12, "Qty": 4}],
        "vehicles": [{"id": "van", "capacity": 10, "chilled": True}],
        "setings": {"budget": 9},
    }
    case = load_uploads({"case.json": json.dumps(document).encode()})
    assert (case.site["12"].vehicles, case.orders[0].quantity, case.vehicles[0].chilled) == (
        ("van",),
        4,
        True,
    )
    assert "Did you mean 'settings'?" in warnings_of(case)
