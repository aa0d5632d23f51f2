import math
from dataclasses import replace

import numpy as np
import pytest

from solver import InputError, evaluate
from solver.plan.model import Lot, Pin, Plan, Stop, Trip
from solver.stress.ageing import Ageing
from solver.stress.risks import Delays, draw_days, stress_test
from solver.timing.network import Moment, Network
from tests.support.cases import arrival, customer, door, make_case, order, product, vehicle
from tests.support.days import small_day
from tests.support.solved import solved_cases
from tests.support.worked import stops, tehran, with_row, worked

CASES = 30
NO_DELAY = Delays(travel_share=0, arrival_min=0, days=2)
# Five standard errors of a share over 10,000 days.
MANY_DAYS, MARGIN = 10_000, 0.025


def some_plan(name):
    return (
        solved_cases(CASES)[name] if isinstance(name, int) else tehran() if name == "tehran" else worked(name)
    )


PLANS = ["tehran", "every_feature", "no_floor_storage", *range(CASES)]


def risk_of(report, order):
    return next(risk for risk in report.orders if risk.order == order)


@pytest.mark.parametrize("name", PLANS)
def test_with_no_delay_the_replay_is_the_plan(name):
    case, plan = some_plan(name)
    timeline = evaluate(case, plan).timeline
    network = Network.of(case, timeline)
    times = network.replay(*draw_days(case, network, NO_DELAY))
    assert np.array_equal(times, network.as_planned(2))
    freshness = Ageing(case, timeline, network).freshness(times)[:, 0]
    assert freshness == pytest.approx([item.freshness for item in timeline.lots], abs=1e-9)
    report = stress_test(case, plan, NO_DELAY)
    assert report.sound_by_day == (report.sound_as_planned,) * 2
    assert all(risk.likely_by == risk.planned and risk.fresh == 1 for risk in report.orders)


@pytest.mark.parametrize("name", PLANS)
def test_a_replayed_day_is_one_that_the_evaluator_finds_workable(name):
    case, plan = some_plan(name)
    timeline = evaluate(case, plan).timeline
    network = Network.of(case, timeline)
    earliest, slowdown = draw_days(case, network, Delays(arrival_min=40, days=1))
    times = network.replay(earliest, np.full_like(slowdown, 1.5))

    def at(*moment):
        return times[network.row[Moment(*moment)], 0] if Moment(*moment) in network.row else None

    trips = tuple(
        replace(
            trip,
            depart=at(trip.id, "depart"),
            door_start=at(trip.id, "door_start"),
            stops=tuple(Stop(site, at(trip.id, "serve", site)) for site in trip.sites),
        )
        for trip in plan.trips
    )
    that_day = replace(
        case,
        arrivals=tuple(replace(row, arrives=at(row.id, "back")) for row in case.arrivals),
        vehicles=tuple(replace(row, speed_factor=row.speed_factor / 1.5) for row in case.vehicles),
    )
    judged = evaluate(that_day, replace(plan, trips=trips))
    deadlines = {
        "window",
        "return",
        "door_hours",
        "freshness",
        "budget",
        "max_shift_min",
        "max_off_window_min",
    }
    assert {broken.rule for broken in judged.violations} <= deadlines
    freshness = Ageing(case, timeline, network).freshness(times)[:, 0]
    assert freshness == pytest.approx([item.freshness for item in judged.timeline.lots])


def test_the_chance_of_being_on_time_follows_the_arrivals_delay():
    day = small_day(pins=[Pin("time", site="b", time=405)])
    case = with_row(day.case, "sites", "a", wanted_until=400)
    report = stress_test(case, day.plan, Delays(travel_share=0, arrival_min=10, grace_min=5, days=MANY_DAYS))
    # Nothing absorbs the delay. With the grace, a has 15 minutes in hand, b has 5, and c has no due time.
    assert risk_of(report, "a").on_time == pytest.approx(1 - math.exp(-1.5), abs=MARGIN)
    assert risk_of(report, "b").on_time == pytest.approx(1 - math.exp(-0.5), abs=MARGIN)
    assert (risk_of(report, "c").on_time, risk_of(report, "c").due) == (1, None)
    assert [risk.order for risk in report.orders] == ["b", "a", "c"]


def test_the_chance_of_being_fresh_follows_the_roads_delay():
    # The goods for a are 30 minutes old as planned, and may be 32; its 10-minute leg runs 2 late on average.
    day = small_day(product(shelf_life_min=100))
    case = with_row(day.case, "orders", "a", min_freshness=0.68)
    report = stress_test(case, day.plan, Delays(travel_share=0.2, arrival_min=0, days=MANY_DAYS))
    assert risk_of(report, "a").fresh == pytest.approx(1 - math.exp(-1), abs=MARGIN)
    assert risk_of(report, "a").likely_by == pytest.approx(390 + 2 * math.log(10), abs=0.3)


@pytest.mark.parametrize(
    ("doors", "settings", "knock_on"),
    [("PQ", {}, 0), ("PP", {}, 30), ("PQ", {"crews": 1}, 30)],
)
def test_an_inbound_truck_hurts_the_orders_behind_it_at_its_door_or_crew(doors, settings, knock_on):
    # Nothing from the other lorry is delivered, so it can hurt only by being in the way.
    case = make_case(
        customer("shop", 10, wanted_until=45),
        order("shop", id="o", source="needed"),
        order("shop", id="spare", source="other", shortage_cost=1),
        arrival("other", 0),
        arrival("needed", 0),
        vehicle(),
        *map(door, "PQS"),
        unload_min=10,
        **settings,
    )
    trips = (
        Trip("other", "arrival", door=doors[0], door_start=0),
        Trip("needed", "arrival", door=doors[1], door_start=10),
        Trip("d", "delivery", "van", 1, 20, stops(shop=30), "S", 20),
    )
    report = stress_test(case, Plan(trips, (Lot("o", "needed", "needed", "d", 1),)), NO_DELAY)
    harm = {risk.trip: (risk.orders_lost, risk.added_delay_min) for risk in report.inbound}
    # Of its own 30 minutes, the needed lorry makes up the 10 that it was to wait.
    assert harm == {"needed": (1, 20), "other": (int(knock_on > 0), knock_on)}
    assert report.inbound[0].trip == ("other" if knock_on else "needed")


def test_a_seed_repeats_and_another_differs():
    first, again, other = (stress_test(*tehran(), Delays(days=50, seed=seed)) for seed in (1, 1, 2))
    assert first == again and first.sound_by_day != other.sound_by_day


def test_a_plan_that_cannot_be_carried_out_is_refused_but_one_over_budget_is_not():
    day = small_day(budget=1)
    assert len(stress_test(day.case, day.plan).orders) == 3
    with pytest.raises(InputError, match="too soon"):
        stress_test(day.case, with_row(day.plan, "trips", "van-2", door_start=375))


def test_an_empty_plan_has_nothing_at_risk():
    report = stress_test(make_case(vehicle()), Plan(), NO_DELAY)
    assert (report.orders, report.inbound, report.sound_by_day) == ((), (), (0, 0))
