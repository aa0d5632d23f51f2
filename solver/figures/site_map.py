"""A map of a case's sites alone, for checking the data before there is a plan."""

from collections.abc import Mapping

from solver.case.rows import Site
from solver.figures.map_canvas import CROWDED_SITES, MapDeck, map_deck, marker_layer
from solver.figures.palette import ACCENT, WARNING, page_colours, rgba
from solver.figures.site_positions import Positions


def site_map(
    sites: Mapping[str, Site], positions: Positions, *, size: tuple[int, int], basemap: bool, dark: bool
) -> MapDeck:
    """`sites` and `positions` have the same keys."""
    colours = {"customer": ACCENT, "supplier": WARNING, "dock": page_colours(dark)[0]}
    small = 7 if len(sites) > CROWDED_SITES else 13
    sites = dict(sorted(sites.items(), key=lambda entry: entry[1].kind == "dock"))
    markers = [
        {
            "position": positions.points[key],
            "shape": site.kind,
            "colour": rgba(colours[site.kind]),
            "size": {"customer": small, "supplier": 1.3 * small, "dock": 24}[site.kind],
            "title": site.label,
            "detail": f"{site.kind.capitalize()} {site.id}",
        }
        for key, site in sites.items()
    ]
    layers = [marker_layer("sites", markers, pickable=True)]
    return map_deck(positions, layers, size=size, basemap=basemap, dark=dark, sites=sites, markers=markers)
