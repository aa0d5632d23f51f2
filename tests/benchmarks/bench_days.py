"""How many shops of a generated week keep Monday's truck, and what that costs."""

from solver.result import Request
from solver.studies.days import plan_days, sites_kept
from tests.benchmarks.report import print_table
from tests.support.small_files import load_uploads
from tests.support.weeks import generated_week

HEADINGS = ["windows", "visits", "kept, afresh", "kept, staying close", "extra cost"]


def run(options):
    request = Request(iterations=100 if options.quick else 8000)
    rows = [_row(request, windows, range(1 if options.quick else 3)) for windows in (False, True)]
    print_table("Weeks of 70 shops: Tuesday to Friday against Monday", HEADINGS, rows)


def _row(request, windows, seeds):
    weeks = (load_uploads(generated_week(seed=seed, windows=windows)) for seed in seeds)
    days = [day for week in weeks for day in plan_days(week, request, close_to="Mon") if day.afresh]
    assert all(day.result.evaluation.feasible and day.afresh.evaluation.feasible for day in days)
    kept, visits = map(sum, zip(*(sites_kept(day.close_to, day.result.plan) for day in days), strict=True))
    by_chance = sum(sites_kept(day.close_to, day.afresh.plan)[0] for day in days)
    extra = sum(d.result.measures["cost"] for d in days) / sum(d.afresh.measures["cost"] for d in days) - 1
    shares = [f"{by_chance / visits:.0%}", f"{kept / visits:.0%}", f"{extra:.1%}"]
    return ["3 hours" if windows else "none", visits, *shares]
