import math
from dataclasses import replace

import pytest
from pytest import approx

from solver.case.problems import InputError
from solver.plan.model import Plan, Stop, Trip
from solver.roads.osrm import road_shapes, with_road_travel
from tests.support.cases import CLOSED, customer, dock, leg, make_case, vehicle
from tests.support.osrm import metres, seconds

DOCK, EAST, NORTH = (10.0, 50.0), (10.2, 50.1), (10.0, 50.3)


def town(*rows):
    sites = customer("east", lat=50.1, lon=10.2), customer("north", lat=50.3, lon=10.0)
    return make_case(dock(lat=50.0, lon=10.0), *sites, vehicle(), *rows)


def city(count):
    """With the longest coordinates there are, to try the limit on an address's length."""
    sites = [
        customer(f"c{n}", lat=-45 - n % 17 / 100, lon=round(-170 - n / 1000, 3)) for n in range(1, count)
    ]
    return make_case(dock(lat=-45.0, lon=-170.0), *sites, vehicle())


def tour(*sites, id="D"):
    return Trip(id, "delivery", "van", 1, 0, tuple(Stop(site, 0) for site in sites))


def refusal(case, url):
    with pytest.raises(InputError) as raised:
        with_road_travel(case, url)
    return str(raised.value)


def test_legs_take_the_servers_minutes_and_km_each_way(roads):
    case = with_road_travel(town(), roads.url)

    # 20 km east and 10 km north at 60 km/h, and a minute more going east.
    assert case.leg("dock", "east") == approx((31, 30))
    assert case.leg("east", "dock") == approx((30, 30))
    assert case.warnings == ()


@pytest.mark.parametrize(("sites", "side", "requests"), [(201, 100, 3 * 3), (21, 8, 2 + 5 * 5)])
def test_a_large_table_is_tiled_to_the_servers_limit(roads, sites, side, requests):
    # A server that takes 8 by 8 refuses sides of 21 and 10, then takes 5.
    roads.most_table_side = side
    case = with_road_travel(city(sites), roads.url)

    points = [(site.lon, site.lat) for site in case.sites]
    assert case.legs.minutes.tolist() == [[seconds(a, b) / 60 for b in points] for a in points]
    assert case.legs.km.tolist() == [[metres(a, b) / 1000 for b in points] for a in points]
    assert len(roads.requests) == requests


def test_sites_at_one_spot_are_no_time_apart(roads):
    case = make_case(dock(lat=50.0, lon=10.0), customer("canteen", lat=50.0, lon=10.0), vehicle())
    assert with_road_travel(case, roads.url).leg("dock", "canteen") == (0, 0)


def test_replies_are_cached_whatever_the_order_of_the_sites(roads):
    first = with_road_travel(town(), roads.url)
    second = with_road_travel(replace(town(), sites=town().sites[::-1]), f"{roads.url}/")

    assert len(roads.requests) == 1
    assert second.leg("dock", "east") == first.leg("dock", "east")


def test_a_damaged_or_old_cache_is_fetched_again(roads, tmp_path, monkeypatch):
    expected = with_road_travel(town(), roads.url)
    [cached] = (tmp_path / "roads").iterdir()
    cached.write_text('{"code": "Ok", "dur')
    assert with_road_travel(town(), roads.url) == expected

    monkeypatch.setattr("solver.roads.server.CACHE_LIFE_S", -1)
    with_road_travel(town(), roads.url)
    assert len(roads.requests) == 3


def test_a_cache_that_cannot_be_written_is_done_without(roads, tmp_path):
    (tmp_path / "roads").write_text("a file is in the way")
    assert with_road_travel(town(), roads.url).leg("dock", "north") == approx((30, 30))


def test_a_second_try_fetches_only_the_missing_tiles(roads):
    roads.scripted = [None, None, (500, b"Internal Server Error")]
    assert "HTTP 500" in refusal(city(101), roads.url)

    with_road_travel(city(101), roads.url)
    assert len(roads.requests) == 3 + 2


def test_a_null_closes_the_leg_and_is_never_zero(roads):
    roads.islands = {NORTH}
    case = with_road_travel(town(), roads.url)

    assert case.leg("dock", "north") == case.leg("north", "east") == (math.inf, math.inf)
    assert case.leg("east", "dock") == approx((30, 30))
    [warning] = case.warnings
    assert "finds no road from dock to north, from east to north, from north to dock" in warning.message


def test_the_planners_closed_legs_stay_closed_and_other_figures_are_replaced(roads):
    case = with_road_travel(town(leg("east", "north", CLOSED), leg("dock", "east", 5)), roads.url)

    assert case.leg("east", "north") == (math.inf, math.inf)
    assert case.leg("dock", "east") == approx((31, 30))
    assert "replace the case's own travel tables" in case.warnings[0].message


def test_a_site_far_from_a_road_is_named_and_one_off_the_map_is_refused(roads):
    roads.snap_metres = {EAST: 1500}
    case = with_road_travel(town().with_settings(road_factor=1.2), roads.url)
    [warning] = case.warnings
    assert warning.message == "The road server has no road within 1.5 km of east."
    # 30 km of road, and 1.5 km times the road factor, at 60 km/h.
    assert case.leg("east", "dock") == approx((31.8, 31.8))

    roads.snap_metres = {(11.0, 51.0): 90_000}
    message = refusal(town(customer("abroad", lat=51.0, lon=11.0)), roads.url)
    assert "no road within 90 km of abroad" in message


ONE_CELL = {"code": "Ok", "durations": [[0]], "distances": [[0]], "sources": [{"distance": 0}]}


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ((400, {"code": "NoSegment", "message": "No match"}), "refused the request (NoSegment: No match)"),
        ((400, {"code": "InvalidUrl"}), "runs OSRM, but not at this path (InvalidUrl)"),
        ((404, b"<h1>Not found</h1>"), "does not answer as OSRM does (HTTP 404)"),
        ((200, [1, 2]), "does not answer as OSRM does (HTTP 200)"),
        ((200, {"code": "Ok"}), "sent an incomplete reply"),
        ((200, ONE_CELL), "sent an incomplete reply"),
        ((200, ONE_CELL | {"durations": [["a"] * 3] * 3}), "sent an incomplete reply"),
    ],
)
def test_a_bad_reply_gets_a_message_and_is_not_cached(roads, reply, words):
    roads.scripted = [reply]

    assert f"The road server {roads.url} {words}" in refusal(town(), roads.url)
    assert with_road_travel(town(), roads.url).leg("dock", "east") == approx((31, 30))


def test_a_busy_server_is_tried_three_times(roads):
    roads.scripted = [(429, b"")] * 3 + [(503, b"")] * 2

    assert "is busy or down (HTTP 429)" in refusal(town(), roads.url)
    assert with_road_travel(town(), roads.url).leg("dock", "east") == approx((31, 30))


def test_a_silent_server_times_out(roads, monkeypatch):
    monkeypatch.setattr("solver.roads.server.TIMEOUT_S", 0.1)
    roads.awake.clear()
    assert "did not answer within 0.1 s" in refusal(town(), roads.url)


def test_a_stopped_server_is_named_without_its_password(roads):
    roads.shutdown()
    roads.server_close()
    message = refusal(town(), roads.url.replace("//", "//planner:secret@"))

    assert f"{roads.url} cannot be reached" in message
    assert "secret" not in message


@pytest.mark.parametrize(
    "address", ["", "no address", "{host}", "ftp://{host}", "http://", "http://{host}/?a=1"]
)
def test_a_bad_address_is_refused_before_any_request(roads, address):
    assert "not a plain http" in refusal(town(), address.format(host=roads.url.removeprefix("http://")))
    assert roads.requests == []


def test_sites_need_latitude_and_longitude(roads):
    assert "there are none for dock, shop" in refusal(make_case(customer("shop", 5)), roads.url)


def test_a_trips_shape_runs_from_the_dock_and_back_along_the_roads(roads):
    shapes = road_shapes(town(), Plan((Trip("T", "arrival"), tour("east"))), roads.url)
    assert shapes == {"D": [DOCK, (10.2, 50.0), EAST, (10.0, 50.1), DOCK]}


def test_a_trip_without_a_road_has_no_shape(roads):
    roads.islands = {NORTH}
    assert list(road_shapes(town(), Plan((tour("north", id="A"), tour("east", id="B"))), roads.url)) == ["B"]


@pytest.mark.parametrize(("sites", "most_points"), [(600, 500), (20, 4)])
def test_a_long_trip_is_routed_in_pieces_that_join(roads, sites, most_points):
    roads.most_route_points, case = most_points, city(sites)
    line = road_shapes(case, Plan((tour(*list(case.site)[1:]),)), roads.url)["D"]

    # The server puts one corner between each two calls.
    assert line[::2] == [(site.lon, site.lat) for site in (*case.sites, case.dock)]
