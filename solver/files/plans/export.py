"""Writes a result in the form that a file's ending asks for."""

from pathlib import Path
from typing import NamedTuple

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.files.atomic import write_whole
from solver.files.plans.geojson import Shapes, geojson_bytes
from solver.files.plans.json_form import json_bytes, result_to_dict
from solver.files.plans.stop_list import csv_bytes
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


def export_bytes(case: Case, result: Result, ending: str, shapes: Shapes | None = None) -> bytes:
    """`ending` is a key of `exports_for(case)`. With `shapes`, the routes on maps follow the roads."""
    check_ending(case, ending)
    match ending:
        case ".xlsx":
            from solver.files.plans.workbook import workbook_bytes

            return workbook_bytes(case, result)
        case ".html":
            from solver.files.plans.report.page import report_bytes

            return report_bytes(case, result, shapes or {})
        case ".csv":
            return csv_bytes(case, result)
        case ".geojson":
            return geojson_bytes(case, result, shapes or {})
    return json_bytes(result_to_dict(result))


def write_result(case: Case, result: Result, path: str | Path, shapes: Shapes | None = None) -> None:
    """Write `result` whole or not at all. `path` ends in .json, .xlsx, .html, .geojson or .csv."""
    ending = Path(path).suffix.lower()
    check_ending(case, ending, str(path))
    write_whole(path, export_bytes(case, result, ending, shapes))
