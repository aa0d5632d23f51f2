"""Shares out a plan's cost, km and CO₂, so that each part belongs to one trip and to one order.

A trip's road is shared by weight × direct distance, empty running included, as ISO 14083 does for rounds.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.case.model import Case
from solver.plan.evaluation import Evaluation
from solver.plan.shifts import first_work
from solver.plan.timeline import TripFigures


class Share(NamedTuple):
    trip: str | None
    """None for shortage."""
    customer: str | None
    """None for an inbound trip that brings nothing for any order."""
    order: str | None
    """None as well for a stop with no goods, such as one for returns alone."""
    part: str
    """A cost part, `distance_km` or `co2_kg`."""
    amount: float


class _Rider(NamedTuple):
    """What a trip is made for."""

    customer: str | None
    order: str | None
    site: str
    load: float
    weight_kg: float = 0.0
    is_handled: bool = False


def shares_of(case: Case, evaluation: Evaluation) -> Iterator[Share]:
    """For each part, the amounts add up to the plan's."""
    rates, timeline, standing = case.settings, evaluation.timeline, _standing_costs(case, evaluation)
    for name, figures in timeline.trips.items():
        yield from _trip_shares(case, figures, standing.get(name, {}))
    for item in timeline.lots:
        moved = item.load if item.lot.inbound is not None and not item.on_board else 0.0
        parts = {
            "transfers": moved
            * (rates.transfer_cost_per_unit + rates.transfer_cost_per_unit_min * item.transfer_min),
            "holding": rates.holding_cost * item.load * item.holding_min,
            "spoilage": item.product.spoil_cost * item.lot.quantity * (1 - item.freshness),
        }
        for part, amount in parts.items():
            yield Share(item.lot.outbound, item.order.customer, item.order.id, part, amount)
    for order in case.orders:
        if cost := (order.shortage_cost or 0) * max(0.0, order.quantity - evaluation.delivered[order.id]):
            yield Share(None, order.customer, order.id, "shortage", cost)


def _standing_costs(case: Case, evaluation: Evaluation) -> dict[str, dict[str, float]]:
    """A truck's fixed cost and wages, over its trips by the time that each takes."""
    costs = {}
    for truck, rota in evaluation.timeline.trucks.items():
        shift, fixed = evaluation.shifts[truck], case.vehicle[truck[0]].fixed_cost
        minutes = [max(0.0, figures.back - first_work(figures)) for figures in rota]
        for figures, share in zip(rota, _fractions(minutes), strict=True):
            costs[figures.trip.id] = {
                "vehicles": share * fixed,
                "wages": share * shift.hours.wages(shift.minutes),
            }
    return costs


def _trip_shares(case: Case, figures: TripFigures, standing: dict[str, float]) -> Iterator[Share]:
    rates, trip, riders = case.settings, figures.trip, _riders(case, figures)

    def spread(parts: dict[str, float], among: Sequence[_Rider], by: Sequence[float] = ()) -> Iterator[Share]:
        for rider, share in zip(among, by or _fractions([rider.load for rider in among]), strict=True):
            for part, amount in parts.items():
                yield Share(trip.id, rider.customer, rider.order, part, share * amount)

    door = rates.door_cost + rates.door_cost_per_unit * figures.handled_load if figures.handled_load else 0.0
    at_the_dock = {"doors": door, "waiting": rates.wait_cost_per_min * figures.yard_wait_min}
    yield from spread(at_the_dock, [rider for rider in riders if rider.is_handled] or riders)
    if trip.vehicle is None:
        return
    vehicle, at_site = case.vehicle[trip.vehicle], defaultdict(list)
    on_the_road = standing | {
        "driving": vehicle.cost_per_km * figures.km + vehicle.cost_per_min * figures.driving_min,
        "waiting": rates.wait_cost_per_min * figures.paused_min,
        "distance_km": figures.km,
        "co2_kg": figures.co2_kg,
    }
    yield from spread(on_the_road, riders, _by_transport_work(case, figures, riders))
    for rider in riders:
        at_site[rider.site].append(rider)
    for stop in figures.stops:
        per_unit = stop.site.stop_cost_per_unit + vehicle.cost_per_unit
        at_the_stop = {
            "stops": stop.site.stop_cost + vehicle.cost_per_stop + per_unit * stop.load,
            "waiting": rates.wait_cost_per_min * stop.wait_min,
            "early": rates.early_cost * stop.load * stop.early_min,
            "late": rates.late_cost * stop.load * stop.late_min,
        }
        yield from spread(at_the_stop, at_site[stop.site.id] or riders)


def _riders(case: Case, figures: TripFigures) -> list[_Rider]:
    delivering, riders = figures.trip.kind == "delivery", []
    for item in figures.cargo:
        customer, site = item.order.customer, item.order.customer if delivering else item.lot.source
        riders.append(_Rider(customer, item.order.id, site, item.load, item.weight_kg, not item.on_board))
    with_goods = {rider.site for rider in riders}
    # Returns have no weight of their own, so they count at that of the trip's goods.
    kg_a_unit = figures.weight_kg / figures.load if figures.load else 0.0
    riders += [
        _Rider(stop.site.id, None, stop.site.id, stop.returns, stop.returns * kg_a_unit)
        for stop in figures.stops
        if delivering and stop.site.id not in with_goods
    ]
    return riders or [_Rider(None, None, case.dock.id, 0.0)]


def _by_transport_work(case: Case, figures: TripFigures, riders: Sequence[_Rider]) -> list[float]:
    """By load unless everything on board has a weight."""
    weighed = all(rider.weight_kg > 0 for rider in riders if rider.load)
    amounts = [rider.weight_kg if weighed else rider.load for rider in riders]
    km = {site: _direct_km(case, figures, site) for site in {rider.site for rider in riders}}
    work = [amount * km[rider.site] for amount, rider in zip(amounts, riders, strict=True)]
    return _fractions(work if any(work) else amounts)


def _direct_km(case: Case, figures: TripFigures, site: str) -> float:
    """The way that the goods go. Where that leg is closed, the way back, or else half the trip."""
    ways = case.leg(case.dock.id, site)[1], case.leg(site, case.dock.id)[1]
    ways = ways if figures.trip.kind == "delivery" else ways[::-1]
    return next(km for km in (*ways, figures.km / 2) if math.isfinite(km))


def _fractions(amounts: Sequence[float]) -> list[float]:
    total = sum(amounts)
    return [amount / total if total else 1 / len(amounts) for amount in amounts]
