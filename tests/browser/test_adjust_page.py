"""Edit, pin and replan, on the small day of `tests.support.days`: two vans, 100 km, $300.00."""

import pytest

from tests.support.adjusting import enter, metric, open_page_on, pick, press, use_tool
from tests.support.browser import FIRST_PLAN_MS, go_to
from tests.support.days import small_day

expect = pytest.importorskip("playwright.sync_api").expect


def open_small_day(page, server, **options):
    day = small_day(**options)
    open_page_on(page, server, "adjust", day.case, day.plan)
    return page.locator(".st-key-changes")


def solve_briefly(page, button):
    slider = page.locator(".st-key-option-seconds").get_by_role("slider")
    slider.press("Home")
    expect(page.locator(".st-key-option-seconds")).not_to_contain_text("10 s")
    press(page, button)


def test_a_stop_moves_at_its_quoted_price_and_undo_survives_a_refresh(page, server):
    changes = open_small_day(page, server)
    pick(page, "Stop to move", "c")
    # One van drives 10 + 10 + 36.06 + 30 km: it saves $100.00 and 13.94 km.
    expect(page.locator(".st-key-suggestions")).to_contain_text("$113.94")
    press(page, "move-0")
    expect(metric(page, "Cost")).to_have_text("$186.06")
    expect(changes).to_contain_text("Van 2 is no longer used.")

    page.reload()
    press(page, "undo")
    expect(metric(page, "Cost")).to_have_text("$300.00")
    press(page, "redo")
    expect(metric(page, "Cost")).to_have_text("$186.06")
    go_to(page, "Plan")
    expect(page.locator(".st-key-standing")).to_contain_text("Edited by hand")
    expect(page.get_by_text("Best found")).to_have_count(0)
    page.get_by_role("button", name="Download", exact=True).click()
    with page.expect_download() as event:
        page.get_by_role("button", name="Stop list (CSV)").click()
    assert "edited by hand" in event.value.path().read_text("utf-8")
    expect(metric(page, "Cost")).to_have_text("$186.06")


def test_pins_are_kept_by_re_optimising_and_conflicts_are_explained(page, server):
    changes = open_small_day(page, server)
    use_tool(page, "Pins")
    pick(page, "Trip", "van 2")
    press(page, "add-pin")
    expect(page.locator(".st-key-pins")).to_contain_text("Trip van-2 stays as it is")

    pick(page, "What to pin", "A promised time")
    enter(page, "Served at", "06:05")
    press(page, "add-pin")
    # The lorry is unloaded at 06:10, and a is 10 minutes away.
    expect(page.locator(".st-key-refusal")).to_contain_text("no truck can be there before 06:20")

    solve_briefly(page, "replan")
    expect(changes).to_contain_text("Re-optimised", timeout=FIRST_PLAN_MS)
    expect(metric(page, "Cost")).to_have_text("$300.00")
    press(page, "unpin-0")
    press(page, "replan")
    expect(metric(page, "Cost")).to_have_text("$186.06")


def test_a_replan_keeps_what_has_begun_and_lists_the_changes_since_the_breakdown(page, server):
    changes = open_small_day(page, server)
    use_tool(page, "During the day")
    enter(page, "Time now", "soon")
    expect(page.locator(".st-key-refusal")).to_contain_text("is not a time")
    # Van 1 is loading by then, so it cannot take c, though that would be cheapest.
    enter(page, "Time now", "06:15")
    pick(page, "What has happened", "A truck breaks down")
    pick(page, "Truck", "van 2")
    press(page, "report")
    expect(changes).to_contain_text("van 2 breaks down")

    # The sidebar's button, which must not forget the time or the broken truck either.
    solve_briefly(page, "solve")
    expect(changes).to_contain_text("Replanned at 06:15", timeout=FIRST_PLAN_MS)
    expect(changes).to_contain_text("c moves from van 2 at 07:00 to van 3 at 07:00.")
    expect(changes).not_to_contain_text("van 1")
    expect(page.get_by_text("1 truck out")).to_be_visible()
    expect(metric(page, "Cost")).to_have_text("$300.00")
