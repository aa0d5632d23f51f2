"""The route map, and where it puts sites."""

import json
import math
from itertools import combinations

import pytest

from sample_data import SAMPLES
from solver import load_case
from solver.figures.map_canvas import screen_points
from solver.figures.plan_view import PlanView
from solver.figures.route_map import route_map
from solver.figures.site_map import site_map
from solver.figures.site_positions import site_positions
from solver.plan.model import Plan
from tests.support.cases import CLOSED, customer, dock, leg, make_case
from tests.support.worked import result_of, tehran, worked


def drawn(case, plan, highlight=None, **options):
    return json.loads(route_map(PlanView(case, result_of(case, plan), highlight), **options).to_json())


def layers(*arguments, **options):
    return {layer["id"]: layer["data"] for layer in drawn(*arguments, **options)["layers"]}


def test_routes_run_from_the_dock_and_back_with_pickups_apart():
    found = layers(*worked())

    assert [route["path"] for route in found["pickups"]] == [[[0, 0], [0, 30], [0, 0]]]
    assert {route["title"]: route["path"][1:-1] for route in found["deliveries"]} == {
        "reefer 1": [[40, 0]],
        "van 1": [[-15, 0]],
        "van 1 (trip 2)": [[0, -20], [-15, 0]],
    }
    # North to the farm and south again.
    assert [arrow["angle"] for arrow in found["arrows"] if arrow["position"][1] > 0] == [90, -90]


def test_markers_show_kind_stop_order_splits_and_trouble():
    found = layers(*worked())
    sites = {marker["title"]: marker for marker in found["sites"]}

    assert [sites[name]["shape"] for name in ("dock", "farm", "cafe")] == ["dock", "supplier", "customer"]
    assert (sites["kiosk"]["number"], sites["shop"]["number"]) == ("1", "1+")
    assert "Split over 2 trips" in sites["shop"]["detail"]
    # The cafe is served at 08:40, not by 08:30; the kiosk gets 2 of its 3.
    assert [ring["position"] for ring in found["troubles"]] == [[40, 0], [0, -20]]
    assert sites["cafe"]["detail"].endswith("10 min late")
    assert sites["kiosk"]["detail"].endswith("1 × salt short")


def test_only_the_highlighted_trucks_stops_are_numbered():
    sites = layers(*worked(), highlight=("reefer", 1))["sites"]

    assert [marker["title"] for marker in sites if marker["number"]] == ["farm", "cafe"]


def test_one_side_can_be_shown_alone():
    found = layers(*worked(), without="customer")

    assert (len(found["pickups"]), found["deliveries"]) == (1, [])
    assert [marker["title"] for marker in found["sites"]] == ["farm", "dock"]


def test_a_road_shape_replaces_the_straight_line():
    road = [[0, 0], [5, 15], [0, 30], [0, 0]]

    assert layers(*worked(), shapes={"P1": road})["pickups"][0]["path"] == road


def test_a_basemap_is_asked_for_only_on_the_earth_and_when_it_is_on():
    assert "dark" in drawn(*tehran(), dark=True)["mapStyle"]
    for deck in (drawn(*tehran(), basemap=False), drawn(*worked())):
        assert "carto" not in json.dumps(deck).lower()


@pytest.mark.parametrize("sample", SAMPLES)
def test_every_sample_fills_its_map(sample):
    xs, ys = zip(*screen_points(site_positions(load_case(sample)), (600, 400)).values(), strict=True)

    assert min(xs) > 0 and max(xs) < 600 and min(ys) > 0 and max(ys) < 400
    assert max((max(xs) - min(xs)) / 600, (max(ys) - min(ys)) / 400) > 0.8


def test_each_site_is_offered_for_naming_with_the_room_that_its_marker_takes():
    case, plan = worked()
    sites = {site["name"]: site for site in route_map(PlanView(case, result_of(case, plan))).ground["sites"]}

    assert set(sites) == {site.label for site in case.sites}
    # The cafe's marker is 21 pixels wide, and its red ring adds 4 and 30%.
    assert sites["cafe"]["reach"] == pytest.approx((21 + 4 + 6.3) / 2)


def test_before_there_is_a_plan_the_sites_are_shown_with_the_dock_on_top():
    case, _ = worked()
    markers = (
        site_map(case.site, site_positions(case), size=(600, 400), basemap=True, dark=False).layers[-1].data
    )

    assert [marker["shape"] for marker in markers] == ["supplier", *["customer"] * 3, "dock"]


def test_markers_that_overlap_are_nudged_apart_and_the_rest_stay():
    # The map's 400 pixels hold 100 km less its margins, so these two are about 7 pixels apart.
    case = make_case(customer("far", 100), customer("a", 49), customer("b", 51))

    nudges = {marker["title"]: marker["nudge"] for marker in layers(case, Plan(), size=(400, 400))["sites"]}

    assert nudges["far"] == nudges["dock"] == [0, 0]
    assert -10.5 <= nudges["a"][0] < -4 and nudges["b"][0] == -nudges["a"][0]


def test_sites_at_one_spot_are_fanned_out_and_the_dock_stays():
    case = make_case(customer("a"), customer("b"), customer("c", 50), customer("d", 50))
    positions = site_positions(case)

    assert positions.points["dock"] == (0, 0)
    assert all(
        math.dist(*pair) > 15 for pair in combinations(screen_points(positions, (600, 400)).values(), 2)
    )


def test_without_coordinates_sites_lie_as_far_apart_as_their_travel_times():
    sites = dock(None), customer("a", None), customer("b", None)
    near = leg("dock", "a", 30), leg("dock", "b", 40)

    triangle = site_positions(make_case(*sites, *near, leg("a", "b", 50)))
    line = site_positions(make_case(*sites, *near, leg("a", "b", CLOSED)))

    assert triangle.kind == "schematic"
    apart = [math.dist(*pair) for pair in combinations(triangle.points.values(), 2)]
    assert apart == pytest.approx([30, 40, 50])
    # A closed leg is as long as the way round.
    assert math.dist(line.points["a"], line.points["b"]) == pytest.approx(70)
