"""How a field of a case's row describes itself, so that the row classes are the schema."""

from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field, fields
from numbers import Real
from typing import Any, Literal

from solver.case.features import Feature
from solver.case.spelling import CellError, did_you_mean, quoted

CellKind = Literal[
    "id",
    "ids",
    "text",
    "choice",
    "yes_no",
    "time",
    "number",
    "amount",
    "positive",
    "count",
    "share",
    "windows",
]
"""`number` is any real, `amount` is at least 0, `positive` above 0, `count` whole, `share` 0 to 1.

`windows` is a tuple of pairs of times.
"""

LARGEST_NUMBER = 1e15
NUMBER_KINDS = ("number", "amount", "positive", "count", "share")


@dataclass(frozen=True)
class Column:
    name: str
    attribute: str
    kind: CellKind
    help: str
    unit: str
    choices: tuple[str, ...]
    required: bool
    default: Any
    feature: Feature | Mapping[str, Feature] | None = field(default=None, compare=False)
    """What a value other than the default switches on; for a choice, it may go by the value."""


def column(
    kind: CellKind,
    help: str,
    default: Any = None,
    *,
    unit: str = "",
    choices: tuple[str, ...] = (),
    name: str | None = None,
    feature: Feature | Mapping[str, Feature],
) -> Any:
    """A dataclass field that is also a column. `name` is its heading, where Python forbids the word."""
    described = {"kind": kind, "help": help, "unit": unit, "choices": choices, "feature": feature}
    return field(default=default, metadata={"name": name, "described": described})


def required(kind: CellKind, help: str, *, unit: str = "", name: str | None = None, feature: Feature) -> Any:
    return column(kind, help, MISSING, unit=unit, name=name, feature=feature)


def columns_of(row_class: type) -> dict[str, Column]:
    columns = (
        Column(
            name=entry.metadata["name"] or entry.name,
            attribute=entry.name,
            required=entry.default is MISSING,
            default=None if entry.default is MISSING else entry.default,
            **entry.metadata["described"],
        )
        for entry in fields(row_class)
        if entry.metadata
    )
    return {entry.name: entry for entry in columns}


def check_value(column: Column, value: Any) -> None:
    """Raises CellError unless the value is one that the column may hold."""
    kind = column.kind
    if value is None:
        if column.required or column.default is not None:
            raise CellError(f"The {column.name} is missing.", f"Fill it in. {column.help}")
    elif kind in NUMBER_KINDS or kind == "time":
        _check_number(column, value)
    elif kind == "windows":
        _check_windows(column, value)
    elif kind == "choice" and value not in column.choices:
        options = f"Use one of: {', '.join(column.choices)}."
        remedy = f"{did_you_mean(str(value), column.choices)} {options}".strip()
        raise CellError(f"{quoted(value)} is not a known {column.name}.", remedy)
    elif kind in ("id", "text") and not isinstance(value, str):
        raise CellError(f"{quoted(value)} is not text.", "Give it as text.")
    elif kind == "yes_no" and value not in (True, False):
        raise CellError(f"{quoted(value)} is neither yes nor no.", "Write yes or no.")


def _check_windows(column: Column, value: Any) -> None:
    if not isinstance(value, tuple) or not all(isinstance(pair, tuple) and len(pair) == 2 for pair in value):
        raise CellError(f"{quoted(value)} is not a list of windows.", "Give a tuple of (start, end) tuples.")
    for window in value:
        for time in window:
            _check_number(column, time)


def _check_number(column: Column, value: Any) -> None:
    if not isinstance(value, float | int | Real) or value != value:
        raise CellError(f"{quoted(value)} is not a number.", "Write figures only, such as 12.5.")
    number: Any = value
    if abs(number) > LARGEST_NUMBER:
        raise CellError(f"{quoted(value)} is too large.", "Leave a limit blank to have none.")
    if column.kind == "positive" and number <= 0:
        remedy = "Correct it, or remove the row." if column.required else "Correct it, or leave it blank."
        raise CellError(f"The {column.name} must be above 0, not {number:g}.", remedy)
    if column.kind != "number" and number < 0:
        raise CellError(f"The {column.name} cannot be negative, and is {number:g}.", "Give 0 or more.")
    if column.kind == "count" and number % 1:
        raise CellError(f"The {column.name} must be a whole number, not {number:g}.", "Round it.")
    if column.kind == "share" and number > 1:
        remedy = f"Write {number:g}% or {number / 100:g}." if number <= 100 else "Write 85% or 0.85, say."
        raise CellError(f"The {column.name} is a share from 0 to 1, not {number:g}.", remedy)
