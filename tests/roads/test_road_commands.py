import json

import pytest
from pytest import approx

import solver
from solver.files.cases.write import write_case
from tests.support.cases import customer, dock, make_case, order, vehicle
from tests.support.command import crossdock


@pytest.fixture
def case_file(tmp_path):
    """One shop, 20 km east and 10 km north of the dock by the server's roads."""
    rows = dock(lat=50.0, lon=10.0), customer("shop", lat=50.1, lon=10.2), order("shop"), vehicle()
    write_case(make_case(*rows), tmp_path / "case.json")
    return tmp_path / "case.json"


def solved_route(case_file, roads):
    routes = case_file.with_name("routes.geojson")
    run = crossdock(
        "solve", case_file, "--osrm", roads.url, "--iterations", 10, "--workers", 1, "--out", routes
    )
    assert run.exit_code == 0
    return json.loads(routes.read_bytes())["features"][0], run


def test_convert_stores_road_travel_in_the_case(case_file, roads, tmp_path):
    assert crossdock("convert", case_file, tmp_path / "on-roads", "--osrm", roads.url).exit_code == 0
    assert solver.load_case(tmp_path / "on-roads").leg("dock", "shop") == approx((31, 30))


def test_solve_plans_on_road_times_and_draws_the_roads(case_file, roads):
    route, run = solved_route(case_file, roads)

    assert route["properties"]["km"] == 60
    assert route["geometry"]["coordinates"] == [[10, 50], [10.2, 50], [10.2, 50.1], [10, 50.1], [10, 50]]
    assert "straight-line" not in run.stdout


def test_the_plan_is_written_even_if_the_shapes_fail(case_file, roads):
    roads.scripted = [None, (500, b"")]
    route, run = solved_route(case_file, roads)

    assert (route["properties"]["km"], route["properties"]["follows_roads"]) == (60, False)
    assert "Routes are drawn straight." in run.stderr


def test_a_failing_server_gives_status_2_and_writes_nothing(case_file, roads, tmp_path):
    roads.scripted = [(500, b"")]

    assert crossdock("convert", case_file, tmp_path / "new.json", "--osrm", roads.url).exit_code == 2
    assert not (tmp_path / "new.json").exists()


def test_without_a_server_the_times_are_called_estimates(case_file):
    assert (
        "straight-line estimates" in crossdock("solve", case_file, "--iterations", 10, "--workers", 1).stdout
    )
