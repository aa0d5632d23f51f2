"""Ranges that a study finds for itself, and the sentences worked out from its plans."""

from dataclasses import replace

import pytest

from solver import load_case
from solver.result import Request
from solver.studies import paper_findings as we_find
from solver.studies import paper_inputs as inputs
from solver.studies.found_ranges import points_by_limit, run_found_sweep
from solver.studies.paired_fronts import PairedFronts, paired
from solver.studies.sweep import SweepPoint
from solver.studies.variations import THREE_LIMITS, variations
from tests.support.cases import customer, make_case, order, product, vehicle
from tests.support.trade import one_trip
from tests.support.two_shops import routed, shops


def found(case, name, iterations=100):
    return run_found_sweep(case, variations(case)[name], Request(iterations=iterations, workers=1))


def with_measures(**measures):
    result = routed(shops(), "ab")
    return replace(result, evaluation=replace(result.evaluation, measures=result.measures | measures))


@pytest.mark.slow
def test_the_curves_run_from_the_tightest_limit_with_a_plan_to_one_that_does_not_bind():
    case = one_trip()
    (budget, budgets), (cap, caps) = points_by_limit(case, found(case, THREE_LIMITS, 500))

    assert (budget.name, cap.name) == ("budget", "max_co2_kg")
    # The diesel costs 10 and emits 100; the electric van, the other way round.
    for points, aim in ((budgets, "co2_kg"), (caps, "cost")):
        assert all(point.result.evaluation.feasible for point in points)
        assert (points[0].value, points[-2].value) == (10, 100)
        assert [points[at].result.measures[aim] for at in (0, -1)] == pytest.approx([100, 10])


@pytest.mark.slow
def test_shelf_lives_and_floors_start_at_the_edge_of_what_has_a_plan():
    # 60 minutes on the road use 60% of the life. A floor of 20% then needs a life of 75 minutes.
    case = make_case(
        customer("shop", 60),
        product("fish", shelf_life_min=100),
        order("shop", product="fish"),
        vehicle(),
        min_freshness=0.2,
    )
    lives, floors = found(case, "shelf_life", 10), found(case, "min_freshness", 10)

    assert 0.75 <= lives[0].value <= 0.8
    assert floors[-1].value == pytest.approx(0.4)
    assert all(point.result.evaluation.feasible for point in (*lives, *floors))


def test_a_case_with_no_plan_under_any_budget_gets_one_point():
    case = make_case(customer("shop", 10), order("shop", 15), vehicle("van", 10))
    assert [(p.value, p.result.status) for p in found(case, "budget", 10)] == [(None, "infeasible")]


@pytest.mark.parametrize(
    ("shift", "words"), [(90, "agrees with the paper"), (120, "does not bear the paper out")]
)
def test_agreement_follows_the_plans(shift, words):
    case = shops().with_settings(objective="longest_shift")
    points = [
        SweepPoint(budget, case, with_measures(longest_shift_min=minutes))
        for budget, minutes in ((200, shift), (150, 120))
    ]
    sentence = we_find.as_it_loosens(variations(case)["budget"], points)

    assert "from $150.00 to $200.00" in sentence and words in sentence
    assert we_find.as_it_loosens(variations(case)["budget"], points[:1]) == we_find.TOO_FEW


@pytest.mark.parametrize(
    ("split", "words"),
    [
        ([(100, 20), (200, 5)], "2 of the 2 plans without it, which agrees with the paper."),
        ([(100, 50), (200, 5)], "1 of the 2 plans without it, which agrees with the paper only in part"),
        ([(90, 80), (100, 50), (200, 10)], "0 of the 2 plans without it, which does not bear the paper out"),
        ([(90, 80), (100, 50), (200, 10)], "saves 10%, but is less punctual"),
    ],
)
def test_splitting_is_judged_at_equal_cost(split, words):
    def front(points):
        return [with_measures(cost=cost, off_window_min=off) for cost, off in points]

    assert words in we_find.of_splitting(shops(), PairedFronts(front(split), front([(100, 50), (200, 10)])))


def test_a_plan_that_splits_is_kept_off_the_front_without_splitting():
    case = shops().with_settings(split_deliveries=True)
    whole = routed(case, "a", "ab")
    halves = tuple(replace(lot, quantity=2) if lot.order == "a" else lot for lot in whole.plan.lots)
    split = replace(whole, plan=replace(whole.plan, lots=halves))
    fronts = paired(case, ("cost", "off_window"), [split])

    assert (len(fronts.front), fronts.unsplit) == (1, [])
    assert len(paired(case, ("cost", "off_window"), [split, routed(case, "ab")]).unsplit) == 1


def test_the_plant_prices_only_the_vans_km_and_can_hide_distance():
    case = load_case("plant_to_retail")
    priced = {v.role for v in inputs.with_plant_aim(case, inputs.PENALISED).vehicles if v.cost_per_km}

    assert priced == {"delivery"}
    assert inputs.without_distances(case).leg("dock", "plant") == (case.leg("dock", "plant")[0], 0)


@pytest.mark.parametrize("fleet", [inputs.PLAIN, inputs.CHILLED])
def test_a_fleet_of_one_kind_keeps_its_sizes(fleet):
    def sizes(case):
        return [(truck.capacity, truck.count) for truck in case.vehicles]

    case = load_case("alborz")
    changed = inputs.with_fleet(case, fleet)

    assert sizes(changed) == sizes(case)
    assert {truck.chilled for truck in changed.vehicles} == {fleet == inputs.CHILLED}
