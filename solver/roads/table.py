"""Puts a road engine's table into a case, and says what it cannot be trusted for."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.rows import Site
from solver.case.travel import Matrix, Travel, estimated_km, great_circle_km
from solver.geography.extract import LonLat
from solver.wording import figure

FAR_FROM_ROAD_KM = 0.5
OFF_THE_MAP_KM = 20.0
_NAMED_AT_MOST = 5


@dataclass(frozen=True)
class RoadTable:
    """Row = from. NaN where there is no road."""

    seconds: Matrix
    metres: Matrix
    snap_metres: Matrix
    """How far each origin is from the road that it was put on. Infinite if none is near."""


@dataclass(frozen=True)
class Engine:
    table: Callable[[Sequence[LonLat]], RoadTable]
    name: str
    """Completes "The …", as in "road server"."""
    no_road_remedy: str = "check those sites' lat and lon"
    notes: tuple[Problem, ...] = ()


def with_table(case: Case, engine: Engine) -> Case:
    """`case` with the engine's minutes and km for every leg. Legs that the case closes stay closed."""
    points = points_of(case.sites)
    # Sorted, so that the same sites in another order are found in a cache.
    position = {point: index for index, point in enumerate(sorted(set(points)))}
    table = engine.table(list(position))
    rows = np.array([position[point] for point in points])
    snap_km = table.snap_metres[rows] / 1000
    far = _far_from_roads(case.sites, snap_km, engine)
    minutes, km = table.seconds[np.ix_(rows, rows)] / 60, table.metres[np.ix_(rows, rows)] / 1000
    _estimate_off_road(case, minutes, km, snap_km)
    same_spot = rows[:, None] == rows
    minutes[same_spot] = km[same_spot] = 0.0
    found = (*engine.notes, *far, *_travel_warnings(case, minutes, km, engine))
    warnings = (
        *(warning for warning in case.warnings if not warning.is_about_travel),
        *(replace(warning, is_about_travel=True) for warning in found),
    )
    closed = np.isnan(minutes) | np.isinf(case.legs.minutes)
    minutes[closed] = km[closed] = np.inf
    return replace(case, travel=Travel(minutes, km), warnings=warnings)


def points_of(sites: Sequence[Site]) -> list[LonLat]:
    points = [(site.lon, site.lat) for site in sites if site.lon is not None and site.lat is not None]
    if len(points) < len(sites):
        unplaced = _some([site.label for site in sites if site.lon is None or site.lat is None])
        message = f"Road times need every site's latitude and longitude; there are none for {unplaced}."
        raise InputError(Problem(message, "Fill in lat and lon, or plan without them.", table="sites"))
    return points


def _estimate_off_road(case: Case, minutes: Matrix, km: Matrix, snap_km: Matrix) -> None:
    """Sites beyond a map are all put on its edge, where they would seem to be next door to each other."""
    estimate, km_a_minute = estimated_km(case.sites, case.settings), case.settings.speed_kmh / 60
    places = np.array([(site.lat, site.lon) for site in case.sites])
    straight = np.array([great_circle_km(place, places) for place in places])
    if not straight.any():
        return
    stretch = np.where(snap_km > FAR_FROM_ROAD_KM, snap_km, 0.0)
    both_ends = stretch[:, None] + stretch
    # One spot on the road for two sites, or two sites that are nearer to each other than to the roads.
    direct = (km == 0) | ((straight < both_ends) & np.outer(stretch, stretch).astype(bool))
    direct &= ~np.isnan(minutes)
    added = both_ends * estimate.max() / straight.max()
    km += added
    minutes += added / km_a_minute
    km[direct], minutes[direct] = estimate[direct], estimate[direct] / km_a_minute


def _far_from_roads(sites: Sequence[Site], snap_km: Matrix, engine: Engine) -> list[Problem]:
    """Warns of sites far from a road, and refuses those well beyond the map."""

    def beyond(limit: float, outcome: str) -> list[Problem]:
        remedy = f"{outcome}Use a map that covers it; if this one does, check its lat and lon."
        return [
            Problem(f"The {engine.name} has {_nearest_road(km, site)}.", remedy, table="sites")
            for site, km in zip(sites, snap_km, strict=True)
            if km > limit
        ]

    off_map = beyond(OFF_THE_MAP_KM, "")
    if len(off_map) == len(sites):
        message = f"The {engine.name} has no road within {OFF_THE_MAP_KM:g} km of any site."
        raise InputError(Problem(message, "Use a map of the area where the sites are.", table="sites"))
    if off_map:
        raise InputError(off_map)
    return beyond(
        FAR_FROM_ROAD_KM, "The map may end before it, so that stretch is a straight-line estimate. "
    )


def _nearest_road(km: float, site: Site) -> str:
    return f"no road within {figure(km if np.isfinite(km) else OFF_THE_MAP_KM)} km of {site.label}"


def _travel_warnings(case: Case, minutes: Matrix, km: Matrix, engine: Engine) -> Iterator[Problem]:
    if case.travel != Travel():
        yield Problem(f"The {engine.name}'s figures replace the case's own travel tables.", table="travel")
    for holes, fault, remedy in (
        (np.isnan(minutes), "finds no road", f"Such legs are closed: {engine.no_road_remedy}."),
        (np.isnan(km) & ~np.isnan(minutes), "gives no distance", "Such legs' km are estimates."),
    ):
        if len(legs := np.argwhere(holes)):
            named = [f"from {case.sites[a].label} to {case.sites[b].label}" for a, b in legs[:_NAMED_AT_MOST]]
            yield Problem(f"The {engine.name} {fault} {_some(named, len(legs))}.", remedy, table="travel")


def _some(names: Sequence[str], count: int | None = None) -> str:
    others = (count or len(names)) - _NAMED_AT_MOST
    return ", ".join(names[:_NAMED_AT_MOST]) + (f" and {others:,} more" if others > 0 else "")
