"""The `crossdock` command. Each command is a function in the file of the same name."""

import sys

from solver.cli.app import build_app
from solver.cli.faults import report_fault
from solver.cli.terminal import INTERNAL_FAULT, replace_closed_streams

COMMANDS = [
    "solve",
    "check",
    "sweep",
    "pareto",
    "stress",
    "convert",
    "locate",
    "dashboard",
]


def main() -> None:
    replace_closed_streams()
    try:
        build_app(COMMANDS)(prog_name="crossdock")
    except Exception as error:
        report_fault(error)
        sys.exit(INTERNAL_FAULT)
