"""Times, distances and shapes from an OSRM server."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from solver.case.model import Case
from solver.geography.extract import LonLat
from solver.plan.model import Plan
from solver.roads.server import RefusedError, Server, connect
from solver.roads.shapes import Shapes, trip_points
from solver.roads.table import Engine, with_table
from solver.roads.tiles import fetch_table

# OSRM takes 500 points, but more than this would make the address longer than 8 KiB.
ROUTE_POINTS = 300


def with_road_travel(case: Case, url: str) -> Case:
    with connect(url) as server:
        return with_table(case, Engine(lambda points: fetch_table(server, points), "road server"))


def road_shapes(case: Case, plan: Plan, url: str) -> Shapes:
    """A trip for which there is no road is left out."""
    shapes = {}
    with connect(url) as server:
        for trip, calls in trip_points(case, plan).items():
            try:
                shapes[trip] = _route(server, calls)
            except RefusedError as error:
                if error.code not in ("NoRoute", "NoSegment"):
                    raise
    return shapes


def _route(server: Server, calls: Sequence[LonLat]) -> list[LonLat]:
    if len(calls) <= ROUTE_POINTS:
        # Trucks may turn round at a stop, as the travel table assumes.
        query = "overview=full&geometries=geojson&continue_straight=false&generate_hints=false"
        try:
            return server.ask("route", calls, query, _line)
        except RefusedError as error:
            if error.code != "TooBig" or len(calls) == 2:
                raise
    middle = len(calls) // 2
    return _route(server, calls[: middle + 1]) + _route(server, calls[middle:])[1:]


def _line(reply: Any) -> list[LonLat]:
    line = [(float(lon), float(lat)) for lon, lat in reply["routes"][0]["geometry"]["coordinates"]]
    if len(line) < 2 or not np.isfinite(line).all():
        raise ValueError("Not a line")
    return line
