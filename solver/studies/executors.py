"""Where a study's searches run: on this machine's cores, or on a Dask cluster."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from importlib.util import find_spec
from typing import Protocol

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.result import Request, Result
from solver.solving import run_method

TaskRunner = tuple[Case, Request]


class Executor(Protocol):
    @property
    def slots(self) -> int:
        """How many searches can run at once."""

    def run(self, work: Sequence[TaskRunner]) -> Iterator[Result]:
        """Results in the order of `work`."""


class LocalCores:
    """Threads will do: the search's kernels release the interpreter's lock."""

    def __init__(self, workers: int | None) -> None:
        usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        self.slots = workers or usable or 1

    def run(self, work: Sequence[TaskRunner]) -> Iterator[Result]:
        spare = max(1, self.slots // len(work))

        def search(case: Case, request: Request) -> Result:
            # A fixed number of steps must give the same plan on any machine.
            cores = spare if request.iterations is None else 1
            return run_method(case, "search", replace(request, workers=cores))

        if len(work) == 1:
            # In the caller's thread, where Ctrl-C can end the compile that a study's first search waits for.
            yield search(*work[0])
            return
        with ThreadPoolExecutor(self.slots) as threads:
            yield from threads.map(search, *zip(*work, strict=True))


@contextmanager
def open_executor(workers: int | None, scheduler: str | None) -> Iterator[Executor]:
    if scheduler is None:
        yield LocalCores(workers)
        return
    if not find_spec("distributed"):
        remedy = 'Install it with: pip install "dask[distributed]"'
        raise InputError(Problem("A scheduler needs Dask, the extra named cluster.", remedy))
    from solver.studies.cluster import open_cluster

    with open_cluster(scheduler, fallback=LocalCores(workers)) as cluster:
        yield cluster
