"""The samples against their targets: the Tehran figures, a quick first plan, and agreement between seeds."""

from statistics import median

from solver import solve
from solver.files.cases.load import load_case
from solver.plan.evaluation import objective_value
from tests.benchmarks.report import print_table, progress, verdict
from tests.support.samples import ONE_DAY_SAMPLES

SEEDS = 5
QUICK_SEEDS, QUICK_SECONDS = 2, 0.3
FIRST_PLAN_SECONDS, SETTLED_SECONDS = 2, 10
MOST_SPREAD = 2.0
# Sample, objective, seconds, the target in words, and its test of the values of all seeds.
TEHRAN_TARGETS = (
    ("tehran", "longest_shift", 10, "median at most 195", lambda values: median(values) <= 195 + 1e-6),
    ("tehran", "longest_shift", 3, "median at most 194", lambda values: median(values) <= 194 + 1e-6),
    ("tehran", "cost", 10, "all below 1,115.3", lambda values: max(values) < 1115.3),
    ("tehran_small", "longest_shift", 2, "all at the proved 187", lambda values: max(values) <= 187 + 1e-6),
)


def add_arguments(parser):
    parser.add_argument("--samples", nargs="+", choices=ONE_DAY_SAMPLES, default=list(ONE_DAY_SAMPLES))


def run(options):
    found = {}

    def values(name, objective, seconds):
        if (name, objective, seconds) not in found:
            found[name, objective, seconds] = _values(options, name, objective, seconds)
        return found[name, objective, seconds]

    if options.quick:
        print(f"Quick run: each limit below is cut to {QUICK_SECONDS} s.\n")
    rows = []
    for name, objective, seconds, target, meets in TEHRAN_TARGETS:
        if name in options.samples:
            seen = values(name, objective, seconds)
            middle = None if None in seen else median(seen)
            met = verdict(None not in seen and meets(seen))
            rows.append([name, objective, f"{seconds} s", _listed(seen), middle, target, met])
    if rows:
        print_table(
            "Tehran, on all cores",
            ["case", "objective", "limit", "seeds", "median", "target", "result"],
            rows,
        )
    print_table(
        f"Every sample: a plan within the rules in {FIRST_PLAN_SECONDS} s, and seeds within {MOST_SPREAD:g}%",
        [
            "case",
            "objective",
            f"plans in {FIRST_PLAN_SECONDS} s",
            f"seeds at {SETTLED_SECONDS} s",
            "spread",
            "result",
        ],
        [_agreement(name, values) for name in options.samples],
    )


def _agreement(name, values):
    objective = load_case(name).settings.objective
    first, settled = values(name, objective, FIRST_PLAN_SECONDS), values(name, objective, SETTLED_SECONDS)
    spread = None if None in settled else 100 * (max(settled) - min(settled)) / (min(settled) or 1)
    met = None not in first and spread is not None and spread <= MOST_SPREAD
    plans = f"{len(first) - first.count(None)} of {len(first)}"
    return [
        name,
        objective,
        plans,
        _listed(settled),
        None if spread is None else f"{spread:.2f}%",
        verdict(met),
    ]


def _values(options, name, objective, seconds):
    """The objective for each seed; None where the plan breaks a rule."""
    case = load_case(name).with_settings(objective=objective)
    values = []
    for seed in range(QUICK_SEEDS if options.quick else SEEDS):
        result = solve(case, seconds=QUICK_SECONDS if options.quick else seconds, seed=seed)
        values.append(objective_value(case, result.evaluation) if result.evaluation.feasible else None)
    progress(f"{name}, {objective}, {seconds} s: {_listed(values)}")
    return values


def _listed(values):
    return ", ".join("no plan" if value is None else f"{value:.1f}" for value in values)
