"""Runs several searches through the stages, and lets them share their best plan."""

import math
import os
import time
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from solver.result import Progress
from solver.search.aims import FIGURE_OF_OBJECTIVE, KNOBS, Aims, Stage, levels_of, stages_of
from solver.search.kernels import figures as f
from solver.search.model import Model
from solver.search.searcher import Leg, Searcher

USUAL_STEPS_A_SECOND = 50_000
REPEATABLE_SEARCHES = 2
"""With a number of iterations, the plan must not depend on the machine's cores."""
REPORT_SECONDS = 0.2


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Team:
    def __init__(self, model: Model) -> None:
        self._model, self._request, self._aims = model, model.request, Aims(model)
        count = self._request.workers or (usable_cores() if self._is_timed else REPEATABLE_SEARCHES)
        seeds = np.random.SeedSequence(self._request.seed % 2**64).spawn(count)
        self.searchers = [Searcher(model, seed) for seed in seeds]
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
            self._aim_at(levels_of(self._model)[0], hold=False)
            list(self._threads.map(Searcher.build, self.searchers))
            for stage in stages_of(self._model):
                self._run_stage(stage)

    def _aim_at(self, figure: int, hold: bool) -> None:
        for searcher in self.searchers:
            self._aims.set(searcher.work.aim, figure, self.leader.score if hold else None)

    def _run_stage(self, stage: Stage) -> None:
        leader = self.leader
        self._aims.learn_scales(leader.score)
        # Ties are not worth breaking among plans that break the rules.
        figure = stage.figure if leader.feasible else levels_of(self._model)[0]
        self._aim_at(figure, hold=leader.feasible)
        if stage.figure != levels_of(self._model)[0]:
            for searcher in self.searchers:
                searcher.adopt(leader)
        seconds = stage.share * (self._ends - time.monotonic())
        steps = (
            int(seconds * USUAL_STEPS_A_SECOND) if self._is_timed else round(stage.share * self._steps_left)
        )
        began, done = time.monotonic(), 0.0
        for share, hot, cold, cycles in self._cooling(stage, steps):
            if done > 0:
                self._share(everyone=cycles == 0)
            leg_steps = round((done + share) * steps) - round(done * steps)
            done += share
            ends = began + done * seconds if self._is_timed else None
            self._run_leg(Leg(hot, cold, max(1, cycles), ends, leg_steps), figure)

    def _cooling(self, stage: Stage, steps: int) -> list[tuple[float, float, float, int]]:
        """Legs as share, first and last temperature, and cycles. A small case is annealed many times over."""
        hot, cold = KNOBS["hot"], KNOBS["cold"]
        if not stage.anneals:
            return [(1.0, cold, cold / 10, 1)]
        size = len(self._model.catalogue.routed) + len(self._model.catalogue.arrivals) / 2 + 1
        cycles = int(steps / (KNOBS["cycle"] * size**2.3))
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

    def _run_leg(self, leg: Leg, figure: int) -> None:
        def is_done(searcher: Searcher) -> bool:
            return self._request.stop.is_set() or (searcher.feasible and searcher.score[figure] < 1e-7)

        before = [searcher.steps for searcher in self.searchers]
        running = [self._threads.submit(searcher.run, leg, is_done) for searcher in self.searchers]
        while wait(running, REPORT_SECONDS).not_done:
            self._report()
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
