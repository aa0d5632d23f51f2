"""One annealing search, with its own plans and dice. Several run side by side, one to a thread."""

import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.plan.model import Plan
from solver.search.decoding import plan_of
from solver.search.kernels import figures as f
from solver.search.kernels.annealing import anneal
from solver.search.kernels.tables import RUN, Table
from solver.search.model import Model
from solver.search.state import fill, new_record
from solver.search.tuning import tuning_for

BATCH_SECONDS = 0.008


class Leg(NamedTuple):
    """A stretch of annealing: `cycles` times from `hot` to `cold`, until a time or for a number of steps."""

    hot: float
    cold: float
    cycles: int
    ends: float | None
    steps: int


class Searcher:
    def __init__(self, model: Model, seed: np.random.SeedSequence, bold: bool) -> None:
        self._model, self._bold = model, bold
        self._live, self._kept, self.best = (model.state.copy() for _ in range(3))
        self._run = new_record(RUN, dice=seed.generate_state(1, np.uint64) | 1, best_rank=np.inf)
        self.work = model.work(self._live, self._kept, self.best, self._run)
        self.steps_a_second = 1000.0
        self._has_plan = False

    @property
    def steps(self) -> int:
        return int(self._run["steps"])

    @property
    def rank(self) -> tuple[float, ...]:
        return tuple(self._run["best_rank"].round(7).tolist())

    @property
    def score(self) -> Table:
        """The best plan's figures."""
        return self._run["best_score"]

    @property
    def feasible(self) -> bool:
        return bool(self._run["best_rank"][0] == 0)

    def build(self) -> None:
        """Make the first plan, breaking a rule only where nothing else fits."""
        self._run["load_given"] = True
        self.work.aim["penalty"][list(f.BREACHES)] *= 100
        self._anneal(1, 0.0)

    def adopt(self, leader: "Searcher") -> None:
        """Go on from the leader's best plan."""
        for state in (self._live, self._kept, self.best):
            state.buffer[:] = leader.best.buffer
        fill(self._run, best_rank=leader._run["best_rank"], best_score=leader.score)

    def run(self, leg: Leg, is_done: Callable[["Searcher"], bool]) -> None:
        began, taken, progress = time.monotonic(), 0, 0.0
        while progress < 1 and not is_done(self):
            self._retune()
            now = time.monotonic()
            if leg.ends is None:
                steps = min(leg.steps - taken, 1 + min(500, leg.steps // leg.cycles // 20))
            else:
                seconds = min(BATCH_SECONDS, (leg.ends - began) / leg.cycles / 20, leg.ends - now)
                steps = int(1 + self.steps_a_second * seconds) if seconds > 0 else 0
            if steps <= 0:
                return
            self._anneal(steps, leg.hot * (leg.cold / leg.hot) ** (progress * leg.cycles % 1))
            taken, after = taken + steps, time.monotonic()
            self.steps_a_second = min(2 * self.steps_a_second, steps / max(after - now, 1e-6))
            progress = taken / leg.steps if leg.ends is None else (after - began) / (leg.ends - began)

    def _retune(self) -> None:
        if self.feasible and not self._has_plan:
            self._has_plan = True
            self.work = self.work._replace(
                tuning=tuning_for(self._model.rules, has_plan=True, bold=self._bold)
            )

    def best_plan(self) -> Plan:
        """With all its times. The search cannot go on afterwards."""
        rules, state = self._model.rules, self.best
        if rules["soft"] and state["all_totals"]["figures"][0, f.LATENESS] < 1e-7:
            return plan_of(self._model, state)
        self._live.buffer[:] = self._kept.buffer[:] = state.buffer
        fill(self.work.rules, timed=True, soft=True, final=True)
        fill(self._run, reprice=True, best_rank=-np.inf, steps=self.steps - 1)
        self._anneal(1, 0.0)
        return plan_of(self._model, self._live)

    def _anneal(self, steps: int, temperature: float) -> None:
        # Straight to the compiled code: numba takes a millisecond to recognise the tables' types.
        (compiled,) = anneal.overloads.values()
        compiled.entry_point(self.work, steps, temperature)
