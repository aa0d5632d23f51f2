"""Roads with no server: from a map file to a plan along its roads, and a large travel table."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random

import numpy as np
import osmium

from solver import load_case, load_plan
from solver.files.cases.write import write_case
from solver.geography.extract import MAPS_VARIABLE
from solver.roads.graph import missing_engine
from tests.benchmarks.report import print_table, progress, verdict
from tests.support.cases import customer, dock, make_case, order, vehicle
from tests.support.command import CROSSDOCK

TARGET_S = 30.0
STREETS = ("primary", "secondary", "tertiary", "residential")
# Run in a process of its own, so that the peak is this command's alone.
MEASURED = """import resource, subprocess, sys
status = subprocess.run(sys.argv[1:], stdout=sys.stderr).returncode
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(status)"""


def add_arguments(parser):
    parser.add_argument("--map", type=Path, required=True, metavar="FILE", help="an .osm.pbf extract")


def run(options):
    if problem := missing_engine():
        sys.exit(str(problem))
    few, many, seconds = (10, 30, 1) if options.quick else (100, 1000, 10)
    places = street_places(options.map)
    progress("Compiling the search, if this Python has not yet")
    crossdock("solve", "tehran_small", "--iterations", 2000)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        os.environ[MAPS_VARIABLE] = str(folder / "maps")
        show_plan(options.map, generated_case(places, few), seconds, folder)
        show_table(options.map, generated_case(places, many), folder)


def show_plan(map_file, case, seconds, folder):
    source, plan, lines = folder / "few.json", folder / "plan.json", folder / "plan.geojson"
    write_case(case, source)
    rows = []
    for graph in ("built in this run", "already built"):
        progress(f"A plan, with the graph {graph}")
        outs = "--out", plan, "--out", lines
        took, peak = crossdock("solve", source, "--map", map_file, "--seconds", seconds, *outs)
        shapes = [feature["geometry"] for feature in json.loads(lines.read_text())["features"]]
        routes = [shape["coordinates"] for shape in shapes if shape["type"] == "LineString"]
        served = {site for trip in load_plan(plan).trips for site in trip.sites}
        found = [len(served), len(routes), sum(map(len, routes))]
        rows.append([graph, *found, took, peak, verdict(took < TARGET_S)])
    title = f"From {map_file.name} to a plan of {len(case.sites)} generated sites, with {seconds} s of search"
    headings = [
        "graph",
        "shops served",
        "routes",
        "their points",
        "took s",
        "peak MB",
        f"target {TARGET_S:g} s",
    ]
    print_table(title, headings, rows)


def show_table(map_file, case, folder):
    progress("A large table")
    write_case(case, folder / "many.json")
    took, peak = crossdock("convert", folder / "many.json", folder / "timed.json", "--map", map_file)
    minutes = load_case(folder / "timed.json").legs.minutes
    row = [len(case.sites), minutes.size - len(minutes), int(np.isinf(minutes).sum()), took, peak]
    headings = ["generated sites", "legs", "legs with no road", "took s", "peak MB"]
    print_table("A travel table, worked out and written by `crossdock convert`", headings, [row])


def crossdock(*arguments):
    """Its seconds and its peak memory in MB. A plan that breaks a rule ends the benchmark."""
    began = time.perf_counter()
    command = [sys.executable, "-c", MEASURED, *CROSSDOCK, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return time.perf_counter() - began, int(done.stdout) // (2**20 if sys.platform == "darwin" else 2**10)


def street_places(map_file):
    ways = osmium.FileProcessor(map_file).with_locations().with_filter(osmium.filter.KeyFilter("highway"))
    streets = (
        way for way in ways if way.is_way() and way.tags["highway"] in STREETS and "maxweight" not in way.tags
    )
    return sorted({(node.lon, node.lat) for way in streets for node in way.nodes if node.location.valid()})


def generated_case(places, count):
    """Shops on the map's streets, with the dock at the most central place. One with no road goes short."""
    dice = Random(0)
    drawn = dice.sample(places, count)
    centre = np.median(drawn, axis=0)
    (lon, lat), *others = sorted(drawn, key=lambda place: np.hypot(*(place - centre)))
    shops = [customer(f"s{n}", lon=x, lat=y, service_min=5) for n, (x, y) in enumerate(others)]
    orders = [order(shop.id, dice.randint(1, 3), shortage_cost=1000.0) for shop in shops]
    fleet = vehicle("truck", 24, count=count // 8 + 1, cost_per_km=1, height_m=3.4, gross_weight_kg=12_000.0)
    return make_case(dock(lon=lon, lat=lat), *shops, *orders, fleet)
