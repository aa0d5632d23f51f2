"""The one-off compile of the search."""

import threading
from collections.abc import Callable

import numba
from numba.core import event

from solver.result import Progress
from solver.search.kernels.annealing import anneal
from solver.search.kernels.tables import Work

_ONE_AT_A_TIME = threading.Lock()


def make_ready(work: Work, on_progress: Callable[[Progress], None]) -> None:
    """Load the compiled search from the cache; or say that it must be compiled, and compile it."""
    with _ONE_AT_A_TIME:
        if not anneal.overloads:
            with event.install_listener("numba:compile", _Announcer(on_progress)):
                anneal.compile((numba.typeof(work), numba.int64, numba.float64))


class _Announcer(event.Listener):
    def __init__(self, on_progress: Callable[[Progress], None]) -> None:
        self._on_progress, self._announced = on_progress, False

    def on_start(self, started: event.Event) -> None:
        if not self._announced:
            self._announced = True
            self._on_progress(Progress("compiling"))

    def on_end(self, ended: event.Event) -> None:
        pass
