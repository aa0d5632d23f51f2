"""Sturdier plans: what fewer late orders cost, under the default delays, on days that did not choose them."""

import time

from sample_data.generators.large import large_dock
from solver import load_case, solve, sturdier
from tests.benchmarks.report import print_table, progress, verdict

MOST_EXTRA_COST = 0.05


def add_arguments(parser):
    parser.add_argument("--seeds", type=int, default=3, help="how many docks to generate")
    parser.add_argument("--steps", type=int, default=80_000, help="for each search")


def run(options):
    steps = 1500 if options.quick else options.steps
    docks = [large_dock(100, seed=seed) for seed in range(1 if options.quick else options.seeds)]
    for case in [*docks, load_case("tehran")]:
        progress(case.settings.name)
        given = solve(case, iterations=steps)
        began = time.perf_counter()
        offers = sturdier(case, given.plan, iterations=steps)
        took, cost = time.perf_counter() - began, given.measures["cost"]
        rows = [
            [
                n or "given",
                o.result.measures["cost"],
                100 * o.extra_cost / cost,
                o.value,
                o.late_as_planned,
                o.at_risk,
            ]
            for n, o in enumerate(offers)
        ]
        headings = ["plan", "cost", "extra %", "late or stale on an average day", "as planned", "at risk"]
        print_table(f"{case.settings.name}: {len(case.orders)} orders, {took:.0f} s", headings, rows)
        if case in docks:
            met = any(
                o.value <= offers[0].value / 2 and o.extra_cost <= MOST_EXTRA_COST * cost for o in offers[1:]
            )
            print(f"Half the late orders for at most 5% more cost: {verdict(met)}\n")
