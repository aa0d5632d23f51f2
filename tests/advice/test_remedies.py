import pytest

from solver import evaluate, solve
from solver.advice.advise import advise, solve_with_advice
from solver.result import Request
from tests.support.cases import arrival, at, customer, door, make_case, order, product, supply, vehicle
from tests.support.random_cases import random_case
from tests.support.trade import ENOUGH, one_trip
from tests.support.worked import result_of

QUICKLY = Request(iterations=ENOUGH, workers=1)
SHOP = customer("shop", 10), order("shop", 6)
# Each 10 km from the dock and 20 from the other.
OPPOSITE = customer("east", 10, closes=10), customer("west", -10, closes=10), order("east"), order("west")

SMALLEST = {
    "Raise the budget to $10.00": one_trip(budget=4),
    "Raise the limit on CO₂ to 10 kg": one_trip(max_co2_kg=8, objective="cost"),
    "Raise the limit on longest shift to 20 min": make_case(*SHOP, vehicle(), max_shift_min=15),
    "Keep shop open until 09:10": make_case(
        customer("shop", 70, closes=at("08:30")), order("shop"), vehicle(), start=at("08:00")
    ),
    "End the day at 00:20": make_case(*SHOP, vehicle(), end=12),
    "Lower the minimum freshness to 90%": make_case(
        *SHOP, vehicle(), product(shelf_life_min=100), min_freshness=0.95
    ),
    "Allow split deliveries": make_case(*SHOP, vehicle("van", 4, count=2)),
    "Add 1 truck of type van": make_case(*SHOP, vehicle("van", 4), split_deliveries=True),
    "Get another 2 pallets from the dock's stock": make_case(*SHOP, vehicle(), supply("dock", 4)),
    "Add 1 receiving door": make_case(
        customer("shop", 10), arrival("in"), order("shop", source="in"), vehicle(), door("A", "shipping")
    ),
    "Admit every type of truck at site shop": make_case(
        customer("shop", 10, vehicles=("bike",)), order("shop"), vehicle(), vehicle("bike", role="pickup")
    ),
    "Leave out order shop-ice": make_case(
        *SHOP, order("shop", 1, "ice"), product("ice", needs_chilled=True), vehicle()
    ),
}


def advice_for(case):
    closest = solve(case, iterations=ENOUGH, workers=1)
    assert closest.status == "infeasible"
    advice = advise(case, closest, QUICKLY)
    for remedy in advice.remedies:
        assert evaluate(remedy.case, remedy.result.plan).feasible
    return advice


@pytest.mark.parametrize(("change", "case"), SMALLEST.items(), ids=SMALLEST)
def test_the_first_remedy_is_the_smallest_change_that_works(change, case):
    assert advice_for(case).remedies[0].changes == (change,)


def test_the_limit_in_the_way_is_named_and_an_idle_one_is_not():
    advice = advice_for(one_trip(budget=4, max_shift_min=500))
    [blocker] = advice.blockers
    assert blocker == "The cheapest plan found within the other limits costs $10.00; the budget is $4.00."


def test_one_large_change_comes_before_two_small_ones():
    # The hybrid misses each limit by 1. The diesel keeps the budget, and the electric van the cap.
    case = one_trip(budget=59, max_co2_kg=59)
    hybrid = solve(one_trip(budget=60), iterations=ENOUGH, workers=1).plan
    remedies = advise(case, result_of(case, hybrid), QUICKLY).remedies
    assert [len(remedy.changes) for remedy in remedies] == [1, 1, 2]


def test_two_limits_that_clash_give_a_remedy_each():
    # Only the diesel is cheap enough, and only the hybrid and the electric van are clean enough.
    changes = {remedy.changes for remedy in advice_for(one_trip(budget=50, max_co2_kg=70)).remedies}
    assert changes == {("Raise the budget to $60.00",), ("Raise the limit on CO₂ to 100 kg",)}


def test_two_separate_faults_get_one_remedy_with_both_changes():
    case = make_case(*SHOP, vehicle("van", 4, count=2), end=12)
    assert set(advice_for(case).remedies[0].changes) == {"Allow split deliveries", "End the day at 00:20"}


def test_a_clash_that_no_quick_proof_sees_is_mended_too():
    changes = advice_for(make_case(*OPPOSITE, vehicle())).remedies[0].changes
    assert changes in [("Keep east open until 00:30",), ("Keep west open until 00:30",)]


def test_a_case_that_has_a_plan_after_all_needs_no_change():
    case = one_trip(budget=50)
    too_dear = solve(one_trip(), iterations=ENOUGH, workers=1).plan
    assert advise(case, result_of(case, too_dear), QUICKLY).plan_after_all.measures["cost"] == 10


def test_the_searchs_plan_never_passes_for_another_methods(monkeypatch):
    case = one_trip(budget=50)
    failed = result_of(case, solve(one_trip(), iterations=ENOUGH, workers=1).plan)
    monkeypatch.setattr("solver.methods.published.ga.ga", lambda case, request: failed)
    result, advice = solve_with_advice(case, "ga", QUICKLY)

    assert result is failed
    assert advice.plan_after_all


@pytest.mark.slow
def test_random_cases_without_a_plan_get_a_verified_remedy():
    squeezes = [{"budget": 20}, {"end": 420}, {"max_shift_min": 30}, {"max_co2_kg": 5, "min_freshness": 0.97}]
    advised = 0
    for seed in range(12):
        case = random_case(seed).with_settings(**squeezes[seed % len(squeezes)])
        if solve(case, iterations=ENOUGH, workers=1).status == "infeasible":
            advised += 1
            assert advice_for(case).remedies, case.settings.name
    assert advised >= 6
