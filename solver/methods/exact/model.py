"""One mixed-integer program for every rule, put together from the blocks that a case and a goal need."""

import math
from collections.abc import Callable

import pyomo.environ as pyo

from solver.methods.exact.algebra import Block, Term, total
from solver.methods.exact.blocks.costs import Costs, shortage
from solver.methods.exact.blocks.dock import DockBlock
from solver.methods.exact.blocks.drivers import Drivers
from solver.methods.exact.blocks.emissions import co2_kg
from solver.methods.exact.blocks.floor import limit_floor
from solver.methods.exact.blocks.freshness import Freshness
from solver.methods.exact.blocks.goods import GoodsBlock
from solver.methods.exact.blocks.returns import Returns
from solver.methods.exact.blocks.routes import Routes
from solver.methods.exact.blocks.stop_sets import StopSets
from solver.methods.exact.blocks.times import TimesBlock
from solver.methods.exact.layout import Choices
from solver.methods.exact.spans import Spans
from solver.plan.goal import Goal


class ExactModel:
    """`checkpoint` is called often while building, and may raise to give up."""

    def __init__(self, layout: Choices, goal: Goal, checkpoint: Callable[[], None] = lambda: None) -> None:
        self.layout, self.case, self._checkpoint = layout, layout.case, checkpoint
        self.pyomo = pyo.ConcreteModel(name="crossdock")
        # A limit is often a known plan's own figure, which rounding must not cut off.
        limits = {name: limit + 1e-9 * max(1, abs(limit)) for name, limit in goal.limits(self.case).items()}
        spans = Spans(layout, limits.get("longest_shift", math.inf))
        self.routes = Routes(self._block("routes"), layout, spans)
        self.goods = GoodsBlock(self._block("goods"), layout, self.routes)
        self.returns = Returns(self._block("returns"), self.goods)
        self.times = TimesBlock(self._block("times"), spans, self.routes, self.goods, self.returns)
        self.drivers = Drivers(self._block("drivers"), self.times)
        self.dock = DockBlock(self._block("dock"), self.goods, self.times)
        limit_floor(self._block("floor"), self.times)
        self.freshness = Freshness(self._block("freshness"), self.goods, self.times)
        self.stop_sets = StopSets(self._block("stop_sets"), self.times)
        self.losses = {name: self._loss(name) for name in dict.fromkeys([*goal.weights, *limits])}
        block = self._block("limits")
        for name, limit in limits.items():
            block.at_most(name, self.losses[name], limit)
        # Solvers and file formats differ over a constant in the objective, and over a model with no variable.
        one = block.whole("one", (), 1)
        block.equal("one_is", one, 1)
        aim = total(weight * self.losses[name] for name, weight in goal.weights.items())
        self.pyomo.objective = pyo.Objective(expr=aim + one - 1)

    def _block(self, name: str) -> Block:
        return Block(self.pyomo, name, self._checkpoint)

    def _loss(self, objective: str) -> Term:
        match objective:
            case "distance":
                return total(self.routes.km(slot) for slot in self.layout.road_slots)
            case "longest_shift":
                self.stop_sets.bound_shift(self.times.longest_shift)
                return self.times.longest_shift
            case "off_window":
                return total([*self.times.early.values(), *self.times.late.values()])
            case "co2":
                return co2_kg(self._block("co2"), self.times)
            case "shortage":
                return shortage(self.goods)
            case "freshness":
                return -self.freshness.mean()
        costs = Costs(self.dock, self.freshness, self.drivers)
        if self.case.settings.holding_cost:
            self.stop_sets.bound_holding(costs.held)
        return total(costs.parts().values())
