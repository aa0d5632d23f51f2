"""Shares one time limit among a study's many searches."""

import math
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TypeVar

from solver.case.model import Case
from solver.case.problems import InputError
from solver.plan.model import Plan
from solver.result import Progress, Request, Result
from solver.studies.executors import Executor, TaskRunner, open_executor

LEAST_SECONDS = 0.01
LEAST_STEPS = 200
MOST_ORDERS_TOPPED_UP = 20
"""Up to this size, `LEAST_STEPS` take only a moment."""
MOST_OVERRUN = 1.0
"""Seconds past the limit after which no search is topped up."""

Item = TypeVar("Item")


@dataclass(frozen=True)
class Effort:
    seconds: float
    seed: int
    start: Plan | None = None


@dataclass(frozen=True)
class Task:
    case: Case
    start: Plan | None = None
    caps: Mapping[str, float] = field(default_factory=dict)
    close_to: Plan | None = None


class Searches:
    """With `request.iterations`, each search takes that many steps, and no result depends on the cores."""

    def __init__(self, executor: Executor, request: Request) -> None:
        self._executor, self._request = executor, request
        self._began = time.monotonic()
        self._launched = 0
        self._share_done = 0.0

    @property
    def slots(self) -> int:
        return self._executor.slots

    @property
    def out_of_time(self) -> bool:
        request = self._request
        return request.stop.is_set() or (request.iterations is None and self._elapsed >= request.seconds)

    @property
    def _elapsed(self) -> float:
        return time.monotonic() - self._began

    def round(
        self, items: Sequence[Item], task_for: Callable[[Item], Task], share: float
    ) -> Iterator[tuple[Item, Result]]:
        """Search for each item, in `share` of the time that is left. After Stop, the rest are passed over.

        Tasks are made a wave at a time, so each can start from what earlier waves have found.
        """
        timed = self._request.iterations is None
        ends = self._elapsed + share * (self._request.seconds - self._elapsed)
        step = share * (1 - self._share_done) / max(1, len(items))
        waiting = list(items)
        while waiting and not (self._request.stop.is_set() and self._launched):
            width = self.slots if timed else len(waiting)
            waves = math.ceil(len(waiting) / width)
            wave, waiting = waiting[:width], waiting[width:]
            tasks = [task_for(item) for item in wave]
            seconds = max(LEAST_SECONDS, (ends - self._elapsed) / waves)
            work = [self._work(task, seconds) for task in tasks]
            results = self._topped_up(work) if timed else self._executor.run(work)
            for item, result in zip(wave, results, strict=True):
                self._share_done += step
                self._report()
                yield item, result

    def _topped_up(self, work: Sequence[TaskRunner]) -> Iterator[Result]:
        """On a busy machine a short search may get next to no steps. A small case then gets a few more."""
        results = list(self._executor.run(work))
        starved = {
            index: (case, replace(request, iterations=LEAST_STEPS, start=result.plan))
            for index, ((case, request), result) in enumerate(zip(work, results, strict=True))
            if (result.iterations or 0) < LEAST_STEPS and len(case.orders) <= MOST_ORDERS_TOPPED_UP
        }
        in_time = self._elapsed < self._request.seconds + MOST_OVERRUN and not self._request.stop.is_set()
        if starved and in_time:
            for index, result in zip(starved, self._executor.run(list(starved.values())), strict=True):
                results[index] = result
        return iter(results)

    def _work(self, task: Task, seconds: float) -> TaskRunner:
        self._launched += 1
        return task.case, replace(
            self._request,
            seconds=seconds,
            seed=(self._request.seed * 1009 + self._launched) % 2**31,
            start=task.start,
            caps=task.caps,
            close_to=task.close_to,
            on_progress=lambda progress: self._report(),
        )

    def _report(self) -> None:
        request = self._request
        share = self._elapsed / request.seconds if request.iterations is None else self._share_done
        request.on_progress(Progress("solving", self._elapsed, min(1.0, share)))


@contextmanager
def open_searches(case: Case, request: Request, scheduler: str | None = None) -> Iterator[Searches]:
    """The clock starts once the search is compiled wherever it will run."""

    def announce(progress: Progress) -> None:
        if progress.stage == "compiling":
            request.on_progress(progress)

    with open_executor(request.workers, scheduler) as executor:
        warm_up = replace(case, orders=case.orders[:1]), Request(iterations=1, on_progress=announce)
        list(executor.run([warm_up] * (executor.slots if scheduler else 1)))
        yield Searches(executor, request)


def study_request(
    seconds: float,
    iterations: int | None,
    seed: int,
    workers: int | None,
    on_progress: Callable[[Progress], None] | None,
    stop: threading.Event | None,
) -> Request:
    if not (0 < seconds < math.inf) or (iterations or 0) < 0 or (workers is not None and workers < 1):
        raise InputError("Give seconds and workers above 0, and iterations of 0 or more.")
    request = Request(seconds, iterations, seed, workers, stop=stop or threading.Event())
    return replace(request, on_progress=on_progress) if on_progress else request
