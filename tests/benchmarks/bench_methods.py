"""The papers' algorithms at their papers' sizes: for equal time, and for a count of candidates."""

import os
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import mean, median
from typing import NamedTuple

from sample_data.generators import DESIGNS
from solver import solve
from solver.plan.evaluation import objective_value
from solver.plan.fronts import objective_vector
from solver.result import Request
from solver.studies.comparison import run_trials
from solver.studies.front_measures import measure_fronts
from solver.studies.standings import comparable, comparable_plans, relative_gap
from tests.benchmarks import papers_effort
from tests.benchmarks.report import print_table, progress

PARTS = ("time", "effort")
SECONDS, QUICK_SECONDS = 3.0, 0.3
# Closer figures are a tie: hypervolumes differ this much by where the points fall on one line.
SAME_FIGURE, SAME_HYPERVOLUME = 1e-6, 1e-3


class Experiment(NamedTuple):
    methods: tuple[str, ...]
    objectives: tuple[str, str] | None = None
    draws: int = 1
    """Instances of each size."""


EXPERIMENTS = {
    "tehran": Experiment(("mga", "mga_mip")),
    "plant_to_retail": Experiment(("grasp",), draws=2),
    "moving_shipments": Experiment(("ga",)),
    "houston": Experiment(("moea", "nsga2", "paes"), ("cost", "off_window")),
    "alborz": Experiment(("nsga2", "weighted"), ("cost", "longest_shift")),
}


class Duel(NamedTuple):
    """The search and a paper's method on one instance. A figure is None without a plan within the rules."""

    design: str
    method: str
    instance: str
    ours: float | None
    theirs: float | None
    lead: float | None
    """The search's: a share of the larger objective, or the difference in hypervolume."""
    candidates: int

    @property
    def outcome(self):
        if self.lead is None:
            return "tied" if self.ours is self.theirs is None else "worse" if self.ours is None else "better"
        same = SAME_HYPERVOLUME if EXPERIMENTS[self.design].objectives else SAME_FIGURE
        return "tied" if abs(self.lead) <= same else "better" if self.lead > 0 else "worse"


def add_arguments(parser):
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--designs", nargs="+", choices=EXPERIMENTS, default=list(EXPERIMENTS))
    parser.add_argument("--seconds", type=float, default=SECONDS, help="for each method on each instance")
    parser.add_argument("--jobs", type=int, default=min(2, os.cpu_count() or 1), help="instances at once")
    papers_effort.add_arguments(parser)


def run(options):
    with ProcessPoolExecutor(options.jobs, get_context("spawn"), initializer=_load_search) as pool:
        if "time" in options.parts:
            _print_duels(options, pool)
        if "effort" in options.parts:
            papers_effort.run(options, pool)


def _print_duels(options, pool):
    seconds = QUICK_SECONDS if options.quick else options.seconds
    instances = [
        (design, size, seed, seconds)
        for design in options.designs
        for size in DESIGNS[design][1][: 1 if options.quick else None]
        for seed in range(EXPERIMENTS[design].draws)
    ]
    duels = []
    for found in pool.map(_duels, *zip(*instances, strict=True)):
        progress("; ".join(map(_described, found)))
        duels += found
    print_table(
        f"The search against each paper's method: generated instances, {seconds:g} s and one core a run",
        [
            *("design", "method", "compared on", "instances", "its plans", "its candidates (median)"),
            *("search better", "tied", "search worse", "search's mean lead"),
        ],
        [
            _row([duel for duel in duels if (duel.design, duel.method) == (design, method)])
            for design in options.designs
            for method in EXPERIMENTS[design].methods
        ],
    )
    print("The mean lead is over the instances where both have a plan.\n")
    _print_list("Instances where the search is worse", [duel for duel in duels if duel.outcome == "worse"])
    _print_list(
        "Instances where neither has a plan", [duel for duel in duels if duel.ours is duel.theirs is None]
    )


def _load_search():
    solve(DESIGNS["tehran"][0](), iterations=1, workers=1)


def _duels(design, size, seed, seconds):
    case, experiment = DESIGNS[design][0](**size, seed=seed), EXPERIMENTS[design]
    methods, objectives = ("search", *experiment.methods), experiment.objectives
    trials = list(run_trials(case, methods, [0], Request(seconds), objectives))
    figures = _hypervolumes(objectives, trials) if objectives else _objectives(case, trials)
    instance = ", ".join(f"{name}={value}" for name, value in (size | {"seed": seed}).items())
    duels, ours = [], figures.get("search")
    for trial in trials[1:]:
        theirs, lead = figures.get(trial.method), None
        if ours is not None and theirs is not None:
            lead = ours - theirs if objectives else relative_gap(ours, theirs) * (1 if ours < theirs else -1)
        candidates = trial.results[0].iterations if trial.results and trial.method != "weighted" else 0
        duels.append(Duel(design, trial.method, instance, ours, theirs, lead, candidates))
    return duels


def _objectives(case, trials):
    return {t.method: objective_value(case, t.results[0].evaluation) for t in comparable_plans(case, trials)}


def _hypervolumes(objectives, trials):
    compared = comparable(trials, objectives)
    fronts = [[objective_vector(objectives, plan.measures) for plan in trial.results] for trial in compared]
    return {t.method: m.hypervolume for t, m in zip(compared, measure_fronts(fronts), strict=True)}


def _row(duels):
    design, method, outcomes = duels[0].design, duels[0].method, [duel.outcome for duel in duels]
    objectives, leads = EXPERIMENTS[design].objectives, [d.lead for d in duels if d.lead is not None]
    candidates = [duel.candidates for duel in duels if duel.candidates]
    return [
        design,
        f"`{method}`",
        f"hypervolume of {' and '.join(objectives)}"
        if objectives
        else DESIGNS[design][0]().settings.objective,
        len(duels),
        sum(duel.theirs is not None for duel in duels),
        f"{median(candidates):,.0f}" if candidates else None,
        *map(outcomes.count, ("better", "tied", "worse")),
        (f"{mean(leads):.3f}" if objectives else f"{mean(leads):.1%}") if leads else None,
    ]


def _described(duel):
    ours, theirs = ("no plan" if figure is None else f"{figure:,.3f}" for figure in (duel.ours, duel.theirs))
    return f"{duel.design} ({duel.instance}): search {ours}, {duel.method} {theirs}"


def _print_list(opening, duels):
    lines = [f"- {_described(duel)}" for duel in duels]
    print("\n".join([f"{opening}:\n", *lines]) if lines else f"{opening}: none.", end="\n\n")
