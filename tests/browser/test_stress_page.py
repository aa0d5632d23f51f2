import pytest

from tests.support.adjusting import metric, open_page_on
from tests.support.browser import settle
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
