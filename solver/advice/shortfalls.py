"""Why a plan leaves an order short, as far as the plan itself shows."""

import math
from collections import defaultdict

from solver.case.model import Case
from solver.case.rows import Order, Site, Vehicle
from solver.plan.evaluation import Evaluation
from solver.plan.summary import shortage_reason
from solver.plan.timeline import Timeline
from solver.plan.violation import TOLERANCE
from solver.proofs.best_case import BestCase, direct_drives
from solver.proofs.proof import carriers
from solver.wording import apart, clock, duration, percent


def shortfall_reasons(case: Case, evaluation: Evaluation) -> dict[str, str]:
    """By the id of each order that is not delivered in full."""
    left = defaultdict(float, _held(case))
    for item in evaluation.timeline.lots:
        left[item.lot.source, item.product.id] -= item.lot.quantity
    best = BestCase(case, direct_drives)
    return {
        order.id: _reason(best, evaluation.timeline, order, left)
        for order in case.orders
        if evaluation.delivered[order.id] < order.quantity - TOLERANCE
    }


def _held(case: Case) -> dict[tuple[str, str], float]:
    return case.held if case.settings.cover_spoilage else case.supplied


def _reason(best: BestCase, timeline: Timeline, order: Order, left: dict[tuple[str, str], float]) -> str:
    case = best.case
    product, site = case.product[order.product], case.site[order.customer]
    stocks = [(source, product.id) for source in case.sources_for(order)]
    if all(stock in _held(case) and left[stock] <= TOLERANCE for stock in stocks):
        return f"The supply of {product.label} is used up."
    fleet = carriers(case, "delivery", site, [product])
    if not fleet:
        return _no_truck(case, site, product.kept_at)
    if reason := _out_of_reach(best, site, order, fleet):
        return reason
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


def _no_truck(case: Case, site: Site, kept_at: str) -> str:
    if carriers(case, "delivery", site, ()):
        truck = "chilled delivery truck" if kept_at == "chilled" else f"delivery truck with {kept_at} space"
        return f"No {truck} may call at {site.label}."
    needs = f", which needs {' and '.join(site.needs)}" * bool(site.needs)
    return f"No delivery truck may call at {site.label}{needs}."


def _out_of_reach(best: BestCase, site: Site, order: Order, fleet: list[Vehicle]) -> str | None:
    """By the direct legs, with the dock and a truck to itself."""
    case, service = best.case, site.service_min
    options = [(truck.hours, best.delivery(site, order, truck, 0.0, service)) for truck in fleet]
    if not (options := [(hours, option) for hours, option in options if math.isfinite(option.back)]):
        return None
    earliest = min(option.arrive for _, option in options)
    if not (windows := case.start_windows(site, service)):
        return f"{site.label} has no window that its service fits."
    if (last := max(last for _, last in windows)) + TOLERANCE < earliest:
        closes, soonest = apart(clock, last, earliest)
        closing = (
            f"{site.label} closes at" if last == site.closes else f"Service at {site.label} must start by"
        )
        return f"{closing} {closes}; straight from the dock it is {soonest}."
    if all(option.driving > hours.max_driving_min + TOLERANCE for hours, option in options):
        driving = duration(min(option.driving for _, option in options))
        return (
            f"Going straight to {site.label} means {driving} of driving, which is more than a driver may do."
        )
    if all(option.shift > hours.max_shift_min + TOLERANCE for hours, option in options):
        shift = duration(min(option.shift for _, option in options))
        return f"Going straight to {site.label} means a shift of {shift}, which is more than a driver may do."
    freshness, floor = max(option.freshness for _, option in options), case.freshness_floor(order)
    if freshness < floor - TOLERANCE:
        left, needed = apart(percent, max(0.0, freshness), floor)
        state = f"{left} fresh; it needs {needed}" if freshness > 0 else "with no shelf life left"
        return f"Even straight from the dock it would arrive {state}."
    longest = case.settings.max_dwell_min
    if longest is not None and all(option.dwell > longest + TOLERANCE for _, option in options):
        return f"Its goods cannot cross the dock and be loaded in the {duration(longest)} allowed."
    return None


def _has_room(case: Case, timeline: Timeline, vehicle: Vehicle, order: Order, kind: str) -> bool:
    trips = [t for t in timeline.trips.values() if t.trip.kind == kind and t.trip.vehicle == vehicle.id]
    if len(trips) < vehicle.count * vehicle.trips_allowed(kind):
        return True
    product = case.product[order.product]
    least = 1.0 if product.id in case.whole_products else 1e-3
    takes = case.bulk[order.id].items()
    return any(
        all(trip.bulk[limit] + least * each <= vehicle.limits[limit] + TOLERANCE for limit, each in takes)
        for trip in trips
    )
