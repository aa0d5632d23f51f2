"""What planning routes and doors together is worth, against routing with PyVRP and scheduling doors after."""

from collections import Counter

from sample_data import SAMPLES
from sample_data.generators import large_dock
from solver import solve
from solver.files.cases.load import load_case
from tests.benchmarks.peers.routes_first import routes_first
from tests.benchmarks.report import print_table, progress

DOCK_SIZES = {"dock100": 100, "dock300": 300, "dock1000": 1000}
# A router takes each order whole or not at all, and plant_to_retail is about how much of each to send.
CASES = (*(name for name in SAMPLES if name != "plant_to_retail" and not SAMPLES[name].showcase), *DOCK_SIZES)
QUICK_CASES = ("tehran_small", "houston", "dock100")


def add_arguments(parser):
    parser.add_argument("--cases", nargs="+", choices=CASES)
    parser.add_argument(
        "--seconds", type=float, help="for our search, and for each run of PyVRP; default: 10"
    )
    parser.add_argument("--seed", type=int, default=0)


def run(options):
    seconds = options.seconds or (0.5 if options.quick else 10)
    rows = [
        _row(name, seconds, options.seed)
        for name in options.cases or (QUICK_CASES if options.quick else CASES)
    ]
    headings = [
        "case",
        "routes first",
        "rules it breaks",
        "together",
        "rules it breaks",
        "saving",
        "chiefly in",
    ]
    print_table(f"Cost of planning routes first, and together ({seconds:g} s, one core)", headings, rows)
    print(
        "Every case is planned for cost, the one objective that PyVRP shares. Routes first is the best of\n"
        "several runs of PyVRP, each with our whole time limit, and then gets its best times. It does not\n"
        "split deliveries or see freshness. A saving is given only where both plans keep the rules."
    )


def _row(name, seconds, seed):
    case = large_dock(DOCK_SIZES[name]) if name in DOCK_SIZES else load_case(name)
    case = case.with_settings(objective="cost")
    apart = routes_first(case, seconds, seed)
    together = solve(case, seconds=seconds, seed=seed, workers=1).evaluation
    before, after = apart.measures["cost"], together.measures["cost"]
    progress(f"{name}: {before:,.1f} against {after:,.1f}")
    row = [name, before, _broken(apart), after, _broken(together)]
    if not (apart.feasible and together.feasible):
        return [*row, None, None]
    chief = max(apart.costs, key=lambda part: apart.costs[part] - together.costs[part])
    return [*row, f"{100 * (1 - after / before):.1f}%", chief if after < before - 1e-6 else None]


def _broken(evaluation):
    rules = Counter(violation.rule for violation in evaluation.violations)
    return ", ".join(f"{times} × {rule}" for rule, times in rules.most_common()) or "none"
