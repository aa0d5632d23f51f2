"""Real days: a dock with every rule on, windows and breaks against the peers, hard cases and large docks."""

import math
import time
from dataclasses import replace
from pathlib import Path
from random import Random
from statistics import mean, median

import numpy as np

from sample_data.generators import large_dock
from sample_data.generators.working_day import working_day_dock
from solver import Plan, evaluate, load_case, load_plan, solve
from solver.case.travel import Travel
from solver.plan.draft import Draft
from solver.plan.model import Break, Lot, Stop, Trip
from solver.timing.breaks import without_needless_breaks
from solver.timing.forward import Style, schedule
from tests.benchmarks.bench_routing import confined_to
from tests.benchmarks.bench_scale import in_new_process
from tests.benchmarks.peers.with_breaks import by_ortools, by_vroom
from tests.benchmarks.report import print_table, progress, verdict
from tests.support.cases import customer, make_case, order, vehicle


def add_arguments(parser):
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument(
        "--cases", type=Path, metavar="DIR", help="for hard: cases, each with a plan NAME.json"
    )


def run(options):
    solve(large_dock(10), iterations=100, workers=1)
    for part in options.parts:
        PARTS[part](options, 0.1 if options.quick else 1.0)


def _every_rule(options, scale):
    small = [_timed(working_day_dock(100), 10 * scale, seed=seed) for seed in range(5)]
    large = in_new_process(working_day_dock(1000), 5 * scale, None)
    costs, first = [cost for cost, _ in small], max(first for _, first in small)
    spread, is_valid = 100 * (max(costs) / min(costs) - 1), large.cost is not None
    rows = [
        ["100 customers: first valid plan, worst of five, s", first, "1", verdict(first <= 1)],
        ["100 customers: spread of five seeds at 10 s, %", spread, "2", verdict(spread <= 2)],
        ["1,000 customers: first valid plan, s", large.first_plan_seconds, "5", verdict(is_valid)],
        ["1,000 customers: peak memory, MB", large.peak_mb, "1,000", verdict(large.peak_mb < 1000)],
    ]
    print_table("A generated dock under rules 14 to 22", ["measure", "value", "at most", "result"], rows)


def _timed(case, seconds, **options):
    """The cost, and the seconds until the first valid plan. Both are infinite if there is none."""
    progress(f"{case.settings.name}: {seconds:g} s")
    began, plans_at = time.perf_counter(), []

    def note(report):
        if report.best is not None:
            plans_at.append(time.perf_counter() - began)

    result = solve(case, seconds=seconds, on_progress=note, **options)
    if not result.evaluation.feasible:
        return math.inf, math.inf
    return result.measures["cost"], min([*plans_at, time.perf_counter() - began])


def day_with_breaks(customers):
    """Whole minutes and km, two windows for each shop, and a break of 45 minutes within any 6 hours."""
    dice, shops = Random(customers), []
    for number in range(customers):
        first, second = dice.randint(360, 540), dice.randint(720, 840)
        windows = (first, first + 90), (second, second + 90)
        shops.append(
            customer(
                f"c{number}", dice.randint(-50, 50), dice.randint(-50, 50), service_min=15, windows=windows
            )
        )
    hours = {"break_min": 45, "break_after_work_min": 360}
    truck = vehicle(
        capacity=50, count=customers // 6, role="delivery", fixed_cost=100, cost_per_km=1, **hours
    )
    orders = (order(shop.id, dice.randint(1, 5)) for shop in shops)
    case = make_case(
        *shops, *orders, truck, start=360, end=1020, shift_from="start", name=f"{customers} customers"
    )
    return replace(case, travel=Travel(np.ceil(case.legs.km), np.ceil(case.legs.km)))


def _peers_plan(case, routes):
    """With the peer's own times; or, if those break a rule, with ours for its routes."""
    start, trips, lots, breaks = case.settings.start, [], [], []
    for number, (visits, rest) in enumerate(routes, 1):
        stops = tuple(Stop(case.sites[node].id, float(begins)) for node, begins in visits)
        trips.append(Trip(f"van-{number}", "delivery", "van", number, start, stops, None, start))
        orders = (case.order[f"{stop.site}-goods"] for stop in stops)
        lots += [Lot(row.id, "dock", None, trips[-1].id, row.quantity) for row in orders]
        breaks.append(Break("van", number, float(rest)))
    plan = without_needless_breaks(case, Plan(tuple(trips), tuple(lots), breaks=tuple(breaks)))
    if evaluate(case, plan).feasible:
        return plan
    return schedule(Draft(case, Plan(plan.trips, plan.lots)), Style(plan.trip, plan.trip))


def _against_peers(options, scale):
    rows, seconds = [], 10 * scale
    for case in map(day_with_breaks, (50, 100, 150)):
        progress(f"{case.settings.name}, against the peers")
        with confined_to(1):
            plans = [solve(case, seconds=seconds, workers=1).plan]
            plans += [_peers_plan(case, peer(case, seconds)) for peer in (by_vroom, by_ortools)]
        judged = (evaluate(case, plan) for plan in plans)
        rows.append(
            [
                case.settings.name,
                *(e.measures["cost"] if e.feasible else e.violations[0].rule for e in judged),
            ]
        )
    columns = list(zip(*rows, strict=True))[1:]
    means = [mean(costs) if all(isinstance(cost, float) for cost in costs) else None for costs in columns]
    title = f"Two windows and a break, {seconds:g} s on one core: the cost, or a rule that the plan breaks"
    print_table(title, ["case", "ours", "VROOM", "OR-Tools"], [*rows, ["mean", *means]])


def _hard(options, scale):
    rows = []
    for given in sorted(options.cases.glob("*.json")) if options.cases else ():
        case = load_case(given.with_suffix(""))
        reference = evaluate(case, load_plan(given, case)).measures["cost"]
        seeds, seconds = (range(5), 10) if case.settings.floor_storage else (range(1), 30)
        costs, firsts = zip(*(_timed(case, seconds * scale, seed=seed) for seed in seeds), strict=True)
        gap = 100 * (median(costs) / reference - 1)
        rows.append([given.stem, seconds, len(seeds), max(firsts), reference, median(costs), gap])
    headings = [
        "case",
        "limit, s",
        "seeds",
        "first valid plan, s",
        "plan beside it",
        "ours, median",
        "gap, %",
    ]
    print_table("Hard cases, on both cores", headings, rows)


def _steps(options, scale):
    plain, seconds = large_dock(1000), 5 * scale
    usual = solve(plain, seconds=seconds)
    now = median(trip.depart for trip in usual.plan.trips if trip.kind == "delivery")
    runs = {
        "12 crews for 20 doors": (solve(plain.with_settings(crews=12), seconds=seconds), usual),
        "a replan from halfway": (solve(plain, seconds=seconds, start=usual.plan, now=now), usual),
    }
    if options.cases:
        case = load_case(options.cases / "no_floor_1000")
        with_floor = solve(case.with_settings(floor_storage=True), seconds=seconds)
        runs["no_floor_1000"] = solve(case, seconds=seconds), usual
        runs["no_floor_1000, against itself with a floor"] = runs["no_floor_1000"][0], with_floor
    rows = [[name, own.status, own.iterations / other.iterations] for name, (own, other) in runs.items()]
    print_table("Steps at 1,000 customers", ["dock", "plan", "share of the plain dock's steps"], rows)


PARTS = {"rules": _every_rule, "peers": _against_peers, "hard": _hard, "steps": _steps}
