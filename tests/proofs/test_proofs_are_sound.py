"""A quick proof must never call a possible case impossible.

Random cases seldom lie on the edge, where a wrong proof would show. So each gets a plan, and then every
window, limit and count is drawn tight around that plan. The evaluator confirms that it still keeps the rules.
"""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from solver import evaluate, solve
from solver.case.rows import TEMPERATURES
from solver.case.travel import Travel
from solver.plan.model import Pin
from solver.proofs.promises import promise_conflicts
from solver.proofs.quick import quick_proofs
from tests.support.random_cases import random_case
from tests.support.random_rules import WORKING_DAY_CASES, covering_case
from tests.support.tiers import tiered

SEEDS = range(60)


def with_one_order(case, seed):
    """A lone order waits for no other, so its plan can reach the proofs' own bounds."""
    return replace(case, orders=(case.orders[seed % len(case.orders)],))


def tightened(case, evaluation):
    timeline, measures = evaluation.timeline, evaluation.measures
    trips = timeline.trips.values()
    calls = defaultdict(list)
    must_end, leaves = case.settings.windows_bound == "end", defaultdict(list)
    for trip in trips:
        for stop in trip.stops:
            calls[stop.site.id].append((stop.start, trip.trip.vehicle))
            leaves[stop.site.id].append(stop.leave if must_end else stop.start)
    sites = [
        replace(
            site,
            opens=min(made)[0],
            closes=max(leaves[site.id]),
            vehicles=tuple({truck for _, truck in made}),
        )
        if (made := calls[site.id])
        else site
        for site in case.sites
    ]
    case = replace(
        case,
        sites=tuple(sites),
        orders=tuple(_tight_order(order, evaluation) for order in case.orders),
        vehicles=tuple(_tight_vehicle(vehicle, evaluation) for vehicle in case.vehicles),
        supply=_tight_supply(case, timeline),
        doors=tuple(door for door in case.doors if door.id in {t.trip.door for t in trips}) or case.doors,
    )
    dwell = max((lot.holding_min for lot in timeline.lots if lot.lot.inbound), default=0)
    return case.with_settings(
        max_shift_min=measures["longest_shift_min"],
        max_floor_load=measures["peak_floor_load"],
        max_dwell_min=dwell,
    )


def _tight_order(order, evaluation):
    lots = [lot for lot in evaluation.timeline.lots if lot.order.id == order.id]
    floor = min((lot.freshness for lot in lots), default=None)
    return replace(order, min_freshness=floor, min_fill=evaluation.delivered[order.id] / order.quantity)


def _tight_vehicle(vehicle, evaluation):
    shifts = [shift for truck, shift in evaluation.shifts.items() if truck[0] == vehicle.id]
    trips = [trip for trip in evaluation.timeline.trips.values() if trip.trip.vehicle == vehicle.id]
    if not trips:
        return replace(vehicle, count=0)
    return replace(
        vehicle,
        count=max(trip.trip.number for trip in trips),
        capacity=vehicle.capacity and max(max(t.load, *(s.load_after for s in t.stops)) for t in trips),
        max_volume_m3=max(trip.bulk["volume"] for trip in trips) or None,
        **{f"{kept}_capacity": max(trip.bulk[kept] for trip in trips) for kept in TEMPERATURES},
        max_shift_min=max(shift.minutes for shift in shifts),
        max_driving_min=max(shift.driving_min for shift in shifts),
        max_weight_kg=max(trip.weight_kg for trip in trips) or None,
        max_trips=max(Counter((trip.trip.number, trip.trip.kind) for trip in trips).values()),
        end=max(trip.back for trip in trips),
    )


def _tight_supply(case, timeline):
    """An arrival keeps what it has, as that sets its unloading time."""
    drawn = Counter()
    for item in timeline.lots:
        drawn[item.lot.source, item.product.id] += item.lot.quantity
    return tuple(
        row if row.source in case.arrival else replace(row, quantity=drawn[row.source, row.product])
        for row in case.supply
    )


def with_unused_legs_closed(case, plan):
    minutes = np.full_like(case.legs.minutes, np.inf)
    np.fill_diagonal(minutes, 0)
    for trip in plan.trips:
        home = () if trip.vehicle and case.vehicle[trip.vehicle].one_way else (case.dock.id,)
        for leg in pairwise(case.site_index[site] for site in (case.dock.id, *trip.sites, *home)):
            minutes[leg] = case.legs.minutes[leg]
    return replace(case, travel=Travel(minutes, np.array(case.legs.km)))


def check_around(case, result):
    tight = tightened(case, result.evaluation)
    stops = (stop for trip in result.plan.trips for stop in trip.stops)
    promises = list({stop.site: Pin("time", site=stop.site, time=stop.start) for stop in stops}.values())
    for possible in (case, tight, with_unused_legs_closed(tight, result.plan)):
        assert evaluate(possible, result.plan).violations == (), case.settings.name
        assert quick_proofs(possible) == [], case.settings.name
        assert not list(promise_conflicts(possible, result.plan, promises, None)), case.settings.name
    return tight


def a_minute_tighter(case):
    sites = (s if s.closes is None else replace(s, opens=None, closes=s.closes - 1) for s in case.sites)
    return replace(case, sites=tuple(sites))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("size", "alone", "objective"),
    [
        ("tiny", True, "longest_shift"),
        ("tiny", True, "freshness"),
        ("tiny", False, None),
        ("small", False, None),
    ],
)
def test_no_case_drawn_tight_around_a_plan_is_called_impossible(size, alone, objective):
    planned = on_the_edge = 0
    for seed in SEEDS:
        case = random_case(seed, size)
        case = with_one_order(case, seed) if alone else case
        case = case.with_settings(objective=objective or case.settings.objective)
        result = solve(case, iterations=50 if alone else 300, workers=1)
        if result.evaluation.feasible:
            planned += 1
            on_the_edge += bool(quick_proofs(a_minute_tighter(check_around(case, result))))

    # Otherwise the checks above could hardly have failed.
    assert planned > len(SEEDS) / 2
    assert on_the_edge > len(SEEDS) / (4 if alone else 20)


@pytest.mark.parametrize("first_seed", tiered(range(0, 96, 24), quick=1))
@pytest.mark.parametrize("make", [*WORKING_DAY_CASES, covering_case])
def test_no_working_day_drawn_tight_around_a_plan_is_called_impossible(make, first_seed):
    planned = on_the_edge = 0
    for seed in range(first_seed, first_seed + 24):
        case = make(seed)
        if seed % 4:
            case = with_one_order(case, seed).with_settings(objective="longest_shift")
        result = solve(case, iterations=60, workers=1)
        if result.evaluation.feasible:
            planned += 1
            on_the_edge += bool(quick_proofs(a_minute_tighter(check_around(case, result))))

    assert planned >= 8
    assert on_the_edge >= 2
