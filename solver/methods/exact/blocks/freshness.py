"""How much each lot ages, the floors on that, and the mean."""

from solver.case.rows import Order
from solver.methods.exact.algebra import Block, Term, total
from solver.methods.exact.blocks.goods import GoodsBlock
from solver.methods.exact.blocks.times import TimesBlock
from solver.methods.exact.layout import Path, RoadSlot

# Ageing is counted in thousandths of a shelf life, which suits the solver's tolerances as minutes do.
LIFE = 1000.0


class Freshness:
    def __init__(self, block: Block, goods: GoodsBlock, times: TimesBlock) -> None:
        self.block, self.goods, self.times, self.case = block, goods, times, goods.case
        self.orders = [order for order in self.case.orders if self.case.product[order.product].ages]
        for order in self.orders:
            allowed = LIFE * (1 - self.case.freshness_floor(order))
            for aged, paths in goods.alike(order, self._aged):
                for switch in goods.switches(order, paths):
                    block.when("floor", switch, aged, allowed)

    def quantity_lost(self, order: Order) -> Term:
        """Σ quantity × (1 − freshness) over an order's lots."""
        return self.goods.quantity_times(order, self._aged, self._least_aged) / LIFE

    def mean(self) -> Term:
        """At most the mean freshness. Where the load delivered may vary, this multiplies out a ratio."""
        goods, size = self.goods, self.goods.layout.size
        mean = self.block.real("mean", (), 0, LIFE)
        claimed = total(
            size(order) * (goods.quantity_times(order, lambda _: mean) + LIFE * self.quantity_lost(order))
            for order in self.orders
        )
        self.block.at_most(
            "mean_is", claimed, LIFE * total(size(o) * goods.delivered(o) for o in self.orders)
        )
        return mean / LIFE

    def _rate(self, path: Path, chilled: bool) -> float:
        return LIFE * self.case.product[path.order.product].ageing_rate(chilled)

    def _rate_on(self, path: Path, slot: RoadSlot) -> float:
        return self._rate(path, slot.vehicle.keeps_cold(self.case.product[path.order.product]))

    def _aged_before(self, path: Path) -> float:
        return LIFE * self.case.lost_beforehand(path.order, path.source)

    def _aged(self, path: Path) -> Term:
        times, settings, inbound = self.times, self.case.settings, path.inbound
        served, depart = times.served(path.outbound, path.order.customer), times.depart[path.outbound]
        rate_out, release = self._rate_on(path, path.outbound), times.release(path)
        aged: Term = self._aged_before(path)
        if isinstance(inbound, RoadSlot):
            picked_up = times.served(inbound, path.source)
            if path.on_board:
                return aged + rate_out * (served - picked_up)
            aged = aged + self._rate_on(path, inbound) * (release - picked_up)
        elif inbound is not None and settings.ages_in_yard:
            rate_in = self._rate(path, self.case.arrival[inbound.name].chilled)
            aged = aged + rate_in * (release - times.back[inbound])
        return (
            aged + self._rate(path, settings.chilled_dock) * (depart - release) + rate_out * (served - depart)
        )

    def _least_aged(self, path: Path) -> float:
        spans, outbound, inbound = self.times.spans, path.outbound, path.inbound
        minutes = spans.minutes_out(outbound, self.case.site[path.order.customer])
        aged = self._aged_before(path) + self._rate_on(path, outbound) * minutes
        if isinstance(inbound, RoadSlot):
            minutes = spans.minutes_home(inbound, self.case.site[path.source])
            aged += self._rate_on(path, inbound) * minutes
        return aged + self._rate(path, self.case.settings.chilled_dock) * spans.least_holding(path)
