"""Gives routes their doors, breaks and best times, whether or not they can keep the rules."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from solver.case.model import Case
from solver.case.route_names import filled_down
from solver.case.rows import RouteStop
from solver.editing.own_routes import Route
from solver.editing.own_routes_goods import Loading
from solver.plan.draft import Draft
from solver.plan.model import Break, Plan, Stop, Trip
from solver.timing.best_times import best_times, times_despite_faults
from solver.timing.dock import handling_min
from solver.timing.forward import Style, schedule
from solver.timing.road import Way, closing, drive

MOST_LOTS_FOR_EVERY_WAY = 500
"""A larger plan is timed in fewer ways, as each takes a good part of a second."""


def untimed_plan(case: Case, loading: Loading, rows: Sequence[RouteStop]) -> Plan:
    """With the sheet's own times and doors where it has them. Lots of open suppliers have no inbound trip."""
    trips, ready, free = list[Trip](), dict[str, float](), dict[object, float]()
    for route in loading.routes:
        way = Way.of(case, case.vehicle[route.truck[0]], dict.fromkeys(route.sites, 0.0))
        # The pickups that are still to be planned leave before this.
        earliest = free.get(route.truck, case.vehicle_hours(case.vehicle[route.truck[0]])[0] + 1e-3)
        depart = earliest if route.departs is None else route.departs
        depart = max(depart, (trips[-1].depart or 0.0) + 1e-3) if route.truck in free else depart
        free[route.truck] = back = drive(way, depart).back
        if route.kind == "pickup":
            ready[route.id] = route.details.get("back", back)
        else:
            ready[route.id] = _due(way, depart) if route.departs is None else depart
        stops = tuple(_stops(loading, route, depart))
        trips.append(Trip(route.id, route.kind, *route.truck, depart, stops, **_door(case, route.details)))
    written = {row.truck: dict(row.details) for row in filled_down(rows) if row.site == case.dock.id}
    for name in (name for name, load in case.arrival_load.items() if load):
        details = written.get(name, {})
        ready[name] = details.get("door_start", case.arrives(name))
        trips.append(Trip(name, "arrival", arrives=details.get("arrives"), **_door(case, details)))
    breaks = (Break(*r.truck, start) for r in loading.routes for start in r.details.get("breaks", ()))
    in_turn = tuple(sorted(trips, key=lambda trip: ready[trip.id]))
    return Plan(in_turn, tuple(loading.lots(ready)), breaks=tuple(dict.fromkeys(breaks)))


def _due(way: Way, earliest: float) -> float:
    """When the trip should leave. With no windows, the longest trip goes first."""
    elapsed, due = 0.0, math.inf
    for site, minutes, service in zip(way.sites, way.drives, way.services, strict=False):
        wanted = math.inf if site.wanted_until is None else site.wanted_until
        due = min(due, min(closing(site), wanted) - elapsed - minutes)
        elapsed += minutes + service
    return max(earliest, min(due, earliest + 1e6 - elapsed))


def _stops(loading: Loading, route: Route, depart: float) -> Iterator[Stop]:
    for position, row in enumerate(route.rows):
        returns = loading.returns(route, row.site) * (row.site not in route.sites[:position])
        yield Stop(row.site, dict(row.details).get("starts", depart), returns)


def _door(case: Case, details: dict[str, Any]) -> dict[str, Any]:
    door = details.get("door")
    return {"door": door if door in case.door else None, "door_start": details.get("door_start")}


def well_timed(case: Case, plan: Plan, has_times: bool) -> Draft:
    """The best of several ways to time `plan`. With `has_times`, its own times are one of them."""
    every, is_small = frozenset(plan.trip), len(plan.lots) <= MOST_LOTS_FOR_EVERY_WAY
    fresh = Draft(case, replace(plan, breaks=()))
    ways = [(fresh, Style(every, every, looks_ahead=True))]
    if is_small:
        ways += [(fresh, Style(every, every, waits=False)), (fresh, Style(every, every, just_in_time=True))]
    options = []
    if has_times:
        given = Draft(case, _at_doors(Draft(case, plan)))
        options.append(given)
        ways = [(given, Style()), (given, Style(every, waits=False)), *ways][: None if is_small else 1]
    options += [Draft(case, timed) for timed in dict.fromkeys(schedule(*way) for way in ways)]
    starts = options if is_small else [min(options, key=lambda option: option.rank)]
    polished = [timed for start in starts if (timed := _polished(start, is_small))]
    # Times as written are rounded, so they stand only if they keep every rule.
    usable = (
        option for option in options if not has_times or option is not given or option.evaluation.feasible
    )
    return min((*polished, *usable), key=lambda option: option.rank)


def _at_doors(draft: Draft) -> Plan:
    """Door work that the sheet leaves open comes straight after a pickup, and just before a delivery."""
    case, trips = draft.case, []
    for trip in draft.plan.trips:
        figures = draft.evaluation.timeline.trips[trip.id]
        if not figures.handled_load:
            trip = replace(trip, door=None, door_start=None)
        elif trip.door_start is None and trip.kind == "delivery":
            loading = handling_min(case, trip.kind, figures.handled_load)
            trip = replace(trip, door_start=(trip.depart or 0.0) - loading)
        elif trip.door_start is None:
            trip = replace(trip, door_start=figures.back + case.settings.yard_min)
        trips.append(trip)
    return replace(draft.plan, trips=tuple(trips))


def _polished(draft: Draft, is_small: bool) -> Draft | None:
    case, plan = draft.case, draft.plan
    if not plan.trips or (
        case.doors and any(t.door is None and t.door_start is not None for t in plan.trips)
    ):
        return None
    if is_small and (timed := best_times(case, plan)):
        return Draft(case, timed)
    timed = times_despite_faults(case, plan, draft.evaluation)
    if timed is None and (lenient := _lenient(draft)) != case:
        timed = times_despite_faults(lenient, plan, Draft(lenient, plan).evaluation)
    return None if timed is None else Draft(case, timed)


def _lenient(draft: Draft) -> Case:
    """The case with the limits on time eased to what the plan does, so one late stop spoils no other."""
    case, evaluation = draft.case, draft.evaluation
    broken, trips = {fault.rule for fault in evaluation.violations}, evaluation.timeline.trips
    missed = {fault.site for fault in evaluation.violations if fault.rule == "window"}
    stops = sorted((stop for trip in trips.values() for stop in trip.stops), key=lambda stop: stop.start)
    ends_inside = case.settings.windows_bound == "end"
    late = {
        stop.site.id: stop.leave if ends_inside else stop.start for stop in stops if stop.site.id in missed
    }
    sites = tuple(replace(s, closes=late[s.id], windows=()) if s.id in late else s for s in case.sites)
    changes: dict[str, Any] = {"sites": sites}
    eased: dict[str, Any] = dict.fromkeys(
        broken & {"budget", "max_co2_kg", "max_shift_min", "max_off_window_min", "max_shortage"}
    )
    if broken & {"return", "shift", "driving"}:
        eased["end"] = None
        endless = dict[str, Any](end=None, max_shift_min=math.inf, max_driving_min=math.inf)
        changes["vehicles"] = tuple(replace(vehicle, **endless) for vehicle in case.vehicles)
    if "freshness" in broken:
        eased["min_freshness"] = 0.0
        changes["orders"] = tuple(replace(order, min_freshness=None) for order in case.orders)
    return replace(case.with_settings(**eased), **changes)
