"""`crossdock convert`: writes a case in another form."""

from pathlib import Path
from typing import Annotated

import typer

from solver.cli.options import (
    EVERY_DAY,
    DayOption,
    MapOption,
    MappingOption,
    OrdersOption,
    OsrmOption,
    SetOption,
    check_spares_mapping,
    check_spares_orders,
    read_case,
)
from solver.cli.roads import road_source
from solver.cli.terminal import say


def convert(
    source: Annotated[
        str, typer.Argument(metavar="SOURCE", help="A case, a sample's name or a benchmark file.")
    ],
    target: Annotated[
        Path,
        typer.Argument(metavar="TARGET", help="A .xlsx, .zip or .json file; no ending: a folder of CSVs."),
    ],
    overrides: SetOption = None,
    map_file: MapOption = None,
    osrm: OsrmOption = None,
    mapping: MappingOption = None,
    day: DayOption = None,
    orders: OrdersOption = None,
) -> None:
    """Write a case in another form."""
    from solver.files.cases.write import write_case

    check_spares_mapping([target], mapping)
    check_spares_orders([target], orders)
    roads = road_source(osrm, map_file)
    case = read_case(source, overrides, roads, mapping, day or EVERY_DAY, orders)
    write_case(case, target)
    say(f"Wrote {target}")
