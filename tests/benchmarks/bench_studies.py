"""Studies and advice against their targets: Tehran's budget sweep and front, and cases without a plan."""

import time
from itertools import pairwise

from solver import load_case, pareto, solve, sweep
from solver.advice.advise import remedy_in_words, solve_with_advice
from solver.plan.evaluation import rank
from solver.plan.measures import MEASURES
from solver.result import Request
from solver.studies.findings import status_in_words
from solver.studies.found_ranges import run_found_sweep
from solver.studies.paper_studies import PAPER_STUDIES
from solver.studies.sweep import run_sweep, varied_cases
from tests.benchmarks.report import print_table, progress, verdict

STUDY_SECONDS, ADVICE_SECONDS, QUICK_SECONDS = 20, 10, 1
MOST_OVERRUN = 1.05
FEWEST_POINTS, SHIFT_TARGET, COST_TARGET = 6, 195, 1115.3
BUDGETS = (600, 900, 1000, 1100, 1200, 1400, 1600, 2000)
SQUEEZES = ({"budget": 600}, {"min_freshness": 0.9}, {"max_shift_min": 170})


def run(options):
    seconds = QUICK_SECONDS if options.quick else STUDY_SECONDS
    solve(load_case("tehran_small"), iterations=1)
    for study in PAPER_STUDIES:
        _paper_study(study, seconds)
    progress("Tehran's budgets")
    points, took = _timed(sweep, load_case("tehran"), "budget", BUDGETS, seconds=seconds)
    targets = _sweep_targets(points, took, seconds)
    targets += _front(seconds)
    _advice(QUICK_SECONDS if options.quick else ADVICE_SECONDS)
    rows = [[target, seen, verdict(met)] for target, seen, met in targets]
    print_table("Targets for studies, on all cores", ["target", "measured", "result"], rows)


def _timed(work, *arguments, **options):
    began = time.perf_counter()
    return work(*arguments, **options), time.perf_counter() - began


def _paper_study(study, seconds):
    progress(study.title)
    case, variation = study.load()
    if study.values:
        points, took = _timed(run_sweep, varied_cases(case, variation, study.values), Request(seconds))
    else:
        points, took = _timed(run_found_sweep, case, variation, Request(seconds))
    measures = [MEASURES[key] for key in study.measures]
    rows = [
        [
            variation.show(point.value, case.settings),
            *(_shown(measure, case, point.result) for measure in measures),
            status_in_words(point.result),
        ]
        for point in points
    ]
    headings = [variation.label, *(measure.label for measure in measures), "Standing"]
    print_table(f"{study.title}, in {took:.1f} s", headings, rows)


def _shown(measure, case, result):
    return measure.show(result.measures[measure.key], case.settings) if result.evaluation.feasible else None


def _sweep_targets(points, took, seconds):
    steps = [pair for pair in pairwise(points) if pair[0].result.evaluation.feasible]
    worse = sum(rank(b.case, b.result.evaluation) > rank(a.case, a.result.evaluation) for a, b in steps)
    at_600 = next(point.result for point in points if point.value == 600)
    return [
        (
            f"sweep: 8 budgets in {seconds} s",
            f"{len(points)} in {took:.1f} s",
            len(points) == 8 and took <= MOST_OVERRUN * seconds,
        ),
        ("sweep: monotone", f"{worse} of {len(steps)} steps rank worse", bool(steps) and not worse),
        ("sweep: no plan at $600", status_in_words(at_600), at_600.status == "infeasible"),
    ]


def _front(seconds):
    progress("Tehran's front")
    front, took = _timed(pareto, load_case("tehran"), ["cost", "longest_shift"], seconds=seconds)
    costs, shifts = ([result.measures[key] for result in front] for key in ("cost", "longest_shift_min"))
    cheapest, shortest = min(costs, default=float("inf")), min(shifts, default=float("inf"))
    return [
        (
            f"front: at least {FEWEST_POINTS} points in {seconds} s",
            f"{len(front)} in {took:.1f} s",
            len(front) >= FEWEST_POINTS and took <= MOST_OVERRUN * seconds,
        ),
        (f"front: a longest shift of at most {SHIFT_TARGET} min", shortest, shortest <= SHIFT_TARGET + 1e-6),
        (f"front: a cost below ${COST_TARGET:,}", cheapest, cheapest < COST_TARGET),
    ]


def _advice(seconds):
    rows = []
    for squeeze in SQUEEZES:
        [(name, value)] = squeeze.items()
        progress(f"Advice for {name}={value}")
        case = load_case("tehran").with_settings(**squeeze)
        (result, advice), took = _timed(solve_with_advice, case, "search", Request(seconds))
        remedy = remedy_in_words(advice.remedies[0]) if advice and advice.remedies else None
        rows.append([f"`{name}={value}`", status_in_words(result), remedy, f"{took:.1f} s"])
    headings = ["setting", "standing", "smallest change found", "time"]
    print_table(f"Advice for Tehran, with a limit of {seconds} s", headings, rows)
