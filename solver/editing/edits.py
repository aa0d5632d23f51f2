"""A planner's edits. Each gives a re-timed draft, which may break rules: its evaluation says which.

An edit that goes against a pin, or changes what has begun, raises InputError.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from solver.case.problems import InputError, Problem
from solver.editing.labels import pin_label, site_label
from solver.editing.moves import Place, Visit, with_stop_moved, with_trips, without_trips
from solver.editing.pins import with_pin, without_pin
from solver.editing.places import fleet, open_places, promising_places
from solver.editing.retiming import polished, quickly_timed
from solver.plan.begun import door_work_has_begun, trip_has_begun
from solver.plan.draft import Draft
from solver.plan.model import Pin, Trip, TripKind, Truck, truck_label
from solver.wording import clock, truck_phrase

# Pricing a place takes time in step with the plan's lots, so large plans price fewer.
LOTS_PRICED = 2400


@dataclass(frozen=True)
class Suggestion:
    place: Place
    draft: Draft
    """The plan with the stop moved there."""


def move_stop(draft: Draft, visit: Visit, place: Place) -> Draft:
    """Move a customer's or a supplier's stop, with its goods and returns, to another trip or position."""
    _check_movable(draft, visit)
    check_open(draft, draft.plan.trip[visit.trip].kind, visit.site, place)
    return polished(_moved(draft, visit, place))


def check_open(draft: Draft, kind: TripKind, site: str, place: Place) -> None:
    """Raises InputError, with the reason, if a stop at the site cannot go to the place."""
    if replace(place, position=0) not in open_places(draft, kind, site):
        _refuse_pins(draft, (pin for pin in draft.plan.pins if _bars(pin, site, place)))
        if place.trip in draft.plan.trip:
            _refuse_begun(draft, draft.plan.trip[place.trip])
        truck = truck_phrase(truck_label(place.truck), capital=True)
        raise InputError(Problem(f"{truck} has no such trip for {site_label(draft.case, site)}."))


def best_places(draft: Draft, visit: Visit, count: int = 5) -> list[Suggestion]:
    """The best other places found for a stop, by the case's objective; those within the rules come first."""
    _check_movable(draft, visit)
    places = promising_places(draft, visit)[: max(count + 1, LOTS_PRICED // max(1, len(draft.plan.lots)))]
    priced = [Suggestion(place, _moved(draft, visit, place)) for place in places]
    others = sorted((s for s in priced if not _same_work(draft, s.draft)), key=lambda s: s.draft.rank)
    finished = (Suggestion(each.place, polished(each.draft)) for each in others[:count])
    return sorted(finished, key=lambda each: each.draft.rank)


def change_door(draft: Draft, trip_id: str, door: str) -> Draft:
    case, trip = draft.case, _trip(draft, trip_id)
    if trip.door_start is None:
        raise InputError(Problem(f"Trip {trip.id} has nothing to unload or load, so it takes no door."))
    if door not in case.door or not case.door[door].serves(trip.kind):
        usable = ", ".join(each.id for each in case.doors if each.serves(trip.kind))
        remedy = f"Choose from {usable}." if usable else "Add a doors table."
        raise InputError(Problem(f"Trip {trip.id} cannot use door {door}.", remedy))
    if door_work_has_begun(trip, draft.now):
        raise InputError(Problem(f"Trip {trip.id} took door {trip.door} at {clock(trip.door_start)}."))
    pins = draft.plan.pins
    _refuse_pins(
        draft, (pin for pin in pins if pin.kind == "door" and pin.trip == trip.id and pin.door != door)
    )
    # Pinned while it is timed, or the scheduler might get round a held door by choosing another.
    plan = with_trips(
        replace(draft.plan, pins=(*pins, Pin("door", trip.id, door=door))), [replace(trip, door=door)]
    )
    timed = quickly_timed(replace(draft, plan=plan), [trip.id])
    return polished(replace(timed, plan=replace(timed.plan, pins=pins)))


def take_truck_out(draft: Draft, truck: Truck) -> Draft:
    """Give a truck no further work, and its stops to the others. Stops that nobody can take are dropped."""
    return polished(work_handed_over(draft, truck))


def work_handed_over(draft: Draft, truck: Truck) -> Draft:
    """`take_truck_out` with no more change of times than it needs."""
    if truck not in fleet(draft.case):
        raise InputError(Problem(f"The fleet has no {truck_phrase(truck_label(truck))}."))
    trips = [t for t in draft.plan.trips if t.truck == truck and not trip_has_begun(t, draft.now)]
    visits = [Visit(trip.id, site) for trip in trips for site in trip.sites]
    _refuse_pins(draft, (pin for pin in draft.plan.pins if any(_holds(pin, visit) for visit in visits)))
    draft = draft.with_day(out=draft.out | {truck})
    tries = max(1, LOTS_PRICED // max(1, len(draft.plan.lots) * len(visits)))
    for visit in sorted(visits, key=lambda visit: -_load_at(draft, visit)):
        options = [_moved(draft, visit, place) for place in promising_places(draft, visit)[:tries]]
        draft = min(options, key=lambda option: option.rank, default=draft)
    if left := {trip.id for trip in trips} & draft.plan.trip.keys():
        begun = [trip.id for trip in draft.plan.trips if trip_has_begun(trip, draft.now)]
        draft = quickly_timed(replace(draft, plan=without_trips(draft.case, draft.plan, left, begun)), ())
    return draft


def put_truck_back(draft: Draft, truck: Truck) -> Draft:
    return draft.with_day(out=draft.out - {truck})


def add_pin(draft: Draft, pin: Pin) -> Draft:
    """Pin a decision, and bring the plan into line with it where one edit can.

    It takes the place of an earlier pin on the same decision.
    """
    others = tuple(p for p in draft.plan.pins if (p.kind, p.trip, p.site) != (pin.kind, pin.trip, pin.site))
    pinned = replace(draft, plan=with_pin(draft.case, replace(draft.plan, pins=others), pin, draft.now))
    trips = [trip for trip in draft.plan.trips if pin.site in trip.sites]
    if pin.kind == "door" and _trip(draft, pin.trip or "").door not in (None, pin.door):
        return change_door(pinned, pin.trip or "", pin.door or "")
    if pin.kind == "time" and any(broken.rule == "pin" for broken in pinned.evaluation.violations):
        return polished(quickly_timed(pinned, [trip.id for trip in trips]))
    if pin.kind == "truck":
        truck = pin.vehicle, pin.number
        for trip in trips:
            if trip.truck != truck and (found := best_places(pinned, Visit(trip.id, pin.site or ""), 1)):
                pinned = found[0].draft
    return pinned


def remove_pin(draft: Draft, pin: Pin) -> Draft:
    return replace(draft, plan=without_pin(draft.plan, pin))


def _moved(draft: Draft, visit: Visit, place: Place) -> Draft:
    plan, target = with_stop_moved(draft, visit, place)
    return quickly_timed(replace(draft, plan=plan), {visit.trip, target})


def _same_work(first: Draft, second: Draft) -> bool:
    """Whether every truck makes the same stops, as when a lone stop gets a new trip on its own truck."""
    work = [
        {
            truck: [figures.trip.sites for figures in rota]
            for truck, rota in draft.evaluation.timeline.trucks.items()
        }
        for draft in (first, second)
    ]
    return work[0] == work[1]


def _load_at(draft: Draft, visit: Visit) -> float:
    stops = draft.evaluation.timeline.trips[visit.trip].stops
    return sum(stop.load + stop.returns for stop in stops if stop.site.id == visit.site)


def _trip(draft: Draft, name: str) -> Trip:
    if name not in draft.evaluation.timeline.trips:
        raise InputError(Problem(f"The plan has no trip {name}."))
    return draft.plan.trip[name]


def _check_movable(draft: Draft, visit: Visit) -> None:
    trip = _trip(draft, visit.trip)
    if visit.site not in trip.sites:
        raise InputError(Problem(f"Trip {trip.id} does not stop at {site_label(draft.case, visit.site)}."))
    _refuse_begun(draft, trip)
    _refuse_pins(draft, (pin for pin in draft.plan.pins if pin.kind == "trip" and pin.trip == trip.id))


def _holds(pin: Pin, visit: Visit) -> bool:
    """Whether the pin ties the stop to its trip or to a truck."""
    return (pin.kind == "trip" and pin.trip == visit.trip) or (pin.kind == "truck" and pin.site == visit.site)


def _bars(pin: Pin, site: str, place: Place) -> bool:
    if pin.kind == "trip":
        return pin.trip == place.trip
    return pin.kind == "truck" and pin.site == site and (pin.vehicle, pin.number) != place.truck


def _refuse_pins(draft: Draft, pins: Iterable[Pin]) -> None:
    problems = [
        Problem(f"That goes against the pin “{pin_label(draft.case, pin)}”.", "Remove it first.")
        for pin in pins
    ]
    if problems:
        raise InputError(problems)


def _refuse_begun(draft: Draft, trip: Trip) -> None:
    if trip_has_begun(trip, draft.now):
        raise InputError(
            Problem(f"Trip {trip.id} began before {clock(draft.now or 0)}, so it stays as it is.")
        )
