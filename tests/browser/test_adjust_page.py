"""Edit, pin and replan, on the small day of `tests.support.days`: two vans, 100 km, $300.00."""

import re

import pytest

from dashboard.controls.once import DOUBLE_CLICK_SECONDS
from solver.editing.events import Breakdown, apply_event
from solver.plan.model import Pin
from tests.support.adjusting import (
    board_row,
    drag,
    enter,
    hold_over,
    metric,
    open_page_on,
    pick,
    press,
    type_only,
    use_tool,
)
from tests.support.browser import FIRST_PLAN_MS, go_to, input_of, open_with_plan, settle
from tests.support.cases import arrival, customer, door, order
from tests.support.days import VAN_2, small_day

expect = pytest.importorskip("playwright.sync_api").expect


def open_small_day(page, server, *rows, **options):
    day = small_day(*rows, **options)
    open_page_on(page, server, "adjust", day.case, day.plan)
    return page.locator(".st-key-changes")


def solve_briefly(page, button):
    slider = page.locator(".st-key-option-seconds").get_by_role("slider")
    slider.press("Home")
    expect(page.locator(".st-key-option-seconds")).not_to_contain_text("10 s")
    press(page, button)


def item(page, name):
    return page.locator(f'.board .item[aria-label^="{name},"]')


def expect_stops(page, truck, *names):
    stops = board_row(page, truck).locator(".stop")
    expect(stops).to_have_count(len(names))
    for position, name in enumerate(names):
        expect(stops.nth(position)).to_have_accessible_name(re.compile(f"^{re.escape(name)},"))


def test_stops_and_door_visits_are_dragged_priced_and_undone_but_never_on_a_stale_board(page, server):
    open_small_day(page, server, door("S2", "shipping"), capacity=4)
    outcome = page.locator(".board .outcome")
    drag(page, item(page, "c"), item(page, "b"), 0.9)
    # One van drives 10 + 10 + 36.06 + 30 km, with 6 pallets where 4 fit.
    expect(outcome).to_contain_text("Cost -$113.94")
    expect(outcome).to_contain_text("carries 6 pallets")
    expect_stops(page, "van 1", "a", "b", "c")
    press(page, "undo")
    expect_stops(page, "van 2", "c")
    expect(metric(page, "Cost")).to_have_text("$300.00")

    drag(page, item(page, "van 2"), board_row(page, "R · in"))
    expect(outcome).to_have_text("R is not a door for loading.")
    drag(page, item(page, "van 2"), board_row(page, "S2 · out"))
    expect(outcome).to_contain_text("van 2 sent to door S2")
    expect(board_row(page, "S2 · out").locator(".visit")).to_have_count(1)
    press(page, "undo")
    expect(board_row(page, "S · out").locator(".visit")).to_have_count(2)

    # The map's c is its northernmost site, and the board says where it drew it.
    x, y = page.locator(".board").evaluate("node => node.board.map.spots.toSorted((p, q) => p[1] - q[1])[0]")
    page.locator(".board .map").click(position={"x": x, "y": y})
    expect(item(page, "c")).to_have_attribute("aria-pressed", "true")
    item(page, "a").click()
    expect(page.locator(".board .map")).to_have_accessible_name("The routes on the map, with a selected")

    other = page.context.new_page()
    other.goto(page.url)
    press(other, "redo")
    expect(board_row(other, "S2 · out").locator(".visit")).to_have_count(1)
    other.close()
    hold_over(page, item(page, "a"), board_row(page, "van 3"))
    page.mouse.up()
    expect(outcome).to_contain_text("nothing was moved")
    expect(board_row(page, "S2 · out").locator(".visit")).to_have_count(1)
    expect_stops(page, "van 1", "a", "b")


def test_the_tray_and_the_keyboard_move_what_is_free_to_move(page, server):
    name = "<img src=x>"
    extra = customer("d", 0, 20, name=name), order("d", 2, id="d"), door("S2", "shipping")
    open_small_day(page, server, *extra, pins=[Pin("trip", "van-1")])
    outcome = page.locator(".board .outcome")
    drag(page, item(page, "a"), item(page, "c"))
    expect(outcome).to_contain_text("Pinned: Trip van-1 stays as it is")
    drag(page, item(page, name), item(page, "c"), 0.1)
    # It lies on the way to c.
    expect(outcome).to_have_text(f"{name} planned on van 2Cost no changeWithin the rules")
    expect_stops(page, "van 2", name, "c")
    expect(page.locator(".board .tray")).to_have_text("No order is unplanned.")

    def keys(*names):
        for key in names:
            page.keyboard.press(key)

    keys("ArrowRight", "Enter", "ArrowDown", "Enter")
    expect(outcome).to_contain_text("c moved to van 3")
    expect(item(page, "c")).to_be_focused()
    keys("Control+z")
    expect_stops(page, "van 2", name, "c")
    item(page, "van 2").focus()
    keys("Enter", "ArrowDown", "Enter")
    expect(outcome).to_contain_text("van 2 sent to door S2")


def test_a_stop_moves_at_its_quoted_price_and_undo_survives_a_refresh(page, server):
    changes = open_small_day(page, server)
    pick(page, "Stop to move", "c")
    expect(item(page, "c")).to_have_attribute("aria-pressed", "true")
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


def start_the_day(page, server, now, *rows, **options):
    open_small_day(page, server, *rows, **options)
    use_tool(page, "During the day")
    enter(page, "Time now", now)
    return page.locator(".st-key-events li")


def test_a_report_can_be_corrected_and_undone_and_uses_the_times_typed_just_before_it(page, server):
    events = start_the_day(page, server, "5", arrival("other", 400), start=300)
    expect(page.get_by_text("Now 05:00")).to_be_visible()
    pick(page, "Arrival", "other")
    enter(page, "Arrives at", "07:30")
    press(page, "report")
    expect(events).to_have_text(["05:00 · other arrives at 07:30"])
    enter(page, "Arrives at", "7")
    press(page, "report")
    expect(events).to_have_text(["05:00 · other arrives at 07:00", "05:00 · other arrives at 07:30"])
    press(page, "undo")
    press(page, "undo")
    expect(page.get_by_text("other is due at 06:40.")).to_be_visible()
    expect(events).to_have_count(0)

    pick(page, "Arrival", "lorry")
    type_only(page, "Time now", "05:45")
    type_only(page, "Arrives at", "06:12")
    press(page, "report")
    expect(events).to_have_text(["05:45 · lorry arrives at 06:12"])
    use_tool(page, "Pins")
    pick(page, "What to pin", "A promised time")
    for promised in ("08:00", "07:45"):
        page.wait_for_timeout(1000 * DOUBLE_CLICK_SECONDS)
        type_only(page, "Served at", promised)
        press(page, "add-pin")
        expect(page.locator(".st-key-pins")).to_contain_text(promised)
    expect(page.locator(".st-key-pins")).not_to_contain_text("08:00")


def test_one_click_makes_no_unloaded_truck_late_and_a_double_click_books_one_rush_order(page, server):
    events = start_the_day(page, server, "06:25", vans=2)
    press(page, "report")
    expect(page.locator(".st-key-refusal")).to_contain_text("the unloading of lorry began at 06:00")
    expect(events).to_have_count(0)
    page.get_by_text("It was not unloaded then", exact=True).click()
    settle(page)
    page.wait_for_timeout(1000 * DOUBLE_CLICK_SECONDS)
    press(page, "report")
    expect(events).to_have_text(["06:25 · lorry arrives at 06:30"])

    press(page, "undo")
    enter(page, "Time now", "06:40")
    pick(page, "What has happened", "A rush order")
    for booked, gap_ms in enumerate((0, 200), 1):
        page.locator(".st-key-report button:visible").dblclick(delay=gap_ms / 2)
        expect(page.locator(".st-key-changes")).to_contain_text("has begun its last trip")
        settle(page)
        expect(events).to_have_count(booked)
        page.wait_for_timeout(1000 * DOUBLE_CLICK_SECONDS)
    # A busy machine may hand over the second click long after the first.
    page.locator(".st-key-report button:visible").hover()
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    settle(page)
    expect(events).to_have_count(2)


def test_changes_add_up_against_the_drivers_plan_until_a_new_one_is_handed_out(page, server):
    changes = open_small_day(page, server, capacity=4)
    use_tool(page, "Trucks")
    press(page, "take-out")
    use_tool(page, "During the day")
    enter(page, "Time now", "06:05")
    expect(changes).to_contain_text("The time is 06:05")
    expect(changes).to_contain_text("Van 1 is no longer used.")
    press(page, "hand-out")
    enter(page, "Time now", "06:08")
    expect(changes).to_contain_text("The time is 06:08")
    expect(changes).not_to_contain_text("Van 1")


def test_a_scenario_opened_in_a_new_tab_goes_on_with_its_day(page, server):
    day = apply_event(small_day(now=375), Breakdown(VAN_2)).draft
    open_page_on(page, server, "adjust", day.case, day.plan)
    solve_briefly(page, "replan")
    expect(page.locator(".st-key-changes")).to_contain_text("Replanned at 06:15", timeout=FIRST_PLAN_MS)
    expect(page.get_by_text("1 truck out")).to_be_visible()
    expect(metric(page, "Cost")).to_have_text("$300.00")
    use_tool(page, "During the day")
    expect(page.locator(".st-key-events li")).to_have_text(["06:15 · van 2 breaks down"])


def test_an_event_on_a_sample_makes_a_copy_and_can_still_be_undone(page, server):
    open_with_plan(page)
    go_to(page, "Adjust")
    use_tool(page, "During the day")
    # The day runs from 06:30 to 06:30+1, and its work is over by the evening.
    enter(page, "Time now", "05:00")
    expect(page.get_by_text("Now 05:00")).not_to_contain_text("+1")
    due = page.get_by_text("farm-truck-1 is due at")
    planned = due.inner_text()
    enter(page, "Arrives at", "06:32")
    press(page, "report")
    expect(due).to_contain_text("06:32")
    expect(page.locator(input_of("case-choice"))).to_have_value("Tehran vegetables (copy)")
    press(page, "undo")
    expect(due).to_have_text(planned)
