"""What a workbook's cells mean beyond their values: merges, and times that look like dates."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import Any, Self

from xlsxwriter.utility import xl_range

from solver.files.cells.reading import is_blank


class Merged:
    """A copy of the cell above, in the rows that it is merged over."""

    cells: str

    def over(self, cells: str) -> Self:
        self.cells = cells
        return self


class _MergedNumber(Merged, float):
    pass


class _MergedText(Merged, str):
    pass


class Midnight(date):
    """A date in a cell that shows a time of day too."""


def with_hints(rows: list[list[Any]], hints: Sequence[tuple[str, int, int, Any]]) -> list[list[Any]]:
    """The hints are those of `workbook_process`."""
    hints = [hint for hint in hints if 0 <= hint[1] < len(rows) and hint[2] < len(rows[hint[1]])]
    for kind, row, column, days in hints:
        cell = rows[row][column]
        if kind == "clock" and not isinstance(cell, str):
            rows[row][column] = timedelta(seconds=round(days * 86400))
        elif kind == "midnight" and isinstance(cell, date) and not isinstance(cell, datetime):
            rows[row][column] = Midnight(cell.year, cell.month, cell.day)
    for kind, top, column, bottom in hints:
        if kind == "merged":
            _fill_down(rows, top, column, bottom)
    return rows


def _fill_down(rows: list[list[Any]], top: int, column: int, bottom: int) -> None:
    """A cell merged downwards, such as a customer beside its orders, holds for each of its rows."""
    cell = rows[top][column]
    if not is_blank(cell) and type(cell) in (str, int, float):
        copy = _MergedText(cell) if isinstance(cell, str) else _MergedNumber(cell)
        cell = copy.over(xl_range(top, column, bottom, column))
    for row in rows[top + 1 : bottom + 1]:
        # A row with nothing of its own only makes the one above taller.
        if column < len(row) and not all(map(is_blank, row)):
            row[column] = cell
