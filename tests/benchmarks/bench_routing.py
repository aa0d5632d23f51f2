"""Our search against PyVRP, OR-Tools and VROOM on public instances, one run after another.

The folder of instances holds reference.csv, with the columns set, instance, file and reference.
Each run is appended to the results file, and the tables show the latest run of each solver on each instance.
"""

import csv
import json
import os
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from fnmatch import fnmatch
from importlib.metadata import version
from pathlib import Path
from statistics import mean

from solver import evaluate, solve
from solver.files.benchmarks.read import read_benchmark
from solver.plan.evaluation import objective_value
from tests.benchmarks.peers import PEERS, peer
from tests.benchmarks.peers.problem import delivery_visits, routing_problem
from tests.benchmarks.peers.schedule import Schedule
from tests.benchmarks.report import hardware, print_table, progress, verdict

OURS = "ours"
SOLVERS = (OURS, *PEERS)
QUICK_SECONDS = 1.0


@dataclass(frozen=True)
class Trial:
    seconds: float = 10.0
    cores: int = 1
    peers: tuple[str, ...] = tuple(PEERS)
    most_mean_gap: float | None = None
    """In percent. None: the target is to beat every peer."""
    most_gap: float | None = None
    beats_peers: bool = False
    """Whether that is a target too, beside `most_mean_gap`."""


# No peer can tie deliveries to pickups at a dock, or choose how to split an order.
TRIALS = {
    "wen": Trial(30.0, cores=2, peers=(), most_mean_gap=-0.5, most_gap=0.3),
    "cvrp": Trial(),
    "homberger": Trial(most_mean_gap=2.0, beats_peers=True),
    "mixed_fleet": Trial(),
    "multi_trip": Trial(),
    "solomon": Trial(most_mean_gap=0.3),
    "split": Trial(30.0, peers=(), most_mean_gap=1.0),
    "returns": Trial(peers=("pyvrp",), most_mean_gap=0.5, beats_peers=True),
    "site_access": Trial(peers=(), most_mean_gap=1.5),
    "optional": Trial(peers=("pyvrp",), most_mean_gap=2.5, beats_peers=True),
}


def add_arguments(parser):
    parser.add_argument("--sets", nargs="+", choices=TRIALS, default=list(TRIALS))
    parser.add_argument(
        "--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS), help="those to run now"
    )
    parser.add_argument(
        "--only", nargs="+", default=["*"], metavar="PATTERN", help="instance names, as 'R1*'"
    )
    parser.add_argument("--every", type=int, default=1, metavar="N", help="every N-th instance of each set")
    parser.add_argument("--seconds", type=float, help="for each run, in place of the set's own limit")
    parser.add_argument("--cores", type=int, help="for our search, in place of the set's own number")
    parser.add_argument("--seed", type=int, default=0)
    default = Path(tempfile.gettempdir()) / "crossdock-routing.jsonl"
    parser.add_argument("--results", type=Path, default=default, metavar="FILE", help=f"default: {default}")
    parser.add_argument("--report", action="store_true", help="run nothing, and print what the file holds")
    parser.add_argument("--details", action="store_true", help="also print a row for each instance")


def run(options):
    if options.instances is None or not (options.instances / "reference.csv").is_file():
        raise SystemExit("Give --instances DIR, a folder with a reference.csv: see docs/samples.md.")
    chosen = {name: _instances(options, name) for name in options.sets}
    chosen = {name: rows for name, rows in chosen.items() if rows}
    if not chosen:
        raise SystemExit("No instance in reference.csv matches --sets and --only.")
    if not options.report:
        for rows in chosen.values():
            for row in rows:
                _run_instance(options, row)
    _report(options, chosen)


def _instances(options, set_name):
    with (options.instances / "reference.csv").open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["set"] == set_name]
    rows = [row for row in rows if any(fnmatch(row["instance"], pattern) for pattern in options.only)]
    if options.quick:
        return sorted(rows, key=lambda row: (options.instances / row["file"]).stat().st_size)[:1]
    return rows[:: options.every]


def _conditions(options, set_name, solver):
    """Runs are shown together only where these are the same."""
    trial = TRIALS[set_name]
    return {
        "set": set_name,
        "solver": solver,
        "seconds": options.seconds or (QUICK_SECONDS if options.quick else trial.seconds),
        "cores": (options.cores or trial.cores) if solver == OURS else 1,
        "seed": options.seed,
        "hardware": hardware(),
    }


def _run_instance(options, row):
    case = read_benchmark(options.instances / row["file"])
    for solver in options.solvers:
        if solver in (OURS, *TRIALS[row["set"]].peers):
            record = _conditions(options, row["set"], solver) | {"instance": row["instance"]}
            record |= _measure(case, solver, record["seconds"], record["cores"], options.seed)
            with options.results.open("a", encoding="utf-8") as file:
                file.write(json.dumps(record) + "\n")
            outcome = record["fault"] or f"{_gap(record, row):+.2f}%"
            progress(f"{row['set']} {row['instance']} {solver}: {outcome} in {record['took']:.1f} s")


def _measure(case, solver, seconds, cores, seed):
    find_plan = _our_search(case, cores) if solver == OURS else _peer_search(case, solver)
    with confined_to(cores):
        began = time.perf_counter()
        plan = find_plan(seconds, seed)
        took = time.perf_counter() - began
    value, fault = None, "It found no plan."
    if plan is not None:
        evaluation = evaluate(case, plan)
        value = objective_value(case, evaluation)
        fault = None if evaluation.feasible else evaluation.violations[0].message
    package = "crossdock-planner" if solver == OURS else PEERS[solver][0]
    return {"value": value, "fault": fault, "took": took, "version": version(package)}


def _our_search(case, cores):
    # So that compiling, or loading what was compiled, is not in the time taken.
    solve(case, iterations=1, workers=1)
    return lambda seconds, seed: solve(case, seconds=seconds, seed=seed, workers=cores).plan


def _peer_search(case, solver):
    route, schedule = peer(solver), Schedule(case)
    problem = routing_problem(case, "delivery", delivery_visits(case, schedule.release_of))

    def find_plan(seconds, seed):
        rotas = route(problem, seconds, seed)
        return None if rotas is None else schedule.plan(rotas)

    return find_plan


@contextmanager
def confined_to(cores):
    if not hasattr(os, "sched_setaffinity"):
        yield
        return
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[:cores])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def _gap(record, row):
    return 100 * (record["value"] / float(row["reference"]) - 1)


def _report(options, chosen):
    lines = options.results.read_text("utf-8").splitlines() if options.results.exists() else []
    records = [json.loads(line) for line in lines]
    summary, overruns, versions = [], [], set()
    for name, rows in chosen.items():
        runs = {solver: _latest(records, _conditions(options, name, solver), rows) for solver in SOLVERS}
        gaps = {
            solver: [None if r["fault"] else _gap(r, row) for row, r in runs[solver]] for solver in SOLVERS
        }
        limits = _conditions(options, name, OURS)
        cells = [_summary(gaps[solver], len(rows)) for solver in SOLVERS]
        limit = f"{limits['seconds']:g} s, {limits['cores']} core{'s' * (limits['cores'] > 1)}"
        summary.append([name, len(rows), limit, *cells, *_target(TRIALS[name], gaps, len(rows))])
        overruns.append([name, *(max((r["took"] for _, r in runs[s]), default=None) for s in SOLVERS)])
        versions |= {f"{r['solver']} {r['version']}" for found in runs.values() for _, r in found}
        if options.details:
            _print_details(name, rows, runs)
    headings = ["set", "instances", "limit", *SOLVERS, "target", "result"]
    print_table(
        "Mean gap to the reference, over plans within the rules (worst in brackets)", headings, summary
    )
    print_table("Longest run, in seconds", ["set", *SOLVERS], overruns)
    print(
        f"Seed {options.seed}; {', '.join(sorted(versions))}. A dash: not run, or it cannot express the set."
    )


def _latest(records, conditions, rows):
    latest = {record["instance"]: record for record in records if conditions.items() <= record.items()}
    return [(row, latest[row["instance"]]) for row in rows if row["instance"] in latest]


def _summary(gaps, instances):
    if not gaps:
        return None
    valid = [gap for gap in gaps if gap is not None]
    parts = [f"{mean(valid):+.2f}% ({max(valid):+.2f}%)"] if valid else []
    if len(valid) < len(gaps):
        parts.append(f"no valid plan on {len(gaps) - len(valid)}")
    if len(gaps) < instances:
        parts.append(f"{instances - len(gaps)} not run")
    return "; ".join(parts)


def _target(trial, gaps, instances):
    ours, most = gaps[OURS], trial.most_mean_gap
    target = "below every peer" if most is None else f"mean at most {most:+g}%"
    if trial.most_gap is not None:
        target += f", worst {trial.most_gap:+g}%"
    rivals = trial.peers if most is None or trial.beats_peers else ()
    target += ", below every peer" * trial.beats_peers
    if any(len(gaps[solver]) < instances for solver in (OURS, *rivals)):
        return target, "not all run"
    if None in ours:
        return target, verdict(False)
    within = (most is None or mean(ours) <= most) and (trial.most_gap is None or max(ours) <= trial.most_gap)
    return target, verdict(within and all(_beats(ours, gaps[name]) for name in rivals))


def _beats(ours, theirs):
    """On the instances for which the peer has a valid plan."""
    leads = [their - our for our, their in zip(ours, theirs, strict=True) if their is not None]
    return not leads or mean(leads) > 0


def _print_details(name, rows, runs):
    cells = {
        (solver, row["instance"]): "no valid plan"
        if r["fault"]
        else f"{r['value']:,.1f} ({_gap(r, row):+.2f}%)"
        for solver, found in runs.items()
        for row, r in found
    }
    lines = [
        [row["instance"], row["reference"], *(cells.get((s, row["instance"])) for s in SOLVERS)]
        for row in rows
    ]
    print_table(name, ["instance", "reference", *SOLVERS], lines)
