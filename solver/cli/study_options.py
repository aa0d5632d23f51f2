"""The options that `sweep` and `pareto` share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from solver.cli.options import check_out

STUDY_SECONDS = 20.0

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


def check_points_out(source: str, paths: Sequence[Path]) -> None:
    from solver.cli.outputs import check_spares_case
    from solver.reports.point_files import ENDINGS

    for path in paths:
        check_out(path, ENDINGS)
        check_spares_case(path, source)
