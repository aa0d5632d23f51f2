"""What the built-in background adds to a page: making it, and painting it in a browser."""

import json
import os
import tempfile
import time
from pathlib import Path

from dashboard.charts import asset_text
from sample_data import SAMPLES
from solver import load_case
from solver.figures.ground import ground_data
from solver.figures.map_canvas import frame_of
from solver.figures.site_positions import Positions, site_positions
from solver.geography import backdrop, outlines, towns
from solver.geography.extract import MAPS_VARIABLE, open_extract
from solver.geography.streets import prepare_streets
from tests.benchmarks.report import print_table, verdict
from tests.support.browser import running_browser

SIZE, TARGET_SECONDS = (830, 735), 0.3
"""The Plan page's map in a window of 1920 by 1080."""
PAINT = """([text, [west, south, east, north], [width, height]]) => {
  const began = performance.now()
  const pen = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d")
  const pixel = (x, y) => [(width * (x - west)) / (east - west), (height * (north - y)) / (north - south)]
  const view = { width, height, em: 14, family: "sans-serif", pixel, reach: () => 10 }
  const ground = new Ground(JSON.parse(text), { ...view, kmAPixel: (111.2 * (north - south)) / height })
  ground.paintLand(pen)
  ground.paintSiteNames(pen)
  ground.paintTownNames(pen)
  pen.getImageData(0, 0, 1, 1)
  return (performance.now() - began) / 1000
}"""


def add_arguments(parser):
    parser.add_argument(
        "--map", type=Path, metavar="FILE", help="also draw the whole of this .osm.pbf extract"
    )


def run(options):
    cases = {name: load_case(name) for name in list(SAMPLES)[: 1 if options.quick else None]}
    maps = {name: (case.site, site_positions(case)) for name, case in cases.items() if case.dock.lat}
    with tempfile.TemporaryDirectory() as folder, running_browser() as browser:
        os.environ[MAPS_VARIABLE] = folder
        if options.map:
            prepare_streets(extract := open_extract(options.map))
            maps[extract.name] = {}, Positions("earth", {"a": extract.bounds[:2], "b": extract.bounds[2:]})
        # The index is made once on each machine, in the background.
        towns.towns_within((0, 0, 0, 0))
        page = browser.new_page()
        page.add_script_tag(content=asset_text("map/ground.js"))
        rows = [_row(page, name, *drawn) for name, drawn in maps.items()]
    headings = [
        "map",
        "kB",
        "first after a start (s)",
        "again (s)",
        "painting (s)",
        "at most (s)",
        "under 0.3 s",
    ]
    print_table("The background's cost to a page", headings, rows)


def _row(page, name, sites, positions):
    for kept in (backdrop._world, backdrop._streets, outlines.world_lines, towns._all_towns):
        kept.cache_clear()
    view, seconds = frame_of(positions, SIZE, sites).view, []
    for _ in ("first", "again"):
        began = time.perf_counter()
        text = json.dumps(ground_data(sites, positions, view, SIZE[0], dark=False, on_roads=False))
        seconds.append(time.perf_counter() - began)
    painting = page.evaluate(PAINT, [text, view, SIZE])
    most = seconds[0] + painting
    return [name, len(text) // 1000, *seconds, float(painting), most, verdict(most < TARGET_SECONDS)]
