"""Fixtures for tests in a real browser: `page` is a fresh tab, and `page.goto("/data")` opens a page.

`tests.support.browser` has `open_with_plan`, `go_to` and `settle`. The server and its saved scenarios are
shared by the whole session. A test fails if the server logs a traceback while it runs.
Maps are drawn only for a module that sets `DRAWS_MAPS = True`, as that is slow without a graphics card.
"""

import os
from importlib.util import find_spec

import pytest

from tests.support.browser import WAIT_MS, find_browser, forget_visits, running_dashboard, running_profile


@pytest.fixture(scope="session")
def browser_is_installed():
    if not find_spec("playwright") or not find_browser():
        reason = "Browser tests need Playwright (the test extra) and chromium on PATH."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


# Playwright keeps an event loop running in this thread, which other tests' libraries cannot live with.
@pytest.fixture(scope="module")
def profile(server, tmp_path_factory, request):
    from playwright.sync_api import expect

    expect.set_options(timeout=WAIT_MS)
    folder = tmp_path_factory.getbasetemp() / "browser-profile"
    with running_profile(folder, server, getattr(request.module, "DRAWS_MAPS", False)) as context:
        yield context


@pytest.fixture
def browser(profile):
    return profile.browser


@pytest.fixture(scope="session")
def server(browser_is_installed, tmp_path_factory):
    with running_dashboard(tmp_path_factory.mktemp("dashboard")) as server:
        yield server


@pytest.fixture
def context(profile, server):
    logged_before = len(server.log.read_text())
    yield profile
    forget_visits(profile, server)
    logged = server.log.read_text()[logged_before:]
    assert "Traceback" not in logged, logged


@pytest.fixture
def page(context):
    return context.new_page()
