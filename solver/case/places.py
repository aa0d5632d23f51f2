"""Says where in the user's files a row of a Case came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from solver.case.problems import Problem

Cells = dict[str, Any]


@dataclass(frozen=True)
class Origin:
    """Where a table was read from. `headings` has the user's own heading for each column.

    `missing` has the required columns that the table lacks, which are reported once and not for each row.
    """

    file: str | None = None
    sheet: str | None = None
    headings: Mapping[str, str] = field(default_factory=dict)
    missing: frozenset[str] = frozenset()

    def problem(self, row: int | None, column: str | None, message: str, remedy: str = "") -> Problem:
        heading = column and self.headings.get(column, column)
        return Problem(message, remedy, self.file, self.sheet, row, heading)


@dataclass(frozen=True)
class DraftRow:
    cells: Cells
    origin: Origin
    number: int | None = None
    borrowed: Mapping[str, "DraftRow"] = field(default_factory=dict)
    """By column, the other row that a cell came from: a site's window from one of its orders, say."""

    def problem(self, column: str | None, message: str, remedy: str = "") -> Problem:
        if column and column in self.borrowed:
            return self.borrowed[column].problem(column, message, remedy)
        return self.origin.problem(self.number, column, message, remedy)


@dataclass(frozen=True)
class Places:
    """Empty for a case built in code, whose rows are then counted from 1."""

    rows: Mapping[str, Sequence[DraftRow]] = field(default_factory=dict)
    settings: Mapping[str, DraftRow] = field(default_factory=dict)
    travel: Mapping[str, Origin] = field(default_factory=dict)

    def row(self, table: str, index: int) -> DraftRow:
        if table in self.rows:
            return self.rows[table][index]
        return DraftRow({}, Origin(sheet=table), index + 1)

    def in_row(self, table: str, index: int, column: str | None, message: str, remedy: str = "") -> Problem:
        return self.row(table, index).problem(column, message, remedy)

    def in_table(self, table: str, column: str | None, message: str, remedy: str = "") -> Problem:
        rows = self.rows.get(table)
        return (rows[0].origin if rows else Origin(sheet=table)).problem(None, column, message, remedy)

    def in_setting(self, key: str, message: str, remedy: str = "") -> Problem:
        if key in self.settings:
            return self.settings[key].problem("value", message, remedy)
        return Problem(message, remedy, table=f"setting {key}")

    def in_travel(self, measure: str, message: str, remedy: str = "") -> Problem:
        origin = self.travel.get(measure, Origin(sheet=f"travel_{measure}"))
        return Problem(message, remedy, origin.file, origin.sheet, is_about_travel=True)
