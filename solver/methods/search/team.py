"""Runs several searches through the stages, and lets them share their best plan."""

import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from solver.methods.search.aims import FIGURE_OF_OBJECTIVE, Aims, Stage, levels_of, stages_of
from solver.methods.search.cooling import Stretch, legs_of, pickup_legs
from solver.methods.search.kernels import figures as f
from solver.methods.search.model import SearchModel
from solver.methods.search.searcher import Found, Searcher
from solver.methods.search.state import fill
from solver.result import Progress

REPEATABLE_SEARCHES = 2
"""With a number of iterations, the plan must not depend on the machine's cores."""
REPORT_SECONDS = 0.2
PICKUP_SHARE = 0.12


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Team:
    def __init__(self, model: SearchModel) -> None:
        self._model, self._request, self._aims = model, model.request, Aims(model)
        count = self._request.workers or (usable_cores() if self._is_timed else REPEATABLE_SEARCHES)
        seeds = np.random.SeedSequence(self._request.seed % 2**64).spawn(count)
        self.searchers = [Searcher(model, seed, bold=number % 2 == 1) for number, seed in enumerate(seeds)]
        self._began = self._ends = 0.0
        self._steps_left = self._request.iterations or 0
        self._have_searched = False
        self._fallback: Found | None = None
        """The best plan from before the searches started over."""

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
            self._build(Searcher.build, first)
            # A short descent shows how large the figures are, and how fast the steps.
            self._run_stage(Stage(first, 0.015, anneals=False))
            self._get_within_limits(first)
            if self._may_start_over:
                self._start_over_from_pickups(first)
            for stage in stages_of(self._model):
                # Ties are not worth breaking among plans that break the rules.
                self._run_stage(stage if self.leader.feasible else stage._replace(figure=first))
        if self._falls_back:
            self._take_fallback()

    def break_window_ties(self, began: float, ends: float) -> None:
        """Goes on from the start plan, which is settled in all that ranks before the wanted windows."""
        self._began, self._ends = began, ends
        with ThreadPoolExecutor(len(self.searchers)) as self._threads:
            self._build(Searcher.build, levels_of(self._model)[0])
            self._run_stage(Stage(f.OFF_WINDOW, 0.7, anneals=False))
            self._run_stage(Stage(f.FINISH, 1.0, anneals=False))

    def _build(self, build: Callable[[Searcher], None], figure: int) -> None:
        for searcher in self.searchers:
            self._aims.set(searcher.work.aim, figure, None, 0)
        list(self._threads.map(build, self.searchers))
        self._have_searched = False
        rules = self._model.rules
        if rules["books"] and not rules["floor_storage"] and self.leader.score[f.JAMS] > 0:
            # Bookings cannot hold trucks that wait for each other. The list scheduler can, at a price.
            for each in (rules, *(searcher.work.rules for searcher in self.searchers)):
                fill(each, books=False)

    def _get_within_limits(self, first: int) -> None:
        """A limit that penalties do not soon meet becomes the aim, which also gives the closest plan."""
        if not self.leader.feasible:
            self._run_stage(Stage(first, 0.05, anneals=True, until_feasible=True))
        if not self.leader.feasible and (figure := self._aims.worst_limit(self.leader.score)) is not None:
            self._run_stage(Stage(figure, 0.6, anneals=True, until_feasible=True), lift_limit=True)

    @property
    def _may_start_over(self) -> bool:
        model = self._model
        suits = model.rules["books"] and model.rules["soft"] and model.catalogue.suppliers
        return bool(suits and self._request.start is None and self.leader.feasible)

    def _start_over_from_pickups(self, first: int) -> None:
        """Deliveries that have settled around the pickups' times hold those in place, so pickups go first."""
        self._fallback = self.leader.found()
        self._build(Searcher.build_pickups, first)
        self._run_stage(Stage(first, PICKUP_SHARE, anneals=True))
        self._share(everyone=True)
        self._aims.learn_scales(self._fallback.score)
        self._build(Searcher.build_deliveries, first)
        self._run_stage(Stage(first, 0.03, anneals=False))
        if not self.leader.feasible:
            self._run_stage(Stage(first, 0.2, anneals=True, until_feasible=True))
        if not self.leader.feasible:
            self._take_fallback()

    @property
    def _falls_back(self) -> bool:
        leader = self.leader
        return self._fallback is not None and (leader.pickups_only or self._fallback.rank < leader.rank)

    def _take_fallback(self) -> None:
        assert self._fallback is not None
        for searcher in self.searchers:
            searcher.adopt(self._fallback)

    def _run_stage(self, stage: Stage, lift_limit: bool = False) -> None:
        leader, seconds = self.leader, stage.share * max(0.0, self._ends - time.monotonic())
        steps = (
            int(seconds * leader.steps_a_second)
            if self._is_timed
            else round(stage.share * max(0, self._steps_left))
        )
        if leader.pickups_only:
            self._aims.learn_scales(None)
            legs = pickup_legs(self._model, self._aims.supplier_spread, steps)
        else:
            self._aims.learn_scales(leader.score)
            legs = legs_of(self._model, stage, steps)
        held = leader.score if leader.feasible else None
        for searcher in self.searchers:
            self._aims.set(searcher.work.aim, stage.figure, held, steps, lift_limit)
            searcher.pool_trips(legs[-1].recombines)
        if self._have_searched:
            self._share(everyone=True)
        began, done = time.monotonic(), 0.0
        for leg in legs:
            if done > 0:
                self._share(everyone=leg.from_best)
            leg_steps = round((done + leg.share) * steps) - round(done * steps)
            done += leg.share
            self._run_leg(leg, began + done * seconds if self._is_timed else None, leg_steps, stage)
        self._have_searched = True

    def _share(self, everyone: bool) -> None:
        leader = self.leader
        found = leader.found()
        for searcher in self.searchers:
            if everyone or (searcher is not leader and leader.feasible):
                searcher.adopt(found)

    def _run_leg(self, leg: Stretch, ends: float | None, steps: int, stage: Stage) -> None:
        abandoned = threading.Event()

        def is_done(searcher: Searcher) -> bool:
            reached = stage.until_feasible or searcher.score[stage.figure] < 1e-7
            return self._request.stop.is_set() or abandoned.is_set() or (searcher.feasible and reached)

        before = [searcher.steps for searcher in self.searchers]
        running = [self._threads.submit(each.run, leg, ends, steps, is_done) for each in self.searchers]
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
        shown = self._fallback if self._fallback and self._falls_back else leader
        figure = FIGURE_OF_OBJECTIVE[self._model.case.settings.objective]
        best = float(1 - shown.score[figure] if figure == f.STALENESS else shown.score[figure])
        done = seconds / request.seconds if self._is_timed else leader.steps / max(1, request.iterations or 0)
        request.on_progress(Progress("solving", seconds, min(1.0, done), best if shown.feasible else None))
