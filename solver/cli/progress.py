"""Runs a long job under a progress bar on standard error. Ctrl-C stops it and keeps its best."""

import contextlib
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NoReturn, TypeVar

from solver.case.model import Case
from solver.cli.terminal import INTERRUPTED, plain, say
from solver.methods.search import cache
from solver.plan.measures import MEASURE_OF_OBJECTIVE
from solver.result import Progress

Returned = TypeVar("Returned")

COMPILING = (
    "Compiling the search. This happens once, takes about a minute, and is not counted as search time."
)
ABANDONED = "Stopped during the compile, with no plan. The next run compiles again."
STAGES = {"compiling": "Compiling", "building": "Building the model", "solving": "Solving"}
REDRAW_S = 0.1
# Launchers such as `timeout` deliver one Ctrl-C twice.
SAME_PRESS_S = 0.5


class Watch:
    """Give the job `report` as its `on_progress`, and `stop` as its `stop`."""

    def __init__(self, case: Case, remark: str | None = None) -> None:
        """`remark` stands in for the best figure, where the job has no single one."""
        self.stop = threading.Event()
        self._remark = remark
        self._settings = case.settings
        self._latest: Progress | None = None
        self._announced = False
        self._interrupted_at: float | None = None

    def report(self, progress: Progress) -> None:
        self._latest = progress
        if progress.stage == "compiling" and not self._announced:
            self._announced = True
            say(COMPILING, error=True)

    def run(self, job: Callable[[], Returned]) -> Returned:
        # The job gets a thread of its own: this one must stay out of compiled code to hear Ctrl-C.
        with self._catching_interrupts(), ThreadPoolExecutor(1) as pool:
            with _bar() as draw:
                running = pool.submit(job)
                while not wait([running], REDRAW_S).done:
                    if self.stop.is_set() and cache.being_built.is_set():
                        break
                    draw(*self._state())
            # A terminal's Ctrl-C also reaches the compiling process, which ends the job.
            if not running.done() or isinstance(running.exception(), KeyboardInterrupt):
                _abandon_compile()
            return running.result()

    def _state(self) -> tuple[str, float | None, str]:
        latest = self._latest
        if self.stop.is_set():
            return "Stopping", None, "Ctrl-C again quits without a plan"
        if latest is None:
            return "Starting", None, ""
        if latest.stage != "solving":
            return STAGES[latest.stage], None, ""
        if self._remark:
            return STAGES[latest.stage], latest.share_done, self._remark
        aim = MEASURE_OF_OBJECTIVE[self._settings.objective]
        found = "no plan yet" if latest.best is None else f"best {aim.show(latest.best, self._settings)}"
        if latest.bound is not None:
            found += f", bound {aim.show(latest.bound, self._settings)}"
        return STAGES[latest.stage], latest.share_done, f"{found} (Ctrl-C keeps the best)"

    @contextlib.contextmanager
    def _catching_interrupts(self) -> Iterator[None]:
        if threading.current_thread() is not threading.main_thread():
            yield
            return
        before = signal.signal(signal.SIGINT, lambda *_: self._interrupt())
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, before)

    def _interrupt(self) -> None:
        if self._interrupted_at is None:
            self._interrupted_at = time.monotonic()
            self.stop.set()
        elif time.monotonic() - self._interrupted_at > SAME_PRESS_S:
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            signal.raise_signal(signal.SIGINT)


def _abandon_compile() -> NoReturn:
    say(ABANDONED, error=True)
    # An orderly exit would wait for the job's thread.
    os._exit(INTERRUPTED)


@contextlib.contextmanager
def _bar() -> Iterator[Callable[[str, float | None, str], None]]:
    """Yields a function that draws a stage, the share done if known, and a remark, on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda *state: None
        return
    from rich import progress as rich
    from rich.console import Console

    # A copy of the stream, as Pyomo diverts standard error while it solves.
    with os.fdopen(os.dup(sys.stderr.fileno()), "w", encoding=sys.stderr.encoding) as terminal:
        console = Console(file=terminal)
        columns = (
            rich.TextColumn("{task.description}"),
            rich.BarColumn(bar_width=20),
            rich.TimeElapsedColumn(),
            rich.TextColumn("{task.fields[remark]}", markup=False),
        )
        with rich.Progress(*columns, console=console, transient=True, auto_refresh=False) as bar:
            # A second Ctrl-C ends the process at once, and must not leave the cursor hidden.
            console.show_cursor(True)
            task = bar.add_task("", total=None, remark="")

            def draw(stage: str, share: float | None, remark: str) -> None:
                bar.tasks[0].total = None if share is None else 1.0
                done = min(share or 0.0, 0.999)
                bar.update(task, description=stage, completed=done, remark=plain(remark), refresh=True)

            yield draw
