"""One annealing search, with its own plans and dice. Several run side by side, one to a thread."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.methods.search.cooling import Stretch
from solver.methods.search.decoding import plan_of
from solver.methods.search.kernels import figures as f
from solver.methods.search.kernels.annealing import anneal
from solver.methods.search.kernels.layout import Array
from solver.methods.search.kernels.search_records import Run
from solver.methods.search.kernels.tables import (
    DELIVER,
    IMPOSE,
    KEEP_SCHEDULE,
    LIST_BREAKS,
    LOAD,
    NONE,
    REPRICE,
)
from solver.methods.search.model import SearchModel
from solver.methods.search.state import fill, new_record
from solver.methods.search.tuning import tuning_for
from solver.plan.model import Plan

BATCH_SECONDS = 0.008
CHOOSING = 0.6
"""The most of a round of recombining that may go to choosing trips."""


class Found(NamedTuple):
    """A copy of a search's best plan."""

    buffer: Array
    exact_rank: Array
    score: Array

    @property
    def rank(self) -> tuple[float, ...]:
        return _rounded(self.exact_rank)

    @property
    def feasible(self) -> bool:
        return bool(self.exact_rank[0] == 0)


def _rounded(rank: Array) -> tuple[float, ...]:
    return tuple(rank.round(7).tolist())


class Searcher:
    def __init__(self, model: SearchModel, seed: np.random.SeedSequence, bold: bool) -> None:
        self._model, self._bold, self._dice = model, bold, np.random.default_rng(seed)
        self._live, self._kept, self.best = (model.state.copy() for _ in range(3))
        self._run = new_record(Run, dice=seed.generate_state(1, np.uint64) | 1, best_rank=np.inf)
        self.work = model.work(self._live, self._kept, self.best, self._run)
        self.steps_a_second = 1000.0
        self._has_plan = False

    @property
    def steps(self) -> int:
        return int(self._run["steps"])

    @property
    def rank(self) -> tuple[float, ...]:
        return _rounded(self._run["best_rank"])

    @property
    def score(self) -> Array:
        """The best plan's figures."""
        return self._run["best_score"]

    @property
    def feasible(self) -> bool:
        return bool(self._run["best_rank"][0] == 0)

    @property
    def pickups_only(self) -> bool:
        return bool(self._run["pickups_only"])

    def found(self) -> Found:
        return Found(self.best.buffer.copy(), self._run["best_rank"].copy(), self.score.copy())

    def adopt(self, found: Found) -> None:
        for state in (self._live, self._kept, self.best):
            state.buffer[:] = found.buffer
        fill(self._run, best_rank=found.exact_rank, best_score=found.score)

    def build(self) -> None:
        """Make the first plan."""
        self._build(LOAD)

    def build_pickups(self) -> None:
        """Start again, and leave the deliveries for later. Until then, what it finds is no whole plan."""
        self._live.buffer[:] = self._kept.buffer[:] = self._model.state.buffer
        self._run["pickups_only"] = True
        self._build(LOAD)

    def build_deliveries(self) -> None:
        self._run["pickups_only"] = False
        self._build(DELIVER)

    def _build(self, task: int) -> None:
        """A rule is broken only where nothing else fits."""
        self._retune(has_plan=False)
        self.work.aim["penalty"][list(f.BREACHES)] *= 100
        fill(self._run, task=task, best_rank=np.inf)
        self._anneal(1, 0.0)

    def pool_trips(self, pooling: bool) -> None:
        self._run["pooling"] = pooling

    def run(self, leg: Stretch, ends: float | None, most: int, is_done: Callable[["Searcher"], bool]) -> None:
        """Until the time `ends` or, without one, for `most` steps."""
        began, first, progress, cycle = time.monotonic(), self.steps, 0.0, -1
        cycle_seconds = math.inf if ends is None else (ends - began) / leg.cycles
        while progress < 1 and not is_done(self):
            if self.feasible and not self._has_plan:
                self._retune(has_plan=True)
            if leg.recombines and cycle < int(progress * leg.cycles):
                cycle = int(progress * leg.cycles)
                self._recombine(began + (cycle + CHOOSING) * cycle_seconds)
            now = time.monotonic()
            if ends is None:
                steps = min(first + most - self.steps, 1 + min(500, most // leg.cycles // 20))
            else:
                seconds = min(BATCH_SECONDS, cycle_seconds / 20, ends - now)
                steps = int(1 + self.steps_a_second * seconds) if seconds > 0 else 0
            if steps <= 0:
                return
            temperature = leg.hot * (leg.cold / leg.hot) ** (progress * leg.cycles % 1)
            weights = self.work.aim["weight"]
            usual = weights[f.SHORTAGE]
            weights[f.SHORTAGE] += leg.premium(temperature) * weights[f.COST]
            self._anneal(steps, temperature)
            weights[f.SHORTAGE] = usual
            after = time.monotonic()
            self.steps_a_second = min(2 * self.steps_a_second, steps / max(after - now, 1e-6))
            progress = (self.steps - first) / most if ends is None else (after - began) / (ends - began)

    def _retune(self, has_plan: bool) -> None:
        tuning = tuning_for(self._model.rules, has_plan, self._bold, self.pickups_only)
        self._has_plan, self.work = has_plan, self.work._replace(tuning=tuning)

    def _recombine(self, deadline: float) -> None:
        """Go on from a choice of pooled trips that promises a better plan; else from the best plan."""
        from solver.methods.search.recombining import recombined  # HiGHS is loaded only when needed

        if not self.feasible:
            return
        self.adopt(self.found())
        work, vehicles = self.work, self._live["vehicles"]
        fleet, bar = vehicles["end_truck"] - vehicles["first_truck"], work.aim["weight"] @ self.score
        trips = recombined(work.pool, work.pooled_sites, fleet, bar, self._dice, deadline)
        stops = [(site, NONE if n else vehicle) for vehicle, sites in trips for n, site in enumerate(sites)]
        if stops:
            np.asarray(work.imposed)[: len(stops)] = stops
            fill(self._run, task=IMPOSE, imposed=len(stops))
            self._anneal(1, 0.0)

    def best_plan(self) -> Plan:
        """With all its times. The search cannot go on afterwards."""
        rules, state = self._model.rules, self.best
        lateness, jams = state["all_totals"]["figures"][0, [f.LATENESS, f.JAMS]]
        if rules["soft"] and lateness < 1e-7:
            self._live.buffer[:] = state.buffer
            return self._live_plan()
        may_reorder = rules["queued"] and not rules["books"]
        task = KEEP_SCHEDULE if may_reorder and lateness + jams < 1e-7 else REPRICE
        self._live.buffer[:] = self._kept.buffer[:] = state.buffer
        fill(self.work.rules, timed=True, soft=True, final=True)
        fill(self._run, task=task, best_rank=-np.inf, steps=self.steps - 1)
        self._anneal(1, 0.0)
        return self._live_plan()

    def _live_plan(self) -> Plan:
        if self._model.rules["breaks"]:
            fill(self._run, task=LIST_BREAKS)
            self._anneal(0, 0.0)
        return plan_of(self._model, self._live, np.asarray(self.work.breaks)[: self.work.walk["listed"]])

    def _anneal(self, steps: int, temperature: float) -> None:
        # Straight to the compiled code: numba takes a millisecond to recognise the tables' types.
        (compiled,) = anneal.overloads.values()
        compiled.entry_point(self.work, steps, temperature)
