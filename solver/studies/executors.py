"""Where a study's searches run: on this machine's cores, or on a Dask cluster."""

import logging
import os
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import fields, replace
from importlib.util import find_spec
from typing import Any, Protocol

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.result import Request, Result
from solver.solving import run_method

Work = tuple[Case, Request]

CONNECT_SECONDS = 10.0
POLL_SECONDS = 0.5
WAIT_FOR_WORKERS_SECONDS = 10.0


class Executor(Protocol):
    @property
    def slots(self) -> int:
        """How many searches can run at once."""

    def run(self, work: Sequence[Work]) -> Iterator[Result]:
        """Results in the order of `work`."""


class LocalCores:
    """Threads will do: the search's kernels release the interpreter's lock."""

    def __init__(self, workers: int | None) -> None:
        usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        self.slots = workers or usable or 1

    def run(self, work: Sequence[Work]) -> Iterator[Result]:
        spare = max(1, self.slots // len(work))

        def search(case: Case, request: Request) -> Result:
            # A fixed number of steps must give the same plan on any machine.
            cores = spare if request.iterations is None else 1
            return run_method(case, "search", replace(request, workers=cores))

        with ThreadPoolExecutor(self.slots) as threads:
            yield from threads.map(search, *zip(*work, strict=True))


class Cluster:
    """Dask runs a lost worker's search again elsewhere. If the whole cluster goes, `fallback` carries on."""

    def __init__(self, client: Any, fallback: Executor) -> None:
        self._client, self._fallback = client, fallback
        self._lost = False

    @property
    def slots(self) -> int:
        return self._threads() or self._fallback.slots

    def run(self, work: Sequence[Work]) -> Iterator[Result]:
        futures = []
        if self._threads():
            futures = [self._client.submit(_Parcel(*item).search, pure=False) for item in work]
        for done in range(len(work)):
            result = self._awaited(futures[done]) if futures else None
            if result is None:
                self._give_up()
                yield from self._fallback.run(work[done:])
                return
            yield result

    def _awaited(self, future: Any) -> Result | None:
        from distributed import KilledWorker

        deadline = time.monotonic() + WAIT_FOR_WORKERS_SECONDS
        while time.monotonic() < deadline and future.status != "cancelled":
            try:
                return future.result(timeout=POLL_SECONDS)
            except TimeoutError:
                if self._threads():
                    deadline = time.monotonic() + WAIT_FOR_WORKERS_SECONDS
            except (KilledWorker, CancelledError, OSError):
                break
        return None

    def _threads(self) -> int:
        if not self._lost and self._client.status == "running":
            with suppress(OSError):
                return sum(self._client.nthreads().values())
        return 0

    def _give_up(self) -> None:
        if not self._lost:
            logging.getLogger(__name__).warning("The cluster has no workers left; this machine carries on.")
        self._lost = True


class _Parcel:
    """One search, without the parts of its request that cannot leave this process."""

    def __init__(self, case: Case, request: Request) -> None:
        names = {field.name for field in fields(request)} - {"on_progress", "stop", "workers"}
        self.case, self.terms = case, {name: getattr(request, name) for name in names}

    def search(self) -> Result:
        return run_method(self.case, "search", Request(workers=1, **self.terms))


@contextmanager
def open_executor(workers: int | None, scheduler: str | None) -> Iterator[Executor]:
    if scheduler is None:
        yield LocalCores(workers)
        return
    with _connect(scheduler) as client:
        _check_workers(client, scheduler)
        yield Cluster(client, LocalCores(workers))


def _connect(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        remedy = 'Install it with: pip install "dask[distributed]"'
        raise InputError(Problem("A scheduler needs Dask, the extra named cluster.", remedy)) from error
    remedy = "Give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786."
    if not scheduler.strip():
        raise InputError(Problem("The scheduler's address is empty.", remedy))
    try:
        return Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, OverflowError) as error:
        raise InputError(Problem(f"No Dask scheduler answers at {scheduler}.", remedy)) from error


def _check_workers(client: Any, scheduler: str) -> None:
    try:
        client.wait_for_workers(1, timeout=WAIT_FOR_WORKERS_SECONDS)
    except TimeoutError as error:
        remedy = f"Start one with: dask worker {scheduler}"
        raise InputError(Problem(f"The scheduler at {scheduler} has no workers.", remedy)) from error
    # A lambda travels whole, so it runs where this package is missing.
    installed = client.run(lambda: find_spec("solver") is not None)
    if lacking := [worker for worker, found in installed.items() if not found]:
        message = f"Crossdock Planner is not installed on the worker at {lacking[0]}."
        raise InputError(Problem(message, "Install the same version on every worker."))
