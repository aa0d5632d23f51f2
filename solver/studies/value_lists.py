"""Splits a typed list of values, where a comma may also mark thousands."""

import re
from itertools import pairwise

from solver.case.problems import InputError, Problem
from solver.studies.variations import Variation

_GROUPED = re.compile(r"\D*[1-9]\d{0,2}(,\d{3})+(\.\d+)?\D*")
_LEAD = re.compile(r"[^\d.]*([1-9]\d{0,2})")
_GROUP = re.compile(r"(\d{3})(\.\d+)?\D*")
_DIGITS = re.compile(r"\d+(\.\d+)?")


def split_values(text: str, variation: Variation) -> list[str]:
    """`600, 1,200` is two values, and so is `600,900`. Raises where it could be either, as `600,1,200`."""
    if ";" in text:
        return [_without_separators(part) for part in text.split(";")]
    parts = text.split(",")
    joins = _joins(parts) if variation.kind in ("amount", "positive") else []
    short = [(at, lead) for at, lead, _ in joins if lead < 100]
    has_zeros = any(group.startswith("0") for _, _, group in joins)
    falls = [lead for at, lead in short if at and lead < _size(parts[at - 1])]
    has_one_digit = [lead for _, lead in short if lead < 10]
    spaced = re.split(r",(?=\s|$)", text)
    if sum(bool(part.strip()) for part in spaced) > 1:
        if not (short or has_zeros):
            return parts
        if (has_zeros or falls or has_one_digit) and not any("," in _without_separators(p) for p in spaced):
            return [_without_separators(part) for part in spaced]
    elif not (
        has_zeros
        or (falls and (min(falls) < 10 or len(short) > 1))
        or (has_one_digit and (len(parts) == 2 or 1 in has_one_digit))
    ):
        return parts
    remedy = "Write thousands without a comma, as 600,1200,1400, or put a space after each value's comma."
    raise InputError(
        Problem(f"In {text.strip()!r}, a comma could part two values or mark thousands.", remedy)
    )


def _joins(parts: list[str]) -> list[tuple[int, int, str]]:
    """Each comma that could mark thousands: the place and the figure before it, and the digits after it."""
    pairs = ((_LEAD.fullmatch(before), _GROUP.fullmatch(after)) for before, after in pairwise(parts))
    return [(at, int(lead[1]), group[1]) for at, (lead, group) in enumerate(pairs) if lead and group]


def _size(part: str) -> float:
    digits = _DIGITS.search(part)
    return float(digits[0]) if digits else 0.0


def _without_separators(part: str) -> str:
    return part.replace(",", "") if _GROUPED.fullmatch(part) else part
