"""Sweeps, fronts and differences under rules 14 to 25."""

from dataclasses import replace

import pytest
from pytest import approx

from solver import InputError, pareto, solve, sweep
from solver.result import Request
from solver.solving import run_method
from solver.studies.differences import case_differences
from solver.studies.findings import offered_measures
from solver.studies.found_ranges import finds_its_range
from solver.studies.ranges import suggested_values
from solver.studies.searches import LEAST_STEPS, Searches, Task
from solver.studies.shared_plans import SharedPlans
from solver.studies.sweep import varied_cases
from solver.studies.tornado import tornado
from solver.studies.variations import FACTORS_OF_FEATURES, find_variation, variations
from tests.support.cases import arrival, customer, make_case, order, product, rush, vehicle
from tests.support.random_rules import WORKING_DAY_CASES, covering_case

PLAIN = make_case(customer("shop", 10), order("shop", 4), vehicle())
BUSY = make_case(
    customer("shop", 150, returns=3, service_min=60),
    order("shop", 4, source="in", weight_kg=400, volume_m3=8, age_min=100),
    product(shelf_life_min=5000),
    arrival("in", 0, latest=60),
    vehicle(cost_per_hour=20, hours_rule="eu", frozen_capacity=4),
    vehicle("hired", None, role="delivery", one_way=True, max_volume_m3=20, cost_per_km=2, cost_per_stop=20),
    rush("20:00", "21:00", 1.6),
    max_floor_load=10,
)


def varied(name, value):
    return find_variation(BUSY, name).applied(BUSY, value)[1]


@pytest.mark.parametrize(
    ("name", "read", "doubled"),
    [
        (
            "demand",
            lambda c: (c.orders[0].weight_kg, c.orders[0].volume_m3, c.site["shop"].returns),
            (800, 16, 3),
        ),
        (
            "capacity",
            lambda c: [(v.capacity, v.frozen_capacity, v.max_volume_m3) for v in c.vehicles],
            [(20, 8, None), (None, 0, 40)],
        ),
        ("age", lambda c: c.orders[0].age_min, 200),
        ("volume", lambda c: c.orders[0].volume_m3, 16),
        ("returns", lambda c: c.site["shop"].returns, 6),
        ("wages", lambda c: c.vehicles[0].hours.wages(60), 40),
        ("carrier_rates", lambda c: (c.vehicles[1].cost_per_km, c.vehicles[1].cost_per_stop), (4, 40)),
        ("rush_hours", lambda c: c.traffic[0].factor, approx(2.2)),
    ],
)
def test_a_factor_of_two_doubles_what_it_names(name, read, doubled):
    assert read(varied(name, 2)) == doubled


def test_a_case_is_offered_only_the_inputs_and_measures_of_its_own_rules():
    plain, busy = ({name for name, v in variations(case).items() if v.offered} for case in (PLAIN, BUSY))
    new = {*FACTORS_OF_FEATURES, "capacity", "max_floor_load"}
    assert new <= busy
    assert not plain & {*new, "max_dwell_min", "windows_bound", "cover_spoilage"}
    extra = set(offered_measures([BUSY])) - set(offered_measures([PLAIN]))
    assert extra == {"shift_min", "overtime_min", "idle_min", "peak_floor_load"}
    with pytest.raises(InputError, match="no drivers' wages"):
        find_variation(PLAIN, "wages")


@pytest.mark.parametrize("make", [*WORKING_DAY_CASES, covering_case])
def test_every_suggested_range_of_a_working_day_can_be_run(make):
    for case in map(make, range(3)):
        for variation in (v for v in variations(case).values() if not v.is_setting or "max_" in v.name):
            if finds_its_range(variation):
                continue
            suggested = suggested_values(case, variation, None)
            read = varied_cases(case, variation, map(variation.typed, suggested))
            assert [value for value, _ in read] == approx(suggested)


def test_a_shared_plan_keeps_its_returns_breaks_and_booking():
    plan = solve(BUSY, iterations=100, workers=1).plan
    assert plan.breaks and plan.trip["in"].arrives is not None
    assert sum(stop.returns for trip in plan.trips for stop in trip.stops) == 3

    shared = SharedPlans([varied("wages", 2)], lambda index: [])
    shared.offer(plan)

    assert shared._best[0].plan == plan
    assert shared._best[0].evaluation.feasible


def test_wages_can_be_swept_and_show_in_the_tornado():
    # 300 minutes of driving, 60 of service and a break of 45, at $20 an hour.
    costs = [
        point.result.measures["cost"] for point in sweep(BUSY, "wages", [1, 2], iterations=60, workers=1)
    ]
    assert costs == approx([135, 270])
    ranked = tornado(BUSY, Request(iterations=20, workers=1)).ranked("cost")
    assert "wages" in [swing.variation.name for swing in ranked]


@pytest.mark.parametrize("method", ["search", "exact"])
def test_freshness_is_no_axis_where_spoilage_is_covered(method):
    with pytest.raises(InputError, match="With cover_spoilage, freshness cannot be an aim"):
        pareto(PLAIN.with_settings(cover_spoilage=True), ("cost", "freshness"), method=method, iterations=1)


def test_differences_know_traffic_and_windows():
    before = replace(PLAIN, traffic=(rush("07:00", "09:00", 2),))
    shop = replace(before.sites[1], windows=((360, 420), (720, 780)))
    after = replace(
        before, sites=(before.dock, shop), traffic=(rush("07:00", "09:00", 1.5), rush("16:00", "18:00", 2))
    )

    assert case_differences(before, after) == [
        "Sites: shop, windows none → 06:00–07:00; 12:00–13:00",
        "Traffic: 16:00–18:00 added",
        "Traffic: 07:00–09:00, factor 2 → 1.5",
    ]


def test_a_search_that_a_busy_machine_starves_gets_a_few_steps_all_the_same():
    class Starving:
        slots = 1

        def run(self, work):
            return (
                run_method(c, "search", replace(r, iterations=r.iterations or 1, workers=1)) for c, r in work
            )

    ((_, result),) = Searches(Starving(), Request(seconds=3600)).round([PLAIN], Task, 1.0)
    assert result.iterations >= LEAST_STEPS
