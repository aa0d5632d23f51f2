"""The dashboard in a real browser: the first plan, page changes, long lists, and ten tabs solving."""

import os
import statistics
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

import solver
from dashboard.app import GROUPS
from sample_data.generators import large_dock
from solver.jobs.first_case import first_sample
from solver.store.cases import SavedCase, ShownPlan, create_case, new_id
from solver.store.database import DATA_VARIABLE
from solver.store.scenarios import list_scenarios, load_scenario, save_scenario
from tests.benchmarks.report import print_table, progress, verdict
from tests.support.browser import (
    headline,
    input_of,
    link_to,
    new_context,
    open_with_plan,
    running_browser,
    running_dashboard,
    set_solve_time,
    settle,
    type_in,
)

CUSTOMERS_FOR_1000_ORDERS = 500
FIRST_BUDGET = 1500
SCENARIOS, CASES = 500, 100

# Seconds from the start of the navigation to the end of the first frame that has each.
FIRST_PLAN = """{
  const has = (selector) => document.querySelector(selector)
  const stages = {
    measures: () => has(".st-key-headline [data-testid=stMetricValue]"),
    drawn: () => has(".st-key-map :is(.map-still, .map-names)") && has(".st-key-doors :is(.bar, .point)"),
    live: () => has(".st-key-map .map-names") && !has(".map-still") && has(".st-key-gantt .point"),
  }
  window.painted = {}
  const look = () => {
    for (const name of Object.keys(stages).filter((name) => stages[name]())) {
      delete stages[name]
      setTimeout(() => (painted[name] = performance.now() / 1000))
    }
    if (Object.keys(stages).length) requestAnimationFrame(look)
  }
  look()
}"""

# Done: the new page has put the case's id back in the address, its script has ended, nothing of the last page
# is left, and every element's code has arrived.
PAGE_CHANGE = """async (link, title) => {
  const frame = () => new Promise(requestAnimationFrame)
  const busy = '[data-stale=true], [data-testid=stSkeleton], .stApp:not([data-test-script-state=notRunning])'
  const began = performance.now(), from = location.pathname
  link.click()
  while (location.pathname === from || !location.search.includes("case=") || document.querySelector(busy)) {
    if (performance.now() - began > 60000) throw Error(`${title} did not open.`)
    await frame()
  }
  await frame()
  return (performance.now() - began) / 1000
}"""


def add_arguments(parser):
    parser.add_argument("--first-plan-only", action="store_true")
    parser.add_argument("--lists-only", action="store_true")


def run(options):
    repeats = 1 if options.quick else 3
    # Fills the search's cache, if it is empty.
    solver.solve(solver.load_case("tehran"), iterations=1)
    with running_browser() as browser:
        if options.lists_only:
            long_lists(browser, repeats)
            return
        first_plans(browser, repeats)
        if options.first_plan_only:
            return
        page_changes(browser, solver.load_case("tehran"), repeats, target=1)
        page_changes(
            browser, large_dock(40 if options.quick else CUSTOMERS_FOR_1000_ORDERS), repeats, target=3
        )
        long_lists(browser, repeats)
        tabs_at_once(browser, 3 if options.quick else 10)


@contextmanager
def new_dashboard(browser):
    """A browser profile on a new server with nothing saved. This process shares its data."""
    with (
        tempfile.TemporaryDirectory() as folder,
        running_dashboard(Path(folder)) as server,
        mock.patch.dict(os.environ, {DATA_VARIABLE: str(server.data)}),
        new_context(browser, server) as context,
    ):
        yield context


def first_plans(browser, repeats):
    times = {"Nothing saved, opened as soon as `crossdock` serves": [], "A new tab after that": []}
    for _ in range(repeats):
        with new_dashboard(browser) as context:
            for what, taken in times.items():
                progress(what)
                with context.new_page() as page:
                    taken.append(seconds_to_plan(page))
    rows = []
    for what, taken in times.items():
        figures, drawn, live = map(statistics.median, zip(*taken, strict=True))
        rows.append([what, figures, drawn, 5, verdict(drawn < 5), live])
    headings = [f"{first_sample()}, median", "measures s", "map and Gantt drawn s", "target s", "target"]
    headings += ["both live s"]
    print_table("From opening the page to a plan on screen", headings, rows)


def seconds_to_plan(page):
    """To the measures, to the map and the Gantt as pictures, and to both answering the mouse."""
    page.add_init_script(FIRST_PLAN)
    page.goto("/", wait_until="commit")
    page.wait_for_function("Object.keys(window.painted ?? {}).length === 3", polling=250)
    return page.evaluate("[painted.measures, painted.drawn, painted.live]")


def page_changes(browser, case, repeats, target):
    progress(f"Page changes with {len(case.orders)} orders")
    result = solver.solve(case, seconds=3)
    opening, *others = (title for listed in GROUPS.values() for title, _, _ in listed if title != "Days")
    titles = [*others, opening]
    with new_dashboard(browser) as context:
        page = context.new_page()
        open_with_plan(page, f"/?scenario={save_scenario(case, result, 'Benchmark')}")
        first, *later = [[page_change(page, title) for title in titles] for _ in range(1 + repeats)]
    medians = map(statistics.median, zip(*later, strict=True))
    rows = [[*row, target, verdict(row[2] < target)] for row in zip(titles, first, medians, strict=True)]
    headings = ["to page", "first visit s", "later, median s", "target s", "later"]
    print_table(f"Page changes: {case.settings.name}, {len(case.orders):,} orders", headings, rows)


def page_change(page, title):
    seconds = link_to(page, title).evaluate(PAGE_CHANGE, title)
    page.wait_for_timeout(300)
    return seconds


# Done: the chosen case's name is the page's heading, and the script has ended.
CASE_CHANGE = """async (name) => {
  const frame = () => new Promise(requestAnimationFrame)
  const busy = '[data-stale=true], .stApp:not([data-test-script-state=notRunning])'
  const heading = () => document.querySelector('[data-testid=stMain] h3')?.innerText.trim()
  const began = performance.now()
  ;[...document.querySelectorAll('[role=option]')].find((option) => option.innerText.trim() === name).click()
  while (heading() !== name || document.querySelector(busy)) {
    if (performance.now() - began > 60000) throw Error(`${name} did not open.`)
    await frame()
  }
  return (performance.now() - began) / 1000
}"""


def long_lists(browser, repeats):
    progress(f"Lists with {SCENARIOS} scenarios and {CASES} cases")
    case = solver.load_case("tehran")
    result = solver.solve(case, iterations=2000)
    with new_dashboard(browser) as context:
        for number in range(SCENARIOS):
            save_scenario(case, result, f"Run {number}", reusable=True)
        for number in range(CASES):
            saved = SavedCase(new_id(), f"Depot {number}", "own", None, None, 0, time.time(), None)
            create_case(saved, {"case": case, "plan": ShownPlan(case, result, "A run")})
        page = context.new_page()
        open_with_plan(page)
        times = {"Open the list of cases": [], "Open a case from it": [], "Open Scenarios": []}
        for turn in range(1 + repeats):
            # Hovering waits until the last page's map and charts are drawn, which is not the list's time.
            settle(page)
            page.locator(input_of("case-choice")).hover()
            name, began = f"Depot {CASES - 1 - turn}", time.perf_counter()
            page.mouse.down()
            page.mouse.up()
            page.get_by_role("option").first.wait_for()
            listed = time.perf_counter() - began
            page.keyboard.press("ControlOrMeta+a")
            page.keyboard.type(name)
            page.get_by_role("option", name=name, exact=True).wait_for()
            taken = listed, page.evaluate(CASE_CHANGE, name), page_change(page, "Scenarios")
            for each, seconds in zip(times.values(), taken, strict=True):
                each.append(seconds)
            page_change(page, "Plan")
    rows = [[what, first, statistics.median(later)] for what, (first, *later) in times.items()]
    print_table(
        f"Lists: {SCENARIOS} scenarios and {CASES} cases",
        ["action", "first s", "later, median s", "target s", "later"],
        [[*row, 1, verdict(row[2] < 1)] for row in rows],
    )


def tabs_at_once(browser, count):
    """Each tab solves for 2 s within its own budget, and must then show the run saved for that budget."""
    with new_dashboard(browser) as context:
        tabs = {}
        for budget in range(FIRST_BUDGET, FIRST_BUDGET + 10 * count, 10):
            progress(f"A tab with a budget of {budget}")
            # Each is another planner's: one browser's tabs would share the sample's limits.
            context.clear_cookies()
            tabs[budget] = page = context.new_page()
            open_with_plan(page)
            set_solve_time(page, 1)
            type_in(page, "setting-budget", budget)
        began = time.perf_counter()
        for page in tabs.values():
            page.locator(".st-key-solve button").dispatch_event("click")
        for page in tabs.values():
            page.locator(".st-key-standing").get_by_text("Run: longest shift").wait_for(timeout=300_000)
        took = time.perf_counter() - began
        saved = {
            case.settings.budget: result for case, result in (load_scenario(s.id) for s in list_scenarios())
        }
        right = sum(shows_own_plan(page, budget, saved[budget]) for budget, page in tabs.items())
    row = [count, right, took, verdict(right == count)]
    print_table(
        "Tabs solving at once, 2 s each", ["tabs", "with their own plan", "all done s", "target"], [row]
    )


def shows_own_plan(page, budget, result):
    cost = float(headline(page, "Cost").inner_text().lstrip("$").replace(",", ""))
    named = f"budget ${budget:,}" in page.locator(".st-key-standing").inner_text()
    return named and result.evaluation.feasible and abs(cost - result.measures["cost"]) < 0.06
