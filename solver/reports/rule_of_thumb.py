"""Knows a sample's made-up `current_routes` by their rows, so that any copy of them is labelled too."""

import csv
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from sample_data import SAMPLES
from solver.case.model import Case
from solver.case.problems import InputError
from solver.case.rows import RouteStop
from solver.editing.own_routes import routes_of
from solver.files.cases.load import load_case
from solver.files.plans.json_form import load_plan
from solver.plan.evaluation import evaluate
from solver.result import Result

NAME = "the rule-of-thumb routes"
RULE = (
    "The rule-of-thumb routes give each truck a sector of the map. They are made up, and nobody drove them."
)


def has_rule_of_thumb(case: Case) -> bool:
    """Whether its `current_routes` are a sample's, on every day."""
    return bool(case.current_routes) and _by_day(case.current_routes) <= _samples_routes()


def is_rule_of_thumb(case: Case, baseline: Result) -> bool:
    """Whether `baseline` drives those routes, and is not another sheet or plan given for the same case."""
    if not has_rule_of_thumb(case):
        return False
    try:
        routes = routes_of(case, case.current_routes)[0]
    except InputError:
        return False
    driven = {(trip.truck, trip.sites) for trip in baseline.plan.trips if trip.kind == "delivery"}
    return driven == {(route.truck, route.sites) for route in routes}


def timed_already(case: Case) -> Result | None:
    """An unchanged sample's routes come with their doors and times, which spares loading the search."""
    for sample in SAMPLES.values():
        may_be_it = sample.title == case.settings.name and sample.timed_routes.is_file()
        if may_be_it and case == load_case(sample.folder):
            plan = load_plan(sample.timed_routes, case)
            return Result(plan, evaluate(case, plan))
    return None


def _by_day(rows: Iterable[RouteStop]) -> set[tuple[RouteStop, ...]]:
    days = defaultdict[str, list[RouteStop]](list)
    for row in rows:
        days[row.date].append(replace(row, date=""))
    return set(map(tuple, days.values()))


@cache
def _samples_routes() -> set[tuple[RouteStop, ...]]:
    found = set()
    for sample in (sample for sample in SAMPLES.values() if sample.showcase):
        rows = csv.DictReader((sample.folder / "current_routes.csv").read_text("utf-8-sig").splitlines())
        found |= _by_day(RouteStop(row["truck"], row["site"], date=row.get("date", "")) for row in rows)
    return found
