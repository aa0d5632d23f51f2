"""Puts road travel into a case, and finds the roads that a plan's trips take."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.rows import Site
from solver.case.travel import Matrix, Travel
from solver.plan import route
from solver.plan.model import Plan
from solver.roads.server import LonLat, RefusedError, Server, connect
from solver.roads.tiles import fetch_table
from solver.wording import figure

FAR_FROM_ROAD_KM = 0.5
# Sites beyond a server's map all snap to its edge, where they would seem to be next door to each other.
OFF_THE_MAP_KM = 20.0
# OSRM takes 500 points, but more than this would make the address longer than 8 KiB.
ROUTE_POINTS = 300
_NAMED_AT_MOST = 5


def with_road_travel(case: Case, url: str) -> Case:
    """`case` with the server's minutes and km for every leg. Legs that the case closes stay closed."""
    points = _points(case.sites)
    # Sorted, so that the same sites in another order are found in the cache.
    position = {point: index for index, point in enumerate(sorted(set(points)))}
    with connect(url) as server:
        table = fetch_table(server, list(position))
    rows = np.array([position[point] for point in points])
    far = _far_from_roads(case.sites, table.snap_metres[rows] / 1000)
    minutes, km = table.seconds[np.ix_(rows, rows)] / 60, table.metres[np.ix_(rows, rows)] / 1000
    same_spot = rows[:, None] == rows
    minutes[same_spot] = km[same_spot] = 0.0
    warnings = (
        *(warning for warning in case.warnings if not warning.is_about_travel),
        *(replace(warning, is_about_travel=True) for warning in (*far, *_travel_warnings(case, minutes, km))),
    )
    closed = np.isnan(minutes) | np.isinf(case.legs.minutes)
    minutes[closed] = km[closed] = np.inf
    return replace(case, travel=Travel(minutes, km), warnings=warnings)


def road_shapes(case: Case, plan: Plan, url: str) -> dict[str, list[LonLat]]:
    """Each trip's line along the roads, as (lon, lat). A trip for which there is no road is left out."""
    point = dict(zip(case.site, _points(case.sites), strict=True))
    shapes = {}
    with connect(url) as server:
        for trip in plan.trips:
            if not trip.stops or not all(site in point for site in trip.sites):
                continue
            try:
                calls = [point[site] for site in route.calls(case, trip)]
                shapes[trip.id] = _route(server, calls)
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


def _points(sites: Sequence[Site]) -> list[LonLat]:
    points = [(site.lon, site.lat) for site in sites if site.lon is not None and site.lat is not None]
    if len(points) < len(sites):
        unplaced = _some([site.label for site in sites if site.lon is None or site.lat is None])
        message = f"A road server needs every site's latitude and longitude; there are none for {unplaced}."
        raise InputError(Problem(message, "Fill in lat and lon, or plan without it.", table="sites"))
    return points


def _far_from_roads(sites: Sequence[Site], snap_km: Matrix) -> list[Problem]:
    """Warns of sites far from a road, and refuses those beyond the server's map."""

    def beyond(limit: float, remedy: str) -> list[Problem]:
        return [
            Problem(f"{site.label} is {figure(km)} km from the server's nearest road.", remedy, table="sites")
            for site, km in zip(sites, snap_km, strict=True)
            if km > limit
        ]

    if off_map := beyond(OFF_THE_MAP_KM, "Check its lat and lon, and that the server's map covers it."):
        raise InputError(off_map)
    return beyond(FAR_FROM_ROAD_KM, "Its travel times leave that stretch out: check its lat and lon.")


def _travel_warnings(case: Case, minutes: Matrix, km: Matrix) -> Iterator[Problem]:
    if case.travel != Travel():
        yield Problem("The road server's figures replace the case's own travel tables.", table="travel")
    for holes, fault, remedy in (
        (np.isnan(minutes), "finds no road", "Such legs are closed: check those sites' lat and lon."),
        (np.isnan(km) & ~np.isnan(minutes), "gives no distance", "Such legs' km are estimates."),
    ):
        if len(legs := np.argwhere(holes)):
            named = [f"from {case.sites[a].label} to {case.sites[b].label}" for a, b in legs[:_NAMED_AT_MOST]]
            yield Problem(f"The road server {fault} {_some(named, len(legs))}.", remedy, table="travel")


def _some(names: Sequence[str], count: int | None = None) -> str:
    others = (count or len(names)) - _NAMED_AT_MOST
    return ", ".join(names[:_NAMED_AT_MOST]) + (f" and {others:,} more" if others > 0 else "")
