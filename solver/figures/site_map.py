"""A case's sites on a map, before there is a plan."""

import pydeck

from solver.case.model import Case
from solver.figures.map_canvas import map_deck, marker_layer
from solver.figures.palette import ACCENT, WARNING, page_colours, rgba
from solver.figures.place_names import name_layer
from solver.figures.route_map import CROWDED_SITES
from solver.figures.site_positions import site_positions


def site_map(
    case: Case, *, size: tuple[int, int] = (640, 440), basemap: bool = True, dark: bool = False
) -> pydeck.Deck:
    positions = site_positions(case)
    colours = {"dock": page_colours(dark)[0], "supplier": WARNING, "customer": ACCENT}
    pixels = 7 if len(case.sites) > CROWDED_SITES else 14
    markers = [
        {
            "position": positions.points[site.id],
            "shape": site.kind,
            "colour": rgba(colours[site.kind]),
            "size": 22 if site.kind == "dock" else pixels,
            "title": site.label,
            "detail": site.kind.capitalize(),
        }
        for site in sorted(case.sites, key=lambda site: site.kind == "dock")
    ]
    layers = [name_layer(case.sites, positions, size, dark), marker_layer("sites", markers, pickable=True)]
    return map_deck(positions, layers, size=size, basemap=basemap, dark=dark)
