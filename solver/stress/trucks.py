"""How often a truck overflows when orders vary, and what its breakdown strands. Neither changes any time."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.case.model import Case
from solver.plan.begun import trip_has_begun
from solver.plan.model import Day, Truck
from solver.plan.timeline import Timeline, TripFigures
from solver.plan.violation import TOLERANCE
from solver.timing.network import Times


@dataclass(frozen=True)
class TruckRisk:
    truck: Truck
    trip: str
    """Its first trip that has not ended."""
    overflows: float
    """The share of days on which one of its trips is asked to take more than fits."""
    strands: float
    """Orders that its breakdown leaves unserved, on average over the minutes that it has on the road."""
    strands_at_worst: int


@dataclass(frozen=True)
class FleetRisk:
    trucks: tuple[TruckRisk, ...] = ()
    """Those with work left, the most often overflowing first."""
    overflow_days: float = 0.0
    breakdown_days: float = 0.0
    """Like `overflow_days`, the share of days with at least one."""
    stranded: float = 0.0
    """Orders stranded on an average day."""


def fleet_risk(
    case: Case,
    timeline: Timeline,
    day: Day,
    demand_share: float,
    breakdown_chance: float,
    days: int,
    random: np.random.Generator,
) -> FleetRisk:
    orders = sorted(case.order)
    sizes = np.maximum(0.0, 1 + demand_share * random.standard_normal((len(orders), days)))
    size_of = dict(zip(orders, sizes, strict=True))
    stranded: dict[str, NDArray[np.bool_]] = defaultdict(lambda: np.zeros(days, bool))
    any_overflow, any_breakdown, risks = np.zeros(days, bool), np.zeros(days, bool), []
    for truck, rota in sorted(timeline.trucks.items()):
        # Drawn for every truck, so that the time now does not change another's luck.
        luck, how_far = random.random((2, days))
        ahead = [figures for figures in rota if day.now is None or figures.back > day.now]
        if not ahead:
            continue
        overflows = np.zeros(days, bool)
        for figures in ahead:
            if not trip_has_begun(figures.trip, day.now):
                overflows |= _overflows(case, figures, size_of, days)
        starts = np.array([max(figures.trip.depart or 0.0, day.now or 0.0) for figures in ahead])
        ends = np.array([figures.back for figures in ahead])
        driven = np.cumsum(ends - starts)
        turn = np.searchsorted(driven, how_far * driven[-1])
        breaks_at = ends[turn] - (driven[turn] - how_far * driven[-1])
        breaks = luck < breakdown_chance * _share_left(rota, float(driven[-1])) * (truck not in day.out)
        needed = _needed_until(ahead)
        strands = np.zeros(days)
        for order, until in needed.items():
            strands += breaks_at < until
            stranded[order] |= breaks & (breaks_at < until)
        worst = sum(until > starts[0] for until in needed.values())
        mean = float(strands.mean())
        risks.append(TruckRisk(truck, ahead[0].trip.id, float(overflows.mean()), mean, int(worst)))
        any_overflow |= overflows
        any_breakdown |= breaks
    return FleetRisk(
        tuple(sorted(risks, key=lambda risk: (-risk.overflows, -risk.strands, risk.truck))),
        float(any_overflow.mean()),
        float(any_breakdown.mean()),
        float(sum(lost.mean() for lost in stranded.values())),
    )


def _share_left(rota: tuple[TripFigures, ...], minutes_left: float) -> float:
    minutes = sum(figures.back - (figures.trip.depart or 0.0) for figures in rota)
    return minutes_left / minutes if minutes else 0.0


def _needed_until(trips: list[TripFigures]) -> dict[str, float]:
    """By order, when it last depends on the truck."""
    needed: dict[str, float] = defaultdict(float)
    for figures in trips:
        served = {stop.site.id: stop.start for stop in figures.stops}
        for item in figures.cargo:
            until = served[item.order.customer] if figures.trip.kind == "delivery" else figures.back
            needed[item.order.id] = max(needed[item.order.id], until)
    return needed


def _overflows(case: Case, figures: TripFigures, size_of: dict[str, Times], days: int) -> NDArray[np.bool_]:
    limits = case.vehicle[figures.trip.vehicle or ""].limits
    bulk: dict[str, Times] = defaultdict(lambda: np.zeros(days))
    left_at: dict[str, Times] = defaultdict(lambda: np.zeros(days))
    for item in figures.cargo:
        quantity = item.lot.quantity * size_of[item.order.id]
        left_at[item.order.customer] += quantity * item.product.size
        for name, each in item.each.items():
            bulk[name] += quantity * each
    on_board = bulk["capacity"]
    for stop in figures.stops if figures.trip.kind == "delivery" else ():
        on_board = on_board - left_at[stop.site.id] + stop.returns
        bulk["capacity"] = np.maximum(bulk["capacity"], on_board)
    return np.logical_or.reduce([taken > limits[name] + TOLERANCE for name, taken in bulk.items()])
