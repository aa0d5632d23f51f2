"""`--out` for one plan: checked before the search, written after it."""

from collections.abc import Sequence
from pathlib import Path

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.schema import TABLES
from solver.cli.options import check_out
from solver.cli.terminal import say, show_problems
from solver.files.atomic import write_whole
from solver.reports.export import EXPORTS, check_ending, write_result
from solver.reports.geojson import Shapes
from solver.result import Result
from solver.roads.source import RoadSource, road_shapes

MODEL_ENDINGS = (".lp", ".mps")
_WITH_MAP = (".html", ".geojson")
_CASE_TABLES = (*TABLES, "settings", "travel_minutes", "travel_km")


def check_outputs(case: Case, source: str, paths: Sequence[Path], also: Sequence[str] = ()) -> None:
    """`also` names endings that are allowed besides a plan's."""
    for path in paths:
        check_out(path, [*EXPORTS, *also])
        if not is_model(path):
            check_ending(case, path.suffix.lower(), str(path))
        check_spares_case(path, source)


def check_spares_case(path: Path, source: str) -> None:
    if _belongs_to_case(path.resolve(), Path(source).resolve()):
        raise InputError(Problem("--out would overwrite the case.", "Choose another name.", file=str(path)))


def is_model(path: Path) -> bool:
    return path.suffix.lower() in MODEL_ENDINGS


def write_model(case: Case, path: Path) -> None:
    from solver.methods.exact.export import model_bytes
    from solver.methods.exact.layout import Choices

    write_whole(path, model_bytes(case, "lp" if path.suffix.lower() == ".lp" else "mps"))
    say(f"Wrote {path}", error=True)
    if left_out := Choices(case).left_out:
        say(left_out, error=True)


def write_outputs(
    case: Case, result: Result, paths: Sequence[Path], roads: RoadSource | None, baseline: Result | None
) -> None:
    """One file's failure does not keep the others from being written."""
    needs_shapes = any(path.suffix.lower() in _WITH_MAP for path in paths)
    shapes = _shapes(case, result, roads) if roads and needs_shapes else {}
    problems: list[Problem] = []
    for path in paths:
        try:
            write_result(case, result, path, shapes, baseline=baseline)
            say(f"Wrote {path}", error=True)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)


def _shapes(case: Case, result: Result, roads: RoadSource) -> Shapes:
    try:
        return road_shapes(case, result.plan, roads)
    except InputError as error:
        # The plan is worth more than the look of its map.
        show_problems("Warning", [Problem(p.message, "Routes are drawn straight.") for p in error.problems])
        return {}


def _belongs_to_case(path: Path, source: Path) -> bool:
    return path == source or (path.parent == source and path.stem.lower() in _CASE_TABLES)
