"""One way in to road times and shapes, whichever engine gives them."""

from pathlib import Path

from solver.case.model import Case
from solver.geography.extract import Extract, open_extract
from solver.geography.streets import prepare_streets
from solver.plan.model import Plan
from solver.roads import osrm, valhalla
from solver.roads.graph import Progress, no_progress
from solver.roads.shapes import Shapes

RoadSource = Extract | str
"""An extract, or the address of an OSRM server."""


def open_map(path: str | Path, name: str = "", progress: Progress = no_progress) -> Extract:
    """Keeps the extract, and makes its streets ready as the maps' background."""
    progress(0.0, f"Reading {name or Path(path).name}")
    extract = open_extract(path, name)
    prepare_streets(extract, lambda stage: progress(0.0, stage))
    return extract


def with_road_travel(case: Case, source: RoadSource, progress: Progress = no_progress) -> Case:
    if isinstance(source, Extract):
        return valhalla.with_road_travel(case, source, progress)
    return osrm.with_road_travel(case, source)


def road_shapes(case: Case, plan: Plan, source: RoadSource) -> Shapes:
    if isinstance(source, Extract):
        return valhalla.road_shapes(case, plan, source)
    return osrm.road_shapes(case, plan, source)
