"""How a map's backdrop looks, and what is said on it: the same on every page and on paper."""

import csv
import math
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, NamedTuple

from sample_data import SAMPLES
from solver.case.rows import Site
from solver.figures.palette import page_colours
from solver.figures.site_positions import Point, Positions, bounds
from solver.figures.tiles import tile_credits
from solver.geography.backdrop import Backdrop, backdrop
from solver.geography.extract import OSM_CREDIT
from solver.geography.towns import Bounds, Town
from solver.wording import short_names

LONGEST_NAME = 30
PEOPLE_A_SQUARE_KM = 5000
FAR_FACTOR = 2.0
"""Suppliers are left off a map that they would make this many times wider."""


class Look(NamedTuple):
    light: str
    dark: str
    width: float = 0
    """In pixels. An area has none."""
    dashed: bool = False


LOOKS = {
    "land": Look("#F4F3EE", "#18212D"),
    "sea": Look("#C9DFEF", "#132E49"),
    "lake": Look("#C9DFEF", "#132E49"),
    "river": Look("#BCD7EA", "#1C3A58", 0.9),
    "province": Look("#C9C5CF", "#3A4556", 0.9, dashed=True),
    "border": Look("#ABA3B5", "#5B687D", 1.2),
    "street": Look("#DAD6CB", "#2B3748", 0.9),
    "road": Look("#C9C2B2", "#3A485D", 1.4),
    "highway": Look("#DDC9A0", "#4A566A", 2.2),
    "town": Look("#6B7482", "#8F9CAF"),
    "built_up": Look("#D5CBB8", "#34435A"),
}


def backdrop_of(
    positions: Positions, view: Bounds, pixels: int, *, on_roads: bool, movable: bool
) -> Backdrop:
    """`on_roads` says that routes follow roads, which come from OpenStreetMap."""
    if positions.kind != "earth":
        return Backdrop((), [], [])
    found = backdrop(view, pixels, positions.points.values(), movable=movable)
    return found._replace(credits=list(dict.fromkeys([OSM_CREDIT] * on_roads + found.credits)))


def ground_data(
    sites: Mapping[str, Site], positions: Positions, view: Bounds, pixels: int, *, dark: bool, on_roads: bool
) -> dict[str, Any]:
    """What a browser needs to paint the backdrop and the names. Lines are flat lists of lon and lat."""
    found = backdrop_of(positions, view, pixels, on_roads=on_roads, movable=True)
    digits = min(6, math.ceil(-math.log10((view[2] - view[0]) / pixels / 8)))
    short = short_names((site.label for site in sites.values()), LONGEST_NAME)
    far, (ink, paper) = far_suppliers(sites, positions), page_colours(dark)
    return {
        "kind": positions.kind,
        "ink": ink,
        "paper": paper,
        "looks": {
            kind: {"colour": look.dark if dark else look.light, "width": look.width, "dashed": look.dashed}
            for kind, look in LOOKS.items()
        },
        "features": [
            {"kind": kind, "lines": [line.round(digits).ravel().tolist() for line in lines]}
            for kind, lines in found.features
        ],
        "towns": [
            {"name": town.name, "at": (town.lon, town.lat), "people": town.population, "km": town_km(town)}
            for town in found.towns
        ],
        "sites": [
            {"name": short[site.label], "kind": site.kind, "at": positions.points[key], "far": key in far}
            for key, site in sites.items()
        ],
        "credits": found.credits,
        "creditsOnTiles": list(dict.fromkeys([OSM_CREDIT] * on_roads + tile_credits(dark))),
        "note": positions_note(positions.points.values()) if positions.kind == "earth" else "",
    }


def town_km(town: Town) -> float:
    """The radius of its shading, which shows its population and not its outline."""
    return round(1.25 * math.sqrt(town.population / PEOPLE_A_SQUARE_KM / math.pi), 2)


def far_suppliers(sites: Mapping[str, Site], positions: Positions) -> set[str]:
    """Those that would squeeze the deliveries into a corner. They are shown at the map's edge."""
    suppliers = {key for key, site in sites.items() if site.kind == "supplier"}
    near = [point for key, point in positions.points.items() if key not in suppliers]
    if len(near) < 4 or not (extent := _extent(near)):
        return set()
    if _extent(positions.points.values()) < FAR_FACTOR * extent:
        return set()
    corners = bounds(near)
    return {key for key in suppliers if _extent([*corners, positions.points[key]]) > 1.3 * extent}


def positions_note(points: Iterable[Point]) -> str:
    """A sample's invented positions are known by their coordinates, so any copy of them says so too."""
    points = list(points)
    invented = sum((round(lon, 5), round(lat, 5)) in _invented_points() for lon, lat in points)
    if 2 * invented >= len(points) > 0:
        return "Positions are illustrative"
    return "Some positions are illustrative" if invented else ""


@cache
def _invented_points() -> set[Point]:
    points = set()
    for sample in (sample for sample in SAMPLES.values() if sample.illustrative):
        rows = csv.DictReader((sample.folder / "sites.csv").read_text(encoding="utf-8").splitlines())
        placed = (row for row in rows if row["kind"] != "dock" and row.get("lon"))
        points |= {(round(float(row["lon"]), 5), round(float(row["lat"]), 5)) for row in placed}
    return points


def _extent(points: Iterable[Point]) -> float:
    (west, south), (east, north) = bounds(points)
    return max(east - west, north - south)
