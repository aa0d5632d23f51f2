"""Adding and checking pins. A conflict is reported only where no plan can keep the pins."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.rows import TEMPERATURES
from solver.editing.labels import pin_label
from solver.plan.begun import door_work_has_begun, trip_has_begun
from solver.plan.evaluation import evaluate
from solver.plan.model import Pin, Plan, Trip, Truck, truck_label
from solver.plan.violation import TOLERANCE
from solver.proofs.promises import promise_conflicts
from solver.wording import clock, counted, figure, truck_phrase

_NEEDS = {
    "trip": ("trip",),
    "truck": ("site", "vehicle", "number"),
    "door": ("trip", "door"),
    "time": ("site", "time"),
}
# Broken rules that no change of times or of other trips can mend.
_OWN_RULES = frozenset(
    {"plan", "capacity", "weight", "volume", "compartment", "chilled", "access", "closed_leg", "stops"}
    | {"returns", "returns_fit"}
)


def with_pin(case: Case, plan: Plan, pin: Pin, now: float | None = None) -> Plan:
    """`plan` with one more pin. Raises InputError if that brings a conflict."""
    pinned = replace(plan, pins=tuple(dict.fromkeys((*plan.pins, pin))))
    known = pin_conflicts(case, plan, now)
    if added := [problem for problem in pin_conflicts(case, pinned, now) if problem not in known]:
        raise InputError(added)
    return pinned


def without_pin(plan: Plan, pin: Pin) -> Plan:
    return replace(plan, pins=tuple(other for other in plan.pins if other != pin))


def check_pins(case: Case, plan: Plan, now: float | None = None) -> None:
    """Raise InputError if the plan's pins conflict with each other, the case, or what began before `now`."""
    if problems := pin_conflicts(case, plan, now):
        raise InputError(problems)


def pin_conflicts(case: Case, plan: Plan, now: float | None = None) -> list[Problem]:
    problems, sound = [], []
    for pin in dict.fromkeys(plan.pins):
        if pin.kind not in _NEEDS:
            problems.append(Problem(f"There is no {pin.kind!r} pin.", f"Choose from {', '.join(_NEEDS)}."))
        elif missing := [field for field in _NEEDS[pin.kind] if getattr(pin, field) is None]:
            problems.append(Problem(f"A {pin.kind} pin lacks its {' and '.join(missing)}.", "Add it."))
        elif fault := _fault(case, plan, pin) or _too_late(plan, pin, now) or _truck_out(plan, pin, now):
            problems.append(_conflict(case, [pin], fault))
        else:
            sound.append(pin)
    clashes = (
        *_contradictions(sound),
        *_broken_trips(case, plan, sound),
        *_truck_clashes(case, plan, sound),
        *promise_conflicts(case, plan, sound, now),
    )
    return problems + [_conflict(case, pins, reason) for pins, reason in clashes]


def _conflict(case: Case, pins: Sequence[Pin], reason: str) -> Problem:
    named = " and ".join(f"“{pin_label(case, pin)}”" for pin in pins)
    if len(pins) == 1:
        return Problem(f"The pin {named} cannot be kept: {reason}.", "Remove or change the pin.")
    return Problem(f"The pins {named} conflict: {reason}.", "Remove or change one of them.")


def _fault(case: Case, plan: Plan, pin: Pin) -> str | None:
    """What the case has against this pin alone."""
    trip = plan.trip.get(pin.trip or "")
    if pin.kind == "trip":
        if trip is None:
            return "the plan has no such trip"
        return _missing_truck(case, trip.truck) if trip.truck else None
    if pin.kind == "door":
        if pin.door not in case.door:
            return "the dock has no such door"
        door = case.door[pin.door]
        return f"{door.id} is a {door.role} door" if trip and not door.serves(trip.kind) else None
    if pin.site not in case.site or pin.site == case.dock.id:
        return "the case has no such customer or supplier"
    return _truck_fault(case, pin) if pin.kind == "truck" else None


def _missing_truck(case: Case, truck: Truck) -> str | None:
    known = truck[0] in case.vehicle and 1 <= truck[1] <= case.vehicle[truck[0]].count
    return None if known else f"the fleet has no {truck_phrase(truck_label(truck))}"


def _truck_fault(case: Case, pin: Pin) -> str | None:
    truck = _truck(pin)
    if missing := _missing_truck(case, truck):
        return missing
    site, vehicle = case.site[pin.site or ""], case.vehicle[truck[0]]
    kind = "pickup" if site.kind == "supplier" else "delivery"
    if not vehicle.trips_allowed(kind):
        return f"a {vehicle.id} makes no {kind} trips"
    if not site.admits(vehicle.id):
        return f"{site.label} does not admit a {vehicle.id}"
    if lacking := vehicle.lacks(site):
        return f"{site.label} needs a truck with {' and '.join(lacking)}"
    if site.returns and not vehicle.takes_returns:
        return f"{site.label} has returns, and a {vehicle.id} takes none"
    for order in case.orders:
        product = case.product[order.product]
        if order.customer == site.id and order.least_quantity and not vehicle.may_carry(product):
            if product.kept_at == "chilled" and not vehicle.chilled:
                return f"{product.label} must be chilled, and a {vehicle.id} is not"
            return f"a {vehicle.id} has no {product.kept_at} space for {product.label}"
    return None


def _too_late(plan: Plan, pin: Pin, now: float | None) -> str | None:
    """Whether the pin asks to change something that has begun."""
    for trip in plan.trips:
        if pin.kind == "door" and trip.id == pin.trip:
            if door_work_has_begun(trip, now) and trip.door != pin.door:
                return f"it took door {trip.door} at {clock(trip.door_start or 0)}"
        elif pin.site in trip.sites and trip_has_begun(trip, now):
            start = trip.stops[trip.sites.index(pin.site)].start
            if pin.kind == "truck" and trip.truck != _truck(pin):
                return f"it is on trip {trip.id}, which has begun"
            if pin.time is not None and abs(start - pin.time) > TOLERANCE:
                return f"trip {trip.id} has begun, and serves it at {clock(start)}"
    return None


def _truck_out(plan: Plan, pin: Pin, now: float | None) -> str | None:
    """Whether the pin gives further work to a truck that is out."""
    if pin.kind not in ("trip", "truck") or not plan.day.out:
        return None
    trips = [trip for trip in plan.trips if trip.id == pin.trip or pin.site in trip.sites]
    truck = _truck(pin) if pin.kind == "truck" else trips[0].truck
    if truck and truck in plan.day.out and not any(trip_has_begun(trip, now) for trip in trips):
        return f"{truck_phrase(truck_label(truck))} is out"
    return None


def _contradictions(pins: Sequence[Pin]) -> Iterator[tuple[list[Pin], str]]:
    groups = defaultdict(list)
    for pin in pins:
        groups[pin.kind, pin.trip if pin.kind in ("trip", "door") else pin.site].append(pin)
    for (kind, _), group in groups.items():
        if len(group) > 1 and kind != "trip":
            yield group, f"only one {kind} can hold"


def _broken_trips(case: Case, plan: Plan, pins: Sequence[Pin]) -> Iterator[tuple[list[Pin], str]]:
    pinned = {pin.trip: pin for pin in pins if pin.kind == "trip"}
    if not pinned:
        return
    for violation in evaluate(case, plan).violations:
        if violation.rule in _OWN_RULES and violation.trip in pinned:
            message = violation.message
            yield [pinned[violation.trip]], message[0].lower() + message[1:-1]


def _truck_clashes(case: Case, plan: Plan, pins: Sequence[Pin]) -> Iterator[tuple[list[Pin], str]]:
    kept = {pin: plan.trip[pin.trip or ""] for pin in pins if pin.kind == "trip"}
    customers = defaultdict(list)
    for pin in pins:
        if pin.kind != "truck":
            continue
        for other, trip in kept.items():
            if pin.site in trip.sites and trip.truck and trip.truck != _truck(pin):
                yield [other, pin], f"that trip stops there, on {truck_label(trip.truck)}"
        if case.site[pin.site or ""].kind == "customer":
            customers[_truck(pin)].append(pin)
    for truck, group in customers.items():
        own = {pin: trip for pin, trip in kept.items() if trip.truck == truck and trip.kind == "delivery"}
        yield from _overload(case, truck, group, own)


def _overload(
    case: Case, truck: Truck, pins: list[Pin], kept: dict[Pin, Trip]
) -> Iterator[tuple[list[Pin], str]]:
    """Whether the customers pinned to a truck fit the trips that it has free."""
    vehicle, label = case.vehicle[truck[0]], truck_label(truck)
    pins = [pin for pin in pins if not any(pin.site in trip.sites for trip in kept.values())]
    sites = {pin.site for pin in pins}
    goods = [(o.least_quantity, case.bulk[o.id]) for o in case.orders if o.customer in sites]
    free = vehicle.trips_allowed("delivery") - len(kept)
    for limit, most in vehicle.limits.items():
        needed = sum(quantity * each.get(limit, 0.0) for quantity, each in goods)
        if math.isinf(most) or needed <= most * max(free, 0) + TOLERANCE:
            continue
        unit = {"weight": "kg", "volume": "m³"}.get(limit, case.settings.unit)
        amount = counted(needed, unit) + f" of {limit} goods" * (limit in TEMPERATURES)
        room = f"takes {figure(most * free)}" if free > 0 else "has no other trip to make"
        yield [*kept, *pins], f"{amount} must be delivered, and {label} {room}"
        if free <= 0:
            return


def _truck(pin: Pin) -> Truck:
    return pin.vehicle or "", pin.number or 0
