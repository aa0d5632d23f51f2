"""Prices the planner's own routes. Their trucks and order of stops stay, and the rest is planned well."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from solver.case.days import routes_on
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.rows import RouteStop
from solver.case.spelling import listed
from solver.editing.own_routes import Route, routes_of
from solver.editing.own_routes_goods import Loading
from solver.editing.own_routes_times import MOST_LOTS_FOR_EVERY_WAY, untimed_plan, well_timed
from solver.files.plans import json_form
from solver.files.plans.routes import is_route_sheet, load_routes
from solver.methods.plain import plain_pickups
from solver.plan.draft import Draft
from solver.plan.evaluation import evaluate
from solver.plan.model import Pin, Plan
from solver.result import Request, Result
from solver.wording import counted

SEARCH_STEPS = 2000
"""Fixed, as is the seed, so that a sheet always gets the same price."""
FETCHING_SHARES = (0.5, 1.0, 0.25)
COVERING_ROUNDS = 3
LEAST_FRESHNESS = 0.05


def own_baseline(case: Case) -> Result | None:
    """The case's `current_routes`, priced. None if it has none."""
    return priced_routes(case, case.current_routes) if case.current_routes else None


def priced_routes(case: Case, rows: Sequence[RouteStop]) -> Result:
    """The plan that drives these routes, with the rules that it breaks, and notes on what was assumed."""
    if len(dates := dict.fromkeys(row.date for row in rows if row.date)) > 1:
        remedy = "Keep the rows of one day, or give the case's orders a date column and pick a day."
        raise InputError(Problem(f"The routes are for several days: {listed(dates)}.", remedy))
    routes, notes = routes_of(case, rows)
    has_loads = any(row.load is not None for row in rows)
    best = _completed(case, routes, rows, has_loads)
    if has_loads and _falls_short(best):
        best = min(best, _completed(case, routes, rows, False), key=lambda draft: draft.rank)
    if _added(best, routes) and any(order.least_quantity < order.quantity for order in case.orders):
        # Going short may cost less than a further trip.
        best = min(
            best, _completed(case, routes, rows, has_loads, fetches=False), key=lambda draft: draft.rank
        )
    if _has_choices(case) and 0 < len(best.plan.lots) <= MOST_LOTS_FOR_EVERY_WAY:
        best = min((best, *_searched(best, routes)), key=lambda draft: draft.rank)
    return Result(best.plan, best.evaluation, notes=(*notes, *_notes(best, routes)))


def _added(draft: Draft, routes: Sequence[Route]) -> int:
    return sum(trip.truck is not None for trip in draft.plan.trips) - len(routes)


def _falls_short(draft: Draft) -> bool:
    return bool(draft.evaluation.violations or draft.evaluation.measures["shortage"])


def _completed(
    case: Case, routes: Sequence[Route], rows: Sequence[RouteStop], as_written: bool, fetches: bool = True
) -> Draft:
    """Where spoilage is covered, the loads follow from the freshness, which takes a few rounds."""
    has_times = bool(routes) and all(route.departs is not None for route in routes)
    options, freshness = [], dict[str, float]()
    for _ in range(COVERING_ROUNDS if case.settings.cover_spoilage else 1):
        plan = untimed_plan(case, Loading(case, routes, as_written, freshness, fetches), rows)
        timed = _timed_with_pickups(case, plan, has_times)
        options.append(draft := min(timed, key=lambda draft: draft.rank))
        if not _falls_short(draft):
            break
        for item in draft.evaluation.timeline.lots:
            least = min(item.freshness, freshness.get(item.order.id, 1.0))
            freshness[item.order.id] = max(LEAST_FRESHNESS, least)
    return min(options, key=lambda draft: draft.rank)


def _timed_with_pickups(case: Case, plan: Plan, has_times: bool) -> Iterator[Draft]:
    if all(lot.inbound is not None or lot.source == case.dock.id for lot in plan.lots):
        yield well_timed(case, plan, has_times)
    elif len(plan.lots) <= MOST_LOTS_FOR_EVERY_WAY:
        for each in dict.fromkeys(plain_pickups(case, plan, share) for share in FETCHING_SHARES):
            yield well_timed(case, each, has_times)
    else:
        # The shortest pickups are the least likely to make a delivery late.
        for share in sorted(FETCHING_SHARES)[:2]:
            yield (draft := well_timed(case, plain_pickups(case, plan, share), has_times))
            if draft.evaluation.feasible:
                return


def _has_choices(case: Case) -> bool:
    """Whether more than the times is left open once the routes are fixed."""
    has_inbound = case.counts["supplier"] or case.arrivals
    has_breaks = any(vehicle.hours.needs_breaks for vehicle in case.vehicles)
    return bool(has_inbound or case.doors or case.settings.crews or has_breaks or case.traffic)


def _searched(draft: Draft, routes: Sequence[Route]) -> Iterator[Draft]:
    """The search's pickups, sources and doors around the pinned routes, unless it changed a route."""
    from solver.methods.search.driver import search  # numba is loaded only when needed

    case, given = draft.case, {(route.truck, route.kind, route.sites) for route in routes}
    start = replace(draft.plan, pins=tuple(Pin("trip", route.id) for route in routes))
    found = search(_as_loaded(draft), Request(iterations=SEARCH_STEPS, workers=1, start=start))
    plan = replace(found.plan, pins=())
    driven = {(trip.truck, trip.kind, trip.sites) for trip in plan.trips if trip.truck}
    may_add = {trip.kind for trip in draft.plan.trips if (trip.truck, trip.kind, trip.sites) not in given}
    if given <= driven and all(kind in may_add for _, kind, _ in driven - given):
        yield (searched := Draft(case, plan))
        if not searched.evaluation.feasible:
            yield well_timed(case, plan, has_times=True)


def _as_loaded(draft: Draft) -> Case:
    """The case that asks for just what the routes carry, so that the search adds no delivery."""
    case, loaded, returns = draft.case, defaultdict[str, float](float), defaultdict[str, float](float)
    for lot in draft.plan.lots:
        loaded[lot.order] += lot.quantity
    for stop in (stop for trip in draft.plan.trips for stop in trip.stops):
        returns[stop.site] += stop.returns
    orders = []
    for order in (order for order in case.orders if order.id in loaded):
        share = loaded[order.id] / order.quantity
        orders.append(
            replace(
                order,
                quantity=loaded[order.id],
                shortage_cost=None,
                min_freshness=max(order.min_freshness or 0.0, 1 / share)
                if share > 1.000001
                else order.min_freshness,
                weight_kg=order.weight_kg and order.weight_kg * share,
                volume_m3=order.volume_m3 and order.volume_m3 * share,
            )
        )
    sites = tuple(replace(site, returns=returns[site.id]) if site.returns else site for site in case.sites)
    return replace(case.with_settings(cover_spoilage=False), orders=tuple(orders), sites=sites)


def _notes(draft: Draft, routes: Sequence[Route]) -> Iterator[str]:
    case, visited = draft.case, {site for route in routes for site in route.sites}
    customers = dict.fromkeys(order.customer for order in case.orders)
    if omitted := [case.site[site].label for site in customers if site not in visited]:
        yield f"The routes leave {counted(len(omitted), 'customer')} unserved: {listed(omitted)}."
    if added := _added(draft, routes):
        yield f"The routes leave pickups open, so {counted(added, 'pickup trip')} had to be planned for them."
        if not draft.evaluation.feasible:
            yield "A broken rule may be due to those pickups. Add your own to the sheet to be sure."


def load_plan(path: str | Path, case: Case | None = None) -> Plan:
    """Read a plan file, or with `case` also a route sheet.

    A plan file needs `case` only if it has clock times and its day crosses midnight.
    """
    if case is None or not is_route_sheet(Path(path)):
        return json_form.load_plan(path, case)
    return _priced_sheet(Path(path), case).plan


def load_result(path: Path, case: Case) -> Result:
    """A plan file or a route sheet, priced. A sheet counts as made by hand, and so is never "best found"."""
    if is_route_sheet(path):
        return replace(_priced_sheet(path, case), edited=True)
    plan = json_form.load_plan(path, case)
    return Result(plan, evaluate(case, plan), edited=json_form.was_edited(path))


def _priced_sheet(path: Path, case: Case) -> Result:
    rows = load_routes(path, case)
    if case.date and rows:
        dates = listed(dict.fromkeys(row.date for row in rows))
        if not (rows := routes_on(rows, case.date)):
            remedy = f"Its routes are for {dates}. Check its dates, or name another day."
            raise InputError(Problem(f"There are no routes for {case.date}.", remedy, str(path)))
    try:
        return priced_routes(case, rows)
    except InputError as error:
        raise InputError(replace(problem, file=str(path)) for problem in error.problems) from None
