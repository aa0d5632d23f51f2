"""The arguments and options that commands share."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from solver.case.problems import InputError, Problem
from solver.cli.roads import Stages
from solver.cli.terminal import show_problems

if TYPE_CHECKING:
    from solver.case.model import Case
    from solver.result import Request
    from solver.roads.source import RoadSource

A_YEAR_IN_SECONDS = 365 * 24 * 3600


def _time_limit(seconds: float | None) -> float | None:
    if seconds is not None and not 0 < seconds <= A_YEAR_IN_SECONDS:
        raise typer.BadParameter("Give a number of seconds above 0, and no more than a year.")
    return seconds


CaseArgument = Annotated[
    str, typer.Argument(metavar="CASE", help="A case's file or folder, or a sample's name, such as tehran.")
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help="Override a setting; an empty value clears it. Repeatable."
    ),
]
SecondsOption = Annotated[
    float | None,
    typer.Option("--seconds", metavar="S", callback=_time_limit, help="The whole command's search time."),
]
IterationsOption = Annotated[
    int | None,
    typer.Option("--iterations", metavar="N", min=0, help="Search steps, in place of --seconds: repeatable."),
]
SeedOption = Annotated[
    int, typer.Option("--seed", metavar="N", min=0, max=2**31 - 1, help="Seed of the random choices.")
]
WorkersOption = Annotated[
    int | None, typer.Option("--workers", metavar="N", min=1, max=256, help="Cores to use. Default: all.")
]
OsrmOption = Annotated[
    str | None,
    typer.Option("--osrm", metavar="URL", help="Take road times and distances from this OSRM server."),
]
MapOption = Annotated[
    Path | None,
    typer.Option("--map", metavar="FILE", help="Take trucks' road times from this .osm.pbf map extract."),
]
MappingOption = Annotated[
    Path | None,
    typer.Option("--mapping", metavar="FILE", help="Read the case with a mapping saved from the Data page."),
]
DayOption = Annotated[
    str | None,
    typer.Option("--day", metavar="DAY", help="Which of the case's days, such as 2026-03-03 or Tue."),
]
BaselineOption = Annotated[
    Path | None,
    typer.Option(
        metavar="ROUTES", help="Compare with this route sheet or plan file; by default, with current_routes."
    ),
]
OrdersOption = Annotated[
    Path | None, typer.Option("--orders", metavar="FILE", help="Orders to take the place of the case's own.")
]
EVERY_DAY = "all"


def request_for(
    seconds: float | None, iterations: int | None, seed: int, workers: int | None, usual_seconds: float
) -> "Request":
    from solver.result import Request

    if seconds is not None and iterations is not None:
        raise InputError(Problem("--seconds and --iterations cannot be used together.", "Give one of them."))
    return Request(seconds or usual_seconds, iterations, seed, workers)


def read_case(
    source: str,
    overrides: Sequence[str] | None,
    roads: "RoadSource | None" = None,
    mapping: Path | None = None,
    day: str | None = None,
    orders: Path | None = None,
) -> "Case":
    """The case with its `--set` overrides and road travel. Its warnings go to standard error.

    It has one day, unless `day` is `EVERY_DAY`.
    """
    from solver.case.days import check_one_day, on_day
    from solver.files.cases.load import load_case, load_mapped_case
    from solver.files.drafts.overrides import apply_overrides

    changes = parse_overrides(overrides)
    case = load_case(source, orders=orders) if mapping is None else load_mapped_case(source, mapping, orders)
    if day != EVERY_DAY:
        case = case if day is None else on_day(case, day)
        check_one_day(case)
    if changes:
        case = apply_overrides(case, changes)
    if roads is not None:
        from solver.roads.source import with_road_travel

        case = with_road_travel(case, roads, Stages().show)
    show_problems("Warning", case.warnings)
    return case


def parse_overrides(overrides: Sequence[str] | None) -> dict[str, str]:
    pairs = [text.partition("=") for text in overrides or ()]
    problems = [
        Problem(f"--set {key}{sign}{value} is not KEY=VALUE.", "Write it like --set budget=900.")
        for key, sign, value in pairs
        if not sign or not key.strip()
    ]
    if problems:
        raise InputError(problems)
    return {key.strip(): value.strip() for key, _, value in pairs}


def one_day(day: str | None) -> str | None:
    if day == EVERY_DAY:
        raise InputError(Problem("Only solve takes --day all.", "Name one day."))
    return day


def check_spares_orders(paths: Sequence[Path] | None, orders: Path | None) -> None:
    if orders is not None and any(path.resolve() == orders.resolve() for path in paths or ()):
        raise InputError(Problem("This would overwrite the orders.", "Choose another name.", str(orders)))


def check_spares_mapping(paths: Sequence[Path] | None, mapping: Path | None) -> None:
    if mapping is not None and any(path.resolve() == mapping.resolve() for path in paths or ()):
        raise InputError(Problem("This would overwrite the mapping.", "Choose another name.", str(mapping)))


def check_out(path: Path, endings: Sequence[str]) -> None:
    """Refuse an `--out` that cannot be written. Call it before the search."""
    from solver.files.atomic import check_writable

    if path.suffix.lower() not in endings:
        remedy = f"End its name in one of {', '.join(endings)}."
        raise InputError(Problem("--out cannot write this kind of file.", remedy, file=str(path)))
    check_writable(path)
