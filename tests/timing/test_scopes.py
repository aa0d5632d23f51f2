"""What times or replays a plan declines or abstains on a rule that it has not been taught."""

from dataclasses import replace

import pytest

from solver import InputError
from solver.case.features import Feature
from solver.methods import plain
from solver.plan.draft import Draft
from solver.stress import risks
from solver.timing import best_times, forward
from tests.support.cases import customer, make_case, order, vehicle

CASE = make_case(customer("shop", 10, service_min=5), order("shop"), vehicle())


def forget_service(module, monkeypatch):
    monkeypatch.setattr(
        module, "SCOPE", replace(module.SCOPE, handled=module.SCOPE.handled - {Feature.SERVICE})
    )


@pytest.mark.parametrize(
    ("module", "use"),
    [
        (forward, lambda plan: forward.schedule(Draft(CASE, plan), forward.Style())),
        (risks, lambda plan: risks.stress_test(CASE, plan)),
        (plain, lambda plan: plain.plain_plan(CASE)),
    ],
)
def test_an_unknown_rule_is_declined_by_name(module, use, monkeypatch):
    plan = plain.plain_plan(CASE)
    forget_service(module, monkeypatch)
    with pytest.raises(InputError, match="does not handle service times"):
        use(plan)


def test_the_timing_program_leaves_a_plan_with_an_unknown_rule_as_it_is(monkeypatch):
    plan = plain.plain_plan(CASE)
    (trip,) = plan.trips
    idling = replace(plan, trips=(replace(trip, stops=(replace(trip.stops[0], start=500.0),)),))
    assert best_times.best_times(CASE, idling) != idling

    forget_service(best_times, monkeypatch)

    assert best_times.best_times(CASE, idling) == idling
