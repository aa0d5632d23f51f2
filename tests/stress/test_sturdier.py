from dataclasses import replace

import pytest

from solver import Delays, evaluate, stress_test, sturdier
from solver.plan.model import Pin
from solver.studies import sturdier as module
from tests.support.days import VAN_1, VAN_2, small_day
from tests.support.worked import with_row

QUICK = {"iterations": 200, "workers": 1}


def promised_day(**changes):
    """b is promised 08:00, and van 1 leaves at the last minute for it."""
    day = small_day(pins=[Pin("time", site="b", time=480)], **changes)
    lorry, first, second = day.plan.trips
    stops = tuple(replace(stop, start=stop.start + 75) for stop in first.stops)
    first = replace(first, depart=455, door_start=445, stops=stops)
    return day.case, replace(day.plan, trips=(lorry, first, second))


def test_a_promise_gets_time_in_hand_and_is_kept():
    case, plan = promised_day()
    given, *offers = sturdier(case, plan, **QUICK)
    # With no time in hand, any delay on the road makes b late.
    assert (given.result.plan, given.value, given.extra_cost) == (plan, pytest.approx(1, abs=0.01), 0)
    assert offers[-1].value < 0.05
    for offer in offers:
        assert offer.result.plan.pins == plan.pins
        assert evaluate(case, offer.result.plan).feasible
        assert offer.value == stress_test(case, offer.result.plan).late_or_stale
        assert offer.extra_cost == offer.result.measures["cost"] - given.result.measures["cost"]


def test_what_has_begun_stays_and_nothing_new_starts_before_now():
    case, plan = promised_day(now=400)
    _, *offers = sturdier(case, plan, **QUICK)
    assert offers
    for offer in offers:
        begun = [trip for trip in offer.result.plan.trips if trip.door_start < 400]
        assert sorted(begun, key=lambda trip: trip.id) == [plan.trip["lorry"], plan.trip["van-2"]]
        assert offer.result.plan.day == plan.day


def test_the_days_that_judge_see_only_the_plans_that_were_chosen(monkeypatch):
    seen = {}

    def watched(case, plan, delays, **options):
        seen.setdefault(delays.seed, set()).add(plan)
        return stress_test(case, plan, delays, **options)

    monkeypatch.setattr(module, "stress_test", watched)
    offers = sturdier(*promised_day(), Delays(seed=7), **QUICK)
    judged = seen.pop(7)
    (choosing,) = seen.values()
    assert {offer.result.plan for offer in offers} <= judged <= choosing


def test_an_optional_order_is_not_dropped_to_be_on_time():
    day = small_day()
    case = with_row(with_row(day.case, "sites", "c", wanted_until=420), "orders", "c", shortage_cost=0.01)
    for offer in sturdier(case, day.plan, **QUICK):
        assert offer.result.evaluation.delivered["c"] == 2


def test_a_plan_with_no_risk_gets_no_offer():
    day = small_day()
    assert [offer.value for offer in sturdier(day.case, day.plan, **QUICK)] == [0]


def test_the_past_is_not_delayed_and_late_as_planned_is_set_apart():
    day = small_day(now=400)
    case = day.case
    for site, due in {"a": 390, "b": 404, "c": 420}.items():
        case = with_row(case, "sites", site, wanted_until=due)
    report = stress_test(case, day.plan, Delays(grace_min=0))
    risks = {risk.order: risk for risk in report.orders}
    assert (risks["a"].served, risks["a"].both) == (True, 1)
    assert [(risk.order, risk.trip) for risk in report.lost] == [("b", "van-1")]
    assert [(risk.order, risk.trip) for risk in report.at_risk] == [("c", "van-2")]
    # 20 of c's 30 minutes are left, so its delay has a mean of 2, and nine in ten are under 2 ln 10.
    assert risks["c"].likely_by == pytest.approx(420 + 4.6, abs=0.7)
    assert report.inbound == ()


def test_overflows_and_breakdowns_follow_from_loads_and_times():
    day = small_day(capacity=4)
    fleet = stress_test(day.case, day.plan, Delays(days=10_000, breakdown_chance=0.5)).fleet
    risks = {risk.truck: risk for risk in fleet.trucks}
    # Van 1 is exactly full, and van 2 half full.
    assert (risks[VAN_1].overflows, risks[VAN_2].overflows) == (pytest.approx(0.5, abs=0.025), 0)
    # Of its 50 minutes, van 1 has a on board for 10 and b for 25. Van 2 has c for 30 of 65.
    assert (risks[VAN_1].strands, risks[VAN_1].strands_at_worst) == (pytest.approx(35 / 50, abs=0.04), 2)
    assert fleet.breakdown_days == pytest.approx(0.75, abs=0.025)
    assert fleet.stranded == pytest.approx(0.5 * (35 / 50 + 30 / 65), abs=0.04)


def test_a_loaded_truck_cannot_overflow_and_a_served_order_is_not_stranded():
    day = small_day(capacity=4, now=395)
    risk = next(risk for risk in stress_test(day.case, day.plan).fleet.trucks if risk.truck == VAN_1)
    assert (risk.overflows, risk.strands_at_worst) == (0, 1)
