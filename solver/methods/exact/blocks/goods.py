"""How much of each order takes each path, and what that puts on trucks, stops and doors."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable

from solver.case.rows import Order
from solver.methods.exact.algebra import Block, Term, signature, total
from solver.methods.exact.blocks.routes import Call, Routes
from solver.methods.exact.layout import Choices, Path, RoadSlot, TripSlot

# A fractional lot is a multiple of 1/32 of its most, and a remainder whose products are only bounded.
_FRACTION_BITS = 5


class GoodsBlock:
    def __init__(self, block: Block, layout: Choices, routes: Routes) -> None:
        self.block, self.layout, self.routes, self.case = block, layout, routes, layout.case
        self.paths: dict[str, list[Path]] = {}
        self.taken: dict[Path, Term] = {}
        self.quantity: dict[Path, Term] = {}
        self._one_lot: set[str] = set()
        self._parts: dict[Path, list[tuple[float, Term]]] = {}
        for order in self.case.orders:
            self._add_order(order)
        self._add_supply()
        self.at_stop: dict[tuple[RoadSlot, str], list[Path]] = defaultdict(list)
        self.crossing: dict[tuple[TripSlot, RoadSlot], list[Path]] = defaultdict(list)
        for path in self.taken:
            for stop in _stops(path):
                self.at_stop[stop].append(path)
            if path.inbound is not None and not path.on_board:
                self.crossing[path.inbound, path.outbound].append(path)
        self.handles: dict[TripSlot, Term] = dict.fromkeys(layout.arrival_slots.values(), 1)
        self.handled_load: dict[TripSlot, Term] = {s: self.case.arrival_load[s.name] for s in self.handles}
        for slot in layout.road_slots:
            self._add_trip(slot)
        self.call_load = {call: self._call_load(call) for call in routes.callers}

    def load(self, paths: Iterable[Path]) -> Term:
        return total(self.layout.size(path.order) * self.quantity[path] for path in paths)

    def bulk(self, limit: str, paths: Iterable[Path]) -> Term:
        """What these lots take of one of a truck's limits."""
        each = ((self.case.bulk[path.order.id].get(limit), self.quantity[path]) for path in paths)
        return total(amount * quantity for amount, quantity in each if amount)

    def carried(self, slot: RoadSlot) -> list[Path]:
        return [path for site in self.routes.visits[slot] for path in self.at_stop[slot, site]]

    def delivered(self, order: Order) -> Term:
        if self.layout.least_quantity(order) >= order.quantity:
            return order.quantity
        return total(self.quantity[path] for path in self.paths[order.id])

    def _add_order(self, order: Order) -> None:
        layout, block, visits = self.layout, self.block, self.routes.visits
        paths = [p for p in layout.paths[order.id] if all(site in visits[slot] for slot, site in _stops(p))]
        self.paths[order.id] = paths
        least = layout.least_quantity(order)
        ways_in = {(path.source, path.inbound) for path in paths}
        one_way_out = not layout.splits("delivery") or len({path.outbound for path in paths}) == 1
        one_way_in = len(ways_in) == 1 or (len({s for s, _ in ways_in}) == 1 and not layout.splits("pickup"))
        in_one_piece = least >= order.quantity and one_way_in and one_way_out
        if in_one_piece or (layout.is_whole(order) and order.quantity == 1):
            self._one_lot.add(order.id)
        for path in paths:
            if in_one_piece and len(ways_in) == 1 and not layout.splits("delivery"):
                self.taken[path] = visits[path.outbound][order.customer]
            else:
                self.taken[path] = block.binary("taken", (path.index,))
            self.quantity[path] = self._lot_quantity(path)
        delivered = total(self.quantity[path] for path in paths)
        block.at_most("no_more_than_ordered", delivered, order.quantity)
        block.at_most("least_fill", least, delivered)
        by_stop = defaultdict(list)
        for path in paths:
            for stop in _stops(path):
                by_stop[stop].append(self.quantity[path])
        for (slot, site), quantities in by_stop.items():
            block.at_most("lots_need_stop", total(quantities), order.quantity * visits[slot][site])

    def _most(self, path: Path) -> float:
        order = path.order
        room = min(
            slot.vehicle.limits[limit] / each
            for slot, _ in _stops(path)
            for limit, each in self.case.bulk[order.id].items()
            if each
        )
        most = min(order.quantity, room, self.case.supplied.get((path.source, order.product), math.inf))
        return math.floor(most + 1e-6) if self.layout.is_whole(order) else most

    def _lot_quantity(self, path: Path) -> Term:
        block, taken, most = self.block, self.taken[path], self._most(path)
        if path.order.id in self._one_lot:
            return path.order.quantity * taken
        if self.layout.is_whole(path.order):
            quantity = block.whole("quantity", (path.index,), most)
            block.at_most("lot_is_positive", taken, quantity)
        else:
            # A fractional lot may be as small as one likes, so nothing short of zero bounds it truly.
            quantity = block.real("quantity", (path.index,), 0, most)
            for slot, site in _stops(path):
                block.at_most("lots_need_stop", taken, self.routes.visits[slot][site])
        block.at_most("lot_is_taken", quantity, most * taken)
        return quantity

    def _add_supply(self) -> None:
        drawn = defaultdict(list)
        for path, quantity in self.quantity.items():
            drawn[path.source, path.order.product].append(quantity)
        for row, held in self.case.supplied.items():
            self.block.at_most("supply", total(drawn[row]), held)

    def _add_trip(self, slot: RoadSlot) -> None:
        block, vehicle, used = self.block, slot.vehicle, self.routes.used[slot]
        for site, visit in self.routes.visits[slot].items():
            if not slot.collects(self.case.site[site]):
                lots = total(self.taken[path] for path in self.at_stop[slot, site])
                block.at_most("stop_needs_lots", visit, lots)
        carried = self.carried(slot)
        for limit, most in vehicle.limits.items():
            if 0 < most < math.inf:
                block.at_most(limit, self.bulk(limit, carried), most * used)
        handled = [path for path in carried if not path.on_board]
        most = self.layout.most_load(vehicle)
        self.handled_load[slot] = block.named("handled_load", (slot.index,), self.load(handled), 0, most)
        self.handles[slot] = used
        if len(handled) < len(carried) or slot.may_collect:
            handles = self.handles[slot] = block.binary("handles", (slot.index,))
            block.at_most("handling_needs_lots", handles, total(self.taken[path] for path in handled))
            block.at_most("handling_needs_trip", handles, used)
            for path in handled:
                block.at_most("lots_need_handling", self.taken[path], handles)

    def _call_load(self, call: Call) -> Term:
        slots = self.routes.callers[call]
        paths = [path for slot in slots for path in self.at_stop[slot, call.site]]
        most = sum(
            order.quantity * self.layout.size(order) for order in dict.fromkeys(p.order for p in paths)
        )
        least = self.layout.least_load(slots[0].kind, self.case.site[call.site])
        if least >= most - 1e-9:
            return most
        most = min(most, max(self.layout.most_load(slot.vehicle) for slot in slots))
        return self.block.named("stop_load", self.routes.key(call), self.load(paths), least, most)

    def alike(self, order: Order, term_of: Callable[[Path], Term]) -> list[tuple[Term, list[Path]]]:
        """An order's paths, grouped by the term that each gives."""
        groups: dict[Hashable, tuple[Term, list[Path]]] = {}
        for path in self.paths[order.id]:
            term = term_of(path)
            groups.setdefault(signature(term), (term, []))[1].append(path)
        return list(groups.values())

    def switches(self, order: Order, paths: list[Path]) -> list[Term]:
        """Binary terms, of which at least one is 1 exactly when the order has a lot on these paths."""
        if len(paths) == len(self.paths[order.id]) and order.least_quantity > 0:
            return [1]
        taken = [self.taken[path] for path in paths]
        return [total(taken)] if order.id in self._one_lot else taken

    def quantity_times(
        self, order: Order, term_of: Callable[[Path], Term], least_of: Callable[[Path], float] = lambda _: 0.0
    ) -> Term:
        """Σ quantity × term over an order's lots, wherever less is better. `least_of` bounds a term."""
        products = []
        for term, paths in self.alike(order, term_of):
            if (
                len(paths) == len(self.paths[order.id])
                and self.layout.least_quantity(order) >= order.quantity
            ):
                products.append(order.quantity * term)
            elif signature(term) == signature(0):
                continue
            elif order.id in self._one_lot:
                (switch,) = self.switches(order, paths)
                products.append(order.quantity * self.block.product(switch, term, min(map(least_of, paths))))
            else:
                for path in paths:
                    parts = self._expanded(path)
                    products += [
                        size * self.block.product(part, term, least_of(path)) for size, part in parts
                    ]
        return total(products)

    def _expanded(self, path: Path) -> list[tuple[float, Term]]:
        """A lot's quantity as a sum of sizes times binary digits, which makes its products linear."""
        if path not in self._parts:
            block, most, whole = self.block, self._most(path), self.layout.is_whole(path.order)
            step, digits = (
                (1.0, int(most).bit_length()) if whole else (most / 2**_FRACTION_BITS, _FRACTION_BITS)
            )
            parts = [(step * 2**n, block.binary("digit", (path.index, n))) for n in range(digits)]
            if not whole:
                parts.append((step, block.real("remainder", (path.index,), 0, 1)))
            for _, part in parts:
                block.at_most("digit_needs_lot", part, self.taken[path])
            block.equal("digits", total(size * part for size, part in parts), self.quantity[path])
            self._parts[path] = parts
        return self._parts[path]


def _stops(path: Path) -> list[tuple[RoadSlot, str]]:
    delivery = [(path.outbound, path.order.customer)]
    return [*delivery, (path.inbound, path.source)] if isinstance(path.inbound, RoadSlot) else delivery
