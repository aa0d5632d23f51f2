"""What given routes carry: a small integer program shares out the goods, and lots link the two sides."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import highspy
import numpy as np

from solver.case.model import Case
from solver.case.rows import Order, RouteStop
from solver.editing.own_routes import Route
from solver.plan.model import Lot
from solver.plan.violation import TOLERANCE
from solver.timing.linear import LinearProgram, Sum, total, weighted

# The price of each unit amiss. Routes are overloaded sooner than leave behind what must arrive.
MISSING, OVERLOAD, IDLE_STOP, AS_WRITTEN, SHORT, UNLIKE_SHEET, FETCHED = 1e6, 1e5, 1e4, 1e3, 1e2, 0.1, 0.01
MOST_NODES = 50


class Offer(NamedTuple):
    """`inbound` is None for stock, and for a supplier that no route calls at."""

    inbound: str | None
    source: str
    product: str


class _Program(LinearProgram):
    def __init__(self) -> None:
        super().__init__()
        self.whole: list[int] = []
        self.prices: list[tuple[float, Sum]] = []

    def amount(self, is_whole: bool, most: float = math.inf) -> Sum:
        amount = self.variable(0.0, most)
        self.whole += list(amount.weights) * is_whole
        return amount

    def discourage(self, excess: Sum, price: float) -> None:
        self.in_order(excess, amiss := self.variable())
        self.prices.append((price, amiss))

    def pull(self, amount: Sum, to: float, price: float) -> None:
        self.discourage(amount + -to, price)
        self.discourage(Sum(to) - amount, price)

    def solve(self) -> None:
        """Limited by nodes and not by time, so that a sheet always gets the same answer."""
        highs, aim = self._loaded(), weighted(self.prices).weights
        highs.changeColsCost(len(aim), np.array(list(aim), np.int32), np.array(list(aim.values()), float))
        highs.run()
        self._values = highs.getSolution().col_value
        if all(abs(self._values[column] - round(self._values[column])) < 1e-7 for column in self.whole):
            return
        kinds = np.full(len(self.whole), highspy.HighsVarType.kInteger)
        highs.changeColsIntegrality(len(self.whole), np.array(self.whole, np.int32), kinds)
        highs.setOptionValue("mip_max_nodes", MOST_NODES)
        highs.setOptionValue("mip_rel_gap", 1e-7)
        highs.run()
        if highs.getSolution().value_valid:
            self._values = highs.getSolution().col_value
        for column in self.whole:
            self._values[column] = float(math.floor(self._values[column] + 1e-4))


class Loading:
    """`as_written` keeps the sheet's loads even where more could be delivered.

    `freshness` is what each order's goods are expected to count for, where spoilage is covered.
    With `fetches`, goods may come from suppliers that no route calls at.
    """

    def __init__(
        self,
        case: Case,
        routes: Sequence[Route],
        as_written: bool,
        freshness: Mapping[str, float],
        fetches: bool,
    ) -> None:
        self.case, self.routes, self._program = case, routes, _Program()
        self._pull = AS_WRITTEN if as_written else UNLIKE_SHEET
        self._drops: dict[str, dict[str, Sum]] = defaultdict(dict)
        self._returns: dict[str, dict[str, Sum]] = defaultdict(dict)
        self._offers: dict[Offer, Sum] = {}
        self._orders_at: dict[str, list[Order]] = defaultdict(list)
        self._products_at: dict[str, dict[str, None]] = defaultdict(dict)
        for order in case.orders:
            self._orders_at[order.customer].append(order)
            for source in case.sources_for(order):
                self._products_at[source][order.product] = None
        self._visits: dict[str, int] = defaultdict(int)
        for site in (site for route in routes for site in set(route.sites)):
            self._visits[site] += 1
        for route in routes:
            self._add_route(route)
        self._add_orders(freshness)
        self._add_sources(fetches)
        self._program.solve()

    def returns(self, route: Route, site: str) -> float:
        return self._value(self._returns[site].get(route.id, Sum()))

    def _value(self, amount: Sum) -> float:
        value = self._program.value(amount)
        return float(round(value)) if abs(value - round(value)) < 1e-7 else value

    def _add_route(self, route: Route) -> None:
        case, program, vehicle = self.case, self._program, self.case.vehicle[route.truck[0]]
        bulk: dict[str, list[tuple[float, Sum]]] = defaultdict(list)
        changes = []
        for row in {row.site: row for row in route.rows}.values():
            site, goods, back = case.site[row.site], defaultdict(list), Sum()
            for product, each, amount in self._cargo(route, row):
                goods[product].append(amount)
                for limit, one in each.items():
                    bulk[limit].append((one, amount))
            load = weighted((case.product[p].size, part) for p, parts in goods.items() for part in parts)
            if site.returns:
                back = self._returns[site.id][route.id] = program.amount(False, site.returns)
                program.prices.append((OVERLOAD * (not vehicle.takes_returns), back))
            self._follow_sheet(row, goods, load, back)
            work = total([back, *(part for parts in goods.values() for part in parts)])
            if not (row.load and self._pull == AS_WRITTEN):
                program.discourage(Sum(1.0) - work, IDLE_STOP)
            changes.append((load, back))
        for limit, parts in bulk.items():
            if (most := vehicle.limits[limit]) < math.inf and (largest := max(one for one, _ in parts)):
                program.discourage(weighted(parts) + -most, OVERLOAD / largest)
        aboard = total(load for load, _ in changes)
        for load, back in changes if any(back.weights for _, back in changes) else ():
            aboard = total([aboard - load, back])
            if back.weights and vehicle.capacity:
                program.discourage(aboard + -vehicle.capacity, OVERLOAD)

    def _cargo(self, route: Route, row: RouteStop) -> Iterator[tuple[str, Mapping[str, float], Sum]]:
        """Each product at the stop, what one takes of a truck, and its quantity."""
        case, program, written = self.case, self._program, dict(row.details).get("lots", ())
        for order in self._orders_at[row.site]:
            amount = self._drops[order.id][route.id] = program.amount(order.product in case.whole_products)
            if quantity := sum(quantity for name, _, quantity in written if name == order.id):
                program.discourage(Sum(quantity) - amount, self._pull)
            yield order.product, case.bulk[order.id], amount
        for name in self._products_at[row.site]:
            product, amount = case.product[name], program.amount(name in case.whole_products)
            self._offers[Offer(route.id, row.site, name)] = amount
            each = {"weight": product.weight_kg, "volume": product.volume_m3}
            yield name, each | dict.fromkeys(("capacity", product.kept_at), product.size), amount

    def _follow_sheet(self, row: RouteStop, goods: Mapping[str, list[Sum]], load: Sum, back: Sum) -> None:
        details, program = dict(row.details), self._program
        if row.load is not None:
            program.pull(load, row.load, self._pull)
        for product, parts in goods.items() if "goods" in details else ():
            price = self._pull * min(1.0, self.case.product[product].size) / 4
            program.pull(total(parts), dict(details["goods"]).get(product, 0.0), price)
        if "returns" in details and back.weights:
            program.pull(back, details["returns"], self._pull)

    def _add_orders(self, freshness: Mapping[str, float]) -> None:
        case, program = self.case, self._program
        dearest = max((order.shortage_cost or 0.0 for order in case.orders), default=0.0)
        for order in (order for order in case.orders if order.id in self._drops):
            given, counts = total(self._drops[order.id].values()), freshness.get(order.id, 1.0)
            full, least = (
                math.ceil(quantity - TOLERANCE) if order.product in case.whole_products else quantity
                for quantity in (order.quantity / counts, order.least_quantity / counts)
            )
            if case.settings.cover_spoilage:
                program.discourage(given + -full, 2 * UNLIKE_SHEET)
            else:
                program.cap(given, full)
            program.discourage(Sum(least) - given, MISSING)
            if order.shortage_cost:
                program.discourage(Sum(full) - given, 1 + SHORT * order.shortage_cost / dearest)
        for site, parts in self._returns.items():
            if parts:
                program.cap(taken := total(parts.values()), case.site[site].returns)
                program.prices.append((-MISSING, taken))

    def _add_sources(self, fetches: bool) -> None:
        """Whatever is delivered comes from somewhere: the dock first, then the nearest open supplier."""
        case, program = self.case, self._program
        for source, products in self._products_at.items():
            for product in products if not self._visits[source] else ():
                offer = Offer(source if source in case.arrival else None, source, product)
                is_open = source in case.site and source != case.dock.id
                most = 0.0 if is_open and not fetches else math.inf
                self._offers[offer] = program.amount(product in case.whole_products, most)
                if is_open:
                    away = min(case.leg(case.dock.id, source)[1], 1000.0)
                    program.prices.append((FETCHED * (1 + away / 100), self._offers[offer]))
        drawn: dict[tuple[str | None, str], list[Sum]] = defaultdict(list)
        wanted: dict[tuple[str | None, str], list[Sum]] = defaultdict(list)
        for offer, amount in self._offers.items():
            drawn[offer.source, offer.product].append(amount)
            drawn[None, offer.product].append(amount)
        for order in (order for order in case.orders if order.id in self._drops):
            sources = case.sources_for(order)
            for only in (None, *sources[: len(sources) == 1]):
                wanted[only, order.product] += self._drops[order.id].values()
        for key, amounts in drawn.items():
            program.in_order(total(wanted[key]), total(amounts))
            if key[0] is None:
                program.in_order(total(amounts), total(wanted[key]))
            elif (held := case.held.get((key[0], key[1]))) is not None:
                program.cap(total(amounts), held)

    def lots(self, ready: Mapping[str, float]) -> list[Lot]:
        """The first goods in go on the first trip out, by each trip's time in `ready`.

        Before that come the sheet's own lots, and then goods that can stay on board.
        """
        case, routes = self.case, {route.id: route for route in self.routes}
        left = self._offered()
        offers = defaultdict(list)
        for offer in sorted(
            left, key=lambda o: (o.source != case.dock.id, ready.get(o.inbound or "", math.inf))
        ):
            offers[offer.product].append(offer)
        wants = {
            (order, trip): quantity
            for order, drops in self._drops.items()
            for trip, amount in drops.items()
            if (quantity := self._value(amount)) > TOLERANCE
        }
        lots: dict[tuple[str, Offer, str], float] = defaultdict(float)

        def draw(order: Order, trip: str, inbound: str | None = None, most: float = math.inf) -> None:
            sources = case.sources_for(order)
            for offer in offers[order.product]:
                if (quantity := min(most, wants.get((order.id, trip), 0.0))) <= TOLERANCE:
                    return
                if left[offer] > TOLERANCE and offer.source in sources and inbound in (None, offer.inbound):
                    quantity = min(quantity, left[offer])
                    lots[order.id, offer, trip] += quantity
                    left[offer] -= quantity
                    wants[order.id, trip] -= quantity
                    most -= quantity

        ids = {row.trip: route.id for route in self.routes for row in route.rows}
        on_board = {a.id: b.id for b, a in pairwise(self.routes) if a.truck == b.truck and a.kind != b.kind}
        for has_choice in (False, True):
            turns = [(case.order[order], trip) for order, trip in sorted(wants, key=lambda w: ready[w[1]])]
            turns = [turn for turn in turns if (len(case.sources_for(turn[0])) > 1) == has_choice]
            for order, trip in turns:
                row = routes[trip].rows[routes[trip].sites.index(order.customer)]
                for name, inbound, quantity in dict(row.details).get("lots", ()):
                    if name == order.id:
                        draw(order, trip, ids.get(inbound, inbound), quantity)
            for order, trip in (turn for turn in turns if turn[1] in on_board):
                draw(order, trip, on_board[trip])
            for order, trip in turns:
                draw(order, trip)
        return [
            Lot(order, o.source, o.inbound, trip, quantity) for (order, o, trip), quantity in lots.items()
        ]

    def _offered(self) -> dict[Offer, float]:
        """Of a product that no truck fetches, all that the dock has is on offer."""
        case, left = self.case, {offer: self._value(amount) for offer, amount in self._offers.items()}
        at_dock = {case.dock.id, *case.arrival}
        fetched = {o.product for o, quantity in left.items() if quantity and o.source not in at_dock}
        for offer in (o for o in left if o.source in at_dock and o.product not in fetched):
            left[offer] = case.held.get((offer.source, offer.product), math.inf)
        return left
