"""Changes to who carries what. The times are left for the scheduler to mend."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from itertools import count

from solver.case.model import Case
from solver.plan.draft import Draft
from solver.plan.model import Lot, Plan, Stop, Trip, TripKind, Truck, trip_name


@dataclass(frozen=True)
class Visit:
    """A trip's stop at a customer or a supplier."""

    trip: str
    site: str


@dataclass(frozen=True)
class Place:
    """Where a stop can go: after `position` other stops of `trip`, or on a new trip if that is None."""

    truck: Truck
    trip: str | None = None
    position: int = 0


def lots_at(case: Case, plan: Plan, visit: Visit) -> list[Lot]:
    """What is picked up or delivered at a stop."""
    if plan.trip[visit.trip].kind == "pickup":
        return [lot for lot in plan.lots if lot.inbound == visit.trip and lot.source == visit.site]
    return [lot for lot in plan.lots if lot.outbound == visit.trip and _customer(case, lot) == visit.site]


def with_stop_moved(draft: Draft, visit: Visit, place: Place) -> tuple[Plan, str]:
    """The plan, and the id of the trip that has the stop now. A stop it already made there is merged."""
    case, plan = draft.case, draft.plan
    origin = plan.trip[visit.trip]
    target = plan.trip[place.trip] if place.trip else new_trip(draft, place.truck, origin.kind)
    stops = [stop for stop in target.stops if stop.site != visit.site]
    merged = {origin.id: origin, target.id: target}.values()
    returns = sum(stop.returns for trip in merged for stop in trip.stops if stop.site == visit.site)
    stops.insert(place.position, Stop(visit.site, target.depart or 0.0, returns))
    left = replace(origin, stops=tuple(stop for stop in origin.stops if stop.site != visit.site))
    trips = plan.trip | {origin.id: left} | {target.id: replace(target, stops=tuple(stops))}
    moving = set(lots_at(case, plan, visit))
    lots = (_carried_by(lot, target) if lot in moving else lot for lot in plan.lots)
    moved = replace(plan, trips=tuple(trips.values()), lots=merged_lots(lots))
    return without_idle_stops(case, moved, [origin.id]), target.id


def without_trips(case: Case, plan: Plan, names: Collection[str], keep: Collection[str] = ()) -> Plan:
    """Drops trips with their lots, and the stops that had no other goods, except on the trips in `keep`."""
    lots = tuple(lot for lot in plan.lots if lot.inbound not in names and lot.outbound not in names)
    trips = tuple(trip for trip in plan.trips if trip.id not in names)
    pins = tuple(pin for pin in plan.pins if pin.trip not in names)
    return without_idle_stops(
        case, replace(plan, trips=trips, lots=lots, pins=pins), [t.id for t in trips if t.id not in keep]
    )


def without_idle_stops(case: Case, plan: Plan, names: Collection[str]) -> Plan:
    """Drops the named trips' stops with no goods or returns, then empty trips, then idle trucks' breaks."""
    busy: set[tuple[str | None, str | None]] = {(lot.inbound, lot.source) for lot in plan.lots}
    busy |= {(lot.outbound, _customer(case, lot)) for lot in plan.lots}
    trips = dict(plan.trip)
    for name in names:
        stops = tuple(stop for stop in trips[name].stops if stop.returns or (name, stop.site) in busy)
        if stops or trips[name].kind == "arrival":
            trips[name] = replace(trips[name], stops=stops)
        else:
            del trips[name]
    gone = plan.trip.keys() - trips.keys()
    pins = tuple(pin for pin in plan.pins if pin.trip not in gone)
    working = {trip.truck for trip in trips.values()}
    breaks = tuple(rest for rest in plan.breaks if rest.truck in working)
    return replace(plan, trips=tuple(trips.values()), pins=pins, breaks=breaks)


def with_trips(plan: Plan, trips: Iterable[Trip]) -> Plan:
    """`plan` with these in place of its trips of the same ids."""
    return replace(plan, trips=tuple((plan.trip | {trip.id: trip for trip in trips}).values()))


def new_trip(draft: Draft, truck: Truck, kind: TripKind) -> Trip:
    case, plan = draft.case, draft.plan
    name = next(name for turn in count(1) if (name := trip_name(truck, kind, turn)) not in plan.trip)
    # A truck's trips are in order of departure: this one follows the others, but pickups go first.
    earlier = [t.depart or 0.0 for t in plan.trips if t.truck == truck and kind in ("delivery", t.kind)]
    depart = max(earlier) + 1e-3 if earlier else case.vehicle_hours(case.vehicle[truck[0]])[0]
    return Trip(name, kind, *truck, depart=depart if draft.now is None else max(depart, draft.now))


def _carried_by(lot: Lot, trip: Trip) -> Lot:
    return replace(lot, inbound=trip.id) if trip.kind == "pickup" else replace(lot, outbound=trip.id)


def merged_lots(lots: Iterable[Lot]) -> tuple[Lot, ...]:
    totals: dict[tuple[str, str, str | None, str], float] = defaultdict(float)
    for lot in lots:
        totals[lot.order, lot.source, lot.inbound, lot.outbound] += lot.quantity
    return tuple(Lot(*way, quantity) for way, quantity in totals.items())


def _customer(case: Case, lot: Lot) -> str | None:
    return case.order[lot.order].customer if lot.order in case.order else None
