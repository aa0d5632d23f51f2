"""Reads CSV and TSV, whatever the separator."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from solver.case import limits
from solver.case.problems import InputError, Problem
from solver.files.cases.headings import is_heading
from solver.files.cases.sheet import HEAD_ROWS, Sheet
from solver.files.cases.sources import SMALLER

SEPARATORS = "\t;|,"
LONGEST_LINE = 1_000_000


def text_sheet(name: str, data: bytes, encoding: str) -> Sheet:
    for start in range(0, len(data) - LONGEST_LINE, LONGEST_LINE):
        if all(data.find(end, start, start + LONGEST_LINE) < 0 for end in b"\n\r"):
            raise InputError(Problem(f"A line is over the limit of {LONGEST_LINE:,} bytes.", SMALLER, name))
    if not encoding.startswith(("utf-16", "utf-32")):
        # Old programs end a file with control characters.
        data = data.rstrip(b"\x1a\0")

    def lines() -> Iterator[str]:
        text = io.TextIOWrapper(io.BytesIO(data), encoding, newline="")
        first = text.readline()
        # Excel's hint at the separator stays as an empty row.
        return chain(["" if first.startswith(("sep=", '"sep=')) else first], text)

    separator = _separator(list(islice(lines(), HEAD_ROWS)))
    if data.count(separator.encode()) > limits.MOST_SHEET_CELLS:
        raise InputError(
            Problem(f"The file is over the limit of {limits.MOST_SHEET_CELLS:,} cells.", SMALLER, name)
        )

    def rows() -> Iterator[list[str]]:
        reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
        try:
            yield from reader
        except csv.Error as error:
            message = f"A cell near line {reader.line_num} is far too long."
            raise InputError(
                Problem(message, "Look for a quotation mark that is never closed.", name)
            ) from error

    sheet = Sheet(name, None, rows, separator)
    if b'"' in data:
        try:
            deque(csv.reader(lines(), delimiter=separator, skipinitialspace=True, strict=True), maxlen=0)
        except csv.Error:
            _refuse_swallowed_rows(sheet)
    return sheet


def _separator(lines: list[str]) -> str:
    """The one that brings out the most known headings, and then the most rows of one width."""

    def merit(separator: str) -> tuple[int, int]:
        with suppress(csv.Error):
            rows = [
                row for row in csv.reader(lines, delimiter=separator, skipinitialspace=True) if len(row) > 1
            ]
            known = max((sum(map(is_heading, row[:40])) for row in rows[:15]), default=0)
            return known if known > 1 else 0, max(Counter(map(len, rows)).values(), default=0)
        return 0, 0

    best = max(SEPARATORS, key=merit)
    first_rows = [line for line in lines if line.strip()][:1]
    is_one_column = first_rows and is_heading(first_rows[0]) and not re.search("[\t;|,]", first_rows[0])
    return "," if merit(best) == (0, 0) or (is_one_column and merit(best) < (0, 2)) else best


def _refuse_swallowed_rows(sheet: Sheet) -> None:
    """A stray quotation mark is harmless, unless it has run several rows into one cell."""
    for number, row in enumerate(sheet.rows(), 1):
        if any("\n" in cell or "\r" in cell for cell in row):
            message = "A quotation mark opens here and is not closed, so the rows below run into one cell."
            raise InputError(sheet.problem(message, "Close it or remove it.", number))
