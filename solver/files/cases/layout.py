"""Finds a table's headings among titles, group labels and rows of units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from solver.case import limits
from solver.case.problems import InputError
from solver.files.cases.contents import ColumnCells
from solver.files.cases.headings import is_heading, is_unit, words
from solver.files.cases.sheet import Row, Sheet, cell_at, filled, is_figure
from solver.files.cases.units import UNITS
from solver.files.cells.reading import as_text, is_blank

MOST_HEADING_ROWS = 3
TELLING_COLUMNS = 100


@dataclass(frozen=True)
class Layout:
    spellings: list[list[str]]
    """For each column, the ways to read its heading, best first. None at all if it has no heading."""
    body: int
    """The index of the first row below the headings."""
    top: Row = ()
    """The main row of headings."""
    explanation: int | None = None
    """The index of a row that was taken to explain the headings."""
    first_rows: Sequence[Row] = ()

    @cached_property
    def cells(self) -> list[ColumnCells]:
        """Each column's cells in the first rows of data."""
        rows = [row for row in self.first_rows if row != self.top]
        return [
            ColumnCells(cell_at(row, position) for row in rows) for position in range(len(self.spellings))
        ]

    def heading(self, position: int) -> str:
        spellings = self.spellings[position] if position < len(self.spellings) else []
        return spellings[0] if spellings else f"no. {position + 1}"


def find_layout(sheet: Sheet) -> Layout:
    rows = [row[: limits.MOST_COLUMNS] for row in sheet.head]
    main = 0 if sheet.from_json else _main_row(rows)
    if main is None:
        width = max(map(len, rows))
        body = next(index for index, row in enumerate(rows) if filled(row))
        return Layout([[] for _ in range(width)], body, first_rows=rows[body:])
    first, end, explanation = main, main + 1, None
    if not sheet.from_json:
        while first > 0 and main - first < MOST_HEADING_ROWS - 1 and _is_group_row(rows[first - 1]):
            first -= 1
        while end - main < MOST_HEADING_ROWS and _continues_headings(rows, main, end):
            end += 1
        explanation = end if _explains_headings(rows, end) else None
    width = max(len(row) for row in rows[first:end])
    spellings = [_spellings(rows[first:end], main - first, position) for position in range(width)]
    body = end + (explanation is not None)
    return Layout(spellings, body, rows[main], explanation, rows[body:])


def check_width(sheet: Sheet) -> None:
    if any(filled(row[limits.MOST_COLUMNS :]) for row in sheet.head):
        message = f"The table is over the limit of {limits.MOST_COLUMNS} columns."
        raise InputError(sheet.problem(message, "Remove the columns that are not needed."))


def _main_row(rows: Sequence[Row]) -> int | None:
    """None if the table starts straight away with its data."""
    cells = [filled(row[:TELLING_COLUMNS]) or filled(row) for row in rows]
    known = [
        len(set(filter(is_heading, row))) if 2 * sum(map(is_figure, row)) < len(row) else 0 for row in cells
    ]
    widest = max(map(len, cells))
    first_wide = next(index for index, row in enumerate(cells) if len(row) > widest / 2)
    # Data is full of words such as customer and supplier, so the search ends where figures fill a wide row.
    data = next(
        (
            i
            for i, row in enumerate(cells)
            if i > first_wide and len(row) > widest / 2 and any(map(is_figure, row))
        ),
        len(rows),
    )
    best = max(range(data), key=known.__getitem__)
    if known[best] > 1:
        return best
    if any(map(is_figure, cells[first_wide])):
        return best if known[best] and best < first_wide else None
    return first_wide


def _is_group_row(row: Row) -> bool:
    """Unlike a title, which is alone in the first column."""
    return bool(filled(row[1:])) and not any(map(is_figure, filled(row)))


def _continues_headings(rows: Sequence[Row], main: int, index: int) -> bool:
    if index >= len(rows):
        return False
    # A cell merged downwards repeats the one above.
    own = {p: c for p, c in enumerate(rows[index]) if not is_blank(c) and c != cell_at(rows[index - 1], p)}
    if not all(isinstance(cell, str) and (is_unit(cell) or is_heading(cell)) for cell in own.values()):
        return False
    figures = _figure_columns(rows[index + 1 :])
    return any(position in figures or is_blank(cell_at(rows[main], position)) for position in own)


def _explains_headings(rows: Sequence[Row], index: int) -> bool:
    figures = _figure_columns(rows[index + 1 :])
    row = rows[index] if index < len(rows) else ()
    is_prose = all(
        isinstance(cell, str) and " " in cell.strip() and not is_figure(cell) for cell in filled(row)
    )
    return is_prose and len(figures) > 1 and not any(is_blank(cell_at(row, position)) for position in figures)


def _figure_columns(rows: Sequence[Row]) -> set[int]:
    return {position for row in rows[:10] for position, cell in enumerate(row) if is_figure(cell)}


def _spellings(rows: Sequence[Row], main: int, position: int) -> list[str]:
    texts = [" ".join(as_text(cell_at(row, position)).split()) for row in rows]
    below = list(dict.fromkeys(filter(None, texts[main:])))
    units = [text for text in below[1:] if is_unit(text)]
    if texts[main] and is_unit(texts[main]) and not is_heading(texts[main]) and any(texts[:main]):
        units = [texts[main]]
    names = [text for text in below if text not in units]
    above = [
        _group_label(row, position) if below else text for row, text in zip(rows[:main], texts, strict=False)
    ]
    if not texts[main] and names:
        above.append(_group_label(rows[main], position))
    parts = list(dict.fromkeys(filter(None, (*above, *names))))
    ways = [" ".join(parts[start:]) for start in range(len(parts))] + (names[:-1] if len(names) > 1 else [])
    ways = list(dict.fromkeys(ways))
    if units:
        unit = max(units, key=lambda text: (words(text) in UNITS, text[0] in "(["))
        return [f"{way} ({unit.strip('()[] ')})" for way in ways]
    # A group's unit holds for each of its columns that can take it.
    shared = [found[0] for label in above if (found := re.search(r"[(\[].*[)\]]$", label))]
    return [*ways[:1], *(f"{way} {unit}" for unit in shared for way in ways[1:]), *ways[1:]]


def _group_label(row: Row, position: int) -> str:
    """A label that spans columns is held by the first of them."""
    label = next((cell for cell in reversed(row[: position + 1]) if not is_blank(cell)), "")
    return " ".join(as_text(label).split())
