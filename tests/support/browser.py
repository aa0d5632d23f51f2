"""A dashboard server and a real browser, for the browser tests and the dashboard's benchmark."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import httpx
import psutil

import dashboard

BROWSER_FLAGS = (
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)
WAIT_MS = 60_000
# The first plan may have to wait for the search's one-off compile.
FIRST_PLAN_MS = 300_000


@dataclass(frozen=True)
class Server:
    url: str
    data: Path
    log: Path


def find_browser():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


@contextmanager
def running_dashboard(folder, program=None):
    """The dashboard on a free loopback port, run from `folder` and keeping its data there.

    `program` is the path of another installation's `crossdock` to start it with.
    """
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    server = Server(f"http://127.0.0.1:{port}", folder / "data", folder / "server.log")
    app = Path(dashboard.__file__).with_name("app.py")
    command = [sys.executable, "-m", "streamlit", "run", str(app), "--server.port", str(port)]
    if program:
        command = [program, "dashboard", "--port", str(port), "--no-browser"]
    environment = os.environ | {"CROSSDOCK_DATA": str(server.data)}
    with server.log.open("a") as log:
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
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
    """A browser profile that can reach loopback only."""
    context = browser.new_context(
        base_url=server.url, viewport={"width": width, "height": height}, color_scheme=theme
    )
    context.set_default_timeout(WAIT_MS)
    context.route(lambda url: urlsplit(url).hostname != "127.0.0.1", lambda route: route.abort())
    return context


def settle(page):
    """Wait until the page's script has run to its end."""
    page.wait_for_timeout(300)
    page.locator('[data-testid="stApp"][data-test-script-state="notRunning"]').wait_for()


def open_with_plan(page, address="/"):
    """Open the Plan page and wait for its plan."""
    page.goto(address)
    page.locator(".st-key-headline").wait_for(timeout=FIRST_PLAN_MS)
    settle(page)


def go_to(page, title):
    """Move to another page by the top navigation."""
    page.get_by_test_id("stTopNavLink").filter(has_text=title).locator("visible=true").first.click()
    settle(page)
