"""The places that a stop may move to, most promising first, by a quick look at the receiving trip alone."""

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from solver.case.model import Case
from solver.case.payload import Payload, misfits, returns_fit
from solver.case.rows import Site, Vehicle
from solver.editing.moves import Place, Visit, lots_at
from solver.plan.begun import trip_has_begun
from solver.plan.draft import Draft
from solver.plan.model import TripKind, Truck
from solver.timing.driver import Driver
from solver.timing.road import Way, drive, minutes_too_late


def open_trips(draft: Draft, visit: Visit) -> list[Place]:
    """The first position of each trip, made or new, that pins and the time of day leave open to the stop."""
    return open_places(draft, draft.plan.trip[visit.trip].kind, visit.site)


def open_places(draft: Draft, kind: TripKind, site: str | None = None) -> list[Place]:
    """`open_trips` for a stop that may be on no trip yet. Without a site, no truck is pinned."""
    plan = draft.plan
    pinned_trips = {pin.trip for pin in plan.pins if pin.kind == "trip"}
    pinned_to = {(p.vehicle, p.number) for p in plan.pins if p.kind == "truck" and p.site == site}
    places = []
    for truck in fleet(draft.case):
        if truck in draft.out or (pinned_to and truck not in pinned_to):
            continue
        rota = [figures.trip for figures in draft.evaluation.timeline.trucks.get(truck, ())]
        made = [trip for trip in rota if trip.kind == kind]
        places += [
            Place(truck, trip.id)
            for trip in made
            if trip.id not in pinned_trips and not trip_has_begun(trip, draft.now)
        ]
        too_late = kind == "pickup" and any(t.kind != kind and trip_has_begun(t, draft.now) for t in rota)
        if len(made) < draft.case.vehicle[truck[0]].trips_allowed(kind) and not too_late:
            places.append(Place(truck))
    return places


def fleet(case: Case) -> list[Truck]:
    return [(vehicle.id, number) for vehicle in case.vehicles for number in range(1, vehicle.count + 1)]


def promising_places(draft: Draft, visit: Visit) -> list[Place]:
    """Every place but the stop's own. One idle truck stands for all of its type."""
    scout = _Scout(draft, visit)
    estimates: list[tuple[tuple[float, ...], Place]] = []
    idle_types = set()
    for first in open_trips(draft, visit):
        if first.truck not in draft.evaluation.timeline.trucks:
            if first.truck[0] in idle_types:
                continue
            idle_types.add(first.truck[0])
        estimates += scout.estimates(first)
    return [place for _, place in sorted(estimates, key=lambda estimate: estimate[0])]


class _Call(NamedTuple):
    site: Site
    load: float
    returns: float


class _Run(NamedTuple):
    km: float
    cost: float
    off_window: float
    too_late: float
    back: float


class _Scout:
    def __init__(self, draft: Draft, visit: Visit) -> None:
        self.draft, self.case, self.visit = draft, draft.case, visit
        self.timeline = draft.evaluation.timeline
        lots = set(lots_at(draft.case, draft.plan, visit))
        self.goods = [item for item in self.timeline.lots if item.lot in lots]
        returns = sum(stop.returns for stop in draft.plan.trip[visit.trip].stops if stop.site == visit.site)
        self.call = _Call(self.case.site[visit.site], sum(item.load for item in self.goods), returns)
        parts = (Payload.of(item.product, item.lot.quantity, item.each) for item in self.goods)
        self.payload = reduce(Payload.plus, parts, Payload())
        self.ready = max(self.case.settings.start, draft.now or -math.inf)
        if draft.plan.trip[visit.trip].kind == "delivery":
            released = max((item.release or 0.0 for item in self.goods), default=0.0)
            self.ready = max(self.ready, released) + self.case.settings.load_min

    def estimates(self, first: Place) -> Iterator[tuple[tuple[float, ...], Place]]:
        vehicle, rota = self.case.vehicle[first.truck[0]], self.timeline.trucks.get(first.truck, ())
        figures = self.timeline.trips.get(first.trip or "")
        stops = figures.stops if figures else ()
        calls = [_Call(s.site, s.load, s.returns) for s in stops if s.site.id != self.visit.site]
        free = rota[-1].back if rota else self.case.vehicle_hours(vehicle)[0]
        depart = (figures.trip.depart or 0.0) if figures else free
        before = _run(self.case, vehicle, calls, depart)
        broken = self._misfits(vehicle, first)
        for position in range(len(calls) + 1):
            if first.trip == self.visit.trip and stops[position].site.id == self.visit.site:
                continue
            route = [*calls[:position], self.call, *calls[position:]]
            after = _run(self.case, vehicle, route, max(depart, self.ready))
            cost = after.cost - before.cost + (0.0 if rota else vehicle.fixed_cost)
            aims = {
                "cost": cost,
                "longest_shift": after.back,
                "off_window": after.off_window - before.off_window,
            }
            aim = aims.get(self.case.settings.objective, after.km - before.km)
            too_late = max(0.0, round(after.too_late - before.too_late, 6))
            overfull = not returns_fit(vehicle, [(call.load, call.returns) for call in route])
            yield (broken + overfull, too_late, aim, cost), Place(first.truck, first.trip, position)

    def _misfits(self, vehicle: Vehicle, place: Place) -> float:
        payload = Payload() if place.trip == self.visit.trip else self.payload
        if figures := self.timeline.trips.get(place.trip or ""):
            payload = payload.plus(Payload.taking(figures.bulk))
        return misfits(vehicle, payload, self.call.site)


def _run(case: Case, vehicle: Vehicle, calls: Sequence[_Call], depart: float) -> _Run:
    loads, returns = {c.site.id: c.load for c in calls}, {c.site.id: c.returns for c in calls}
    rates, way, hours = case.settings, Way.of(case, vehicle, loads, returns), vehicle.hours
    driven = drive(way, depart, driver=Driver(hours, depart, depart) if hours.needs_breaks else None)
    path = [case.dock, *way.sites, *([] if vehicle.one_way else [case.dock])]
    lengths = [case.leg(here.id, there.id)[1] for here, there in pairwise(path)]
    km, off_window = sum(filter(math.isfinite, lengths)), 0.0
    cost = vehicle.cost_per_km * km + vehicle.cost_per_min * sum(way.drives)
    cost += vehicle.cost_per_stop * len(calls) + vehicle.cost_per_unit * sum(loads.values())
    cost += hours.wages(driven.back - depart)
    for (site, load, _), start in zip(calls, driven.starts, strict=True):
        early = 0.0 if site.wanted_from is None else max(0.0, site.wanted_from - start)
        late = 0.0 if site.wanted_until is None else max(0.0, start - site.wanted_until)
        cost += load * (rates.early_cost * early + rates.late_cost * late)
        off_window += early + late
    too_late = minutes_too_late(way, driven, case.vehicle_hours(vehicle)[1]) + 1e6 * lengths.count(math.inf)
    too_late += max(0.0, sum(way.drives) * way.clock.least_factor - hours.max_driving_min)
    return _Run(km, cost, off_window, too_late, driven.back)
