import os
import sys
from pathlib import Path

import pytest

from solver.geography.extract import MAPS_VARIABLE
from solver.jobs.first_case import SAMPLE_VARIABLE
from solver.store.database import DATA_VARIABLE

MAIN = sys.modules["__main__"]
BROWSER_TESTS = Path(__file__).parent / "browser"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.is_relative_to(BROWSER_TESTS):
            item.add_marker(pytest.mark.slow)
    items.sort(key=lambda item: not item.get_closest_marker("first"))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return failed_if_it_must_run((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return failed_if_it_must_run((yield))


def failed_if_it_must_run(report):
    """The step that exists to run the real road engines must not pass by skipping a test or a whole file."""
    if report.skipped and os.environ.get("CROSSDOCK_TEST_ROADS"):
        report.outcome, report.longrepr = "failed", f"Nothing may be skipped here: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def main_module_restored():
    """Streamlit's test runner leaves its page as `__main__`, which a spawned process would then run."""
    yield
    sys.modules["__main__"] = MAIN


@pytest.fixture(autouse=True)
def data_folder(tmp_path_factory, monkeypatch):
    """No test reads or writes the real user's saved work."""
    folder = tmp_path_factory.mktemp("store") / "data"
    monkeypatch.setenv(DATA_VARIABLE, str(folder))
    monkeypatch.setenv(MAPS_VARIABLE, str(folder.with_name("maps")))
    return folder


@pytest.fixture(autouse=True, scope="session")
def opens_on_the_papers_tehran():
    """The pages' tests need a sample that never changes. Those of the real opening screen unset this."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(SAMPLE_VARIABLE, "tehran")
        yield
