"""`crossdock sweep`: its options."""

from typing import Annotated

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


def sweep(
    source: CaseArgument,
    vary: Annotated[
        list[str], typer.Option(metavar="NAME=V1,V2,...", help="The input to vary, and its values.")
    ],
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
    """Plan a case for each of several values of one input.

    For example: crossdock sweep tehran --vary budget=900,1200,1500,2000

    \b
    NAME is the key of a setting (an empty value clears it), or one of these:
      shelf_life       a factor on every shelf life, such as 0.8
      demand           a factor on every order, and on the supply with it
      travel_time      a factor on every driving time
      capacity         a factor on every limit of every truck's load
      age, volume, returns, carrier_rates, wages, rush_hours
                       a factor on these, where the case has them
      trucks:TYPE      the number of trucks of that type
      doors            the number of doors in all
      receiving_doors  the number of doors that only receive
      shipping_doors   the number of doors that only ship

    The whole sweep takes 20 seconds unless told otherwise; --iterations is for each of its searches.
    """
    name, sign, values = vary[0].partition("=")
    if len(vary) > 1:
        raise InputError(Problem("A sweep varies one input.", "Give --vary once; fix others with --set."))
    if not sign or not values.strip():
        raise InputError(Problem(f"--vary {vary[0]} has no values.", "Write it like --vary budget=900,1200."))
    request = request_for(seconds, iterations, seed, workers, STUDY_SECONDS)

    from solver.cli.studying import sweep_and_show

    check_spares_mapping(out, mapping)
    check_spares_orders(out, orders)
    roads = road_source(osrm, map_file)
    case = read_case(source, overrides, roads, mapping, one_day(day), orders)
    check_points_out(source, out or [])
    raise typer.Exit(sweep_and_show(case, name.strip(), values, request, scheduler, out or []))
