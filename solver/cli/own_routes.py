"""Route sheets on the command line, and a plan against its baseline."""

from collections.abc import Sequence
from pathlib import Path

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.cli.terminal import show_list, show_table
from solver.files.plans.routes import is_route_sheet
from solver.reports.export import is_savings_page
from solver.result import Result
from solver.studies.own_routes import load_result, own_baseline


def check_spares_routes(paths: Sequence[Path], baseline: Path | None, *others: Path | None) -> None:
    """Of `others`, a plan file may be written over, as when a plan is improved in place."""
    for given in filter(None, (baseline, *others)):
        is_written = any(path.resolve() == given.resolve() for path in paths)
        if is_written and (given is baseline or is_route_sheet(given)):
            raise InputError(
                Problem("--out would overwrite your routes.", "Choose another name.", str(given))
            )


def check_suits_every_day(baseline: Path | None) -> None:
    if baseline is not None and baseline.is_file() and not is_route_sheet(baseline):
        remedy = "Give a route sheet or a plan's workbook, or name one day."
        raise InputError(Problem("--day all cannot be compared with this file.", remedy, str(baseline)))


def read_baseline(case: Case, path: Path | None, paths: Sequence[Path]) -> Result | None:
    """The file, or else the case's own routes. `paths` are those of `--out`."""
    baseline = own_baseline(case) if path is None else load_result(path, case)
    if baseline is None and (page := next(filter(is_savings_page, paths), None)):
        raise InputError(Problem("A savings page needs a baseline.", "Give --baseline.", str(page)))
    return baseline


def show_comparison(case: Case, baseline: Result | None, result: Result) -> None:
    if baseline is None:
        return
    from solver.reports.before_and_after import BeforeAndAfter, baseline_label, compared
    from solver.reports.rule_of_thumb import RULE
    from solver.reports.savings import cost_in_words, like_for_like

    days = [BeforeAndAfter(case.date, case, baseline, result)]
    lines, warnings = compared(days), like_for_like(days)
    rows = [(x.label, x.before, x.after, x.change, x.relative) for x in lines.values() if not x.missing]
    show_table("Against the baseline", [("", "Baseline", "Plan", "Change", ""), *rows], right=range(1, 5))
    verdict = cost_in_words(lines["cost"], days) + " That is not like for like." * bool(warnings)
    rule = [RULE] * bool(baseline_label(days))
    estimates = "Both sides are priced on the same estimates."
    show_list("What that means", [verdict, *warnings, *baseline.notes, *rule, estimates])
