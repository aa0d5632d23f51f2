"""The lines that trips follow along the roads, and the form in which they are kept."""

import hashlib
import math
from contextlib import suppress
from itertools import pairwise

from solver.case.model import Case
from solver.geography.extract import LonLat
from solver.plan import route
from solver.plan.model import Plan, Trip
from solver.roads.table import points_of

Shapes = dict[str, list[LonLat]]
"""By trip id."""
KeptLines = dict[str, str]
"""By `line_keys`, as text. Empty text stands for a trip that has no road."""


def trip_points(case: Case, plan: Plan) -> dict[str, list[LonLat]]:
    """Where each trip calls, from the dock on."""
    point = dict(zip(case.site, points_of(case.sites), strict=True))
    return {trip.id: [point[site] for site in route.calls(case, trip)] for trip in _driven(case, plan)}


def line_keys(case: Case, plan: Plan) -> dict[str, str]:
    """A trip's key holds its places and the km between them, so a line never outlives a move or a new map."""
    keys = {}
    for trip in _driven(case, plan):
        calls = route.calls(case, trip)
        places = [f"{case.site[site].lon},{case.site[site].lat}" for site in calls]
        lengths = [f"{case.leg(*leg)[1]:.2f}" for leg in pairwise(calls)]
        keys[trip.id] = hashlib.sha256(" ".join(places + lengths).encode()).hexdigest()[:20]
    return keys


def lines_to_keep(keys: dict[str, str], shapes: Shapes) -> KeptLines:
    return {
        key: " ".join(f"{lon:.5f},{lat:.5f}" for lon, lat in shapes.get(trip, ()))
        for trip, key in keys.items()
    }


def kept_shapes(keys: dict[str, str], lines: KeptLines) -> Shapes:
    """A damaged line is left out, so its trip is drawn straight."""
    shapes = {}
    for trip, key in keys.items():
        with suppress(ValueError):
            pairs = (pair.split(",") for pair in lines.get(key, "").split())
            line = [(float(lon), float(lat)) for lon, lat in pairs]
            if len(line) > 1 and all(math.isfinite(lon + lat) for lon, lat in line):
                shapes[trip] = line
    return shapes


def _driven(case: Case, plan: Plan) -> list[Trip]:
    return [trip for trip in plan.trips if trip.stops and all(site in case.site for site in trip.sites)]
