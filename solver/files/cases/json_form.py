"""A case as one JSON document."""

import json
from collections import Counter
from functools import partial
from typing import Any

import numpy as np

from solver.case import limits
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.spelling import quoted
from solver.case.travel import Matrix
from solver.files.cases.drafting import draft_from
from solver.files.cases.recognise import recognise
from solver.files.cases.sheet import Sheet
from solver.files.cells.windows import windows_text
from solver.files.drafts.build import build_case
from solver.files.drafts.draft import draft_of

FORMAT = 1
AN_EXAMPLE = "`crossdock convert tehran example.json` writes an example."


def case_to_dict(case: Case) -> dict[str, Any]:
    draft = draft_of(case)
    data: dict[str, Any] = {"format": FORMAT}
    data["settings"] = {row.cells["key"]: row.cells["value"] for row in draft.tables.pop("settings")}
    data |= {name: [row.cells for row in rows] for name, rows in draft.tables.items()}
    for measure, table in draft.travel.items():
        data[f"travel_{measure}"] = {"sites": table.from_sites, "rows": list(map(travel_cells, table.values))}
    return data


def travel_cells(row: Matrix) -> list[Any]:
    cells = row.astype(object)
    cells[np.isnan(row)] = None
    cells[np.isinf(row)] = "closed"
    return cells.tolist()


def case_from_dict(data: Any) -> Case:
    return build_case(draft_from(recognise(json_sheets(None, data), {})))


def parse_json(name: str, text: str) -> Any:
    def without_twins(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            twin = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise InputError(
                Problem(f"The key {quoted(twin)} is given twice in one place.", "Keep one.", name)
            )
        return found

    try:
        data = json.loads(text, object_pairs_hook=without_twins)
        if "\\ud" in text.lower():
            # Half of a surrogate pair parses, but can never be written out again.
            json.dumps(data, ensure_ascii=False).encode()
    except InputError:
        raise
    except json.JSONDecodeError as error:
        message = f"This is not valid JSON, at line {error.lineno}, column {error.colno}: {error.msg}."
        raise InputError(Problem(message, "Correct it there.", name)) from error
    except (ValueError, RecursionError) as error:
        raise InputError(Problem("This is not valid JSON.", AN_EXAMPLE, name)) from error
    return data


def is_plan(data: Any) -> bool:
    return isinstance(data, dict) and ("trips" in data or "points" in data) and "sites" not in data


def json_sheets(name: str | None, data: Any) -> list[Sheet]:
    if is_plan(data):
        raise InputError(Problem("This is a plan, not a case.", "Give the case that it was made for.", name))
    if isinstance(data, list) and name:
        return [Sheet(name, None, partial(iter, _rows(name, None, data)), from_json=True)]
    if not isinstance(data, dict):
        raise InputError(Problem("A case is a JSON object with a list for each table.", AN_EXAMPLE, name))
    if data.get("format", FORMAT) not in (FORMAT, str(FORMAT)):
        message = f"This case is in format {quoted(data['format'])}; this version reads format {FORMAT}."
        raise InputError(Problem(message, "Update Crossdock Planner.", name))
    return [
        Sheet(name, key, partial(iter, _rows(name, key, value)), from_json=True)
        for key, value in data.items()
        if key != "format" and value is not None
    ]


def _rows(name: str | None, key: str | None, value: Any) -> list[list[Any]]:
    if isinstance(value, list) and all(isinstance(record, dict) for record in value):
        headings = list(dict.fromkeys(heading for record in value for heading in record)) or ["id"]
        if len(headings) > limits.MOST_COLUMNS:
            message = f"The table is over the limit of {limits.MOST_COLUMNS} columns."
            raise InputError(Problem(message, AN_EXAMPLE, name, key))
        return [headings, *([_cell(record.get(heading)) for heading in headings] for record in value)]
    if isinstance(value, dict) and "rows" not in value:
        return [["key", "value"], *([setting, _cell(cell)] for setting, cell in value.items())]
    if isinstance(value, dict):
        sites, rows = value.get("sites"), value["rows"]
        is_square = isinstance(sites, list) and isinstance(rows, list) and len(rows) == len(sites)
        if is_square and sites and all(isinstance(row, list) and len(row) == len(rows) for row in rows):
            labels = list(map(_cell, sites))
            return [["from", *labels], *([site, *row] for site, row in zip(labels, rows, strict=True))]
        message = "A travel table has a list of sites, and rows with a figure from each site to each."
        raise InputError(Problem(message, AN_EXAMPLE, name, key))
    return [["value"], [_cell(value)]]


def _cell(value: Any) -> Any:
    """A list of names or of windows is written as a spreadsheet would have it."""
    if isinstance(value, list) and value and all(isinstance(pair, list) and len(pair) == 2 for pair in value):
        return windows_text((str(start), str(end)) for start, end in value)
    if isinstance(value, list) and all(isinstance(part, str | int) for part in value):
        return ";".join(map(str, value))
    return json.dumps(value) if isinstance(value, list | dict) else value
