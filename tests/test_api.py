import re
from pathlib import Path

import solver

GUIDE = (Path(__file__).parents[1] / "docs" / "python.md").read_text(encoding="utf-8")


def test_every_public_name_exists_and_is_documented():
    for name in solver.__all__:
        assert getattr(solver, name).__name__ == name
        assert f"`{name}" in GUIDE


def test_the_guides_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", GUIDE, re.DOTALL)[1], {})

    printed = capsys.readouterr().out.splitlines()
    assert printed[0].startswith("feasible ")
    assert printed[-1].endswith("the budget is $100.")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["plan.json", "plan.xlsx"]
