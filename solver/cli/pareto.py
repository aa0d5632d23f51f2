"""`crossdock pareto`: its options."""

from typing import Annotated

import typer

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

OBJECTIVES_HELP = "Two of: cost, distance, longest_shift, off_window, co2, shortage, freshness."
METHOD_HELP = "search; exact, for small cases; or a published one: nsga2, moea, paes, weighted."


def pareto(
    source: CaseArgument,
    objectives: Annotated[str, typer.Option(metavar="A,B", help=OBJECTIVES_HELP)],
    method: Annotated[str, typer.Option(metavar="M", help=METHOD_HELP)] = "search",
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
    """Find the plans that trade one objective against another.

    For example: crossdock pareto tehran --objectives cost,longest_shift

    The whole front takes 20 seconds unless told otherwise; --iterations is for each of its searches.
    """
    request = request_for(seconds, iterations, seed, workers, STUDY_SECONDS)

    from solver.cli.studying import front_and_show
    from solver.plan.fronts import checked_objectives

    pair = checked_objectives(objectives)
    check_spares_mapping(out, mapping)
    check_spares_orders(out, orders)
    roads = road_source(osrm, map_file)
    case = read_case(source, overrides, roads, mapping, one_day(day), orders)
    check_points_out(source, out or [])
    raise typer.Exit(front_and_show(case, pair, method, request, scheduler, out or []))
