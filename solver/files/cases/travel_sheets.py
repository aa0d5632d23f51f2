"""Reads travel tables, square or as a list of legs, a row or a block at a time."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice, product
from typing import Any

import numpy as np

from solver.case import limits
from solver.case.columns import LARGEST_NUMBER, Column
from solver.case.places import Origin
from solver.case.problems import InputError
from solver.case.schema import TRAVEL_MEASURES
from solver.case.spelling import CellError, plain, quoted, snake
from solver.case.travel import Matrix
from solver.files.cases.body import TOTAL
from solver.files.cases.recognise import Reading
from solver.files.cases.sheet import Row, Sheet, cell_at, filled, is_figure
from solver.files.cases.sources import SMALLER
from solver.files.cases.values import CellReader
from solver.files.cases.vocabulary import COLUMNS, SQUARE_TABLES
from solver.files.cells.reading import NO_LIMIT, NO_VALUE, as_text, is_blank, read_cell
from solver.files.drafts.draft import CaseDraft, DraftTravel

BLOCK_ROWS = 500
MOST_BAD_CELLS = 30
FRAME_COLUMNS = 100
_LEG_WORDS = {"closed"} | NO_LIMIT | NO_VALUE

ReaderFor = Callable[[Column, str, Sequence[Any]], CellReader]
"""Gives the reader for a column, from its unit and some of its cells."""


class _Figures:
    """Reads a run of cells as minutes or km. Blank is NaN, and closed is infinite."""

    def __init__(self, reader: CellReader, sheet: Sheet, draft: CaseDraft) -> None:
        self.reader, self.sheet, self.draft = reader, sheet, draft
        self.trusts_points = reader.mark == "." or (reader.mark is None and not reader.doubts_points)
        self.bad_cells = 0

    def read(self, cells: Sequence[Any], place: Callable[[int], tuple[int, str]]) -> Matrix:
        with suppress(ValueError, TypeError, OverflowError):
            values = np.array(self._plain_numbers(cells), dtype=float)
            if (
                values.ndim == 1
                and not ((values < 0) | (np.isfinite(values) & (values > LARGEST_NUMBER))).any()
            ):
                return values * self.reader.factor
        return np.array([self._one(cell, place, index) for index, cell in enumerate(cells)], dtype=float)

    def _plain_numbers(self, cells: Sequence[Any]) -> Sequence[Any]:
        """Cells that numpy may convert, which is far quicker. Raises ValueError if they need more care."""
        if self.sheet.separator:
            text = "\0".join(cells)
            if "_" in text or ("." in text and not self.trusts_points):
                raise ValueError
            if self.reader.mark == ",":
                cells = text.replace(",", ".").split("\0")
            if "" not in cells and "closed" not in text:
                return cells
        elif (kinds := set(map(type, cells))) <= {float, int}:
            return cells
        elif bool in kinds or not {cell for cell in cells if type(cell) is str} <= {"", "closed"}:
            raise ValueError
        return [math.nan if cell == "" else math.inf if cell == "closed" else cell for cell in cells]

    def _one(self, cell: Any, place: Callable[[int], tuple[int, str]], index: int) -> float:
        if isinstance(cell, str) and plain(cell) in {"closed"} | NO_LIMIT - {"any", "anytime"}:
            return math.inf
        try:
            value = read_cell(self.reader.column, self.reader(cell))
        except CellError as error:
            remedy = f"{error.remedy} Write closed to forbid a leg."
            self.draft.problems.append(self.sheet.problem(error.message, remedy, *place(index)))
            self.bad_cells += 1
            if self.bad_cells == MOST_BAD_CELLS:
                raise _TooManyBadCellsError from error
            return math.nan
        return math.nan if value is None else value


class _TooManyBadCellsError(Exception):
    """Enough has been reported of this table."""


def read_travel(reading: Reading, reader_for: ReaderFor, draft: CaseDraft) -> None:
    tables = {}
    with suppress(_TooManyBadCellsError):
        tables = (_square if reading.table in SQUARE_TABLES else _listed)(reading, reader_for, draft)
    for measure, table in tables.items():
        if np.isnan(table.values).all():
            continue
        if measure in draft.travel:
            other = draft.travel[measure].origin
            message = f"The {measure} of travel are also given in {other.sheet or other.file}."
            draft.problems.append(reading.sheet.problem(message, "Keep one of the two tables."))
        draft.travel[measure] = table


def _square(reading: Reading, reader_for: ReaderFor, draft: CaseDraft) -> dict[str, DraftTravel]:
    sheet, measure = reading.sheet, SQUARE_TABLES[reading.table or ""]
    ids = {as_text(row.cells.get("id")) for row in draft.tables.get("sites", ())}
    top, left, first = _square_frame(sheet.head, ids)
    below = [row for row in sheet.head[top + 1 :] if filled(row)]
    name = reader_for(COLUMNS["travel"]["from"], "", ())
    to_sites = [as_text(name(cell)) for cell in sheet.head[top][first:]]
    while to_sites and not to_sites[-1]:
        to_sites.pop()
    _check_count(sheet, len(to_sites))
    if snake(as_text(cell_at(sheet.head[top], left))) in ("to", "to_from", "destination"):
        message = (
            "The corner cell suggests that rows are where legs end, but they are read as where legs start."
        )
        draft.warnings.append(sheet.problem(message, "Transpose the table if so.", top + 1))
    sample = [cell for row in below[:20] for cell in row[first : first + 50]]
    figures = _Figures(reader_for(COLUMNS["travel"][measure], reading.unit, sample), sheet, draft)
    from_sites, numbers, rows = [], {}, []
    for number, row in islice(enumerate(sheet.rows(), sheet.first_number), top + 1, None):
        label, cells = as_text(name(cell_at(row, left))), row[first : first + len(to_sites)]
        is_aside = label not in to_sites and (TOTAL.fullmatch(plain(label)) or not _has_legs(cells))
        if is_aside or (label not in to_sites and row == sheet.head[top]):
            continue
        if filled(row[first + len(to_sites) :]):
            message = "The row has more figures than there are sites in the headings."
            remedy = "Check for a missing heading or corner cell, or a number split by the separator."
            draft.problems.append(sheet.problem(message, remedy, number))
        values = np.full(len(to_sites), np.nan)
        values[: len(cells)] = figures.read(cells, lambda index, at=number: (at, to_sites[index]))  # type: ignore[misc]
        from_sites.append(label)
        numbers[label] = number
        rows.append(values)
        _check_count(sheet, len(rows))
    matrix = np.array(rows).reshape(len(rows), len(to_sites))
    return {measure: DraftTravel(from_sites, to_sites, matrix, Origin(sheet.file, sheet.tab), numbers)}


def _square_frame(head: Sequence[Row], ids: set[str]) -> tuple[int, int, int]:
    """The row and the column that name the sites, and the first column of figures.

    Ids and names may both be given, in two rows or columns. Those that agree with each other are used,
    and of two such pairs the one that holds the sites' `ids`.
    """
    head = [row[:FRAME_COLUMNS] for row in head]
    counts = [len(filled(row)) for row in head]
    full = [row for row, count in zip(head, counts, strict=True) if count >= max(counts) - 1]
    top = head.index(full[0])
    margin = min(
        (next(p for p, c in enumerate(row) if not is_blank(c)) for row in head[top + 1 :] if filled(row)),
        default=0,
    )
    lower = full[len(full) // 2 :]
    named = (
        p for p in (margin + 2, margin + 1) if len(full) > 2 and not _has_legs([cell_at(r, p) for r in lower])
    )
    first = next((p for p in named if filled([cell_at(row, p) for row in lower])), margin) + 1

    def agreement(frame: tuple[int, int]) -> tuple[int, int]:
        across = set(map(as_text, filled(head[frame[0]][first:])))
        down = [as_text(cell_at(row, frame[1])) for row in head[frame[0] + 1 :]]
        return sum(label in across for label in down), len(across & ids & set(down))

    rows = [top, *(row for row in (top + 1, top - 1, top - 2) if 0 <= row < len(head))]
    best = max(product(rows, range(margin, first)), key=agreement)
    # Figures agree with numbered sites by chance, so a lower row counts only if it holds names.
    is_figures = best[0] > top and _has_legs(head[best[0]][first:]) and _has_legs(head[top][first:])
    return (top, margin, first) if is_figures else (*best, first)


def _has_legs(cells: Sequence[Any]) -> bool:
    return any(is_figure(cell) or plain(as_text(cell)) in _LEG_WORDS for cell in cells if not is_blank(cell))


def _listed(reading: Reading, reader_for: ReaderFor, draft: CaseDraft) -> dict[str, DraftTravel]:
    sheet, columns = reading.sheet, reading.columns
    if not ({"from", "to"} <= set(columns) and {"minutes", "km"} & set(columns)):
        message = "A list of legs needs the columns from, to, and minutes or km."
        remedy = "Add them; or, if the table is square, name it travel_minutes or travel_km."
        draft.problems.append(sheet.problem(message, remedy))
        return {}
    figures = {}
    for measure in (name for name in TRAVEL_MEASURES if name in columns):
        match, sample = reading.matches[columns[measure]], sheet.head[reading.layout.body :]
        unit = (match and match.unit) or reading.unit
        reader = reader_for(
            COLUMNS["travel"][measure], unit, [cell_at(row, columns[measure]) for row in sample]
        )
        figures[measure] = _Figures(reader, sheet, draft)
    name = reader_for(COLUMNS["travel"]["from"], "", ())
    sites = _SiteNumbers(lambda cell: as_text(name(cell)), sheet)
    blocks: dict[str, list[Any]] = {key: [] for key in ("row", "from", "to", *figures)}
    for numbers, cells in _blocks(reading, draft):
        blocks["row"].append(np.array(numbers))
        for end in ("from", "to"):
            blocks[end].append(np.array(list(map(sites.__getitem__, cells[columns[end]]))))
        for measure, reader_of in figures.items():
            heading = reading.layout.heading(columns[measure])
            place = lambda index, at=numbers, heading=heading: (at[index], heading)  # noqa: E731
            blocks[measure].append(reader_of.read(cells[columns[measure]], place))
    if not blocks["row"]:
        return {}
    legs = {key: np.concatenate(parts) for key, parts in blocks.items()}
    return {measure: _as_square(legs, measure, list(sites.labels), sheet, draft) for measure in figures}


class _SiteNumbers(dict[Any, int]):
    """Numbers the sites of a list as they turn up, reading each spelling only once."""

    def __init__(self, read: Callable[[Any], str], sheet: Sheet) -> None:
        self.read, self.sheet = read, sheet
        self.labels: dict[str, int] = {}

    def __missing__(self, cell: Any) -> int:
        self[cell] = self.labels.setdefault(self.read(cell), len(self.labels))
        _check_count(self.sheet, len(self.labels))
        return self[cell]


def _blocks(reading: Reading, draft: CaseDraft) -> Iterator[tuple[Sequence[int], list[Row]]]:
    """The row numbers and the columns of each run of legs."""
    sheet, width, top = reading.sheet, len(reading.matches), list(reading.layout.top)
    rows, first = islice(sheet.rows(), reading.layout.body, None), sheet.first_number + reading.layout.body
    while block := list(islice(rows, BLOCK_ROWS)):
        numbers: Sequence[int] = range(first, first + len(block))
        first += len(block)
        columns: list[Row] = list(zip(*block, strict=False))
        if set(map(len, block)) != {width} or not all(columns[reading.columns["to"]]) or top in block:
            kept = [(n, row) for n, row in zip(numbers, block, strict=True) if row != top and _is_leg(row)]
            for number, row in kept:
                if sheet.separator and filled(row[width:]):
                    message = f"The row has {len(row)} cells, but there are {width} headings."
                    draft.problems.append(sheet.problem(message, "Write decimals with a point.", number))
            numbers = [number for number, _ in kept]
            columns = list(zip(*([*row, *[""] * width][:width] for _, row in kept), strict=True))
        if numbers:
            yield numbers, columns


def _is_leg(row: Row) -> bool:
    cells = filled(row)
    return len(cells) > 1 and not TOTAL.fullmatch(plain(as_text(cells[0])))


def _as_square(
    legs: dict[str, Any], measure: str, labels: list[str], sheet: Sheet, draft: CaseDraft
) -> DraftTravel:
    given = ~np.isnan(legs[measure])
    rows, origins, ends, values = (legs[key][given] for key in ("row", "from", "to", measure))
    matrix = np.full((len(labels), len(labels)), np.nan)
    matrix[origins, ends] = values
    for index in np.flatnonzero(matrix[origins, ends] != values)[:MOST_BAD_CELLS]:
        leg = f"{quoted(labels[origins[index]])} to {quoted(labels[ends[index]])}"
        message = f"The leg from {leg} is given again further down, with other {measure}."
        draft.problems.append(sheet.problem(message, "Keep one of the two rows.", int(rows[index])))
    first_rows = np.full(len(labels), legs["row"].max())
    for end in ("from", "to"):
        np.minimum.at(first_rows, legs[end], legs["row"])
    numbers = dict(zip(labels, first_rows.tolist(), strict=True))
    return DraftTravel(labels, labels, matrix, Origin(sheet.file, sheet.tab), numbers)


def _check_count(sheet: Sheet, sites: int) -> None:
    if sites > limits.MOST_SITES:
        raise InputError(
            sheet.problem(f"The table is over the limit of {limits.MOST_SITES:,} sites.", SMALLER)
        )
