"""The study pages offer what the open case can use."""

import pytest

from solver import solve
from solver.store.scenarios import save_scenario
from tests.support.cases import customer, make_case, order, vehicle
from tests.support.workspace import on_page, tab


def options(app, label):
    return next(box for box in app.selectbox if box.label == label).options


@pytest.mark.parametrize("used", [False, True])
def test_inputs_and_aims_follow_the_rules_in_use(used):
    case = make_case(
        customer("shop", 10), order("shop"), vehicle(cost_per_hour=20.0 * used), cover_spoilage=used
    )
    app = tab(
        "sensitivity", scenario=save_scenario(case, solve(case, iterations=10, workers=1), "As planned")
    )

    assert ("Wages" in options(app, "Input")) == used
    assert ("Loading extra to cover spoilage" in options(app, "Input")) == used
    assert ("Mean freshness" in options(on_page(app, "trade_offs"), "Against")) != used
