import pytest

from solver import InputError, evaluate
from solver.case.checks import checked
from solver.files.benchmarks.read import read_benchmark, read_uploaded_benchmark
from solver.files.cases.load import load_case
from solver.plan.model import Lot, Plan, Stop, Trip

# Customer 1 is √13 = 3.606 from the depot, and customer 2 is 5 from it.
NODES = "NODE_COORD_SECTION\n1 0 0\n2 2 3\n3 3 4\nDEMAND_SECTION\n1 0\n2 6\n3 7\n"
WINDOWS = "TIME_WINDOW_SECTION\n1 0 500\n2 10 60\n3 20 300\n"
MIXED = (
    "CAPACITY_SECTION\n1 10\n2 10\n3 20\n"
    "VEHICLES_FIXED_COST_SECTION\n1 2400\n2 2400\n3 5000\n"
    "VEHICLES_UNIT_DISTANCE_COST_SECTION\n1 83\n2 83\n3 120\n"
)
RELOADS = "RELEASE_TIME_SECTION\n1 0\n2 0\n3 120\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1\n"
SOLOMON = """T1

VEHICLE
NUMBER     CAPACITY
  4         10

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0    0     0     0    500     0
    1      2    3     6    10     60     9
    2      3    4     7    20    300     9.5
"""
SPLIT = "2 10\r\n6 27\r\n0 0\r\n2 3\r\n3 4\r\n"
WEN = "1 33 6 22 60 10 1\r\n0 1000 1000 1000 1000 0\r\n1 4000 5000 1000 2500 16\r\n\r\n"
WEN_WINDOWS = "763 883 456 576\r\n"


def vrplib(headings="CAPACITY : 10\n", sections=""):
    opening = "NAME : tiny\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\n"
    return f"{opening}{headings}{NODES}{sections}DEPOT_SECTION\n1\n-1\nEOF\n"


@pytest.fixture
def read(tmp_path):
    def read(text, windows=None):
        (tmp_path / "tiny.txt").write_text(text, newline="")
        if windows:
            (tmp_path / "tiny_tw.txt").write_text(windows, newline="")
        return read_benchmark(tmp_path / "tiny.txt")

    return read


def test_capacity_only_distances_go_to_the_nearest_integer(read):
    case = read(vrplib())
    assert case.leg("dock", "C1") == (4, 4)
    assert [order.quantity for order in case.orders] == [6, 7]
    assert case.settings.objective == "distance"
    assert case.vehicles[0].count >= 2


def test_with_windows_distances_are_cut_to_one_decimal(read):
    case = read(vrplib("CAPACITY : 10\nVEHICLES : 5\nSERVICE_TIME : 9\n", WINDOWS))
    assert case.leg("dock", "C1") == (3.6, 3.6)
    assert case.leg("C1", "C2") == (1.4, 1.4)
    assert (case.site["C1"].opens, case.site["C1"].closes, case.site["C1"].service_min) == (10, 60, 9)
    assert (case.day, case.settings.load_min, case.vehicles[0].count) == ((0, 500), 0, 5)


def test_the_depots_own_service_time_is_for_loading(read):
    case = read(vrplib(sections=WINDOWS + "SERVICE_TIME_SECTION\n1 4\n2 9\n3 8\n"))
    assert (case.settings.load_min, case.dock.service_min, case.site["C2"].service_min) == (4, 0, 8)


def test_pessoas_mixed_fleets_are_unrounded_and_in_original_money(read):
    case = read(vrplib("COMMENT: Modified by Sadykov, Pessoa and Uchoa (2017).\nVEHICLES: 3\n", MIXED))
    fleet = [(truck.count, truck.capacity, truck.fixed_cost, truck.cost_per_km) for truck in case.vehicles]
    assert fleet == [(2, 10, 24, 0.83), (1, 20, 50, 1.2)]
    assert case.leg("dock", "C1")[1] == pytest.approx(13**0.5)
    assert case.settings.objective == "cost"


def test_another_mixed_fleet_keeps_its_costs(read):
    assert read(vrplib("VEHICLES: 3\n", MIXED)).vehicles[0].fixed_cost == 2400


def test_a_release_time_holds_back_a_second_trip(read):
    case = read(vrplib("CAPACITY : 10\nVEHICLES : 1\n", WINDOWS + RELOADS))

    def plan(second_departure):
        second = (second_departure, (Stop("C2", second_departure + 5),), None, second_departure)
        trips = (
            Trip("release-120", "arrival", door_start=120),
            Trip("first", "delivery", "truck", 1, 0, (Stop("C1", 10),), None, 0),
            Trip("second", "delivery", "truck", 1, *second),
        )
        lots = (
            Lot("order-1", "dock", None, "first", 6),
            Lot("order-2", "release-120", "release-120", "second", 7),
        )
        return evaluate(case, Plan(trips, lots))

    assert plan(120).feasible
    assert plan(120).measures["distance_km"] == pytest.approx(2 * 3.6 + 2 * 5)
    assert [violation.rule for violation in plan(119).violations] == ["goods_ready"]


def test_a_stated_number_of_reloads_is_kept(read):
    case = read(vrplib("CAPACITY : 10\nVEHICLES : 1\nVEHICLES_MAX_RELOADS : 2\n", WINDOWS + RELOADS))
    assert case.vehicles[0].max_trips == 3


def test_explicit_distances_need_no_coordinates(read):
    text = (
        "DIMENSION: 3\nCAPACITY: 10\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
        "EDGE_WEIGHT_SECTION\n0 1.25 2\n3 0 4\n5 6 0\nDEMAND_SECTION\n1 0\n2 6\n3 7\nEOF\n"
    )
    case = read(text)
    assert (case.leg("dock", "C1")[1], case.leg("C1", "dock")[1]) == (1.25, 3)


def test_solomon(read):
    case = read(SOLOMON)
    assert case.leg("dock", "C1") == (3.6, 3.6)
    assert (case.vehicles[0].count, case.vehicles[0].capacity, case.day) == (4, 10, (0, 500))
    assert (case.site["C2"].opens, case.site["C2"].closes, case.site["C2"].service_min) == (20, 300, 9.5)


def test_split_deliveries_get_trucks_for_a_demand_above_the_capacity(read):
    case = read(SPLIT)
    assert case.settings.split_deliveries
    assert [order.quantity for order in case.orders] == [6, 27]
    assert case.leg("dock", "C1")[1] == 4
    assert case.vehicles[0].count >= 4


def test_wen_lists_the_delivery_before_the_pickup_in_metres(read):
    case = read(WEN, WEN_WINDOWS)
    assert (case.leg("dock", "C1"), case.leg("dock", "S1")) == ((5, 5), (1.5, 1.5))
    assert [(case.site[s].opens, case.site[s].closes) for s in ("C1", "S1")] == [(763, 883), (456, 576)]
    assert (case.orders[0].source, case.orders[0].quantity, case.vehicles[0].role) == ("S1", 16, "both")
    rules = case.settings
    assert (rules.unload_min, rules.unload_min_per_unit, rules.load_min, rules.load_min_per_unit) == (
        10,
        1,
        10,
        1,
    )
    assert (case.day, rules.split_pickups, rules.split_deliveries) == ((360, 1320), False, False)


def test_uploads_read_as_files_do(read):
    files = {"tiny_tw.txt": WEN_WINDOWS.encode(), "tiny.txt": WEN.encode()}
    assert read_uploaded_benchmark(files) == read(WEN, WEN_WINDOWS)


@pytest.mark.parametrize(
    "text",
    [vrplib(), vrplib("VEHICLES: 3\n", MIXED), vrplib(sections=WINDOWS + RELOADS), SOLOMON, SPLIT, WEN],
)
def test_load_case_gives_the_same_case_with_no_warnings(read, tmp_path, text):
    case = read(text, WEN_WINDOWS)
    assert load_case(tmp_path / "tiny.txt") == case
    assert checked(case).warnings == ()


@pytest.mark.parametrize("text", ["", "id,x,y\ndock,0,0\n", "id\tx\ty\n1\t0\t0\n", '{"format": 1}', "\0\1\2"])
def test_other_files_are_left_to_other_readers(read, text):
    assert read(text) is None


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (WEN, "tiny_tw.txt, which is missing"),
        (SOLOMON.replace("9.5", "n/a"), "should hold 7 numbers"),
        (SPLIT.removesuffix("3 4\r\n"), "need 8 more numbers, and it has 6"),
        (vrplib(""), "gives no CAPACITY"),
        (vrplib("CAPACITY : 0\n"), "capacity must be above 0"),
        (vrplib(sections="BACKHAUL_SECTION\n1 0\n2 5\n3 5\n"), "no counterpart of BACKHAUL"),
        (vrplib().replace("DEPOT_SECTION\n1", "DEPOT_SECTION\n1\n2"), "the only one"),
        (vrplib().replace("EUC_2D", "GEO"), "type GEO"),
        (vrplib().replace("2 6\n", "2 0\n"), "customer 1 has no demand"),
        (vrplib().replace("DIMENSION : 3", "DIMENSION : 4"), "DIMENSION is 4"),
        (vrplib().replace("DIMENSION : 3", "DIMENSION : 30001"), "30,001 sites"),
        (vrplib(sections=WINDOWS.replace("3 20 300\n", "")), "TIME_WINDOW_SECTION has no row for node 3"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(read, text, reason):
    with pytest.raises(InputError, match=reason) as raised:
        read(text)
    assert raised.value.problems[0].file == "tiny.txt"
