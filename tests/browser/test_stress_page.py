import pytest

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
    expect(page.get_by_test_id("glide-cell-0-0")).to_have_text("b")

    for name in ("travel_share", "arrival_min"):
        page.locator(f".st-key-stress-{name}").get_by_role("slider").press("Home")
        settle(page)
    expect(metric(page, "On an average day")).to_have_text("3 of 3")
    expect(metric(page, "Orders under")).to_have_text("0")


def test_a_sturdier_plan_outlives_a_refresh_is_adopted_and_is_undone(page, server):
    day = small_day()
    # c is served at the very end of its window, after its van has waited for the door.
    open_page_on(page, server, "stress", with_row(day.case, "sites", "c", wanted_until=420), day.plan)
    expect(metric(page, "On an average day")).to_have_text("2 of 3")
    page.locator(".st-key-make-sturdier button").click()
    page.get_by_text("Sturdier 1").wait_for()
    page.reload()
    press(page, "adopt-1")
    expect(page.locator(".st-key-adopt-1")).to_contain_text("In use")
    expect(metric(page, "On an average day")).not_to_have_text("2 of 3")

    grid = page.locator(".st-key-stress-orders canvas").first
    grid.scroll_into_view_if_needed()
    box = grid.bounding_box()
    page.mouse.click(box["x"] + 16, box["y"] + 52, delay=100)
    page.locator(".st-key-undo").wait_for()
    press(page, "undo")
    go_to(page, "Stress test")
    expect(metric(page, "On an average day")).to_have_text("2 of 3")
