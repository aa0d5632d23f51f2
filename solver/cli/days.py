"""What `crossdock solve` does with `--day all` and with `--close-to`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from solver.advice.advise import Advice, solve_with_advice
from solver.case.dates import days_meant
from solver.case.days import routes_on
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.cli.options import check_out
from solver.cli.outputs import check_spares_case
from solver.cli.progress import Watch
from solver.cli.terminal import NO_PLAN, say, show_list, show_table
from solver.files.atomic import write_whole
from solver.files.cases.sources import files_at
from solver.files.plans.json_form import load_plan
from solver.files.plans.routes import read_routes
from solver.plan import summary
from solver.plan.model import Plan
from solver.reports.days import ENDINGS, days_bytes, savings_bytes
from solver.reports.export import is_savings_page
from solver.result import Request, Result
from solver.solving import run_method
from solver.studies import days as study
from solver.studies.own_routes import priced_routes

STOPPED = "Stopped early: these are the best plans so far."


def plan_days_and_show(
    case: Case,
    source: str,
    request: Request,
    scheduler: str | None,
    close_to: str | None,
    baseline: Path | None,
    paths: Sequence[Path],
) -> int:
    """Returns the exit status."""
    cases = study.cases_by_day(case)
    baselines = _priced_by_day(case, cases, baseline)
    if baseline is not None and not baselines:
        raise _no_routes(baseline)
    for path in paths:
        check_out(path, ENDINGS)
        check_spares_case(path, source)
        if is_savings_page(path) and not baselines:
            raise InputError(Problem("A savings page needs a baseline.", "Give --baseline.", str(path)))
    homes: study.CloseTo = next(iter(cases)) if close_to == "first" else close_to
    if close_to not in (None, "first") and not days_meant(close_to or "", cases):
        homes = _homes(case, cases, close_to or "")
    watch = Watch(case, "Ctrl-C keeps the days so far")
    request = replace(request, on_progress=watch.report, stop=watch.stop)
    days = watch.run(lambda: study.plan_days(case, request, scheduler, homes))
    marks = [STOPPED] * watch.stop.is_set()
    try:
        for path in paths:
            if is_savings_page(path):
                write_whole(path, savings_bytes(days, baselines, marks))
            else:
                write_whole(path, days_bytes(days, path.suffix.lower(), baselines, marks))
            say(f"Wrote {path}", error=True)
    finally:
        _show(case, days, baselines, marks)
    return 0 if len(days) == len(cases) and all(day.result.evaluation.feasible for day in days) else NO_PLAN


def read_close_to(case: Case, close_to: str) -> Plan:
    if close_to != study.CURRENT_ROUTES and not Path(close_to).suffix and not Path(close_to).exists():
        remedy = "Give a plan file, a route sheet or current. To name another day, add --day all."
        raise InputError(Problem("There is no such plan to stay close to.", remedy, close_to))
    return _homes(case, {case.date: case}, close_to)[case.date]


def solve_close(case: Case, method: str, request: Request) -> tuple[Result, Advice | None]:
    """Half of the time goes to a plan made afresh, so that the notes can say what staying close costs."""
    if request.close_to is None:
        return solve_with_advice(case, method, request)
    half = replace(request, seconds=request.seconds / 2)
    close = run_method(case, method, half)
    if request.stop.is_set():
        return close, None
    afresh, advice = solve_with_advice(case, method, replace(half, close_to=None))
    day = study.staying_close(study.PlannedDay(case.date, case, afresh), close, request.close_to)
    result = replace(day.result, notes=(*day.result.notes, *study.closeness_in_words([day])))
    return result, None if result.evaluation.feasible else advice


def _homes(case: Case, cases: dict[str, Case], close_to: str) -> dict[str, Plan]:
    path = None if close_to == study.CURRENT_ROUTES else Path(close_to)
    if path and path.suffix.lower() == ".json":
        return dict.fromkeys(cases, load_plan(path, case))
    if not (priced := _priced_by_day(case, cases, path)):
        raise _no_routes(path)
    return {day: result.plan for day, result in priced.items()}


def _no_routes(sheet: Path | None) -> InputError:
    remedy = "Check the dates of the routes." if sheet else "Give the case a table current_routes."
    file = str(sheet) if sheet else None
    return InputError(Problem("There are no routes for the days to plan.", remedy, file))


def _priced_by_day(case: Case, cases: dict[str, Case], sheet: Path | None) -> dict[str, Result]:
    """A route sheet, or else the case's own routes."""
    routes = {day: its.current_routes for day, its in cases.items()}
    if sheet is not None:
        if not sheet.is_file():
            raise InputError(Problem("There is no such route sheet.", "Check its name.", str(sheet)))
        ((name, content),) = files_at(sheet).items()
        rows = read_routes(content, name, case)
        routes = {day: routes_on(rows, day) for day in cases}
    return {day: priced_routes(cases[day], rows) for day, rows in routes.items() if rows}


def _show(
    case: Case, days: Sequence[study.PlannedDay], baselines: dict[str, Result], marks: list[str]
) -> None:
    rows = study.totals_by_day(days)
    say(summary.title(case))
    show_table("Days", rows, right=range(1, len(rows[0]) - 1))
    if any(day.day in baselines for day in days):
        _show_savings(days, baselines)
    show_list("Staying close", study.closeness_in_words(days))
    broken = [(day.day, found[0].message) for day in days if (found := day.result.evaluation.violations)]
    hint = ["For a change that gives a plan, solve that day alone with --day."] * bool(broken)
    show_list("No plan within the rules was found", [*(f"{day}: {why}" for day, why in broken), *hint])
    show_list("Notes", marks)


def _show_savings(days: Sequence[study.PlannedDay], baselines: dict[str, Result]) -> None:
    from solver.reports.savings import BeforeAndAfter, savings_of

    pairs = [BeforeAndAfter(d.day, d.case, baselines[d.day], d.result) for d in days if d.day in baselines]
    savings = savings_of(pairs)
    lines = [f"{pair.label}: {savings_of([pair]).verdict}" for pair in pairs if len(pairs) > 1]
    lacking = [f"{day.day} has no baseline." for day in days if day.day not in baselines]
    show_list("Against the baseline", [*lines, *lacking, savings.verdict, *savings.warnings])
