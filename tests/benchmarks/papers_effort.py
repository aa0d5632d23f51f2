"""The part of `methods` that counts candidates, not seconds, so that its figures repeat on any machine."""

from statistics import mean

from sample_data.generators import DESIGNS
from solver import load_case, pareto, solve
from solver.plan.evaluation import objective_value
from solver.plan.fronts import objective_vector
from solver.studies.front_measures import measure_fronts
from tests.benchmarks.report import print_table

# Shahrabi et al., section 4.2: ten small instances, with 300 evaluations each.
MGA_CANDIDATES, SMALL_SIZES = 300, 10
MGA_METHODS, SEEDS, SEARCH_STEPS = ("mga", "mga_mip"), 5, 5000
# Hasani Goodarzi et al. give no stopping rule. This is about ten rounds of `moea` on a small instance.
FRONT_CANDIDATES, FRONT_SIZES = 2500, 3
FRONT_METHODS, OBJECTIVES = ("moea", "nsga2", "paes"), ("cost", "off_window")
QUICK_CANDIDATES = 5


def add_arguments(parser):
    parser.add_argument(
        "--front-candidates", type=int, default=FRONT_CANDIDATES, help="effort: for each front method"
    )
    parser.add_argument(
        "--front-sizes", type=int, default=FRONT_SIZES, help="effort: how many of Houston's 18 sizes"
    )


def run(options, pool):
    if "tehran" in options.designs:
        _print_gaps(options, pool)
    if "houston" in options.designs:
        _print_fronts(options, pool)


def _print_gaps(options, pool):
    candidates, most = (QUICK_CANDIDATES, 1) if options.quick else (MGA_CANDIDATES, None)
    groups = {
        "tehran_small, by seed": [(None, seed, candidates) for seed in range(SEEDS)],
        "generated, the paper's small sizes": [
            (s, 0, candidates) for s in DESIGNS["tehran"][1][:SMALL_SIZES]
        ],
    }
    rows = []
    for name, runs in groups.items():
        found = list(pool.map(_gaps, *zip(*runs[:most], strict=True)))
        for method, all_gaps in zip(MGA_METHODS, zip(*found, strict=True), strict=True):
            gaps = [gap for gap in all_gaps if gap is not None]
            figures = [f"{summary(gaps):.1%}" if gaps else None for summary in (min, mean, max)]
            rows.append([name, f"`{method}`", len(all_gaps), len(gaps), *figures])
    print_table(
        f"Longest shift above the search's, after {candidates} candidates",
        ["instances", "method", "runs", "with a plan", "least", "mean", "most"],
        rows,
    )


def _gaps(size, seed, candidates):
    """Each method's excess over the search, as a share of the search's figure; None without both plans."""
    case = DESIGNS["tehran"][0](**size) if size else load_case("tehran_small")

    def figure(**options):
        evaluation = solve(case, workers=1, **options).evaluation
        return objective_value(case, evaluation) if evaluation.feasible else None

    ours = figure(iterations=SEARCH_STEPS)
    theirs = [figure(method=method, iterations=candidates, seed=seed) for method in MGA_METHODS]
    return [found / ours - 1 if ours and found else None for found in theirs]


def _print_fronts(options, pool):
    candidates = QUICK_CANDIDATES if options.quick else options.front_candidates
    sizes = DESIGNS["houston"][1][: 1 if options.quick else options.front_sizes]
    rows = []
    for size, measured in zip(sizes, pool.map(_fronts, sizes, [candidates] * len(sizes)), strict=True):
        instance = ", ".join(f"{name}={value}" for name, value in size.items())
        for method, (points, m) in zip(FRONT_METHODS, measured, strict=True):
            rows.append([instance, f"`{method}`", points, f"{m.hypervolume:.3f}", *m[1:]])
    print_table(
        f"`moea` and its baselines on generated instances, after {candidates:,} candidates each",
        ["instance", "method", "points", "hypervolume", "quality", "distance", "extent", "spacing"],
        rows,
    )


def _fronts(size, candidates):
    case, fronts = DESIGNS["houston"][0](**size), []
    for method in FRONT_METHODS:
        plans = pareto(case, OBJECTIVES, method=method, iterations=candidates, workers=1)
        fronts.append([objective_vector(OBJECTIVES, p.measures) for p in plans if p.evaluation.feasible])
    return list(zip(map(len, fronts), measure_fronts(fronts), strict=True))
