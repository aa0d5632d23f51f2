"""Turns a file's cells into the schema's: its decimal mark, its units and its kinds of time."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from solver.case.columns import NUMBER_KINDS, Column
from solver.case.problems import InputError
from solver.case.spelling import CellError, plain, quoted
from solver.files.cases.moments import Calendar, MixedZonesError, elapsed, seconds_of
from solver.files.cases.sheet import Sheet
from solver.files.cases.units import UNITS, converted, counts_load, factors_for
from solver.files.cases.vocabulary import BY_TEMPERATURE
from solver.files.cases.workbook_cells import Merged
from solver.files.cases.workbook_process import NOT_CALCULATED
from solver.files.cells.numbers import decimal_mark_shown, either_way, parse_number, reads_either_way
from solver.files.cells.reading import NO_LIMIT, NO_VALUE, Unclear, as_text, is_blank

LIKE_A_FORMULA = re.compile(r"'*[=+\-@]")
"""In a CSV file such text has an apostrophe before it, so that no spreadsheet runs it."""

_FAILED_FORMULA = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!)|Err:\d{3}")
_WITH_UNIT = re.compile(r"(.*\d)\s*([a-z/]+3?)\.?")
_DURATION = re.compile(r"(\d{1,4})(?::|\s*h\s*)([0-5]?\d)(?::(\d\d)|\s*m|\s*min)?")
_DEGREES = re.compile(
    r"([nsew-]?)\s*(\d+(?:[.,]\d+)?)\s*(?:[°o]\s*(?:([0-5]?\d(?:[.,]\d+)?)\s*['′]\s*"
    r"(?:([0-5]?\d(?:[.,]\d+)?)\s*(?:\"|''|′′|”))?)?)?\s*([nsew]?)"
)
_WINDOW_ENDS = ("closes", "closes_2", "closes_3", "wanted_until", "end", "until", "latest")
_ADDED_UP = ("quantity", "weight", "volume_m3", "returns", *BY_TEMPERATURE)


def marks_shown(cells: Iterable[object], column: Column) -> set[str]:
    """The decimal marks that these cells prove."""
    if column.kind not in NUMBER_KINDS:
        return set()
    texts = {cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell or "٫" in cell)}
    marks = {decimal_mark_shown(text) for text in texts}
    if _is_never_thousands(column):
        marks |= {"," if "," in text else "." for text in texts if reads_either_way(text)}
    return {mark for mark in marks if mark}


@dataclass(frozen=True)
class CellReader:
    """For one column of one sheet."""

    column: Column
    unit: str
    calendar: Calendar
    mark: str | None
    """What settles 1,200 and 1.200, if the file shows it."""
    doubts_points: bool
    """Whether, with no mark shown, even 1.200 is asked about."""
    sheet: Sheet

    @property
    def factor(self) -> float:
        return factors_for(self.column).get(self.unit, 1.0)

    def __call__(self, cell: Any) -> Any:
        """A cell in doubt comes back as Unclear, so that it can be reported, and mended in the editor."""
        if is_blank(cell):
            return None
        try:
            return self._read(cell)
        except CellError as error:
            return Unclear.because(as_text(cell), error)
        except MixedZonesError as error:
            remedy = "Write every time in the dock's own zone."
            raise InputError(self.sheet.problem(str(error), remedy, column=self.column.name)) from error

    def _read(self, cell: Any) -> Any:
        kind = self.column.kind
        if type(cell) is str and kind in ("id", "text"):
            return self._unwrapped(cell.strip())
        if isinstance(cell, Merged) and self.column.name in _ADDED_UP:
            raise CellError(
                f"The cells {cell.cells} are merged, so {quoted(cell)} may be for each row or for all.",
                f"Unmerge them, and give each row its own {self.column.name}.",
            )
        if isinstance(cell, str):
            cell = self._unwrapped(cell.strip())
            if cell.startswith("PT") and (kind == "time" or self.column.unit == "min"):
                cell = elapsed(cell) or cell
        if kind == "time":
            return self._time(self.calendar.clock(cell, self.column.name in _WINDOW_ENDS))
        if kind not in NUMBER_KINDS:
            return str(cell) if isinstance(cell, date | time | timedelta) else cell
        if isinstance(cell, str):
            return self._number(cell)
        if isinstance(cell, date | time | timedelta):
            return self._duration(cell)
        is_number = isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < 1e300
        if is_number and self.unit == "percent" and 0 < cell < 1:
            # A spreadsheet holds a cell that shows 85% as 0.85.
            return cell
        return converted(cell, self.factor) if is_number else cell

    def _unwrapped(self, text: str) -> str:
        if self.sheet.from_json:
            return text
        if text == NOT_CALCULATED:
            raise CellError(
                "The formula has no stored result.",
                "Open the workbook in a spreadsheet, recalculate it and save it.",
            )
        if text[0] in "#E" and _FAILED_FORMULA.fullmatch(text):
            raise CellError(f"The cell's formula failed with {text}.", "Mend the formula, or type the value.")
        if self.sheet.separator and text[0] == "'" and LIKE_A_FORMULA.match(text):
            return text[1:]
        is_kept_as_text = (
            self.sheet.separator and text.startswith('="') and text.endswith('"') and len(text) > 2
        )
        return text[2:-1] if is_kept_as_text else text

    def _time(self, cell: Any) -> Any:
        if self.unit in ("", "clock time") or isinstance(cell, bool):
            return cell
        text = plain(as_text(cell))
        if not re.fullmatch(r"\d+([.,]\d+)?", text):
            return cell
        if self.unit == "hours" and (hours := re.fullmatch(r"(\d+)[.,](15|30?|45)", text)):
            message = f"{quoted(cell)} could be hours and minutes, or hours with a fraction."
            raise CellError(message, f"Write it with a colon, such as {hours[1]}:{hours[2]:0<2}.")
        return f"{as_text(converted(self._figure(text), self.factor))} min"

    def _number(self, text: str) -> Any:
        spelled = plain(text)
        if spelled in NO_VALUE or spelled in NO_LIMIT:
            return text
        if (
            self.column.name in ("lat", "lon")
            and (degrees := degrees_in(spelled, self.column.name)) is not None
        ):
            return degrees
        if self.column.unit == "min" and (found := _DURATION.fullmatch(spelled)):
            is_short = self.unit in ("seconds", "minutes") or self.column.name.startswith("service")
            if (
                ":" in spelled
                and found[3] is None
                and is_short
                and (int(found[1]) > 2 or self.unit == "seconds")
            ):
                message = f"{quoted(text)} could be hours and minutes, or minutes and seconds."
                raise CellError(message, "Write it as a number.")
            return 60 * int(found[1]) + int(found[2]) + int(found[3] or 0) / 60
        if found := _WITH_UNIT.fullmatch(spelled):
            unit = (
                "minutes" if found[2] == "m" and self.column.unit == "min" else UNITS.get(found[2], found[2])
            )
            if unit in factors_for(self.column):
                return converted(self._figure(found[1]), factors_for(self.column)[unit])
            if counts_load(self.column) and unit.rstrip("s") == self.unit.rstrip("s"):
                return self._figure(found[1])
        if "%" in spelled and (self.column.unit or counts_load(self.column) or self.column.kind == "count"):
            raise CellError(
                f"{quoted(text)} is a percentage, not a {self.column.name}.", "Write figures only."
            )
        return converted(self._figure(text), 1.0 if "%" in spelled else self.factor)

    def _figure(self, text: str) -> float:
        if text.isascii() and text.isdigit():
            return float(text)
        if not reads_either_way(text):
            return parse_number(text)
        if _is_never_thousands(self.column):
            return parse_number(text, "," if "," in text else ".")
        if self.mark is None and "." in text and (self.doubts_points or "€" in text):
            raise either_way(text)
        return parse_number(text, self.mark)

    def _duration(self, cell: date | time | timedelta) -> float:
        if self.column.unit == "min" and isinstance(cell, time | timedelta):
            return round(seconds_of(cell) if isinstance(cell, time) else cell.total_seconds()) / 60
        if self.column.unit == "min" and isinstance(cell, datetime) and cell.year == 1899:
            return round(seconds_of(cell.time())) / 60
        remedy = (
            "The spreadsheet may have taken a number for a date: format the cell as a number and retype it."
        )
        raise CellError(f"{quoted(cell)} is a date or a time, not a number.", remedy)


def unit_in_cells(cells: Iterable[object]) -> str:
    """The one word, such as pallets, that follows the figures of a column of load."""
    found = map(_WITH_UNIT.fullmatch, {plain(cell) for cell in cells if isinstance(cell, str)})
    units = {UNITS.get(match[2], match[2]) for match in found if match}
    is_one_word = len({unit.rstrip("s") for unit in units}) == 1
    return max(units) if is_one_word and (max(units) in UNITS or len(max(units)) > 2) else ""


def _is_never_thousands(column: Column) -> bool:
    return column.name in ("lat", "lon") or column.kind == "share"


def degrees_in(spelled: str, axis: str) -> float | None:
    """From 35°41'21"N or 95.4 W. None for a plain number."""
    found = _DEGREES.fullmatch(spelled)
    if not found or not re.search("[nsew°o]", spelled):
        return None
    side = found[1] + found[5]
    if side not in ("", "-", *("ns" if axis == "lat" else "ew")):
        raise CellError(
            f"{quoted(spelled.upper())} is not a {axis}.", "Check that lat and lon are not swapped."
        )
    parts = [float((part or "0").replace(",", ".")) for part in found.groups()[1:4]]
    return (-1 if side in ("-", "s", "w") else 1) * (parts[0] + parts[1] / 60 + parts[2] / 3600)
