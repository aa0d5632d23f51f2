"""A small day with a valid plan, for editing, replanning and stress tests.

    lorry   arrives 06:00, unloads at R 06:00-06:10
    van 1   loads at S 06:10-06:20, serves a (10 km east) 06:30 and b (20 km east) 06:45, back 07:10
    van 2   loads at S 06:20-06:30, serves c (30 km north) 07:00, back 07:35
    van 3   is idle

Each customer takes 2 pallets and 5 minutes. A km takes a minute and costs 1; a van costs 100.
"""

from solver.plan.draft import Draft
from solver.plan.model import Lot, Plan, Trip
from tests.support.cases import arrival, customer, door, make_case, order, vehicle
from tests.support.worked import stops

VAN_1, VAN_2, VAN_3 = ("van", 1), ("van", 2), ("van", 3)


def small_day(*rows, now=None, pins=(), vans=3, capacity=6, max_trips=1, **settings):
    case = make_case(
        customer("a", 10, service_min=5),
        customer("b", 20, service_min=5),
        customer("c", 0, 30, service_min=5),
        *(order(site, 2, id=site, source="lorry") for site in "abc"),
        arrival("lorry", 360),
        vehicle(
            "van", capacity, count=vans, role="delivery", fixed_cost=100, cost_per_km=1, max_trips=max_trips
        ),
        door("R", "receiving"),
        door("S", "shipping"),
        *rows,
        **{"start": 360, "unload_min": 10, "load_min": 10} | settings,
    )
    trips = (
        Trip("lorry", "arrival", door="R", door_start=360),
        Trip("van-1", "delivery", *VAN_1, 380, stops(a=390, b=405), "S", 370),
        Trip("van-2", "delivery", *VAN_2, 390, stops(c=420), "S", 380),
    )
    carriers = {"a": "van-1", "b": "van-1", "c": "van-2"}
    lots = tuple(Lot(site, "lorry", "lorry", trip, 2) for site, trip in carriers.items())
    return Draft(case, Plan(trips, lots, tuple(pins)), now)


def broken_rules(draft):
    return {violation.rule for violation in draft.evaluation.violations}
