"""Checks where the sites are: half a position, two systems, swapped or stray coordinates."""

from collections.abc import Iterator, Sequence

import numpy as np

from solver.case.model import Case
from solver.case.places import Places
from solver.case.problems import Problem
from solver.case.rows import Site
from solver.case.spelling import quoted
from solver.case.travel import Matrix, great_circle_km

FAR_KM = 100.0
ROUND_THE_EARTH_KM = 40_000
WIDEST_AREA_KM = 5_000
FAR_TIMES_USUAL = 15.0
SWAP_REMEDY = "Its latitude and longitude look swapped: the other way round, it lies among the rest."
LOOK_UP_REMEDY = "Give lat and lon, or find them from the address on the Data page or with crossdock locate."

Position = tuple[float, float]


def has_position(site: Site) -> bool:
    return None not in (site.lat, site.lon) or None not in (site.x, site.y)


def coordinate_faults(case: Case, places: Places, has_travel: bool) -> Iterator[Problem]:
    on_earth = any(site.lat is not None for site in case.sites)
    swapped = swapped_positions(_positions(case.sites))
    if not has_travel and len(case.sites) > 1 and all(_is_blank(site) for site in case.sites):
        remedy = "Give lat and lon, or x and y, or a travel table."
        remedy = LOOK_UP_REMEDY if _any_address(case, case.sites) else remedy
        yield places.in_table("sites", None, "No site has coordinates, and there is no travel table.", remedy)
        return
    for index, site in enumerate(case.sites):
        name = quoted(site.id)
        for given, missing in (("lat", "lon"), ("lon", "lat"), ("x", "y"), ("y", "x")):
            if getattr(site, given) is not None and getattr(site, missing) is None:
                yield places.in_row(
                    "sites", index, missing, f"{name} has {given} but no {missing}.", "Give both."
                )
        for column, value, most in (("lat", site.lat, 90), ("lon", site.lon, 180)):
            if value is not None and abs(value) > most:
                remedy = SWAP_REMEDY if index in swapped else "Give degrees, or use x and y for km on a grid."
                message = f"{name} has {column} {value:g}, outside -{most} to {most}."
                yield places.in_row("sites", index, column, message, remedy)
        if on_earth and site.lat is None and site.x is not None:
            message = f"{name} has x and y, but other sites have lat and lon."
            yield places.in_row("sites", index, "x", message, "Use one of the two for all sites.")
        if not has_travel and len(case.sites) > 1 and _is_blank(site):
            message = f"{name} has no coordinates, and there is no travel table."
            remedy = LOOK_UP_REMEDY if on_earth and _any_address(case, [site]) else "Give its position."
            yield places.in_row("sites", index, "lat" if on_earth else "x", message, remedy)


def _any_address(case: Case, sites: Sequence[Site]) -> bool:
    on_a_day = {day.id for day in case.site_days if day.address}
    return any(site.address or site.id in on_a_day for site in sites)


def coordinate_doubts(case: Case, places: Places) -> Iterator[Problem]:
    yield from _grid_units(case, places)
    positions = _positions(case.sites)
    strays, swapped = _strays(positions), swapped_positions(positions)
    for index, position in positions.items():
        name = quoted(case.sites[index].label)
        if position == (0, 0) and (index in strays or len(positions) < 3):
            message = f"{name} is at 0, 0, in the sea off Africa."
            yield places.in_row("sites", index, "lat", message, "Give its real position.")
        elif index in strays:
            remedy = SWAP_REMEDY if index in swapped else "Check its latitude and longitude, and their signs."
            message = f"{name} is {strays[index]:,.0f} km from the other sites."
            yield places.in_row("sites", index, "lat", message, remedy)


def _grid_units(case: Case, places: Places) -> Iterator[Problem]:
    """Map tools call degrees and metres x and y too."""
    points = np.array([(site.x, site.y) for site in case.sites if None not in (site.x, site.y)], dtype=float)
    if len(points) < 2 or case.travel.km is not None:
        return
    span, reach = float(np.ptp(points, axis=0).max()), float(np.abs(points).max())
    if 0 < span < reach / 10 and span < 3 and reach <= 180:
        message = f"x and y are read as km, so all sites lie within {span:.2g} km."
        yield places.in_table("sites", "x", message, "If they are degrees, head them lon and lat.")
    elif reach > ROUND_THE_EARTH_KM or span > WIDEST_AREA_KM:
        message = f"x and y are read as km, and reach {reach:,.0f}."
        yield places.in_table("sites", "x", message, "If they are metres, head them 'x (m)' and 'y (m)'.")


def stray_sites(sites: Sequence[Site]) -> list[int]:
    return list(_strays(_positions(sites)))


def swapped_positions(positions: dict[int, Position]) -> list[int]:
    """The strays that would lie among the rest with latitude and longitude the other way round."""
    strays = _strays(positions)
    if not strays:
        return []
    centre, far = _centre_and_reach(positions)
    turned = np.array([positions[index][::-1] for index in strays])
    return [index for index, km in zip(strays, great_circle_km(centre, turned), strict=True) if km <= far]


def _strays(positions: dict[int, Position]) -> dict[int, float]:
    if len(positions) < 3 or all(position == (0, 0) for position in positions.values()):
        return {}
    centre, far = _centre_and_reach(positions)
    distances = great_circle_km(centre, np.array(list(positions.values())))
    return {index: float(km) for index, km in zip(positions, distances, strict=True) if km > far}


def _centre_and_reach(positions: dict[int, Position]) -> tuple[Matrix, float]:
    points = np.array([position for position in positions.values() if position != (0, 0)])
    centre = np.median(points, axis=0)
    return centre, max(FAR_KM, FAR_TIMES_USUAL * float(np.median(great_circle_km(centre, points))))


def _positions(sites: Sequence[Site]) -> dict[int, Position]:
    return {
        i: (site.lat, site.lon)
        for i, site in enumerate(sites)
        if site.lat is not None and site.lon is not None
    }


def _is_blank(site: Site) -> bool:
    return (site.lat, site.lon, site.x, site.y) == (None,) * 4
