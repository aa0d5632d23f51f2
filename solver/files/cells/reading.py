"""Reads one cell as its column's kind."""

import math
import re
from numbers import Real
from typing import TYPE_CHECKING, Any

from solver.case.columns import LARGEST_NUMBER, Column, check_value
from solver.case.problems import InputError, Problem
from solver.case.spelling import CellError, plain, quoted, snake, trimmed
from solver.case.times import on_day
from solver.files.cells.clock import BareNumber, read_time
from solver.files.cells.numbers import parse_number
from solver.files.cells.windows import read_windows

if TYPE_CHECKING:
    from solver.case.model import Case

NO_VALUE = frozenset({"-", "--", "n/a", "na", "none", "null", "nan"})
NO_LIMIT = frozenset({"inf", "infinity", "∞", "unlimited", "no limit", "any", "anytime"})

_YES = {
    "yes",
    "y",
    "true",
    "t",
    "1",
    "1.0",
    "x",
    "on",
    "✓",
    "✔",
    "ja",
    "wahr",
    "oui",
    "vrai",
    "sí",
    "si",
    "بله",
    "예",
}
_NO = {"no", "n", "false", "f", "0", "0.0", "off", "nein", "falsch", "non", "faux", "falso", "خیر", "아니오"}
_CHOICE_WORDS = {
    "dock": (
        *("depot", "cross_dock", "crossdock", "warehouse", "hub", "dc", "rdc", "terminal"),
        *("distribution_center", "distribution_centre", "fulfilment_centre", "fulfillment_center"),
    ),
    "supplier": ("vendor", "pickup", "farm", "plant", "suppliers"),
    "customer": ("store", "shop", "client", "retailer", "delivery", "stop", "customers"),
    "pickup": ("pick_up", "collection", "inbound", "pickups"),
    "delivery": ("outbound", "deliveries"),
    "receiving": ("inbound", "in", "strip", "unloading", "receive"),
    "shipping": ("outbound", "out", "stack", "loading", "ship"),
    "both": ("any", "all", "mixed", "either"),
    "ambient": ("dry", "dry_goods", "room", "room_temperature", "shelf_stable", "amb"),
    "chilled": ("fresh", "cold", "chill", "chiller", "cool", "cooled", "refrigerated", "fridge"),
    "frozen": ("freezer", "freeze", "deep_frozen", "deep_freeze", "frz"),
    "eu": ("europe", "561_2006"),
    "us": ("usa", "fmcsa"),
    "longest_shift": ("longest_shift_min",),
    "distance": ("distance_km",),
    "off_window": ("off_window_min",),
    "co2": ("co2_kg",),
    "freshness": ("mean_freshness",),
}


class Unclear(str):
    """A cell's text that its file left in doubt. It stays an error until it is retyped."""

    error: CellError

    @classmethod
    def because(cls, text: str, error: CellError) -> "Unclear":
        cell = cls(text)
        cell.error = error
        return cell


def parse_time(text: str | float) -> float:
    """Minutes after midnight, from `06:30`, `6:30 AM`, `06:30+1` or `390`."""
    return float(_typed_time(text))


def time_in_day(case: "Case", text: str | float) -> float:
    """Like `parse_time`, but in a day that crosses midnight an early clock time is on the next day."""
    minutes = _typed_time(text)
    if isinstance(text, str) and isinstance(minutes, BareNumber) and 0 < minutes <= 24 < case.settings.start:
        raise InputError(
            Problem(f"{quoted(text)} is minutes after midnight.", "For hours, write 09:00, say.")
        )
    return on_day(minutes, case.settings)


def _typed_time(text: str | float) -> float:
    try:
        minutes = _time(text)
        if not 0 <= minutes <= LARGEST_NUMBER:
            raise CellError(f"{quoted(text)} is not a time.", "Write a clock time such as 06:30.")
    except CellError as error:
        raise InputError(Problem(error.message, error.remedy)) from None
    return minutes


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not trimmed(cell))


def as_text(cell: object) -> str:
    """A spreadsheet holds the id 12 as 12.0."""
    if type(cell) is str:
        return trimmed(cell)
    if isinstance(cell, float):
        return repr(float(cell)).removesuffix(".0")
    return "" if cell is None else trimmed(str(cell))


def read_cell(column: Column, cell: object) -> Any:
    """The cell's value, or the column's default if it is blank. Raises CellError."""
    # Most cells of a large case are names, which need none of the steps below.
    if type(cell) is str and column.kind in ("id", "text") and (text := trimmed(cell)):
        check_value(column, text)
        return text
    if isinstance(cell, Unclear):
        raise cell.error
    if is_blank(cell) or _says_nothing(column, cell):
        if column.required:
            raise CellError(f"The {column.name} is missing.", f"Fill it in. {column.help}")
        return column.default
    if isinstance(cell, dict) or (isinstance(cell, list | tuple) and column.kind != "ids"):
        raise CellError(f"{quoted(cell)} is more than one value.", "Give one value.")
    value = _value(column, cell)
    check_value(column, value)
    return int(value) if column.kind == "count" else value


def _says_nothing(column: Column, cell: object) -> bool:
    if column.kind in ("id", "ids", "text"):
        return False
    if isinstance(cell, str):
        word = plain(cell)
        return word in NO_VALUE or (word in NO_LIMIT and column.default is None)
    return cell == math.inf and column.default is None


def _value(column: Column, cell: Any) -> Any:
    match column.kind:
        case "id" | "text":
            return as_text(cell)
        case "ids":
            names = cell if isinstance(cell, list | tuple) else as_text(cell).split(";")
            return tuple(dict.fromkeys(as_text(name) for name in names if not is_blank(name)))
        case "choice":
            return choice_named(as_text(cell), column.choices) or as_text(cell)
        case "yes_no":
            answer = yes_or_no(cell)
            return as_text(cell) if answer is None else answer
        case "time":
            return _time(cell)
        case "windows":
            return read_windows(as_text(cell))
    return _number(cell)


def yes_or_no(cell: object) -> bool | None:
    word = plain(as_text(cell))
    return True if word in _YES else False if word in _NO else None


def choice_named(text: str, choices: tuple[str, ...]) -> str | None:
    word = text if text in choices else snake(text)
    return next((name for name in choices if word == name or word in _CHOICE_WORDS.get(name, ())), None)


def _number(cell: Any) -> float:
    if isinstance(cell, (float, Real)) and not isinstance(cell, bool):
        return float(cell) if abs(cell) < 10**300 else math.inf  # type: ignore[operator]
    text = str(cell)
    return float(text) if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", text) else parse_number(text)


def _time(cell: Any) -> float:
    return read_time(cell) if isinstance(cell, str) else BareNumber(_number(cell))
