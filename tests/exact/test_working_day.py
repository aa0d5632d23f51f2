"""The exact model under rules 14 to 25. A km takes a minute, and the day starts at 0."""

import math
from functools import cache

import pytest

from solver import InputError, pareto, solve
from solver.methods.exact.export import model_bytes
from solver.methods.exact.highs import HighsRun
from solver.methods.exact.layout import Choices
from solver.methods.exact.model import ExactModel
from solver.methods.exact.translation import start_of
from solver.plan.goal import Goal, loss
from tests.exact.test_export import optimum_of_file
from tests.exact.test_model import optimum
from tests.support.cases import (
    CLOSED,
    arrival,
    customer,
    door,
    leg,
    make_case,
    order,
    rush,
    supplier,
    vehicle,
)
from tests.support.day_situations import (
    BREAKS_AND_TRAFFIC,
    HOURS_AND_WINDOWS,
    THE_DOCK,
    extra_is_loaded_to_cover_spoilage,
    far_shop,
)
from tests.support.goods_situations import SITUATIONS
from tests.support.proofs import cold, compared
from tests.support.random_rules import WORKING_DAY_CASES
from tests.support.tiers import tiered

EXACT_DOCK = [situation for situation in THE_DOCK if situation is not extra_is_loaded_to_cover_spoilage]


def exact(case):
    return solve(case, method="exact", iterations=2000, workers=1)


@pytest.mark.parametrize("situation", [*SITUATIONS, *HOURS_AND_WINDOWS, *EXACT_DOCK])
def test_the_model_alone_proves_each_situation(situation):
    def proved(case):
        result = cold(case)
        assert result.proved
        return result

    situation(proved)


@pytest.mark.parametrize("situation", BREAKS_AND_TRAFFIC)
def test_breaks_and_traffic_get_a_real_plan_and_a_bound_that_says_what_it_is(situation):
    def bounded(case):
        result = exact(case)
        assert "is a relaxation" in result.notes[-1]
        assert result.proved == (result.bound == pytest.approx(result.measures["cost"]))
        assert result.bound <= result.measures["cost"] + 1e-6
        return result

    situation(bounded)


def test_covering_spoilage_is_declined_by_name():
    def declined(case):
        result = exact(case)
        assert (result.status, result.bound) == ("feasible", None)
        assert "does not handle loading extra to cover spoilage" in result.notes[0]
        with pytest.raises(InputError, match="cover spoilage"):
            model_bytes(case, "lp")
        return result

    extra_is_loaded_to_cover_spoilage(declined)


def test_a_trip_for_returns_alone_needs_no_door_and_no_loading():
    rows = customer("shop", 10, returns=4, service_min_per_unit=2), vehicle(), door("in", "receiving")
    result = optimum(*rows, load_min=30, door_cost=9, objective="longest_shift")
    assert (result.bound, result.measures["cost"]) == pytest.approx((20 + 4 * 2, 0))


def test_returns_are_fetched_without_waiting_for_the_goods():
    # The shop closes at 10, long before its order is in.
    rows = customer("shop", 10, returns=1, closes=10), order("shop", source="in", shortage_cost=7)
    assert optimum(*rows, arrival("in", 100), vehicle()).bound == pytest.approx(7)


def test_shared_returns_may_take_more_trips_than_there_are_goods():
    rows = customer("shop", 10, returns=25), order("shop"), vehicle(max_trips=4, cost_per_km=1)
    assert optimum(*rows, split_deliveries=True).bound == pytest.approx(3 * 20)


def test_returns_that_no_truck_takes_are_proved_impossible():
    rows = customer("shop", 10, returns=1), vehicle(role="delivery", one_way=True)
    for split in (False, True):
        result = cold(make_case(*rows, split_deliveries=split))
        assert (result.status, result.proved) == ("infeasible", True)


def test_a_one_way_truck_needs_neither_a_road_home_nor_the_time_for_it():
    roads = leg("dock", "shop", 50), leg("shop", "dock", CLOSED)
    truck = vehicle(role="delivery", one_way=True, end=60, cost_per_hour=60)
    assert optimum(customer("shop", 50, service_min=10), order("shop"), truck, *roads).bound == pytest.approx(
        60
    )


def test_a_driver_who_makes_no_pickup_is_paid_from_the_delivery():
    rows = supplier("farm", -10), customer("shop", 10, opens=500), order("shop", source="farm")
    trucks = vehicle("both", cost_per_hour=60), vehicle("lorry", role="pickup")
    assert optimum(*rows, *trucks).bound == pytest.approx(20)


def test_a_shift_limit_counts_the_gap_between_trips():
    rows = customer("a", 10, closes=10), customer("b", 10, opens=200), order("a", 10), order("b", 10)
    for limit, trucks in ((210, 1), (209, 2)):
        fleet = vehicle(count=2, max_trips=2, fixed_cost=1, max_shift_min=limit)
        assert optimum(*rows, fleet).bound == pytest.approx(trucks)


def test_service_does_not_start_between_two_windows():
    shop = customer("shop", 10, windows=((0, 20), (100, 120)), wanted_from=50, wanted_until=50)
    assert optimum(shop, order("shop"), vehicle(), objective="off_window").bound == pytest.approx(30)


def test_three_releases_at_one_moment_all_count_on_the_floor():
    # The day leaves no slack: unloading ends at 10, loading starts at 15 and the truck is back at 35.
    rows = [row for name in "abc" for row in (arrival(name, 0), order("shop", source=name))]
    case = make_case(*rows, customer("shop", 10), vehicle(), unload_min=10, transfer_min=5, end=35)
    assert cold(case.with_settings(max_floor_load=3)).status == "optimal"
    full = cold(case.with_settings(max_floor_load=2))
    assert (full.status, full.proved) == ("infeasible", True)


def test_a_break_that_costs_wages_leaves_a_gap():
    result = exact(far_shop(hours_rule="eu", cost_per_hour=60))
    assert result.status == "feasible"
    assert (result.bound, result.measures["cost"]) == pytest.approx((360, 405))
    assert "leaves out drivers' breaks" in result.notes[1]


def test_an_impossible_relaxation_is_a_proof_and_a_possible_one_is_no_plan():
    too_far = cold(far_shop(300, hours_rule="eu"))
    assert (too_far.status, too_far.proved) == ("infeasible", True)
    no_time_for_a_break = cold(far_shop(hours_rule="eu", end=400))
    assert (no_time_for_a_break.status, no_time_for_a_break.proved) == ("infeasible", False)


def test_time_lost_in_traffic_is_not_charged_as_waiting():
    # The 30 minutes from a to b take 60 in the rush, so the real truck never waits.
    rows = customer("a", 10, closes=10), customer("b", 40, opens=70), order("a"), order("b")
    case = make_case(*rows, vehicle(), rush("00:10", "02:00", 2), wait_cost_per_min=1)
    assert optimum_in_model(case) == pytest.approx(0)


def test_light_traffic_shortens_the_bound_but_leaves_the_co2_as_it_is():
    rows = customer("shop", 60), order("shop"), vehicle(cost_per_min=1, empty_weight_kg=3000)
    night = make_case(*rows, rush("00:00", "05:00", 0.5))
    assert optimum_in_model(night) == pytest.approx(60)
    free_flow = optimum(*rows, objective="co2").bound
    assert optimum_in_model(night.with_settings(objective="co2")) == pytest.approx(free_flow)


def optimum_in_model(case):
    run = HighsRun(ExactModel(Choices(case), Goal.of(case.settings.objective)).pyomo)
    list(run.watch(math.inf, None, lambda: False))
    return run.bound


@pytest.mark.parametrize("form", ["lp", "mps"])
def test_a_written_relaxation_says_so_and_still_solves(form, tmp_path):
    case = far_shop(hours_rule="eu", cost_per_hour=60)
    assert b"leaves out drivers' breaks" in model_bytes(case, form).splitlines()[0]
    assert optimum_of_file(case, form, tmp_path) == pytest.approx(360)
    assert b"leaves out" not in model_bytes(far_shop(cost_per_hour=60), form)


@pytest.mark.parametrize("method", ["exact", "weighted"])
def test_a_relaxation_traces_no_front(method):
    case = make_case(customer("shop", 10), order("shop"), vehicle(), rush("07:00", "09:00", 2))
    with pytest.raises(InputError, match=r"(?s)leaves out rush hours.*Use the method search"):
        pareto(case, ("cost", "co2"), method=method, iterations=1, workers=1)


@cache
def searched(make, seed):
    case = make(seed)
    return case, solve(case, iterations=300, workers=1).evaluation


@pytest.mark.parametrize("seed", tiered(range(12), quick=2))
@pytest.mark.parametrize("make", WORKING_DAY_CASES)
def test_no_plan_of_the_search_beats_what_the_model_alone_proves(make, seed):
    case, found = searched(make, seed)
    result, layout = cold(case, ties=False), Choices(case)
    assert compared(case, found, result) != "refutes"
    if not layout.left_out and not layout.shares_returns and all(map(layout.is_whole, case.orders)):
        # A proof needs the evaluator to accept the model's plan, at the model's figure.
        assert result.proved


@pytest.mark.parametrize("seed", tiered(range(12), quick=2))
@pytest.mark.parametrize("make", WORKING_DAY_CASES)
def test_the_model_admits_a_real_plan_at_all_of_its_figures(make, seed):
    case, found = searched(make, seed)
    if not found.feasible:
        pytest.skip("The search finds no plan for this case.")
    names = "cost", "distance", "longest_shift", "off_window", "co2", "shortage", "freshness"
    model = ExactModel(Choices(case), Goal.of("cost", {name: loss(name, found) + 1e-5 for name in names}))
    for variable, value in start_of(model, found.timeline):
        variable.bounds = value, value
    assert any(HighsRun(model.pyomo).watch(math.inf, None, lambda: False))
