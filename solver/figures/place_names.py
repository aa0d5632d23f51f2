"""Sites' names on a map, each on a side of its marker where it covers no other name or marker."""

import statistics
from collections.abc import Sequence
from typing import Any

import pydeck

from solver.case.rows import Site
from solver.figures.map_canvas import label_layer, screen_points
from solver.figures.palette import page_colours, rgba
from solver.figures.site_positions import Point, Positions
from solver.wording import short_names

Box = tuple[float, float, float, float]
"""Left, top, right and bottom, in pixels."""

MOST_NAMED, MOST_NAMED_BY_ID = 30, 15
LONGEST_NAME = 30
LEAST_SHARE_NAMED = {"dock": 1.0, "supplier": 0.6, "customer": 0.85}
LETTER_PIXELS, LINE_PIXELS, MARKER_PIXELS = 6.2, 14, 13


def name_layer(
    sites: Sequence[Site], positions: Positions, size: tuple[int, int], dark: bool
) -> pydeck.Layer:
    """Sites of one kind are named only if most of them can be: a few stray names are just clutter."""
    ink, paper = page_colours(dark)
    on_screen, reach = screen_points(positions, size), MARKER_PIXELS - 3
    taken = [(x - reach, y - reach, x + reach, y + reach) for x, y in on_screen.values()]
    middle = statistics.fmean(y for _, y in on_screen.values())
    short = short_names((site.label for site in sites), LONGEST_NAME)
    rows: list[dict[str, Any]] = []
    for kind in LEAST_SHARE_NAMED:
        named = [site for site in sites if site.kind == kind]
        most = MOST_NAMED if any(site.name for site in named) else MOST_NAMED_BY_ID
        boxes, placed = list(taken), []
        for site in named if len(named) <= most else ():
            text = short[site.label]
            # Routes run towards the other sites, so the far side is tried first.
            down = 1 if on_screen[site.id][1] > middle else -1
            if offset := _claim_room(on_screen[site.id], LETTER_PIXELS * len(text), down, boxes, size):
                placed.append({"position": positions.points[site.id], "text": text, "offset": offset})
        if len(placed) >= LEAST_SHARE_NAMED[kind] * len(named):
            taken, rows = boxes, rows + [row | {"colour": rgba(ink, 0.85)} for row in placed]
    backing = {"background": True, "get_background_color": rgba(paper, 0.75), "background_padding": [2, 1]}
    return label_layer("names", rows, size=11, get_pixel_offset="offset", **backing)


def _claim_room(
    marker: Point, width: float, down: int, taken: list[Box], size: tuple[int, int]
) -> Point | None:
    """The name's offset from its marker. Its box is added to `taken`."""
    aside, away = MARKER_PIXELS + 2 + width / 2, down * (MARKER_PIXELS + 2 + LINE_PIXELS / 2)
    inside = min(max(marker[0], width / 2 + 4), size[0] - width / 2 - 4) - marker[0]
    for across, below in ((inside, away), (inside, -away), (aside, 0), (-aside, 0)):
        x, y = marker[0] + across, marker[1] + below
        box = (x - width / 2, y - LINE_PIXELS / 2, x + width / 2, y + LINE_PIXELS / 2)
        on_map = min(box) >= 0 and box[2] <= size[0] and box[3] <= size[1]
        if on_map and not any(_overlap(box, other) for other in taken):
            taken.append(box)
            return round(across), round(below)
    return None


def _overlap(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]
