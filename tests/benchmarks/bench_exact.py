"""The exact model: its proving targets, the sizes that it proves, and its agreement with the search."""

import time
from collections import Counter
from functools import partial

from sample_data.generators import fresh_produce, moving_shipments, perishables, split_orders
from sample_data.generators.large import large_dock_with_plan
from solver import load_case, solve
from solver.plan.evaluation import evaluate, objective_value, rank
from solver.plan.model import Plan
from solver.timing.best_times import best_times
from tests.benchmarks.report import print_table, progress, verdict
from tests.support.brute_force import all_plans
from tests.support.proofs import cold, compared
from tests.support.random_cases import random_case

PARTS = ("targets", "sizes", "agreement", "timing")
SMALL_TEHRAN_OPTIMUM = 187
SIZE_SECONDS = 12
SEARCH_STEPS = 20_000


def tehran_type(objective, customers, seed=0):
    return fresh_produce(customers, arrivals=3, trucks=3, seed=seed).with_settings(objective=objective)


# Each design, and the numbers of customers to try until one is not proved.
LADDERS = {
    "Tehran type, longest shift": (partial(tehran_type, "longest_shift"), (7, 8, 9, 10)),
    "Tehran type, cost": (partial(tehran_type, "cost"), (5, 7, 8, 9)),
    "Moving shipments, as many suppliers": (lambda count: moving_shipments(count, count), (3, 5, 7, 9)),
    "Houston type, 2 suppliers, splits": (lambda count: split_orders(2, count, products=2), (2, 3, 4, 6)),
    "Perishables, 3 arrivals, 3 trucks": (perishables, (2, 3, 5, 7)),
}


def add_arguments(parser):
    parser.add_argument("--only", choices=PARTS, help="run one part")
    parser.add_argument("--cases", type=int, default=210, help="tiny random cases to hold the search against")


def run(options):
    # Loads the compiled search and Pyomo, which is start-up and not proof.
    solve(random_case(0, "tiniest"), method="exact", iterations=10)
    for name, part in zip(PARTS, (targets, sizes, agreement, timing), strict=True):
        if options.only in (None, name):
            part(options)


def attempt(name, case, seconds):
    """The result, the seconds until its bound met its figure (None if never), and the cells that show it."""
    progress(f"{name}, for up to {seconds} s")
    began, closed = time.perf_counter(), []

    def note_when_closed(report):
        if None not in (report.best, report.bound) and abs(report.best - report.bound) <= 1e-6 * report.best:
            closed.append(time.perf_counter() - began)

    result = solve(case, method="exact", seconds=seconds, on_progress=note_when_closed)
    took = time.perf_counter() - began
    figure = objective_value(case, result.evaluation) if result.evaluation.feasible else None
    proved_after = min(closed, default=took) if result.proved else None
    return result, [result.status, figure, result.bound, proved_after, took]


OUTCOME = ["status", "figure", "bound", "proved after s", "with ties s"]


def targets(options):
    runs = [
        (f"6 customers, {objective}, seed {seed}", tehran_type(objective, 6, seed), 60, None)
        for objective in ("cost", "longest_shift")
        for seed in range(1 if options.quick else 3)
    ]
    runs.append(("tehran_small", load_case("tehran_small"), 120, SMALL_TEHRAN_OPTIMUM))
    rows = []
    for name, case, limit, optimum in runs:
        result, cells = attempt(name, case, 2 if options.quick else limit)
        met = result.status == "optimal" and (optimum is None or abs(result.bound - optimum) < 1e-3)
        rows.append([name, *cells, limit, verdict(met)])
    print_table("Proving targets", ["case", *OUTCOME, "target s", "target"], rows)


def sizes(options):
    seconds, rows = 1 if options.quick else SIZE_SECONDS, []
    for design, (make, counts) in LADDERS.items():
        for count in counts[: 1 if options.quick else None]:
            result, cells = attempt(f"{design}, {count} customers", make(count), seconds)
            rows.append([design, count, *cells])
            if not result.proved:
                break
    print_table(f"Sizes proved in {seconds} s, on generated cases", ["design", "customers", *OUTCOME], rows)


def agreement(options):
    def search(case):
        return solve(case, iterations=SEARCH_STEPS, workers=1).evaluation

    def brute_force(case):
        plans = all_plans(case, most=150)
        if plans is None:
            return None
        return min(plans or [evaluate(case, Plan())], key=partial(rank, case))

    count = 5 if options.quick else options.cases
    rows = [
        held_against(f"Search, {SEARCH_STEPS:,} steps", search, "tiny", count),
        held_against("Brute force", brute_force, "tiniest", count // 2),
    ]
    headings = [
        "plans by",
        "cases",
        "proved",
        "of those, impossible",
        "matched",
        "seeds missed",
        "claims refuted",
    ]
    print_table("Random cases, against the exact model with no start", [*headings, "target"], rows)


def held_against(name, best_plan, size, count):
    progress(f"{name}, on {count} {size} cases")
    tally, missed = Counter(), []
    for seed in range(count):
        case = random_case(seed, size)
        if (evaluation := best_plan(case)) is None:
            continue
        exact = cold(case, ties=False)
        outcome = compared(case, evaluation, exact)
        tally.update(cases=1, proved=exact.proved, refuted=outcome == "refutes")
        if exact.proved:
            tally.update(impossible=exact.status == "infeasible", matched=outcome == "matches")
            missed += [str(seed)] * (outcome == "worse")
    figures = [int(tally[key]) for key in ("cases", "proved", "impossible", "matched")]
    met = not missed and not tally["refuted"]
    return [name, *figures, ", ".join(missed) or None, int(tally["refuted"]), verdict(met)]


def timing(options):
    rows = []
    for customers in (100,) if options.quick else (100, 1000):
        case, plan = large_dock_with_plan(customers)
        began = time.perf_counter()
        best_times(case, plan)
        rows.append([customers, len(plan.trips), len(plan.lots), time.perf_counter() - began])
    print_table("Exact timing of a generated dock's plan", ["customers", "trips", "lots", "s"], rows)
