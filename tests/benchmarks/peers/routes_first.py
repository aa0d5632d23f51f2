"""The usual way to plan a dock: route each side with a router, and hand out the doors afterwards.

A router knows nothing of queues at the doors, so a planner would try a few allowances for them, and try the
wanted windows as hard ones. This tries them all, gives the best its best times, and keeps the best plan.
"""

import math
from collections import Counter, defaultdict
from dataclasses import replace

from solver import evaluate
from solver.plan.evaluation import rank
from solver.timing.best_times import best_times
from tests.benchmarks.peers import peer
from tests.benchmarks.peers.problem import Visit, delivery_visits, routing_problem
from tests.benchmarks.peers.schedule import Schedule

# Shares of the time that loading everything takes, allowed for queueing.
QUEUE_ALLOWANCES = (0.0, 0.5, 1.0)
RETIMED_PLANS = 2


def routes_first(case, seconds, seed):
    """The evaluation of the best plan. Each of up to eight runs of PyVRP gets `seconds`."""
    has_wishes = any(site.wanted_until is not None for site in case.sites)
    plans = [plan for punctual in {False, has_wishes} for plan in _plans(case, punctual, seconds, seed)]
    plans.sort(key=lambda plan: rank(case, evaluate(case, plan)))
    plans += [best_times(case, plan, seconds=seconds) or plan for plan in plans[:RETIMED_PLANS]]
    return min((evaluate(case, plan) for plan in plans), key=lambda evaluation: rank(case, evaluation))


def _plans(case, punctual, seconds, seed):
    def routed(kind, visits):
        visits = [_punctual(case, visit) for visit in visits] if punctual else visits
        return peer("pyvrp")(routing_problem(case, kind, visits), seconds, seed) if visits else []

    pickups = routed("pickup", _pickup_visits(case))
    for allowance in dict.fromkeys(share * _loading_min(case) for share in QUEUE_ALLOWANCES):
        schedule = Schedule(case, pickups)
        visits = delivery_visits(case, schedule.release_of)
        visits = [replace(visit, release=visit.release + _crossing_min(case) + allowance) for visit in visits]
        yield schedule.plan(routed("delivery", visits))


def _punctual(case, visit):
    site = case.site[visit.site]
    return (
        visit
        if site.wanted_until is None
        else replace(visit, opens=site.wanted_from, closes=site.wanted_until)
    )


def _largest(case, kind):
    return max(vehicle.capacity for vehicle in case.vehicles if vehicle.trips_allowed(kind))


def _crossing_min(case):
    """From release until a full truck is loaded, with no queue."""
    settings = case.settings
    return settings.transfer_min + settings.load_min + settings.load_min_per_unit * _largest(case, "delivery")


def _loading_min(case):
    """How long the shipping doors take to load everything; 0 where doors never run out."""
    settings, doors = case.settings, sum(door.serves("delivery") for door in case.doors)
    load = sum(order.quantity * case.product[order.product].size for order in case.orders)
    trips = math.ceil(load / _largest(case, "delivery"))
    minutes = trips * (settings.load_min + settings.changeover_min) + load * settings.load_min_per_unit
    return minutes / doors if doors else 0.0


def _pickup_visits(case):
    """What the orders need, from the nearest supplier that has it, in loads that fit a truck."""
    left, wanted = dict(case.supplied), defaultdict(Counter)
    for order in case.orders:
        needed = order.quantity
        for source in sorted(case.sources_for(order), key=lambda source: _km_away(case, source)):
            taken = min(needed, left.get((source, order.product), math.inf))
            left[source, order.product] = left.get((source, order.product), math.inf) - taken
            needed -= taken
            if taken and source in case.site and source != case.dock.id:
                wanted[source][order.product] += taken
    return [
        visit for source, goods in wanted.items() for visit in _truckloads(case, case.site[source], goods)
    ]


def _km_away(case, source):
    return case.leg(case.dock.id, source)[1] if source in case.site else 0.0


def _truckloads(case, site, goods):
    capacity, aboard, load = _largest(case, "pickup"), {}, 0.0
    for product, quantity in goods.items():
        size = case.product[product].size
        while quantity * size > capacity - load:
            fits = math.floor((capacity - load) / size)
            yield Visit(site.id, aboard | {product: fits}, load + fits * size, site.opens, site.closes)
            quantity, aboard, load = quantity - fits, {}, 0.0
        aboard[product], load = quantity, load + quantity * size
    yield Visit(site.id, aboard, load, site.opens, site.closes)
