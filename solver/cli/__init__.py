"""The `crossdock` command. Each command is a function in the file of the same name."""

from solver.cli.app import build_app

COMMANDS = [
    "solve",
    "check",
    "sweep",
    "pareto",
    "convert",
    "dashboard",
]


def main() -> None:
    build_app(COMMANDS)(prog_name="crossdock")
