"""What lies under a map with no tiles: land, water, borders, an extract's roads, and towns."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from solver.geography.extract import OSM_CREDIT, LonLat, extract_covering
from solver.geography.lines import Lines, outline_within, parts_within, thinned
from solver.geography.outlines import OUTLINES_CREDIT, world_lines
from solver.geography.streets import PART, streets_in
from solver.geography.towns import TOWNS_CREDIT, Bounds, Town, towns_within

FINEST_WORLD_VIEW = 0.06
"""In degrees across. Any closer, and a shore that is a kilometre out would put sites in the sea."""
FINEST_WORLD_LINES_BY_STREETS = 1.0
MOST_WORLD_LINES, MOST_STREET_LINES, MOST_TOWNS = 400, 900, 250
SAME_TOWN_DEGREES = 0.02


class Feature(NamedTuple):
    kind: str
    """The areas `sea`, `land` and `lake`, or `river`, `province`, `border`, `street`, `road` or `highway`."""
    lines: list[np.ndarray]


class Backdrop(NamedTuple):
    features: tuple[Feature, ...]
    """In the order of drawing."""
    towns: list[Town]
    credits: list[str]


def backdrop(view: Bounds, pixels: int, sites: Iterable[LonLat], *, movable: bool) -> Backdrop:
    """For a view that is `pixels` wide. A `movable` map gets more around it, and never waits for towns."""
    extract, across = extract_covering(sites), view[2] - view[0]
    folder = extract.built(PART) if extract else None
    around = _grown(view, min(max(across, 3), 9)) if movable else _grown(view, 0.02 * across)
    near = _grown(view, across / 2) if movable else around
    streets = _streets(folder, near, across / pixels / (2 if movable else 1)) if folder else ()
    # Beside true roads, rough rivers and borders would be plainly out of place.
    with_lines = not streets or across > FINEST_WORLD_LINES_BY_STREETS
    world = _world(around, across / pixels, with_lines) if across > FINEST_WORLD_VIEW else ()
    areas = (view, near, around) if movable else (view,)
    towns = _distinct({town for area in areas for town in towns_within(area, MOST_TOWNS, wait=not movable)})
    credits = {OSM_CREDIT: streets, TOWNS_CREDIT: towns, OUTLINES_CREDIT: world}
    return Backdrop((*world, *streets), towns, [credit for credit, shown in credits.items() if shown])


@lru_cache(maxsize=16)
def _world(bounds: Bounds, pixel: float, with_lines: bool) -> tuple[Feature, ...]:
    west, south, east, north = bounds
    sea = np.array([(west, south), (east, south), (east, north), (west, north)])
    shores, is_water = world_lines("gshhs")
    shown = shores.meeting(bounds, 3 * pixel)[:MOST_WORLD_LINES]
    features = [
        Feature("sea", [sea]),
        # Largest first, so that a lake lies on its land and an island on its lake.
        *(
            Feature("lake" if is_water[number] else "land", list(_areas(shores, [number], bounds, pixel)))
            for number in shown
        ),
    ]
    for kind, name in (("river", "rivers"), ("province", "states"), ("border", "countries")):
        if with_lines:
            lines = world_lines(name)[0]
            shown = lines.meeting(bounds)[:MOST_WORLD_LINES]
            features.append(Feature(kind, list(_paths(lines, shown, bounds, 2 * pixel))))
    return tuple(feature for feature in features if feature.lines)


@lru_cache(maxsize=16)
def _streets(folder: Path, bounds: Bounds, pixel: float) -> tuple[Feature, ...]:
    features = []
    for kind in ("lake", "river", "street", "road", "highway"):
        lines = streets_in(folder)[kind]
        shown = lines.meeting(bounds, 4 * pixel)
        # A few of a city's side streets would only mislead.
        if kind != "street" or len(shown) <= MOST_STREET_LINES:
            cut = _areas if kind == "lake" else _paths
            features.append(Feature(kind, list(cut(lines, shown[:MOST_STREET_LINES], bounds, 1.5 * pixel))))
    return tuple(feature for feature in features if feature.lines)


def _areas(lines: Lines, numbers: Iterable[int], bounds: Bounds, grain: float) -> Iterator[np.ndarray]:
    rings = (outline_within(thinned(lines.line(number), grain), bounds) for number in numbers)
    return (ring for ring in rings if len(ring) > 2)


def _paths(lines: Lines, numbers: Iterable[int], bounds: Bounds, grain: float) -> Iterator[np.ndarray]:
    for number in numbers:
        line, (west, south, east, north) = thinned(lines.line(number), grain), lines.boxes[number].tolist()
        is_inside = bounds[0] <= west and bounds[1] <= south and east <= bounds[2] and north <= bounds[3]
        yield from [line] if is_inside else parts_within(line, bounds)


def _distinct(towns: Iterable[Town]) -> list[Town]:
    """GeoNames lists some towns twice, under two spellings, with one population."""
    kept: list[Town] = []
    for town in sorted(towns, key=lambda town: (-town.population, len(town.name), town)):
        if not (
            kept
            and kept[-1].population == town.population
            and abs(kept[-1].lon - town.lon) + abs(kept[-1].lat - town.lat) < 2 * SAME_TOWN_DEGREES
        ):
            kept.append(town)
    return kept


def _grown(bounds: Bounds, by: float) -> Bounds:
    west, south, east, north = bounds
    return west - by, max(south - by, -85), east + by, min(north + by, 85)
