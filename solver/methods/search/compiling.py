"""The one-off compile of the search.

It runs in a child process, because LLVM cannot be interrupted and its callbacks swallow KeyboardInterrupt.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import numba
from filelock import FileLock, Timeout
from numba.core import event

from solver.methods.search import cache
from solver.methods.search.kernels.annealing import anneal
from solver.methods.search.kernels.tables import Work
from solver.result import Progress

POLL_SECONDS = 0.2
# How Ctrl-C ends a process, on POSIX and on Windows.
_INTERRUPTED = (-signal.SIGINT, 0xC000013A)
_ONE_AT_A_TIME = threading.Lock()


def make_ready(work: Work, on_progress: Callable[[Progress], None]) -> None:
    """Load the compiled search from the cache; or say that it must be compiled, and compile it."""
    with _ONE_AT_A_TIME:
        if not anneal.overloads:
            _load_or_compile(anneal, (numba.typeof(work), numba.int64, numba.float64), on_progress)


def _load_or_compile(function: Any, signature: tuple, on_progress: Callable[[Progress], None]) -> None:
    def announce() -> None:
        if not cache.being_built.is_set():
            cache.being_built.set()
            on_progress(Progress("compiling"))

    folder = Path(function.stats.cache_path)
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / "compiling.lock")
    try:
        while not lock.is_locked:
            try:
                lock.acquire(timeout=POLL_SECONDS)
            except Timeout:
                # Another process is loading; or compiling, and will leave its work in the cache.
                if not cache.is_sound(folder):
                    announce()
        if not cache.is_sound(folder):
            cache.clear(folder)
        elif _loads(function, signature):
            return
        announce()
        cache.unseal(folder)
        if not _compiles_in_child(function, signature):
            cache.clear(folder)
        # This loads the child's work. If the child failed, it compiles here, where any fault will show.
        function.compile(signature)
        cache.seal(folder)
    finally:
        cache.being_built.clear()
        lock.release()


class _NotCachedError(Exception):
    pass


class _Refusal(event.Listener):
    def __init__(self, function: Any) -> None:
        self._function = function

    def on_start(self, started: event.Event) -> None:
        if started.data["dispatcher"] is self._function:
            raise _NotCachedError

    def on_end(self, ended: event.Event) -> None:
        pass


def _loads(function: Any, signature: tuple) -> bool:
    """A sound cache may still hold only another processor's code, or another Python's."""
    with suppress(_NotCachedError), event.install_listener("numba:compile", _Refusal(function)):
        function.compile(signature)
    return bool(function.overloads)


def _compiles_in_child(function: Any, signature: tuple) -> bool:
    order = pickle.dumps((f"{function.__module__}:{function.__name__}", signature, function.stats.cache_path))
    try:
        child = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
    except OSError:
        return False
    assert child.stdin is not None
    with suppress(OSError), child:
        try:
            with suppress(OSError):
                child.stdin.write(order)
                child.stdin.flush()
            while child.returncode is None:
                # On Windows, a wait without a limit does not hear Ctrl-C.
                with suppress(subprocess.TimeoutExpired):
                    child.wait(POLL_SECONDS)
        finally:
            child.kill()
    if child.returncode in _INTERRUPTED:
        raise KeyboardInterrupt
    return child.returncode == 0


def _compile_for_parent() -> None:
    def end_with_parent() -> None:
        os.read(sys.stdin.fileno(), 1)
        os._exit(1)

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    name, signature, folder = pickle.load(sys.stdin.buffer)
    function = resolve_name(name)
    if function.stats.cache_path != folder:
        sys.exit("The parent has a temporary cache, or other sources.")
    threading.Thread(target=end_with_parent, daemon=True).start()
    function.compile(signature)


if __name__ == "__main__":
    _compile_for_parent()
