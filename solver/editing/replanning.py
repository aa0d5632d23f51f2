"""Hands a plan's day to a method, and reads the method's plan back.

A case cannot say that one truck of a type is out, or that a trip lost time after its last stop. So the search
gets a stand-in case and plan that say it in other terms, and its answer is turned back into the real ones.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from solver.case.model import Case
from solver.case.rows import Vehicle
from solver.editing.moves import with_trips, without_trips
from solver.editing.places import fleet
from solver.plan.begun import trip_has_begun
from solver.plan.draft import Draft
from solver.plan.model import Break, Day, Plan, Trip, Truck, trip_name
from solver.result import Request, Result
from solver.timing.forward import Style, schedule


def within_the_day(draft: Draft, request: Request, run: Callable[[Case, Request], Result]) -> Result:
    """Has `run` plan the rest of the draft's day. The plan that comes back goes on with that day."""
    day = draft.plan.day
    if not day.out and not day.late_back:
        result = run(draft.case, replace(request, start=replace(draft.plan, day=Day()), now=day.now))
        return replace(result, plan=replace(result.plan, day=day))
    draft = _without_work_for_trucks_out(draft)
    stand_in = _StandIn.of(draft)
    result = run(stand_in.case, replace(request, start=stand_in.plan, now=day.now))
    found = Draft(draft.case, replace(stand_in.read_back(draft, result.plan), day=day))
    if day.late_back and any(broken.rule in ("break", "break_due") for broken in found.evaluation.violations):
        # The stand-in's breaks on the way home were later than the real ones, so the next is due sooner.
        found = min(found, Draft(draft.case, schedule(found, Style())), key=lambda each: each.rank)
    return replace(result, plan=found.plan, evaluation=found.evaluation, proved=False, bound=None)


def _without_work_for_trucks_out(draft: Draft) -> Draft:
    begun = {trip.id for trip in draft.plan.trips if trip_has_begun(trip, draft.now)}
    lost = {trip.id for trip in draft.plan.trips if trip.truck in draft.out} - begun
    return replace(draft, plan=without_trips(draft.case, draft.plan, lost, begun)) if lost else draft


@dataclass(frozen=True)
class _StandIn:
    case: Case
    plan: Plan
    real_truck: dict[Truck, Truck]
    real_break: dict[Break, Break]

    @classmethod
    def of(cls, draft: Draft) -> "_StandIn":
        case, trucks = _working_fleet(draft)
        later = dict(_breaks_on_the_way_home(draft))
        breaks = tuple(later.get(rest, rest) for rest in draft.plan.breaks)
        plan = _on_trucks(replace(draft.plan, breaks=breaks), trucks)
        late = [_back_later(plan.trip[name], minutes) for name, minutes in draft.late_back.items()]
        if late:
            # Those stops were really served in time.
            last = {trip.sites[-1] for trip in late}
            sites = tuple(
                replace(site, closes=None, windows=()) if site.id in last else site for site in case.sites
            )
            case = replace(case, sites=sites)
            pins = tuple(pin for pin in plan.pins if pin.kind != "time" or pin.site not in last)
            plan = replace(with_trips(plan, late), pins=pins)
        return cls(
            case,
            plan,
            {stand_in: real for real, stand_in in trucks.items()},
            {stand_in: real for real, stand_in in later.items()},
        )

    def read_back(self, draft: Draft, found: Plan) -> Plan:
        plan = _on_trucks(found, self.real_truck)
        plan = replace(plan, breaks=tuple(self.real_break.get(rest, rest) for rest in plan.breaks))
        late = (replace(plan.trip[name], stops=draft.plan.trip[name].stops) for name in draft.late_back)
        return replace(_with_fitting_ids(draft.plan, with_trips(plan, late)), pins=draft.plan.pins)


def _breaks_on_the_way_home(draft: Draft) -> Iterator[tuple[Break, Break]]:
    """Each with its stand-in, which follows the last stop as that is put later."""
    for name, minutes in draft.late_back.items():
        figures = draft.evaluation.timeline.trips[name]
        for rest in draft.plan.breaks:
            if rest.truck == figures.trip.truck and figures.stops[-1].start <= rest.start < figures.back:
                yield rest, replace(rest, start=rest.start + minutes)


def _working_fleet(draft: Draft) -> tuple[Case, dict[Truck, Truck]]:
    """The case without the trucks that are out, and each real truck's name in it."""
    case, trucks = draft.case, {}
    working: Counter[str] = Counter()
    retired: list[tuple[str, Vehicle]] = []
    for truck in fleet(case):
        past = [t for t in draft.plan.trips if t.truck == truck and trip_has_begun(t, draft.now)]
        if truck not in draft.out:
            working[truck[0]] += 1
            trucks[truck] = truck[0], working[truck[0]]
            continue
        trucks[truck] = f"{truck[0]} {truck[1]} (out)", 1
        if past:
            retired.append((truck[0], _only_for(case.vehicle[truck[0]], trucks[truck][0], past)))
    vehicles = [replace(vehicle, count=working[vehicle.id]) for vehicle in case.vehicles]
    sites = tuple(
        replace(site, vehicles=(*site.vehicles, *(v.id for kind, v in retired if kind in site.vehicles)))
        for site in case.sites
    )
    return replace(case, vehicles=(*vehicles, *(v for _, v in retired)), sites=sites), trucks


def _only_for(vehicle: Vehicle, name: str, past: list[Trip]) -> Vehicle:
    """A type of one truck, whose trips are used up by `past`."""
    made = Counter(trip.kind for trip in past)
    role = "both" if len(made) > 1 else past[0].kind
    return replace(vehicle, id=name, count=1, role=role, max_trips=made["delivery"] or made["pickup"])


def _on_trucks(plan: Plan, trucks: dict[Truck, Truck]) -> Plan:
    def moved(item: Any) -> Any:
        vehicle, number = trucks.get((item.vehicle, item.number), (item.vehicle, item.number))
        return replace(item, vehicle=vehicle, number=number)

    trips, pins, breaks = (tuple(map(moved, items)) for items in (plan.trips, plan.pins, plan.breaks))
    return Plan(trips, plan.lots, pins, breaks=breaks)


def _back_later(trip: Trip, minutes: float) -> Trip:
    *others, last = trip.stops
    return replace(trip, stops=(*others, replace(last, start=last.start + minutes)))


def _with_fitting_ids(before: Plan, plan: Plan) -> Plan:
    """New trips were named after stand-in trucks; name them after the real ones."""
    names = {t.id: t.id for t in plan.trips if t.id in before.trip and before.trip[t.id].truck == t.truck}
    names |= {pin.trip: pin.trip for pin in before.pins if pin.trip in plan.trip and pin.trip}
    for trip in sorted(plan.trips, key=lambda trip: trip.depart or 0.0):
        turn = 1
        while trip.id not in names:
            name = trip_name(trip.truck, trip.kind, turn) if trip.truck else trip.id
            if trip.truck is None or name not in names.values():
                names[trip.id] = name
            turn += 1
    return Plan(
        tuple(replace(trip, id=names[trip.id]) for trip in plan.trips),
        tuple(
            replace(lot, inbound=names.get(lot.inbound or ""), outbound=names[lot.outbound])
            for lot in plan.lots
        ),
        plan.pins,
        breaks=plan.breaks,
    )
