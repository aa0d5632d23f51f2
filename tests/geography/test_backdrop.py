"""Towns, coasts and an extract's streets, as they are cut for a map."""

import numpy as np
import pytest

from solver.geography.backdrop import backdrop
from solver.geography.extract import OSM_CREDIT, open_extract
from solver.geography.lines import outline_within, parts_within, thinned
from solver.geography.streets import prepare_streets
from solver.geography.towns import towns_named, towns_within
from tests.support.tiny_map import lon_lat, write_tiny_map


def ground_at(found, point):
    """The kind of the topmost area that a ray from the point leaves an odd number of times."""
    kinds = []
    for kind, rings in (feature for feature in found.features if feature.kind in ("sea", "land", "lake")):
        for ring in rings:
            steps = zip(ring - point, np.roll(ring, -1, axis=0) - point, strict=True)
            crossings = sum((y > 0) != (v > 0) and x - y * (u - x) / (v - y) > 0 for (x, y), (u, v) in steps)
            kinds += [kind] * int(crossings % 2)
    return kinds[-1]


def test_towns_come_most_populous_first_with_their_own_letters():
    towns = towns_within((51.0, 35.5, 51.6, 35.9))

    assert (towns[0].name, towns[0].country) == ("Tehran", "IR")
    assert "Tajrīsh" in [town.name for town in towns]
    assert [town.population for town in towns] == sorted((town.population for town in towns), reverse=True)
    assert all(51.0 <= town.lon <= 51.6 and 35.5 <= town.lat <= 35.9 for town in towns)


@pytest.mark.slow
def test_a_town_is_found_whatever_its_case_accents_or_language():
    assert towns_named("MUNCHEN")[0] == towns_named("München")[0] == towns_named("Munich")[0]
    assert towns_named("paris")[0].country == "FR"
    assert towns_named("") == towns_named("no such town at all") == []


def test_iran_has_land_a_sea_a_lake_and_borders():
    found = backdrop((44, 24, 62, 41), 600, [(51.4, 35.7)], movable=False)

    tehran, gulf, caspian = (51.4, 35.7), (51.5, 27.0), (51.0, 38.5)
    assert [ground_at(found, point) for point in (tehran, gulf, caspian)] == ["land", "sea", "lake"]
    assert {"border", "river"} <= {feature.kind for feature in found.features}
    assert found.credits == ["GeoNames", "GSHHG"]


def test_an_extracts_roads_and_water_are_drawn_and_credited_once_prepared(tmp_path):
    view, sites = (*lon_lat(-1, -2), *lon_lat(7, 2)), [lon_lat(0, 0), lon_lat(2, 1)]
    extract = open_extract(write_tiny_map(tmp_path))
    assert OSM_CREDIT not in backdrop(view, 600, sites, movable=False).credits

    prepare_streets(extract)

    found = backdrop(view, 600, sites, movable=False)
    lines = dict(found.features)
    assert OSM_CREDIT in found.credits
    assert ground_at(found, lon_lat(4.5, 0.7)) == "lake"
    assert len(lines["river"]) == 1
    # The two loops of 6 and 4 km, and the island's lane of 0.5 km.
    km_a_degree = 1 / (np.array(lon_lat(1, 1)) - lon_lat(0, 0))
    km = sum(np.hypot(*(np.diff(line, axis=0) * km_a_degree).T).sum() for line in lines["road"])
    assert km == pytest.approx(10.5, abs=0.02)


def test_lines_and_outlines_are_cut_to_the_view():
    view, square = (0, 0, 2, 2), np.array([(1.0, 1), (3, 1), (3, 3), (1, 3)])
    out_and_back = np.array([(1.0, 1), (5, 1), (6, 1), (5, 1.5), (1, 1.5)])

    assert sorted(outline_within(square, view).tolist()) == [[1, 1], [1, 2], [2, 1], [2, 2]]
    assert [part[:, 0].tolist() for part in parts_within(out_and_back, view)] == [[1, 5], [5, 1]]
    assert thinned(np.array([(x, 0.0) for x in range(10)]), 4)[:, 0].tolist() == [0, 1, 4, 8, 9]
