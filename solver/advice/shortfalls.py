"""Why a plan leaves an order short, as far as the plan itself shows."""

from collections import defaultdict

from solver.case.model import Case
from solver.case.rows import Order, Vehicle
from solver.plan.evaluation import Evaluation
from solver.plan.summary import shortage_reason
from solver.plan.timeline import Timeline
from solver.plan.violation import TOLERANCE
from solver.proofs.proof import carriers
from solver.wording import apart, clock


def shortfall_reasons(case: Case, evaluation: Evaluation) -> dict[str, str]:
    """By the id of each order that is not delivered in full."""
    left = defaultdict(float, case.supplied)
    for item in evaluation.timeline.lots:
        left[item.lot.source, item.product.id] -= item.lot.quantity
    return {
        order.id: _reason(case, evaluation.timeline, order, left)
        for order in case.orders
        if evaluation.delivered[order.id] < order.quantity - TOLERANCE
    }


def _reason(case: Case, timeline: Timeline, order: Order, left: dict[tuple[str, str], float]) -> str:
    product, site = case.product[order.product], case.site[order.customer]
    stocks = [(source, product.id) for source in case.sources_for(order)]
    if all(stock in case.supplied and left[stock] <= TOLERANCE for stock in stocks):
        return f"The supply of {product.label} is used up."
    fleet = carriers(case, "delivery", site, [product])
    if not fleet:
        return f"No {'chilled ' * product.needs_chilled}delivery truck may call at {site.label}."
    drive = case.leg(case.dock.id, site.id)[0]
    earliest = min(case.vehicle_hours(vehicle)[0] + drive / vehicle.speed_factor for vehicle in fleet)
    if site.closes is not None and site.closes + TOLERANCE < earliest < float("inf"):
        closes, soonest = apart(clock, site.closes, earliest)
        return f"{site.label} closes at {closes}; straight from the dock it is {soonest}."
    if not any(_has_room(case, timeline, vehicle, order, "delivery") for vehicle in fleet):
        return "Every truck that could carry it is full, and has no trip to spare."
    sources = [case.site.get(source) for source in case.sources_for(order)]
    suppliers = [source for source in sources if source and source.kind == "supplier"]
    fetchers = [
        vehicle for supplier in suppliers for vehicle in carriers(case, "pickup", supplier, [product])
    ]
    if suppliers == sources and not any(_has_room(case, timeline, v, order, "pickup") for v in fetchers):
        return "No truck that could fetch it has room, or a trip to spare."
    return shortage_reason(case)


def _has_room(case: Case, timeline: Timeline, vehicle: Vehicle, order: Order, kind: str) -> bool:
    trips = [t for t in timeline.trips.values() if t.trip.kind == kind and t.trip.vehicle == vehicle.id]
    if len(trips) < vehicle.count * vehicle.trips_allowed(kind):
        return True
    product = case.product[order.product]
    least = 1.0 if product.id in case.whole_products else 1e-3
    most_kg = vehicle.max_weight_kg or float("inf")
    return any(
        trip.load + least * product.size <= vehicle.capacity + TOLERANCE
        and trip.weight_kg + least * product.weight_kg <= most_kg + TOLERANCE
        for trip in trips
    )
