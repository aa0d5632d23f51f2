"""Lays out a map of trips in pixels, for the report's template to draw."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from solver.figures.plan_view import PlanView
from solver.figures.site_positions import Point, Positions
from solver.figures.tables import truck_name
from solver.plan import route
from solver.reports.geojson import Shapes
from solver.reports.printed.ground_sketch import GroundSketch, Projection, ground_sketch
from solver.wording import figure, short_names

WIDTH, HALF_WIDTH = 720, 350
MARGIN = 34
MOST_LABELLED, MOST_NAMED_IN_FULL = 40, 10
LONGEST_LABEL = 26
LETTER_WIDTH, LINE_HEIGHT, MARKER_RADIUS = 5.0, 11.0, 8.0
LEAST_ARROW_SPACING = 44
PIXELS_A_TOWN = 12_000
FOOT = 24
"""Kept free of names, for the scale bar and the credits."""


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
    ground: GroundSketch
    towns: list[Label]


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
    margin = MARGIN if width == WIDTH else 0.7 * MARGIN
    projection = Projection.fitting(shown, positions.kind == "earth", (width, height), margin)
    place, ground = projection.place, ground_sketch(positions, projection, any(map(roads.get, trips)))
    spots = {site: place(positions.points[site]) for site in sites}
    crowded = len(sites) > MOST_LABELLED * (1 if width == WIDTH else height / WIDTH)
    labels = _labels(view, {dock: spots[dock]} if crowded else spots, width)
    return Sketch(
        width,
        height,
        [_route(view, name, [place(point) for point in line]) for name, line in lines.items()],
        _markers(view, trips, spots, crowded),
        labels,
        None if positions.kind == "schematic" else _scale_bar(projection.pixels_a_km, width),
        crowded,
        ground,
        _town_labels(ground, projection, list(spots.values()), labels),
    )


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
    names = {site: view.case.site[site].label for site in spots}
    # Among many sites, what follows a comma, such as the street, is left to the tables.
    brief = {site: name.partition(", ")[0] for site, name in names.items()}
    if len(spots) > MOST_NAMED_IN_FULL and len(set(brief.values())) == len(set(names.values())):
        names = brief
    short = short_names(names.values(), LONGEST_LABEL)
    for site, (x, y) in spots.items():
        name = short[names[site]]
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


def _town_labels(
    ground: GroundSketch, projection: Projection, spots: list[Point], names: list[Label]
) -> list[Label]:
    """The largest towns that there is room for, each on its own spot or just off it."""
    (width, height), labels = projection.size, list[Label]()
    for town in ground.towns:
        if len(labels) >= width * height / PIXELS_A_TOWN:
            break
        if any(name.text == town.name for name in names):
            continue
        (x, y), half = projection.place((town.lon, town.lat)), LETTER_WIDTH * len(town.name) / 2
        for down in (0, LINE_HEIGHT, -LINE_HEIGHT):
            label = Label(x, round(y + down, 1), town.name)
            if (
                half < x < width - half
                and FOOT < label.y < height - FOOT
                and not any(other.covers(x, label.y, half + LINE_HEIGHT) for other in (*names, *labels))
                and not any(label.covers(*spot, MARKER_RADIUS) for spot in spots)
            ):
                labels.append(label)
                break
    return labels


def _scale_bar(pixels_a_km: float, width: int) -> tuple[float, str]:
    longest = 0.16 * width / pixels_a_km
    power = 10 ** math.floor(math.log10(longest))
    km = power * max(step for step in (1, 2, 5) if step == 1 or step * power <= longest)
    return round(km * pixels_a_km, 1), f"{figure(km)} km"
