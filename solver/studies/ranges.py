"""Values worth trying for an input, from the case and from a plan for it."""

import math
from collections.abc import Mapping

from solver.case.model import Case
from solver.studies.aims import aims_for
from solver.studies.found_ranges import finds_its_range
from solver.studies.variations import Value, Variation

AROUND = (0.5, 0.75, 1.0, 1.25, 1.5, 2.0)
FACTORS = dict.fromkeys(("age", "returns", "rush_hours"), AROUND)
OTHER_FACTORS = (0.8, 0.9, 1.0, 1.1, 1.2, 1.3)


def suggested_values(case: Case, variation: Variation, measures: Mapping[str, float] | None) -> list[Value]:
    """`measures` are those of a plan for the case, where there is one. Empty if only a search can tell."""
    if finds_its_range(variation):
        return []
    if variation.kind == "yes_no":
        return [False, True]
    if variation.name == "objective":
        return list(aims_for(case))
    if variation.kind == "choice":
        return list(variation.choices)
    if variation.kind == "factor":
        return list(FACTORS.get(variation.name, OTHER_FACTORS))
    return list(dict.fromkeys(_numbers(case, variation, measures or {})))


def _numbers(case: Case, variation: Variation, measures: Mapping[str, float]) -> list[float]:
    now = None if variation.current is None else float(variation.current)
    if variation.kind == "count":
        return _counts(case, variation, now)
    if variation.kind == "time":
        return _times(case, variation.name)
    if variation.name == "max_floor_load":
        peak = now or measures.get("peak_floor_load") or case.ordered_load
        return [max(1, math.ceil(peak * factor)) for factor in AROUND]
    if variation.name == "max_dwell_min" and not now:
        return [30.0, 60.0, 90.0, 120.0, 180.0, 240.0]
    if now:
        return [now if factor == 1 else _round(now * factor) for factor in AROUND]
    if variation.name == "road_factor":
        return [1.0, 1.15, 1.3, 1.45, 1.6]
    for_each = "_per_" in variation.name or variation.name in ("holding_cost", "early_cost", "late_cost")
    return [0.0, 0.1, 0.25, 0.5, 1.0, 2.0] if for_each else [0.0, 5.0, 10.0, 15.0, 20.0, 30.0]


def _counts(case: Case, variation: Variation, now: float | None) -> list[float]:
    least = 0 if variation.name.startswith("trucks") else 1
    if variation.name == "doors":
        least = max(1, len({door.role for door in case.doors}))
    if now is None:
        return list(range(1, 7))
    step = max(1, round(now / 10))
    return [max(least, int(now) + step * move) for move in range(-3, 3)]


def _times(case: Case, name: str) -> list[float]:
    start, end = case.day
    if name == "start":
        return [time for hours in (-2, -1, -0.5, 0, 0.5, 1) if 0 <= (time := start + 60 * hours) < end]
    length = 720.0 if math.isinf(end) else end - start
    return [start + 15 * max(1, round(length * share / 15)) for share in (0.25, 0.4, 0.55, 0.7, 0.85, 1.0)]


def _round(value: float) -> float:
    """To two digits, or to the nearest half of the second where the first is a 1."""
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    step /= 2 if value < 20 * step else 1
    return float(f"{round(value / step) * step:.3g}")
