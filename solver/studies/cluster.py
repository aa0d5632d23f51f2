"""Runs a study's searches on a Dask cluster. Imported only when a scheduler is named."""

import hashlib
import logging
import threading
import time
import uuid
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import fields
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from distributed import Client, Event, Future, KilledWorker, get_client

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.result import Progress, Request, Result
from solver.solving import run_method
from solver.studies.executors import Executor, TaskRunner

CONNECT_SECONDS = 10.0
POLL_SECONDS = 0.25
WAIT_FOR_WORKERS_SECONDS = 10.0


class Cluster:
    """Dask runs a lost worker's search again elsewhere. If the whole cluster goes, `fallback` carries on."""

    def __init__(self, client: Client, fallback: Executor) -> None:
        self._client, self._fallback = client, fallback
        self._stop_name = f"crossdock-stop-{uuid.uuid4()}"
        self._lost = False

    @property
    def slots(self) -> int:
        return self._threads() or self._fallback.slots

    def run(self, work: Sequence[TaskRunner]) -> Iterator[Result]:
        futures = []
        if self._threads():
            parcels = (_Parcel(case, request, self._stop_name) for case, request in work)
            futures = [self._client.submit(parcel.search, pure=False) for parcel in parcels]
        for done, (_, request) in enumerate(work):
            result = self._awaited(futures[done], request) if futures else None
            if result is None:
                self._give_up()
                yield from self._fallback.run(work[done:])
                return
            yield result

    def _awaited(self, future: Future, request: Request) -> Result | None:
        deadline = time.monotonic() + WAIT_FOR_WORKERS_SECONDS
        while time.monotonic() < deadline and future.status != "cancelled":
            try:
                if request.stop.is_set() and self._threads():
                    Event(self._stop_name, self._client).set()
                return future.result(timeout=POLL_SECONDS)
            except TimeoutError:
                request.on_progress(Progress("solving"))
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

    def __init__(self, case: Case, request: Request, stop_name: str) -> None:
        names = {field.name for field in fields(request)} - {"on_progress", "stop", "workers"}
        self.terms: dict[str, Any] = {name: getattr(request, name) for name in names}
        self.case, self.stop_name = case, stop_name

    def search(self) -> Result:
        asked, stop = Event(self.stop_name, get_client()), threading.Event()

        def pass_on() -> None:
            with suppress(OSError, RuntimeError, CancelledError):
                while not stop.wait(POLL_SECONDS):
                    if asked.is_set():
                        stop.set()

        threading.Thread(target=pass_on, daemon=True).start()
        try:
            return run_method(self.case, "search", Request(workers=1, stop=stop, **self.terms))
        finally:
            stop.set()


@contextmanager
def open_cluster(scheduler: str, fallback: Executor) -> Iterator[Cluster]:
    with _connect(scheduler) as client:
        _check_workers(client, scheduler)
        yield Cluster(client, fallback)


def _connect(scheduler: str) -> Client:
    remedy = "Give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786."
    if not scheduler.strip():
        raise InputError(Problem("The scheduler's address is empty.", remedy))
    try:
        return Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, OverflowError) as error:
        raise InputError(Problem(f"No Dask scheduler answers at {scheduler}.", remedy)) from error


def _check_workers(client: Client, scheduler: str) -> None:
    try:
        client.wait_for_workers(1, timeout=WAIT_FOR_WORKERS_SECONDS)
    except TimeoutError as error:
        remedy = f"Start one with: dask worker {scheduler}"
        raise InputError(Problem(f"The scheduler at {scheduler} has no workers.", remedy)) from error
    _check_versions(client)


def _check_versions(client: Client) -> None:
    # A nested function travels whole, so it runs where this package is missing or older.
    def installed() -> str | None:
        package = find_spec("solver")
        if package is None or package.origin is None:
            return None
        # The version number stays the same from one change to the next, so the source is compared too.
        folder, digest = Path(package.origin).parent, hashlib.sha256()
        for name in sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.py")):
            digest.update(name.encode() + (folder / name).read_bytes().replace(b"\r\n", b"\n"))
        version = "unnumbered"
        with suppress(metadata.PackageNotFoundError):
            version = metadata.version("crossdock-planner")
        return f"{version} (source {digest.hexdigest()[:12]})"

    ours, remedy = installed(), "Install the same version on every worker, and restart the workers."
    for worker, theirs in client.run(installed).items():
        if theirs is None:
            message = f"Crossdock Planner is not installed on the worker at {worker}."
            raise InputError(Problem(message, remedy))
        if theirs != ours:
            message = f"The worker at {worker} has Crossdock Planner {theirs}, but this machine has {ours}."
            raise InputError(Problem(message, remedy))
