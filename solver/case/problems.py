"""What is wrong with an input, where, and how to mend it."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from solver.case.spelling import listed

MOST_ALIKE = 2
_PARTICULARS = re.compile(r"(?<!\w)'.*?'(?!\w)|-?\d[\d.,:+]*")


@dataclass(frozen=True)
class Problem:
    message: str
    remedy: str = ""
    file: str | None = None
    table: str | None = None
    row: int | None = None
    column: str | None = None
    is_about_travel: bool = False
    """Such a warning goes when the travel tables are replaced, whatever their file was called."""

    @property
    def place(self) -> str:
        named_by_file = self.file and self.table and self.table in self.file
        parts = (
            self.file,
            None if named_by_file else self.table,
            self.row and f"row {self.row}",
            self.column and f"column {self.column}",
        )
        return ", ".join(str(part) for part in parts if part)

    def __str__(self) -> str:
        text = f"{self.message} {self.remedy}".strip()
        return f"{self.place}: {text}" if self.place else text


class InputError(ValueError):
    """The input cannot be used. `problems` holds everything found, not just the first.

    `warnings` has what else was noticed on the way, such as an unused file, which is often the cause.
    """

    def __init__(self, problems: Iterable[Problem] | Problem | str, warnings: Iterable[Problem] = ()) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        self.warnings = tuple(warnings)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def abridged(problems: Iterable[Problem]) -> list[Problem]:
    """One cause gives one message: those of a column that differ only in names and figures become one."""
    groups: dict[object, list[Problem]] = defaultdict(list)
    for problem in dict.fromkeys(problems):
        cause = problem.file, problem.table, problem.column, _PARTICULARS.sub("", problem.message)
        groups[cause if problem.row else problem].append(problem)
    kept = []
    for first, *others in groups.values():
        if len(others) < MOST_ALIKE and all(other.message != first.message for other in others):
            kept += [first, *others]
            continue
        rows = f"row{'s' * (len(others) > 1)} {listed(_row_and_value(other, first) for other in others)}"
        kept.append(replace(first, remedy=f"{first.remedy} The same goes for {rows}.".strip()))
    return kept


def _row_and_value(problem: Problem, first: Problem) -> str:
    particulars = zip(
        _PARTICULARS.findall(problem.message), _PARTICULARS.findall(first.message), strict=False
    )
    value = next((own for own, firsts in particulars if own != firsts and own[0] == "'"), None)
    return f"{problem.row} ({value})" if value else str(problem.row)
