"""`crossdock stress`: its options."""

from pathlib import Path
from typing import Annotated, Any

import typer

from solver.case.problems import InputError, Problem
from solver.cli.options import (
    CaseArgument,
    DayOption,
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
    one_day,
    read_case,
    request_for,
)
from solver.cli.roads import road_source
from solver.cli.study_options import STUDY_SECONDS, PointsOutOption, SchedulerOption, check_points_out

MOST_DAYS = 20_000


def _amount(metavar: str, most: float, about: str) -> Any:
    return typer.Option(metavar=metavar, min=0, max=most, help=about)


def stress(
    source: CaseArgument,
    plan: Annotated[Path, typer.Argument(metavar="PLAN", help="A plan file or a route sheet.")],
    sturdier: Annotated[bool, typer.Option("--sturdier", help="Also offer plans with more slack.")] = False,
    driving: Annotated[float, _amount("PERCENT", 1000, "Each leg's mean extra time.")] = 10,
    arrivals: Annotated[float, _amount("MIN", 1440, "Each arrival's mean delay.")] = 10,
    grace: Annotated[float, _amount("MIN", 1440, "An order this late is still on time.")] = 0,
    demand: Annotated[float, _amount("PERCENT", 100, "The standard deviation of each order.")] = 10,
    breakdowns: Annotated[float, _amount("PERCENT", 100, "Each truck's chance of breaking down.")] = 2,
    days: Annotated[int, typer.Option(metavar="N", min=1, max=MOST_DAYS, help="Simulated days.")] = 1000,
    now: Annotated[str | None, typer.Option(metavar="TIME", help="Start from this time of day.")] = None,
    seconds: SecondsOption = None,
    iterations: IterationsOption = None,
    seed: SeedOption = 0,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    out: PointsOutOption = None,
    overrides: SetOption = None,
    map_file: MapOption = None,
    osrm: OsrmOption = None,
    mapping: MappingOption = None,
    day: DayOption = None,
    orders: OrdersOption = None,
) -> None:
    """Replay a plan under random delays, and offer sturdier ones.

    --sturdier takes 20 seconds unless told otherwise; --iterations is for each of its searches.
    --out has a sweep's form: the given plan comes first, and each value is the orders that are late or stale
    on an average day.
    """
    request = request_for(seconds, iterations, seed, workers, STUDY_SECONDS)

    from solver.cli.stressing import read_given, stress_and_show
    from solver.stress.risks import Delays

    paths = out or []
    check_spares_mapping(paths, mapping)
    check_spares_orders(paths, orders)
    if any(path.resolve() == plan.resolve() for path in paths):
        raise InputError(Problem("--out would overwrite the plan.", "Choose another name.", str(plan)))
    case = read_case(source, overrides, road_source(osrm, map_file), mapping, one_day(day), orders)
    check_points_out(source, paths)
    mishaps = {"demand_share": demand / 100, "breakdown_chance": breakdowns / 100}
    delays = Delays(driving / 100, arrivals, grace, days=days, seed=seed, **mishaps)
    given = read_given(case, plan, now)
    raise typer.Exit(stress_and_show(case, given, delays, request if sturdier else None, scheduler, paths))
