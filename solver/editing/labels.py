"""Names for trips, sites and pins, which also serve for things that the case no longer has."""

from collections import Counter

from solver.case.model import Case
from solver.plan.model import Pin, Plan, truck_label
from solver.wording import clock


def site_label(case: Case, site: str | None) -> str:
    return case.site[site].label if site in case.site else str(site)


def trip_labels(plan: Plan) -> dict[str, str]:
    """By trip id: `van 2`, `van 2 (trip 2)`, `van 2 (pickup)`, or an arrival's id."""
    labels = {}
    turns: Counter[object] = Counter()
    for trip in sorted(plan.trips, key=lambda trip: trip.depart or 0.0):
        if trip.truck is None:
            labels[trip.id] = trip.id
            continue
        turns[trip.truck, trip.kind] += 1
        turn = turns[trip.truck, trip.kind]
        if trip.kind == "pickup":
            note = f" (pickup {turn})" if turn > 1 else " (pickup)"
        else:
            note = f" (trip {turn})" if turn > 1 else ""
        labels[trip.id] = truck_label(trip.truck) + note
    return labels


def pin_label(case: Case, pin: Pin) -> str:
    match pin.kind:
        case "trip":
            return f"Trip {pin.trip} stays as it is"
        case "truck":
            truck = truck_label((pin.vehicle or "", pin.number or 0))
            return f"{site_label(case, pin.site)} is served by {truck}"
        case "door":
            return f"Trip {pin.trip} uses door {pin.door}"
        case "time":
            return f"{site_label(case, pin.site)} is served at {clock(pin.time or 0)}"
