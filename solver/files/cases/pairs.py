"""Splits cells that hold two values: a position, or a window."""

import re
from collections.abc import Sequence
from typing import Any

from solver.case.spelling import CellError, plain, quoted
from solver.files.cases.vocabulary import PAIRS
from solver.files.cells.reading import NO_LIMIT, NO_VALUE, Unclear, as_text, is_blank
from solver.wording import MINUTES_A_DAY, clock

_POINT = re.compile(r"point\s*\((\S+) (\S+)\)")
_WINDOW = re.compile(r"(.*?)\s*(?:-|~|\bto\b|\bbis\b|تا)\s*(.*)")
_SPAN = re.compile(r"\d\s*(?:[ap]\.?m?\.?|h)?\s*(?:-|~|\bto\b)\s*\d")
_DATED = re.compile(r"\d{1,4}-\d\d?-\d{1,4}[ t]\d")
_DOTTED = re.compile(r"\d\d?\.(00|15|30|45)\s*(-|to|bis)\s*\d\d?\.(00|15|30|45)")
_ONE_END = re.compile(r"(from|after|by|before|until|till)\s+(\d[\d:.h]*\s*(?:[ap]\.?m\.?)?|noon)")
_TWELVE_HOUR = re.compile(r"(1[0-2]|0?[1-9])(?:[:.]([0-5]\d))?\s*(?:([ap])\.?m?\.?)?")
# With decimal commas the two halves are told apart by something else, so the comma is tried last.
_BETWEEN = (r"\s*[;/|]\s*", r",\s+", r"(?<=[ns])\s*,?\s*", r"\s+", ",")


def split_pairs(name: str, cells: Sequence[Any]) -> dict[str, list[Any]]:
    """The two columns of the schema that a column of pairs stands for."""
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
    spelled = plain(text)
    if len(_SPAN.findall(spelled)) > 1 and not _DATED.search(spelled):
        error = CellError(
            f"{quoted(text)} holds several windows, and a site can have only one yet.", "Keep one of them."
        )
        return Unclear.because(text, error), None
    if bound := _ONE_END.fullmatch(spelled):
        return (bound[2], None) if bound[1] in ("from", "after") else (None, bound[2])
    if _DOTTED.fullmatch(spelled):
        spelled = spelled.replace(".", ":")
    spaced = re.fullmatch(r"(.+?)\s+(?:-|to)\s+(.+)", spelled) or re.fullmatch(r"(.*t.*)/(.*t.*)", spelled)
    if found := spaced or _WINDOW.fullmatch(spelled):
        return _with_shared_noon(found[1].removeprefix("from ").strip(), found[2])
    return _unclear(text, "one window", "08:00-12:00")


def _with_shared_noon(first: str, last: str) -> tuple[Any, Any]:
    """In 8-11am, 11-1pm and 1pm-5, the half without am or pm lies within twelve hours of the other."""
    halves = [_TWELVE_HOUR.fullmatch(half) for half in (first, last)]
    if halves[0] and halves[1] and bool(halves[0][3]) != bool(halves[1][3]):
        opens, closes = (60 * (int(half[1]) % 12) + int(half[2] or 0) for half in halves if half)
        length = (closes - opens) % 720 or 720
        if halves[0][3]:
            opens += 720 * (halves[0][3] == "p")
        else:
            opens = closes + 720 * (halves[1][3] == "p") - length
        return clock(opens % MINUTES_A_DAY), clock((opens + length) % MINUTES_A_DAY)
    return first or None, last or None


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
