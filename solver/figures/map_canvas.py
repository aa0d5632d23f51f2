"""What every map shares: the view that fits the sites, the basemap, and the marker shapes."""

import base64
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pydeck
from pydeck.types import String

from solver.figures.site_positions import Point, Positions, bounds

MARGIN_PIXELS = 34
TILE_PIXELS = 512
CLOSEST_ZOOM = 15.0

_SHAPES = {
    "customer": '<circle cx="32" cy="32" r="28"/>',
    "supplier": '<path d="M32 0 64 32 32 64 0 32z"/>',
    "dock": '<path d="M2 60V24L32 4l30 20v36H47V34H17v26zM21 38h22v6H21zM21 47h22v6H21z"/>',
    "arrow": '<path d="M58 32 8 56l12-24L8 8z"/>',
    "ring": '<circle cx="32" cy="32" r="27" fill="none" stroke="#000" stroke-width="7"/>',
}
_CELL = 72

CROWDED_SITES = 120
"""Above this, markers are dots, and only the highlighted truck's stops are numbered."""
ROOMY_PIXELS, TIGHT_PIXELS = 21, 16
NUDGE_ROUNDS = 12


def map_deck(
    positions: Positions,
    layers: Sequence[pydeck.Layer],
    *,
    size: tuple[int, int] = (640, 440),
    basemap: bool = True,
    dark: bool = False,
) -> pydeck.Deck:
    """Fits all sites into `size` pixels. Hovering shows a row's `title` and `detail`."""
    tooltip: Any = {"text": "{title}\n{detail}", "style": {"fontSize": "13px", "maxWidth": "360px"}}
    if positions.kind != "earth":
        plane = pydeck.View(type="OrthographicView", controller=True, flip_y=False)
        view = _fit_plane(positions, size)
        return pydeck.Deck(layers, views=[plane], initial_view_state=view, map_provider=None, tooltip=tooltip)
    streets = {"map_style": "dark" if dark else "light"} if basemap else {"map_provider": None}
    return pydeck.Deck(layers, initial_view_state=_fit_earth(positions, size), tooltip=tooltip, **streets)


def marker_layer(name: str, rows: Sequence[dict[str, Any]], **options: Any) -> pydeck.Layer:
    """Rows have a `position`, a `shape` (a site's kind, `arrow` or `ring`), a `colour` and a `size`."""
    cells = {
        shape: {"x": _CELL * index, "y": 0, "width": 64, "height": 64, "mask": True}
        for index, shape in enumerate(_SHAPES)
    }
    return pydeck.Layer(
        "IconLayer",
        list(rows),
        id=name,
        icon_atlas=String(_atlas()),
        icon_mapping=cells,
        get_icon="shape",
        get_position="position",
        get_color="colour",
        get_size="size",
        **options,
    )


def label_layer(name: str, rows: Sequence[dict[str, Any]], size: int, **options: Any) -> pydeck.Layer:
    """Each row has a `position`, a `text` and a `colour`."""
    return pydeck.Layer(
        "TextLayer",
        list(rows),
        id=name,
        get_position="position",
        get_text="text",
        get_color="colour",
        get_size=size,
        font_family=String("Arial, sans-serif"),
        font_weight=700,
        font_settings={"fontSize": 3 * size},
        character_set=String("auto"),
        **options,
    )


def screen_points(positions: Positions, size: tuple[int, int]) -> dict[str, Point]:
    """Where `map_deck` first draws each site, in pixels from the top left corner."""
    on_earth = positions.kind == "earth"
    flat = {site: (x, _mercator(y) if on_earth else y) for site, (x, y) in positions.points.items()}
    (west, south), (east, north) = bounds(flat.values())
    scale = _pixels_per_unit(east - west, north - south, size)
    return {
        site: (size[0] / 2 + scale * (x - (west + east) / 2), size[1] / 2 - scale * (y - (south + north) / 2))
        for site, (x, y) in flat.items()
    }


def heading_degrees(positions: Positions, start: Point, end: Point) -> float:
    """The direction from `start` to `end` on screen, anticlockwise from east."""
    rise = _mercator(end[1]) - _mercator(start[1]) if positions.kind == "earth" else end[1] - start[1]
    return math.degrees(math.atan2(rise, end[0] - start[0]))


def _atlas() -> str:
    cells = "".join(
        f'<g transform="translate({_CELL * index})">{shape}</g>'
        for index, shape in enumerate(_SHAPES.values())
    )
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="{_CELL * len(_SHAPES)}" height="64">{cells}</svg>'
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()


def _fit_earth(positions: Positions, size: tuple[int, int]) -> pydeck.ViewState:
    (west, south), (east, north) = bounds(positions.points.values())
    low, high = _mercator(south), _mercator(north)
    zoom = math.log2(_pixels_per_unit(east - west, high - low, size) * 360 / TILE_PIXELS)
    latitude = math.degrees(math.atan(math.sinh(math.radians((low + high) / 2))))
    return pydeck.ViewState(longitude=(west + east) / 2, latitude=latitude, zoom=min(zoom, CLOSEST_ZOOM))


def _fit_plane(positions: Positions, size: tuple[int, int]) -> pydeck.ViewState:
    (west, south), (east, north) = bounds(positions.points.values())
    zoom = math.log2(_pixels_per_unit(east - west, north - south, size))
    return pydeck.ViewState(target=[(west + east) / 2, (south + north) / 2, 0], zoom=zoom)


def _pixels_per_unit(width: float, height: float, size: tuple[int, int]) -> float:
    room_across, room_up = (max(pixels - 2 * MARGIN_PIXELS, 1) for pixels in size)
    return min(room_across / max(width, 1e-3), room_up / max(height, 1e-3))


def _mercator(latitude: float) -> float:
    """In degrees, so that it is on the same scale as longitude."""
    return math.degrees(math.asinh(math.tan(math.radians(max(-85.0, min(85.0, latitude))))))


class Spacing(NamedTuple):
    pixels: int
    """The size of a numbered marker."""
    nudges: dict[str, Point]
    """By site, in pixels. Never more than half a marker, so it covers its own spot at any zoom."""


def marker_spacing(positions: Positions, size: tuple[int, int], dock: str) -> Spacing:
    if not 1 < len(positions.points) <= CROWDED_SITES:
        return Spacing(ROOMY_PIXELS, {})
    on_screen = screen_points(positions, size)
    points = np.array(list(on_screen.values()))
    nearest = np.sort(np.linalg.norm(points[:, None] - points, axis=2))[:, 1]
    pixels = ROOMY_PIXELS if np.median(nearest) >= ROOMY_PIXELS else TIGHT_PIXELS
    nudges = np.zeros_like(points)
    for _ in range(NUDGE_ROUNDS):
        apart = (points + nudges)[:, None] - (points + nudges)
        distance = np.linalg.norm(apart, axis=2, keepdims=True).clip(min=1e-9)
        nudges += (0.4 * (pixels - distance).clip(min=0) * apart / distance).sum(axis=1)
        nudges /= (np.linalg.norm(nudges, axis=1, keepdims=True) / (pixels / 2)).clip(min=1)
        nudges[list(on_screen).index(dock)] = 0
    return Spacing(
        pixels, {site: (round(x), round(y)) for site, (x, y) in zip(on_screen, nudges, strict=True)}
    )
