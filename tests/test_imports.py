"""A command starts quickly only while it loads no more than it needs."""

import subprocess
import sys

import pytest


def modules_loaded_by(*arguments):
    script = (
        "import atexit, sys; from solver.cli import main;"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); main()"
    )
    run = subprocess.run(
        [sys.executable, "-c", script, *arguments], capture_output=True, text=True, check=True
    )
    return set(run.stderr.split())


@pytest.mark.parametrize(
    ("arguments", "needed", "needless"),
    [
        (["--help"], "typer", {"numpy", "streamlit", "rich", "httpx"}),
        (["check", "tehran"], "numpy", {"numba", "pandas", "plotly", "pyomo", "streamlit"}),
        (["solve", "tehran_small", "--iterations", "1"], "numba", {"pandas", "plotly", "pyomo", "streamlit"}),
    ],
)
def test_a_command_loads_only_what_it_needs(arguments, needed, needless):
    loaded = modules_loaded_by(*arguments)

    assert needed in loaded
    assert not loaded & needless
