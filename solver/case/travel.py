"""Minutes and km of every leg, from the given tables and the coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.case.rows import Site
from solver.case.settings import Settings

Matrix = NDArray[np.float64]

EARTH_RADIUS_KM = 6371.0
ROAD_FACTOR_ON_EARTH = 1.3


@dataclass(frozen=True, eq=False)
class Travel:
    """Travel tables as given, in the order of the case's sites. NaN is a blank cell; infinity is closed."""

    minutes: Matrix | None = None
    km: Matrix | None = None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Travel) and _same(self.minutes, other.minutes) and _same(self.km, other.km)

    def __hash__(self) -> int:
        return hash((self.minutes is None, self.km is None))


@dataclass(frozen=True, eq=False)
class Legs:
    """Every leg at a speed factor of 1. A closed leg is infinite in both tables."""

    minutes: Matrix
    km: Matrix


def resolve_legs(sites: Sequence[Site], travel: Travel, settings: Settings) -> Legs:
    minutes, km = _with_reverses(travel.minutes), _with_reverses(travel.km)
    if km is None:
        km = estimated_km(sites, settings)
    elif np.isnan(km).any():
        np.copyto(km, estimated_km(sites, settings), where=np.isnan(km))
    km_a_minute = settings.speed_kmh / 60
    if minutes is None:
        minutes = km / km_a_minute
    else:
        np.multiply(minutes, km_a_minute, out=km, where=np.isnan(km))
        np.divide(km, km_a_minute, out=minutes, where=np.isnan(minutes))
    closed = ~(np.isfinite(minutes) & np.isfinite(km))
    for table in (minutes, km):
        table[closed] = np.inf
        np.fill_diagonal(table, 0.0)
    return Legs(minutes, km)


def estimated_km(sites: Sequence[Site], settings: Settings) -> Matrix:
    """Straight lines times the road factor; NaN where a site has no coordinates."""
    on_earth = any(site.lat is not None for site in sites)
    points = np.array([(s.lat, s.lon) if on_earth else (s.x, s.y) for s in sites], dtype=float)
    km = np.empty((len(sites), len(sites)))
    # A row at a time, so that a large case needs no temporary tables.
    for row, point in enumerate(points):
        km[row] = great_circle_km(point, points) if on_earth else np.hypot(*(points - point).T)
    km *= settings.road_factor or (ROAD_FACTOR_ON_EARTH if on_earth else 1.0)
    return km


def great_circle_km(origin: Matrix, points: Matrix) -> Matrix:
    """From one (lat, lon) to each row of `points`."""
    (lat, lon), (lats, lons) = np.radians(origin), np.radians(points).T
    haversine = np.sin((lats - lat) / 2) ** 2 + np.cos(lat) * np.cos(lats) * np.sin((lons - lon) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0)))


def _with_reverses(given: Matrix | None) -> Matrix | None:
    return None if given is None else np.where(np.isnan(given), given.T, given).astype(float, copy=False)


def _same(first: Matrix | None, second: Matrix | None) -> bool:
    if first is None or second is None:
        return first is second
    return np.array_equal(first, second, equal_nan=True)
