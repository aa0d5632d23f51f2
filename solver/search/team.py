"""Runs several searches through the stages, and lets them share their best plan."""

import math
import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from solver.result import Progress
from solver.search.aims import FIGURE_OF_OBJECTIVE, Aims, Stage, levels_of, stages_of
from solver.search.kernels import figures as f
from solver.search.model import Model
from solver.search.searcher import Leg, Searcher
from solver.search.tuning import AMPLE_STEPS_A_SITE, COLD, HOT

REPEATABLE_SEARCHES = 2
"""With a number of iterations, the plan must not depend on the machine's cores."""
REPORT_SECONDS = 0.2
CYCLE_STEPS = 50
"""Times the sites to the power 2.3: enough for one annealing to settle."""


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Team:
    def __init__(self, model: Model) -> None:
        self._model, self._request, self._aims = model, model.request, Aims(model)
        count = self._request.workers or (usable_cores() if self._is_timed else REPEATABLE_SEARCHES)
        seeds = np.random.SeedSequence(self._request.seed % 2**64).spawn(count)
        self.searchers = [Searcher(model, seed, bold=number % 2 == 1) for number, seed in enumerate(seeds)]
        self._began = self._ends = 0.0
        self._steps_left = self._request.iterations or 0

    @property
    def _is_timed(self) -> bool:
        return self._request.iterations is None

    @property
    def leader(self) -> Searcher:
        return min(self.searchers, key=lambda searcher: searcher.rank)

    def run(self, began: float, ends: float) -> None:
        self._began, self._ends = began, ends
        with ThreadPoolExecutor(len(self.searchers)) as self._threads:
            first = levels_of(self._model)[0]
            for searcher in self.searchers:
                self._aims.set(searcher.work.aim, first, None, 0)
            list(self._threads.map(Searcher.build, self.searchers))
            # A short descent shows how large the figures are, and how fast the steps.
            self._run_stage(Stage(first, 0.015, anneals=False))
            self._get_within_limits(first)
            for stage in stages_of(self._model):
                # Ties are not worth breaking among plans that break the rules.
                self._run_stage(stage if self.leader.feasible else stage._replace(figure=first))

    def _get_within_limits(self, first: int) -> None:
        """A limit that penalties do not soon meet becomes the aim, which also gives the closest plan."""
        if not self.leader.feasible:
            self._run_stage(Stage(first, 0.05, anneals=True, until_feasible=True))
        if not self.leader.feasible and (figure := self._aims.worst_limit(self.leader.score)) is not None:
            self._run_stage(Stage(figure, 0.6, anneals=True, until_feasible=True), lift_limit=True)

    def _run_stage(self, stage: Stage, lift_limit: bool = False) -> None:
        leader, seconds = self.leader, stage.share * max(0.0, self._ends - time.monotonic())
        steps = (
            int(seconds * leader.steps_a_second)
            if self._is_timed
            else round(stage.share * max(0, self._steps_left))
        )
        self._aims.learn_scales(leader.score)
        held = leader.score if leader.feasible else None
        for searcher in self.searchers:
            self._aims.set(searcher.work.aim, stage.figure, held, steps, lift_limit)
            if leader.steps > 1:
                searcher.adopt(leader)
        began, done = time.monotonic(), 0.0
        for share, hot, cold, cycles in self._cooling(stage, steps):
            if done > 0:
                self._share(everyone=cycles == 0)
            leg_steps = round((done + share) * steps) - round(done * steps)
            done += share
            ends = began + done * seconds if self._is_timed else None
            self._run_leg(Leg(hot, cold, max(1, cycles), ends, leg_steps), stage)

    def _cooling(self, stage: Stage, steps: int) -> list[tuple[float, float, float, int]]:
        """Legs as share, first and last temperature, and cycles. A small case is annealed many times over."""
        hot, cold = HOT, COLD
        if not stage.anneals:
            return [(1.0, cold, cold / 10, 1)]
        size = len(self._model.catalogue.routed) + len(self._model.catalogue.arrivals) / 2 + 1
        # With few steps for its size, a search has no time to cool from a great heat.
        haste = min(1.0, (1 + steps) / size / AMPLE_STEPS_A_SITE)
        hot, cold = hot * haste**0.6, cold * haste**0.3
        cycles = int(steps / (CYCLE_STEPS * size**2.3))
        if cycles > 1:
            return [(0.9, 2 * hot, cold, cycles), (0.1, math.sqrt(hot * cold), cold, 0)]
        marks = (0.0, 0.6, 0.8, 1.0)
        heats = [hot * (cold / hot) ** mark for mark in marks]
        return [(marks[n + 1] - marks[n], heats[n], heats[n + 1], 1) for n in range(3)]

    def _share(self, everyone: bool) -> None:
        leader = self.leader
        for searcher in self.searchers:
            if everyone or (searcher is not leader and leader.feasible):
                searcher.adopt(leader)

    def _run_leg(self, leg: Leg, stage: Stage) -> None:
        abandoned = threading.Event()

        def is_done(searcher: Searcher) -> bool:
            reached = stage.until_feasible or searcher.score[stage.figure] < 1e-7
            return self._request.stop.is_set() or abandoned.is_set() or (searcher.feasible and reached)

        before = [searcher.steps for searcher in self.searchers]
        running = [self._threads.submit(searcher.run, leg, is_done) for searcher in self.searchers]
        try:
            while wait(running, REPORT_SECONDS).not_done:
                self._report()
        finally:
            abandoned.set()
        for future in running:
            future.result()
        self._steps_left -= max(s.steps - steps for s, steps in zip(self.searchers, before, strict=True))
        self._report()

    def _report(self) -> None:
        leader, seconds, request = self.leader, time.monotonic() - self._began, self._request
        objective = self._model.case.settings.objective
        best = float(leader.score[FIGURE_OF_OBJECTIVE[objective]])
        best = 1 - best if FIGURE_OF_OBJECTIVE[objective] == f.STALENESS else best
        done = seconds / request.seconds if self._is_timed else leader.steps / max(1, request.iterations or 0)
        request.on_progress(Progress("solving", seconds, min(1.0, done), best if leader.feasible else None))
