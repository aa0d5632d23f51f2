"""The Sensitivity and Trade-offs pages, and the Plan page's advice."""

import pytest

from solver import solve
from solver.store.database import DATA_VARIABLE
from solver.store.scenarios import save_scenario
from tests.support.browser import go_to, open_with_plan, settle
from tests.support.study_pages import AMPLE_SECONDS, button, click_mark, run, type_into
from tests.support.trade import ENOUGH, one_trip

expect = pytest.importorskip("playwright.sync_api").expect


@pytest.fixture
def open_case(page, server, monkeypatch):
    """Opens a case by the link to a scenario saved for it."""
    monkeypatch.setenv(DATA_VARIABLE, str(server.data))

    def open_case(case):
        scenario = save_scenario(case, solve(case, iterations=ENOUGH, workers=1), "One trip")
        open_with_plan(page, f"/?scenario={scenario}")

    return open_case


def test_a_sweep_marks_where_there_is_no_plan_survives_a_refresh_and_opens_a_point(page, open_case):
    open_case(one_trip())
    go_to(page, "Sensitivity")
    type_into(page, "Values", "5, 20, lots")
    run(page, 1)
    expect(page.locator(".st-key-sweep-reading")).to_contain_text("lots")

    type_into(page, "Values", "5, 20, 80, 150")
    run(page, AMPLE_SECONDS)
    expect(page.locator(".st-key-findings")).to_contain_text("stops binding at $100.00")
    page.reload()
    curves = page.locator(".st-key-sweep-curves")
    expect(curves).to_contain_text("no plan")

    # The second of the three budgets with a plan, which buys the hybrid.
    click_mark(page, curves.locator(".subplot.xy .scatterlayer .trace").first.locator(".point").nth(1))
    expect(page.locator(".st-key-headline")).to_contain_text("$60.00")
    expect(page.get_by_test_id("stMain")).to_contain_text("budget $80.00")


def test_the_tornado_and_a_papers_study(page, open_case):
    open_case(one_trip())
    go_to(page, "Sensitivity")
    type_into(page, "Seconds", "2")
    page.get_by_role("button", name="Alborz: chilled trucks").locator("visible=true").click()
    expect(page.locator(".st-key-findings")).to_contain_text("Cost")
    expect(page.locator(".st-key-paper-findings")).to_contain_text("From plain trucks to chilled, spoilage")

    page.get_by_text("Which inputs matter most").click()
    settle(page)
    run(page, 2)
    # Without the electric van, the hybrid is the cleanest.
    expect(page.locator(".st-key-tornado")).to_contain_text("0: +50 kg")


def test_an_empty_page_offers_the_curves_and_both_pages_then_show_them(page, open_case):
    open_case(one_trip(name="Curves"))
    go_to(page, "Trade-offs")
    type_into(page, "Seconds", str(AMPLE_SECONDS))
    button(page, "Draw the budget and CO₂ curves").click()
    expect(page.locator(".st-key-findings-budget")).to_contain_text("stops binding at $100.00")

    go_to(page, "Sensitivity")
    expect(page.locator(".st-key-study-offer")).to_have_count(0)
    # The tightest budget with a plan buys the diesel.
    click_mark(page, page.locator(".st-key-curve-budget .scatterlayer .point").first)
    expect(page.locator(".st-key-headline")).to_contain_text("$10.00")


def test_a_front_is_drawn_and_a_click_on_a_point_opens_its_plan(page, open_case):
    open_case(one_trip())
    go_to(page, "Trade-offs")
    run(page, AMPLE_SECONDS)
    expect(page.locator(".st-key-findings")).to_contain_text("CO₂ down 90 kg, for cost up $90.00")
    marks = page.locator(".st-key-front-chart .scatterlayer .trace").last.locator(".point")
    expect(marks).to_have_count(3)

    click_mark(page, marks.nth(1))
    expect(page.locator(".st-key-headline")).to_contain_text("$60.00")

    # Coming back must show the front again, and not repeat the click.
    go_to(page, "Trade-offs")
    expect(marks).to_have_count(3)


def test_a_budget_in_the_way_is_named_and_one_button_mends_it(page, open_case):
    open_case(one_trip(budget=4))
    advice = page.locator(".st-key-advice")
    expect(advice).to_contain_text("The cheapest plan found costs $10.00; the budget is $4.00.")
    expect(advice).to_contain_text("Raise the budget to $10.00.")

    advice.get_by_role("button", name="Apply").click()
    expect(page.get_by_text("This plan breaks rules")).to_have_count(0)
    expect(page.get_by_test_id("stMain")).to_contain_text("Raise the budget to $10.00")
