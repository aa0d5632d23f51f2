import json
import shutil

import pytest
from pytest import approx

from solver.case.problems import InputError
from solver.files.cases.load import load_case
from solver.files.cases.write import write_case
from solver.geography.extract import open_extract
from solver.jobs.context import JobContext
from solver.jobs.roads_job import run_roads
from solver.roads.graph import road_graph
from solver.roads.source import road_shapes, with_road_travel
from tests.support import tiny_map
from tests.support.cases import vehicle
from tests.support.command import crossdock
from tests.support.tiny_map import lon_lat
from tests.support.tiny_town import VAN, tour, town

# Along High Street, or back to A and round by the Ring Road.
UNDER_THE_BRIDGE, ROUND_IT = 1.6, 0.2 + 4 + 0.2


@pytest.mark.parametrize(
    ("other", "km"),
    [
        (VAN | {"max_weight_kg": 1200.0}, UNDER_THE_BRIDGE),
        (VAN | {"height_m": 3.5}, ROUND_IT),
        (VAN | {"gross_weight_kg": 12_000.0}, ROUND_IT),
    ],
)
def test_the_highest_and_heaviest_truck_decides_whether_the_bridge_is_used(extract, other, km):
    case = with_road_travel(town(vehicle(**VAN), vehicle("other", **other), shop=(1.8, 0)), extract)

    assert case.leg("dock", "shop")[1] == approx(km, rel=0.02)
    northmost = max(lat for _, lat in road_shapes(case, tour("shop"), extract)["D"])
    assert northmost == approx(lon_lat(0, km == ROUND_IT)[1], abs=1e-5)


def test_an_interrupted_build_leaves_nothing_and_a_whole_one_is_not_repeated(extract):
    def interrupt(share, stage):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        road_graph(extract, interrupt)
    assert not [path for path in extract.folder.iterdir() if path.is_dir()]

    stages = []
    graph = road_graph(extract, lambda share, stage: stages.append(stage))
    assert stages[0].startswith("Building the road graph")
    assert road_graph(extract, interrupt) == graph


def test_a_map_without_roads_gets_a_message(map_file, tmp_path, monkeypatch):
    monkeypatch.setattr(tiny_map, "WAYS", tiny_map.WAYS[-2:])
    with pytest.raises(InputError, match="No road graph could be built"):
        road_graph(open_extract(tiny_map.write_tiny_map(tmp_path)))


def test_the_job_times_a_case_and_heeds_stop(map_file):
    job, case = JobContext("job", 1), town(shop=(1.8, 0))
    found = run_roads(job, str(map_file), "town.osm.pbf", case)
    assert found["case"].leg("dock", "shop")[1] == approx(UNDER_THE_BRIDGE, rel=0.02)

    job.stop.set()
    assert run_roads(job, str(map_file), "town.osm.pbf", case) is None


def test_commands_take_a_map(map_file, tmp_path):
    case, routes, out = tmp_path / "town.json", tmp_path / "routes.csv", tmp_path / "plan.geojson"
    write_case(town(vehicle(height_m=3.5, gross_weight_kg=7000.0), shop=(1.8, 0)), case)
    routes.write_text("truck,site\nvan,shop\n")

    checked = crossdock("check", case, routes, "--map", map_file, "--out", out)
    assert checked.exit_code == 0, checked.stderr
    assert "Building the road graph" in checked.stderr
    shapes = [feature["geometry"] for feature in json.loads(out.read_text())["features"]]
    [line] = [shape["coordinates"] for shape in shapes if shape["type"] == "LineString"]
    assert max(lat for _, lat in line) == approx(lon_lat(0, 1)[1], abs=1e-5)

    moved = shutil.move(map_file, tmp_path / "moved.osm.pbf")
    converted = crossdock("convert", case, tmp_path / "roads.json", "--map", moved)
    assert "Building" not in converted.stderr
    assert load_case(tmp_path / "roads.json").leg("dock", "shop")[1] == approx(ROUND_IT, rel=0.02)
