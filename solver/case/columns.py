"""How a field of a case's row describes itself, so that the row classes are the schema."""

from dataclasses import MISSING, dataclass, field, fields
from typing import Any, Literal

Kind = Literal[
    "id", "ids", "text", "choice", "yes_no", "time", "number", "amount", "positive", "count", "share"
]
"""`number` is any real, `amount` is at least 0, `positive` above 0, `count` whole, `share` 0 to 1."""


@dataclass(frozen=True)
class Column:
    name: str
    attribute: str
    kind: Kind
    help: str
    unit: str
    choices: tuple[str, ...]
    required: bool
    default: Any


def column(
    kind: Kind,
    help: str,
    default: Any = None,
    *,
    unit: str = "",
    choices: tuple[str, ...] = (),
    name: str | None = None,
) -> Any:
    """A dataclass field that is also a column. `name` is its heading, where Python forbids the word."""
    described = {"kind": kind, "help": help, "unit": unit, "choices": choices}
    return field(default=default, metadata={"name": name, "described": described})


def required(kind: Kind, help: str, *, unit: str = "", name: str | None = None) -> Any:
    return column(kind, help, MISSING, unit=unit, name=name)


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
