from pytest import approx

from solver.result import Request
from solver.studies.tornado import tornado
from tests.support.cases import customer, make_case, order, vehicle

QUICKLY = Request(iterations=30)


def one_van(**settings):
    """20 minutes of driving at $5.00 and a loading at $10.00: $110.00."""
    van = vehicle("van", 10, cost_per_min=5)
    return make_case(customer("shop", 10), order("shop", 5), van, door_cost=10, **settings)


def test_inputs_are_ranked_by_their_effect_with_those_that_can_leave_no_plan_first():
    study = tornado(one_van(), QUICKLY, swing=0.2)
    changes = {s.variation.name: [study.change(p, "cost") for p in s.points] for s in study.ranked("cost")}

    assert study.base.measures["cost"] == approx(110)
    assert list(changes) == ["trucks:van", "travel_time", "door_cost"]
    assert list(changes.values()) == [[None, 0], approx([-20, 20]), approx([-2, 2])]


def test_a_case_without_a_plan_has_nothing_to_compare():
    for case in (one_van(budget=100), one_van(end=5)):
        study = tornado(case, QUICKLY)
        assert study.base.status == "infeasible"
        assert study.points == []
