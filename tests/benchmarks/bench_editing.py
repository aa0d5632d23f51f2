"""Editing: from a drop or a click on Adjust to its figures, the stress test, and Present's frame rate."""

import tempfile
import time
from pathlib import Path

from sample_data.generators.large import large_dock_with_plan
from tests.benchmarks.report import print_table, progress, verdict
from tests.support.adjusting import hold_over, open_page_on, use_tool
from tests.support.browser import go_to, new_context, running_browser, running_dashboard, settle
from tests.support.worked import tehran

# The generator gives a customer two orders on average.
LARGE_CUSTOMERS = 500
FRAMES_A_SECOND = """async () => {
    const began = performance.now()
    let frames = 0
    for (; performance.now() - began < 3000; frames += 1) await new Promise(requestAnimationFrame)
    return frames / 3
}"""
# Looked at in every frame: a locator's own waiting backs off by up to half a second.
REDRAWN = """([key, text]) => document.querySelector(`.st-key-${key}`)?.textContent.includes(text)
    && document.querySelector('[data-test-script-state="notRunning"]')"""
PRICED = """(text) => [...document.querySelectorAll(".st-key-board *")]
    .some((node) => node.shadowRoot?.querySelector(".outcome:has(.price) b")?.textContent.includes(text))"""
# Customers, each with one stop, and the seconds within which a drop must be priced.
BOARDS = ((100, 1.0), (1000, 3.0))


def run(options):
    days = [("tehran", *tehran(), 1.0)]
    if not options.quick:
        days.append(("generated dock", *large_dock_with_plan(LARGE_CUSTOMERS), 3.0))
    waits, rates, drops = [], [], []
    with (
        tempfile.TemporaryDirectory() as folder,
        running_dashboard(Path(folder)) as server,
        running_browser() as browser,
    ):
        for name, case, plan, target in days:
            progress(name)
            with new_context(browser, server) as context:
                page = context.new_page()
                open_page_on(page, server, "adjust", case, plan)
                for what, took in steps(page, case, plan):
                    waits.append([name, len(case.orders), what, took, target, verdict(took < target)])
                rates.append([name, len(case.orders), frame_rate(page)])
        for customers, target in BOARDS[: 1 if options.quick else None]:
            progress(f"the board, {customers:,} customers")
            case, plan = large_dock_with_plan(customers)
            stops = sum(len(trip.stops) for trip in plan.trips)
            with new_context(browser, server) as context:
                page = context.new_page()
                open_page_on(page, server, "adjust", case, plan)
                drops += [[stops, what, took, target, verdict(took < target)] for what, took in dropped(page)]
    headings = ["stops", "what", "took s", "target s", "target"]
    print_table("From a drop on the board until its price is on screen", headings, drops)
    headings = ["case", "orders", "what", "took s", "target s", "target"]
    print_table("From the click until the page has been redrawn", headings, waits)
    print_table("Present, playing in a headless browser", ["case", "orders", "frames a second"], rates)


def dropped(page):
    def priced(item, target, says):
        settle(page)
        hold_over(page, item, target)
        began = time.perf_counter()
        page.mouse.up()
        page.wait_for_function(PRICED, arg=says)
        return time.perf_counter() - began

    trucks = page.locator(".board .row:has(.stop.delivery)")
    for what, giver, taker in (("a stop to another truck, first drop", 0, 1), ("another stop", 2, 3)):
        stop, other = (trucks.nth(row).locator(".stop.delivery").first for row in (giver, taker))
        name = stop.get_attribute("aria-label").split(",")[0]
        yield what, priced(stop, other, f"{name} moved to")
    doors = page.locator('.board .row[aria-label$="· out"]:has(.visit)')
    yield (
        "a visit to another door",
        priced(doors.nth(0).locator(".visit").first, doors.nth(1).locator(".name"), "sent to door"),
    )


def steps(page, case, plan):
    trip = next(trip for trip in plan.trips if trip.kind == "delivery")

    def pressed(key, says):
        return timed(page, page.locator(f".st-key-{key} button:visible"), "changes", says)

    name = case.site[trip.sites[0]].label
    box = page.locator(".st-key-move-site input")
    box.scroll_into_view_if_needed()
    settle(page)
    box.click()
    box.fill(name)
    option = page.get_by_role("option", name=name, exact=True)
    yield "five best places", timed(page, option, "suggestions", "Move")
    yield "move a stop, and price it again", pressed("move-0", "moved to")
    yield "undo, and price it again", pressed("undo", "Nothing has been adjusted")
    use_tool(page, "Doors")
    yield "change a door", pressed("change-door", "sent to door")
    use_tool(page, "Trucks")
    yield "take a truck out", pressed("take-out", "taken out")
    use_tool(page, "Pins")
    yield "pin a trip", pressed("add-pin", "Pinned")
    # The first visit loads the browser's chart library.
    go_to(page, "Stress test")
    page.locator(".st-key-stress-inbound .bars").wait_for()
    page.get_by_role("button", name="More", exact=True).click()
    more = page.locator(".st-key-stress-probe_min").get_by_test_id("stNumberInputStepUp")
    yield "stress test, 1,000 days", timed(page, more, "stress-inbound", "31 min")
    page.keyboard.press("Escape")


def timed(page, control, key, text):
    """Seconds from a click until the part `key` shows `text` and the page's script has ended."""
    settle(page)
    control.hover()
    began = time.perf_counter()
    control.click(force=True)
    page.wait_for_function(REDRAWN, arg=[key, text])
    return time.perf_counter() - began


def frame_rate(page):
    go_to(page, "Present")
    page.locator(".player .gantt").click()
    page.get_by_role("button", name="Play", exact=True).click()
    return page.evaluate(FRAMES_A_SECOND)
