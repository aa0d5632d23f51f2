"""Writes a result in the form that a file's ending asks for."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.files.atomic import write_whole
from solver.files.plans.json_form import evaluation_to_dict, json_bytes, result_to_dict
from solver.plan.summary import all_marks
from solver.reports.geojson import Shapes, geojson_bytes
from solver.reports.rule_of_thumb import RULE, is_rule_of_thumb
from solver.reports.stop_list import csv_bytes
from solver.result import Result


class Export(NamedTuple):
    label: str
    mime: str


EXPORTS = {
    ".xlsx": Export("Workbook", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ".html": Export("Printable report", "text/html"),
    ".csv": Export("Stop list (CSV)", "text/csv"),
    ".geojson": Export("Routes (GeoJSON)", "application/geo+json"),
    ".json": Export("Plan file (JSON)", "application/json"),
}


def exports_for(case: Case) -> dict[str, Export]:
    """The forms that suit `case`: GeoJSON has no place for sites without latitude and longitude."""
    on_earth = any(site.lat is not None for site in case.sites)
    return {ending: export for ending, export in EXPORTS.items() if on_earth or ending != ".geojson"}


def check_ending(case: Case, ending: str, file: str | None = None) -> None:
    if ending not in (possible := exports_for(case)):
        message = (
            "GeoJSON needs sites with latitude and longitude, and this case has none."
            if ending in EXPORTS
            else "A plan cannot be written as this kind of file."
        )
        raise InputError(Problem(message, f"End its name in one of {', '.join(possible)}.", file=file))


def export_bytes(
    case: Case,
    result: Result,
    ending: str,
    shapes: Shapes | None = None,
    marks: Sequence[str] = (),
    baseline: Result | None = None,
    baseline_name: str = "",
) -> bytes:
    """`ending` is a key of `exports_for(case)`. With `shapes`, the routes on maps follow the roads.

    `marks` are short sentences that every form shows, such as that the plan is out of date.
    With a `baseline`, evaluated on `case`, the report starts with the savings page.
    """
    check_ending(case, ending)
    marks = all_marks(result, marks)
    match ending:
        case ".xlsx":
            from solver.reports.workbook import workbook_bytes

            return workbook_bytes(case, result, marks)
        case ".html":
            from solver.reports.printed.page import report_bytes

            return report_bytes(case, result, shapes or {}, marks, baseline, baseline_name)
        case ".csv":
            return csv_bytes(case, result, marks)
        case ".geojson":
            return geojson_bytes(case, result, shapes or {}, marks)
    return json_bytes(result_to_dict(result, marks) | baseline_entry(case, baseline))


def baseline_entry(case: Case, baseline: Result | None) -> dict[str, Any]:
    """What a baseline adds to a plan in JSON. Made-up routes come with a `note` that says so."""
    if baseline is None:
        return {}
    note = {"note": RULE} if is_rule_of_thumb(case, baseline) else {}
    return {"baseline": note | evaluation_to_dict(baseline.evaluation)}


def write_result(
    case: Case,
    result: Result,
    path: str | Path,
    shapes: Shapes | None = None,
    marks: Sequence[str] = (),
    baseline: Result | None = None,
) -> None:
    """Write `result` whole or not at all. `path` ends in .json, .xlsx, .html, .geojson or .csv.

    A name that ends in savings.html gets the savings page alone, which needs a `baseline`.
    """
    ending = Path(path).suffix.lower()
    check_ending(case, ending, str(path))
    if not is_savings_page(path):
        write_whole(path, export_bytes(case, result, ending, shapes, marks, baseline))
    elif baseline is None:
        remedy = "Give your own routes as the baseline, or choose another name for the report."
        raise InputError(Problem("A savings page needs a baseline.", remedy, file=str(path)))
    else:
        from solver.reports.savings import BeforeAndAfter, savings_page

        write_whole(path, savings_page([BeforeAndAfter(case.date, case, baseline, result)], marks))


def is_savings_page(path: str | Path) -> bool:
    return Path(path).name.lower().endswith("savings.html")
