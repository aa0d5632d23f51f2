"""The plan as GeoJSON (RFC 7946): a line for each trip and a point for each site."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from solver.case.model import Case
from solver.case.rows import Site
from solver.figures.ground import positions_note
from solver.figures.tables import stop_rows, trips_by_truck, truck_name
from solver.files.plans.json_form import json_bytes
from solver.geography.extract import OSM_CREDIT
from solver.plan import route
from solver.plan.timeline import TripFigures
from solver.result import Result
from solver.wording import clock

Shapes = Mapping[str, Sequence[tuple[float, float]]]
"""By trip id, its line along the roads as (lon, lat)."""


def geojson_bytes(case: Case, result: Result, shapes: Shapes, marks: Sequence[str]) -> bytes:
    trips = trips_by_truck(result.evaluation.timeline)
    visits = defaultdict(list)
    for row in (row for figures in trips for row in stop_rows(case, figures)):
        visit = {key: row[key] for key in ("trip", "stop", "load", "goods")}
        visit |= {"returns": row["returns"]} if row["returns"] else {}
        visits[row["site"]].append(visit | {"starts": clock(row["starts"])})
    features = [
        *(_trip_feature(case, figures, shapes.get(figures.trip.id)) for figures in trips),
        *(_site_feature(site, visits[site.id]) for site in case.sites),
    ]
    # Map tools show a feature's properties, and nothing of the collection's.
    for feature in features if marks else ():
        feature["properties"]["marks"] = " ".join(marks)
    placed = [(site.lon, site.lat) for site in case.sites if site.lon is not None and site.lat is not None]
    for feature in features if (note := positions_note(placed)) else ():
        feature["properties"]["note"] = note
    head = {"type": "FeatureCollection", "status": result.status, "marks": list(marks)}
    return json_bytes(head | {"features": features})


def _trip_feature(
    case: Case, figures: TripFigures, road: Sequence[tuple[float, float]] | None
) -> dict[str, Any]:
    trip, calls = figures.trip, (case.site[site] for site in route.calls(case, figures.trip))
    line = road or [(site.lon, site.lat) for site in calls if site.lon is not None and site.lat is not None]
    properties = {
        "trip": trip.id,
        "kind": trip.kind,
        "truck": truck_name(figures),
        "door": trip.door,
        "departs": clock(trip.depart or 0),
        "back": None if route.is_one_way(case, trip) else clock(figures.back),
        "stops": list(trip.sites),
        "load": figures.load,
        "km": round(figures.km, 3),
        "co2_kg": round(figures.co2_kg, 3),
        "follows_roads": bool(road),
    }
    properties |= {"attribution": OSM_CREDIT} if road else {}
    return _feature({"type": "LineString", "coordinates": line} if len(line) > 1 else None, properties)


def _site_feature(site: Site, visits: list[dict[str, Any]]) -> dict[str, Any]:
    point = None if site.lat is None else {"type": "Point", "coordinates": (site.lon, site.lat)}
    return _feature(point, {"site": site.id, "name": site.label, "kind": site.kind, "visits": visits})


def _feature(geometry: dict[str, Any] | None, properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "geometry": geometry, "properties": properties}
