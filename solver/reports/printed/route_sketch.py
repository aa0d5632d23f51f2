"""Lays out a map of trips in pixels, for the report's template to draw."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from solver.case.travel import EARTH_RADIUS_KM
from solver.figures.plan_view import PlanView
from solver.figures.site_positions import Point, Positions, bounds
from solver.figures.tables import truck_name
from solver.plan import route
from solver.reports.geojson import Shapes
from solver.wording import figure, short_names

WIDTH, HALF_WIDTH = 720, 350
MARGIN = 34
MOST_LABELLED = 40
LONGEST_LABEL = 26
LETTER_WIDTH, LINE_HEIGHT, MARKER_RADIUS = 5.0, 11.0, 8.0
LEAST_ARROW_SPACING = 44


@dataclass(frozen=True)
class SketchedRoute:
    truck: str
    points: str
    colour: str
    pickup: bool
    arrows: list[tuple[float, float, float]]
    """Position and angle."""


@dataclass(frozen=True)
class Marker:
    x: float
    y: float
    kind: str
    colour: str | None
    number: str
    troubled: bool


@dataclass(frozen=True)
class Label:
    x: float
    y: float
    text: str

    def covers(self, x: float, y: float, half_width: float) -> bool:
        return (
            abs(self.x - x) < half_width + LETTER_WIDTH * len(self.text) / 2 and abs(self.y - y) < LINE_HEIGHT
        )


@dataclass(frozen=True)
class Sketch:
    width: int
    height: int
    routes: list[SketchedRoute]
    markers: list[Marker]
    labels: list[Label]
    scale_bar: tuple[float, str] | None
    crowded: bool


def route_sketch(
    view: PlanView,
    positions: Positions,
    shapes: Shapes,
    trips: Sequence[str],
    height: int,
    also: Sequence[str] = (),
    width: int = WIDTH,
) -> Sketch:
    """Shows the dock, the stops of `trips`, and the sites in `also`."""
    dock, roads = view.case.dock.id, shapes if positions.kind == "earth" else {}
    sites = dict.fromkeys([dock, *also, *(site for name in trips for site in view.trips[name].trip.sites)])
    lines = {
        name: roads.get(name)
        or [positions.points[site] for site in route.calls(view.case, view.trips[name].trip)]
        for name in trips
    }
    shown = [positions.points[site] for site in sites] + [point for line in lines.values() for point in line]
    place, pixels_a_km = _projection(shown, positions.kind == "earth", width, height)
    spots = {site: place(positions.points[site]) for site in sites}
    crowded = len(sites) > MOST_LABELLED * (1 if width == WIDTH else height / WIDTH)
    return Sketch(
        width,
        height,
        [_route(view, name, [place(point) for point in line]) for name, line in lines.items()],
        _markers(view, trips, spots, crowded),
        _labels(view, {dock: spots[dock]} if crowded else spots, width),
        None if positions.kind == "schematic" else _scale_bar(pixels_a_km, width),
        crowded,
    )


def _projection(
    points: Sequence[Point], on_earth: bool, width: int, height: int
) -> tuple[Callable[[Point], Point], float]:
    """A function that fits the points to the drawing with north up, and its pixels to a km."""
    (west, south), (east, north) = bounds(points)
    km_north = math.radians(EARTH_RADIUS_KM) if on_earth else 1.0
    km_east = km_north * math.cos(math.radians((south + north) / 2)) if on_earth else 1.0
    margin = MARGIN if width == WIDTH else 0.7 * MARGIN
    # The sides keep more room, for the sites' names.
    wide, high = (
        (east - west) * km_east / (width - 4 * margin),
        (north - south) * km_north / (height - 2 * margin),
    )
    scale = 1 / max(wide, high, 1e-4)

    def place(point: Point) -> Point:
        x = width / 2 + (point[0] - (west + east) / 2) * km_east * scale
        y = height / 2 - (point[1] - (south + north) / 2) * km_north * scale
        return round(x, 1), round(y, 1)

    return place, scale


def _route(view: PlanView, name: str, line: list[Point]) -> SketchedRoute:
    arrows, since_arrow = [], 0.0
    for start, end in pairwise(line):
        since_arrow += math.dist(start, end)
        if since_arrow >= LEAST_ARROW_SPACING:
            since_arrow = 0.0
            # Past the middle, so that a leg and its reverse do not share one spot.
            x, y = (round(0.4 * first + 0.6 * second, 1) for first, second in zip(start, end, strict=True))
            arrows.append((x, y, round(math.degrees(math.atan2(end[1] - start[1], end[0] - start[0])), 1)))
    points = " ".join(f"{x},{y}" for x, y in line)
    figures = view.trips[name]
    return SketchedRoute(
        truck_name(figures), points, view.colour(name), figures.trip.kind == "pickup", arrows
    )


def _markers(view: PlanView, trips: Sequence[str], spots: dict[str, Point], crowded: bool) -> list[Marker]:
    calls: dict[str, list[tuple[str, int]]] = {site: [] for site in spots}
    for name in trips:
        for number, stop in enumerate(view.trips[name].trip.sites, start=1):
            calls[stop].append((view.colour(name), number))
    markers = []
    for name, (x, y) in spots.items():
        site, (colour, number) = view.case.site[name], calls[name][0] if calls[name] else (None, 0)
        order = "" if crowded else "+" if len(calls[name]) > 1 else str(number or "")
        markers.append(Marker(x, y, site.kind, colour, order, name in view.troubles))
    return sorted(markers, key=lambda marker: marker.kind == "dock")


def _labels(view: PlanView, spots: dict[str, Point], width: int) -> list[Label]:
    """Each name goes on the first free side of its site, and is left out if there is none."""
    labels: list[Label] = []
    short = short_names((view.case.site[site].label for site in spots), LONGEST_LABEL)
    for site, (x, y) in spots.items():
        name = short[view.case.site[site].label]
        half = LETTER_WIDTH * len(name) / 2
        aside, above = half + 1.6 * MARKER_RADIUS, 2.1 * MARKER_RADIUS
        for across, down in ((0, -above), (0, above), (aside, 0), (-aside, 0)):
            label = Label(round(x + across, 1), round(y + down, 1), name)
            on_a_site = any(label.covers(*spot, MARKER_RADIUS) for spot in spots.values())
            on_a_name = any(other.covers(label.x, label.y, half) for other in labels)
            if half <= label.x <= width - half and not on_a_site and not on_a_name:
                labels.append(label)
                break
    return labels


def _scale_bar(pixels_a_km: float, width: int) -> tuple[float, str]:
    longest = 0.16 * width / pixels_a_km
    power = 10 ** math.floor(math.log10(longest))
    km = power * max(step for step in (1, 2, 5) if step == 1 or step * power <= longest)
    return round(km * pixels_a_km, 1), f"{figure(km)} km"
