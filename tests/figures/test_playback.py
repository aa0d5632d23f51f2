import json

import numpy as np
import pytest

from solver.figures.plan_view import PlanView
from solver.figures.playback import playback
from tests.support.days import small_day
from tests.support.worked import result_of, tehran, worked


def played(case, plan, shapes=None):
    return playback(PlanView(case, result_of(case, plan)), shapes)


def place_at(trip, time):
    times, xs, ys = zip(*trip["track"], strict=True)
    return np.interp(time, times, xs), np.interp(time, times, ys)


def test_a_truck_drives_at_an_even_speed_and_stands_at_its_stops():
    day = small_day()
    van_1, van_2 = played(day.case, day.plan)["trips"]
    times = (380, 385, 390, 395, 400, 407, 420, 430)
    assert [place_at(van_1, time) for time in times] == [(x, 0) for x in (0, 5, 10, 10, 15, 20, 10, 0)]
    assert place_at(van_2, 405) == (0, 15)


def test_a_road_that_passes_a_stop_twice_is_cut_in_the_stops_order():
    day = small_day()
    # The way home passes nearer to a than the way out does, but b must come after a.
    road = [(0, 0), (10, 1), (15, 5), (20, 0), (10, 0), (0, 0)]
    van_1 = played(day.case, day.plan, {"van-1": road})["trips"][0]
    reached = {(x, y): time for time, x, y in van_1["track"]}
    assert 395 < reached[15, 5] < 405
    assert (place_at(van_1, 392), place_at(van_1, 407)) == ((10, 0), (20, 0))


@pytest.mark.parametrize("name", ["tehran", "every_feature", "no_floor_storage"])
def test_every_truck_is_at_each_stop_when_the_plan_says_so(name):
    case, plan = tehran() if name == "tehran" else worked(name)
    day = json.loads(json.dumps(played(case, plan), allow_nan=False))
    stops = [(trip, stop) for trip in day["trips"] for stop in trip["stops"]]
    assert sorted((case.sites[stop["site"]].id, stop["start"]) for _, stop in stops) == sorted(
        (stop.site, stop.start) for trip in plan.trips for stop in trip.stops
    )
    for trip, stop in stops:
        assert place_at(trip, stop["start"]) == pytest.approx(day["sites"][stop["site"]]["at"], abs=0.01)
    assert all(
        day["start"] <= trip["track"][0][0] <= trip["track"][-1][0] < day["end"] for trip in day["trips"]
    )


def test_the_gantt_has_the_doors_above_the_trucks():
    day = small_day()
    rows = {row["name"]: row["bars"] for row in played(day.case, day.plan)["rows"]}
    assert list(rows) == ["R · in", "S · out", "van 1", "van 2"]
    assert [(bar["text"], bar["start"]) for bar in rows["S · out"]] == [("van 1", 370), ("van 2", 380)]
    assert [(bar["kind"], bar["end"]) for bar in rows["van 2"]] == [
        ("loading", 390),
        ("driving", 420),
        ("stop", 425),
        ("driving", 455),
    ]
