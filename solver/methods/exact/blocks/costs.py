"""The cost parts, as the evaluator names them."""

from collections.abc import Mapping
from functools import cached_property

from solver.methods.exact.algebra import Term, total
from solver.methods.exact.blocks.dock import DockBlock
from solver.methods.exact.blocks.drivers import Drivers
from solver.methods.exact.blocks.freshness import Freshness
from solver.methods.exact.blocks.goods import GoodsBlock
from solver.methods.exact.blocks.routes import Call
from solver.methods.exact.layout import Path, RoadSlot


def shortage(goods: GoodsBlock) -> Term:
    return total(
        o.shortage_cost * (o.quantity - goods.delivered(o)) for o in goods.case.orders if o.shortage_cost
    )


class Costs:
    def __init__(self, dock: DockBlock, freshness: Freshness, drivers: Drivers) -> None:
        self.drivers = drivers
        self.dock, self.freshness, self.goods, self.times = dock, freshness, dock.goods, dock.times
        self.routes, self.case, self.rates = dock.goods.routes, dock.case, dock.case.settings

    def parts(self) -> dict[str, Term]:
        rates, goods, routes, times = self.rates, self.goods, self.routes, self.times
        return {
            "vehicles": total(
                self.case.vehicle[v].fixed_cost * used for (v, _), used in routes.truck_used.items()
            ),
            "driving": total(self.driving(slot) for slot in routes.legs),
            "wages": self.drivers.wages,
            "stops": total([*map(self._stop, routes.callers), *map(self._carrier_rates, routes.legs)]),
            "doors": rates.door_cost * total(goods.handles.values())
            + rates.door_cost_per_unit * total(goods.handled_load.values()),
            "transfers": self._transfers(),
            "holding": rates.holding_cost and rates.holding_cost * self.held,
            # Time lost in traffic looks like waiting here, and a real plan does not pay for it as such.
            "waiting": 0.0 if self.case.road_clock else rates.wait_cost_per_min * total(times.waits),
            "early": rates.early_cost and rates.early_cost * self._load_minutes(times.early),
            "late": rates.late_cost and rates.late_cost * self._load_minutes(times.late),
            "spoilage": self._spoilage(),
            "shortage": shortage(goods),
        }

    def driving(self, slot: RoadSlot) -> Term:
        vehicle = slot.vehicle
        return vehicle.cost_per_km * self.routes.km(slot) + vehicle.cost_per_min * self.routes.driving(slot)

    def _stop(self, call: Call) -> Term:
        site = self.case.site[call.site]
        return site.stop_cost * self.routes.made[call] + site.stop_cost_per_unit * self.goods.call_load[call]

    def _carrier_rates(self, slot: RoadSlot) -> Term:
        stops, load = total(self.routes.visits[slot].values()), self.goods.load(self.goods.carried(slot))
        return slot.vehicle.cost_per_stop * stops + slot.vehicle.cost_per_unit * load

    def _transfers(self) -> Term:
        rates, goods = self.rates, self.goods
        cost = rates.transfer_cost_per_unit * total(goods.load(paths) for paths in goods.crossing.values())
        if rates.transfer_cost_per_unit_min:
            cost = cost + rates.transfer_cost_per_unit_min * self.dock.transfer_load_minutes()
        return cost

    @cached_property
    def held(self) -> Term:
        """Σ load × minutes on the dock."""

        def minutes(path: Path) -> Term:
            return 0 if path.on_board else self.times.depart[path.outbound] - self.times.release(path)

        size, least = self.goods.layout.size, self.times.spans.least_holding
        return total(
            size(order) * self.goods.quantity_times(order, minutes, least) for order in self.case.orders
        )

    def _load_minutes(self, minutes: Mapping[Call, Term]) -> Term:
        """Σ load × minutes over the stops at both ends of every lot."""

        def at_customer(path: Path) -> Term:
            return minutes.get(self.routes.call(path.outbound, path.order.customer), 0)

        def at_supplier(path: Path) -> Term:
            inbound = path.inbound
            return (
                minutes.get(self.routes.call(inbound, path.source), 0) if isinstance(inbound, RoadSlot) else 0
            )

        return total(
            self.goods.layout.size(order) * self.goods.quantity_times(order, end)
            for order in self.case.orders
            for end in (at_customer, at_supplier)
        )

    def _spoilage(self) -> Term:
        prices = [(order, self.case.product[order.product].spoil_cost) for order in self.freshness.orders]
        return total(price * self.freshness.quantity_lost(order) for order, price in prices if price)
