"""Each driver's limits and wages."""

import math

from solver.methods.exact.algebra import Block, Term, total
from solver.methods.exact.blocks.times import TimesBlock
from solver.methods.exact.layout import RoadSlot


class Drivers:
    def __init__(self, block: Block, times: TimesBlock) -> None:
        self.block, self.times, routes = block, times, times.routes
        self._wages: list[Term] = []
        for truck, rota in times.layout.rotas.items():
            hours = rota[0].vehicle.hours
            if hours.max_driving_min < math.inf:
                driving = total(routes.driving(slot) for slot in rota)
                block.at_most("driving_limit", driving, hours.max_driving_min * routes.truck_used[truck])
            if hours.max_shift_min < math.inf or hours.cost_per_hour or hours.overtime_cost_per_hour:
                self._add_shift(rota)

    @property
    def wages(self) -> Term:
        return total(self._wages)

    def _add_shift(self, rota: list[RoadSlot]) -> None:
        block, times, hours, key = self.block, self.times, rota[0].vehicle.hours, (rota[0].index,)
        opens, closes = times.spans.hours(rota[0])
        shift = block.real("shift", key, 0, min(hours.max_shift_min, closes - opens))
        for slot in rota:
            block.at_most("shift_lasts", times.back[slot] - times.shift_start(rota), shift)
        # This follows from the above, but only once it is decided which trips are made.
        block.at_most("shift_holds_trips", total(times.back[s] - times.first_work(s) for s in rota), shift)
        self._wages.append(hours.cost_per_hour / 60 * shift)
        if hours.overtime_after_min < shift.ub:
            overtime = block.real("overtime", key, 0, shift.ub - hours.overtime_after_min)
            block.at_most("overtime_is", shift - hours.overtime_after_min, overtime)
            self._wages.append((hours.overtime_cost_per_hour - hours.cost_per_hour) / 60 * overtime)
