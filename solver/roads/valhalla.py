"""Truck times, distances and shapes from an extract, by Valhalla in this process."""

import tempfile
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.travel import great_circle_km
from solver.geography.extract import Extract, LonLat
from solver.plan.model import Plan
from solver.roads.graph import Progress, no_progress, road_graph, write_config
from solver.roads.shapes import Shapes, trip_points
from solver.roads.table import OFF_THE_MAP_KM, Engine, RoadTable, points_of, with_table
from solver.roads.trucks import TruckSize, assumed_sizes, greatest_truck

ROWS_AT_ONCE = 20
# A yard or a scrap of road that leads nowhere gives way to a connected road that is this much further off.
CONNECTED_WITHIN_M = 300.0
_CONNECTED_JUNCTIONS = 50
_GRAPH_SHARE = 0.5
_NO_ROAD_CODES = (170, 171, 441, 442)


def with_road_travel(case: Case, extract: Extract, progress: Progress = no_progress) -> Case:
    points_of(case.sites)
    truck = greatest_truck(case)
    graph = road_graph(extract, lambda share, stage: progress(_GRAPH_SHARE * share, stage))
    router = _Router(extract, graph, truck)
    remedy = f"check those sites' lat and lon, and that {truck} can reach them"
    engine = Engine(lambda points: router.table(points, progress), "map", remedy, assumed_sizes(case))
    return with_table(case, engine)


def road_shapes(case: Case, plan: Plan, extract: Extract) -> Shapes:
    """A trip for which there is no road is left out."""
    router = _Router(extract, road_graph(extract), greatest_truck(case))
    return {trip: line for trip, calls in trip_points(case, plan).items() if (line := router.line(calls))}


class _Router:
    def __init__(self, extract: Extract, graph: Path, truck: TruckSize) -> None:
        from valhalla import Actor

        with tempfile.TemporaryDirectory() as scratch:
            self._actor = Actor(write_config(graph, Path(scratch)))
        self._extract, self._graph = extract, graph
        # A case gives no length, width or axle load, and Valhalla's own are those of a 22 m truck.
        size = {"height": truck.height_m, "weight": truck.gross_kg / 1000}
        unknown = {"length": 1, "width": 1, "axle_load": 1}
        self._costing = {"costing": "truck", "costing_options": {"truck": size | unknown}}

    def table(self, points: Sequence[LonLat], progress: Progress) -> RoadTable:
        spots, snap_metres = zip(*self._snapped(points), strict=True)
        count = len(points)
        seconds, metres = np.full((2, count, count), np.nan)
        table = RoadTable(seconds, metres, np.array(snap_metres))
        if max(snap_metres) > 1000 * OFF_THE_MAP_KM:
            return table
        targets = _locations(spots)
        for first in range(0, count, ROWS_AT_ONCE):
            share = _GRAPH_SHARE + (1 - _GRAPH_SHARE) * first / count
            progress(share, f"Timing the roads: {first:,} of {count:,} sites")
            rows = slice(first, first + ROWS_AT_ONCE)
            if reply := self._ask("matrix", sources=targets[rows], targets=targets, verbose=False):
                seconds[rows] = np.array(reply["sources_to_targets"]["durations"], dtype=float)
                metres[rows] = 1000 * np.array(reply["sources_to_targets"]["distances"], dtype=float)
        return table

    def line(self, calls: Sequence[LonLat]) -> list[LonLat]:
        """A leg at a time, since the table lets a truck turn round at each stop."""
        line: list[LonLat] = []
        for leg in pairwise(spot for spot, _ in self._snapped(calls)):
            reply = self._ask(
                "route",
                locations=_locations(leg),
                format="osrm",
                shape_format="geojson",
                directions_type="none",
            )
            if not reply:
                return []
            points = [(lon, lat) for lon, lat in reply["routes"][0]["geometry"]["coordinates"]]
            line += points[1:] if line[-1:] == points[:1] else points
        return line

    def _snapped(self, points: Sequence[LonLat]) -> list[tuple[LonLat, float]]:
        """Where each point joins the roads, and how many metres off that is.

        Left to itself, Valhalla would serve an island from the nearest shore, and not say so.
        """
        locations = _locations(points, _CONNECTED_JUNCTIONS)
        snapped = []
        for point, found in zip(points, self._ask("locate", locations=locations), strict=True):
            spots = [(edge["correlated_lon"], edge["correlated_lat"]) for edge in found["edges"] or ()]
            if not spots:
                snapped.append((point, np.inf))
                continue
            metres = 1000 * great_circle_km(np.array(point[::-1]), np.array(spots)[:, ::-1])
            # The farthest is the connected one; any nearer ones lead nowhere.
            best = metres.argmax() if np.ptp(metres) <= CONNECTED_WITHIN_M else metres.argmin()
            snapped.append((spots[best], float(metres[best])))
        return snapped

    def _ask(self, action: str, **request: Any) -> Any:
        """None where there is no road."""
        from valhalla import ValhallaError

        try:
            return getattr(self._actor, action)(request | self._costing)
        except RuntimeError as error:
            if isinstance(error, ValhallaError) and error.code in _NO_ROAD_CODES:
                return None
            message = f"The road engine failed on this map ({error})."
            remedy = f"Check the sites' lat and lon, or delete {self._graph} to have it built again."
            raise InputError(Problem(message, remedy, file=self._extract.name)) from error


def _locations(points: Sequence[LonLat], junctions: int = 0) -> list[dict[str, float]]:
    return [{"lon": lon, "lat": lat, "minimum_reachability": junctions} for lon, lat in points]
