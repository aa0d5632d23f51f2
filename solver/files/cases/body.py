"""The rows of a table that hold data: not padding, repeated headings, totals or footnotes."""

import math
import re
from bisect import bisect_left
from collections.abc import Collection, Sequence
from contextlib import suppress
from itertools import islice

from solver.case import limits
from solver.case.problems import InputError
from solver.case.spelling import CellError, listed, plain, quoted
from solver.files.cases.headings import is_heading
from solver.files.cases.recognise import Reading
from solver.files.cases.sheet import Row, cell_at, filled, is_figure
from solver.files.cases.sources import SMALLER
from solver.files.cases.workbook_process import NOT_CALCULATED
from solver.files.cells.numbers import parse_number
from solver.files.cells.reading import NO_VALUE, as_text, is_blank
from solver.files.drafts.draft import CaseDraft

Numbered = tuple[int, Row]

TOTAL = re.compile(
    r"\b(?:(?:grand |sub-? ?)?totals?|totale|average|sum|summe|gesamt|جمع کل|جمع|مجموع|합계|총계|合计)\b:?"
)
_FOOTNOTE = re.compile(
    r"(#|//|\*) |(notes?|source|generated|exported|printed|created|page|end of)\b[: ]|\(?\d+ rows"
)
_POSITIONS = ("lat", "lon", "x", "y")


def data_rows(reading: Reading, draft: CaseDraft, known_names: Collection[str] = ()) -> list[Numbered]:
    """`known_names` keeps the order of a customer that really is called Total."""
    sheet, layout = reading.sheet, reading.layout
    rows: list[Numbered] = []
    top = list(layout.top)
    for number, row in islice(enumerate(sheet.rows(), sheet.first_number), layout.body, None):
        if not all(map(is_blank, row)) and (sheet.from_json or row != top):
            rows.append((number, row))
            if len(rows) > limits.MOST_ROWS:
                raise InputError(
                    sheet.problem(f"The table is over the limit of {limits.MOST_ROWS:,} rows.", SMALLER)
                )
    if sheet.from_json:
        return rows
    _refuse_stacked_tables(rows, reading)
    rows = _without_totals(_without_footnotes(rows, reading, draft), reading, draft, known_names)
    _report_overflow(rows, reading, draft)
    return rows


def _refuse_stacked_tables(rows: Sequence[Numbered], reading: Reading) -> None:
    """Further down, a row of other headings stands where the rows above have figures."""
    figures = [position for position, cell in enumerate(rows[0][1]) if is_figure(cell)] if rows else []
    starts = [
        number
        for number, row in rows
        if not any(type(cell) is not str or cell[:1].isdigit() for cell in row if cell)
        and len(set(filter(is_heading, row))) > 1
        and (any(is_heading(cell_at(row, position)) for position in figures) or _is_set_apart(number, rows))
        and row not in reading.sheet.head[: reading.layout.body]
    ]
    if starts:
        message = (
            f"This holds several tables: new headings start in row{'s' * (len(starts) > 1)} {listed(starts)}."
        )
        raise InputError(reading.sheet.problem(message, "Give each table a file or a sheet of its own."))


def _is_set_apart(number: int, rows: Sequence[Numbered]) -> bool:
    """Below an empty row or a title, with nothing but headings in it."""
    index = bisect_left(rows, number, key=lambda entry: entry[0])
    is_after_gap = index > 0 and (rows[index - 1][0] < number - 1 or len(filled(rows[index - 1][1])) == 1)
    return is_after_gap and len(filled(rows[index][1])) > 2 and all(map(is_heading, filled(rows[index][1])))


def _without_footnotes(rows: list[Numbered], reading: Reading, draft: CaseDraft) -> list[Numbered]:
    if len(filled(reading.layout.top)) < 2:
        return rows
    last_full = next((number for number, row in reversed(rows) if len(filled(row)) > 1), 0)
    kept: list[Numbered] = []
    for number, row in rows:
        text = as_text(row[0]) if row and not any(row[1:]) and len(filled(row)) == 1 else ""
        set_apart = 0 < last_full < number - 1 and " " in text and kept[-1][0] < number - 1
        if text and (set_apart or _FOOTNOTE.match(plain(text)) or not text.strip("-=_ ")):
            message = f"{quoted(text)} looks like a remark, so the row is not used."
            draft.warnings.append(reading.sheet.problem(message, "If it is data, fill in the row.", number))
        else:
            kept.append((number, row))
    return kept


def _without_totals(
    rows: list[Numbered], reading: Reading, draft: CaseDraft, known_names: Collection[str]
) -> list[Numbered]:
    kept: list[Numbered] = []
    since = 0
    keys = [
        position for name, position in reading.columns.items() if name in ("id", "name", "customer", "source")
    ]
    for number, row in rows:
        is_last = number == rows[-1][0]
        label = next((cell for cell in row if not is_blank(cell)), "")
        named = isinstance(label, str) and TOTAL.search(plain(label)) and as_text(label) not in known_names
        unnamed = is_last and keys and all(is_blank(cell_at(row, position)) for position in keys)
        others = filled(row)[1:] if named else filled(row) if unnamed else None
        if kept and others is not None and all(map(_could_be_a_total, others)):
            placed = [_number(cell_at(row, p)) for name, p in reading.columns.items() if name in _POSITIONS]
            stands_somewhere = bool(placed) and all(value for value in placed)
            summed = _summed_columns(row, kept) | _summed_columns(row, kept[since:])
            if stands_somewhere:
                summed &= {p for name, p in reading.columns.items() if name in _POSITIONS}
            if summed and (named or len(kept) > 1):
                draft.notes.append(
                    reading.sheet.problem("This is a row of totals, and is left out.", "", number)
                )
                since = len(kept)
                continue
            is_known = any(as_text(cell_at(row, position)) in known_names for position in keys)
            is_plain = named and (TOTAL.fullmatch(plain(label)) or number >= rows[-1][0] - 2)
            if is_plain and not stands_somewhere and not is_known:
                message = (
                    "This looks like a row of totals and is left out, but the rows above do not add up to it."
                )
                draft.warnings.append(reading.sheet.problem(message, "Check that no row is missing.", number))
                continue
        kept.append((number, row))
    return kept


def _could_be_a_total(cell: object) -> bool:
    text = plain(as_text(cell))
    return is_figure(cell) or cell == NOT_CALCULATED or text in NO_VALUE or bool(re.match(r"\d+ \w+s$", text))


def _summed_columns(row: Row, above: Sequence[Numbered]) -> set[int]:
    return {
        position
        for position, cell in enumerate(row)
        if (total := _number(cell))
        and math.isclose(total, sum(_number(cell_at(other, position)) for _, other in above), rel_tol=1e-4)
    }


def _number(cell: object) -> float:
    if isinstance(cell, int | float):
        return cell
    with suppress(CellError):
        return parse_number(cell, ".") if isinstance(cell, str) and cell else 0.0
    return 0.0


def _report_overflow(rows: Sequence[Numbered], reading: Reading, draft: CaseDraft) -> None:
    """In a CSV file, a row with too many cells has had one split in two, and the rest are out of place."""
    sheet, spellings = reading.sheet, reading.layout.spellings
    if not sheet.separator or not reading.layout.top:
        return
    width = len(spellings)
    is_ragged = any(len(row) <= width for _, row in rows)
    for number, row in rows:
        is_spilt = bool(filled(row[width:]))
        # One empty cell too many is a stray separator, or else a split cell has pushed a blank over the end.
        if is_spilt or (is_ragged and len(row) > width and not is_blank(row[width - 1])):
            message = f"The row has {len(row)} cells, but there are {width} headings."
            remedy = f"Put quotation marks round any name or number with {quoted(sheet.separator)} in it."
            (draft.problems if is_spilt else draft.warnings).append(sheet.problem(message, remedy, number))
