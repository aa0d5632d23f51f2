"""A dashboard server and a real browser, for the browser tests and the dashboard's benchmark."""

import os
import re
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import httpx
import psutil

from tests.support.command import CROSSDOCK

BROWSER_FLAGS = (
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # Loopback only. Playwright's `route` would do that too, but it turns the browser's cache off.
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
)
# With no graphics card, every frame of a spinner is painted by the processor.
HOLD_STILL = """
const sheet = new CSSStyleSheet()
sheet.replaceSync(`*, ::before, ::after {
  animation-duration: 0s !important; animation-iteration-count: 1 !important; transition: none !important;
  backdrop-filter: none !important; caret-color: transparent !important }`)
document.adoptedStyleSheets.push(sheet)
"""
WAIT_MS = int(os.environ.get("CROSSDOCK_TEST_WAIT_MS", 60_000))
# The first plan may have to wait for the search's one-off compile.
FIRST_PLAN_MS = 300_000


@dataclass(frozen=True)
class Server:
    url: str
    data: Path
    log: Path
    port: int
    pid: int


def find_browser():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


@contextmanager
def running_dashboard(folder, program=None, port=0):
    """The dashboard on a free loopback port, run from `folder` and keeping its data there.

    `program` is the path of another installation's `crossdock` to start it with.
    Give the `port` of one that has ended, to restart it.
    """
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    command = [*([program] if program else CROSSDOCK), "dashboard", "--port", str(port), "--no-browser"]
    data, log = folder / "data", folder / "server.log"
    environment = os.environ | {"CROSSDOCK_DATA": str(data), "CROSSDOCK_MAPS": str(folder / "maps")}
    with log.open("a") as output:
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=output, stderr=output)
    server = Server(f"http://127.0.0.1:{port}", data, log, port, process.pid)
    try:
        _wait_until_serving(server, process)
        yield server
    finally:
        for member in (*psutil.Process(process.pid).children(recursive=True), process):
            with suppress(psutil.Error):
                member.kill()
        process.wait()


def _wait_until_serving(server, process):
    deadline = time.monotonic() + WAIT_MS / 1000
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(httpx.TransportError):
            if httpx.get(f"{server.url}/_stcore/health", trust_env=False).is_success:
                return
        time.sleep(0.1)
    raise RuntimeError(f"The dashboard did not start:\n{server.log.read_text()}")


@contextmanager
def running_browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_browser(), args=BROWSER_FLAGS)
        yield browser
        browser.close()


def new_context(browser, server, width=1366, height=768, theme="light"):
    """A new visitor, with nothing in the cache."""
    context = browser.new_context(
        base_url=server.url, viewport={"width": width, "height": height}, color_scheme=theme
    )
    context.set_default_timeout(WAIT_MS)
    return context


@contextmanager
def running_profile(folder, server, draws_maps):
    """A browser that keeps the dashboard's scripts, compiled, in `folder` from one test to the next."""
    from playwright.sync_api import sync_playwright

    flags = [*BROWSER_FLAGS, "--disable-gpu-rasterization", "--disable-gpu-compositing"]
    with sync_playwright() as playwright:
        context = playwright.chromium.launch_persistent_context(
            folder,
            executable_path=find_browser(),
            args=flags if draws_maps else [*flags, "--disable-gpu", "--disable-3d-apis"],
            base_url=server.url,
            viewport={"width": 1366, "height": 768},
            color_scheme="light",
            reduced_motion="reduce",
        )
        context.set_default_timeout(WAIT_MS)
        context.add_init_script(HOLD_STILL)
        yield context
        context.close()


def forget_visits(context, server):
    """Leaves the profile as a new visitor's, but for its cache. Its first tab keeps the browser open."""
    blank, *tabs = context.pages
    for tab in tabs:
        tab.close()
    context.clear_cookies()
    session = context.new_cdp_session(blank)
    session.send("Storage.clearDataForOrigin", {"origin": server.url, "storageTypes": "local_storage"})
    session.detach()


def settle(page):
    """Wait until the page's script has run to its end, and the browser has the code for each element."""
    page.wait_for_timeout(300)
    page.locator('.stApp[data-test-script-state="notRunning"]:not(:has(.st-key-first-sight))').wait_for()
    page.locator(
        '[data-testid="stSkeleton"]:not([data-testid="stSkeletonElement"] *):visible'
    ).first.wait_for(state="hidden", timeout=FIRST_PLAN_MS)


def open_with_plan(page, address="/"):
    """Open the Plan page and wait for its plan."""
    page.goto(address)
    page.locator(".st-key-headline").wait_for(timeout=FIRST_PLAN_MS)
    settle(page)


def go_to(page, title):
    """Move to another page by the top navigation."""
    link_to(page, title).click()
    settle(page)


def link_to(page, title):
    """A page's link in the top navigation, with its group's menu opened."""
    from dashboard.app import GROUPS

    job = next(job for job, listed in GROUPS.items() if any(title == each for each, _, _ in listed))
    if job:
        page.get_by_test_id("stTopNavSection").filter(has_text=job).locator("visible=true").first.click()
    links = page.get_by_test_id("stTopNavDropdownLink" if job else "stTopNavLink")
    return links.filter(has_text=title).locator("visible=true").first


def input_of(key):
    """A selector. The sidebar's keys end in the open case's id."""
    return f':is(.st-key-{key}, [class*="st-key-{key}--"]) input:not([data-stale="true"] *)'


def choose(page, box, option, typed=None):
    """Pick an option, given as its whole text or a pattern, of a select box, given as its key or a locator.

    A scroll or a redraw closes the list, so it is opened again until the option has been clicked.
    A long list draws only the options in view: `typed` narrows it.
    """
    from playwright.sync_api import TimeoutError

    box = page.locator(input_of(box)) if isinstance(box, str) else box
    wanted = page.get_by_role("option", name=option, exact=True).first
    deadline, patience_ms = time.monotonic() + WAIT_MS / 1000, 2000
    while True:
        box.evaluate("box => box.scrollIntoView({block: 'center'})")
        settle(page)
        box.click()
        if typed:
            box.fill(typed)
        try:
            wanted.click(timeout=patience_ms)
            break
        except TimeoutError:
            if time.monotonic() > deadline:
                raise
            patience_ms *= 2
            box.blur()
    settle(page)


def containing(text):
    return re.compile(re.escape(text))


def type_in(page, key, text):
    box = page.locator(input_of(key))
    box.fill(str(text))
    box.press("Enter")
    settle(page)


def set_solve_time(page, steps):
    """Move the slider this many steps up from its shortest time, 1 s."""
    slider = page.locator(".st-key-option-seconds").get_by_role("slider")
    for key in ("Home", *["ArrowRight"] * steps):
        slider.press(key)
        settle(page)


def headline(page, label):
    """The figure on one of the Plan page's cards."""
    card = page.locator(".st-key-headline").get_by_test_id("stMetric").filter(has_text=label)
    return card.get_by_test_id("stMetricValue")


def upload(page, name, data):
    file = {"name": name, "mimeType": "text/plain", "buffer": data}
    page.locator("input[type=file]").first.set_input_files(file)


def type_in_cell(page, rights, downs, text):
    """The Data page's grid is a canvas, so its cells are reached by the keyboard, from the first."""
    page.locator(".st-key-data-tables .dvn-scroller").click(position={"x": 40, "y": 48})
    page.wait_for_timeout(500)
    for key in ["ArrowRight"] * rights + ["ArrowDown"] * downs + ["Enter"]:
        page.keyboard.press(key, delay=150)
    page.locator(".gdg-input").fill(text)
    page.keyboard.press("Enter", delay=150)
    settle(page)
