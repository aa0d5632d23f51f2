"""Runs the `crossdock` command, in this process or in one of its own."""

import sys

from typer.testing import CliRunner

from solver.cli import COMMANDS
from solver.cli.app import build_app

CROSSDOCK = [sys.executable, "-c", "from solver.cli import main; main()"]


def crossdock(*arguments):
    """The result has `exit_code`, `stdout` and `stderr`. A traceback fails the test."""
    return CliRunner().invoke(build_app(COMMANDS), list(map(str, arguments)), catch_exceptions=False)
