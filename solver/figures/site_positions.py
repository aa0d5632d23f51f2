"""Where each site is drawn: on the earth, on a plane, or in a schematic laid out from travel times."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from solver.case.model import Case

Point = tuple[float, float]

FAN_RADIUS = 0.022
"""How far sites at one spot are spread, as a share of the map's extent."""
MOST_LANDMARKS = 60


@dataclass(frozen=True)
class Positions:
    kind: Literal["earth", "plane", "schematic"]
    points: dict[str, Point]
    """By site id: (lon, lat) on the earth, otherwise (x, y)."""


def site_positions(case: Case) -> Positions:
    """Sites that share a spot are fanned out around it, so that each can be seen and pointed at."""
    on_earth = {s.id: (s.lon, s.lat) for s in case.sites if s.lon is not None and s.lat is not None}
    if len(on_earth) == len(case.sites):
        return Positions("earth", _fanned_out(case, on_earth, least_extent=0.01))
    on_plane = {s.id: (s.x, s.y) for s in case.sites if s.x is not None and s.y is not None}
    if len(on_plane) == len(case.sites):
        return Positions("plane", _fanned_out(case, on_plane))
    return Positions("schematic", _fanned_out(case, _from_travel_times(case)))


def bounds(points: Iterable[Point]) -> tuple[Point, Point]:
    """The lowest and the highest corner."""
    xs, ys = zip(*points, strict=True)
    return (min(xs), min(ys)), (max(xs), max(ys))


def _fanned_out(case: Case, points: dict[str, Point], least_extent: float = 1.0) -> dict[str, Point]:
    (west, south), (east, north) = bounds(points.values())
    radius = FAN_RADIUS * (max(east - west, north - south) or least_extent)
    at_spot = defaultdict(list)
    for site, (x, y) in points.items():
        at_spot[round(10 * x / radius), round(10 * y / radius)].append(site)
    spread = dict(points)
    for sharing in (sites for sites in at_spot.values() if len(sites) > 1):
        movers = [site for site in sharing if site != case.dock.id]
        ring = radius * max(1.0 if movers == sharing else 2.0, len(movers) / 3)
        for turn, site in enumerate(movers):
            angle, (x, y) = 2 * math.pi * turn / len(movers), points[site]
            spread[site] = (x + ring * math.cos(angle), y + ring * math.sin(angle))
    return spread


def _from_travel_times(case: Case) -> dict[str, Point]:
    """Landmark multidimensional scaling (de Silva and Tenenbaum, 2004), which stays quick for many sites."""
    minutes, count = case.legs.minutes, len(case.sites)
    landmarks = np.unique(np.linspace(0, count - 1, MOST_LANDMARKS).astype(int))
    apart = np.minimum(minutes[landmarks], minutes[:, landmarks].T)
    # A closed leg is drawn as long as the way round by a landmark, or else as the longest leg.
    for row, landmark in enumerate(landmarks):
        apart = np.where(np.isfinite(apart), apart, apart[:, [landmark]] + apart[row])
    squared = np.where(np.isfinite(apart), apart, apart[np.isfinite(apart)].max()) ** 2
    among = squared[:, landmarks]
    centring = np.eye(len(landmarks)) - 1 / len(landmarks)
    values, vectors = np.linalg.eigh(-0.5 * centring @ among @ centring)
    placed = np.zeros((2, count))
    for axis, (value, vector) in enumerate(zip(values[::-1][:2], vectors.T[::-1], strict=False)):
        if value > 1e-6:
            placed[axis] = -0.5 * vector @ (squared - among.mean(axis=1, keepdims=True)) / math.sqrt(value)
    return {site.id: (float(x), float(y)) for site, (x, y) in zip(case.sites, placed.T, strict=True)}
