"""The stress test under rules 14 to 25."""

import math
from dataclasses import replace

import numpy as np
import pytest

from solver.stress.ageing import Ageing
from solver.stress.risks import Delays, draw_days, stress_test
from solver.timing.network import Moment, Network
from tests.support.cases import product, rush
from tests.support.tiers import tiered
from tests.support.working_days import one_drop, working_day

NO_DELAY = Delays(travel_share=0, arrival_min=0, days=2)


def served_at_half_speed(day):
    network = Network.of(day.case, day.evaluation.timeline)
    times = network.replay(network.as_planned(1), np.full((len(network.legs), 1), 2.0))
    return times[network.row[Moment("van-1", "serve", "shop")], 0]


# Every fourth case is a larger one, and those go last.
@pytest.mark.parametrize("number", tiered(sorted(range(30), key=lambda number: number % 4 == 0), quick=4))
def test_with_no_delay_the_replay_is_the_plan(number):
    day = working_day(number)
    case, timeline = day.case, day.evaluation.timeline
    network = Network.of(case, timeline)
    times = network.replay(*draw_days(case, network, NO_DELAY))
    assert np.array_equal(times, network.as_planned(2))
    freshness = Ageing(case, timeline, network).freshness(times)[:, 0]
    assert freshness == pytest.approx([item.freshness for item in timeline.lots], abs=1e-9)
    assert not any(d.over_shift or d.over_driving for d in stress_test(case, day.plan, NO_DELAY).drivers)


def test_a_break_is_still_owed_when_its_wait_is_gone():
    assert served_at_half_speed(one_drop(truck={"break_min": 30}, start=90, breaks=[60])) == 120 + 30


def test_a_missed_window_waits_for_the_next():
    assert served_at_half_speed(one_drop(shop={"windows": ((0, 70), (200, 260))})) == 200


def test_a_slow_leg_runs_into_the_rush_hour():
    # 20 km in 40 minutes, a break until 70, 15 km by 100, and 25 km at a quarter of the speed.
    day = one_drop(rush("01:40", "06:40", 2), truck={"break_min": 30}, start=90, breaks=[20])
    assert served_at_half_speed(day) == pytest.approx(200)


def test_a_drivers_chance_of_driving_too_long():
    day = one_drop(truck={"one_way": True, "role": "delivery", "max_driving_min": 66})
    (driver,) = stress_test(day.case, day.plan, Delays(travel_share=0.1, days=10_000)).drivers
    assert (driver.over_shift, driver.over_driving) == (0, pytest.approx(math.exp(-1), abs=0.025))


def test_an_order_is_stale_once_its_lots_no_longer_cover_it():
    day = one_drop(product(shelf_life_min=132), cover_spoilage=True)
    plan = replace(day.plan, lots=(replace(day.plan.lots[0], quantity=2),))
    (risk,) = stress_test(day.case, plan, Delays(travel_share=0.1, days=10_000)).orders
    assert risk.fresh == pytest.approx(1 - math.exp(-1), abs=0.025)
