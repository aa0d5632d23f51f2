import threading
from itertools import pairwise

import pytest

from solver import InputError, evaluate, load_case, sweep
from solver.plan.evaluation import rank
from solver.studies.findings import findings, stops_binding_at
from solver.studies.variations import find_variation
from tests.support.cases import customer, make_case, order, vehicle
from tests.support.random_cases import random_case
from tests.support.trade import ENOUGH, FRONT, cost_and_co2, one_trip


def test_each_budget_buys_the_cleanest_truck_it_can_and_the_findings_say_where_that_ends():
    case = one_trip()
    points = sweep(case, "budget", [150, 5, 10, 99, None], iterations=ENOUGH)

    assert [point.value for point in points] == [150, 5, 10, 99, None]
    assert [point.result.status for point in points] == ["feasible", "infeasible", *["feasible"] * 3]
    assert cost_and_co2(points[index].result for index in (2, 3, 0)) == FRONT
    assert findings(find_variation(case, "budget"), points) == [
        "No plan was found in time for: $5.00.",
        "CO₂ goes from 100 kg ($10.00) to 10 kg ($150.00).",
        "Budget: stops binding at $100.00. No better plan was found above that.",
    ]


def test_a_limit_that_binds_to_the_end_is_said_to():
    case = one_trip()
    budget, points = find_variation(case, "budget"), sweep(case, "budget", [10, 60], iterations=ENOUGH)

    assert stops_binding_at(budget, points) is None
    assert "still binding at $60.00" in findings(budget, points)[-1]


def test_a_proved_impossibility_is_told_from_a_failed_search():
    case = make_case(customer("shop", 10), order("shop", 15), vehicle("van", 10), split_deliveries=True)
    points = sweep(case, "trucks:van", [1, 2, 3], iterations=ENOUGH)

    assert [(p.result.status, p.result.proved) for p in points[:2]] == [
        ("infeasible", True),
        ("feasible", False),
    ]
    lines = findings(find_variation(case, "trucks:van"), points)
    assert lines[0] == "No plan can exist for: 1."
    assert "stops binding at 2" in lines[-1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "tightest_first"),
    [
        ("budget", range(100, 1300, 60)),
        ("min_freshness", [0.9, 0.8, 0.7, 0.6, 0.5, 0]),
        ("trucks:van", [1, 2, 3, 4, 5]),
        ("doors", [2, 3, 4, 5]),
        ("split_deliveries", [False, True]),
    ],
)
def test_loosening_never_ranks_worse_however_short_the_search(name, tightest_first):
    compared = 0
    for seed in range(3):
        # So few steps that searches on their own would be all over the place.
        points = sweep(random_case(seed, "small"), name, reversed(tightest_first), iterations=5)[::-1]
        for tight, loose in pairwise(points):
            assert loose.result.evaluation == evaluate(loose.case, loose.result.plan)
            if tight.result.evaluation.feasible:
                compared += 1
                assert rank(loose.case, loose.result.evaluation) <= rank(tight.case, tight.result.evaluation)
    assert compared


def test_iterations_and_a_seed_give_the_same_plans_on_any_number_of_cores():
    case = load_case("tehran_small")
    first, second = (sweep(case, "demand", [0.8, 1], iterations=200, seed=4, workers=n) for n in (1, 3))
    assert [point.result.plan for point in first] == [point.result.plan for point in second]


def test_stop_returns_the_points_so_far():
    stop = threading.Event()

    def stop_once_solving(progress):
        if progress.stage == "solving":
            stop.set()

    points = sweep(
        one_trip(),
        "budget",
        [200, 300, 400],
        seconds=3600,
        workers=1,
        on_progress=stop_once_solving,
        stop=stop,
    )
    assert [point.value for point in points] == [200]


@pytest.mark.parametrize(
    "effort", [{"seconds": 0}, {"seconds": float("nan")}, {"iterations": -1}, {"workers": 0}]
)
def test_an_effort_that_makes_no_sense_is_refused(effort):
    with pytest.raises(InputError):
        sweep(one_trip(), "budget", [100], **effort)
