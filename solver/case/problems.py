"""What is wrong with an input, where, and how to mend it."""

from collections.abc import Iterable
from dataclasses import dataclass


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
