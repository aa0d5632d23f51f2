"""The one-off compile of the search."""

import threading
from collections.abc import Callable
from pathlib import Path

import numba
from filelock import FileLock, Timeout
from numba.core import event

from solver.methods.search.kernels.annealing import anneal
from solver.methods.search.kernels.tables import Work
from solver.result import Progress

_ONE_AT_A_TIME = threading.Lock()


def make_ready(work: Work, on_progress: Callable[[Progress], None]) -> None:
    """Load the compiled search from the cache; or say that it must be compiled, and compile it."""
    with _ONE_AT_A_TIME:
        if anneal.overloads:
            return
        announcer, lock = _Announcer(on_progress), FileLock(Path(anneal.stats.cache_path) / "compiling.lock")
        try:
            lock.acquire(timeout=1)
        except Timeout:
            # Another process is compiling, and will leave its work in the cache.
            announcer.announce()
            lock.acquire()
        try:
            with event.install_listener("numba:compile", announcer):
                anneal.compile((numba.typeof(work), numba.int64, numba.float64))
        finally:
            lock.release()


class _Announcer(event.Listener):
    def __init__(self, on_progress: Callable[[Progress], None]) -> None:
        self._on_progress, self._announced = on_progress, False

    def on_start(self, started: event.Event) -> None:
        self.announce()

    def announce(self) -> None:
        if not self._announced:
            self._announced = True
            self._on_progress(Progress("compiling"))

    def on_end(self, ended: event.Event) -> None:
        pass
