"""The cache's checksum and the compile's child process, with a tiny function in the search's place."""

import importlib
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import numba
import psutil
import pytest

from solver.methods.search import cache, compiling

SOURCE = """
import os, pathlib, time, numba

@numba.njit(cache=True)
def double(number):
    return 2 * number

if "HANG" in os.environ:
    def hang(signature):
        pathlib.Path(__file__).with_name("hanging").touch()
        time.sleep(600)

    if __import__("__main__").__spec__:  # only in the child, which is run with -m
        double.compile = hang
"""
PROGRAM = """
import numba, tiny
from solver.methods.search.compiling import _load_or_compile
_load_or_compile(tiny.double, (numba.int64,), lambda progress: print(progress.stage))
print(tiny.double(21), sum(tiny.double.stats.cache_hits.values()))
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The tiny function's cache."""
    (tmp_path / "tiny.py").write_text(SOURCE)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(sys.path))
    yield Path(importlib.import_module("tiny").double.stats.cache_path)
    del sys.modules["tiny"]


@pytest.fixture
def no_child(monkeypatch):
    monkeypatch.setattr(compiling, "_compiles_in_child", lambda *_: False)


def compiles(kind=numba.int64):
    """Whether a fresh start has to compile. Either way the function must work."""
    function, reports = importlib.reload(sys.modules["tiny"]).double, []
    compiling._load_or_compile(function, (kind,), reports.append)
    assert function(21) == 42
    assert not cache.being_built.is_set()
    return [progress.stage for progress in reports] == ["compiling"]


def truncate(path):
    path.write_bytes(path.read_bytes()[:40])


def flip_a_bit(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)


@pytest.mark.parametrize("damage", [truncate, flip_a_bit, Path.unlink])
@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc", cache.CHECKSUMS])
def test_a_damaged_cache_is_rebuilt_once(folder, no_child, pattern, damage):
    assert compiles()
    damage(*folder.glob(pattern))
    (leftover := folder / "killed.nbc.tmp.0123").touch()

    assert [compiles(), compiles()] == [True, False]
    assert not leftover.exists()


@pytest.mark.slow
def test_a_sound_cache_without_the_code_wanted_is_added_to(folder):
    assert [compiles(), compiles(numba.float64)] == [True, True]
    assert [compiles(), compiles(numba.float64)] == [False, False]


def test_two_processes_share_one_compile_of_a_damaged_cache(folder, no_child):
    compiles()
    truncate(*folder.glob("*.nbc"))
    both = [subprocess.Popen([sys.executable, "-c", PROGRAM], stdout=subprocess.PIPE) for _ in range(2)]

    # The right answer, from code that each loaded and did not compile itself.
    assert [process.communicate()[0].split()[-2:] for process in both] == [[b"42", b"1"]] * 2
    assert not compiles()


@pytest.mark.skipif(os.name == "nt", reason="It sends POSIX signals.")
@pytest.mark.parametrize(
    ("target", "name"), [("parent", "SIGINT"), ("parent", "SIGKILL"), ("child", "SIGINT")]
)
def test_a_signal_ends_the_compile_and_the_next_start_recovers(folder, no_child, tmp_path, target, name):
    heeding = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    parent = subprocess.Popen([sys.executable, "-c", heeding + PROGRAM], env=os.environ | {"HANG": "1"})
    while not (tmp_path / "hanging").exists():
        assert parent.poll() is None
        time.sleep(0.02)
    [child] = psutil.Process(parent.pid).children()
    {"parent": parent, "child": child}[target].send_signal(signal.Signals[name])

    assert parent.wait(60) == -signal.Signals[name]
    deadline = time.monotonic() + 60
    with suppress(psutil.NoSuchProcess):
        while child.status() != psutil.STATUS_ZOMBIE:
            assert time.monotonic() < deadline, "The compile outlived its parent."
            time.sleep(0.02)
    assert [compiles(), compiles()] == [True, False]
