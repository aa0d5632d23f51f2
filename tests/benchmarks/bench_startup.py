"""Start-up: the first-ever compile, a warm solve, --help, and how far a time limit is overrun."""

import os
import statistics
import subprocess
import tempfile
import time

import solver
from tests.benchmarks.report import print_table, progress, verdict
from tests.support.command import CROSSDOCK

SHORT_SOLVE = ["solve", "tehran_small", "--seconds", "1"]
LIMITS = (("tehran_small", 1), ("tehran", 3), ("houston", 3), ("plant_to_retail", 3), ("alborz", 10))


def run(options):
    repeats = 1 if options.quick else 5
    # Fills the usual cache, if it is empty.
    seconds_for(SHORT_SOLVE)
    rows = [
        *([] if options.quick else [row("First-ever solve of 1 s, with the compile", [first_ever()], 75)]),
        row(
            f"Warm `crossdock {' '.join(SHORT_SOLVE)}`", [seconds_for(SHORT_SOLVE) for _ in range(repeats)], 4
        ),
        row("`crossdock --help`", [seconds_for(["--help"]) for _ in range(repeats)], 0.5),
    ]
    print_table(
        "Start-up, whole process", ["what", "runs", "median s", "worst s", "target s", "median"], rows
    )
    overruns = [overrun(*limit) for limit in (LIMITS[:1] if options.quick else LIMITS)]
    headings = ["case", "limit s", "took s", "overrun s", "allowed s", "target"]
    print_table("Time limit, a warm `solver.solve`", headings, overruns)


def first_ever():
    with tempfile.TemporaryDirectory() as empty:
        return seconds_for(SHORT_SOLVE, CROSSDOCK_CACHE=empty)


def seconds_for(arguments, **variables):
    progress(f"crossdock {' '.join(arguments)}")
    began = time.perf_counter()
    subprocess.run([*CROSSDOCK, *arguments], env=os.environ | variables, capture_output=True, check=True)
    return time.perf_counter() - began


def row(what, times, target):
    median = statistics.median(times)
    return [what, len(times), median, max(times), target, verdict(median < target)]


def overrun(sample, limit):
    progress(f"{sample} for {limit} s")
    case = solver.load_case(sample)
    # Loading the compiled search into this process is start-up, measured above.
    solver.solve(case, iterations=1)
    began = time.perf_counter()
    solver.solve(case, seconds=limit)
    took, allowed = time.perf_counter() - began, max(0.05 * limit, 0.5)
    return [sample, limit, took, max(took - limit, 0.0), allowed, verdict(took - limit <= allowed)]
