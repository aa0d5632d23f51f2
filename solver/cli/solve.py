"""`crossdock solve`: its options, and the order in which things happen."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from solver.case.problems import InputError, Problem
from solver.cli.options import (
    EVERY_DAY,
    BaselineOption,
    CaseArgument,
    IterationsOption,
    MapOption,
    MappingOption,
    OrdersOption,
    OsrmOption,
    SecondsOption,
    SeedOption,
    SetOption,
    WorkersOption,
    check_spares_mapping,
    check_spares_orders,
    read_case,
    request_for,
)
from solver.cli.roads import road_source
from solver.cli.study_options import SchedulerOption

DEFAULT_SECONDS = 10.0
METHOD_HELP = "search; exact, which can prove a plan optimal; or a published one: mga, mga_mip, grasp, ga."
OUT_HELP = (
    "Write the plan as .json, .xlsx, .html, .geojson or .csv; or the exact model as .lp or .mps, "
    "which needs no search. Repeatable."
)
START_HELP = "Start from this route sheet or plan file. A plan keeps its pins, trucks out and time of day."
DAY_HELP = (
    "Which of the case's days, such as 2026-03-03 or Tue; or all, to plan each within the one time limit."
)
CLOSE_HELP = (
    "Keep sites on their trucks in this plan file or route sheet, unless moving saves enough. "
    "Also: current, for the case's own routes; or, with --day all, a day or first."
)
NOW_HELP = "With --start: keep what has begun by this time, and start nothing new before it."
LATE_HELP = "With --start and --now: this arrival now comes at this time. Repeatable."
HELD_UP_HELP = "Likewise: this truck, such as van-2, loses these minutes on its trip. Repeatable."
BROKEN_HELP = (
    "Likewise: this truck gets no further work. On the road, it ends its trip after MIN, or 60. Repeatable."
)


def solve(
    source: CaseArgument,
    seconds: SecondsOption = None,
    iterations: IterationsOption = None,
    seed: SeedOption = 0,
    workers: WorkersOption = None,
    method: Annotated[str, typer.Option(metavar="M", help=METHOD_HELP)] = "search",
    start: Annotated[Path | None, typer.Option(metavar="PLAN", help=START_HELP)] = None,
    now: Annotated[str | None, typer.Option(metavar="TIME", help=NOW_HELP)] = None,
    late: Annotated[list[str] | None, typer.Option(metavar="ARRIVAL=TIME", help=LATE_HELP)] = None,
    held_up: Annotated[list[str] | None, typer.Option(metavar="TRUCK=MIN", help=HELD_UP_HELP)] = None,
    broken: Annotated[list[str] | None, typer.Option(metavar="TRUCK[=MIN]", help=BROKEN_HELP)] = None,
    baseline: BaselineOption = None,
    out: Annotated[list[Path] | None, typer.Option(metavar="FILE", help=OUT_HELP)] = None,
    overrides: SetOption = None,
    map_file: MapOption = None,
    osrm: OsrmOption = None,
    mapping: MappingOption = None,
    day: Annotated[str | None, typer.Option("--day", metavar="DAY", help=DAY_HELP)] = None,
    orders: OrdersOption = None,
    close_to: Annotated[str | None, typer.Option(metavar="PLAN", help=CLOSE_HELP)] = None,
    scheduler: SchedulerOption = None,
) -> None:
    """Plan a case and summarise the plan.

    The search takes 10 seconds unless told otherwise. Ctrl-C stops it early and keeps the best plan so far.
    """
    request = request_for(seconds, iterations, seed, workers, DEFAULT_SECONDS)
    if now is not None and start is None:
        raise InputError(Problem("--now needs the plan that is under way.", "Give it with --start PLAN."))
    if (late or held_up or broken) and start is None:
        raise InputError(
            Problem("An event needs the plan that is under way.", "Give --start PLAN and --now TIME.")
        )
    if close_to is not None and start is not None:
        raise InputError(Problem("--close-to and --start cannot be used together.", "Give one of them."))
    if day == EVERY_DAY and (start is not None or method != "search"):
        raise InputError(Problem("--day all takes no --start and no other --method.", "Name one day."))
    if day != EVERY_DAY and scheduler is not None:
        raise InputError(Problem("--scheduler shares out the days of --day all.", "Leave it out."))

    from solver.cli import days, events, outputs, own_routes, planning
    from solver.solving import check_method

    check_method(method)
    check_spares_mapping(out, mapping)
    check_spares_orders(out, orders)
    own_routes.check_spares_routes(out or (), baseline, start, Path(close_to) if close_to else None)
    roads = road_source(osrm, map_file)
    case, paths = read_case(source, overrides, roads, mapping, day, orders), out or []
    if day == EVERY_DAY:
        own_routes.check_suits_every_day(baseline)
        raise typer.Exit(days.plan_days_and_show(case, source, request, scheduler, close_to, baseline, paths))
    if close_to is not None:
        request = replace(request, close_to=days.read_close_to(case, close_to))
    outputs.check_outputs(case, source, paths, also=outputs.MODEL_ENDINGS)
    plan_so_far, time = planning.read_start(case, start, now)
    request = replace(request, start=plan_so_far, now=time)
    notes: list[str] = []
    if plan_so_far and (reported := events.read_events(case, late or (), held_up or (), broken or ())):
        draft, notes = events.after_events(case, plan_so_far, time, reported)
        case, request = draft.case, replace(request, start=draft.plan)
    before = own_routes.read_baseline(case, baseline, paths)
    for path in filter(outputs.is_model, paths):
        outputs.write_model(case, path)
    plan_paths = [path for path in paths if not outputs.is_model(path)]
    if plan_paths or not paths:
        raise typer.Exit(
            planning.plan_and_show(case, method, request, plan_paths, roads, before, plan_so_far, notes)
        )
