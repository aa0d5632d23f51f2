import re
from pathlib import Path

import pytest

import solver

DOCS = Path(__file__).parents[1] / "docs"
GUIDE = (DOCS / "python.md").read_text(encoding="utf-8")


def run_example(page):
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], {})


def test_every_public_name_exists_and_is_documented():
    for name in solver.__all__:
        assert getattr(solver, name).__name__ == name
        assert f"`{name}" in GUIDE


def test_the_guides_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    run_example(GUIDE)

    printed = capsys.readouterr().out.splitlines()
    assert printed[0].startswith("feasible ")
    assert printed[-1].endswith("the budget is $100.00.")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["plan.json", "plan.xlsx"]


@pytest.mark.slow
def test_the_what_if_example_runs(capsys):
    run_example((DOCS / "what-if.md").read_text(encoding="utf-8"))

    without_plan, with_plan, *front = capsys.readouterr().out.splitlines()
    assert without_plan.startswith("100.0 infeasible ")
    assert with_plan.startswith("None feasible ")
    assert len(front) > 1
