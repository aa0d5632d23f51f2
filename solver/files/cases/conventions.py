"""What a case's files show of how they write numbers and dates, gathered before any cell is read."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from solver.case.columns import Column
from solver.files.cases.moments import Calendar
from solver.files.cases.sheet import Sheet
from solver.files.cases.values import CellReader, marks_shown


class Conventions:
    def __init__(self, columns: Sequence[tuple[Sheet, Column, Sequence[Any]]]) -> None:
        self.calendar = Calendar(
            cell for _, column, cells in columns if column.kind == "time" for cell in cells
        )
        self._by_sheet: dict[Sheet, set[str]] = defaultdict(set)
        self._by_separator: dict[str, set[str]] = defaultdict(set)
        for sheet, column, cells in columns:
            marks = marks_shown(cells, column)
            # Positions are pasted from maps, with points, even where all else has decimal commas.
            if column.name in ("lat", "lon") and sheet.separator in (";", ""):
                marks -= {"."}
            self._by_sheet[sheet] |= marks
            self._by_separator[sheet.separator] |= marks

    def reader(self, sheet: Sheet, column: Column, unit: str, cells: Iterable[Any]) -> CellReader:
        """The decimal mark is the column's own, else its sheet's, else that of the files saved like it."""
        marks = marks_shown(cells, column) or self._by_sheet[sheet]
        if not marks and sheet.separator != ",":
            marks = self._by_separator[sheet.separator]
        elif not marks:
            marks = self._by_separator[","] - {","}
        mark = next(iter(marks)) if len(marks) == 1 else None
        doubts_points = bool(marks) or (sheet.separator in (";", "") and not sheet.from_json)
        return CellReader(column, unit, self.calendar, mark, doubts_points, sheet)
