"""Why an order cannot be served in what is left of the day."""

import math

from solver.case.payload import Payload, room_for
from solver.case.rows import Order
from solver.editing.places import fleet
from solver.plan.begun import trip_has_begun
from solver.plan.draft import Draft
from solver.plan.model import Truck
from solver.plan.violation import TOLERANCE
from solver.timing.road import Way
from solver.wording import clock, counted, duration


def unserved_orders(draft: Draft) -> list[str]:
    """A sentence for each order that a replan has left short, or serves only by breaking a rule there."""
    case, evaluation = draft.case, draft.evaluation
    begun = {lot.order for lot in draft.plan.lots if _has_begun(draft, lot.outbound)}
    broken_trips = {broken.trip for broken in evaluation.violations} - {None}
    in_trouble = {lot.order for lot in draft.plan.lots if lot.outbound in broken_trips}
    lines = []
    for order in case.orders:
        is_short = evaluation.delivered.get(order.id, 0.0) < order.least_quantity - TOLERANCE
        reason = (is_short or order.id in in_trouble) and order.id not in begun and obstacle(draft, order)
        if reason or is_short:
            reason = reason or "the search found no room for it on the trips that have not begun"
            lines.append(f"Order {order.id} is not served within the rules: {reason}.")
    return lines


def obstacle(draft: Draft, order: Order) -> str | None:
    """What stops even a truck that is sent straight there with this order alone."""
    case = draft.case
    site, product, settings = case.site[order.customer], case.product[order.product], case.settings
    suitable = [
        truck
        for truck in fleet(case)
        if (vehicle := case.vehicle[truck[0]]).trips_allowed("delivery")
        and vehicle.may_carry(product)
        and vehicle.may_call_at(site)
    ]
    if not suitable:
        return f"no truck may take {product.label} to {site.label}"
    free = {truck: time for truck in suitable if (time := _free_from(draft, truck)) is not None}
    if not free:
        return "every truck that could take it is out, or has begun its last trip"
    if 1 - case.lost_beforehand(order, _freshest(draft, order)) < case.freshness_floor(order) - TOLERANCE:
        return "its goods are already too old"
    rooms = {
        truck: room_for(product, case.vehicle[truck[0]], Payload(), site, case.bulk[order.id])
        for truck in free
    }
    if not settings.split_deliveries:
        free = {
            truck: time for truck, time in free.items() if order.least_quantity <= rooms[truck] + TOLERANCE
        }
    if not free:
        room = max(rooms.values()) * product.size
        return f"the largest truck that is still free takes {counted(room, settings.unit)}"
    hindrances = [_hindrance(draft, truck, time, order) for truck, time in free.items()]
    return None if None in hindrances else max(filter(None, hindrances))[2]


def _freshest(draft: Draft, order: Order) -> str:
    return min(draft.case.sources_for(order), key=lambda source: draft.case.lost_beforehand(order, source))


def _hindrance(draft: Draft, truck: Truck, free: float, order: Order) -> tuple[int, float, str] | None:
    """How many checks the truck passes, how nearly it passes the next, and why it fails that."""
    case = draft.case
    vehicle, site, roads = case.vehicle[truck[0]], case.site[order.customer], case.road_clock
    out, home = case.leg(case.dock.id, site.id)[0], case.leg(site.id, case.dock.id)[0]
    if math.isinf(out if vehicle.one_way else out + home):
        return None
    way = Way.of(case, vehicle, {site.id: 0.0})
    there = way.first_start(0, roads.arrive(free + case.settings.load_min, way.drives[0]))
    if there > (closes := way.last_start(0)) + TOLERANCE:
        shuts = "must be reached by" if case.settings.windows_bound == "end" else "closes at"
        return 0, -there, f"{site.label} {shuts} {clock(closes)}, and a free truck needs until {clock(there)}"
    back, end = roads.arrive(there + way.services[0], way.drives[1]), case.vehicle_hours(vehicle)[1]
    if back > end + TOLERANCE:
        reason = f"a truck sent there would be back at {clock(back)}, and its day ends at {clock(end)}"
        return 1, end - back, reason
    begun = [t for t in draft.evaluation.timeline.trucks.get(truck, ()) if trip_has_begun(t.trip, draft.now)]
    least_driving = sum(way.drives) * roads.least_factor
    shift = least_driving + case.settings.load_min + way.services[0]
    if begun:
        shift = back - draft.evaluation.shifts[truck].begins
    for does, minutes, most in (
        ("drive for", least_driving + sum(t.driving_min for t in begun), vehicle.hours.max_driving_min),
        ("have a shift of", shift, vehicle.hours.max_shift_min),
    ):
        if minutes > most + TOLERANCE:
            limit = f"at least {duration(minutes)}, and the limit is {duration(most)}"
            return 2, most - minutes, f"a driver sent there would {does} {limit}"
    return None


def _has_begun(draft: Draft, trip: str) -> bool:
    return trip in draft.plan.trip and trip_has_begun(draft.plan.trip[trip], draft.now)


def _free_from(draft: Draft, truck: Truck) -> float | None:
    """When it can start loading for a further delivery trip, if it may make one."""
    vehicle, rota = draft.case.vehicle[truck[0]], draft.evaluation.timeline.trucks.get(truck, ())
    begun = [figures for figures in rota if trip_has_begun(figures.trip, draft.now)]
    made = sum(figures.trip.kind == "delivery" for figures in begun)
    if truck in draft.out or made >= vehicle.trips_allowed("delivery"):
        return None
    backs = (figures.back + draft.late_back.get(figures.trip.id, 0.0) for figures in begun)
    return max(draft.case.vehicle_hours(vehicle)[0], draft.now or 0.0, *backs)
