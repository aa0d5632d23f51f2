"""Generated docks of 100 to 5,000 customers: speed, first plan, memory, and a minute against ten."""

import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path

from sample_data.generators import large_dock
from solver import solve
from tests.benchmarks.report import print_table, progress, verdict

PARTS = ("sizes", "long")
FIRST_PLAN_SECONDS, SHORT_SECONDS, LONG_SECONDS = 5, 60, 600
MOST_GAP, MOST_MB = 2.0, 1000
MB = 1e6


@dataclass(frozen=True)
class Run:
    cost: float | None
    """None where the plan breaks a rule."""
    steps: int
    seconds: float
    first_plan_seconds: float | None
    peak_mb: float
    idle_mb: float
    """The peak after solving a tiny case: Python, the libraries and the compiled search."""


def add_arguments(parser):
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS, help="long takes 11 minutes")
    parser.add_argument("--customers", nargs="+", type=int, help="for sizes; default: 100 1000 5000")
    parser.add_argument("--seconds", type=float, help="for each of the sizes; default: 30")
    parser.add_argument("--workers", type=int, help="default: one for each core")


def run(options):
    # Compiling takes memory of its own, so it is done here, and the measured processes load the result.
    _warm_up()
    if "sizes" in options.parts:
        _sizes(options)
    if "long" in options.parts:
        _long(options)


def _sizes(options):
    seconds = options.seconds or (1 if options.quick else 30)
    rows = []
    for customers in options.customers or ((100, 200) if options.quick else (100, 1000, 5000)):
        case = large_dock(customers)
        found = in_new_process(case, seconds, options.workers)
        # Minutes and km, at eight bytes each.
        travel_mb = 2 * 8 * len(case.sites) ** 2 / MB
        steps = f"{found.steps / found.seconds:,.0f}"
        memory = [found.peak_mb, found.peak_mb - found.idle_mb, travel_mb]
        rows.append([f"{customers:,}", steps, found.first_plan_seconds, found.seconds, found.cost, *memory])
    headings = ["customers", "steps a second", "first plan, s", "whole run, s", "cost"]
    title = f"Generated docks at {seconds:g} s (a dash: no plan within the rules)"
    print_table(title, [*headings, "peak MB", "above a tiny case, MB", "travel tables, MB"], rows)


def _long(options):
    limits = (1, 1, 2) if options.quick else (FIRST_PLAN_SECONDS, SHORT_SECONDS, LONG_SECONDS)
    case = large_dock(100) if options.quick else large_dock(1000, suppliers=100, doors=20)
    first, short, long = (in_new_process(case, seconds, options.workers) for seconds in limits)
    gap = None if None in (short.cost, long.cost) else 100 * (short.cost / long.cost - 1)
    peak_mb = max(found.peak_mb for found in (first, short, long))
    rows = [
        [f"cost at {limits[0]} s", first.cost, "a plan within the rules", verdict(first.cost is not None)],
        [f"cost at {limits[1]} s", short.cost, None, None],
        [f"cost at {limits[2]} s", long.cost, None, None],
        [
            "gap between those two, %",
            gap,
            f"at most {MOST_GAP:g}",
            verdict(gap is not None and gap <= MOST_GAP),
        ],
        ["peak memory, MB", peak_mb, f"under {MOST_MB:,}", verdict(peak_mb < MOST_MB)],
    ]
    print_table(case.settings.name, ["measure", "value", "target", "result"], rows)


def in_new_process(case, seconds, workers):
    progress(f"{case.settings.name}: {seconds:g} s")
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(_measure, case, seconds, workers).result()


def _measure(case, seconds, workers):
    _warm_up()
    idle_mb, plans_at = _peak_mb(), []

    def note(report):
        if report.best is not None:
            plans_at.append(time.perf_counter() - began)

    began = time.perf_counter()
    result = solve(case, seconds=seconds, workers=workers, on_progress=note)
    took = time.perf_counter() - began
    if not result.evaluation.feasible:
        return Run(None, result.iterations, took, None, _peak_mb(), idle_mb)
    return Run(result.measures["cost"], result.iterations, took, min([*plans_at, took]), _peak_mb(), idle_mb)


def _warm_up():
    solve(large_dock(10), iterations=100, workers=1)


def _peak_mb():
    # On Linux getrusage would also count the parent's peak, which a new process inherits.
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / MB
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / MB
