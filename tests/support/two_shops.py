"""Two shops on a 30, 40, 50 km triangle, with routes laid by hand."""

import html
import re

from solver.plan.evaluation import evaluate
from solver.plan.model import Lot, Plan, Stop, Trip
from solver.result import Result
from tests.support.cases import customer, dock, make_case, order, vehicle


def shops(capacity=10, closes=None, name="Two shops"):
    return make_case(
        dock(x=0, y=0),
        customer("a", x=30, y=0),
        customer("b", x=30, y=40, closes=closes),
        order("a", 4, id="a"),
        order("b", 4, id="b"),
        vehicle("van", capacity, count=2, fixed_cost=20, cost_per_km=1, co2_kg_per_km=0.5),
        speed_kmh=60,
        name=name,
    )


def routed(case, *routes):
    trips, lots = [], []
    for number, route in enumerate(routes, start=1):
        now, here, stops = 0, "dock", []
        for site in route:
            now, here = now + case.leg(here, site)[0], site
            stops.append(Stop(site, now))
            lots.append(Lot(site, "dock", None, f"t{number}", 4))
        trips.append(Trip(f"t{number}", "delivery", "van", number, 0, tuple(stops), door_start=0))
    plan = Plan(tuple(trips), tuple(lots))
    return Result(plan, evaluate(case, plan))


def words(page):
    return " ".join(
        html.unescape(re.sub(r"<style>.*</style>|<[^>]+>", " ", page.decode(), flags=re.S)).split()
    )
