"""Plans every day of a case, each on its own, and says what staying close to another plan costs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from solver.case.days import days_of, find_day, on_day
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.plan.measures import MEASURES
from solver.plan.model import Plan
from solver.result import Request, Result
from solver.studies.own_routes import own_baseline
from solver.studies.searches import Task, open_searches
from solver.wording import money, percent

CloseTo = Mapping[str, Plan] | str | None
"""By day, the plan to stay close to; or the day whose plan the others stay close to."""
CURRENT_ROUTES = "current"
SUMMED = ("cost", "distance_km", "co2_kg", "shift_min", "shortage")


@dataclass(frozen=True)
class PlannedDay:
    day: str
    case: Case
    result: Result
    close_to: Plan | None = None
    afresh: Result | None = None
    """With `close_to`, the plan that was made without regard to it."""


def cases_by_day(case: Case) -> dict[str, Case]:
    if not (days := days_of(case)):
        raise InputError(Problem("The case has no dates.", "Give its orders a column headed date."))
    return {day: on_day(case, day) for day in days}


def current_plans(case: Case) -> dict[str, Plan]:
    """The case's own routes, for the days that have some."""
    return {day: own.plan for day, its in cases_by_day(case).items() if (own := own_baseline(its))}


def plan_days(
    case: Case, request: Request, scheduler: str | None = None, close_to: CloseTo = None
) -> list[PlannedDay]:
    """`request.seconds` is for all days together. After Stop, the days not yet begun are left out."""
    cases = cases_by_day(case)
    days = list(cases)
    if isinstance(close_to, str):
        close_to = find_day(case, close_to)
        # It goes first, so that Stop cannot leave it out.
        days.sort(key=lambda day: day != close_to)
    tied = days[1:] if isinstance(close_to, str) else [day for day in days if day in (close_to or ())]
    with open_searches(cases[days[0]], request, scheduler) as searches:
        found = searches.round(days, lambda day: Task(cases[day]), len(days) / (len(days) + len(tied)))
        planned = {day: PlannedDay(day, cases[day], result) for day, result in found}
        if isinstance(close_to, str):
            close_to = dict.fromkeys(tied, planned[close_to].result.plan)
        homes = close_to or {}
        for day, result in searches.round(tied, lambda day: Task(cases[day], close_to=homes[day]), 1.0):
            planned[day] = staying_close(planned[day], result, homes[day])
    return [planned[day] for day in cases if day in planned]


def staying_close(afresh: PlannedDay, close: Result, home: Plan) -> PlannedDay:
    """No rule is given up for it."""
    is_worse = afresh.result.evaluation.feasible and not close.evaluation.feasible
    return replace(afresh, result=afresh.result if is_worse else close, close_to=home, afresh=afresh.result)


def sites_kept(home: Plan, plan: Plan) -> tuple[int, int]:
    """Of the sites that both plans visit: how many have only trucks that they had, and how many there are."""
    before, after = _trucks_by_site(home), _trucks_by_site(plan)
    shared = before.keys() & after.keys()
    return sum(after[site] <= before[site] for site in shared), len(shared)


def _trucks_by_site(plan: Plan) -> dict[str, set[object]]:
    trucks: dict[str, set[object]] = {}
    for trip in plan.trips:
        for site in trip.sites:
            trucks.setdefault(site, set()).add(trip.truck)
    return trucks


def closeness_in_words(days: Sequence[PlannedDay]) -> list[str]:
    """Nothing if no day stays close."""
    tied = [(day.close_to, day.result, day.afresh) for day in days if day.close_to is not None and day.afresh]
    if not tied:
        return []
    kept, shared = map(sum, zip(*(sites_kept(home, close.plan) for home, close, _ in tied), strict=True))
    by_chance = sum(sites_kept(home, afresh.plan)[0] for home, _, afresh in tied)
    cost = sum(close.measures["cost"] for _, close, _ in tied)
    least = sum(afresh.measures["cost"] for _, _, afresh in tied)
    currency = days[0].case.settings.currency
    share = f" ({percent(abs(cost - least) / least)})" if least else ""
    price = f"{money(abs(cost - least), currency)}{share} {'less' if cost < least else 'more'} than"
    return [
        f"Sites that keep their truck: {kept:,} of {shared:,}, against {by_chance:,} when planned afresh.",
        f"That costs {price if abs(cost - least) >= 0.005 else 'the same as'} planning afresh, "
        f"which comes to {money(least, currency)} for {'that day' if len(tied) == 1 else 'those days'}.",
    ]


def totals(days: Sequence[PlannedDay]) -> dict[str, float]:
    """The measures that add up, and the most trucks on any day."""
    summed = {key: sum(day.result.measures[key] for day in days) for key in SUMMED}
    return summed | {"vehicles_used": max(day.result.measures["vehicles_used"] for day in days)}


def totals_by_day(days: Sequence[PlannedDay]) -> list[list[str]]:
    """Headings, a row for each day, and one for all."""
    settings, in_all = days[0].case.settings, totals(days)
    shown = [MEASURES[key] for key, value in in_all.items() if value or key == "cost"]
    rows = [["Day", "Orders", *(measure.label for measure in shown), "Rules"]]
    for day in days:
        figures = [measure.show(day.result.measures[measure.key], settings) for measure in shown]
        rows.append([day.day, f"{len(day.case.orders):,}", *figures, rules_kept([day])])
    figures = [replace(measure, limit=None).show(in_all[measure.key], settings) for measure in shown]
    return [*rows, ["In all", f"{sum(len(day.case.orders) for day in days):,}", *figures, rules_kept(days)]]


def rules_kept(days: Sequence[PlannedDay]) -> str:
    return "kept" if all(day.result.evaluation.feasible for day in days) else "broken"
