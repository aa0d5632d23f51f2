from dataclasses import replace

import pytest

from solver.plan.model import Stop
from tests.support.adjusting import metric, open_page_on, press
from tests.support.browser import go_to, settle
from tests.support.days import small_day
from tests.support.worked import with_row

expect = pytest.importorskip("playwright.sync_api").expect


def test_an_order_with_no_time_in_hand_is_at_risk_until_the_delays_are_nil(page, server):
    day = small_day()
    # b is served at the very end of its window, and the others have none.
    open_page_on(page, server, "stress", with_row(day.case, "sites", "b", wanted_until=405), day.plan)
    expect(metric(page, "as planned")).to_have_text("3 of 3")
    expect(metric(page, "On an average day")).to_have_text("2 of 3")
    expect(metric(page, "hurts most")).to_have_text("lorry")
    expect(page.locator(".st-key-stress-inbound .bars .point")).to_have_count(1)
    expect(page.get_by_test_id("glide-cell-1-0").first).to_have_text("b")

    for name in ("travel_share", "arrival_min"):
        page.locator(f".st-key-stress-{name}").get_by_role("slider").press("Home")
        settle(page)
    expect(metric(page, "On an average day")).to_have_text("3 of 3")
    expect(metric(page, "Orders under")).to_have_text("0")


def test_a_search_outlives_a_refresh_and_is_stopped_and_its_plan_is_adopted_and_undone(page, server):
    day = small_day()
    # Van 2 idles for an hour, and then serves c at the very end of its window. New times alone mend that.
    *others, van = day.plan.trips
    plan = replace(
        day.plan, trips=(*others, replace(van, door_start=440, depart=450, stops=(Stop("c", 480),)))
    )
    open_page_on(page, server, "stress", with_row(day.case, "sites", "c", wanted_until=480), plan)
    average_day = metric(page, "On an average day")
    expect(average_day).to_have_text("2 of 3")
    page.locator(".st-key-make-sturdier button").click()
    expect(page.locator(".st-key-adopt-1 button")).to_be_disabled()
    page.reload()
    page.locator(".st-key-sturdier").get_by_role("button", name="Stop and keep best").click()
    press(page, "adopt-1")
    expect(page.locator(".st-key-adopt-1")).to_contain_text("In use")
    expect(average_day).to_have_text("3 of 3")

    # The grid is a canvas. Its first row is the order most at risk, and starts with a tick box.
    expect(page.get_by_test_id("glide-cell-1-0").first).to_have_text("c")
    page.locator(".st-key-stress-orders .dvn-scroller").click(position={"x": 16, "y": 52}, delay=100)
    page.locator(".board").wait_for()
    settle(page)
    expect(page.locator(".board .map")).to_have_accessible_name("The routes on the map, with c selected")
    press(page, "undo")
    go_to(page, "Stress test")
    expect(average_day).to_have_text("2 of 3")
    expect(page.locator(".st-key-adopt-0")).to_contain_text("In use")
