"""A quick guess at what a delivery would cost with other stops, counting the orders that delays would lose.

It knows distances, loads, windows, freshness and when each truck gets away. It only ranks moves.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.case.model import Case
from solver.plan.draft import Draft
from solver.plan.model import Stop, Trip
from solver.plan.timeline import LotFigures, StopFigures
from solver.plan.violation import TOLERANCE
from solver.stress.risks import Delays, draw_days, due_times
from solver.timing.network import Moment, Network, Times, arrive_on_days
from solver.timing.road import closing, opening

Round = tuple[int, tuple[int, ...]]
"""The number of a trip, and those of its visits in order."""
BATCH = 1000
"""Rounds priced at once: more would leave the processor's cache."""


class Visit(NamedTuple):
    trip: str
    stop: Stop


class _Call(NamedTuple):
    """A visit in figures. By default it is the way home, which costs nothing."""

    place: float
    opens: float = -math.inf
    closes: float = math.inf
    wanted_from: float = -math.inf
    wanted_until: float = math.inf
    due: float = math.inf
    orders: float = 0.0
    load: float = 0.0
    service_min: float = 0.0
    goods_ready: float = -math.inf
    served: float = 0.0
    fresh_for_min: float = math.inf
    """Past `served`, on the truck that it has now."""
    spoilage_chilled: float = 0.0
    spoilage_unchilled: float = 0.0
    """For each minute."""


class Rounds:
    def __init__(self, draft: Draft, trips: Sequence[Trip], delays: Delays, price: float) -> None:
        """`trips` are the deliveries that may change. `price` is that of an order that is late or stale."""
        case, timeline = draft.case, draft.evaluation.timeline
        self.case, self.price = case, price
        self.visits = [Visit(trip.id, stop) for trip in trips for stop in trip.stops]
        numbers = iter(range(len(self.visits)))
        self.given = [tuple(next(numbers) for _ in trip.stops) for trip in trips]
        self.calls = np.array([*_calls(draft, trips, delays.grace_min), _Call(case.site_index[case.dock.id])])
        self.places = self.calls[:, 0].astype(int)

        network = Network.of(case, timeline)
        times = network.replay(*draw_days(case, network, delays, draft.plan.day))
        # Day 0 has no delay.
        rows = [network.row[Moment(trip.id, "depart")] for trip in trips]
        self.departs = np.hstack([network.as_planned(1), times])[rows]
        longest = 2 * max(map(len, self.given)) + 1
        slower = np.random.default_rng([delays.seed, 2]).standard_exponential((longest, delays.days))
        self.slowdown = 1 + delays.travel_share * np.insert(slower, 0, 0.0, axis=1)
        self.loads_at = np.array([trip.door_start or trip.depart for trip in trips])
        self.trucks = np.array([_truck(case, trip) for trip in trips])

    def values(self, rounds: Sequence[Round], slots: Sequence[int] | None = None) -> Times:
        """Infinite for one that cannot work. With `slots`, each is loaded in the place of that trip."""
        turns = np.array([trip for trip, _ in rounds] if slots is None else slots)
        batches = (slice(first, first + BATCH) for first in range(0, len(rounds), BATCH))
        return np.concatenate([self._values(rounds[batch], turns[batch]) for batch in batches])

    def _values(self, rounds: Sequence[Round], slots: NDArray[np.intp]) -> Times:
        case, home = self.case, len(self.visits)
        width = 1 + max(len(visits) for _, visits in rounds)
        ways = np.array([visits + (home,) * (width - len(visits)) for _, visits in rounds])
        capacity, speed, per_min, per_km, wage, chilled, one_way, home_by = self.trucks[
            [trip for trip, _ in rounds]
        ].T
        legs = self.places[np.insert(ways[:, :-1], 0, home, axis=1)], self.places[ways]
        not_driven = (ways == home) & (one_way[:, None] > 0)
        minutes = np.where(not_driven, 0.0, case.legs.minutes[legs]) / speed[:, None]
        broken = np.isinf(minutes).any(axis=1)
        minutes[broken] = 0.0
        km = np.where(not_driven | broken[:, None], 0.0, case.legs.km[legs])
        values, loads = per_min * minutes.sum(axis=1) + per_km * km.sum(axis=1), np.zeros(len(rounds))
        now = self.departs[slots]
        departs = now[:, 0]
        for turn in range(width):
            call = _Call(*self.calls[ways[:, turn]].T)
            now = arrive_on_days(case.road_clock, now, minutes[:, [turn]] * self.slowdown[turn])
            now = np.maximum(now, np.reshape(call.opens, (-1, 1)))
            planned, stale_at = now[:, 0], call.served + call.fresh_for_min
            broken |= planned > np.minimum(call.closes, stale_at) + TOLERANCE
            broken |= call.goods_ready > self.loads_at[slots] + TOLERANCE
            is_lost = now[:, 1:] > np.minimum(call.due, stale_at)[:, None] + TOLERANCE
            values += self.price * call.orders * is_lost.mean(axis=1)
            values += call.load * case.settings.early_cost * np.maximum(call.wanted_from - planned, 0.0)
            values += call.load * case.settings.late_cost * np.maximum(planned - call.wanted_until, 0.0)
            on_truck = np.where(chilled > 0, call.spoilage_chilled, call.spoilage_unchilled)
            at_dock = call.spoilage_chilled if case.settings.chilled_dock else call.spoilage_unchilled
            values += at_dock * departs + on_truck * (planned - departs)
            loads += call.load
            now = now + np.reshape(call.service_min, (-1, 1))
        broken |= (loads > capacity + TOLERANCE) | (now[:, 0] > home_by + TOLERANCE)
        return np.where(broken, math.inf, values + wage * (now[:, 0] - departs))


def _truck(case: Case, trip: Trip) -> tuple[float, ...]:
    truck = case.vehicle[trip.vehicle or ""]
    return (
        math.inf if truck.capacity is None else truck.capacity,
        truck.speed_factor,
        truck.cost_per_min,
        truck.cost_per_km,
        truck.hours.cost_per_hour / 60,
        truck.chilled,
        truck.one_way,
        case.vehicle_hours(truck)[1],
    )


def _calls(draft: Draft, trips: Sequence[Trip], grace_min: float) -> list[_Call]:
    timeline = draft.evaluation.timeline
    due = {order: due + grace_min for order, due in due_times(draft.case, draft.plan).items()}
    lots: dict[tuple[str, str], list[LotFigures]] = defaultdict(list)
    for item in timeline.lots:
        lots[item.lot.outbound, item.order.customer].append(item)
    return [
        _call(draft, trip, stop, lots[trip.id, stop.site.id], due)
        for trip in trips
        for stop in timeline.trips[trip.id].stops
    ]


def _call(
    draft: Draft, trip: Trip, stop: StopFigures, lots: Sequence[LotFigures], due: Mapping[str, float]
) -> _Call:
    case, site, trips = draft.case, stop.site, draft.evaluation.timeline.trips
    service = site.service_minutes(stop.load, stop.returns)
    windows = case.start_windows(site, service) or [(opening(site), closing(site))]
    promised = [pin.time for pin in draft.plan.pins if pin.site == site.id and pin.time is not None]
    unloaded = (
        (trips[item.lot.inbound].door_end or 0.0) + item.transfer_min
        for item in lots
        if item.lot.inbound is not None and not item.on_board
    )
    fresh_for = (
        (item.freshness - case.freshness_floor(item.order)) / rate
        for item in lots
        if (rate := item.product.ageing_rate(chilled=case.vehicle[trip.vehicle or ""].chilled))
    )

    def spoilage(chilled: bool) -> float:
        return sum(
            i.product.spoil_cost * i.lot.quantity * i.product.ageing_rate(chilled=chilled) for i in lots
        )

    return _Call(
        case.site_index[site.id],
        opens=max([windows[0][0], *promised]),
        closes=min([windows[-1][1], *promised]),
        wanted_from=-math.inf if site.wanted_from is None else site.wanted_from,
        wanted_until=math.inf if site.wanted_until is None else site.wanted_until,
        due=min((due[item.order.id] for item in lots), default=math.inf),
        orders=len({item.order.id for item in lots}),
        load=stop.load,
        service_min=service,
        goods_ready=max(unloaded, default=-math.inf),
        served=stop.start,
        fresh_for_min=min(fresh_for, default=math.inf),
        spoilage_chilled=spoilage(True),
        spoilage_unchilled=spoilage(False),
    )
