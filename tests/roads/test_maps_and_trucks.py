import osmium
import pytest
from osmium.osm.mutable import Node

from solver.case.problems import InputError
from solver.geography.extract import extract_covering, find_extract, kept_extracts, open_extract
from solver.roads.trucks import TruckSize, assumed_sizes, greatest_truck
from tests.support.cases import vehicle
from tests.support.command import crossdock
from tests.support.tiny_map import lon_lat, write_tiny_map
from tests.support.tiny_town import VAN, town


def test_an_extract_is_kept_once_and_outlives_its_file(tmp_path):
    path = write_tiny_map(tmp_path)
    extract = open_extract(path)
    assert open_extract(path.rename(tmp_path / "renamed.pbf")) == extract

    assert kept_extracts() == [extract]
    assert extract.bounds == pytest.approx((*lon_lat(0, -1.5), *lon_lat(6.5, 1.5)))
    assert extract_covering([lon_lat(1, 0), lon_lat(50, 0)]) == extract
    assert extract_covering([lon_lat(50, 0)]) is None
    extract.file.unlink()
    assert find_extract(extract.key) is None


def test_a_part_is_built_once_and_a_failed_one_leaves_nothing(tmp_path):
    def fail(folder):
        (folder / "half").touch()
        raise KeyboardInterrupt

    extract = open_extract(write_tiny_map(tmp_path))
    with pytest.raises(KeyboardInterrupt):
        extract.part("part", fail)
    extract.part("part", lambda folder: (folder / "whole").touch())
    assert [path.name for path in extract.part("part", fail).iterdir()] == ["whole"]


def test_a_file_that_is_no_whole_map_is_refused_and_not_kept(tmp_path):
    # Published extracts state their bounds at the start, which a cut download still has.
    header, path = osmium.io.Header(), tmp_path / "cut.osm.pbf"
    header.add_box(osmium.osm.Box(9, 49, 11, 51))
    with osmium.SimpleWriter(path, header=header) as writer:
        writer.add_node(Node(id=1, location=(10, 50)))
    whole = path.read_bytes()
    for content in (whole[:-5], b"site,lat,lon\n", b""):
        path.write_bytes(content)
        with pytest.raises(InputError, match=r"cut\.osm\.pbf.*not a whole"):
            open_extract(path)
    with pytest.raises(InputError, match="no such file"):
        open_extract(tmp_path / "missing.osm.pbf")
    assert kept_extracts() == []
    path.write_bytes(whole)
    assert open_extract(path).bounds == (9, 49, 11, 51)


@pytest.mark.parametrize(
    ("other", "size", "is_assumed"),
    [
        ({"height_m": 3.8, "gross_weight_kg": 3000.0}, (3.8, 3500), False),
        ({"height_m": 2.0, "empty_weight_kg": 5000.0, "max_weight_kg": 7000.0}, (2.5, 12_000), False),
        ({"height_m": 2.0, "max_weight_kg": 12_000.0}, (2.5, 24_000), True),
        ({}, (4, 18_000), True),
        ({"count": 0}, (2.5, 3500), False),
    ],
)
def test_roads_are_for_the_greatest_height_and_the_greatest_gross_weight(other, size, is_assumed):
    case = town(vehicle(**VAN), vehicle("other", **other))
    assert greatest_truck(case) == TruckSize(*size)
    assert bool(assumed_sizes(case)) == is_assumed


@pytest.mark.parametrize(
    ("python", "words"), [((3, 11, 7), "Python 3.12 or later"), ((3, 12, 0), "the extra named roads")]
)
def test_a_map_without_the_engine_says_what_to_install(tmp_path, monkeypatch, python, words):
    monkeypatch.setattr("solver.roads.graph.PYTHON", python)
    monkeypatch.setattr("solver.roads.graph._valhalla_version", tuple)
    refused = crossdock("check", "tehran_small", "--map", write_tiny_map(tmp_path))
    assert refused.exit_code == 2
    assert words in refused.stderr


def test_a_map_and_a_server_are_not_taken_together(roads, tmp_path):
    refused = crossdock("check", "tehran_small", "--map", write_tiny_map(tmp_path), "--osrm", roads.url)
    assert refused.exit_code == 2
    assert "cannot be used together" in refused.stderr
