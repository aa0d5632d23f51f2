"""The Methods page: convergence against the bound, overlaid fronts, and Stop."""

import pytest

from solver import solve
from solver.store.database import DATA_VARIABLE
from solver.store.scenarios import save_scenario
from tests.support.browser import FIRST_PLAN_MS, choose, headline, settle, type_in
from tests.support.cases import customer, make_case, order, vehicle

expect = pytest.importorskip("playwright.sync_api").expect

# One van costs 100 + 120 km and is out for 120 minutes; two cost 200 + 120 and are home after 60.
CASE = make_case(
    *(customer("east", 30), customer("west", -30), order("east"), order("west")),
    vehicle(count=2, fixed_cost=100, cost_per_km=1),
)


@pytest.fixture
def methods(page, server, monkeypatch):
    monkeypatch.setenv(DATA_VARIABLE, str(server.data))
    scenario = save_scenario(CASE, solve(CASE, method="ga", iterations=1), "Two shops")
    page.goto(f"/methods?scenario={scenario}")
    page.locator(".st-key-compare").wait_for()
    settle(page)
    return page


def compare(page, seconds, without):
    for name in without:
        page.locator('[class*="st-key-methods-for-"]').get_by_text(name, exact=True).click()
        settle(page)
    type_in(page, "methods-seconds", seconds)
    page.locator(".st-key-compare button").click()


def test_plans_are_compared_with_the_bound_and_a_refusal_is_explained(methods):
    compare(methods, 2, without=["MGA with MIP", "GA"])
    methods.locator(".st-key-methods-open").wait_for(timeout=FIRST_PLAN_MS)

    findings = methods.locator(".st-key-methods-findings")
    expect(methods.locator(".legendtext")).to_have_text(["Search", "Exact", "MGA", "Proved bound"])
    expect(findings).to_contain_text("Best: Search, Exact and MGA, with $220.00.")
    expect(findings).to_contain_text("$220.00 is proved optimal.")
    expect(findings).to_contain_text("GRASP does not handle an objective other than shortage.")


def test_fronts_are_overlaid_and_measured_and_a_plan_opens(methods):
    choose(methods, "methods-kind", "Fronts")
    compare(methods, 3, without=["Exact", "Weighted sums", "NSGA-II", "MOEA"])
    methods.locator(".st-key-methods-open").wait_for(timeout=FIRST_PLAN_MS)

    expect(methods.locator(".st-key-methods-chart .scatterlayer .point")).to_have_count(4)
    # The two ends beat 0.1 × 1.1 + 1 × 0.1 of the 1.21 square.
    expect(methods.locator(".st-key-methods-findings")).to_contain_text("Search and PAES, with 17.4%.")

    choose(methods, "methods-plan", "PAES, seed 0, plan 2")
    methods.locator(".st-key-methods-open button").click()

    expect(headline(methods, "Cost")).to_have_text("$320.00")


def test_stop_ends_a_long_comparison(methods):
    compare(methods, 600, without=["Search", "Exact"])
    expect(methods.get_by_text("MGA, seed 0: Best so far")).to_be_visible()

    methods.get_by_role("button", name="Stop and keep these").click()

    expect(methods.get_by_text("nothing to compare")).to_be_visible()
