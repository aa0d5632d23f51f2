"""The solver's run: the start that it is given, and the bound that it reports."""

import math

import pytest

from sample_data.generators import fresh_produce
from solver.methods.exact.highs import HighsRun
from solver.methods.exact.layout import Choices
from solver.methods.exact.model import ExactModel
from solver.methods.exact.translation import plan_of, start_of
from solver.plan.evaluation import evaluate
from solver.plan.goal import Goal, loss
from solver.solving import solve
from solver.timing.best_times import best_times
from tests.support.solved import solved_cases
from tests.support.worked import worked


def with_start(case, plan):
    model = ExactModel(Choices(case), Goal.of("cost"))
    return model, start_of(model, evaluate(case, plan).timeline)


@pytest.mark.parametrize("name", ["every_feature", "no_floor_storage"])
def test_a_start_is_taken_and_priced_as_the_evaluator_prices_it(name):
    case, plan = worked(name)
    case = case.with_settings(objective="cost")
    model, start = with_start(case, plan)
    first, *_ = filter(None, HighsRun(model.pyomo, start).watch(math.inf, 0, lambda: False))
    expected = evaluate(case, best_times(case, plan)).measures["cost"]
    assert first(model.pyomo.objective.expr) == pytest.approx(expected)
    assert evaluate(case, plan_of(model, first)).measures["cost"] == pytest.approx(expected)


@pytest.mark.slow
def test_the_model_admits_the_plans_that_the_search_finds_for_larger_cases():
    admitted = 0
    for case, plan in solved_cases(8):
        objective, evaluation = case.settings.objective, evaluate(case, plan)
        if not (layout := Choices(case)).too_large:
            model = ExactModel(layout, Goal.of(objective, {objective: loss(objective, evaluation)}))
            run = HighsRun(model.pyomo, start_of(model, evaluation.timeline))
            assert any(run.watch(math.inf, 0, lambda: False)), case.settings.name
            admitted += 1
    assert admitted >= 6


def test_completing_a_poor_start_never_lifts_the_bound_above_the_optimum():
    bounds = []

    class Recorded(HighsRun):
        def __setattr__(self, name, value):
            bounds.extend([value] * (name == "bound"))
            super().__setattr__(name, value)

    case = fresh_produce(5, 3, 3).with_settings(objective="cost")
    model, start = with_start(case, solve(case, method="ga", iterations=1).plan)
    # Half a start leaves a problem that takes some branching, and so has bounds of its own.
    run = Recorded(model.pyomo, start[: len(start) // 2])
    first, *_, last = filter(None, run.watch(math.inf, None, lambda: False))
    aim = model.pyomo.objective.expr
    assert max(bounds) == pytest.approx(last(aim))
    assert last(aim) < first(aim)
