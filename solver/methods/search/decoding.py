"""Reads a Plan out of the kernels' tables."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import astuple, replace
from itertools import pairwise

from solver.methods.search.catalogue import RETURNED
from solver.methods.search.kernels.layout import Array
from solver.methods.search.kernels.plan_records import RETURNS
from solver.methods.search.kernels.tables import DELIVERY, DUST, FIRST_ARRIVAL, NONE, PICKUP, STOCK_TRIP
from solver.methods.search.model import SearchModel
from solver.methods.search.state import State
from solver.plan.draft import Draft
from solver.plan.model import Break, Lot, Plan, Stop, Trip, TripKind, Truck, trip_name
from solver.timing.breaks import without_needless_breaks
from solver.timing.forward import Style, schedule


def plan_of(model: SearchModel, state: State, breaks: Array) -> Plan:
    """`state` must hold the times of its stops."""
    trips = dict(_arrivals(model, state)) | dict(_driven_trips(model, state))
    trips = _named(model, state, trips)
    plan = Plan(tuple(trips.values()), _lots(model, state, trips), model.start.pins)
    if model.rules["breaks"]:
        plan = replace(plan, breaks=_breaks(model, state, trips, breaks))
        plan = without_needless_breaks(model.case, plan, model.request.now)
    return _with_real_times(model, plan)


def _breaks(model: SearchModel, state: State, trips: dict[int, Trip], listed: Array) -> tuple[Break, ...]:
    firsts = enumerate(state["trucks"]["first"].tolist())
    trucks = {
        truck_id: truck for truck_id, first in firsts if first != NONE and (truck := trips[first].truck)
    }
    past = (rest for rest in model.given.breaks if rest.truck in trucks.values())
    new = (Break(*trucks[truck_id], _clean(start)) for truck_id, start in listed.tolist())
    return tuple(sorted((*past, *new), key=astuple))


def _with_real_times(model: SearchModel, plan: Plan) -> Plan:
    """To the kernels a closed leg takes years, which also holds up whatever waits for that truck."""
    case, dock = model.case, model.case.dock.id
    legs = (leg for trip in plan.trips for leg in pairwise((dock, *trip.sites, dock)))
    if not any(math.isinf(case.leg(*leg)[0]) for leg in legs):
        return plan
    every_trip = frozenset(plan.trip)
    return schedule(Draft(case, plan, model.request.now), Style(every_trip, every_trip))


def _at_door(model: SearchModel, trip: Trip, record: Array) -> Trip:
    if record["handled"] <= DUST:
        return trip
    door = None if record["door"] == NONE else model.catalogue.doors[record["door"]].id
    return replace(trip, door=door, door_start=_clean(record["door_start"]))


def _arrivals(model: SearchModel, state: State) -> Iterator[tuple[int, Trip]]:
    for trip_id, arrival in enumerate(model.catalogue.arrivals, FIRST_ARRIVAL):
        record, booked = state["trips"][trip_id], None
        if arrival.latest is not None:
            just_in_time = record["door_start"] - model.case.settings.yard_min
            booked = _clean(max(record["back"], min(record["latest_arrival"], just_in_time)))
        yield trip_id, _at_door(model, Trip(arrival.id, "arrival", arrives=booked), record)


def _driven_trips(model: SearchModel, state: State) -> Iterator[tuple[int, Trip]]:
    names = model.catalogue.site_names
    following, sites, starts = (state["stops"][column].tolist() for column in ("next", "site", "start"))
    returns = state["stops"]["bulk"][:, RETURNS].tolist()
    for truck, trip_id in _used_trucks(model, state):
        while trip_id != NONE:
            record, stops, stop_id = state["trips"][trip_id], [], following[trip_id]
            while stop_id != trip_id:
                stops.append(Stop(names[sites[stop_id]], _clean(starts[stop_id]), _clean(returns[stop_id])))
                stop_id = following[stop_id]
            kind: TripKind = "delivery" if record["kind"] == DELIVERY else "pickup"
            trip = _at_door(model, Trip("", kind, *truck, _clean(record["depart"]), tuple(stops)), record)
            if record["departed"]:
                given = model.given.trips[record["given"]]
                trip = replace(trip, depart=given.depart, stops=given.stops)
            yield trip_id, trip
            trip_id = int(record["after"])


def _used_trucks(model: SearchModel, state: State) -> Iterator[tuple[Truck, int]]:
    """Each with its first trip. With no start plan to keep to, trucks are numbered from 1."""
    used: Counter[str] = Counter()
    keeps_numbers = model.start.trips or model.start.pins or model.catalogue.close_to.trips
    for (vehicle, number), first in zip(
        model.catalogue.trucks, state["trucks"]["first"].tolist(), strict=True
    ):
        if first != NONE:
            used[vehicle] += 1
            yield (vehicle, number if keeps_numbers else used[vehicle]), first


def _named(model: SearchModel, state: State, trips: dict[int, Trip]) -> dict[int, Trip]:
    """A given trip keeps its id on its own truck, and anywhere if it is pinned."""
    pinned = {pin.trip for pin in model.start.pins}
    names = {trip_id: trip.id for trip_id, trip in trips.items() if trip.id}
    for trip_id, trip in trips.items():
        if not trip.id and (number := state["trips"]["given"][trip_id]) != NONE:
            given = model.given.trips[number]
            if given.id in pinned or (model.request.now is not None and given.truck == trip.truck):
                names[trip_id] = given.id
    taken = {*names.values(), *pinned, *model.case.arrival}
    for trip_id, trip in trips.items():
        turn = 1
        while trip_id not in names and trip.truck:
            if (name := trip_name(trip.truck, trip.kind, turn)) not in taken:
                names[trip_id] = name
                taken.add(name)
            turn += 1
    return {trip_id: replace(trip, id=names[trip_id]) for trip_id, trip in trips.items()}


def _lots(model: SearchModel, state: State, trips: dict[int, Trip]) -> tuple[Lot, ...]:
    catalogue, table = model.catalogue, state["lots"][state["lots"]["order"] != NONE]
    ends = state["stops"]["trip"][table["stop"]].tolist()
    quantities: dict[tuple[str, str, str, str], float] = defaultdict(float)
    columns = (table[name].tolist() for name in ("order", "stock", "quantity"))
    for demand, stock, quantity, end in zip(*columns, ends, strict=True):
        if catalogue.demands[demand].product is RETURNED:
            continue
        inbound = "" if end[PICKUP] == STOCK_TRIP else trips[end[PICKUP]].id
        source = catalogue.stocks[stock].source
        quantities[catalogue.demands[demand].order.id, source, inbound, trips[end[DELIVERY]].id] += quantity
    return tuple(
        Lot(order, source, inbound or None, outbound, _clean(quantity))
        for (order, source, inbound, outbound), quantity in sorted(quantities.items())
    )


def _clean(value: float) -> float:
    """Drops rounding dust, and nothing more."""
    rounded = round(float(value), 6)
    return rounded + 0.0 if abs(rounded - value) < 1e-10 else float(value)
