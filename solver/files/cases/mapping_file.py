"""A mapping as a JSON file."""

import json
from pathlib import Path
from typing import Any

from solver.case import limits
from solver.case.places import Cells
from solver.case.problems import InputError, Problem
from solver.case.schema import TABLES
from solver.case.spelling import CellError, did_you_mean, quoted
from solver.files.cases.headings import Match
from solver.files.cases.json_form import parse_json
from solver.files.cases.mapping import REMEDIES, WINDOWS, FileMapping, SheetMapping, is_complete
from solver.files.cases.units import counts_load, factors_for
from solver.files.cases.vocabulary import COLUMNS, SQUARE_TABLES, TABLE_WORDS
from solver.files.cells.reading import is_blank, read_cell

FORMAT = 1
AGAIN = "Correct it, or download the mapping again from the dashboard's Data page."

_KEYS = ("format", "sheets", "dock", "fleet", "windows", "unit_sizes", "remedies")
_TRUCK_SIZES = ("capacity", "max_weight_kg", "max_volume_m3")
_KINDS: dict[type, str] = {dict: "an object, in { }", list: "a list, in [ ]", str: "text, in quotes"}


def mapping_bytes(mapping: FileMapping) -> bytes:
    sheets = [
        {
            "name": sheet.name,
            "headings": sheet.headings,
            "table": sheet.table,
            "columns": {heading: match and _match_form(match) for heading, match in sheet.columns.items()},
            "unit": sheet.unit,
        }
        for sheet in mapping.sheets
    ]
    document = {
        "format": FORMAT,
        "sheets": sheets,
        "dock": mapping.dock if is_complete(mapping.dock) else None,
        "fleet": mapping.fleet if is_complete(*mapping.fleet) else [],
        "windows": mapping.windows,
        "unit_sizes": dict(mapping.unit_sizes),
        "remedies": mapping.remedies,
    }
    return json.dumps(document, ensure_ascii=False, indent=2).encode() + b"\n"


def is_mapping(document: Any) -> bool:
    return isinstance(document, dict) and "sheets" in document and "sites" not in document


def holds_mapping(name: str, data: bytes) -> bool:
    """Whether a file is meant as a mapping, however faulty."""
    if not name.lower().endswith(".json") or b'"sheets"' not in data:
        return False
    try:
        return is_mapping(json.loads(data))
    except (ValueError, RecursionError):
        return False


def load_mapping(path: Path) -> FileMapping:
    try:
        if not path.is_file() or path.stat().st_size > limits.MOST_FILE_BYTES:
            remedy = "Name a file that was downloaded from the dashboard's Data page."
            raise InputError(Problem("There is no mapping file here.", remedy, str(path)))
        return parse_mapping(str(path), path.read_bytes())
    except OSError as error:
        remedy = "Check that you may read it."
        raise InputError(Problem(f"It cannot be read: {error.strerror}.", remedy, str(path))) from error


def parse_mapping(name: str, data: bytes) -> FileMapping:
    try:
        return _mapping(parse_json(name, data.decode(json.detect_encoding(data))))
    except UnicodeError as error:
        raise InputError(Problem("This is not a mapping: it is not JSON text.", AGAIN, name)) from error
    except CellError as error:
        raise InputError(Problem(error.message, error.remedy or AGAIN, name)) from error


def _match_form(match: Match) -> str | dict[str, str]:
    return {"column": match.column, "unit": match.unit} if match.unit else match.column


def _mapping(document: Any) -> FileMapping:
    if not is_mapping(document) or type(document.get("format")) is not int:
        raise CellError('This is not a mapping, which has "format": 1 and a list of "sheets".')
    if document["format"] != FORMAT:
        message = f"This mapping has format {document['format']}, and only format {FORMAT} can be read."
        raise CellError(message, "Upgrade Crossdock Planner, or make the mapping again.")
    for key in document:
        _one_of(key, _KEYS, "part of a mapping")
    dock, windows = document.get("dock"), document.get("windows")
    return FileMapping(
        tuple(map(_sheet, _part(document, "sheets", list))),
        None if dock is None else _row(dock, "sites", "dock"),
        tuple(_row(row, "vehicles", "fleet") for row in _part(document, "fleet", list)),
        None if windows is None else _one_of(windows, WINDOWS, "kind of window"),
        {unit: _size(unit, size) for unit, size in _part(document, "unit_sizes", dict).items()},
        tuple(_one_of(remedy, REMEDIES, "remedy") for remedy in _part(document, "remedies", list)),
    )


def _sheet(entry: Any) -> SheetMapping:
    for key in _of_kind(entry, dict, "Each sheet"):
        _one_of(key, ("name", "headings", "table", "columns", "unit"), "part of a sheet")
    table = None if entry.get("table") is None else _one_of(entry["table"], TABLE_WORDS, "table")
    columns = {heading: _match(given, table) for heading, given in _part(entry, "columns", dict).items()}
    headings = tuple(_of_kind(heading, str, "Each heading") for heading in _part(entry, "headings", list))
    if (unit := _part(entry, "unit", str)) and table in SQUARE_TABLES:
        _one_of(unit, factors_for(COLUMNS["travel"][SQUARE_TABLES[table]]), f"unit of {table}")
    return SheetMapping(_part(entry, "name", str), headings or tuple(columns), table, columns, unit)


def _match(given: Any, table: str | None) -> Match | None:
    if given is None:
        return None
    given = given if isinstance(given, dict) else {"column": given}
    columns = COLUMNS.get(table or "", {})
    column = columns[_one_of(given.get("column"), columns, f"column of {table or 'an unused sheet'}")]
    if (unit := _part(given, "unit", str)) and factors_for(column) and not counts_load(column):
        _one_of(unit, factors_for(column), f"unit of {column.name}")
    return Match(given["column"], unit)


def _row(cells: Any, table: str, part: str) -> Cells:
    columns = TABLES[table].columns
    for name in _of_kind(cells, dict, f"A row of the {part}"):
        _one_of(name, columns, f"column of the {part}")
    for name, column in columns.items():
        try:
            if isinstance(cells.get(name), dict | list):
                raise CellError("Give one value.")
            read_cell(column, cells.get(name))
        except CellError as error:
            raise CellError(f"In the {part}, {name}: {error.message}", error.remedy) from error
    if table == "vehicles" and all(is_blank(cells.get(name)) for name in _TRUCK_SIZES):
        raise CellError(f"In the {part}, capacity is missing.", f"Give one of: {', '.join(_TRUCK_SIZES)}.")
    return {name: cell for name, cell in cells.items() if cell is not None}


def _size(unit: str, size: Any) -> float:
    if type(size) not in (int, float) or not 0 < size < 1e12:
        raise CellError(f"The size of {quoted(unit)} must be a number above 0.")
    return float(size)


def _part(document: dict[str, Any], key: str, kind: type) -> Any:
    return kind() if document.get(key) is None else _of_kind(document[key], kind, f'"{key}"')


def _of_kind(value: Any, kind: type, what: str) -> Any:
    if not isinstance(value, kind):
        raise CellError(f"{what} must be {_KINDS[kind]}.")
    return value


def _one_of(value: Any, names: Any, what: str) -> str:
    if not isinstance(value, str) or value not in names:
        choices = f"Choose from: {', '.join(names)}." if names else ""
        raise CellError(f"{quoted(value)} is not a {what}.", did_you_mean(str(value), names, choices))
    return value
