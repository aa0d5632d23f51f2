"""A grid of cells as a file holds it, before anything is known of what it means."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from functools import cached_property
from itertools import islice
from pathlib import PurePosixPath
from typing import Any

from solver.case.problems import Problem
from solver.case.spelling import plain
from solver.files.cells.reading import is_blank

HEAD_ROWS = 60

Row = Sequence[Any]

_FIGURE = re.compile(r"[^\w]{0,3}\d[\d\W]*(e[-+]?\d+|[a-z]{1,3})?")


@dataclass(frozen=True, eq=False)
class Sheet:
    """`rows()` starts from the top each time, so that a large travel table is never held as text."""

    file: str | None
    tab: str | None
    """Its name inside a workbook or a JSON document. A CSV file has none."""
    rows: Callable[[], Iterable[Row]]
    separator: str = ""
    from_json: bool = False

    @property
    def name(self) -> str:
        return self.tab or PurePosixPath(self.file or "").stem

    @property
    def label(self) -> str:
        return ", ".join(filter(None, (self.file, self.tab)))

    @property
    def first_number(self) -> int:
        """JSON has no heading row, so its records count from 1."""
        return 0 if self.from_json else 1

    @cached_property
    def head(self) -> list[Row]:
        return list(islice(self.rows(), HEAD_ROWS))

    def problem(
        self, message: str, remedy: str = "", row: int | None = None, column: str | None = None
    ) -> Problem:
        return Problem(message, remedy, self.file, self.tab, row, column)


def filled(row: Row) -> list[Any]:
    return [cell for cell in row if not is_blank(cell)]


def cell_at(row: Row, position: int) -> Any:
    return row[position] if position < len(row) else None


def is_figure(cell: object) -> bool:
    """Whether it looks like a number or a time, as no heading does."""
    if isinstance(cell, str):
        return bool(_FIGURE.fullmatch(plain(cell)))
    return isinstance(cell, int | float | date | time | timedelta)
