"""The matrices of Hasani Goodarzi et al. (2020), their operators, and the plan they stand for.

Each side of the dock has a pair of matrices with a row for each trip and a column for each site. The first
gives each trip's share of the site's goods, and the second the order of its stops. `nsga2`, `moea` and `paes`
all work on them.

Where the paper is silent, we chose:
- A share less than half of its column's largest counts as nil. Without splits, only the largest counts.
- A new column is given to one trip, or now and then to two, and mostly to trips that are already in use.
- What a truck has no room for passes to the other trips, those in use first.
- The order of stops is held as keys to sort by, so that it can be crossed and moved like the shares.
  A route that would miss a hard window is sorted by closing time instead.
- Where supply is to spare, the suppliers with the largest entries are drawn on first.
- Where shortage may be traded, as in the perishables study, a new column is now and then all nil. That
  leaves its customer out, unless some of the goods must arrive.
- The paper has no doors. A third pair of one row ranks the trucks for goods and doors.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from solver.case.model import Case
from solver.methods.published.goods import Consignment, Goods
from solver.methods.published.operators import two_places
from solver.methods.published.routes import Route, Slot, fleet_slots, may_split, place
from solver.methods.published.schedule import schedule
from solver.plan.model import Plan, TripKind
from solver.timing.road import (
    Way,
    drive,
    minutes_too_late,
)

Genes = NDArray[np.float64]
"""All the matrices of one solution, end to end."""
Pair = NDArray[np.float64]
"""A view of one side: shares and order, by trip, by site."""

SMALLEST_SHARE = 0.5
SPLIT_CHANCE = 0.15
IDLE_TRIP_CHANCE = 0.15
LEFT_OUT_CHANCE = 0.15


class Matrices:
    def __init__(self, case: Case, trades_shortage: bool = False) -> None:
        self.case, self.goods = case, Goods(case)
        goods = self.goods
        bound_to = {order.customer for order in case.orders if order.least_quantity}
        self._optional = {drop.site for drop in goods.drops} - bound_to if trades_shortage else set()
        collections = goods.collections(range(len(goods.suppliers)))
        self.pickups = fleet_slots(case, "pickup", collections)
        self.deliveries = fleet_slots(case, "delivery", goods.drops)
        self._loads = [sum(stop.load for stop in stops) for stops in (collections, goods.drops)]
        self._shapes = [
            (2, len(self.pickups), len(goods.suppliers)),
            (2, len(self.deliveries), len(goods.drops)),
            (2, 1, len(goods.arrivals) + len(self.deliveries)),
        ]
        self._ends = np.cumsum([math.prod(shape) for shape in self._shapes]).tolist()
        self.length: int = self._ends[-1]
        ranking_matters = bool(case.doors or case.settings.crews or len(goods.suppliers + goods.arrivals) > 1)
        columns = np.array([sites * (trips > 0) for _, trips, sites in self._shapes], dtype=float)
        columns[2] *= 0.25 * ranking_matters
        self._odds = columns / columns.sum() if columns.any() else np.array([0.0, 0.0, 1.0])

    def pairs(self, genes: Genes) -> list[Pair]:
        starts = [0, *self._ends[:-1]]
        return [
            genes[a:b].reshape(shape) for a, b, shape in zip(starts, self._ends, self._shapes, strict=True)
        ]

    def random(self, rng: Generator) -> Genes:
        """Spreads each side over a random part of its fleet that is large enough for the goods."""
        genes = rng.random(self.length)
        for pair, slots, load in zip(
            self.pairs(genes), (self.pickups, self.deliveries), self._loads, strict=False
        ):
            if pair.size:
                trips = rng.permutation(len(slots))
                room = np.cumsum([slots[trip].capacity for trip in trips])
                fewest = min(len(slots), int(np.searchsorted(room, load)) + 1)
                trips = trips[: rng.integers(fewest, len(slots) + 1)]
                for column in range(pair.shape[2]):
                    _draw_column(rng, pair, column, trips)
        return genes

    def crossover(self, rng: Generator, first: Genes, second: Genes) -> tuple[Genes, Genes]:
        """The parents trade the columns beyond one cut, or between two (the paper's Figure 5)."""
        children = first.copy(), second.copy()
        for one, other in zip(*map(self.pairs, children), strict=True):
            start, end = two_places(rng, one.shape[2])
            traded = np.s_[:, :, start:end] if rng.random() < 0.5 else np.s_[:, :, end:]
            one[traded], other[traded] = other[traded].copy(), one[traded].copy()
        return children

    def revolution(self, rng: Generator, genes: Genes) -> Genes:
        """Two columns trade places, a run of them is reversed, or one is drawn anew (Figures A1 to A3)."""
        changed = genes.copy()
        inbound, outbound, ranking = self.pairs(changed)
        pair = (inbound, outbound, ranking)[rng.choice(len(self._odds), p=self._odds)]
        if not pair.size:
            return changed
        (one, other), operator = two_places(rng, pair.shape[2]), rng.integers(3)
        if operator == 0:
            pair[:, :, [one, other]] = pair[:, :, [other, one]]
        elif operator == 1:
            pair[:, :, one : other + 1] = pair[:, :, one : other + 1][:, :, ::-1].copy()
        elif pair is outbound and self._optional and rng.random() < LEFT_OUT_CHANCE:
            pair[0, :, rng.integers(pair.shape[2])] = 0.0
        else:
            in_use = np.unique(pair[0].argmax(axis=0))
            trips = np.arange(pair.shape[1]) if rng.random() < IDLE_TRIP_CHANCE else in_use
            _draw_column(rng, pair, int(rng.integers(pair.shape[2])), trips)
        return changed

    def plan(self, genes: Genes, patient: bool) -> Plan:
        inbound, outbound, ranking = self.pairs(genes)
        goods, keys = self.goods, ranking[1, 0].tolist()
        preference = np.argsort(-inbound[0].max(axis=0, initial=0.0)).tolist()
        pickups = self._routes("pickup", self.pickups, goods.collections(preference), inbound)
        deliveries = self._routes("delivery", self.deliveries, goods.drops, outbound)
        rank = dict(zip([*goods.arrivals, *deliveries], keys, strict=True))
        arrivals = sorted(goods.arrivals, key=lambda arrival: (self.case.arrives(arrival), rank[arrival]))
        deliveries.sort(key=lambda route: (route.slot.turn, rank[route]))
        return schedule(goods, pickups + deliveries, arrivals, patient=patient)

    def _routes(
        self, kind: TripKind, slots: Sequence[Slot], stops: Sequence[Consignment], pair: Pair
    ) -> list[Route]:
        routes = [Route(slot) for slot in slots]
        if not pair.size:
            return routes
        shares, keys = pair[0].T.tolist(), pair[1].tolist()
        by_share = np.argsort(-pair[0].T, axis=1, kind="stable").tolist()
        left_over = []
        # The largest first, so that what has to move to another truck is small.
        for column in sorted(range(len(stops)), key=lambda column: -stops[column].load):
            goods, rows = stops[column], by_share[column]
            if goods.site in self._optional and not shares[column][rows[0]]:
                continue
            least = SMALLEST_SHARE * shares[column][rows[0]]
            sharing = (
                [row for row in rows if shares[column][row] > least] if may_split(self.case, kind) else []
            )
            whole = sum(shares[column][row] for row in sharing)
            for row in sharing[:0:-1]:
                goods = routes[row].put_part(
                    self.case, goods, stops[column].load * shares[column][row] / whole
                )
            if goods.parcels and routes[rows[0]].takes(self.case, goods):
                routes[rows[0]].put(goods)
            else:
                left_over.append((goods, rows))
        for goods, rows in left_over:
            place(self.case, goods, sorted((routes[row] for row in rows), key=lambda route: not route.stops))
        sites = [stop.site for stop in stops]
        for route, order in zip(routes, keys, strict=True):
            if len(route.stops) > 1:
                route.sort_stops(dict(zip(sites, order, strict=True)))
                self._keep_windows(route)
        return routes

    def _keep_windows(self, route: Route) -> None:
        case, vehicle = self.case, route.slot.vehicle
        closes = {
            stop.site: time for stop in route.stops if (time := case.site[stop.site].closes) is not None
        }
        if closes:
            way = Way.of(case, vehicle, {stop.site: stop.load for stop in route.stops})
            if minutes_too_late(way, drive(way, case.vehicle_hours(vehicle)[0]), home_by=math.inf):
                route.sort_stops(closes)


def _draw_column(rng: Generator, pair: Pair, column: int, trips: NDArray[np.int64]) -> None:
    pair[0, :, column] = 0.0
    chosen = trips[rng.integers(len(trips), size=2 if rng.random() < SPLIT_CHANCE else 1)]
    pair[0, chosen, column] = rng.uniform(SMALLEST_SHARE, 1.0, size=len(chosen))
    pair[1, :, column] = rng.random(pair.shape[1])
