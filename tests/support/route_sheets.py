"""Route sheets made from plans, and priced."""

from collections import defaultdict

from solver.files.plans.routes import read_routes
from solver.studies.own_routes import priced_routes
from tests.support.spreadsheets import csv_bytes


def rotas(plan):
    """For each truck, the sites of each of its trips in turn."""
    found = defaultdict(list)
    for trip in sorted((trip for trip in plan.trips if trip.truck), key=lambda trip: trip.depart):
        found[trip.truck].append(trip.sites)
    return dict(found)


def bare_sheet(plan):
    rows = [
        [f"{vehicle} {number}", turn, site]
        for (vehicle, number), trips in rotas(plan).items()
        for turn, sites in enumerate(trips, start=1)
        for site in sites
    ]
    return csv_bytes([["truck", "trip", "site"], *rows])


def priced(case, content, name="routes.csv"):
    return priced_routes(
        case, read_routes(content.encode() if isinstance(content, str) else content, name, case)
    )
