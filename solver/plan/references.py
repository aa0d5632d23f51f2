"""Sets aside the parts of a plan that name things the case does not have, so the rest can be judged."""

import math
from dataclasses import replace

from solver.case.model import Case
from solver.plan.model import Break, Lot, Plan, Trip, Truck, truck_label
from solver.plan.violation import Violation
from solver.wording import truck_phrase


def usable_part(case: Case, plan: Plan) -> tuple[Plan, list[Violation]]:
    violations = []
    trips: dict[str, Trip] = {}
    for trip in plan.trips:
        fault = "has the id of another trip" if trip.id in trips else _trip_fault(case, trip)
        if fault:
            violations.append(Violation("plan", f"Trip {trip.id} {fault}.", trip=trip.id))
        else:
            trips[trip.id] = trip
    lots = []
    for lot in plan.lots:
        if fault := _lot_fault(case, trips, lot):
            violations.append(Violation("plan", f"A lot of order {lot.order} {fault}.", order=lot.order))
        else:
            lots.append(lot)
    working, breaks = {trip.truck for trip in trips.values()}, []
    for rest in plan.breaks:
        if fault := _break_fault(case, working, rest):
            violations.append(
                Violation("break", f"A break of {truck_phrase(truck_label(rest.truck))} {fault}.")
            )
        else:
            breaks.append(rest)
    return replace(plan, trips=tuple(trips.values()), lots=tuple(lots), breaks=tuple(breaks)), violations


def _break_fault(case: Case, working: set[Truck | None], rest: Break) -> str | None:
    if not math.isfinite(rest.start):
        return "has a time that is not a number"
    if rest.truck not in working:
        return "lies outside any shift, since that truck makes no trip"
    return None if case.vehicle[rest.vehicle].hours.break_min else "has no length, since break_min is not set"


def _trip_fault(case: Case, trip: Trip) -> str | None:
    # No comparison with NaN is true, so such a time would pass every rule.
    times = (trip.depart, trip.door_start, trip.arrives, *(stop.start for stop in trip.stops))
    if not all(time is None or math.isfinite(time) for time in times):
        return "has a time that is not a number"
    if not all(0 <= stop.returns < math.inf for stop in trip.stops):
        return "has returns that are not a load of 0 or more"
    if trip.kind == "arrival":
        if trip.id not in case.arrival:
            return "is not one of the case's arrivals"
        return (
            "is an arrival, which has no truck of ours and no stops" if trip.vehicle or trip.stops else None
        )
    if trip.vehicle not in case.vehicle:
        return f"uses the vehicle type {trip.vehicle}, which the case does not have"
    if trip.number is None or trip.depart is None:
        return "lacks its truck's number or its departure time"
    for site in trip.sites:
        if site not in case.site:
            return f"stops at {site}, which the case does not have"
    return None


def _lot_fault(case: Case, trips: dict[str, Trip], lot: Lot) -> str | None:
    if lot.order not in case.order:
        return "is for an order that the case does not have"
    if not 0 < lot.quantity < math.inf:
        return "has no positive quantity"
    outbound = trips.get(lot.outbound)
    if outbound is None or outbound.kind != "delivery":
        return f"leaves on {lot.outbound}, which is not a usable delivery trip"
    customer = case.site[case.order[lot.order].customer]
    if customer.id not in outbound.sites:
        return f"leaves on trip {outbound.id}, which does not stop at {customer.label}"
    if lot.source == case.dock.id:
        return None if lot.inbound is None else "is stock, so it cannot have an inbound trip"
    inbound = trips.get(lot.inbound) if lot.inbound is not None else None
    if inbound is None or inbound.kind == "delivery":
        return f"comes from {case.source_label(lot.source)} without a usable inbound trip"
    if lot.source not in (inbound.sites if inbound.kind == "pickup" else (inbound.id,)):
        return (
            f"comes in on trip {inbound.id}, which does not bring goods from {case.source_label(lot.source)}"
        )
    return None
