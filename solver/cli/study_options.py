"""The options that `sweep` and `pareto` share."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from solver.case.problems import InputError, Problem
from solver.cli.options import check_out

if TYPE_CHECKING:
    from solver.result import Request

DEFAULT_SECONDS = 20.0

SchedulerOption = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="Run the searches on this Dask cluster."),
]
PointsOutOption = Annotated[
    list[Path] | None,
    typer.Option(
        "--out",
        metavar="FILE",
        help="Write every plan as .json, or the figures as .csv or .xlsx. Repeatable.",
    ),
]


def request_for(seconds: float | None, iterations: int | None, seed: int, workers: int | None) -> "Request":
    from solver.result import Request

    if seconds is not None and iterations is not None:
        raise InputError(Problem("--seconds and --iterations cannot be used together.", "Give one of them."))
    return Request(seconds or DEFAULT_SECONDS, iterations, seed, workers)


def check_points_out(source: str, paths: Sequence[Path]) -> None:
    from solver.cli.outputs import check_spares_case
    from solver.studies.point_files import ENDINGS

    for path in paths:
        check_out(path, ENDINGS)
        check_spares_case(path, source)
