import pytest

from sample_data.generators import DESIGNS, large_dock, moving_shipments, plant_to_retail, split_orders
from sample_data.generators.large import large_dock_with_plan
from solver import InputError, evaluate, solve
from solver.case.checks import checked
from solver.proofs.quick import quick_proofs


@pytest.mark.parametrize("paper", DESIGNS)
def test_every_size_of_a_design_is_a_valid_case_with_no_evident_obstacle(paper):
    generate, sizes = DESIGNS[paper]
    for seed, size in enumerate(sizes):
        case = checked(generate(**size, seed=seed))
        unpriced = ["The wanted windows have no price" in doubt.message for doubt in case.warnings]
        assert (unpriced, quick_proofs(case)) == ([True] * (paper == "houston"), [])


@pytest.mark.parametrize("paper", DESIGNS)
def test_the_smallest_size_of_a_design_has_a_plan(paper):
    generate, sizes = DESIGNS[paper]
    assert solve(generate(**sizes[0]), iterations=2000, workers=1).evaluation.violations == ()


@pytest.mark.parametrize("generate", [large_dock, *(generate for generate, _ in DESIGNS.values())])
def test_the_seed_decides_the_case(generate):
    size = {"customers": 30} if generate is large_dock else {}
    assert generate(**size, seed=3) == generate(**size, seed=3)
    assert generate(**size, seed=3).sites != generate(**size, seed=4).sites


@pytest.mark.parametrize("size", [(1,), (100,), (1000, 100, 20), (600, 1, 2), (5, 40, 3)])
def test_a_large_dock_of_any_shape_has_a_plan_within_the_rules(size):
    case, plan = large_dock_with_plan(*size, seed=sum(size))
    assert evaluate(checked(case), plan).violations == ()


def test_a_large_dock_has_the_sizes_asked_for_with_windows_and_freshness():
    case = large_dock(200, suppliers=15, doors=7)
    customers = [site for site in case.sites if site.kind == "customer"]
    assert (len(customers), len(case.sites), len(case.doors)) == (200, 1 + 15 + 200, 7)
    assert all(site.opens <= site.wanted_from < site.wanted_until <= site.closes for site in customers)
    assert all(order.min_freshness >= 0.5 for order in case.orders)


@pytest.mark.parametrize("generate", [moving_shipments, split_orders])
def test_supply_equals_demand(generate):
    case = generate(seed=5)
    for product in case.product:
        supplied = sum(row.quantity for row in case.supply if row.product == product)
        assert supplied == sum(order.quantity for order in case.orders if order.product == product)


@pytest.mark.parametrize(
    ("generate", "size", "reason"),
    [
        (large_dock, {"doors": 1}, "at least 2"),
        (moving_shipments, {"customers": 0}, "customers=0"),
        (moving_shipments, {"suppliers": 1, "customers": 100}, "would not fit"),
        (plant_to_retail, {"scale": "huge"}, "small, medium, large"),
    ],
)
def test_an_impossible_size_is_refused(generate, size, reason):
    with pytest.raises(InputError, match=reason):
        generate(**size)
