"""Orders that a plan leaves short, and putting them on a trip by hand."""

import math
from collections import defaultdict
from dataclasses import replace

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.rows import Order
from solver.editing.edits import best_places, check_open
from solver.editing.labels import site_label
from solver.editing.moves import Place, Visit, merged_lots, new_trip, with_stop_moved, with_trips
from solver.editing.places import open_places
from solver.editing.retiming import polished, quickly_timed
from solver.plan.draft import Draft
from solver.plan.model import Lot, Stop, Trip, TripKind
from solver.plan.violation import TOLERANCE


def unplanned_orders(draft: Draft) -> dict[str, list[tuple[Order, float]]]:
    """By customer, each order that is not delivered in full, with the quantity that it lacks."""
    found = defaultdict(list)
    for order in draft.case.orders:
        if (lacking := order.quantity - draft.evaluation.delivered[order.id]) > TOLERANCE:
            found[order.customer].append((order, lacking))
    return dict(found)


def plan_orders(draft: Draft, customer: str, place: Place) -> Draft:
    """Put what a customer lacks on a trip, as far as there are goods, and have those goods fetched."""
    case, before = draft.case, draft.plan
    wanted, name = unplanned_orders(draft).get(customer), site_label(case, customer)
    if not wanted:
        raise InputError(Problem(f"{name} has no unplanned order."))
    check_open(draft, "delivery", customer, place)
    draft, outbound = _with_delivery_stop(draft, customer, place)
    lots = list(draft.plan.lots)
    for order, lacking in wanted:
        # Goods that come to the dock anyway go first.
        for source in sorted(case.sources_for(order), key=lambda source: _is_supplier(case, source)):
            quantity = min(lacking, _left(case, lots, source, order.product))
            if order.product in case.whole_products:
                quantity = math.ceil(quantity - TOLERANCE)
            if quantity > TOLERANCE and (fetched := _with_source(draft, source)):
                draft, inbound = fetched
                lots.append(Lot(order.id, source, inbound, outbound, quantity))
                lacking -= quantity
    if len(lots) == len(draft.plan.lots):
        message = f"The goods for {name} have run out, or no truck is free to fetch them."
        raise InputError(Problem(message, "Add supply or a truck on the Data page, or re-optimise."))
    changed = {trip.id for trip in draft.plan.trips if trip != before.trip.get(trip.id)} | {outbound}
    added = lots[len(draft.plan.lots) :]
    changed |= {lot.inbound for lot in added if lot.inbound and _is_supplier(case, lot.source)}
    draft = replace(draft, plan=replace(draft.plan, lots=merged_lots(lots)))
    draft = quickly_timed(draft, {name for name in changed if name})
    for trip in [trip for trip in draft.plan.trips if trip.kind == "pickup"]:
        for site in trip.sites:
            if trip.id not in before.trip or site not in before.trip[trip.id].sites:
                others = (each.draft for each in best_places(draft, Visit(trip.id, site), 1))
                draft = min([draft, *others], key=lambda option: option.rank)
    return polished(draft)


def _with_delivery_stop(draft: Draft, customer: str, place: Place) -> tuple[Draft, str]:
    """The customer's stop on this trip goes to the place. So does one elsewhere, if splits are off."""
    case, plan = draft.case, draft.plan
    is_open = {each.trip for each in open_places(draft, "delivery", customer)}
    visits = [trip for trip in plan.trips if customer in trip.sites]
    for trip in sorted(visits, key=lambda trip: trip.id != place.trip):
        if trip.id == place.trip or (trip.id in is_open and not case.settings.split_deliveries):
            moved, name = with_stop_moved(draft, Visit(trip.id, customer), place)
            return replace(draft, plan=moved), name
    takes_returns = not visits and case.vehicle[place.truck[0]].takes_returns
    return _with_stop(draft, "delivery", customer, place, case.site[customer].returns * takes_returns)


def _with_stop(
    draft: Draft, kind: TripKind, site: str, place: Place, returns: float = 0.0
) -> tuple[Draft, str]:
    trip = draft.plan.trip[place.trip] if place.trip else new_trip(draft, place.truck, kind)
    stops = list(trip.stops)
    stops.insert(place.position, Stop(site, trip.depart or 0.0, returns))
    return replace(draft, plan=with_trips(draft.plan, [replace(trip, stops=tuple(stops))])), trip.id


def _with_source(draft: Draft, source: str) -> tuple[Draft, str | None] | None:
    """The draft with a trip that brings goods from the source, and that trip. None if there can be none."""
    case, plan = draft.case, draft.plan
    if source == case.dock.id:
        return draft, None
    if source in case.arrival:
        trip = plan.trip.get(source, Trip(source, "arrival"))
        return replace(draft, plan=with_trips(plan, [trip])), source
    places = open_places(draft, "pickup", source)
    for place in places:
        if place.trip and source in plan.trip[place.trip].sites:
            return draft, place.trip
    return _with_stop(draft, "pickup", source, places[0]) if places else None


def _left(case: Case, lots: list[Lot], source: str, product: str) -> float:
    held = (case.held if case.settings.cover_spoilage else case.supplied).get((source, product), math.inf)
    drawn = (lot for lot in lots if lot.source == source and lot.order in case.order)
    return held - sum(lot.quantity for lot in drawn if case.order[lot.order].product == product)


def _is_supplier(case: Case, source: str) -> bool:
    return source in case.site and case.site[source].kind == "supplier"
