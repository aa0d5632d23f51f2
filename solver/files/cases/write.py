"""Writes a case as a workbook, a zip, one JSON file, or a folder of CSV files."""

import csv
import io
import json
import secrets
import shutil
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from solver.case import limits
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.schema import TABLES
from solver.files.atomic import check_writable, write_whole
from solver.files.cases.json_form import case_to_dict, travel_cells
from solver.files.cases.sources import megabytes, unpacked_size
from solver.files.cases.values import LIKE_A_FORMULA
from solver.files.cases.vocabulary import TABLE_WORDS
from solver.files.drafts.draft import draft_of, extra_headings

CASE_FORMS = {".xlsx": "Workbook", ".zip": "Zip of CSV files", ".json": "One JSON file"}
COARSER = "Round the travel tables, or leave one out."


def write_case(case: Case, path: str | Path) -> None:
    """Whole or not at all. The form goes by the ending; a name without one is a folder."""
    target = Path(path)
    ending = target.suffix.lower()
    if ending in CASE_FORMS:
        check_writable(target)
        write_whole(target, case_bytes(case, ending))
    elif not ending or target.is_dir():
        _write_folder(_csv_files(case), target)
    else:
        remedy = f"End its name in one of {', '.join(CASE_FORMS)}, or in nothing for a folder of CSV files."
        raise InputError(Problem("A case cannot be written as this kind of file.", remedy, str(path)))


def case_bytes(case: Case, ending: str) -> bytes:
    """Refuses to write what would be too large to read back."""
    if ending == ".xlsx":
        from solver.files.cases.workbook import case_workbook

        data = case_workbook(case)
        unpacked_size("The workbook", data)
    elif ending == ".json":
        data = _json_text(case_to_dict(case)).encode()
    else:
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w") as archive:
            for name, table in _csv_files(case).items():
                # With no date in it, the same case always gives the same bytes.
                entry = zipfile.ZipInfo(name)
                entry.external_attr = 0o644 << 16
                archive.writestr(entry, table, zipfile.ZIP_DEFLATED)
        data = content.getvalue()
    return _within_limit(f"The {ending} file", data)


def _json_text(data: dict[str, Any]) -> str:
    """A line for each row, so that it can be read and compared."""

    def text(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict | list):
            return "[\n  " + ",\n  ".join(json.dumps(row, ensure_ascii=False) for row in value) + "\n ]"
        if isinstance(value, dict) and "rows" in value:
            return f'{{"sites": {text(value["sites"])}, "rows": {text(value["rows"])}}}'
        return json.dumps(value, ensure_ascii=False)

    return "{\n" + ",\n".join(f' "{key}": {text(value)}' for key, value in data.items()) + "\n}\n"


def _csv_files(case: Case) -> dict[str, bytes]:
    files = {}
    for name, rows in _grids(case):
        text = io.StringIO()
        csv.writer(text).writerows(
            [f"'{cell}" if type(cell) is str and LIKE_A_FORMULA.match(cell) else cell for cell in row]
            for row in rows
        )
        # Without the byte order mark, Excel misreads every letter outside ASCII.
        data = text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")
        files[f"{name}.csv"] = _within_limit(f"{name}.csv", data)
    return files


def _grids(case: Case) -> Iterator[tuple[str, Any]]:
    draft = draft_of(case)
    for name, rows in draft.tables.items():
        used = {column for row in rows for column in row.cells}
        headings = ["key", "value"]
        if name in TABLES:
            headings = [key for key, column in TABLES[name].columns.items() if column.required or key in used]
            headings += extra_headings(row.cells for row in rows)
        yield name, [headings, *([row.cells.get(heading) for heading in headings] for row in rows)]
    for measure, table in draft.travel.items():
        body = ([site, *travel_cells(row)] for site, row in zip(table.from_sites, table.values, strict=True))
        yield f"travel_{measure}", (row for part in ([["from", *table.to_sites]], body) for row in part)


def _within_limit(what: str, data: bytes) -> bytes:
    if len(data) > limits.MOST_FILE_BYTES:
        most = megabytes(limits.MOST_FILE_BYTES)
        message = f"{what} would be {megabytes(len(data))}, and no file over {most} can be read back."
        raise InputError(Problem(message, COARSER))
    return data


def _write_folder(files: dict[str, bytes], target: Path) -> None:
    """Everything is written aside first. Other files in the folder are left alone."""
    try:
        stale = [f"{name}.csv" for name in TABLE_WORDS if f"{name}.csv" not in files]
        if stale := [name for name in stale if (target / name).exists()]:
            message = f"The folder holds {', '.join(stale)}, which would be read as part of this case."
            raise InputError(Problem(message, "Choose a new folder, or remove them.", str(target)))
        exists = target.is_dir()
        for name in files if exists else ():
            check_writable(target / name)
        aside = (target if exists else target.parent) / f".{secrets.token_hex(8)}.part"
        aside.mkdir()
        try:
            for name, data in files.items():
                (aside / name).write_bytes(data)
            for name in files if exists else ():
                (aside / name).replace(target / name)
            if not exists:
                aside.rename(target)
        finally:
            shutil.rmtree(aside, ignore_errors=True)
    except OSError as error:
        message = f"The folder cannot be written: {error.strerror}."
        raise InputError(Problem(message, "Choose another place.", str(target))) from error
