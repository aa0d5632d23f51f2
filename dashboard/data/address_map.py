"""The map on which matches are reviewed, and a site is put where the planner points."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import pydeck
import streamlit as st

from dashboard import state
from dashboard.charts import show_ground
from dashboard.data.address_work import Unplaced
from dashboard.window import window_size
from solver.figures.map_canvas import label_layer, map_deck, marker_layer
from solver.figures.palette import ACCENT, WARNING, page_colours, rgba
from solver.figures.site_positions import Positions, bounds
from solver.geography.address_match import KM_PER_DEGREE
from solver.geography.extract import OSM_CREDIT, LonLat
from solver.geography.towns import TOWNS_CREDIT

HEIGHT = 400
CELLS = 44
"""A map reports only the thing that was clicked, so unseen squares lie over it, this many each way."""
REACH_KM = {"given": 0.4, "house": 0.4, "street": 0.8, "town": 3.0}


def show_matches_map(
    sites: Sequence[Unplaced],
    site: Unplaced | None,
    placed: Sequence[LonLat],
    point: Callable[[LonLat], None],
) -> None:
    """Frames the candidates of `site`, or else every site. `placed` has those that the files place."""
    markers = [_marker(at, ACCENT, 8, "A site with coordinates") for at in placed] + [
        _marker(best.point, ACCENT if each.is_settled else WARNING, 12, each.name, best.label)
        for each in sites
        if each.match and (best := each.match.best)
    ]
    if not markers:
        st.info("The map appears once a site has a position.", icon=":material/map:")
        return
    candidates = site.match.candidates if site and site.match else ()
    framed = [c.point for c in candidates if c.level == candidates[0].level]
    reach = REACH_KM[candidates[0].level] if candidates else REACH_KM["house"]
    corners = _around(framed or [marker["position"] for marker in markers], reach)
    size = round(0.48 * max(window_size()[0] - 360, 600)), HEIGHT
    ink = page_colours(state.is_dark())[0]
    rings = [_marker(c.point, ink, 28, c.label, c.level) | {"shape": "ring"} for c in candidates]
    numbers = [ring | {"text": str(number)} for number, ring in enumerate(rings, 1)]
    layers = [
        marker_layer("matches", markers, pickable=True),
        marker_layer("candidates", rings),
        label_layer("numbers", numbers, 14, get_pixel_offset=[0, -24]),
    ]
    positions = Positions("earth", dict(zip("ab", corners, strict=True)))
    layers = [_squares(corners), *layers] if site else layers
    deck = map_deck(positions, layers, size=size, basemap=state.shows_streets(), dark=state.is_dark())
    key = f"data-address-map-{hash((site and site.key, corners, candidates))}"

    def on_select() -> None:
        for clicked in st.session_state.get(key, {}).get("selection", {}).get("objects", {}).values():
            if site and clicked:
                point((clicked[0]["position"][0], clicked[0]["position"][1]))

    with st.container(key="data-address-map", gap=None):
        st.pydeck_chart(deck, height=HEIGHT, key=key, on_select=on_select)
        show_ground(deck, "data-address-map")
    st.caption(f":blue[●] settled · :orange[●] to decide · Places: {OSM_CREDIT}, {TOWNS_CREDIT}")


def _marker(at: LonLat, colour: str, size: int, title: str, detail: str = "") -> dict[str, Any]:
    look = {"shape": "customer", "colour": rgba(colour), "size": size}
    return {"position": at, "title": title, "detail": detail} | look


def _around(points: Sequence[LonLat], km: float) -> tuple[LonLat, LonLat]:
    (west, south), (east, north) = bounds(points)
    up = km / KM_PER_DEGREE
    across = up / max(math.cos(math.radians(south)), 0.1)
    return (west - across, south - up), (east + across, north + up)


def _squares(corners: tuple[LonLat, LonLat]) -> pydeck.Layer:
    (west, south), (east, north) = corners
    lon, lat = (west + east) / 2, (south + north) / 2
    squeeze = max(math.cos(math.radians(lat)), 0.1)
    step = 1.5 * max(north - south, (east - west) * squeeze) / CELLS
    offsets = [step * (n - (CELLS - 1) / 2) for n in range(CELLS)]
    rows = [
        {"position": (round(lon + x / squeeze, 5), round(lat + y, 5)), "title": "Put it here", "detail": ""}
        for x in offsets
        for y in offsets
    ]
    return pydeck.Layer(
        "ScatterplotLayer",
        rows,
        id="squares",
        get_position="position",
        # Wide enough to leave no gap at the corners.
        get_radius=0.72 * step * KM_PER_DEGREE * 1000,
        get_fill_color=[128, 128, 128, 1],
        pickable=True,
    )
