"""Where the browser fetches a street map from."""

import base64
import json
import os

from solver.geography.extract import OSM_CREDIT

TILES_VARIABLE, DARK_TILES_VARIABLE = "CROSSDOCK_TILES", "CROSSDOCK_TILES_DARK"
_CARTO = "https://basemaps.cartocdn.com/gl/{}-gl-style/style.json"


def own_tiles(dark: bool) -> str:
    """The address that the user has set, if any."""
    return ((dark and os.environ.get(DARK_TILES_VARIABLE)) or os.environ.get(TILES_VARIABLE, "")).strip()


def tile_credits(dark: bool) -> list[str]:
    """A style of the user's own carries its own."""
    address = own_tiles(dark)
    return [OSM_CREDIT] * ("{z}" in address) if address else [OSM_CREDIT, "© CARTO"]


def tile_style(dark: bool) -> str:
    """The address of a style. One for picture tiles, with `{z}` in it, is wrapped in a style."""
    address = own_tiles(dark) or _CARTO.format("dark-matter" if dark else "positron")
    if "{z}" not in address:
        return address
    source = {"type": "raster", "tiles": [address], "tileSize": 256, "attribution": OSM_CREDIT}
    layer = {"id": "tiles", "type": "raster", "source": "tiles"}
    style = json.dumps({"version": 8, "sources": {"tiles": source}, "layers": [layer]})
    return "data:application/json;base64," + base64.b64encode(style.encode()).decode()
