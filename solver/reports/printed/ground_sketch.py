"""The backdrop of a printed map, in pixels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.case.travel import EARTH_RADIUS_KM
from solver.figures.ground import LOOKS, Look, backdrop_of, positions_note, town_km
from solver.figures.site_positions import Point, Positions, bounds
from solver.geography.towns import Town

MOST_TOWNS_SHADED = 60


class Projection(NamedTuple):
    """North is up."""

    middle: Point
    pixels_a_unit: Point
    pixels_a_km: float
    size: tuple[int, int]

    @classmethod
    def fitting(
        cls, points: Sequence[Point], on_earth: bool, size: tuple[int, int], margin: float
    ) -> "Projection":
        (west, south), (east, north) = bounds(points)
        km_north = math.radians(EARTH_RADIUS_KM) if on_earth else 1.0
        km_east = km_north * math.cos(math.radians((south + north) / 2)) if on_earth else 1.0
        # The sides keep more room, for the sites' names.
        wide = (east - west) * km_east / (size[0] - 4 * margin)
        high = (north - south) * km_north / (size[1] - 2 * margin)
        scale = 1 / max(wide, high, 1e-4)
        return cls(((west + east) / 2, (south + north) / 2), (km_east * scale, km_north * scale), scale, size)

    def place(self, point: Point) -> Point:
        x = self.size[0] / 2 + (point[0] - self.middle[0]) * self.pixels_a_unit[0]
        y = self.size[1] / 2 - (point[1] - self.middle[1]) * self.pixels_a_unit[1]
        return round(x, 1), round(y, 1)

    def path(self, line: np.ndarray) -> str:
        pixels = np.divide(self.size, 2) + (line - self.middle) * self.pixels_a_unit * (1, -1)
        return "M" + " ".join(map("{:g}".format, pixels.round(1).ravel().tolist()))


@dataclass(frozen=True)
class GroundSketch:
    colour: str
    paths: list[tuple[Look, str]]
    shade: str
    shaded: list[tuple[float, float, float]]
    """The middle and radius of each town's shading."""
    towns: list[Town]
    credits: str
    note: str


def ground_sketch(positions: Positions, projection: Projection, on_roads: bool) -> GroundSketch:
    (x, y), (width, height) = projection.middle, projection.size
    across, up = width / 2 / projection.pixels_a_unit[0], height / 2 / projection.pixels_a_unit[1]
    view = x - across, y - up, x + across, y + up
    found = backdrop_of(positions, view, width, on_roads=on_roads, movable=False)
    shaded = [
        (*projection.place((town.lon, town.lat)), round(radius, 1))
        for town in found.towns[:MOST_TOWNS_SHADED]
        if 4 < (radius := town_km(town) * projection.pixels_a_km) < height / 4
    ]
    return GroundSketch(
        LOOKS["land"].light if positions.kind == "earth" else "none",
        [(LOOKS[kind], "".join(map(projection.path, lines))) for kind, lines in found.features],
        LOOKS["built_up"].light,
        shaded,
        found.towns,
        " · ".join(found.credits),
        positions_note(positions.points.values()) if positions.kind == "earth" else "",
    )
