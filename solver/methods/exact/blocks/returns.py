"""The returns that each stop takes back, and the room for them on every leg."""

from collections import defaultdict

from solver.methods.exact.algebra import Block, Term, total
from solver.methods.exact.blocks.goods import GoodsBlock
from solver.methods.exact.blocks.routes import Call
from solver.methods.exact.layout import RoadSlot


class Returns:
    def __init__(self, block: Block, goods: GoodsBlock) -> None:
        self.block, self.goods, self.routes, self.case = block, goods, goods.routes, goods.case
        self._shares: dict[tuple[RoadSlot, str], Term] = {}
        for slot in goods.layout.road_slots:
            if slot.may_collect:
                self._add_shares(slot)
                self._add_room(slot)
        collected = defaultdict(list)
        for (_, site_id), share in self._shares.items():
            collected[site_id].append(share)
        for site in self.case.sites:
            block.equal("all_collected", total(collected[site.id]), site.returns)

    def at_stop(self, slot: RoadSlot, site: str) -> Term:
        return self._shares.get((slot, site), 0.0)

    def at_call(self, call: Call) -> Term:
        return self.case.site[call.site].returns if call.slot is None else self.at_stop(call.slot, call.site)

    def _add_shares(self, slot: RoadSlot) -> None:
        """A share may be as small as one likes, so nothing short of zero bounds it truly."""
        for site_id, visit in self.routes.visits[slot].items():
            site = self.case.site[site_id]
            if slot.collects(site) and self.goods.layout.shares_returns:
                most = min(site.returns, slot.vehicle.limits["capacity"])
                share = self.block.real("share", (slot.index, self.case.site_index[site_id]), 0, most)
                self.block.at_most("share_needs_stop", share, most * visit)
                self._shares[slot, site_id] = share
            elif slot.collects(site):
                self._shares[slot, site_id] = site.returns * visit

    def _add_room(self, slot: RoadSlot) -> None:
        """Goods and returns together flow along the trip."""
        block, goods, row = self.block, self.goods, self.case.site_index
        capacity, entering, leaving = slot.vehicle.limits["capacity"], defaultdict(list), defaultdict(list)
        for leg in self.routes.legs[slot]:
            key = slot.index, row[leg.origin.id], row[leg.destination.id]
            on_board = block.real("on_board", key, 0, capacity)
            block.at_most("on_board_fits", on_board, capacity * leg.driven)
            entering[leg.destination.id].append(on_board)
            leaving[leg.origin.id].append(on_board)
        block.equal("leaves_loaded", total(leaving[self.case.dock.id]), goods.load(goods.carried(slot)))
        for site in self.routes.visits[slot]:
            change = self.at_stop(slot, site) - goods.load(goods.at_stop[slot, site])
            block.equal("load_changes", total(leaving[site]) - total(entering[site]), change)
