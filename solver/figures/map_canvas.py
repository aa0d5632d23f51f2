"""What every map shares: the view that fits the sites, the basemap, and the marker shapes."""

import base64
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pydeck
from pydeck.bindings.json_tools import serialize
from pydeck.types import String

from solver.case.rows import Site
from solver.figures.ground import far_suppliers, ground_data
from solver.figures.site_positions import Point, Positions, bounds
from solver.figures.tiles import tile_style
from solver.geography.towns import Bounds

MARGIN_PIXELS = 38
TILE_PIXELS = 512
CLOSEST_ZOOM = 15.0

_SHAPES = {
    "customer": "M4 32a28 28 0 0 1 56 0a28 28 0 0 1 -56 0z",
    "supplier": "M32 0 64 32 32 64 0 32z",
    "dock": "M2 60V24L32 4l30 20v36H47V34H17v26zM21 38h22v6H21zM21 47h22v6H21z",
    "arrow": "M58 32 8 56l12-24L8 8z",
    "ring": "M2 32a30 30 0 0 1 60 0a30 30 0 0 1 -60 0zM9 32a23 23 0 0 0 46 0a23 23 0 0 0 -46 0z",
}
_CELL = 72
_HOVER = ("title", "detail")

CROWDED_SITES = 120
"""Above this, markers are dots, and only the highlighted truck's stops are numbered."""
ROOMY_PIXELS, TIGHT_PIXELS = 21, 16
NUDGE_ROUNDS = 12


class MapDeck(pydeck.Deck):
    # A slot, which keeps it out of the deck's own JSON.
    __slots__ = ("ground",)
    ground: dict[str, Any]
    """The backdrop and the names, which the page paints below and above the layers."""

    def to_json(self) -> str:
        return serialize(self, compact=True)

    def still(self) -> dict[str, Any]:
        """What a browser needs to paint the first view on a plain canvas."""
        layers = [
            {
                "rows": [{key: row[key] for key in row if key not in _HOVER} for row in layer.data],
                "dashed": hasattr(layer, "get_dash_array"),
                "textSize": layer.get_size if layer.type == "TextLayer" else None,
            }
            for layer in self.layers
        ]
        return {"view": vars(self.initial_view_state), "layers": layers, "shapes": _SHAPES}


class Frame(NamedTuple):
    """A map's first view. On the earth, north is in Mercator's degrees."""

    middle: Point
    scale: float
    """Pixels to a unit."""
    size: tuple[int, int]
    on_earth: bool

    def pixel(self, point: Point) -> Point:
        east, north = point[0], _mercator(point[1]) if self.on_earth else point[1]
        across, up = self.scale * (east - self.middle[0]), self.scale * (north - self.middle[1])
        return self.size[0] / 2 + across, self.size[1] / 2 - up

    @property
    def view(self) -> Bounds:
        (x, y), (across, up) = self.middle, (pixels / self.scale / 2 for pixels in self.size)
        south, north = map(_latitude if self.on_earth else float, (y - up, y + up))
        return x - across, south, x + across, north


def frame_of(positions: Positions, size: tuple[int, int], sites: Mapping[str, Site] | None = None) -> Frame:
    """Fits the positions into `size` pixels, but for the far suppliers among `sites`."""
    on_earth, far = positions.kind == "earth", far_suppliers(sites or {}, positions)
    flat = [
        (x, _mercator(y) if on_earth else y) for key, (x, y) in positions.points.items() if key not in far
    ]
    (west, south), (east, north) = bounds(flat)
    scale = _pixels_per_unit(east - west, north - south, size)
    scale = min(scale, 2**CLOSEST_ZOOM * TILE_PIXELS / 360) if on_earth else scale
    return Frame(((west + east) / 2, (south + north) / 2), scale, size, on_earth)


def map_deck(
    positions: Positions,
    layers: Sequence[pydeck.Layer],
    *,
    size: tuple[int, int] = (640, 440),
    basemap: bool = True,
    dark: bool = False,
    sites: Mapping[str, Site] | None = None,
    markers: Sequence[Mapping[str, Any]] = (),
    on_roads: bool = False,
) -> MapDeck:
    """Hovering shows a row's `title` and `detail`. `sites` are named; `markers` are in their order."""
    tooltip: Any = {"text": "{title}\n{detail}"}
    frame = frame_of(positions, size, sites)
    x, y = frame.middle
    if frame.on_earth:
        zoom = math.log2(frame.scale * 360 / TILE_PIXELS)
        view = pydeck.ViewState(longitude=x, latitude=_latitude(y), zoom=zoom, max_pitch=0)
        deck = MapDeck(layers, initial_view_state=view, map_provider=None, tooltip=tooltip)
    else:
        plane = pydeck.View(type="OrthographicView", controller=True, flip_y=False)
        view = pydeck.ViewState(target=[x, y, 0], zoom=math.log2(frame.scale))
        deck = MapDeck(layers, views=[plane], initial_view_state=view, map_provider=None, tooltip=tooltip)
    deck.ground = ground_data(sites or {}, positions, frame.view, size[0], dark=dark, on_roads=on_roads)
    for site, marker in zip(deck.ground["sites"], markers, strict=True):
        site |= {"reach": marker["size"] / 2, "nudge": marker.get("nudge")}
    if basemap and frame.on_earth:
        deck.map_style = deck.ground["tiles"] = tile_style(dark)
    return deck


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


def screen_points(
    positions: Positions, size: tuple[int, int], sites: Mapping[str, Site] | None = None
) -> dict[str, Point]:
    """Where `map_deck` first draws each site, in pixels from the top left corner."""
    frame = frame_of(positions, size, sites)
    return {site: frame.pixel(point) for site, point in positions.points.items()}


def heading_degrees(positions: Positions, start: Point, end: Point) -> float:
    """The direction from `start` to `end` on screen, anticlockwise from east."""
    rise = _mercator(end[1]) - _mercator(start[1]) if positions.kind == "earth" else end[1] - start[1]
    return math.degrees(math.atan2(rise, end[0] - start[0]))


def _atlas() -> str:
    cells = "".join(
        f'<path transform="translate({_CELL * index})" d="{shape}"/>'
        for index, shape in enumerate(_SHAPES.values())
    )
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="{_CELL * len(_SHAPES)}" height="64">{cells}</svg>'
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()


def _pixels_per_unit(width: float, height: float, size: tuple[int, int]) -> float:
    room_across, room_up = (max(pixels - 2 * MARGIN_PIXELS, 1) for pixels in size)
    return min(room_across / max(width, 1e-3), room_up / max(height, 1e-3))


def _mercator(latitude: float) -> float:
    """In degrees, so that it is on the same scale as longitude."""
    return math.degrees(math.asinh(math.tan(math.radians(max(-85.0, min(85.0, latitude))))))


def _latitude(mercator: float) -> float:
    return math.degrees(math.atan(math.sinh(math.radians(mercator))))


class Spacing(NamedTuple):
    pixels: int
    """The size of a numbered marker."""
    nudges: dict[str, Point]
    """By site, in pixels. Never more than half a marker, so it covers its own spot at any zoom."""


def marker_spacing(on_screen: Mapping[str, Point], dock: str) -> Spacing:
    if not 1 < len(on_screen) <= CROWDED_SITES:
        return Spacing(ROOMY_PIXELS, {})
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
