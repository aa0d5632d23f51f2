"""Puts the commands together, and turns unusable input into a message and exit status 2.

A command is a typer function `NAME` in `solver/cli/NAME.py`, listed in `COMMANDS`. It imports anything heavy
inside its body, so that `--help` stays quick, and raises `InputError` for input that it cannot use.
"""

import functools
from collections.abc import Callable, Sequence
from pkgutil import resolve_name
from typing import Annotated, Any

import typer

from solver.case.problems import InputError
from solver.cli.options import SetOption
from solver.cli.terminal import UNUSABLE_INPUT, show_problems

HELP = """Plans pickup routes, door schedules, loads and delivery routes of a cross-dock together.

With no command, opens the dashboard. To try the command line: crossdock solve tehran"""
EXIT_STATUS = """Exit status: 0 all is well; 1 no plan within the rules was found, or the given plan breaks
one; 2 the input cannot be used; 3 the planner met a fault of its own."""


def build_app(commands: Sequence[str]) -> typer.Typer:
    app = typer.Typer(
        help=HELP,
        epilog=EXIT_STATUS,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback(invoke_without_command=True)(_without_command)
    for name in commands:
        app.command(name)(_command(name))
    return app


def _command(name: str) -> Callable[..., None]:
    run = resolve_name(f"solver.cli.{name}:{name}")

    @functools.wraps(run)
    def reporting_problems(**arguments: Any) -> None:
        try:
            run(**arguments)
        except InputError as error:
            show_problems("Warning", error.warnings)
            show_problems("Error", error.problems)
            raise typer.Exit(UNUSABLE_INPUT) from None
        except (EOFError, BrokenPipeError) as error:
            # typer would take these for the user's doing, and exit with status 1.
            raise RuntimeError("A file or a connection ended early.") from error

    return reporting_problems


def _without_command(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version and exit.")] = False,
    overrides: SetOption = None,
) -> None:
    if version:
        from importlib import metadata

        typer.echo(f"Crossdock Planner {metadata.version('crossdock-planner')}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        _command("dashboard")(overrides=overrides)
    elif overrides:
        context.fail(
            f"Put --set after the command: crossdock {context.invoked_subcommand} ... --set KEY=VALUE"
        )
