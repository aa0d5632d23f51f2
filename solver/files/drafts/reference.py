"""The schema in words: a column's help, and the data reference, which running this module prints."""

import sys

from solver.case.columns import Column
from solver.case.schema import SETTINGS, TABLES
from solver.wording import clock

_KINDS = {
    "id": "text",
    "ids": "text",
    "text": "text",
    "yes_no": "yes or no",
    "time": "time",
    "windows": "windows of time",
    "number": "number",
    "amount": "0 or more",
    "positive": "above 0",
    "count": "whole number",
    "share": "0 to 1",
}
_INTRODUCTION = """\
# Data reference

<!-- Generated from the schema: python -m solver.files.drafts.reference > docs/data.md -->

A case is a set of tables. `sites`, `orders` and `vehicles` are required; with those alone it is a plain
delivery problem. [Files](files.md) gives the forms they may come in, and [the model](model.md) the rules.

- A **time** is a clock time (`06:30`, or `06:30+1` for the next day) or minutes after midnight. A window
  that ends before it starts ends on the next day, and so does the day itself.
- Durations are minutes, distances km and weights kg.
- **Load** is quantity × the product's `size`, in the case's `unit`. "Per unit" is per unit of load.
- A blank cell takes its default. A blank limit or window is no limit.
"""
_SQUARE = """\
The same figures may come as square tables named `travel_minutes` and `travel_km`: a row for each site that
a leg leaves, and a column for each that it reaches. They need not be symmetric. A missing leg takes its
reverse, then an estimate from the coordinates, and is otherwise closed. Each of these gets a warning.
"""


def describe(column: Column) -> str:
    """For a tooltip."""
    default = "Required." if column.required else f"Default: {text}." if (text := _default(column)) else ""
    holds = "" if column.kind in ("id", "ids", "text") else f"({_holds(column)})"
    return " ".join(filter(None, (column.help, holds, default)))


def data_reference() -> str:
    parts = [_INTRODUCTION]
    for table in TABLES.values():
        parts += [f"## {table.name}\n", f"{table.help}\n", _table("column", table.columns)]
        if table.name == "travel":
            parts.append(_SQUARE)
    parts += ["## settings\n", "Two columns, `key` and `value`. `--set key=value` overrides any of them.\n"]
    return "\n".join([*parts, _table("key", SETTINGS)])


def _table(title: str, columns: dict[str, Column]) -> str:
    rows = [
        f"| `{name}` | {_holds(c)} | {'**required**' if c.required else _default(c)} | {c.help} |\n"
        for name, c in columns.items()
    ]
    return f"| {title} | holds | default | meaning |\n| --- | --- | --- | --- |\n" + "".join(rows)


def _holds(column: Column) -> str:
    return ", ".join(column.choices or filter(None, (column.unit, _KINDS[column.kind])))


def _default(column: Column) -> str:
    value = column.default
    if value is None or value in ("", ()):
        return ""
    if column.kind == "yes_no":
        return "yes" if value else "no"
    return clock(value) if column.kind == "time" else value if isinstance(value, str) else f"{value:g}"


if __name__ == "__main__":
    sys.stdout.buffer.write(data_reference().encode())
