"""Data moves one way: files, a case, a method, a plan, the evaluator, and then figures and pages."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
METHODS = ("solver.search", "solver.exact", "solver.published", "solver.solving", "numba", "pyomo", "highspy")
OUTER = (
    "solver.cli",
    "solver.figures",
    "solver.store",
    "solver.jobs",
    "solver.files",
    "solver.studies",
    "solver.roads",
)


def imports_in(package):
    """Every (file, imported name), including imports inside functions."""
    files = sorted((ROOT / package).rglob("*.py"))
    assert files
    for path in files:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                home = path.relative_to(ROOT).parts[: -node.level] if node.level else ()
                module = ".".join([*home, *filter(None, [node.module])])
                yield from ((path, f"{module}.{alias.name}") for alias in node.names)


@pytest.mark.parametrize(
    ("package", "forbidden"),
    [
        ("solver", ("streamlit", "dashboard", "tests")),
        ("solver/case", ("solver.plan", *METHODS, *OUTER)),
        ("solver/plan", (*METHODS, *OUTER)),
        ("solver/files", (*METHODS, "solver.cli")),
        ("dashboard", ("tests",)),
        ("sample_data", ("dashboard", "tests", *METHODS)),
    ],
)
def test_imports_point_one_way(package, forbidden):
    crossing = [
        f"{path.relative_to(ROOT)} imports {name}"
        for path, name in imports_in(package)
        if any(f"{name}.".startswith(f"{banned}.") for banned in forbidden)
    ]
    assert crossing == []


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
