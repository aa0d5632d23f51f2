"""Splits cells that hold two values: a position, or a window."""

import re
from collections.abc import Sequence
from typing import Any

from solver.case.spelling import CellError, plain, quoted
from solver.files.cases.vocabulary import PAIRS
from solver.files.cells.reading import NO_LIMIT, NO_VALUE, Unclear, as_text, is_blank
from solver.files.cells.windows import holds_several_windows, window_ends

_POINT = re.compile(r"point\s*\((\S+) (\S+)\)")
# With decimal commas the two halves are told apart by something else, so the comma is tried last.
_BETWEEN = (r"\s*[;/|]\s*", r",\s+", r"(?<=[ns])\s*,?\s*", r"\s+", ",")


def split_pairs(name: str, cells: Sequence[Any]) -> dict[str, list[Any]]:
    """The two columns of the schema that a column of pairs stands for, and any lists of windows."""
    if name == "time_window":
        lists = [cell if holds_several_windows(as_text(cell)) else None for cell in cells]
        if any(lists):
            single = [None if several else cell for several, cell in zip(lists, cells, strict=True)]
            return split_pairs(name, single) | {"windows": lists}
    split = _position if "lat" in PAIRS[name] else _window
    pairs = [(None, None) if _is_empty(cell) else split(as_text(cell)) for cell in cells]
    order = _order_shown(cells, pairs) if name == "coordinates" else PAIRS[name]
    if order is None:
        error = CellError(
            "Nothing shows whether latitude or longitude comes first.",
            "Head the column 'lat, lon' or 'lon, lat'.",
        )
        pairs = [(a, b) if a is None else (Unclear.because(a, error), b) for a, b in pairs]
        order = PAIRS[name]
    return {column: [pair[half] for pair in pairs] for half, column in enumerate(order)}


def _is_empty(cell: object) -> bool:
    return is_blank(cell) or plain(as_text(cell)) in NO_VALUE | NO_LIMIT


def _position(text: str) -> tuple[Any, Any]:
    spelled = plain(text)
    if point := _POINT.fullmatch(spelled):
        return point[1], point[2]
    for between in _BETWEEN:
        halves = re.split(between, spelled.strip("()[] "))
        if len(halves) == 2 and all(halves) and not (between == "," and "." not in spelled):
            return halves[0], halves[1]
    return _unclear(text, "a latitude and a longitude", "35.70, 51.42")


def _window(text: str) -> tuple[Any, Any]:
    ends = None if holds_several_windows(text) else window_ends(text)
    return ends or _unclear(text, "one window", "08:00-12:00")


def _unclear(text: str, what: str, example: str) -> tuple[Any, Any]:
    return Unclear.because(
        text, CellError(f"{quoted(text)} is not {what}.", f"Write it like {example}.")
    ), None


def _order_shown(cells: Sequence[Any], pairs: Sequence[tuple[Any, Any]]) -> tuple[str, str] | None:
    """By POINT(lon lat), by compass letters, or by a figure beyond 90, which no latitude is."""
    longitude_halves = {0 for cell in cells if _POINT.fullmatch(plain(as_text(cell)))}
    for pair in pairs:
        for half, text in enumerate(pair):
            whole = re.search(r"\d{1,9}", text) if text and not isinstance(text, Unclear) else None
            if whole and (int(whole[0]) > 90 or re.search("^[ew]|[ew]$", text)):
                longitude_halves.add(half)
    if len(longitude_halves) != 1:
        return None
    return ("lon", "lat") if 0 in longitude_halves else ("lat", "lon")
