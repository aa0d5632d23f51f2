"""Why an order cannot be served in what is left of the day."""

import math

from solver.case.payload import Payload, misfits
from solver.case.rows import Order
from solver.editing.places import fleet
from solver.plan.begun import trip_has_begun
from solver.plan.draft import Draft
from solver.plan.model import Truck
from solver.plan.violation import TOLERANCE
from solver.wording import clock, counted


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
        and not misfits(vehicle, Payload.of(product, 0.0), site)
    ]
    if not suitable:
        return f"no truck may take {product.label} to {site.label}"
    free = {truck: time for truck in suitable if (time := _free_from(draft, truck)) is not None}
    if not free:
        return "every truck that could take it is out, or has begun its last trip"
    load, room = order.least_quantity * product.size, max(case.vehicle[kind].capacity for kind, _ in free)
    if load > room + TOLERANCE and not settings.split_deliveries:
        return f"the largest truck that is still free takes {counted(room, settings.unit)}"
    out, home = case.leg(case.dock.id, site.id)[0], case.leg(site.id, case.dock.id)[0]
    if math.isinf(out + home):
        return None
    there = {
        truck: time + settings.load_min + out / case.vehicle[truck[0]].speed_factor
        for truck, time in free.items()
    }
    if site.closes is not None and (soonest := min(there.values())) > site.closes + TOLERANCE:
        return f"{site.label} closes at {clock(site.closes)}, and a free truck needs until {clock(soonest)}"
    returns = [
        (time + site.service_min + home / vehicle.speed_factor, case.vehicle_hours(vehicle)[1])
        for vehicle, time in ((case.vehicle[kind], time) for (kind, _), time in there.items())
    ]
    back, end = min(returns, key=lambda pair: pair[0] - pair[1])
    if back > end + TOLERANCE:
        return f"a truck sent there would be back at {clock(back)}, and its day ends at {clock(end)}"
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
