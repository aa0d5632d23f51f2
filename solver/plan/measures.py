"""The measures and cost parts of a plan, and what each objective and limit refers to."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import partial
from statistics import fmean

from solver.case.model import Case
from solver.case.rows import Vehicle
from solver.case.settings import Settings
from solver.plan.floor import floor_levels
from solver.plan.shifts import Shift
from solver.plan.timeline import Timeline, TripFigures
from solver.plan.violation import TOLERANCE
from solver.wording import AS_TYPED, apart, measured


@dataclass(frozen=True)
class Measure:
    key: str
    label: str
    unit: str
    objective: str | None = None
    limit: str | None = None
    """The setting that bounds it."""
    more_is_better: bool = False

    def show(self, value: float, settings: Settings) -> str:
        """A value that breaks this measure's limit never reads the same as the limit."""
        text = partial(measured, unit=self.unit, currency=settings.currency)
        limit = getattr(settings, self.limit) if self.limit else None
        if limit is not None and (limit - value if self.more_is_better else value - limit) > TOLERANCE:
            return apart(text, value, limit)[0]
        return text(value, finer=AS_TYPED if value == limit and self.unit != "money" else 0)


MEASURES = {
    measure.key: measure
    for measure in (
        Measure("cost", "Cost", "money", "cost", "budget"),
        Measure("distance_km", "Distance", "km", "distance"),
        Measure("longest_shift_min", "Longest shift", "min", "longest_shift", "max_shift_min"),
        Measure("off_window_min", "Time outside windows", "min", "off_window", "max_off_window_min"),
        Measure("co2_kg", "CO₂", "kg", "co2", "max_co2_kg"),
        Measure("shortage", "Shortage", "money", "shortage", "max_shortage"),
        Measure("mean_freshness", "Mean freshness", "share", "freshness", more_is_better=True),
        Measure("lowest_freshness", "Lowest freshness", "share", None, "min_freshness", more_is_better=True),
        Measure("early_min", "Time early", "min"),
        Measure("late_min", "Time late", "min"),
        Measure("waiting_min", "Waiting", "min"),
        Measure("shift_min", "All shifts", "min"),
        Measure("overtime_min", "Overtime", "min"),
        Measure("idle_min", "Idle time", "min"),
        Measure("peak_floor_load", "Peak floor load", ""),
        Measure("vehicles_used", "Trucks used", ""),
        Measure("on_time_in_full", "On time in full", "share", more_is_better=True),
        Measure("pickup_km", "Pickup distance", "km"),
        Measure("delivery_km", "Delivery distance", "km"),
        Measure("pickup_fill", "Pickup fill", "share", more_is_better=True),
        Measure("delivery_fill", "Delivery fill", "share", more_is_better=True),
    )
}
MEASURE_OF_OBJECTIVE = {measure.objective: measure for measure in MEASURES.values() if measure.objective}


def delivered_quantities(case: Case, timeline: Timeline) -> dict[str, float]:
    """What counts towards each order. With `cover_spoilage` that goes by freshness, up to the order."""
    delivered, covers = dict.fromkeys(case.order, 0.0), case.settings.cover_spoilage
    for item in timeline.lots:
        delivered[item.order.id] += item.lot.quantity * (max(0.0, item.freshness) if covers else 1)
    return (
        {name: min(got, case.order[name].quantity) for name, got in delivered.items()}
        if covers
        else delivered
    )


def cost_parts(
    case: Case, timeline: Timeline, shifts: Collection[Shift], delivered: dict[str, float]
) -> dict[str, float]:
    rates, trips, lots = case.settings, timeline.trips.values(), timeline.lots
    stops = [stop for trip in trips for stop in trip.stops]
    driven = [(case.vehicle[t.trip.vehicle], t) for t in trips if t.trip.vehicle is not None]
    unloaded = [lot for lot in lots if lot.lot.inbound is not None and not lot.on_board]
    parts = {
        "vehicles": sum(case.vehicle[vehicle].fixed_cost for vehicle, _ in timeline.trucks),
        "driving": sum(v.cost_per_km * t.km + v.cost_per_min * t.driving_min for v, t in driven),
        "wages": sum(shift.hours.wages(shift.minutes) for shift in shifts),
        "stops": sum(s.site.stop_cost + s.site.stop_cost_per_unit * s.load for s in stops)
        + sum(v.cost_per_stop + v.cost_per_unit * s.load for v, t in driven for s in t.stops),
        "doors": sum(
            rates.door_cost + rates.door_cost_per_unit * t.handled_load for t in trips if t.handled_load
        ),
        "transfers": sum(
            lot.load * (rates.transfer_cost_per_unit + rates.transfer_cost_per_unit_min * lot.transfer_min)
            for lot in unloaded
        ),
        "holding": rates.holding_cost * sum(lot.load * lot.holding_min for lot in lots),
        "waiting": rates.wait_cost_per_min * _waiting_min(timeline),
        "early": rates.early_cost * sum(stop.load * stop.early_min for stop in stops),
        "late": rates.late_cost * sum(stop.load * stop.late_min for stop in stops),
        "spoilage": sum(lot.product.spoil_cost * lot.lot.quantity * (1 - lot.freshness) for lot in lots),
        "shortage": sum((o.shortage_cost or 0) * max(0.0, o.quantity - delivered[o.id]) for o in case.orders),
    }
    return {name: float(amount) for name, amount in parts.items()}


def measure_plan(
    case: Case,
    timeline: Timeline,
    shifts: Collection[Shift],
    delivered: dict[str, float],
    costs: dict[str, float],
) -> dict[str, float]:
    trips = timeline.trips.values()
    stops = [stop for trip in trips for stop in trip.stops]
    ageing = [lot for lot in timeline.lots if lot.product.ages]
    early, late = sum(stop.early_min for stop in stops), sum(stop.late_min for stop in stops)
    pickups = [trip for trip in trips if trip.trip.kind == "pickup"]
    deliveries = [trip for trip in trips if trip.trip.kind == "delivery"]
    measures = {
        "cost": sum(costs.values()),
        "distance_km": sum(trip.km for trip in trips),
        "longest_shift_min": max((shift.minutes for shift in shifts), default=0),
        "off_window_min": early + late,
        "co2_kg": sum(trip.co2_kg for trip in trips),
        "shortage": costs["shortage"],
        "mean_freshness": (
            sum(lot.load * lot.freshness for lot in ageing) / sum(lot.load for lot in ageing) if ageing else 1
        ),
        "lowest_freshness": min((lot.freshness for lot in ageing), default=1),
        "early_min": early,
        "late_min": late,
        "waiting_min": _waiting_min(timeline),
        "shift_min": sum(shift.minutes for shift in shifts),
        "overtime_min": sum(shift.overtime_min for shift in shifts),
        "idle_min": sum(shift.idle_min for shift in shifts),
        "peak_floor_load": max((level for _, level in floor_levels(timeline)), default=0),
        "vehicles_used": len(timeline.trucks),
        "on_time_in_full": _on_time_in_full(case, deliveries, delivered),
        "pickup_km": sum(trip.km for trip in pickups),
        "delivery_km": sum(trip.km for trip in deliveries),
        "pickup_fill": _fill(case, pickups),
        "delivery_fill": _fill(case, deliveries),
    }
    return {key: float(value) for key, value in measures.items()}


def _waiting_min(timeline: Timeline) -> float:
    trips = timeline.trips.values()
    return sum(t.yard_wait_min + t.paused_min + sum(stop.wait_min for stop in t.stops) for t in trips)


def shares_used(vehicle: Vehicle, figures: TripFigures) -> dict[str, float]:
    """How full a trip is by each limit that its truck has."""
    return {name: figures.bulk[name] / most for name, most in vehicle.limits.items() if 0 < most < math.inf}


def trip_fill(vehicle: Vehicle, figures: TripFigures) -> float:
    """Load over capacity; with no capacity, the fuller of weight and volume."""
    if vehicle.capacity is not None:
        return figures.load / vehicle.capacity
    shares = shares_used(vehicle, figures)
    return max(shares.get("weight", 0.0), shares.get("volume", 0.0))


def _fill(case: Case, trips: Sequence[TripFigures]) -> float:
    """Larger trucks count for more. One with no capacity counts as much as the others' mean."""
    vehicles = [case.vehicle[figures.trip.vehicle or ""] for figures in trips]
    usual = fmean([vehicle.capacity for vehicle in vehicles if vehicle.capacity] or [1.0])
    sizes = [vehicle.capacity or usual for vehicle in vehicles]
    return fmean(list(map(trip_fill, vehicles, trips)), sizes) if trips else 0.0


def _on_time_in_full(case: Case, deliveries: Sequence[TripFigures], delivered: dict[str, float]) -> float:
    customers = {order.customer for order in case.orders}
    let_down = {order.customer for order in case.orders if delivered[order.id] < order.quantity - TOLERANCE}
    let_down |= {s.site.id for t in deliveries for s in t.stops if s.early_min + s.late_min > TOLERANCE}
    return len(customers - let_down) / len(customers) if customers else 1.0
