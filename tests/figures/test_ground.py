"""What a map frames, says and credits."""

import base64
import json
from dataclasses import replace

import pytest

from sample_data import SAMPLES
from solver import load_case
from solver.figures.ground import far_suppliers, positions_note
from solver.figures.map_canvas import screen_points
from solver.figures.plan_view import PlanView
from solver.figures.playback import playback
from solver.figures.route_map import route_map
from solver.figures.site_positions import site_positions
from solver.figures.tiles import DARK_TILES_VARIABLE, TILES_VARIABLE, tile_style
from solver.geography.extract import OSM_CREDIT
from solver.reports.geojson import geojson_bytes
from solver.reports.printed.page import report_bytes
from tests.support.worked import result_of, tehran


@pytest.mark.parametrize("sample", SAMPLES)
def test_only_invented_coordinates_are_called_illustrative(sample):
    note = positions_note(site_positions(load_case(sample)).points.values())

    assert note == ("Positions are illustrative" if sample.startswith("tehran") else "")


def test_a_copy_says_so_until_its_sites_are_moved():
    positions = site_positions(load_case("tehran"))
    moved = {site: (lon + 0.001, lat) for site, (lon, lat) in positions.points.items()}

    assert (
        positions_note((moved | {"C01": positions.points["C01"]}).values())
        == "Some positions are illustrative"
    )
    assert positions_note(moved.values()) == ""


def test_houstons_deliveries_fill_the_map_and_its_suppliers_are_far():
    case = load_case("houston")
    positions, suppliers = site_positions(case), {"sealy", "palestine", "temple"}
    rows = [
        y for site, (_, y) in screen_points(positions, (600, 400), case.site).items() if site not in suppliers
    ]

    assert far_suppliers(case.site, positions) == suppliers
    assert min(rows) > 0 and max(rows) < 400 and max(rows) - min(rows) > 300
    pickups = {site: case.site[site] for site in ("dock", *suppliers)}
    assert not far_suppliers(pickups, replace(positions, points={s: positions.points[s] for s in pickups}))


@pytest.mark.parametrize("on_roads", [False, True])
def test_every_kind_of_map_has_the_note_and_credits_road_shapes(on_roads):
    case, plan = tehran()
    view = PlanView(case, result_of(case, plan))
    trip = next(trip for trip in plan.trips if trip.kind == "delivery")
    shapes = {trip.id: [(51.109, 35.7214), (51.3, 35.7), (51.109, 35.7214)]} if on_roads else {}

    ground, played = route_map(view, shapes=shapes).ground, playback(view, shapes)["ground"]

    assert ground["creditsOnTiles"] == [OSM_CREDIT, "© CARTO"]
    for text in (
        " ".join([ground["note"], *ground["credits"]]),
        " ".join([played["note"], *played["credits"]]),
        report := report_bytes(case, view.result, shapes, (), None, "").decode(),
        json.dumps(json.loads(geojson_bytes(case, view.result, shapes, ())), ensure_ascii=False),
    ):
        assert "Positions are illustrative" in text
        assert (OSM_CREDIT in text) == on_roads
    assert '<text class="town"' in report and "GeoNames" in report


def test_tiles_come_from_any_address(monkeypatch):
    monkeypatch.setenv(TILES_VARIABLE, "http://127.0.0.1/style.json")
    assert tile_style(dark=False) == tile_style(dark=True) == "http://127.0.0.1/style.json"

    monkeypatch.setenv(DARK_TILES_VARIABLE, "http://127.0.0.1/{z}/{x}/{y}.png")
    style = json.loads(base64.b64decode(tile_style(dark=True).partition(",")[2]))
    assert style["sources"]["tiles"]["tiles"] == ["http://127.0.0.1/{z}/{x}/{y}.png"]
    assert tile_style(dark=False) == "http://127.0.0.1/style.json"
