"""`crossdock solve`: its options, and the order in which things happen."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from solver.case.problems import InputError, Problem
from solver.cli.options import (
    CaseArgument,
    IterationsOption,
    MappingOption,
    OsrmOption,
    SecondsOption,
    SeedOption,
    SetOption,
    WorkersOption,
    check_spares_mapping,
    read_case,
    request_for,
)

DEFAULT_SECONDS = 10.0
METHOD_HELP = "search; exact, which can prove a plan optimal; or a published one: mga, mga_mip, grasp, ga."
OUT_HELP = (
    "Write the plan as .json, .xlsx, .html, .geojson or .csv; or the exact model as .lp or .mps, "
    "which needs no search. Repeatable."
)
START_HELP = "Start from this plan file, and keep its pins, its trucks out and its time of day."
NOW_HELP = "With --start: keep what has begun by this time, and start nothing new before it."


def solve(
    source: CaseArgument,
    seconds: SecondsOption = None,
    iterations: IterationsOption = None,
    seed: SeedOption = 0,
    workers: WorkersOption = None,
    method: Annotated[str, typer.Option(metavar="M", help=METHOD_HELP)] = "search",
    start: Annotated[Path | None, typer.Option(metavar="PLAN", help=START_HELP)] = None,
    now: Annotated[str | None, typer.Option(metavar="TIME", help=NOW_HELP)] = None,
    out: Annotated[list[Path] | None, typer.Option(metavar="FILE", help=OUT_HELP)] = None,
    overrides: SetOption = None,
    osrm: OsrmOption = None,
    mapping: MappingOption = None,
) -> None:
    """Plan a case and summarise the plan.

    The search takes 10 seconds unless told otherwise. Ctrl-C stops it early and keeps the best plan so far.
    """
    request = request_for(seconds, iterations, seed, workers, DEFAULT_SECONDS)
    if now is not None and start is None:
        raise InputError(Problem("--now needs the plan that is under way.", "Give it with --start PLAN."))

    from solver.cli import outputs, planning
    from solver.solving import check_method

    check_method(method)
    check_spares_mapping(out, mapping)
    case, paths = read_case(source, overrides, osrm, mapping), out or []
    outputs.check_outputs(case, source, paths, also=outputs.MODEL_ENDINGS)
    plan_so_far, time = planning.read_start(case, start, now)
    request = replace(request, start=plan_so_far, now=time)
    for path in filter(outputs.is_model, paths):
        outputs.write_model(case, path)
    plan_paths = [path for path in paths if not outputs.is_model(path)]
    if plan_paths or not paths:
        raise typer.Exit(planning.plan_and_show(case, method, request, plan_paths, osrm))
