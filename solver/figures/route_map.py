"""The route map: solid deliveries, dashed pickups, numbered stops, and a ring round each stop in trouble."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import pydeck
from pydeck.types import String

from solver.case.rows import Site
from solver.figures.ground import far_suppliers
from solver.figures.map_canvas import (
    CROWDED_SITES,
    ROOMY_PIXELS,
    MapDeck,
    heading_degrees,
    label_layer,
    map_deck,
    marker_layer,
    marker_spacing,
    screen_points,
)
from solver.figures.palette import BAD, NEUTRAL, page_colours, rgba
from solver.figures.plan_view import PlanView
from solver.figures.site_positions import Point, Positions, bounds, site_positions
from solver.plan.route import calls, is_one_way
from solver.wording import clock, counted, figure

MapRow = dict[str, Any]
Shapes = Mapping[str, Sequence[Point]]

ARROW_SPACING = 0.07
"""The least distance between a route's arrows, as a share of the map's extent."""


def route_map(
    view: PlanView,
    *,
    size: tuple[int, int] = (640, 440),
    basemap: bool = True,
    dark: bool = False,
    shapes: Shapes | None = None,
    without: str | None = None,
) -> MapDeck:
    """`shapes` holds road lines by trip id; a trip without one is drawn in straight lines.

    `without`, `supplier` or `customer`, leaves out those sites and their trips. The rest fill the map.
    """
    positions = site_positions(view.case)
    kept = {site: point for site, point in positions.points.items() if view.case.site[site].kind != without}
    positions = replace(positions, points=kept)
    in_order = sorted(kept, key=lambda site: site == view.case.dock.id)
    sites = {site: view.case.site[site] for site in in_order}
    pixels, nudges = marker_spacing(screen_points(positions, size, sites), view.case.dock.id)
    visits, ink = _visits(view), page_colours(dark)[0]
    markers: list[MapRow] = [
        _marker(view, site, visits[site.id], ink, pixels)
        | {"position": _rounded(kept[site.id]), "nudge": nudges.get(site.id, (0, 0))}
        for site in sites.values()
    ]
    ringed = [
        marker | {"size": marker["size"] + _ring_growth(marker) * (site in view.troubles)}
        for site, marker in zip(sites, markers, strict=True)
    ]
    layers = route_layers(view, positions, shapes or {}) + _site_layers(view, in_order, markers, dark, pixels)
    return map_deck(
        positions,
        layers,
        size=size,
        basemap=basemap,
        dark=dark,
        sites=sites,
        markers=ringed,
        on_roads=bool(shapes),
    )


def route_layers(view: PlanView, positions: Positions, shapes: Shapes) -> list[pydeck.Layer]:
    driven = [
        name
        for name, figures in view.trips.items()
        if figures.stops and all(site in positions.points for site in figures.trip.sites)
    ]
    routes = [_route(view, positions, name, shapes) for name in sorted(driven, key=view.opacity)]
    line = {"get_path": "path", "get_color": "colour", "get_width": "width", "width_units": String("pixels")}
    line |= {"pickable": True, "auto_highlight": True, "joint_rounded": True}
    dashed = {"get_dash_array": [5, 3], "extensions": [{"@@type": "PathStyleExtension", "dash": True}]}
    far = far_suppliers({site: view.case.site[site] for site in positions.points}, positions)
    (west, south), (east, north) = bounds(at for site, at in positions.points.items() if site not in far)
    spacing = ARROW_SPACING * max(east - west, north - south)
    arrows = [arrow for route in routes for arrow in _arrows(positions, route, spacing)]
    pickups, deliveries = ([r for r in routes if r["kind"] == kind] for kind in ("pickup", "delivery"))
    return [
        pydeck.Layer("PathLayer", pickups, id="pickups", **line, **dashed),
        pydeck.Layer("PathLayer", deliveries, id="deliveries", **line),
        marker_layer("arrows", arrows, get_angle="angle"),
    ]


def _site_layers(
    view: PlanView, sites: list[str], markers: list[MapRow], dark: bool, pixels: int
) -> list[pydeck.Layer]:
    """The dock comes last."""
    paper = page_colours(dark)[1]
    outlines = [_backing(marker, marker["shape"], paper, 3) for marker in markers[:-1]]
    rings = [
        _backing(marker, "ring", BAD, _ring_growth(marker))
        for site, marker in zip(sites, markers, strict=True)
        if site in view.troubles
    ]
    numbers = [_place(m) | {"text": m["number"], "colour": rgba("#FFFFFF")} for m in markers if m["number"]]
    nudged: MapRow = {"get_pixel_offset": "nudge"}
    return [
        marker_layer("outlines", [*outlines, _backing(markers[-1], "customer", paper, 14)], **nudged),
        marker_layer("troubles", rings, **nudged),
        marker_layer("sites", markers, pickable=True, **nudged),
        label_layer("stop-numbers", numbers, size=11 if pixels == ROOMY_PIXELS else 10, **nudged),
    ]


def _route(view: PlanView, positions: Positions, name: str, shapes: Shapes) -> MapRow:
    figures = view.trips[name]
    trip = figures.trip
    path = shapes.get(name) or [positions.points[site] for site in calls(view.case, trip)]
    width = 1.5 if len(view.case.sites) > CROWDED_SITES else 2.5
    stops = counted(len(figures.stops), "stop") + ", one way" * is_one_way(view.case, trip)
    return {
        "kind": trip.kind,
        "path": [_rounded(point) for point in path],
        "colour": rgba(view.colour(name), 0.9 * view.opacity(name)),
        "width": 4 if view.highlight == trip.truck else width,
        "title": view.labels[name],
        "detail": f"{clock(trip.depart or 0)} to {clock(figures.back)}, {stops}\n"
        f"{figure(figures.km)} km, {view.load_text(figures.load)}",
    }


def _arrows(positions: Positions, route: MapRow, spacing: float) -> list[MapRow]:
    """Short of a leg's middle, so that the arrows of a leg driven both ways do not meet."""
    arrows, since_last = [], 0.0
    for start, end in pairwise(route["path"]):
        length = math.dist(start, end)
        since_last += length
        if since_last > spacing and (length > spacing / 2 or since_last > 2 * spacing):
            position = _rounded((0.4 * start[0] + 0.6 * end[0], 0.4 * start[1] + 0.6 * end[1]))
            angle = round(heading_degrees(positions, start, end))
            look = {"shape": "arrow", "colour": route["colour"], "size": 7 + 3 * route["width"]}
            arrows.append({"position": position, "angle": angle, **look})
            since_last = 0.0
    return arrows


def _visits(view: PlanView) -> dict[str, list[tuple[str, int]]]:
    """By site, each visit's trip and stop number; the highlighted truck's come first."""
    visits = defaultdict(list)
    for name in sorted(view.trips, key=view.is_faded):
        for number, stop in enumerate(view.trips[name].stops, start=1):
            visits[stop.site.id].append((name, number))
    return visits


def _marker(view: PlanView, site: Site, visits: list[tuple[str, int]], ink: str, pixels: int) -> MapRow:
    marker: MapRow = {"shape": site.kind, "title": site.label, "number": ""}
    if site.kind == "dock":
        return marker | {"colour": rgba(ink), "size": 22, "detail": "The cross-dock"}
    lines = [view.stop_text(trip, number, view.trips[trip].stops[number - 1]) for trip, number in visits]
    lines += [f"Split over {len(visits)} trips"] if len(visits) > 1 else []
    marker["detail"] = "\n".join([*(lines or ["Not visited"]), *view.troubles.get(site.id, ())])
    crowded, scale = len(view.case.sites) > CROWDED_SITES, 1.2 if site.kind == "supplier" else 1.0
    if not visits:
        return marker | {"colour": rgba(NEUTRAL), "size": scale * (7 if crowded else 12)}
    trip, number = visits[0]
    numbered = not view.is_faded(trip) and (view.highlight is not None or not crowded)
    return marker | {
        "colour": rgba(view.colour(trip), view.opacity(trip)),
        "size": scale * ((pixels + 4 * (len(visits) > 1)) if numbered else 7 if crowded else 12),
        "number": f"{number}{'+' * (len(visits) > 1)}" if numbered else "",
    }


def _ring_growth(marker: MapRow) -> float:
    return 4 + 0.3 * marker["size"]


def _backing(marker: MapRow, shape: str, colour: str, growth: float) -> MapRow:
    return _place(marker) | {"shape": shape, "colour": rgba(colour), "size": marker["size"] + growth}


def _place(marker: MapRow) -> MapRow:
    return {"position": marker["position"], "nudge": marker["nudge"]}


def _rounded(point: Sequence[float]) -> Point:
    return round(point[0], 6), round(point[1], 6)
