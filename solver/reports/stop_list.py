"""The plan as CSV: one row for each stop."""

import csv
import io
import re
from collections.abc import Sequence

from solver.case.model import Case
from solver.figures.tables import ShownColumn, ShownRow, ShownTable, stop_table
from solver.result import Result

_LIKE_A_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")


def csv_bytes(case: Case, result: Result, marks: Sequence[str]) -> bytes:
    """Other systems read it, so our own columns are all there, and always in the same places."""
    table = stop_table(case, result.evaluation.timeline, keep_unused=True)
    return table_csv_bytes(table.marked(marks))


def table_csv_bytes(table: ShownTable) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_as_text(column.key) for column in table.columns)
    writer.writerows([_cell(column, row) for column in table.columns] for row in table.rows)
    # Without the byte order mark, Excel misreads every letter outside ASCII.
    return text.getvalue().encode("utf-8-sig")


def _cell(column: ShownColumn, row: ShownRow) -> str:
    if column.is_number and row[column.key] is not None:
        return f"{row[column.key]:.12g}"
    return _as_text(column.show(row))


def _as_text(text: str) -> str:
    return f"'{text}" if _LIKE_A_FORMULA.match(text) else text
