"""Checks an installed `crossdock` from an empty folder: it solves a sample and serves the themed dashboard.

Usage, from the project's folder: PYTHONPATH=. python .ci/check_install.py PATH/TO/crossdock
"""

import json
import os
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from playwright.sync_api import expect

from tests.support.browser import new_context, open_with_plan, running_browser, running_dashboard

CONFIG = Path(__file__).parents[1] / "dashboard" / ".streamlit" / "config.toml"


def check_solving(crossdock, folder):
    files = [f"plan.{ending}" for ending in ("json", "xlsx", "html")]
    outs = [f"--out={name}" for name in files]
    subprocess.run(
        [crossdock, "solve", "tehran_small", "--iterations", "2000", *outs], cwd=folder, check=True
    )
    subprocess.run([crossdock, "solve", "tehran_small", "--out=model.lp"], cwd=folder, check=True)
    assert json.loads((folder / "plan.json").read_bytes())["status"] != "infeasible"
    assert all((folder / name).stat().st_size for name in (*files, "model.lp"))


def check_dashboard(crossdock, folder):
    colour = tomllib.loads(CONFIG.read_text())["theme"]["dark"]["backgroundColor"]
    with running_dashboard(folder, crossdock) as server, running_browser() as browser:
        page = new_context(browser, server, theme="dark").new_page()
        open_with_plan(page)
        expect(page.get_by_test_id("stApp")).to_have_css(
            "background-color", f"rgb{(*bytes.fromhex(colour[1:]),)}"
        )
        assert "Traceback" not in server.log.read_text(), server.log.read_text()


if __name__ == "__main__":
    # The installed program must find everything in its own environment.
    os.environ.pop("PYTHONPATH", None)
    with tempfile.TemporaryDirectory() as empty:
        for check in (check_solving, check_dashboard):
            check(Path(sys.argv[1]).absolute(), Path(empty))
    print("The installed program solves a sample and serves the themed dashboard.")
