"""The worked cases in tests/data, each with a valid plan, and terse ways to change either."""

from dataclasses import replace
from functools import cache
from pathlib import Path

from solver.files.cases.load import load_case
from solver.files.plans.json_form import load_plan
from solver.plan.evaluation import evaluate
from solver.plan.model import Stop
from solver.result import Result

DATA = Path(__file__).parents[1] / "data"
WORKED = DATA / "worked"
TEHRAN_PLAN = DATA / "tehran_best_known.json"


@cache
def worked(name="every_feature"):
    return load_case(WORKED / name / "case"), load_plan(WORKED / name / "plan.json")


@cache
def tehran():
    return load_case("tehran"), load_plan(TEHRAN_PLAN)


def result_of(case, plan, **claims):
    return Result(plan, evaluate(case, plan), **claims)


def with_row(holder, table, id, /, **changes):
    """A copy of a case or a plan in which the row `id` of `table` is changed."""
    rows = getattr(holder, table)
    assert any(row.id == id for row in rows)
    return replace(holder, **{table: tuple(replace(r, **changes) if r.id == id else r for r in rows)})


def with_lot(plan, position, **changes):
    lots = list(plan.lots)
    lots[position] = replace(lots[position], **changes)
    return replace(plan, lots=tuple(lots))


def stops(**starts):
    return tuple(Stop(site, start) for site, start in starts.items())
