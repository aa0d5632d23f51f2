"""Own routes: how long a sheet of 1,000 stops takes to read and price, and how its price compares."""

import time
from dataclasses import replace
from random import Random

from sample_data.generators.large import large_dock_with_plan
from solver.files.plans.routes import read_routes
from solver.plan.evaluation import evaluate
from solver.studies.own_routes import priced_routes
from tests.benchmarks.report import print_table, progress, verdict
from tests.support.cases import customer, make_case, order, vehicle
from tests.support.route_sheets import bare_sheet

TARGET_S = 3.0
STOPS_A_TRUCK = 20


def run(options):
    rows = []
    for name, case, sheet, plan in days(40 if options.quick else 1000):
        progress(name)
        began, used = time.perf_counter(), time.process_time()
        stops = read_routes(sheet, "routes.csv", case)
        priced = priced_routes(case, stops)
        took, used = time.perf_counter() - began, time.process_time() - used
        source = plan and evaluate(case, plan).measures["cost"]
        figures = [priced.measures["cost"], source, len(priced.evaluation.violations)]
        rows.append([name, len(stops), len(case.orders), *figures, took, used, verdict(took < TARGET_S)])
    headings = ["generated case", "stops", "orders", "cost", "cost of the sheet's source", "rules broken"]
    title = "A sheet of trucks and sites, read and priced"
    print_table(title, [*headings, "took s", "processor s", f"target {TARGET_S:g} s"], rows)


def days(stops):
    yield "deliveries", *deliveries(stops, None), None
    yield "deliveries, many too late", *deliveries(stops, 300), None
    case, plan = large_dock_with_plan(stops)
    yield "dock with pickups and doors", case, bare_sheet(plan), plan
    outbound = replace(plan, trips=tuple(trip for trip in plan.trips if trip.kind == "delivery"))
    yield "the same, pickups left open", case, bare_sheet(outbound), plan


def deliveries(stops, closes):
    dice = Random(0)
    shops = [
        customer(f"s{n}", dice.uniform(-20, 20), dice.uniform(-20, 20), service_min=5, closes=closes)
        for n in range(stops)
    ]
    fleet = vehicle("van", 3 * STOPS_A_TRUCK, count=stops // STOPS_A_TRUCK, cost_per_km=1)
    case = make_case(*shops, *(order(shop.id, dice.randint(1, 3)) for shop in shops), fleet)
    lines = [f"van {n // STOPS_A_TRUCK + 1},{shop.id}" for n, shop in enumerate(shops)]
    return case, "\n".join(["truck,site", *lines]).encode()
