"""Other files of the kinds in tests/data/planners_files: the cause is mended, not the example."""

import pytest
from pytest import approx

from solver import InputError, load_case, solve, write_result
from solver.case.days import days_of
from solver.files.cases.load import open_files
from solver.files.cases.suggestions import suggestions
from solver.files.cases.write import case_bytes
from solver.files.drafts.overrides import apply_overrides
from tests.support.command import crossdock
from tests.support.small_files import files, load_uploads, read, refusal, sites_with, warnings_of

DEPOT = "name,lat,lon\nHub,52.39,4.84\n"


def flat(text, name="stops", **tables):
    return read(**{"sites": None, "orders": None, name: text} | tables)


def windows(case):
    return {site.id: (site.opens, site.closes) for site in case.sites if site.kind == "customer"}


@pytest.mark.parametrize(
    "headings",
    [
        "CUST_NO,CUST_LAT,CUST_LON,CUST_QTY",
        "RT_CODE,RT_LATITUDE,RT_LONGITUDE,RT_DEMAND",
        "Ship-to code,Delivery latitude,Delivery longitude,Total pallets",
        "Store #,GPS Lat,GPS Long,No. of pallets",
        "customerId,geoLat,geoLng,orderedQty",
    ],
)
def test_padded_headings(headings):
    case = flat(f"{headings}\n71,52.40,4.93,4\n72,52.33,4.88,6\n", "export 12", depot=DEPOT)
    assert (case.site["71"].lat, case.site["72"].lon, case.ordered_load, case.warnings) == (
        52.4,
        4.88,
        10,
        (),
    )


@pytest.mark.parametrize("heading", ["lbs weight", "Weight (lb) total", "WEIGHT_LB_TOTAL", "Total lbs"])
def test_a_unit_in_any_place(heading):
    case = read(orders=f"customer,quantity,{heading}\na,2,100\n")
    assert case.orders[0].weight_kg == approx(45.359237)


@pytest.mark.parametrize("heading", ["CO2 (g/km)", "co2_g_per_km"])
def test_co2_in_grams(heading):
    assert read(vehicles=f"id,capacity,{heading}\nvan,10,250\n").vehicles[0].co2_kg_per_km == 0.25


def test_coordinates_and_windows_are_known_by_their_cells_with_a_warning():
    rows = "Nord,-95.301,29.812,08:00,12:00,4\nSüd,-95.402,29.703,09:00,13:00,6\n"
    case = flat(f"Filiale,Ost,Nord_,Von,Bis,Qty\n{rows}", "tag", depot="name,lat,lon\nHub,29.7,-95.3\n")
    assert (case.site["Nord"].lat, case.site["Nord"].lon, windows(case)["Süd"]) == (
        29.812,
        -95.301,
        (540, 780),
    )
    assert warnings_of(case).count("From its cells") == 5


def test_a_sheet_and_its_column_are_known_by_the_ids_of_sites():
    case = read(orders=None, Aufträge="Kunde;Qty\na;4\nb;6\n")
    assert case == read() and "read as customer" in warnings_of(case)


def test_a_column_of_pallets_does_not_make_a_sheet_the_fleet():
    assert read(orders=None, Aufträge="Kunde;Pallets\na;4\nb;6\n") == read()
    assert flat("Name,P,Q,Pallets\nNord,52.401,4.933,4\n", "tag", depot=DEPOT).ordered_load == 4


def test_figures_under_an_unknown_heading_are_not_taken_for_one_unit_a_stop():
    with pytest.raises(InputError, match="quantity is missing"):
        flat("id,x,y,Menge\ndock,0,0,\na,3,4,7\n")


def test_suggestions_fit_the_cells():
    text = "A,B,C,D,E\nNord,52.401,4,Damrak 1 Amsterdam,08:00\nSüd,52.331,6,Rokin 2 Amsterdam,09:00\n"
    (reading,) = open_files({"stops.csv": text.encode()}).read({})[0]
    firsts = [suggestions(reading, position)[0].column for position in range(1, 5)]
    assert firsts == ["lat", "quantity", "address", "opens"]
    assert "quantity" not in [match.column for match in suggestions(reading, 1)]


def test_optimoroute_headings():
    headings = (
        "Order ID,Order type,Date,Priority,Assigned to,Location ID,Location name,Address,Town/City,ZIP Code,"
        "Latitude,Longitude,Time window from,Time window to,Duration,Load #1,Load #2,Vehicle features,Skills"
    )
    rows = (
        "O1,D,03/02/2026,M,,L1,North,Damrak 1,Amsterdam,1012 LG,52.40,4.93,08:00,12:00,10,4,,,\n"
        "O2,{},03/02/2026,H,,L2,South,Rokin 2,Amsterdam,1012 KT,52.33,4.88,09:00,13:00,15,6,,,\n"
    )
    case = flat(f"{headings}\n{rows.format('D')}", "export", depot=DEPOT)
    north = case.site["L1"]
    assert (north.name, north.address, north.service_min) == ("North", "Damrak 1, Amsterdam, 1012 LG", 10)
    assert (windows(case)["L2"], [(o.id, o.quantity) for o in case.orders]) == (
        (540, 780),
        [("O1", 4), ("O2", 6)],
    )
    assert case.orders[1].extras == (("Priority", "H"),)
    assert case.dates == {"03/02/2026"}
    case = flat(f"{headings}\n{rows.format('P')}", "export", depot=DEPOT)
    assert ([o.id for o in case.orders], case.site["L2"].returns) == (["O1"], 6)
    assert windows(case)["L2"] == (540, 780) and "is read as returns" in warnings_of(case)


def test_route4me_headings():
    case = flat("address,dst_lat,dst_lng,is_depot\n1 Main St,52.39,4.84,1\n2 High St,52.40,4.93,0\n", "route")
    assert (case.dock.address, [(o.customer, o.quantity) for o in case.orders]) == (
        "1 Main St",
        [("2 High St", 1)],
    )


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        ("8-11am", (480, 660)),
        ("1:00-5:00 PM", (780, 1020)),
        ("11-1pm", (660, 780)),
        ("9-5pm", (540, 1020)),
        ("1pm-5:00", (780, 1020)),
        ("10-2am", (1320, 1560)),
        ("0930-1200", (570, 720)),
        ("before 10:00", (None, 600)),
        ("after 2pm", (840, None)),
        ("2026-03-02 08:00 - 2026-03-02 12:00", (480, 720)),
    ],
)
def test_windows_as_people_type_them(cell, window):
    assert windows(read(sites=sites_with("Time window", cell)))["a"] == window


def test_digits_are_a_clock_time_only_beside_a_leading_zero():
    assert windows(read(sites=sites_with("opens,closes", "0800,1200", "1300,1730")))["b"] == (780, 1050)
    assert windows(read(sites=sites_with("opens,closes", "480,1200")))["a"] == (480, 1200)
    assert read(settings="key,value\nstart,0600\nend,1800\n").day == (360, 1080)
    assert apply_overrides(read(), {"start": "0600", "end": "1800"}).day == (360, 1080)


def test_windows_in_seconds_are_read_once_the_heading_says_so():
    assert windows(read(sites=sites_with("tw_start (s),tw_end (s)", "36000,46800")))["a"] == (600, 780)


def test_the_settings_win_over_the_docks_hours():
    sites = "id,kind,x,y,opens,closes\ndock,dock,0,0,22:00,06:00\na,,3,4,01:00,03:00\nb,,6,8\n"
    assert (read(sites=sites).day, windows(read(sites=sites))["a"]) == ((1320, 1800), (1500, 1620))
    case = read(sites=sites, settings="key,value\nstart,00:00\nend,12:00\n")
    assert case.day == (0, 720) and "dock's row is not used" in warnings_of(case)
    assert load_uploads({"case.json": case_bytes(case, ".json")}).day == (0, 720)


@pytest.mark.parametrize(
    ("fleet", "opens"),
    [
        ("n,10,22:00,06:00", 1500),
        ("n,10,22:00,", 1500),
        ("n,10,22:00,06:00\nd,10,00:30,09:00", 60),
        ("d,10,08:00,", 60),
    ],
)
def test_small_hours_follow_the_trucks_only_where_none_could_be_there_sooner(fleet, opens):
    case = read(sites=sites_with("opens,closes", "01:00,03:00"), vehicles=f"id,capacity,start,end\n{fleet}\n")
    assert case.site["a"].opens == opens
    assert load_uploads({"case.zip": case_bytes(case, ".zip")}) == case


def test_a_call_for_each_window_keeps_the_sites_legs_and_hours():
    case = read(
        sites="id,name,kind,opens,closes\ndock,Hub,dock\na,Alder,,09:00,16:00\n",
        orders="customer,quantity,From,To\nAlder,1,14:00,18:00\na,2,08:00,10:00\na,3,,\n",
        travel_minutes=",Hub,Alder\nHub,0,7\nAlder,9,0\n",
    )
    assert windows(case) == {"a": (540, 600), "a (2)": (840, 960)}
    assert [order.customer for order in case.orders] == ["a (2)", "a", "a"]
    assert [case.leg(*ends)[0] for ends in (("dock", "a (2)"), ("a (2)", "dock"), ("a", "a (2)"))] == [
        7,
        9,
        0,
    ]
    assert case.warnings == ()


def test_a_bad_window_on_an_order_is_reported_in_its_own_row():
    orders = "customer,quantity,Deadline\na,4,09:00\nb,6,{}\n"
    assert "orders.csv, row 3, column Deadline: '25:61' is not a time" in refusal(
        orders=orders.format("25:61")
    )
    assert "row 3, column Deadline: This window lies outside" in refusal(
        sites=sites_with("opens", "", "10:00"), orders=orders.format("09:00")
    )


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"orders": "customer,quantity,Due\na,4,02/03/2026\nb,6,03/03/2026\n"}, "could be 2026-03-02 or"),
        ({"orders": "customer,quantity,Liefern vor\na,4,09:00\nb,6,10:00\n"}, "would not keep"),
        ({"orders": "customer,quantity,Deadline\na,4,morning\n"}, "would not keep"),
        ({"sites": sites_with("Window,Later", "08:00-09:00,14:00-15:00")}, "column Later"),
        ({"orders": "customer,quantity,Pickup\na,4,yes\n"}, "picked up"),
        ({"orders": "customer,quantity,Art\na,4,Delivery\nc,6,Collection\n"}, "no site 'c'"),
        ({"orders": "customer,Pallets,Cages\na,4,\nb,0,6\n"}, "Some rows order this"),
        ({"orders": "customer,quantity,Einheit\na,4,PAL\nb,6,cage\n"}, "is one cage?"),
        ({"vehicles": "id,capacity,Schicht\nvan,10,06:00-14:00\n"}, "Head it start or end"),
        (
            {
                "sites": None,
                "orders": None,
                "stops": "id,Type,x,y,qty\ndock,depot,0,0,\na,delivery,3,4,4\na,pickup,3,4,-9\n",
            },
            "must be above 0",
        ),
        (
            {"orders": "customer,quantity,Weight\na,4,90\nb,6,\n", "vehicles": "id,Capacity (kg)\nv,900\n"},
            "no weight",
        ),
    ],
)
def test_a_column_that_changes_the_plan_is_asked_about_once(tables, words):
    message = refusal(**tables)
    assert words in message and len(message.splitlines()) == 1


@pytest.mark.parametrize("heading", ["extra: Due at", "Created at"])
def test_a_column_that_is_set_aside_or_only_a_record_rides_along(heading):
    case = read(orders=f"customer,quantity,{heading}\na,4,09:00\nb,6,\n")
    assert [order.extras for order in case.orders] == [((heading.removeprefix("extra: "), "09:00"),), ()]


@pytest.mark.parametrize("ending", [".zip", ".xlsx", ".json"])
def test_the_drivers_columns_and_extras_are_written_and_read_back(ending):
    case = read(
        sites=sites_with(
            "Street,City,Contact,Phone,Notes,Zone", "1 High St,Ely,Stock room,01234 567890,=Ring,", ",,,,,B"
        ),
        orders="Order no,customer,quantity,Comments,Dept,Rep\n77,a,4,Keep dry,,K\n78,b,6,,cold,L\n",
    )
    shop = case.site["a"]
    assert (shop.address, shop.contact, shop.notes) == ("1 High St, Ely", "Stock room, 01234 567890", "=Ring")
    assert (case.orders[0].number, case.orders[0].notes, case.site["b"].extras) == (
        "77",
        "Keep dry",
        (("Zone", "B"),),
    )
    again = load_uploads({f"case{ending}": case_bytes(case, ending)})
    assert (again, again.warnings) == (case, ())


def test_the_size_of_a_unit_comes_from_an_answer_or_from_products():
    orders = "customer,product,quantity,unit\na,milk,4,pallets\nb,milk,10,Cage\n"
    case = read(orders=orders, products="id,size\ncages,0.6\nmilk,\n")
    assert (case.ordered_load, case.product[case.orders[1].product].unit) == (approx(10), "cages")
    draft = open_files(files(orders=orders)).read({}, {"cages": 0.5})[1]
    assert not draft.problems and [row.cells.get("size") for row in draft.tables["products"]] == [None, 0.5]
    assert (
        read(orders="customer,quantity,uom\na,500,kg\nb,2,t\n", vehicles="id,capacity\nv,3000\n").ordered_load
        == 2500
    )


def test_a_capacity_in_tonnes_goes_by_the_products_weights():
    case = read(
        orders="customer,product,Pallets\na,milk,2\n",
        products="id,weight_kg\nmilk,750\n",
        vehicles="id,Capacity (t)\nvan,2\n",
    )
    van, order = case.vehicles[0], case.orders[0]
    assert (van.capacity, van.max_weight_kg, order.quantity * case.bulk[order.id]["weight"]) == (
        None,
        2000,
        1500,
    )


def test_an_order_of_nothing_is_passed_over_with_a_warning():
    case = read(orders="customer,quantity\na,0\nb,6\n")
    assert len(case.orders) == 1 and "quantity of 0 are passed over, for 'a'" in warnings_of(case)


def test_shops_of_one_name_in_a_sheet_with_no_ids_are_different_stops():
    case = flat("Store,x,y,Qty\ndock,0,0,\nFreshCo,6,8,6\nFreshCo,3,4,4\n")
    assert [(case.site[o.customer].x, o.customer) for o in case.orders] == [
        (3, "FreshCo 1"),
        (6, "FreshCo 2"),
    ]


@pytest.mark.parametrize(
    "table",
    [
        ",,Hub,Alder,Birch\n,,dock,a,b\nHub,dock,0,5,10\nAlder,a,5,0,6\nBirch,b,10,6,0\n",
        "id,name,dock,a,b\ndock,Hub,0,5,10\na,Alder,5,0,6\nb,Birch,10,6,0\n",
        ",dock,a,b\n,Hub,Alder,Birch\ndock,0,5,10\na,5,0,6\nb,10,6,0\n",
    ],
)
def test_rows_and_columns_of_names_in_a_travel_table(table):
    sites = "id,name,kind\ndock,Hub,dock\na,Alder,\nb,Birch,\n"
    case = read(sites=sites, travel_km=table)
    assert (case.leg("a", "b")[1], case.leg("b", "dock")[1], case.warnings) == (6, 10, ())


@pytest.mark.parametrize(
    ("name", "marker"), [("travel_minutes", 9999), ("travel_seconds", 99999), ("travel_km", 1e6)]
)
def test_a_marker_closes_a_leg_and_a_long_haul_does_not(name, marker):
    table = ",dock,a,b\ndock,0,20,{0}\na,20,0,30\nb,{0},30,0\n"
    assert read(**{name: table.format(marker)}).leg("dock", "b")[0] == float("inf")
    assert read(**{name: table.format(1500)}).leg("dock", "b")[0] < float("inf")


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (
            {"sites": sites_with("opens", "2026-03-02 08:00", "2026-04-02 08:00")},
            "31 days after the plan's start",
        ),
        ({"sites": sites_with("service", "600", "900")}, "If these are seconds"),
        (
            {
                "sites": "id,kind,lat,lon\ndock,dock,29.7,-95.3\na,,29.8,95.4\n",
                "orders": "customer,qty\na,4\n",
            },
            "km from the dock",
        ),
        ({"orders": "customer,quantity\na,400\nb,600\n"}, "in one unit"),
        ({"vehicles": "id,Capacity (kg)\nvan,3500\n"}, "in one unit"),
    ],
)
def test_an_absurd_day_is_questioned(tables, words):
    assert words in warnings_of(read(**tables))


def test_one_cause_in_many_rows_is_one_message():
    rows = "".join(f"s{number},{number} pallet-ish\n" for number in range(200))
    messages = refusal(orders=f"customer,quantity\n{rows}").splitlines()
    assert len(messages) == 2 and all(
        "The same goes for rows 3 (" in line and "194 more" in line for line in messages
    )


def test_unused_files_and_columns_are_named_beside_errors(tmp_path):
    for name, data in files(
        orders=None, vehicles="id,capacity,Colour\nvan,10,red\n", misc="p,q\nr,s\n"
    ).items():
        (tmp_path / name).write_bytes(data)
    (tmp_path / "orders.pdf").write_bytes(b"%PDF")
    run = crossdock("solve", tmp_path)
    assert run.exit_code == 2
    assert all(
        words in run.stderr for words in ("orders table is missing", "misc.csv", "orders.pdf", "'Colour'")
    )


def test_a_stop_list_saved_beside_its_case_is_not_read_as_orders(tmp_path):
    for name, data in files(sites=None, orders=None, stops="id,x,y,qty\ndock,0,0,\na,3,4,4\n").items():
        (tmp_path / name).write_bytes(data)
    case = load_case(tmp_path)
    write_result(case, solve(case, iterations=10, workers=1), tmp_path / "plan.csv")
    assert load_case(tmp_path) == case


@pytest.mark.parametrize("heading", ["max kg", "Limit (kg)"])
def test_a_weight_limit_named_by_its_unit(heading):
    assert read(vehicles=f"id,pallets,{heading}\nvan,10,900\n").vehicles[0].max_weight_kg == 900


@pytest.mark.parametrize("heading", ["Unit weight (kg)", "Weight each"])
def test_the_weight_of_one_counts_for_each(heading):
    orders = f"customer,qty,{heading}\na,3,300\nb,2,450\n"
    case = read(orders=orders, vehicles="id,count,capacity_kg\nvan,2,1000\n")
    assert ([order.weight_kg for order in case.orders], case.vehicles[0].max_weight_kg) == ([900, 900], 1000)


def test_a_unit_of_two_words_is_asked_about():
    assert "roll cage" in refusal(orders="customer,qty,Packaging\na,4,pallet\nb,6,roll cage\n")


def test_of_two_positions_the_drop_is_the_stop():
    rows = "id,Store_Latitude,Store_Longitude,Drop_Latitude,Drop_Longitude,qty\n"
    rows += "a,52.391,4.841,52.401,4.931,4\nb,{},4.841,52.331,4.881,6\n"
    site = flat(rows.format(52.391), depot=DEPOT).site["b"]
    assert (site.lat, site.lon) == (52.331, 4.881)
    with pytest.raises(InputError, match="picked up at different places"):
        flat(rows.format(52.111), depot=DEPOT)


@pytest.mark.parametrize("heading", ["DELIV_DT", "Due date"])
def test_days_written_as_digits(heading):
    case = read(orders=f"customer,qty,{heading}\na,4,20240304\nb,6,20240305\n")
    assert days_of(case) == ("2024-03-04", "2024-03-05")


def test_a_column_for_each_day_is_named_as_the_cause():
    assert "2 days" in refusal(orders="customer,Mon,Tue\na,4,1\nb,6,2\n")


def test_orders_placed_on_several_days_are_one_round_unless_customers_recur():
    orders = "customer,qty,Order date\na,4,2024-03-01\nb,6,2024-03-02\n"
    assert read(orders=orders).ordered_load == 10
    assert days_of(read(orders=f"{orders}a,1,2024-03-02\n")) == ("2024-03-01", "2024-03-02")


@pytest.mark.parametrize(
    ("headings", "cells"), [("READY TIME,DUE DATE", "480,750"), ("Opening hours", "8.00-12.30")]
)
def test_more_spellings_of_a_window(headings, cells):
    assert windows(read(orders=f"customer,qty,{headings}\na,4,{cells}\n"))["a"] == (480, 750)


def test_day_numbers_of_a_spreadsheet_are_not_minutes():
    assert "2024-03-04 12:00" in refusal(orders="customer,qty,opens,closes\na,4,45355.25,45355.5\n")


@pytest.mark.parametrize(("cell", "hours"), [("10pm-6am", (1320, 1800)), ("Shift 1", (None, None))])
def test_a_shift_in_one_cell(cell, hours):
    (van,) = read(vehicles=f"id,capacity,Shift\nvan,10,{cell}\n").vehicles
    assert (van.start, van.end) == hours


def test_an_hourly_rate_and_grams_of_co2():
    case = read(vehicles="id,capacity,Hourly rate,Emissions gCO2/km\nvan,10,30,250\n")
    assert (case.vehicles[0].cost_per_hour, case.vehicles[0].co2_kg_per_km) == (30, 0.25)
    case = read(vehicles="id,capacity,Driving cost per hour\nvan,10,30\n")
    assert (case.vehicles[0].cost_per_min, case.vehicles[0].cost_per_hour) == (0.5, 0)
    assert "driving only" in warnings_of(case)


def test_two_columns_of_notes_both_reach_the_driver():
    case = read(orders="customer,qty,Comments,Driver notes\na,4,Ring first,Rear gate\n")
    assert case.orders[0].notes == "Ring first, Rear gate"


def test_a_square_table_with_names_that_the_sites_lack_is_read_by_its_ids():
    sites = "id,kind\nhub,dock\na,customer\nb,customer\n"
    table = ",,hub,a,b\n,,Yard,Elm,Oak\nhub,Yard,0,8,9\na,Elm,8,0,7\nb,Oak,9,7,0\n"
    assert read(sites=sites, distances=table).leg("a", "b")[1] == 7
