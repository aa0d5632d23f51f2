import sys

import pytest

from solver.store.database import DATA_VARIABLE

MAIN = sys.modules["__main__"]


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
    return folder
