"""Every plan of a very small case, by enumeration. Times come from the timing program."""

from collections import Counter
from dataclasses import replace
from itertools import combinations_with_replacement, islice, permutations, product

from solver.plan.evaluation import evaluate
from solver.plan.model import Lot, Plan, Stop, Trip, trip_name
from solver.timing.best_times import best_times

RULES_ON_GOODS = {"supply", "quantity", "split", "capacity", "weight", "chilled", "access"}


def all_plans(case, most=400):
    """The evaluation of each choice of lots, routes, doors and sequences that can be timed within the rules.

    None if there are more than `most` choices, or if they cannot be listed: quantities are fractional, or
    several crews could share the work in ways that an order of jobs does not settle.
    """
    crews = case.settings.crews
    if any(order.product not in case.whole_products for order in case.orders):
        return None
    if crews is not None and crews > 1 and not 0 < len(case.doors) <= crews:
        return None
    choices = list(islice(_choices(case), most + 1))
    if len(choices) > most:
        return None
    return [evaluate(case, timed) for plan in choices if (timed := best_times(case, plan)) is not None]


def _choices(case):
    possible = _possible_trips(case)
    for shares in product(*(_shares(case, order, possible) for order in case.orders)):
        lots = tuple(lot for share in shares for lot in share)
        stops = _stops(case, lots)
        if not all(possible[name][3] in (None, *stops) for name in stops):
            continue
        for routes in product(*map(permutations, stops.values())):
            trips = [Trip(name, "arrival") for name, load in case.arrival_load.items() if load]
            for name, route in zip(stops, routes, strict=True):
                kind, truck, turn, _ = possible[name]
                # The timing program reads the order of a truck's trips from their departures.
                depart = turn + 100.0 * (kind == "delivery")
                trips.append(Trip(name, kind, *truck, depart, tuple(Stop(site, 0.0) for site in route)))
            plan = Plan(tuple(trips), lots)
            untimed = evaluate(case, plan)
            if any(violation.rule in RULES_ON_GOODS for violation in untimed.violations):
                break
            yield from _at_the_dock(case, plan, untimed.timeline)


def _possible_trips(case):
    """By id: the kind, truck and turn, and the trip that the truck must have made before."""
    return {
        trip_name(truck, kind, turn): (
            kind,
            truck,
            turn,
            trip_name(truck, kind, turn - 1) if turn > 1 else None,
        )
        for vehicle in case.vehicles
        for truck in ((vehicle.id, number + 1) for number in range(vehicle.count))
        for kind in ("pickup", "delivery")
        for turn in range(1, vehicle.trips_allowed(kind) + 1)
    }


def _shares(case, order, possible):
    """Every way to deal out an order's units among paths."""
    pickups, deliveries = ([n for n in possible if possible[n][0] == kind] for kind in ("pickup", "delivery"))
    paths = [
        (source, inbound, outbound)
        for source in case.sources_for(order)
        for inbound in ([None] if source == case.dock.id else [source] if source in case.arrival else pickups)
        for outbound in deliveries
    ]
    return [
        [Lot(order.id, *path, float(quantity)) for path, quantity in Counter(units).items()]
        for count in range(int(order.quantity) + 1)
        if count >= order.least_quantity
        for units in combinations_with_replacement(paths, count)
    ]


def _stops(case, lots):
    stops = {}
    for lot in lots:
        stops.setdefault(lot.outbound, set()).add(case.order[lot.order].customer)
        if lot.inbound is not None and lot.inbound not in case.arrival:
            stops.setdefault(lot.inbound, set()).add(lot.source)
    return {name: sorted(sites) for name, sites in stops.items()}


def _at_the_dock(case, plan, timeline):
    """Every choice of doors, with every order of work that makes a difference."""
    jobs = [trip for trip in plan.trips if timeline.trips[trip.id].handled_load]
    must_precede = {(item.lot.inbound, item.lot.outbound) for item in timeline.lots}
    must_precede |= {
        (a.id, b.id) for a in jobs for b in jobs if a.truck and a.truck == b.truck and a.depart < b.depart
    }
    orders = [
        names
        for names in permutations(job.id for job in jobs)
        if not any((later, name) in must_precede for n, name in enumerate(names) for later in names[n + 1 :])
    ]
    options = ([d.id for d in case.doors if d.serves(job.kind)] if case.doors else [None] for job in jobs)
    for doors in product(*options):
        door_of = dict(zip((job.id for job in jobs), doors, strict=True))
        distinct = {_queues(case, names, door_of): names for names in orders}
        for names in distinct.values():
            trips = (
                replace(trip, door=door_of[trip.id], door_start=float(names.index(trip.id)))
                if trip.id in door_of
                else trip
                for trip in plan.trips
            )
            yield Plan(tuple(trips), plan.lots)


def _queues(case, names, door_of):
    if case.settings.crews == 1:
        return names
    return tuple(tuple(name for name in names if door_of[name] == door.id) for door in case.doors)
