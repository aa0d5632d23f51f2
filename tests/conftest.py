import sys

import pytest

MAIN = sys.modules["__main__"]


@pytest.fixture(autouse=True)
def main_module_restored():
    """Streamlit's test runner leaves its page as `__main__`, which a spawned process would then run."""
    yield
    sys.modules["__main__"] = MAIN
