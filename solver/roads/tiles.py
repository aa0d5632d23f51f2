"""Fetches a travel table of any size, in tiles that the server accepts."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

from solver.case.travel import Matrix
from solver.geography.extract import LonLat
from solver.roads.server import RefusedError, Server
from solver.roads.table import RoadTable

# OSRM's default limit. Its 200 coordinates also keep the address under 8 KiB.
TILE_SIDE = 100
# Between neighbours on one stretch of road, OSRM can give a distance some metres below zero.
LOWEST_FIGURE = -100.0


def fetch_table(server: Server, points: Sequence[LonLat]) -> RoadTable:
    side = min(TILE_SIDE, len(points))
    while True:
        try:
            return _tiled(server, points, side)
        except RefusedError as error:
            if error.code != "TooBig" or side == 1:
                raise
            side //= 2


def _tiled(server: Server, points: Sequence[LonLat], side: int) -> RoadTable:
    count = len(points)
    table = RoadTable(np.empty((count, count)), np.empty((count, count)), np.empty(count))
    bands = [slice(first, first + side) for first in range(0, count, side)]
    for rows, columns in product(bands, bands):
        tile = _tile(server, points[rows], points[columns])
        table.seconds[rows, columns], table.metres[rows, columns] = tile.seconds, tile.metres
        table.snap_metres[rows] = tile.snap_metres
    return table


def _tile(server: Server, origins: Sequence[LonLat], destinations: Sequence[LonLat]) -> RoadTable:
    shape = len(origins), len(destinations)
    indices = [str(index) for index in range(sum(shape))]
    query = (
        f"sources={';'.join(indices[: shape[0]])}&destinations={';'.join(indices[shape[0] :])}"
        "&annotations=duration,distance&generate_hints=false"
    )

    def read(reply: Any) -> RoadTable:
        return RoadTable(
            _figures(reply["durations"], shape),
            _figures(reply["distances"], shape),
            _figures([waypoint["distance"] for waypoint in reply["sources"]], shape[:1]),
        )

    return server.ask("table", [*origins, *destinations], query, read)


def _figures(cells: Any, shape: tuple[int, ...]) -> Matrix:
    figures = np.array(cells, dtype=float)
    if figures.shape != shape:
        raise ValueError(f"Expected {shape} figures, not {figures.shape}")
    if (figures < LOWEST_FIGURE).any():
        raise ValueError("A negative time or distance")
    return np.maximum(figures, 0.0)
