"""Lengths come from the drawing in `tests.support.tiny_map`."""

import math

import pytest
from pytest import approx

from solver.case.problems import InputError
from solver.roads.source import road_shapes, with_road_travel
from tests.support.tiny_map import lon_lat
from tests.support.tiny_town import tour, town


def km(case, origin, end):
    return case.leg(origin, end)[1]


def test_a_one_way_street_is_driven_one_way(source):
    case = with_road_travel(town(first=(2.2, 0), second=(2.8, 0)), source)

    assert km(case, "first", "second") == approx(0.6, rel=0.02)
    # On to E, round three sides of the block, and in again from B.
    assert km(case, "second", "first") == approx(0.2 + 3 + 0.2, rel=0.02)
    # No faster than the limit of 50 km/h, and no slower than half of it.
    assert 3.4 / 50 <= case.leg("second", "first")[0] / 60 <= 3.4 / 25


def test_a_shape_follows_the_streets_there_and_back(source):
    line = road_shapes(town(shop=(2.5, 0)), tour("shop"), source)["D"]

    corners = [(0.2, 0), (2, 0), (2.5, 0), (3, 0), (3, -1), (2, -1), (2, 0), (0.2, 0)]
    rest = iter(line)
    assert all(any(point == approx(lon_lat(*corner), abs=2e-5) for point in rest) for corner in corners)
    assert next(rest, None) is None


def test_an_island_is_closed_and_named(source):
    case = with_road_travel(town(shop=(1.8, 0), isle=(6.2, 0)), source)

    assert case.leg("dock", "isle") == case.leg("isle", "shop") == (math.inf, math.inf)
    assert km(case, "dock", "shop") == approx(1.6, rel=0.02)
    [warning] = case.warnings
    assert "finds no road from dock to isle" in warning.message
    assert road_shapes(case, tour("isle"), source) == {}


def test_sites_just_off_the_map_keep_their_distance_and_the_map_is_named(source):
    # Both are put on corner D, at (0, 1).
    case = town(west=(-4, 1), north=(-0.001, 4)).with_settings(road_factor=1.2)
    case = with_road_travel(case, source)

    assert km(case, "west", "north") == approx(5 * 1.2, rel=0.02)
    assert km(case, "dock", "west") == approx(0.2 + 1 + 4 * 1.2, rel=0.02)
    assert "has no road within 4" in case.warnings[0].message
    assert all("The map may end before it" in warning.remedy for warning in case.warnings)


def test_a_site_far_off_the_map_is_refused(source):
    with pytest.raises(InputError, match=r"no road within \S+ km of abroad.*Use a map that covers it"):
        with_road_travel(town(shop=(1.8, 0), abroad=(90, 0)), source)


def test_next_door_neighbours_are_a_few_metres_apart(source):
    shops = {f"s{n}": (1.5 + n / 2000, 1.002) for n in range(8)}
    case = with_road_travel(town(**shops), source)

    apart = [km(case, a, b) for a in shops for b in shops if a != b]
    assert min(apart) > 0 and max(apart) < 0.02
